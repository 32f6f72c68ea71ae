## The system's side of `std/selectors` on Linux: epoll, and a descriptor for each kind of event.

import ../epoll, linuxapi, selectkeys

type Watcher* = object
  descriptor*: int

{.push cdecl.}
proc timerfd_create(clock, flags: cint): cint {.importc.}
proc timerfd_settime(timer, flags: cint, times, previous: pointer): cint {.importc.}
{.pop.}

const quietFlags = openCloseOnExec or openNonBlocking

proc openWatcher*(): Watcher = Watcher(descriptor: checked(epoll_create1(openCloseOnExec)))

proc closeSource*(fd: int) = checked closeDescriptor(cint(fd))

proc close*(watcher: var Watcher) = closeSource(watcher.descriptor)

proc watch*(watcher: var Watcher; fd: int; before, wanted: set[Event]) =
  ## Changes which of `Read` and `Write` are reported for `fd`.
  if before == wanted: return
  var event = EpollEvent(events: EPOLLRDHUP, data: EpollData(u64: uint64(fd)))
  if Event.Read in wanted: event.events = event.events or EPOLLIN
  if Event.Write in wanted: event.events = event.events or EPOLLOUT
  let operation: cint = if before == {}: EPOLL_CTL_ADD elif wanted == {}: EPOLL_CTL_DEL else: EPOLL_CTL_MOD
  let outcome = epoll_ctl(cint(watcher.descriptor), operation, cint(fd), addr event)
  # Closing a descriptor has removed its watch already.
  if wanted != {}: checked outcome

iterator ready*(watcher: var Watcher; timeout, capacity: int): ReadyKey =
  ## Waits, and gives at most `capacity` descriptors that can be read or written, or have failed.
  var found {.noinit.}: array[64, EpollEvent]
  let count = epoll_wait(cint(watcher.descriptor), addr found[0], cint(min(capacity, found.len)), cint(timeout))
  if count < 0 and lastErrno() != errorInterrupted: checked count
  for index in 0 ..< count:
    var key = ReadyKey(fd: int(found[index].data.u64))
    for (bits, event) in [(EPOLLIN, Event.Read), (EPOLLOUT, Event.Write), (EPOLLERR or EPOLLHUP, Event.Error)]:
      if (int(found[index].events) and bits) != 0: key.events.incl event
    yield key

proc openUserEvent*(): int = checked eventfd(0, quietFlags)

proc raiseUserEvent*(fd: int) =
  var one = 1'u64
  checked writeDescriptor(cint(fd), addr one, sizeof(one))

proc consume*(fd: int): bool =
  ## Takes what made an event, a timer or a signal ready. False if another thread was first.
  var record {.noinit.}: array[128, byte]
  readDescriptor(cint(fd), addr record, record.len) > 0

proc openTimer*(milliseconds: int; repeats: bool): int =
  const monotonicClock = 1
  # A time of zero would disarm the timer.
  let period = TimeSpec(seconds: milliseconds div 1000, nanoseconds: max(milliseconds mod 1000 * 1_000_000, 1))
  var times = [if repeats: period else: TimeSpec(), period]
  result = checked timerfd_create(monotonicClock, quietFlags)
  checked timerfd_settime(cint(result), 0, addr times, nil)

func signalSet(signal: int): array[16, uint64] = result[0] = 1'u64 shl (signal - 1)

proc openSignal*(signal: int): int =
  var signals = signalSet(signal)
  discard maskSignals(0, addr signals, nil)
  checked signalfd(-1, addr signals, quietFlags)

proc unblockSignal*(signal: int) =
  var signals = signalSet(signal)
  discard maskSignals(1, addr signals, nil)

proc openProcess*(pid: int): int =
  const pidfdOpen = 434
  checked syscall(pidfdOpen, pid, 0)
