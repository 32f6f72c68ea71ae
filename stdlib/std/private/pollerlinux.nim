## Asynchronous operations on Linux, over epoll. `pollerwindows` has the same interface.
##
## An operation is tried at once, and again whenever its descriptor is ready. Its completion
## always runs from `wait`, so that a busy socket cannot keep the others from their turn.

import ../oserrors, linuxapi, socketapi, socketsetup

type
  AsyncFD* = distinct cint ## A descriptor that the dispatcher can watch.
  Callback* = proc (fd: AsyncFD): bool {.closure, gcsafe.} ## Runs on each event until it returns true.
  Completion* = proc (count: int, error: OSErrorCode) {.closure, gcsafe.} ## Gets the outcome of an operation.

  Watch = object
    isRegistered: bool
    waiting: array[bool, seq[Callback]] ## Readers under false, writers under true.
    armed: uint32

  Poller* = ref object
    queue: cint
    watches: seq[Watch] ## By descriptor.
    outcomes: seq[tuple[done: Completion, count: int, error: OSErrorCode]]
    pending*: int ## The operations and callbacks that are outstanding.
    registered*: int

  ReadyEvent {.packed.} = object ## `struct epoll_event`
    events: uint32
    when not defined(amd64):
      padding: uint32
    descriptor: int64

{.push cdecl.}
proc epoll_create1(flags: cint): cint {.importc.}
proc epoll_ctl(queue, operation, descriptor: cint, event: ptr ReadyEvent): cint {.importc.}
proc epoll_wait(queue: cint, events: pointer, capacity, milliseconds: cint): cint {.importc.}
proc accept4(listener: cint, address, size: pointer, flags: cint): cint {.importc.}
{.pop.}

const
  eventOf = [false: 1'u32, true: 4'u32]
  failureEvents = 0x18'u32

proc checked(outcome: int): cint =
  if outcome < 0: raiseOSError(osLastError())
  cint(outcome)

proc newPoller*(): Poller =
  ## A poller with nothing to watch.
  Poller(queue: checked(epoll_create1(openCloseOnExec)))

func getFd*(poller: Poller): int =
  ## A descriptor that can be read when the poller has events, for nesting it in another loop.
  poller.queue

proc contains*(poller: Poller, fd: AsyncFD): bool =
  ## Whether `fd` is registered.
  int(fd) in 0 ..< poller.watches.len and poller.watches[int(fd)].isRegistered

proc register*(poller: Poller, fd: AsyncFD) =
  ## Makes `fd` known.
  if int(fd) >= poller.watches.len: poller.watches.setLen int(fd) + 64
  if fd notin poller: inc poller.registered
  poller.watches[int(fd)].isRegistered = true

proc arm(poller: Poller, fd: AsyncFD) =
  const
    addWatch = cint 1
    removeWatch = cint 2
    changeWatch = cint 3
  var event = ReadyEvent(descriptor: int64(fd))
  for writing in [false, true]:
    if poller.watches[int(fd)].waiting[writing].len > 0: event.events = event.events or eventOf[writing]
  let before = poller.watches[int(fd)].armed
  if event.events == before: return
  poller.watches[int(fd)].armed = event.events
  if event.events == 0: discard epoll_ctl(poller.queue, removeWatch, cint(fd), addr event)
  else: discard checked(epoll_ctl(poller.queue, if before == 0: addWatch else: changeWatch, cint(fd), addr event))

proc forget(poller: Poller, fd: AsyncFD): seq[Callback] =
  if fd notin poller: return @[]
  result = move(poller.watches[int(fd)].waiting[false]) & move(poller.watches[int(fd)].waiting[true])
  poller.pending -= result.len
  dec poller.registered
  poller.arm fd
  poller.watches[int(fd)].isRegistered = false

proc unregister*(poller: Poller, fd: AsyncFD) =
  ## Forgets `fd` and whatever waits for it.
  discard poller.forget(fd)

proc closeDevice*(poller: Poller, fd: AsyncFD, isSocket: bool) =
  ## Closes `fd`. What waited for it runs once more, and so fails.
  let waiting = poller.forget(fd)
  discard closeDescriptor(cint(fd))
  for callback in waiting: discard callback(fd)

proc watch*(poller: Poller, fd: AsyncFD, writing: bool, callback: Callback) =
  ## Runs `callback` whenever `fd` can be read or written.
  if fd notin poller: raise newException(ValueError, "File descriptor not registered.")
  poller.watches[int(fd)].waiting[writing].add callback
  inc poller.pending
  poller.arm fd

proc serve(poller: Poller, fd: AsyncFD, writing: bool) =
  while fd in poller and poller.watches[int(fd)].waiting[writing].len > 0:
    # The callback is out of the list while it runs, since it may close `fd` or wait for it anew.
    let callback = poller.watches[int(fd)].waiting[writing][0]
    let others = poller.watches[int(fd)].waiting[writing].len - 1
    poller.watches[int(fd)].waiting[writing].delete 0
    dec poller.pending
    if not callback(fd):
      if fd in poller:
        poller.watches[int(fd)].waiting[writing].insert(callback, 0)
        inc poller.pending
      break
    if others == 0: break

