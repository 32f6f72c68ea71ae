## An asynchronous HTTP/1.1 server without TLS; in production, put it behind a proxy.
##
## ```nim
## proc handle(request: Request) {.async.} = await request.respond(Http200, "hello")
## waitFor newAsyncHttpServer().serve(Port(8080), handle)
## ```

import asyncdispatch, asyncnet, httpcore, nativesockets, uri, private/[httpwire, textbytes]
export httpcore except parseHeader

type
  Request* = object ## A request, read in full.
    client*: AsyncSocket
    reqMethod*: HttpMethod
    headers*: HttpHeaders
    protocol*: tuple[orig: string, major, minor: int]
    url*: Uri
    hostname*: string ## The client's address.
    body*: string

  AsyncHttpServer* = ref object ## A server. It starts to listen with `listen` or `serve`.
    listener: AsyncSocket
    reuseAddr, reusePort: bool
    maxBody, descriptorLimit: int

  Handler = proc (request: Request): Future[void] {.closure, gcsafe.}

  Refusal = object of CatchableError
    code: HttpCode

const lineLimit = 8 * 1024

proc newAsyncHttpServer*(reuseAddr = true, reusePort = false, maxBody = 8388608): AsyncHttpServer =
  ## A server that refuses bodies of more than `maxBody` bytes.
  AsyncHttpServer(reuseAddr: reuseAddr, reusePort: reusePort, maxBody: maxBody)

proc getPort*(self: AsyncHttpServer): Port =
  ## The port that the server listens on; useful after asking for port 0.
  self.listener.getLocalAddr[1]

proc sendHeaders*(req: Request, headers: HttpHeaders): Future[void] =
  ## Sends header lines and nothing else.
  var message = ""
  message.addHeaderLines headers
  req.client.send(message)

proc respond*(req: Request, code: HttpCode, content: string, headers: HttpHeaders = nil): Future[void] =
  ## Sends a whole response. `Content-Length` is added unless `headers` has it.
  var message = "HTTP/1.1 " & $code & httpNewLine
  message.addHeaderLines headers
  if headers == nil or not headers.hasKey("Content-Length"): message.add "Content-Length: " & $content.len & httpNewLine
  message.add httpNewLine
  if req.reqMethod != HttpHead: message.add content
  req.client.send(message)

func refuse(code: HttpCode) {.noreturn.} =
  raise (ref Refusal)(code: code, msg: $code)

proc nextLine(client: AsyncSocket): Future[string] {.async.} =
  result = await client.recvLine(maxLength = lineLimit)
  if result.len == 0: refuse Http400
  if result.len > lineLimit: refuse Http413

proc nextBytes(client: AsyncSocket, size: int): Future[string] {.async.} =
  result = await client.recv(size)
  if result.len != size: refuse Http400

func readRequestLine(request: var Request, line: string) =
  var words = @[""]
  for c in line:
    if c == ' ': words.add "" else: words[^1].add c
  if words.len != 3: refuse Http400
  let version = words[2]
  if version.len != 8 or not "HTTP/".standsAt(version, 0) or version[6] != '.' or not ({version[5], version[7]} <= {'0'..'9'}):
    refuse Http400
  request.protocol = (version, hexValue(version[5]), hexValue(version[7]))
  request.url = parseUri(words[1])
  for candidate in low(HttpMethod) .. high(HttpMethod):
    if $candidate == words[0]:
      request.reqMethod = candidate
      return
  refuse Http400

proc readHeaders(client: AsyncSocket, headers: HttpHeaders) {.async.} =
  for _ in 0 .. headerLimit:
    let line = await client.nextLine
    if line == httpNewLine: return
    if ':' notin line: refuse Http400
    let (key, values) = parseHeader(line)
    for value in values: headers.add(key, value)
  refuse Http400

proc readChunks(client: AsyncSocket, limit: int): Future[string] {.async.} =
  result = ""
  while true:
    let size = readSize(await client.nextLine, 16)
    if size < 0: refuse Http400
    if size > limit - result.len: refuse Http413
    if size == 0: break
    let chunk = await client.nextBytes(size)
    result.add chunk
    if (await client.nextLine) != httpNewLine: refuse Http400
  await client.readHeaders(newHttpHeaders())

