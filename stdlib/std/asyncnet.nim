## Asynchronous TCP, UDP and Unix sockets. Failures are `OSError`.
## With `-d:ssl` a socket can be wrapped in TLS, with a context from `std/net`.

import asyncdispatch, nativesockets, oserrors, private/socketsetup
export SOBool

when defined(ssl): import private/tls/sessions

type AsyncSocket* = ref object ## A socket. `close` releases it.
  handle: AsyncFD
  domain: Domain
  sockType: SockType
  protocol: Protocol
  isBuffered, closed: bool
  received: string ## Bytes taken from the system, of which `consumed` have been handed on.
  consumed: int
  when defined(ssl):
    context: SslContext
    session: Session
    handshake, sending: Future[void]

proc newAsyncSocket*(fd: AsyncFD, domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM, protocol: Protocol = IPPROTO_TCP,
                     buffered = true, inheritable = defined(nimInheritHandles)): AsyncSocket =
  ## Wraps a registered socket. A buffered one receives ahead, and its `recv` waits for all that was asked.
  if SocketHandle(fd) == osInvalidSocket or not fd.setInheritable(inheritable): raiseOSError(osLastError())
  SocketHandle(fd).setBlocking false
  AsyncSocket(handle: fd, domain: domain, sockType: sockType, protocol: protocol, isBuffered: buffered)

proc newAsyncSocket*(domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM, protocol: Protocol = IPPROTO_TCP,
                     buffered = true, inheritable = defined(nimInheritHandles)): AsyncSocket =
  ## A new socket; by default for TCP over IPv4.
  newAsyncSocket(createAsyncNativeSocket(domain, sockType, protocol, inheritable), domain, sockType, protocol, buffered, inheritable)

proc newAsyncSocket*(domain, sockType, protocol: cint, buffered = true, inheritable = defined(nimInheritHandles)): AsyncSocket =
  ## A new socket from the system's own numbers.
  newAsyncSocket(createAsyncNativeSocket(domain, sockType, protocol, inheritable), domain.knownDomain, sockType.knownType,
                 protocol.knownProtocol, buffered, inheritable)

proc close*(socket: AsyncSocket) =
  ## Closes the socket, if it is open. Its outstanding operations fail.
  if socket.closed: return
  socket.closed = true
  let handle = socket.handle
  when defined(ssl):
    if socket.session != nil and (socket.sending == nil or socket.sending.finished):
      SocketHandle(handle).sendLast(socket.session.farewell)
  # The system will give the number to another socket, which later calls must not reach.
  socket.handle = AsyncFD(osInvalidSocket)
  handle.closeSocket

func isClosed*(socket: AsyncSocket): bool =
  ## Whether `close` was called.
  socket.closed

func isSsl*(socket: AsyncSocket): bool =
  ## Whether the socket has been wrapped in TLS.
  when defined(ssl): socket.context != nil else: false

func getFd*(socket: AsyncSocket): SocketHandle =
  ## The system's socket; `osInvalidSocket` once it is closed.
  SocketHandle(socket.handle)

func hasDataBuffered*(s: AsyncSocket): bool =
  ## Whether received bytes wait in the socket's own buffer.
  s.consumed < s.received.len

proc getLocalAddr*(socket: AsyncSocket): (string, Port) =
  ## The address and port of this end.
  socket.getFd.getLocalAddr(socket.domain)

proc getPeerAddr*(socket: AsyncSocket): (string, Port) =
  ## The address and port of the other end.
  socket.getFd.getPeerAddr(socket.domain)

proc getSockOpt*(socket: AsyncSocket, opt: SOBool, level = SOL_SOCKET): bool {.tags: [ReadIOEffect].} =
  ## Whether an option is on.
  socket.getFd.getSockOptInt(level, opt.toCInt) != 0

proc setSockOpt*(socket: AsyncSocket, opt: SOBool, value: bool, level = SOL_SOCKET) {.tags: [WriteIOEffect].} =
  ## Turns an option on or off. `OptNoDelay` needs the level `IPPROTO_TCP.cint`.
  socket.getFd.setSockOptInt(level, opt.toCInt, ord(value))

proc bindAddr*(socket: AsyncSocket, port = Port(0), address = "") {.tags: [ReadIOEffect].} =
  ## Gives the socket its local address: by default all interfaces, and a free port.
  socket.getFd.bindTo localEndpoint(address, port, socket.domain, socket.sockType, socket.protocol)

proc bindUnix*(socket: AsyncSocket, path: string) {.tags: [ReadIOEffect].} =
  ## Gives a Unix socket its path.
  socket.getFd.bindTo unixEndpoint(path)

proc listen*(socket: AsyncSocket, backlog = SOMAXCONN) {.tags: [ReadIOEffect].} =
  ## Lets the socket take connections, with up to `backlog` waiting.
  if socket.getFd.listen(backlog) != 0: raiseOSError(osLastError())

