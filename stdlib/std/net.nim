## Blocking TCP, UDP and Unix sockets. Failures raise `OSError`; timeouts are in milliseconds, and -1 is none.
## With `-d:ssl` a socket can be wrapped in TLS, whose failures raise `SslError`.

import nativesockets, oserrors, private/[clocks, ipaddresses, socketapi, socketsetup]

export Port, nativesockets.`$`, nativesockets.`==`, Domain, SockType, Protocol, IPPROTO_NONE
export ipaddresses, SocketFlag, SOBool, BufferSize, MaxLineLength, isDisconnectionError, toOSFlags, toCInt

when defined(ssl):
  import private/tls/sessions
  export SslContext, SslError, SslCVerifyMode, SslProtVersion, SslHandshakeType, newContext, destroyContext, raiseSSLError
else:
  type SslContext* = ref object ## Has a use only with `-d:ssl`.

type
  SocketImpl* = object
    handle: SocketHandle
    domain: Domain
    sockType: SockType
    protocol: Protocol
    isBuffered: bool
    received: string ## Bytes taken from the system, of which `consumed` have been handed on.
    consumed: int
    when defined(ssl):
      context: SslContext
      session: Session

  Socket* = ref SocketImpl ## A socket. `close` releases it.

  ReadLineResult* = enum ## How far reading a line got.
    ReadFullLine, ReadPartialLine, ReadDisconnected, ReadNone

  TimeoutError* = object of CatchableError ## A call did not finish in its time.

  Deadline = distinct int64

const
  wouldBlock = OSErrorCode(when defined(windows): 10035 else: 11)
  interrupted = OSErrorCode(when defined(windows): 10004 else: 4)
  connecting = OSErrorCode(when defined(windows): 10035 else: 115)

proc newSocket*(fd: SocketHandle, domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM,
                protocol: Protocol = IPPROTO_TCP, buffered = true): Socket =
  ## Wraps a socket of the system. A buffered one receives ahead, and its `recv` waits for all that was asked.
  assert fd != osInvalidSocket
  Socket(handle: fd, domain: domain, sockType: sockType, protocol: protocol, isBuffered: buffered)

proc created(handle: SocketHandle): SocketHandle =
  if handle == osInvalidSocket: raiseOSError(osLastError())
  handle

proc newSocket*(domain, sockType, protocol: cint, buffered = true, inheritable = defined(nimInheritHandles)): Socket =
  ## A new socket from the system's own numbers.
  newSocket(createNativeSocket(domain, sockType, protocol, inheritable).created, domain.knownDomain, sockType.knownType,
            protocol.knownProtocol, buffered)

proc newSocket*(domain: Domain = AF_INET, sockType: SockType = SOCK_STREAM, protocol: Protocol = IPPROTO_TCP,
                buffered = true, inheritable = defined(nimInheritHandles)): Socket =
  ## A new socket; by default for TCP over IPv4.
  newSocket(createNativeSocket(domain, sockType, protocol, inheritable).created, domain, sockType, protocol, buffered)

proc close*(socket: Socket, flags = {SocketFlag.SafeDisconn}) =
  ## Closes the socket, if it is open.
  when defined(ssl):
    if socket.session != nil and socket.handle != osInvalidSocket: socket.handle.sendLast(socket.session.farewell)
  if socket.handle != osInvalidSocket: socket.handle.close
  socket.handle = osInvalidSocket

func getFd*(socket: Socket): SocketHandle =
  ## The system's socket; `osInvalidSocket` once it is closed.
  socket.handle

func getDomain*(socket: Socket): Domain =
  ## The address family.
  socket.domain

func getType*(socket: Socket): SockType =
  ## The kind of socket.
  socket.sockType

func getProtocol*(socket: Socket): Protocol =
  ## The protocol.
  socket.protocol

func isSsl*(socket: Socket): bool =
  ## Whether the socket has been wrapped in TLS.
  when defined(ssl): socket.context != nil else: false

func hasOwnBytes(s: Socket): bool = s.consumed < s.received.len

func hasDataBuffered*(s: Socket): bool =
  ## Whether received bytes wait in the socket's own buffer.
  when defined(ssl): s.hasOwnBytes or s.session.available > 0 else: s.hasOwnBytes

