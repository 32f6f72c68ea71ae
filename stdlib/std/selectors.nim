## Waits for many descriptors at once, each with data of the caller's. On Linux it takes sockets, pipes, timers,
## signals, processes and user events; on Windows, sockets and user events.

import oserrors, tables
import private/[descriptorlimit, selectkeys, socketapi]

when defined(windows):
  import private/selectwindows
else:
  import private/selectlinux

export Event, IOSelectorsException, ReadyKey, maxDescriptors

const
  ioselSupportedPlatform* = not defined(windows) ## Whether timers, signals and processes can be registered.
  transfers = {Event.Read, Event.Write}
  ownSources = {Event.Timer, Event.Signal, Event.Process}

type
  Entry[T] = ref object ## A reference, because callers keep the address of `data`.
    events, watched: set[Event]
    signal: int
    data: T

  Selector*[T] = ref object ## A set of descriptors to wait for.
    watcher: Watcher
    entries: Table[int, Entry[T]]
    absent: T

  SelectEvent* = ptr object ## Something that any thread can trigger.
    fd: int

proc newSelector*[T](): Selector[T] =
  ## A selector with nothing registered.
  Selector[T](watcher: openWatcher())

proc contains*[T](s: Selector[T], fd: SocketHandle | int): bool {.inline.} =
  ## Whether `fd` is registered.
  s.entries.hasKey(int(fd))

proc isEmpty*[T](s: Selector[T]): bool =
  ## Whether nothing is registered.
  s.entries.len == 0

proc getFd*[T](s: Selector[T]): int =
  ## The descriptor of the selector itself, or -1 on Windows.
  s.watcher.descriptor

proc entryOf[T](s: Selector[T]; fd: int): Entry[T] =
  result = s.entries.getOrDefault(fd)
  if result == nil: raise newException(IOSelectorsException, "descriptor " & $fd & " is not registered")

proc watch[T](s: Selector[T]; fd: int; entry: Entry[T]; wanted: set[Event]) =
  s.watcher.watch(fd, entry.watched, wanted)
  entry.watched = wanted

proc register[T](s: Selector[T]; fd: int; events: set[Event]; data: T; signal = 0): int =
  if s.entries.hasKey(fd): raise newException(IOSelectorsException, "descriptor " & $fd & " is already registered")
  let entry = Entry[T](events: events, signal: signal, data: data)
  s.watch(fd, entry, if events * (ownSources + {Event.User}) == {}: events * transfers else: {Event.Read})
  s.entries[fd] = entry
  fd

proc registerHandle*[T](s: Selector[T], fd: int | SocketHandle, events: set[Event], data: T) =
  ## Watches `fd` for `Read`, `Write`, both or neither.
  discard s.register(int(fd), events, data)

proc updateHandle*[T](s: Selector[T], fd: int | SocketHandle, events: set[Event]) =
  ## Changes what `fd` is watched for.
  let entry = s.entryOf(int(fd))
  s.watch(int(fd), entry, events * transfers)
  entry.events = events

proc unregister*[T](s: Selector[T], fd: int | SocketHandle | cint) =
  ## Forgets `fd`. That of a timer, a signal or a process is closed too.
  let entry = s.entryOf(int(fd))
  s.watch(int(fd), entry, {})
  s.entries.del int(fd)
  when ioselSupportedPlatform:
    if Event.Signal in entry.events: unblockSignal(entry.signal)
    if entry.events * ownSources != {}: closeSource(int(fd))

proc close*[T](s: Selector[T]) =
  ## Closes the selector with its timers, signals and processes. Handles and user events stay open.
  var registered: seq[int] = @[]
  for fd in s.entries.keys: registered.add fd
  for fd in registered: s.unregister(fd)
  s.watcher.close()

