## Asynchronous operations on Windows, over a completion port. `pollerlinux` has the same interface.

import ../oserrors, ../sets, socketapi, socketsetup, winapi

type
  AsyncFD* = distinct int ## A socket or handle that the dispatcher can watch.
  Callback* = proc (fd: AsyncFD): bool {.closure, gcsafe.} ## Runs on each event until it returns true.
  Completion* = proc (count: int, error: OSErrorCode) {.closure, gcsafe.} ## Gets the outcome of an operation.

  Operation = ref object ## Starts with an `OVERLAPPED`, so that the port hands back the operation itself.
    status, transferred: uint
    offset: int64
    event: HANDLE
    port: HANDLE
    flags: DWORD
    done: Completion

  Waiter = ref object
    owner: AsyncFD
    signal, registration: HANDLE
    operation: Operation
    isSocket, isCancelled: bool

  Poller* = ref object
    port: HANDLE
    handles: HashSet[int]
    waiters: seq[Waiter]
    pending*: int ## The operations and callbacks that are outstanding.

  SocketBuffer = object ## `WSABUF`
    size: uint32
    data: pointer

  ConnectFunction = proc (s: AsyncFD, target: ptr SockAddr, size: SockLen, data: pointer, dataSize: DWORD, sent: ptr DWORD,
                          overlapped: pointer): BOOL {.stdcall, gcsafe, raises: [].}

{.push stdcall.}
proc CreateIoCompletionPort(file, port: HANDLE, key: uint, threads: DWORD): HANDLE {.importc.}
proc GetQueuedCompletionStatus(port: HANDLE, count: ptr DWORD, key: ptr uint, overlapped: ptr pointer, milliseconds: DWORD): BOOL {.importc.}
proc PostQueuedCompletionStatus(port: HANDLE, count: DWORD, key: uint, overlapped: pointer): BOOL {.importc.}
proc RegisterWaitForSingleObject(registration: ptr HANDLE, signal: HANDLE, callback, context: pointer, milliseconds, flags: DWORD): BOOL {.importc.}
proc UnregisterWaitEx(registration: HANDLE, completion: int): BOOL {.importc.}
proc CreateEventW(security: pointer, manualReset, raised: BOOL, name: pointer): HANDLE {.importc.}
proc SetEvent(event: AsyncFD): BOOL {.importc.}
proc OpenProcess(access: DWORD, inherit: BOOL, id: DWORD): HANDLE {.importc.}
proc WSARecv(s: AsyncFD, buffers: ptr SocketBuffer, count: DWORD, received, flags: ptr DWORD, overlapped, routine: pointer): cint
  {.importc, dynlib: "ws2_32".}
proc WSARecvFrom(s: AsyncFD, buffers: ptr SocketBuffer, count: DWORD, received, flags: ptr DWORD, sender: ptr SockAddr,
                 senderSize: ptr SockLen, overlapped, routine: pointer): cint {.importc, dynlib: "ws2_32".}
proc WSASendTo(s: AsyncFD, buffers: ptr SocketBuffer, count: DWORD, sent: ptr DWORD, flags: DWORD, target: ptr SockAddr,
               targetSize: SockLen, overlapped, routine: pointer): cint {.importc, dynlib: "ws2_32".}
proc WSAIoctl(s: AsyncFD, code: DWORD, input: pointer, inputSize: DWORD, output: pointer, outputSize: DWORD,
              returned: ptr DWORD, overlapped, routine: pointer): cint {.importc, dynlib: "ws2_32".}
proc WSAEventSelect(s: AsyncFD, event: HANDLE, events: int32): cint {.importc, dynlib: "ws2_32".}
proc AcceptEx(listener: AsyncFD, client: SocketHandle, buffer: pointer, dataSize, localSize, remoteSize: DWORD,
              received: ptr DWORD, overlapped: pointer): BOOL {.importc, dynlib: "mswsock".}
{.pop.}

const
  noError = OSErrorCode(0)
  errorEndOfFile = 38
  errorIoPending = 997

