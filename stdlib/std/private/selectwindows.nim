## The system's side of `std/selectors` on Windows: `WSAPoll`, which takes only sockets.

import selectkeys, socketapi

type Watcher* = object
  requests: seq[SocketPoll]
  next: int ## Where the next report starts, so that a small result array starves no socket.

proc Sleep(milliseconds: int32) {.importc, stdcall.}

func descriptor*(watcher: Watcher): int = -1

proc openWatcher*(): Watcher = Watcher()

proc closeSource*(fd: int) = checked closesocket(SocketHandle(fd))

proc close*(watcher: var Watcher) = reset(watcher)

proc watch*(watcher: var Watcher; fd: int; before, wanted: set[Event]) =
  ## Changes which of `Read` and `Write` are reported for `fd`.
  if before != {}:
    for index in countdown(watcher.requests.high, 0):
      if int(watcher.requests[index].socket) == fd: watcher.requests.del index
  if wanted == {}: return
  let bits = (if Event.Read in wanted: POLLIN else: 0) or (if Event.Write in wanted: POLLOUT else: 0)
  watcher.requests.add SocketPoll(socket: SocketHandle(fd), wanted: bits)

iterator ready*(watcher: var Watcher; timeout, capacity: int): ReadyKey =
  ## Waits, and gives at most `capacity` sockets that can be read or written, or have failed.
  const (failed, hungUp) = (cshort 5, cshort 2)
  let count = watcher.requests.len
  if count == 0: Sleep(int32(timeout))
  else: checked pollSockets(addr watcher.requests[0], uint(count), cint(timeout))
  var room = capacity
  for _ in 1 .. count:
    if room == 0: break
    watcher.next = (watcher.next + 1) mod count
    let request = watcher.requests[watcher.next]
    var key = ReadyKey(fd: int(request.socket))
    for (bits, event) in [(POLLIN, Event.Read), (POLLOUT, Event.Write), (failed, Event.Error)]:
      if (request.found and bits) != 0: key.events.incl event
    # A reader learns of the end by receiving nothing.
    if (request.found and hungUp) != 0: key.events.incl(if (request.wanted and POLLIN) != 0: Event.Read else: Event.Error)
    if key.events != {}:
      dec room
      yield key

proc openUserEvent*(): int =
  ## A datagram socket that sends to itself.
  const (internet, datagram, setNonBlocking) = (2'u16, cint 2, cast[clong](0x8004_667E'u32))
  result = checked int(socket(cint(internet), datagram, 0))
  var address = Sockaddr_in(sin_family: internet, sin_addr: InAddr(s_addr: inet_addr("127.0.0.1")))
  var (size, enabled) = (SockLen(sizeof(address)), clong 1)
  let (own, place) = (SocketHandle(result), cast[ptr SockAddr](addr address))
  checked bindSocket(own, place, size)
  checked getsockname(own, place, addr size)
  checked connect(own, place, size)
  checked ioctlsocket(own, setNonBlocking, addr enabled)

proc raiseUserEvent*(fd: int) =
  var one = 1'u8
  checked send(SocketHandle(fd), addr one, 1, 0)

proc consume*(fd: int): bool =
  ## Takes what made an event ready. False if another thread was first.
  var received = 0'u8
  result = false
  while recv(SocketHandle(fd), addr received, 1, 0) > 0: result = true