proc getSocketError*(socket: Socket): OSErrorCode =
  ## The error of the last failed call.
  result = osLastError()
  if int32(result) == 0: raiseOSError(result, "No valid socket error code available")

proc socketError*(socket: Socket, err: int = -1, async = false, lastError = OSErrorCode(-1), flags: set[SocketFlag] = {}) =
  ## Raises `OSError` if `err`, the result of a call, is -1; but not for what `flags` overlooks,
  ## nor with `async` for a call that would have blocked.
  if err != -1: return
  let code = if int32(lastError) == -1: socket.getSocketError else: lastError
  if not flags.isDisconnectionError(code) and not (async and code == wouldBlock): raiseOSError(code)

proc getSockOpt*(socket: Socket, opt: SOBool, level = SOL_SOCKET): bool {.tags: [ReadIOEffect].} =
  ## Whether an option is on.
  socket.handle.getSockOptInt(level, opt.toCInt) != 0

proc setSockOpt*(socket: Socket, opt: SOBool, value: bool, level = SOL_SOCKET) {.tags: [WriteIOEffect].} =
  ## Turns an option on or off. `OptNoDelay` needs the level `IPPROTO_TCP.cint`.
  socket.handle.setSockOptInt(level, opt.toCInt, ord(value))

proc getLocalAddr*(socket: Socket): (string, Port) =
  ## The address and port of this end.
  socket.handle.getLocalAddr(socket.domain)

proc getPeerAddr*(socket: Socket): (string, Port) =
  ## The address and port of the other end.
  socket.handle.getPeerAddr(socket.domain)

proc bindAddr*(socket: Socket, port = Port(0), address = "") {.tags: [ReadIOEffect].} =
  ## Gives the socket its local address: by default all interfaces, and a free port.
  socket.handle.bindTo localEndpoint(address, port, socket.domain, socket.sockType, socket.protocol)

proc bindUnix*(socket: Socket, path: string) =
  ## Gives a Unix socket its path.
  socket.handle.bindTo unixEndpoint(path)

proc listen*(socket: Socket, backlog = SOMAXCONN) {.tags: [ReadIOEffect].} =
  ## Lets the socket take connections, with up to `backlog` waiting.
  socket.socketError socket.handle.listen(backlog)

proc receiveRaw(socket: Socket, data: pointer, size: int, flags: cint = 0): int =
  while true:
    result = socket.handle.recv(data, TransferSize(min(size, 1 shl 30)), flags)
    if result >= 0 or osLastError() != interrupted: return

when defined(ssl):
  proc flush(socket: Socket): bool =
    let bytes = socket.session.takeOutgoing
    var sent = 0
    while sent < bytes.len:
      let count = socket.handle.send(addr bytes[sent], TransferSize(bytes.len - sent), MSG_NOSIGNAL)
      if count < 0 and osLastError() != interrupted: return false
      sent += max(count, 0)
    true

  proc pump(socket: Socket): bool =
    ## Hands the session what arrives next, and sends its answer. False if the socket fails.
    var bytes = newString(16384)
    let count = socket.receiveRaw(addr bytes[0], bytes.len)
    if count < 0: return false
    bytes.setLen count
    socket.session.feed bytes
    socket.flush

