## Asynchronous input and output: a dispatcher for each thread, timers, events, and operations on raw
## sockets. It runs on a completion port on Windows and on epoll on Linux. `std/asyncnet` has the convenient sockets.
##
## ```nim
## proc greet() {.async.} =
##   await sleepAsync(10)
##   echo "hello"
## waitFor greet()
## ```

import asyncfutures except callSoon
import asyncmacro, asyncstreams, nativesockets, oserrors
import private/[descriptorlimit, dispatcher, socketsetup]

when defined(windows):
  import private/pollerwindows
else:
  import private/pollerlinux

export asyncmacro, asyncstreams, AsyncFD, Callback, Port, SocketFlag, maxDescriptors
export asyncfutures except callSoon
export dispatcher except threadPoller

type AsyncEvent* = distinct AsyncFD ## Something that one thread triggers and another's dispatcher waits for.

func `==`*(x, y: AsyncFD): bool =
  ## Whether both are the same descriptor.
  int(x) == int(y)

func `==`*(x, y: AsyncEvent): bool =
  ## Whether both are the same event.
  AsyncFD(x) == AsyncFD(y)

proc register*(fd: AsyncFD) =
  ## Lets this thread's dispatcher run operations on `fd`.
  threadPoller().register fd

proc unregister*(fd: AsyncFD) =
  ## Makes the dispatcher forget `fd` and the callbacks that wait for it.
  threadPoller().unregister fd

proc closeSocket*(socket: AsyncFD) =
  ## Closes and unregisters `socket`. Its outstanding operations fail.
  threadPoller().closeDevice(socket, isSocket = true)

proc setInheritable*(fd: AsyncFD, inheritable: bool): bool =
  ## Sets whether child processes get `fd`. False on failure.
  SocketHandle(fd).setInheritable(inheritable)

proc activeDescriptors*(): int =
  ## The number of registered descriptors.
  threadPoller().registered

proc addRead*(fd: AsyncFD, cb: Callback) =
  ## Calls `cb` whenever `fd` can be read, until it returns true. On Windows, `fd` must be a socket.
  threadPoller().watch(fd, writing = false, cb)

proc addWrite*(fd: AsyncFD, cb: Callback) =
  ## Calls `cb` whenever `fd` can be written, until it returns true. On Windows, `fd` must be a socket.
  threadPoller().watch(fd, writing = true, cb)

proc addTimer*(timeout: int, oneshot: bool, cb: Callback) {.gcsafe.} =
  ## Calls `cb` after `timeout` milliseconds and, unless `oneshot`, at that interval until it returns true.
  sleepAsync(timeout).addCallback proc () =
    if not cb(AsyncFD(-1)) and not oneshot: addTimer(timeout, oneshot, cb)

proc addProcess*(pid: int, cb: Callback) =
  ## Calls `cb` once the process `pid` has ended.
  threadPoller().watchProcess(pid, cb)

when not defined(windows):
  proc addSignal*(signal: int, cb: Callback) =
    ## Blocks `signal` in this thread, and calls `cb` whenever it arrives, until that returns true.
    threadPoller().watchSignal(signal, cb)

proc newAsyncEvent*(): AsyncEvent =
  ## An event that has not been triggered. `close` releases it.
  AsyncEvent(newEvent())

proc trigger*(ev: AsyncEvent) =
  ## Wakes whoever waits for `ev`. Any thread may call this.
  raiseEvent AsyncFD(ev)

proc addEvent*(ev: AsyncEvent, cb: Callback) =
  ## Calls `cb` whenever `ev` was triggered, until it returns true.
  threadPoller().watchEvent(AsyncFD(ev), cb)

proc unregister*(ev: AsyncEvent) =
  ## Undoes `addEvent`.
  unregister AsyncFD(ev)

proc close*(ev: AsyncEvent) =
  ## Releases an event that is no longer waited for.
  closeEvent AsyncFD(ev)

proc createAsyncNativeSocket*(domain: cint, sockType: cint, protocol: cint, inheritable = defined(nimInheritHandles)): AsyncFD =
  ## A registered, non-blocking socket from the system's own numbers; `osInvalidSocket` on failure.
  let handle = createNativeSocket(domain, sockType, protocol, inheritable)
  result = AsyncFD(handle)
  if handle != osInvalidSocket:
    handle.setBlocking false
    register result

proc createAsyncNativeSocket*(domain: Domain = Domain.AF_INET, sockType: SockType = SOCK_STREAM, protocol: Protocol = IPPROTO_TCP,
                              inheritable = defined(nimInheritHandles)): AsyncFD =
  ## A registered, non-blocking socket; `osInvalidSocket` on failure.
  createAsyncNativeSocket(domain.toInt, sockType.toInt, protocol.toInt, inheritable)

proc survives(future: FutureBase, error: OSErrorCode, flags: set[SocketFlag]): bool =
  ## Fails `future` unless `error` is none, or one that `flags` overlooks.
  result = int32(error) == 0 or flags.isDisconnectionError(error)
  if not result: future.fail newOSError(error)

proc recvFromInto*(socket: AsyncFD, data: pointer, size: int, saddr: ptr SockAddr, saddrLen: ptr SockLen,
                   flags = {SocketFlag.SafeDisconn}): Future[int] =
  ## Receives a datagram of up to `size` bytes, and its sender. The memory must last until then.
  let future = newFuture[int]("recvFromInto")
  threadPoller().startReceive(socket, data, size, flags.toOSFlags, saddr, saddrLen) do (count: int, error: OSErrorCode):
    if future.survives(error, flags): future.complete count
  future