when ioselSupportedPlatform:
  proc registerTimer*[T](s: Selector[T], timeout: int, oneshot: bool, data: T): int {.discardable.} =
    ## Reports `Timer` after `timeout` milliseconds, once or again and again. Gives the timer's descriptor.
    s.register(openTimer(timeout, not oneshot), if oneshot: {Event.Timer, Event.Oneshot} else: {Event.Timer}, data)

  proc registerSignal*[T](s: Selector[T], signal: int, data: T): int {.discardable.} =
    ## Blocks `signal` and reports `Signal` when it arrives. Gives a descriptor that stands for it.
    s.register(openSignal(signal), {Event.Signal}, data, signal)

  proc registerProcess*[T](s: Selector[T], pid: int, data: T): int {.discardable.} =
    ## Reports `Process` when the process ends. Gives a descriptor that stands for it.
    s.register(openProcess(pid), {Event.Process, Event.Oneshot}, data)

proc newSelectEvent*(): SelectEvent =
  ## A new event, which must be closed.
  let fd = openUserEvent()
  result = createShared(typeof(result[]))
  result.fd = fd

proc trigger*(ev: SelectEvent) =
  ## Makes a selector that has the event report `User`.
  raiseUserEvent(ev.fd)

proc close*(ev: SelectEvent) =
  ## Releases the event.
  let fd = ev.fd
  deallocShared(ev)
  closeSource(fd)

proc registerEvent*[T](s: Selector[T], ev: SelectEvent, data: T) =
  ## Watches the event.
  discard s.register(ev.fd, {Event.User}, data)

proc unregister*[T](s: Selector[T], ev: SelectEvent) =
  ## Forgets the event.
  s.unregister(ev.fd)

proc pendingError(fd: int): OSErrorCode =
  const connectionReset = when defined(windows): 10054 else: 104
  var (code, size) = (cint 0, SockLen(sizeof(cint)))
  discard getsockopt(SocketHandle(fd), SOL_SOCKET, SO_ERROR, addr code, addr size)
  OSErrorCode(if code == 0: connectionReset else: code)

proc selectInto*[T](s: Selector[T], timeout: int, results: var openArray[ReadyKey]): int =
  ## Waits up to `timeout` milliseconds, or for ever if that is -1. Gives the number of `results` that it has filled.
  result = 0
  for found in s.watcher.ready(timeout, results.len):
    let entry = s.entries.getOrDefault(found.fd)
    if entry == nil: continue
    var key = found
    let kind = entry.events * (ownSources + {Event.User})
    if kind != {}:
      if Event.Process notin kind and not consume(key.fd): continue
      key.events = kind
      if Event.Oneshot in entry.events: s.watch(key.fd, entry, {})
    elif Event.Error in key.events:
      key.errorCode = pendingError(key.fd)
    results[result] = key
    inc result

proc select*[T](s: Selector[T], timeout: int): seq[ReadyKey] =
  ## Like `selectInto`, for up to 64 descriptors.
  result = newSeq[ReadyKey](64)
  result.setLen s.selectInto(timeout, result)

proc getData*[T](s: Selector[T], fd: SocketHandle | int): var T =
  ## The data of `fd`, or a default value if it is not registered.
  let entry = s.entries.getOrDefault(int(fd))
  if entry != nil: return entry.data
  reset(s.absent)
  s.absent

proc setData*[T](s: Selector[T], fd: SocketHandle | int, data: T): bool =
  ## Replaces the data of `fd`. False if it is not registered.
  result = s.contains(fd)
  if result: s.getData(fd) = data

template withData*[T](s: Selector[T], fd: SocketHandle | int, value, body1, body2: untyped) =
  ## Runs `body1` with `value` pointing to the data of `fd`, or `body2` if that is not registered.
  let descriptor = int(fd)
  if contains(s, descriptor):
    let value {.inject.} = addr getData(s, descriptor)
    body1
  else:
    body2

template withData*[T](s: Selector[T], fd: SocketHandle | int, value, body: untyped) =
  ## Runs `body` with `value` pointing to the data of `fd`, if that is registered.
  withData(s, fd, value, body, (discard))