func declaredLength(request: Request, limit: int): int =
  ## -1 for a chunked body. Lengths that could be read in two ways are refused.
  let lengths = seq[string](request.headers.getOrDefault("Content-Length", HttpHeaderValues(@[])))
  if request.headers.hasKey("Transfer-Encoding"):
    if lengths.len > 0 or not request.headers.hasToken("Transfer-Encoding", "chunked"): refuse Http400
    return -1
  if lengths.len == 0:
    if request.reqMethod == HttpPost: refuse Http411
    return 0
  result = readSize(lengths[0], 10)
  for other in lengths:
    if result < 0 or other != lengths[0]: refuse Http400
  if result > limit: refuse Http413

proc serveOne(server: AsyncHttpServer, client: AsyncSocket, address: string, callback: Handler): Future[bool] {.async.} =
  ## Whether the connection is to be read again. It is closed otherwise, unless the handler upgraded it.
  var request = Request(client: client, hostname: address, headers: newHttpHeaders(), reqMethod: HttpGet)
  var refusal = HttpCode(0)
  try:
    var line = await client.recvLine(maxLength = lineLimit)
    if line == httpNewLine: line = await client.recvLine(maxLength = lineLimit)
    if line.len == 0:
      client.close
      return false
    if line.len > lineLimit: refuse Http413
    request.readRequestLine line
    await client.readHeaders(request.headers)
    let length = request.declaredLength(server.maxBody)
    if request.headers.hasKey("Expect"):
      if not request.headers.hasToken("Expect", "100-continue"): refuse Http417
      await client.send("HTTP/1.1 100 Continue\c\L\c\L")
    let body = if length < 0: client.readChunks(server.maxBody) else: client.nextBytes(length)
    request.body = await body
  except Refusal as refused:
    refusal = refused.code
  except OSError:
    client.close
    return false
  let refused = int(refusal) != 0
  await(if refused: request.respond(refusal, $refusal) else: callback(request))
  if client.isClosed or (not refused and request.headers.hasToken("Connection", "upgrade")): return false
  result = not refused and (
    if request.protocol == HttpVer11: not request.headers.hasToken("Connection", "close")
    else: request.headers.hasToken("Connection", "keep-alive"))
  if not result: client.close

proc serveConnection(server: AsyncHttpServer, client: AsyncSocket, address: string, callback: Handler) {.async.} =
  while await server.serveOne(client, address, callback): discard

proc listen*(server: AsyncHttpServer; port: Port; address = ""; domain = AF_INET) =
  ## Starts to listen; an empty `address` means all interfaces.
  server.descriptorLimit = maxDescriptors()
  server.listener = newAsyncSocket(domain)
  # Windows can rebind a closing port anyway, and there the option would let two servers share one.
  if server.reuseAddr and not defined(windows): server.listener.setSockOpt(OptReuseAddr, true)
  if server.reusePort: server.listener.setSockOpt(OptReusePort, true)
  server.listener.bindAddr(port, address)
  server.listener.listen

proc shouldAcceptRequest*(server: AsyncHttpServer; assumedDescriptorsPerRequest = 5): bool =
  ## Whether the process has descriptors left for another connection. A negative number asks for no check.
  assumedDescriptorsPerRequest < 0 or activeDescriptors() + assumedDescriptorsPerRequest < server.descriptorLimit

proc acceptRequest*(server: AsyncHttpServer, callback: proc (request: Request): Future[void] {.closure, gcsafe.}) {.async.} =
  ## Takes one connection, whose requests then go to `callback`.
  let (address, client) = await server.listener.acceptAddr
  asyncCheck server.serveConnection(client, address, callback)

proc serve*(server: AsyncHttpServer, port: Port, callback: proc (request: Request): Future[void] {.closure, gcsafe.},
            address = ""; assumedDescriptorsPerRequest = -1; domain = AF_INET) {.async.} =
  ## Listens, and passes every request to `callback`, until the server is closed.
  server.listen(port, address, domain)
  while not server.listener.isClosed:
    try:
      await(if server.shouldAcceptRequest(assumedDescriptorsPerRequest): server.acceptRequest(callback) else: sleepAsync(50))
    except OSError:
      if not server.listener.isClosed: raise

proc close*(server: AsyncHttpServer) =
  ## Stops listening. Open connections go on.
  server.listener.close