proc recvInto*(socket: AsyncFD, buf: pointer, size: int, flags = {SocketFlag.SafeDisconn}): Future[int] =
  ## Receives up to `size` bytes into `buf`, which must last until then; 0 if the connection has ended.
  socket.recvFromInto(buf, size, nil, nil, flags)

proc recv*(socket: AsyncFD, size: int, flags = {SocketFlag.SafeDisconn}): Future[string] =
  ## Up to `size` bytes, as soon as any arrive; "" if the connection has ended.
  let future = newFuture[string]("recv")
  var data = newString(size)
  threadPoller().startReceive(socket, cast[pointer](cstring(data)), size, flags.toOSFlags, nil, nil) do (count: int, error: OSErrorCode):
    data.setLen count
    if future.survives(error, flags): future.complete move(data)
  future

proc sendTo*(socket: AsyncFD, data: pointer, size: int, saddr: ptr SockAddr, saddrLen: SockLen,
             flags = {SocketFlag.SafeDisconn}): Future[void] =
  ## Sends a datagram to `saddr`. `data` must last until then.
  let future = newFuture[void]("sendTo")
  let target = (ref Endpoint)()
  if saddr != nil: copyMem(addr target.storage, saddr, saddrLen)
  threadPoller().startSend(socket, data, size, if saddr == nil: nil else: target[].address, saddrLen) do (count: int, error: OSErrorCode):
    target.size = 0 # Mentioning the address keeps it alive for the operation.
    if future.survives(error, flags): future.complete
  future

proc send*(socket: AsyncFD, buf: pointer, size: int, flags = {SocketFlag.SafeDisconn}): Future[void] =
  ## Sends all `size` bytes of `buf`, which must last until then.
  socket.sendTo(buf, size, nil, 0, flags)

proc send*(socket: AsyncFD, data: string, flags = {SocketFlag.SafeDisconn}): Future[void] =
  ## Sends all of `data`.
  let future = newFuture[void]("send")
  var kept = data
  threadPoller().startSend(socket, cast[pointer](cstring(kept)), kept.len, nil, 0) do (count: int, error: OSErrorCode):
    kept = ""
    if future.survives(error, flags): future.complete
  future

proc acceptInto(future: Future[tuple[address: string, client: AsyncFD]], socket: AsyncFD, flags: set[SocketFlag],
                inheritable: bool) {.gcsafe.} =
  threadPoller().startAccept(socket) do (handle: int, error: OSErrorCode):
    if not future.survives(error, flags): return
    var peer = ""
    if int32(error) == 0:
      try:
        peer = SocketHandle(handle).getPeerAddr(AF_UNSPEC)[0]
      except OSError:
        SocketHandle(handle).close
    # A peer that is gone before it was served is no error of the listener.
    if peer.len == 0:
      future.acceptInto(socket, flags, inheritable)
    else:
      discard SocketHandle(handle).setInheritable(inheritable)
      register AsyncFD(handle)
      future.complete (peer, AsyncFD(handle))

proc acceptAddr*(socket: AsyncFD, flags = {SocketFlag.SafeDisconn}, inheritable = defined(nimInheritHandles)):
    Future[tuple[address: string, client: AsyncFD]] =
  ## The next connection, already registered, and its peer's address.
  result = newFuture[tuple[address: string, client: AsyncFD]]("acceptAddr")
  result.acceptInto(socket, flags, inheritable)

proc accept*(socket: AsyncFD, flags = {SocketFlag.SafeDisconn}, inheritable = defined(nimInheritHandles)): Future[AsyncFD] {.async.} =
  ## The next connection, already registered.
  return (await socket.acceptAddr(flags, inheritable)).client

proc connectTo(socket: AsyncFD, target: Endpoint): Future[OSErrorCode] =
  let future = newFuture[OSErrorCode]("connect")
  threadPoller().startConnect(socket, target, proc (count: int, error: OSErrorCode) = future.complete error)
  future

proc connect*(socket: AsyncFD, address: string, port: Port, domain = Domain.AF_INET) {.async.} =
  ## Connects to the first address of the host that answers. Looking the name up blocks.
  var error = OSErrorCode(0)
  for target in (if domain == AF_UNIX: @[unixEndpoint(address)] else: resolve(address, port, domain, SOCK_STREAM, IPPROTO_TCP)):
    error = await socket.connectTo(target)
    if int32(error) == 0: return
  raiseOSError(error)

proc dial*(address: string, port: Port, protocol: Protocol = IPPROTO_TCP): Future[AsyncFD] {.async.} =
  ## A socket connected to the first address of the host, IPv4 or IPv6, that answers.
  var error = OSErrorCode(0)
  for target in resolve(address, port, AF_UNSPEC, protocol.toSockType, protocol):
    let socket = createAsyncNativeSocket(target.domain, protocol.toSockType, protocol)
    if SocketHandle(socket) == osInvalidSocket:
      error = osLastError()
      continue
    error = await socket.connectTo(target)
    if int32(error) == 0: return socket
    socket.closeSocket
  raiseOSError(error)

proc readAll*(future: FutureStream[string]): Future[string] {.async.} =
  ## All strings of the stream, joined, once it has ended.
  result = ""
  while true:
    let (hasValue, value) = await future.read
    if not hasValue: break
    result.add value