proc after(timeout: int): Deadline =
  Deadline(if timeout < 0: -1'i64 else: monotonicNanoseconds() div 1_000_000 + timeout)

proc awaitEvent(socket: Socket, event: cshort, deadline: Deadline, call: string) =
  var request = SocketPoll(socket: socket.handle, wanted: event)
  while int64(deadline) >= 0:
    let left = clamp(int64(deadline) - monotonicNanoseconds() div 1_000_000, 0, int64(high(cint)))
    let ready = pollSockets(addr request, 1, cint(left))
    if ready > 0: return
    if ready == 0: raise newException(TimeoutError, "Call to '" & call & "' timed out.")
    if osLastError() != interrupted: raiseOSError(osLastError())

proc awaitData(socket: Socket, deadline: Deadline, call: string) =
  if socket.hasDataBuffered: return
  when defined(ssl):
    if socket.session != nil:
      while socket.session.needsInput:
        socket.awaitEvent(POLLIN, deadline, call)
        if not socket.pump: break
      return
  socket.awaitEvent(POLLIN, deadline, call)

when defined(ssl):
  proc shakeHands(socket: Socket, role: SslHandshakeType, hostname: string, deadline: Deadline) =
    socket.session = newSession(socket.context, role, hostname)
    if not socket.flush: raiseOSError(osLastError())
    while not socket.session.isEstablished:
      socket.awaitEvent(POLLIN, deadline, "connect")
      if not socket.pump: raiseOSError(osLastError())

  proc wrapSocket*(ctx: SslContext, socket: Socket) =
    ## Makes the connection that `socket` will make, or those that it will accept, use TLS.
    socket.context = ctx

  proc wrapConnectedSocket*(ctx: SslContext, socket: Socket, handshake: SslHandshakeType, hostname = "") =
    ## Starts TLS on a connection. A client gives the `hostname` that the certificate must be for.
    socket.context = ctx
    socket.shakeHands(handshake, hostname, after(-1))

proc secure(socket: Socket, hostname: string, deadline: Deadline) =
  when defined(ssl):
    if socket.isSsl: socket.shakeHands(handshakeAsClient, hostname, deadline)

proc acceptAddr*(server: Socket, client: var Socket, address: var string, flags = {SocketFlag.SafeDisconn},
                 inheritable = defined(nimInheritHandles)) {.tags: [ReadIOEffect].} =
  ## Waits for a connection, and sets `client` to it and `address` to its peer.
  while true:
    let (handle, peer) = server.handle.accept(inheritable)
    if handle != osInvalidSocket:
      if client == nil: new client
      client[] = newSocket(handle, server.domain, server.sockType, server.protocol, server.isBuffered)[]
      address = peer
      when defined(ssl):
        if server.isSsl:
          {.cast(tags: []).}: server.context.wrapConnectedSocket(client, handshakeAsServer)
      return
    server.socketError(flags = flags)

proc accept*(server: Socket, client: var Socket, flags = {SocketFlag.SafeDisconn}, inheritable = defined(nimInheritHandles))
    {.tags: [ReadIOEffect].} =
  ## Waits for a connection, and sets `client` to it.
  var address = ""
  server.acceptAddr(client, address, flags, inheritable)

proc connectTo(socket: Socket, endpoint: Endpoint): OSErrorCode =
  if socket.handle.connect(endpoint.address, endpoint.size) == 0: OSErrorCode(0) else: osLastError()

proc connect*(socket: Socket, address: string, port = Port(0)) =
  ## Connects to the first address of the host that answers.
  var code = OSErrorCode(0)
  for endpoint in resolve(address, port, socket.domain, socket.sockType, socket.protocol):
    code = socket.connectTo(endpoint)
    if int32(code) == 0: break
  if int32(code) != 0: raiseOSError(code)
  socket.secure(address, after(-1))

proc connect*(socket: Socket, address: string, port = Port(0), timeout: int) =
  ## Connects to the host's first address. Raises `TimeoutError` if that takes longer than `timeout`.
  if timeout < 0:
    socket.connect(address, port)
    return
  let endpoints = resolve(address, port, socket.domain, socket.sockType, socket.protocol)
  socket.handle.setBlocking false
  let deadline = after(timeout)
  try:
    var code = socket.connectTo(endpoints[0])
    if code == connecting:
      socket.awaitEvent(POLLOUT, deadline, "connect")
      code = OSErrorCode(socket.handle.getSockOptInt(SOL_SOCKET, SO_ERROR))
    if int32(code) != 0: raiseOSError(code)
  finally:
    socket.handle.setBlocking true
  socket.secure(address, deadline)

proc connectUnix*(socket: Socket, path: string) =
  ## Connects to the Unix socket `path`.
  let code = socket.connectTo(unixEndpoint(path))
  if int32(code) != 0: raiseOSError(code, path)
  socket.secure("", after(-1))

proc dial*(address: string, port: Port, protocol = IPPROTO_TCP, buffered = true): Socket =
  ## A socket connected to the first address of the host, IPv4 or IPv6, that answers.
  var code = OSErrorCode(0)
  for endpoint in resolve(address, port, AF_UNSPEC, protocol.toSockType, protocol):
    let handle = createNativeSocket(endpoint.domain, protocol.toSockType, protocol)
    if handle == osInvalidSocket:
      code = osLastError()
      continue
    result = newSocket(handle, endpoint.domain, protocol.toSockType, protocol, buffered)
    code = result.connectTo(endpoint)
    if int32(code) == 0: return
    result.close
  raiseOSError(code)

proc receive(socket: Socket, data: pointer, size: int, flags: cint = 0): int =
  when defined(ssl):
    if socket.isSsl:
      if socket.session == nil: raiseSSLError("the socket is not connected")
      while socket.session.needsInput:
        if not socket.pump: return -1
      return socket.session.take(data, size, flags == MSG_PEEK)
  socket.receiveRaw(data, size, flags)

proc refill(socket: Socket): int =
  ## The number of bytes in the buffer, receiving if there are none: 0 at the end, -1 on failure.
  if socket.hasOwnBytes: return socket.received.len - socket.consumed
  socket.consumed = 0
  socket.received.setLen BufferSize
  result = socket.receive(addr socket.received[0], BufferSize)
  socket.received.setLen max(result, 0)

proc receiveSome(socket: Socket, data: pointer, size: int): int =
  if size == 0: return 0
  if not socket.isBuffered or (size >= BufferSize and not socket.hasOwnBytes): return socket.receive(data, size)
  result = min(socket.refill, size)
  if result > 0:
    copyMem(data, addr socket.received[socket.consumed], result)
    socket.consumed += result

proc recv*(socket: Socket, data: pointer, size: int, timeout: int): int {.tags: [ReadIOEffect, TimeEffect].} =
  ## Receives `size` bytes, or fewer if the connection ends; -1 on failure. Raises `TimeoutError`.
  let deadline = after(timeout)
  result = 0
  while result < size:
    socket.awaitData(deadline, "recv")
    let count = socket.receiveSome(cast[pointer](cast[int](data) +% result), size - result)
    if count <= 0: return if result > 0: result else: count
    result += count

proc recv*(socket: Socket, data: pointer, size: int): int {.tags: [ReadIOEffect].} =
  ## Receives up to `size` bytes: an unbuffered socket what has arrived, a buffered one all unless the
  ## connection ends. 0 means that it has ended, and -1 a failure.
  result = socket.receiveSome(data, size)
  while socket.isBuffered and result in 1 ..< size:
    let count = socket.receiveSome(cast[pointer](cast[int](data) +% result), size - result)
    if count <= 0: break
    result += count

proc recv*(socket: Socket, data: var string, size: int, timeout = -1, flags = {SocketFlag.SafeDisconn}): int =
  ## Replaces `data` by up to `size` received bytes, and returns their number; 0 if the connection has ended.
  data = newString(size)
  if size == 0: return 0
  result = if timeout < 0: socket.recv(addr data[0], size) else: socket.recv(addr data[0], size, timeout)
  let code = osLastError()
  data.setLen max(result, 0)
  socket.socketError(result, lastError = code, flags = flags)

proc recv*(socket: Socket, size: int, timeout = -1, flags = {SocketFlag.SafeDisconn}): string =
  ## Up to `size` received bytes; "" if the connection has ended.
  result = ""
  discard socket.recv(result, size, timeout, flags)

proc skip*(socket: Socket, size: int, timeout = -1) =
  ## Receives and drops `size` bytes.
  var dropped = newString(size)
  if size > 0: socket.socketError socket.recv(addr dropped[0], size, timeout)

proc nextByte(socket: Socket, deadline: Deadline, flags: set[SocketFlag], consume: bool): int =
  ## -1 at the end of the connection.
  socket.awaitData(deadline, "readLine")
  var c = '\0'
  let count = if socket.isBuffered: socket.refill else: socket.receive(addr c, 1, if consume: cint 0 else: MSG_PEEK)
  socket.socketError(count, flags = flags)
  if count <= 0: return -1
  if socket.isBuffered:
    c = socket.received[socket.consumed]
    socket.consumed += ord(consume)
  ord(c)

proc readLine*(socket: Socket, line: var string, timeout = -1, flags = {SocketFlag.SafeDisconn}, maxLength = MaxLineLength) =
  ## Replaces `line` by the next line without its end. An empty line is "\r\n", since "" means that
  ## the connection has ended. Reading stops once the line is longer than `maxLength`.
  let deadline = after(timeout)
  line.setLen 0
  while line.len <= maxLength:
    let code = socket.nextByte(deadline, flags, consume = true)
    if code < 0:
      line.setLen 0
      return
    if code == ord('\r') and socket.nextByte(deadline, flags, consume = false) == ord('\n'): continue
    if char(code) in {'\r', '\n'}: break
    line.add char(code)
  if line.len == 0: line = "\r\n"

proc recvLine*(socket: Socket, timeout = -1, flags = {SocketFlag.SafeDisconn}, maxLength = MaxLineLength): string =
  ## The next line, as `readLine` reads it.
  result = ""
  socket.readLine(result, timeout, flags, maxLength)

proc recvFrom*[T: string | IpAddress](socket: Socket, data: var string, length: int, address: var T, port: var Port,
                                      flags = 0'i32): int {.tags: [ReadIOEffect].} =
  ## Receives one datagram of up to `length` bytes, with its sender. The socket's buffer is not used.
  var sender = Endpoint(size: SockLen(sizeof(Sockaddr_storage)))
  data = newString(length)
  result = recvfrom(socket.handle, cast[pointer](cstring(data)), TransferSize(length), flags, asAddress(sender.storage), addr sender.size)
  socketError(socket, result)
  data.setLen result
  when T is string: (address, port) = describe(sender)
  else: fromSockAddr(sender.storage, sender.size, address, port)

proc send*(socket: Socket, data: pointer, size: int): int {.tags: [WriteIOEffect].} =
  ## Sends up to `size` bytes, and returns how many; -1 on failure.
  when defined(ssl):
    if socket.isSsl:
      if socket.session == nil: raiseSSLError("the socket is not connected")
      socket.session.seal(data, min(size, 1 shl 20))
      return if socket.flush: min(size, 1 shl 20) else: -1
  socket.handle.send(data, TransferSize(min(size, 1 shl 30)), MSG_NOSIGNAL)

proc send*(socket: Socket, data: string, flags = {SocketFlag.SafeDisconn}, maxRetries = 100) {.tags: [WriteIOEffect].} =
  ## Sends all of `data`, trying again up to `maxRetries` times when a call is interrupted or would block.
  var sent, retries = 0
  while sent < data.len:
    let count = socket.send(addr data[sent], data.len - sent)
    if count >= 0:
      sent += count
    elif osLastError() in [interrupted, wouldBlock] and retries < maxRetries:
      inc retries
    else:
      socket.socketError(flags = flags)
      return

template `&=`*(socket: Socket; data: typed) =
  ## Short for `send`.
  send(socket, data)

proc trySend*(socket: Socket, data: string): bool {.tags: [WriteIOEffect].} =
  ## Whether one call sends all of `data`. Nothing is raised.
  socket.send(cast[pointer](cstring(data)), data.len) == data.len

proc sendTo*(socket: Socket, address: string, port: Port, data: pointer, size: int, af: Domain = AF_INET, flags = 0'i32)
    {.tags: [WriteIOEffect].} =
  ## Sends one datagram to a host.
  var code = OSErrorCode(0)
  for endpoint in resolve(address, port, af, socket.sockType, socket.protocol):
    if socketapi.sendto(socket.handle, data, TransferSize(size), flags, endpoint.address, endpoint.size) >= 0: return
    code = osLastError()
  raiseOSError(code)

proc sendTo*(socket: Socket, address: string, port: Port, data: string) {.tags: [WriteIOEffect].} =
  ## Sends `data` as one datagram to a host.
  socket.sendTo(address, port, cast[pointer](cstring(data)), data.len, socket.domain)

proc sendTo*(socket: Socket, address: IpAddress, port: Port, data: string, flags = 0'i32): int {.discardable, tags: [WriteIOEffect].} =
  ## Sends `data` as one datagram to an address, and returns its size.
  var endpoint = Endpoint()
  toSockAddr(address, port, endpoint.storage, endpoint.size)
  result = socketapi.sendto(socket.handle, cast[pointer](cstring(data)), TransferSize(data.len), flags, endpoint.address, endpoint.size)
  socket.socketError result

proc getPrimaryIPAddr*(dest = parseIpAddress("8.8.8.8")): IpAddress =
  ## This machine's address on the route to `dest`. Nothing is sent.
  let probe = newSocket(if dest.family == IpAddressFamily.IPv4: AF_INET else: AF_INET6, SOCK_DGRAM, IPPROTO_UDP)
  defer: probe.close
  probe.connect($dest, Port(9))
  parseIpAddress(probe.getLocalAddr[0])