when defined(ssl):
  proc sendAfter(socket: AsyncSocket, earlier: Future[void], bytes: string, flags: set[SocketFlag]) {.async.} =
    if earlier != nil: await earlier
    if bytes.len > 0: await socket.handle.send(bytes, flags)

  proc flush(socket: AsyncSocket, flags: set[SocketFlag]): Future[void] =
    ## Records must leave whole and in their order, whoever sends them. Each caller gets a future of its own.
    socket.sending = socket.sendAfter(socket.sending, socket.session.takeOutgoing, flags)
    socket.sendAfter(socket.sending, "", flags)

  proc pump(socket: AsyncSocket, flags: set[SocketFlag]) {.async.} =
    socket.session.feed await socket.handle.recv(16384, flags - {SocketFlag.Peek})
    if socket.session.hasOutgoing: await socket.flush(flags)

  proc shakeHands(socket: AsyncSocket) {.async.} =
    await socket.flush({})
    while not socket.session.isEstablished: await socket.pump({})

  proc established(socket: AsyncSocket) {.async.} =
    if socket.session == nil: raiseSSLError("the socket is not connected")
    if socket.handshake == nil: socket.handshake = socket.shakeHands()
    await socket.handshake

  proc wrapSocket*(ctx: SslContext, socket: AsyncSocket) =
    ## Makes the connection that `socket` will make, or those that it will accept, use TLS.
    socket.context = ctx

  proc wrapConnectedSocket*(ctx: SslContext, socket: AsyncSocket, handshake: SslHandshakeType, hostname = "") =
    ## Starts TLS on a connection; the first transfer waits for the handshake. A client gives the `hostname` that the
    ## certificate must be for.
    (socket.context, socket.session) = (ctx, newSession(ctx, handshake, hostname))

  proc receiveSecurely(socket: AsyncSocket, size: int, flags: set[SocketFlag]): Future[string] {.async.} =
    await socket.established
    while socket.session.needsInput: await socket.pump(flags)
    result = newString(min(size, socket.session.available))
    discard socket.session.take(cstring(result), size, SocketFlag.Peek in flags)

  proc sendSecurely(socket: AsyncSocket, data: string, flags: set[SocketFlag]) {.async.} =
    await socket.established
    socket.session.seal(cstring(data), data.len)
    await socket.flush(flags)

proc receive(socket: AsyncSocket, size: int, flags: set[SocketFlag]): Future[string] =
  when defined(ssl):
    if socket.isSsl: return socket.receiveSecurely(size, flags)
  socket.handle.recv(size, flags)

proc secured(socket: AsyncSocket, connecting: Future[void], hostname: string): Future[void] =
  when defined(ssl):
    proc secure() {.async.} =
      await connecting
      socket.context.wrapConnectedSocket(socket, handshakeAsClient, hostname)
      await socket.established
    if socket.isSsl: return secure()
  connecting

proc acceptAddr*(socket: AsyncSocket, flags = {SocketFlag.SafeDisconn}, inheritable = defined(nimInheritHandles)):
    Future[tuple[address: string, client: AsyncSocket]] {.async.} =
  ## The next connection, and its peer's address.
  let (address, handle) = await socket.handle.acceptAddr(flags, inheritable)
  result = (address, newAsyncSocket(handle, socket.domain, socket.sockType, socket.protocol, socket.isBuffered, inheritable))
  when defined(ssl):
    if socket.isSsl: socket.context.wrapConnectedSocket(result.client, handshakeAsServer)

proc accept*(socket: AsyncSocket, flags = {SocketFlag.SafeDisconn}): Future[AsyncSocket] {.async.} =
  ## The next connection.
  return (await socket.acceptAddr(flags)).client

proc connect*(socket: AsyncSocket, address: string, port: Port): Future[void] =
  ## Connects to the first address of the host that answers. Looking the name up blocks.
  socket.secured(socket.handle.connect(address, port, socket.domain), address)

proc connectUnix*(socket: AsyncSocket, path: string): Future[void] =
  ## Connects to the Unix socket `path`.
  socket.secured(socket.handle.connect(path, Port(0), AF_UNIX), "")

proc dial*(address: string, port: Port, protocol = IPPROTO_TCP, buffered = true): Future[AsyncSocket] {.async.} =
  ## A socket connected to the first address of the host, IPv4 or IPv6, that answers.
  let handle = await asyncdispatch.dial(address, port, protocol)
  return newAsyncSocket(handle, SocketHandle(handle).getSockDomain, protocol.toSockType, protocol, buffered)

proc refill(socket: AsyncSocket, flags: set[SocketFlag], wanted = BufferSize): Future[bool] {.async.} =
  ## Appends to the buffer; false at the end of the connection. An unbuffered socket takes one byte.
  let more = await socket.receive(if socket.isBuffered: wanted else: 1, flags - {SocketFlag.Peek})
  socket.received = if socket.hasDataBuffered: socket.received.substr(socket.consumed) & more else: more
  socket.consumed = 0
  return more.len > 0