proc newPoller*(): Poller =
  ## A poller with nothing to watch.
  result = Poller(port: CreateIoCompletionPort(cast[HANDLE](-1), nil, 0, 1))
  if result.port == nil: raiseOSError(osLastError())

proc registered*(poller: Poller): int =
  ## The number of registered handles.
  poller.handles.len

proc contains*(poller: Poller, fd: AsyncFD): bool =
  ## Whether `fd` is registered.
  int(fd) in poller.handles

proc register*(poller: Poller, fd: AsyncFD) =
  ## Sends the completions of `fd` to this poller, for as long as it is open.
  if CreateIoCompletionPort(cast[HANDLE](fd), poller.port, 0, 1) == nil: raiseOSError(osLastError())
  poller.handles.incl int(fd)

proc begin(poller: Poller, done: Completion): Operation =
  result = Operation(port: poller.port, done: done)
  GC_ref result
  inc poller.pending

proc finish(poller: Poller, operation: Operation, count: int, error: OSErrorCode) =
  GC_unref operation
  dec poller.pending
  operation.done(count, error)

proc confirm(poller: Poller, operation: Operation, succeeded: bool) =
  ## An operation that fails to start is the only one that the port does not report.
  let error = osLastError()
  if not succeeded and int32(error) != errorIoPending: poller.finish(operation, 0, error)

proc wait*(poller: Poller, milliseconds: int): bool =
  ## Waits for completions, for ever if the time is negative, and serves them. False if there were none.
  result = false
  for _ in 1 .. 64:
    var count: DWORD = 0
    var key = 0'u
    var overlapped: pointer = nil
    let limit = if result: 0'u32 elif milliseconds < 0: high(uint32) else: uint32(milliseconds)
    let succeeded = GetQueuedCompletionStatus(poller.port, addr count, addr key, addr overlapped, limit) != 0
    if overlapped == nil: break
    result = true
    let error = if succeeded: noError else: osLastError()
    let operation = cast[Operation](overlapped)
    poller.finish(operation, int(count), error)

proc startReceive*(poller: Poller, fd: AsyncFD, buffer: pointer, size: int, flags: cint, sender: ptr SockAddr,
                   senderSize: ptr SockLen, done: Completion) =
  ## Receives what arrives first. `sender` may be nil.
  if (flags and MSG_PEEK) != 0:
    # An overlapped receive cannot peek, but one of no bytes tells when a plain one will not block.
    proc peek(count: int, error: OSErrorCode) =
      let peeked = if error == noError: recvfrom(SocketHandle(fd), buffer, cint(size), flags, sender, senderSize) else: 0
      done(max(peeked, 0), if peeked < 0: osLastError() else: error)
    poller.startReceive(fd, nil, 0, 0, nil, nil, peek)
    return
  let operation = poller.begin(done)
  var piece = SocketBuffer(size: uint32(min(size, 1 shl 30)), data: buffer)
  let outcome =
    if sender == nil: WSARecv(fd, addr piece, 1, nil, addr operation.flags, cast[pointer](operation), nil)
    else: WSARecvFrom(fd, addr piece, 1, nil, addr operation.flags, sender, senderSize, cast[pointer](operation), nil)
  poller.confirm(operation, outcome == 0)

proc startSend*(poller: Poller, fd: AsyncFD, buffer: pointer, size: int, target: ptr SockAddr, targetSize: SockLen,
                done: Completion) {.gcsafe.} =
  ## Sends all bytes. `target` may be nil.
  proc sendRest(count: int, error: OSErrorCode) =
    if error != noError or count == size: done(count, error)
    else: poller.startSend(fd, cast[pointer](cast[int](buffer) +% count), size - count, target, targetSize, done)
  let operation = poller.begin(sendRest)
  var piece = SocketBuffer(size: uint32(min(size, 1 shl 30)), data: buffer)
  poller.confirm(operation, WSASendTo(fd, addr piece, 1, nil, 0, target, targetSize, cast[pointer](operation), nil) == 0)

