## Linux's interface for waiting on many descriptors, under its C names.

when not defined(linux): {.error: "std/epoll needs a Linux target".}

from private/socketapi import SocketHandle

const
  EPOLLIN* = 0x1
  EPOLLPRI* = 0x2
  EPOLLOUT* = 0x4
  EPOLLERR* = 0x8
  EPOLLHUP* = 0x10
  EPOLLRDNORM* = 0x40
  EPOLLRDBAND* = 0x80
  EPOLLWRNORM* = 0x100
  EPOLLWRBAND* = 0x200
  EPOLLMSG* = 0x400
  EPOLLRDHUP* = 0x2000
  EPOLLEXCLUSIVE* = 0x1000_0000
  EPOLLWAKEUP* = 0x2000_0000
  EPOLLONESHOT* = 0x4000_0000
  EPOLLET* = 1 shl 31
  EPOLL_CTL_ADD* = 1
  EPOLL_CTL_DEL* = 2
  EPOLL_CTL_MOD* = 3

type
  EpollData* {.union.} = object ## What the caller wants back with an event.
    `ptr`*: pointer
    fd*: cint
    u32*: uint32
    u64*: uint64

  EpollEvent* {.packed.} = object ## The events that are wanted, or that have happened.
    events*: uint32
    when not defined(amd64):
      padding: uint32
    data*: EpollData

{.push cdecl, sideEffect.}
proc epoll_create*(size: cint): cint {.importc.}
  ## Makes a queue.
proc epoll_create1*(flags: cint): cint {.importc.}
  ## Makes a queue, with flags.
proc epoll_ctl*(epfd, op, fd: cint; event: ptr EpollEvent): cint {.importc.}
  ## Adds, changes or removes the watch of a descriptor.
proc epoll_ctl*(epfd, op: cint; fd: SocketHandle; event: ptr EpollEvent): cint {.importc.}
  ## The same for a socket.
proc epoll_wait*(epfd: cint; events: ptr EpollEvent; maxevents, timeout: cint): cint {.importc.}
  ## Waits for events, and gives their number.
{.pop.}