proc recv*(socket: AsyncSocket, size: int, flags = {SocketFlag.SafeDisconn}): Future[string] {.async.} =
  ## Up to `size` bytes: from an unbuffered socket what has arrived, from a buffered one all unless the
  ## connection ends. "" means that it has ended.
  if not socket.isBuffered and not socket.hasDataBuffered: return await socket.receive(size, flags)
  if SocketFlag.Peek in flags:
    while socket.isBuffered and socket.received.len - socket.consumed < size:
      if not await socket.refill(flags): break
    return socket.received.substr(socket.consumed, socket.consumed + size - 1)
  result = ""
  while result.len < size:
    if not socket.hasDataBuffered:
      if not socket.isBuffered: break
      if not await socket.refill(flags, clamp(size - result.len, BufferSize, 65536)): break
    let count = min(size - result.len, socket.received.len - socket.consumed)
    result.add socket.received.substr(socket.consumed, socket.consumed + count - 1)
    socket.consumed += count

proc recvInto*(socket: AsyncSocket, buf: pointer, size: int, flags = {SocketFlag.SafeDisconn}): Future[int] {.async.} =
  ## Like `recv`, into `buf`, which must last until then. Gives the number of bytes.
  let data = await socket.recv(size, flags)
  copyMem(buf, cstring(data), data.len)
  return data.len

proc recvLine*(socket: AsyncSocket, flags = {SocketFlag.SafeDisconn}, maxLength = MaxLineLength): Future[string] {.async.} =
  ## The next line without its end. An empty line is "\r\n", since "" means that the connection
  ## has ended. Reading stops once the line is longer than `maxLength`.
  result = ""
  var afterReturn = false
  while result.len <= maxLength:
    if not socket.hasDataBuffered:
      if not await socket.refill(flags): return ""
    let c = socket.received[socket.consumed]
    if afterReturn and c != '\n': break
    inc socket.consumed
    if c == '\n': break
    if c == '\r': afterReturn = true else: result.add c
  if result.len == 0: result = "\r\n"

proc recvLineInto*(socket: AsyncSocket, resString: FutureVar[string], flags = {SocketFlag.SafeDisconn},
                   maxLength = MaxLineLength) {.async.} =
  ## Appends what `recvLine` gives to `resString`, or empties that if the connection has ended.
  let line = await socket.recvLine(flags, maxLength)
  if line.len == 0: resString.mget.setLen 0 else: resString.mget.add line

proc send*(socket: AsyncSocket, buf: pointer, size: int, flags = {SocketFlag.SafeDisconn}): Future[void] =
  ## Sends all `size` bytes of `buf`, which must last until then.
  when defined(ssl):
    if socket.isSsl:
      var data = newString(size)
      copyMem(cstring(data), buf, size)
      return socket.sendSecurely(data, flags)
  socket.handle.send(buf, size, flags)

proc send*(socket: AsyncSocket, data: string, flags = {SocketFlag.SafeDisconn}): Future[void] =
  ## Sends all of `data`.
  when defined(ssl):
    if socket.isSsl: return socket.sendSecurely(data, flags)
  socket.handle.send(data, flags)

proc sendTo*(socket: AsyncSocket, address: string, port: Port, data: string, flags = {SocketFlag.SafeDisconn}) {.async.} =
  ## Sends `data` as one datagram to a host.
  let target = resolve(address, port, socket.domain, socket.sockType, socket.protocol)[0]
  await socket.handle.sendTo(cast[pointer](cstring(data)), data.len, socketsetup.address(target), target.size, flags)

proc recvFrom*(socket: AsyncSocket, size: int, flags = {SocketFlag.SafeDisconn}):
    Future[tuple[data: string, address: string, port: Port]] {.async.} =
  ## The next datagram, of up to `size` bytes, and its sender.
  let sender = (ref Endpoint)(size: SockLen(sizeof(Sockaddr_storage)))
  var data = newString(size)
  let count = await socket.handle.recvFromInto(cast[pointer](cstring(data)), size, sender[].address, addr sender.size, flags)
  data.setLen count
  let (host, port) = if sender.storage.ss_family == 0: ("", Port(0)) else: sender[].describe
  return (data, host, port)

proc recvFrom*(socket: AsyncSocket, data: FutureVar[string], size: int, address: FutureVar[string], port: FutureVar[Port],
               flags = {SocketFlag.SafeDisconn}): Future[int] {.async.} =
  ## Puts the next datagram and its sender in the three variables, and gives its size.
  let datagram = await socket.recvFrom(size, flags)
  data.mget() = datagram.data
  address.mget() = datagram.address
  port.mget() = datagram.port
  return datagram.data.len