proc startAccept*(poller: Poller, fd: AsyncFD, done: Completion) =
  ## Takes a connection; the count is its socket.
  const
    adoptListener = 0x700B
    addressRoom = sizeof(Sockaddr_storage) + 16
  var local = Sockaddr_storage()
  var size = SockLen(sizeof(local))
  let client = if getsockname(SocketHandle(fd), local.asAddress, addr size) == 0: socket(cint(local.ss_family), 1, 0) else: INVALID_SOCKET
  if client == INVALID_SOCKET:
    done(0, osLastError())
    return
  var addresses = newSeq[byte](2 * addressRoom)
  proc adopt(count: int, error: OSErrorCode) =
    addresses = @[]
    var listener = fd
    if error == noError: discard setsockopt(client, SOL_SOCKET, adoptListener, addr listener, SockLen(sizeof(listener)))
    else: discard closesocket(client)
    done(int(client), error)
  let operation = poller.begin(adopt)
  poller.confirm(operation, AcceptEx(fd, client, addr addresses[0], 0, DWORD(addressRoom), DWORD(addressRoom),
                                     addr operation.flags, cast[pointer](operation)) != 0)

proc connectFunction(fd: AsyncFD): ConnectFunction =
  const getExtension = 0xC800_0006'u32
  var identifier = [0x25A2_07B9'u32, 0x4660_DDF3'u32, 0xE576_E98E'u32, 0x3E06_748C'u32] # WSAID_CONNECTEX
  var returned: DWORD = 0
  result = nil
  discard WSAIoctl(fd, getExtension, addr identifier, 16, addr result, DWORD(sizeof(pointer)), addr returned, nil, nil)

proc startConnect*(poller: Poller, fd: AsyncFD, target: Endpoint, done: Completion) =
  ## Connects to `target`.
  const adoptConnection = 0x7010
  var kind: cint = 0
  var size = SockLen(sizeof(kind))
  discard getsockopt(SocketHandle(fd), SOL_SOCKET, SO_TYPE, addr kind, addr size)
  let connectEx = if kind == 1: connectFunction(fd) else: nil
  if connectEx == nil:
    done(0, if connect(SocketHandle(fd), target.address, target.size) == 0: noError else: osLastError())
    return
  # ConnectEx needs a bound socket. This fails, harmlessly, for one that is bound already.
  var anywhere = Sockaddr_storage(ss_family: target.storage.ss_family)
  discard bindSocket(SocketHandle(fd), anywhere.asAddress, target.size)
  proc adopt(count: int, error: OSErrorCode) =
    if error == noError: discard setsockopt(SocketHandle(fd), SOL_SOCKET, adoptConnection, nil, 0)
    done(0, error)
  let operation = poller.begin(adopt)
  poller.confirm(operation, connectEx(fd, target.address, target.size, nil, 0, nil, cast[pointer](operation)) != 0)

proc startTransfer*(poller: Poller, fd: AsyncFD, writing: bool, buffer: pointer, size: int, offset: int64, done: Completion) =
  ## Reads or writes a file once, at `offset`.
  let operation = poller.begin(proc (count: int, error: OSErrorCode) = done(count, if int32(error) == errorEndOfFile: noError else: error))
  operation.offset = offset
  let limited = DWORD(min(size, 1 shl 30))
  let outcome =
    if writing: WriteFile(cast[HANDLE](fd), buffer, limited, nil, cast[pointer](operation))
    else: ReadFile(cast[HANDLE](fd), buffer, limited, nil, cast[pointer](operation))
  poller.confirm(operation, outcome != 0)

{.push stackTrace: off, checks: off.}
proc forwardSignal(context: pointer, timedOut: uint8) {.stdcall, raises: [].} =
  # This runs on a thread of the system's pool, where nothing of Nim's runtime may be touched.
  let operation = cast[ptr typeof(Operation()[])](context)
  operation.flags = 1
  discard PostQueuedCompletionStatus(operation.port, 0, 0, context)
{.pop.}

proc stopWaiting(waiter: Waiter) =
  const waitForCallbacks = -1
  if waiter.registration != nil: discard UnregisterWaitEx(waiter.registration, waitForCallbacks)
  waiter.registration = nil