proc wait*(poller: Poller, milliseconds: int): bool =
  ## Waits for events, for ever if the time is negative, and serves them. False if there were none.
  var events {.noinit.}: array[64, ReadyEvent]
  let count = epoll_wait(poller.queue, addr events, cint(events.len), cint(if poller.outcomes.len > 0: 0 else: milliseconds))
  if count < 0 and lastErrno() != errorInterrupted: raiseOSError(osLastError())
  for index in 0 ..< count:
    let fd = AsyncFD(events[index].descriptor)
    for writing in [false, true]:
      if (events[index].events and (eventOf[writing] or failureEvents)) != 0: poller.serve(fd, writing)
    poller.arm fd
  result = count > 0 or poller.outcomes.len > 0
  let outcomes = move(poller.outcomes)
  poller.pending -= outcomes.len
  for outcome in outcomes: outcome.done(outcome.count, outcome.error)

proc submit(poller: Poller, fd: AsyncFD, writing: bool, done: Completion, call: proc (): int {.gcsafe.}) =
  proc attempt(fd: AsyncFD): bool =
    let count = retryInterrupted call()
    result = count >= 0 or lastErrno() != errorTryAgain
    if result:
      poller.outcomes.add (done, max(count, 0), OSErrorCode(if count < 0: lastErrno() else: 0))
      inc poller.pending
  let mustQueue = fd in poller and poller.watches[int(fd)].waiting[writing].len > 0
  if mustQueue or not attempt(fd): poller.watch(fd, writing, attempt)

proc startReceive*(poller: Poller, fd: AsyncFD, buffer: pointer, size: int, flags: cint, sender: ptr SockAddr,
                   senderSize: ptr SockLen, done: Completion) =
  ## Receives what arrives first. `sender` may be nil.
  poller.submit(fd, false, done, proc (): int = recvfrom(SocketHandle(fd), buffer, size, flags, sender, senderSize))

proc startSend*(poller: Poller, fd: AsyncFD, buffer: pointer, size: int, target: ptr SockAddr, targetSize: SockLen, done: Completion) =
  ## Sends all bytes. `target` may be nil.
  var sent = 0
  proc sendRest(): int =
    while true:
      let count = sendto(SocketHandle(fd), cast[pointer](cast[int](buffer) +% sent), size - sent, MSG_NOSIGNAL, target, targetSize)
      if count < 0: return count
      sent += count
      if sent == size: return size
  poller.submit(fd, true, done, sendRest)

proc startAccept*(poller: Poller, fd: AsyncFD, done: Completion) =
  ## Takes a connection; the count is its socket.
  poller.submit(fd, false, done, proc (): int = accept4(cint(fd), nil, nil, openCloseOnExec or openNonBlocking))

proc startConnect*(poller: Poller, fd: AsyncFD, target: Endpoint, done: Completion) =
  ## Connects to `target`.
  const
    errorConnected = 106
    errorStillConnecting = 114
    errorConnecting = 115
  var started = false
  proc proceed(): int =
    result = connect(SocketHandle(fd), target.address, target.size)
    if result < 0 and started and lastErrno() == errorConnected: result = 0
    elif result < 0 and lastErrno() in errorStillConnecting .. errorConnecting: setErrno errorTryAgain
    started = true
  poller.submit(fd, true, done, proceed)

proc startTransfer*(poller: Poller, fd: AsyncFD, writing: bool, buffer: pointer, size: int, offset: int64, done: Completion) =
  ## Reads or writes a file once, at its own position. Only a pipe or a device ever has to wait.
  proc transfer(): int =
    if writing: writeDescriptor(cint(fd), buffer, size) else: readDescriptor(cint(fd), buffer, size)
  let count = retryInterrupted transfer()
  if count < 0 and lastErrno() == errorTryAgain: poller.submit(fd, writing, done, transfer)
  else: done(max(count, 0), OSErrorCode(if count < 0: lastErrno() else: 0))

proc newEvent*(): AsyncFD =
  ## An object that any thread can `raiseEvent`.
  AsyncFD(checked(eventfd(0, openCloseOnExec or openNonBlocking)))

proc raiseEvent*(event: AsyncFD) =
  ## Wakes the watcher of `event`.
  var one = 1'u64
  discard checked(writeDescriptor(cint(event), addr one, sizeof(one)))

proc closeEvent*(event: AsyncFD) =
  ## Releases an event that nothing watches.
  discard closeDescriptor(cint(event))

proc watchOwn(poller: Poller, source: AsyncFD, closeAfter: bool, callback: Callback) =
  proc onReady(fd: AsyncFD): bool =
    var drained {.noinit.}: array[128, byte]
    discard readDescriptor(cint(fd), addr drained, drained.len)
    result = callback(fd)
    if result: poller.unregister fd
    if result and closeAfter: closeEvent fd
  poller.register source
  poller.watch(source, false, onReady)

proc watchEvent*(poller: Poller, event: AsyncFD, callback: Callback) =
  ## Runs `callback` whenever `event` was raised.
  poller.watchOwn(event, false, callback)

proc watchProcess*(poller: Poller, id: int, callback: Callback) =
  ## Runs `callback` once the process has ended.
  const openProcessDescriptor = 434
  proc onEnd(fd: AsyncFD): bool =
    discard callback(fd)
    true
  poller.watchOwn(AsyncFD(checked(syscall(openProcessDescriptor, id, 0))), true, onEnd)

proc watchSignal*(poller: Poller, signal: int, callback: Callback) =
  ## Blocks `signal`, and runs `callback` whenever it arrives.
  var signals: array[16, uint64]
  signals[0] = 1'u64 shl (signal - 1)
  discard maskSignals(0, addr signals, nil)
  poller.watchOwn(AsyncFD(checked(signalfd(-1, addr signals, openCloseOnExec or openNonBlocking))), true, callback)