proc retire(poller: Poller, waiter: Waiter) =
  let index = poller.waiters.find(waiter)
  if index < 0: return
  poller.waiters.del index
  waiter.isCancelled = true
  let wasWaiting = waiter.registration != nil
  waiter.stopWaiting
  if wasWaiting and waiter.operation.flags == 0: poller.finish(waiter.operation, 0, noError)
  waiter.operation = nil
  if waiter.isSocket: discard WSAEventSelect(waiter.owner, nil, 0)
  if waiter.isSocket: discard CloseHandle(waiter.signal)

proc awaitSignal(poller: Poller, waiter: Waiter, events: int32, callback: Callback) {.gcsafe.} =
  const onceInWaitThread = 0xC
  proc onSignal(count: int, error: OSErrorCode) =
    waiter.stopWaiting
    if waiter.isCancelled: return
    if callback(waiter.owner): poller.retire waiter
    elif not waiter.isCancelled: poller.awaitSignal(waiter, events, callback)
  # Selecting anew raises the event again if the socket is still ready.
  if waiter.isSocket and WSAEventSelect(waiter.owner, waiter.signal, events) != 0: raiseOSError(osLastError())
  if waiter.operation == nil: poller.waiters.add waiter
  waiter.operation = poller.begin(onSignal)
  if RegisterWaitForSingleObject(addr waiter.registration, waiter.signal, cast[pointer](forwardSignal),
                                 cast[pointer](waiter.operation), high(DWORD), onceInWaitThread) == 0:
    raiseOSError(osLastError())

proc unregister*(poller: Poller, fd: AsyncFD) =
  ## Forgets `fd` and the callbacks that wait for it.
  poller.handles.excl int(fd)
  for index in countdown(poller.waiters.high, 0):
    if int(poller.waiters[index].owner) == int(fd): poller.retire poller.waiters[index]

proc closeDevice*(poller: Poller, fd: AsyncFD, isSocket: bool) =
  ## Closes `fd`. Its outstanding operations fail.
  poller.unregister fd
  if isSocket: discard closesocket(SocketHandle(fd)) else: discard CloseHandle(cast[HANDLE](fd))

proc newEvent*(): AsyncFD =
  ## An object that any thread can `raiseEvent`.
  result = cast[AsyncFD](CreateEventW(nil, 0, 0, nil))
  if int(result) == 0: raiseOSError(osLastError())

proc raiseEvent*(event: AsyncFD) =
  ## Wakes the watcher of `event`.
  if SetEvent(event) == 0: raiseOSError(osLastError())

proc closeEvent*(event: AsyncFD) =
  ## Releases an event that nothing watches.
  discard CloseHandle(cast[HANDLE](event))

proc watch*(poller: Poller, fd: AsyncFD, writing: bool, callback: Callback) =
  ## Runs `callback` whenever the socket can be read or written. A socket has one such callback at a time.
  const
    readable = 0x2D'i32 # FD_READ, FD_OOB, FD_ACCEPT, FD_CLOSE
    writable = 0x32'i32 # FD_WRITE, FD_CONNECT, FD_CLOSE
  poller.awaitSignal(Waiter(owner: fd, signal: cast[HANDLE](newEvent()), isSocket: true), if writing: writable else: readable, callback)

proc watchEvent*(poller: Poller, event: AsyncFD, callback: Callback) =
  ## Runs `callback` whenever `event` was raised.
  poller.awaitSignal(Waiter(owner: event, signal: cast[HANDLE](event)), 0, callback)

proc watchProcess*(poller: Poller, id: int, callback: Callback) =
  ## Runs `callback` once the process has ended.
  const synchronize = 0x10_0000
  let process = cast[AsyncFD](OpenProcess(synchronize, 0, DWORD(id)))
  if int(process) == 0: raiseOSError(osLastError())
  proc onEnd(fd: AsyncFD): bool =
    discard callback(fd)
    closeEvent fd
    true
  poller.watchEvent(process, onEnd)
