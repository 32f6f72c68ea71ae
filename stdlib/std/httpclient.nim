## An HTTP/1.1 client, blocking or asynchronous. An `https` URL needs `-d:ssl`.
##
## ```nim
## let client = newHttpClient()
## echo client.getContent("http://localhost:8080/")
## client.close
## ```

import asyncdispatch, asyncnet, base64, httpcore, monotimes, net, streams, times, uri
import private/[httpwire, multipart, textbytes]

export httpcore except parseHeader
export multipart except encodeForm

type
  Response* = ref object ## A response, with its body read.
    version*, status*: string
    headers*: HttpHeaders
    bodyStream*: Stream
    text: string

  AsyncResponse* = ref object ## A response whose body may still be arriving.
    version*, status*: string
    headers*: HttpHeaders
    bodyStream*: FutureStream[string]
    text: string

  Proxy* = ref object ## An HTTP proxy.
    url*: Uri
    auth*: string ## `user:password`, or empty.

  ProtocolError* = object of IOError ## The server's answer is not HTTP.
  HttpRequestError* = object of IOError ## The request could not be made, or its status reports an error.

  ProgressChangedProc*[ReturnType] = proc (total, progress, speed: BiggestInt): ReturnType {.closure, gcsafe.}
    ## Told about once a second how many bytes a body has, how many have arrived, and how many in that second.

  HttpClientBase*[SocketType] = ref object ## A client, which keeps its connection for the next request.
    headers*: HttpHeaders ## Sent with every request.
    timeout*: int ## Milliseconds that a blocking client waits for data; -1 for no limit.
    when SocketType is Socket:
      onProgressChanged*: ProgressChangedProc[void]
    else:
      onProgressChanged*: ProgressChangedProc[Future[void]]
      reading: Future[void] ## The body that is still arriving.
    socket: SocketType
    peer: Peer
    sslContext: SslContext
    userAgent: string
    maxRedirects: int
    proxy: Proxy

  HttpClient* = HttpClientBase[Socket] ## A client whose calls block.
  AsyncHttpClient* = HttpClientBase[AsyncSocket] ## A client whose calls give futures. It makes one request at a time.

  Peer = tuple[host: string, port: Port, isSecure: bool]

  Outgoing = object
    url: Uri
    verb, body: string
    headers: HttpHeaders

  Head = object
    version, status: string
    headers: HttpHeaders
    hasBody: bool

  Receiver = proc (piece: string) {.closure, gcsafe.}

const
  defUserAgent* = "Nim-httpclient/" & NimVersion ## The default `User-Agent`.
  pieceSize = 65536

proc newProxy*(url: Uri; auth = ""): Proxy =
  ## A proxy at `url`; `auth` is `user:password`.
  Proxy(url: url, auth: auth)

proc newProxy*(url: string; auth = ""): Proxy =
  ## A proxy at `url`; `auth` is `user:password`.
  newProxy(parseUri(url), auth)

proc newHttpClient*(userAgent = defUserAgent, maxRedirects = 5, sslContext: SslContext = nil, proxy: Proxy = nil,
                    timeout = -1, headers = newHttpHeaders()): HttpClient =
  ## A blocking client that follows up to `maxRedirects` redirections. By default it trusts the system's authorities.
  HttpClient(userAgent: userAgent, maxRedirects: maxRedirects, sslContext: sslContext, proxy: proxy, timeout: timeout,
             headers: headers)

proc newAsyncHttpClient*(userAgent = defUserAgent, maxRedirects = 5, sslContext: SslContext = nil, proxy: Proxy = nil,
                         headers = newHttpHeaders()): AsyncHttpClient =
  ## An asynchronous client that follows up to `maxRedirects` redirections. By default it trusts the system's authorities.
  AsyncHttpClient(userAgent: userAgent, maxRedirects: maxRedirects, sslContext: sslContext, proxy: proxy, timeout: -1,
                  headers: headers)

proc newHttpClient*[P: Proxy](agent: string, redirects: int, through: P, timeout = -1, headers = newHttpHeaders()): HttpClient =
  ## The same with the proxy in the third place.
  newHttpClient(agent, redirects, proxy = through, timeout = timeout, headers = headers)

proc newAsyncHttpClient*[P: Proxy](agent: string, redirects: int, through: P, headers = newHttpHeaders()): AsyncHttpClient =
  ## The same with the proxy in the third place.
  newAsyncHttpClient(agent, redirects, proxy = through, headers = headers)

proc close*(client: HttpClient | AsyncHttpClient) =
  ## Closes the connection, if there is one. The client can be used again.
  if client.socket != nil: close client.socket
  client.socket = nil

proc getSocket*[SocketType](client: HttpClientBase[SocketType]): SocketType =
  ## The current connection, or nil.
  client.socket

func codeOf(status: string): HttpCode =
  let number = readSize(status.substr(0, 2), 10)
  if number notin 100 .. 599: raise newException(ValueError, "invalid status: " & status)
  HttpCode(number)

proc code*(response: Response | AsyncResponse): HttpCode =
  ## The status code.
  codeOf(response.status)

proc contentType*(response: Response | AsyncResponse): string =
  ## The `Content-Type` header, or "".
  toString(getOrDefault(response.headers, "Content-Type"))

proc contentLength*(response: Response | AsyncResponse): int =
  ## The `Content-Length` header, or -1.
  readSize(toString(getOrDefault(response.headers, "Content-Length")), 10)

proc lastModified*(response: Response | AsyncResponse): DateTime =
  ## The `Last-Modified` header. Raises `ValueError` if there is no such date.
  parse(toString(getOrDefault(response.headers, "Last-Modified")), "ddd, dd MMM yyyy HH:mm:ss 'GMT'", utc())

proc body*(response: Response | AsyncResponse): Future[string] {.multisync.} =
  ## The whole body.
  let rest = await response.bodyStream.readAll
  response.text.add rest
  return response.text

proc prepare(url: Uri | string, verb, body: string, standing, extra: HttpHeaders, form: MultipartData): Outgoing =
  result = Outgoing(url: when url is Uri: url else: parseUri(url), verb: verb, body: body, headers: newHttpHeaders(titleCase = true))
  for source in [standing, extra]:
    if source == nil: continue
    for key, _ in pairs(source): del(result.headers, key)
    for key, value in pairs(source): add(result.headers, key, value)
  if form != nil:
    let encoded = encodeForm(form)
    result.headers["Content-Type"] = encoded.contentType
    result.body = encoded.body

proc peerOf(url: Uri): Peer =
  let isSecure = url.scheme.lowerAscii == "https"
  if isSecure and not defined(ssl): raise newException(HttpRequestError, "build with -d:ssl to request " & $url)
  if not isSecure and url.scheme.lowerAscii != "http":
    raise newException(ValueError, "the URL must start with http:// or https://, but is: " & $url)
  let port = if url.port.len > 0: readSize(url.port, 10) elif isSecure: 443 else: 80
  if port notin 1 .. 65535: raise newException(ValueError, "invalid port in: " & $url)
  (url.hostname, Port(port), isSecure)

proc render(request: Outgoing, userAgent: string, proxy: Proxy): string =
  let host = $Uri(hostname: request.url.hostname, port: request.url.port, isIpv6: request.url.isIpv6)
  var target = $Uri(path: request.url.path, query: request.url.query)
  if target.at(0) != '/': target = '/' & target
  for c in request.verb & host & target:
    if c <= ' ': raise newException(ValueError, "a space or control character is not allowed in: " & $request.url)
  let implied = newHttpHeaders({"Host": host, "Connection": "Keep-Alive"}, titleCase = true)
  if userAgent.len > 0: implied["User-Agent"] = userAgent
  if request.body.len > 0 or request.verb in ["POST", "PUT", "PATCH"]: implied["Content-Length"] = $request.body.len
  if proxy != nil and proxy.auth.len > 0: implied["Proxy-Authorization"] = "Basic " & encode(proxy.auth)
  for key, _ in request.headers: implied.del key
  result = request.verb & ' ' & (if proxy == nil: "" else: "http://" & host) & target & " HTTP/1.1" & httpNewLine
  result.addHeaderLines implied
  result.addHeaderLines request.headers
  result.add httpNewLine & request.body

proc redirect(request: var Outgoing, head: Head): bool =
  ## Turns `request` into the one that `head` asks for, if it does.
  let code = int(codeOf(head.status))
  if code notin [301, 302, 303, 307, 308] or not head.headers.hasKey("Location"): return false
  let next = combine(request.url, parseUri(head.headers["Location", 0]))
  if (next.scheme, next.hostname, next.port) != (request.url.scheme, request.url.hostname, request.url.port):
    for key in ["Host", "Authorization", "Cookie"]: request.headers.del key
  if code < 307 and request.verb != "HEAD":
    request.verb = "GET"
    request.body = ""
    for key in ["Content-Length", "Content-Type", "Transfer-Encoding"]: request.headers.del key
  request.url = next
  true

proc protocolError(message: string) {.noreturn.} = raise newException(ProtocolError, message)

proc nextLine(client: HttpClient): string = client.socket.recvLine(client.timeout)
proc nextLine(client: AsyncHttpClient): Future[string] = client.socket.recvLine
proc nextBytes(client: HttpClient, size: int): string = client.socket.recv(size, client.timeout)
proc nextBytes(client: AsyncHttpClient, size: int): Future[string] = client.socket.recv(size)

proc readHeaders(client: HttpClient | AsyncHttpClient): Future[HttpHeaders] {.multisync.} =
  result = newHttpHeaders()
  for _ in 0 .. headerLimit:
    let line = await client.nextLine
    if line == httpNewLine: return
    let colon = line.find(':')
    if colon < 0: protocolError(if line.len == 0: "Connection was closed before full request has been made" else: "invalid header: " & line)
    var value = colon + 1 .. line.high
    while line.at(value.a) in {' ', '\t'}: inc value.a
    while line[value.b] in {' ', '\t'}: dec value.b
    result.add(line.substr(0, colon - 1), line.substr(value.a, value.b))
  protocolError "too many headers"

when defined(ssl):
  proc tunnel(client: HttpClient | AsyncHttpClient, destination: Peer) {.multisync.} =
    let target = $Uri(hostname: destination.host, port: $int(destination.port), isIpv6: ':' in destination.host)
    let headers = newHttpHeaders({"Host": target}, titleCase = true)
    if client.proxy.auth.len > 0: headers["Proxy-Authorization"] = "Basic " & encode(client.proxy.auth)
    var message = "CONNECT " & target & " HTTP/1.1" & httpNewLine
    message.addHeaderLines headers
    await client.socket.send(message & httpNewLine)
    let line = await client.nextLine
    if readSize(line.substr(9, 11), 10) notin 200 .. 299: raise newException(HttpRequestError, "the proxy refused: " & line)
    discard await client.readHeaders

proc open(client: HttpClient | AsyncHttpClient, peer: Peer) {.multisync.} =
  let first = if client.proxy == nil: peer else: peerOf(client.proxy.url)
  if client.proxy != nil and first.isSecure: raise newException(HttpRequestError, "a proxy must be reached by http://")
  client.socket = await(when client is HttpClient: net.dial(first.host, first.port) else: asyncnet.dial(first.host, first.port))
  client.peer = peer
  when defined(ssl):
    if peer.isSecure:
      if client.proxy != nil: await client.tunnel(peer)
      if client.sslContext == nil: client.sslContext = newContext()
      client.sslContext.wrapConnectedSocket(client.socket, handshakeAsClient, peer.host)

proc exchange(client: HttpClient | AsyncHttpClient, request: Outgoing): Future[Head] {.multisync.} =
  let destination = peerOf(request.url)
  # A proxy sees a plain request, but only passes the bytes of a secure one on.
  let proxy = if destination.isSecure: nil else: client.proxy
  let peer = if proxy == nil: destination else: peerOf(proxy.url)
  let message = request.render(client.userAgent, proxy)
  if client.peer != peer: client.close
  var line = ""
  while line.len == 0:
    # A kept connection may have been closed meanwhile; a request that is safe to repeat then takes a new one.
    let mayRepeat = client.socket != nil and request.verb notin ["POST", "PATCH"]
    if client.socket == nil: await client.open(peer)
    await client.socket.send(message)
    line = await client.nextLine
    if line.len == 0:
      client.close
      if not mayRepeat: protocolError "Connection was closed before full request has been made"
  while true:
    if not "HTTP/1.".standsAt(line, 0) or readSize(line.substr(9, 11), 10) notin 100 .. 599: protocolError "invalid status line: " & line
    let headers = await client.readHeaders
    let code = codeOf(line.substr(9))
    if not code.is1xx or code == Http101:
      return Head(version: line.substr(5, 7), status: line.substr(9), headers: headers,
                  hasBody: request.verb != "HEAD" and code notin [Http101, Http204, Http304])
    line = await client.nextLine

proc readBody(client: HttpClient | AsyncHttpClient, head: Head, receiver: Receiver) {.multisync.} =
  let isChunked = head.headers.hasToken("Transfer-Encoding", "chunked")
  let total = if not head.hasBody: 0 elif isChunked: -1 else: readSize(head.headers.getOrDefault("Content-Length"), 10)
  var received, reported = 0
  var reportTime = getMonoTime()
  while total != 0:
    var left = total
    if isChunked:
      left = readSize(await client.nextLine, 16)
      if left < 0: protocolError "invalid chunk size"
      if left == 0:
        discard await client.readHeaders
        break
    while left != 0:
      let piece = await client.nextBytes(if left < 0: pieceSize else: min(left, pieceSize))
      if piece.len == 0 and left > 0: protocolError "Got disconnected while trying to read body."
      if piece.len == 0: break
      receiver piece
      received += piece.len
      if left > 0: left -= piece.len
      if client.onProgressChanged != nil and inSeconds(getMonoTime() - reportTime) >= 1:
        await client.onProgressChanged(max(total, 0), received, received - reported)
        reported = received
        reportTime = getMonoTime()
    if not isChunked: break
    discard await client.nextLine
  let isKept = if head.version == "1.0": head.headers.hasToken("Connection", "keep-alive") else: not head.headers.hasToken("Connection", "close")
  if not isKept or (total < 0 and not isChunked): client.close

proc follow(client: HttpClient | AsyncHttpClient, first: Outgoing): Future[Head] {.multisync.} =
  ## The head of the last response, whose body is next on the connection.
  when client is AsyncHttpClient:
    if client.reading != nil: await client.reading
  var request = first
  try:
    result = await client.exchange(request)
    for _ in 1 .. client.maxRedirects:
      if not request.redirect(result): break
      await client.readBody(result, proc (piece: string) = discard)
      result = await client.exchange(request)
  except CatchableError as error:
    client.close
    raise error

proc receive(client: HttpClient | AsyncHttpClient, head: Head, receiver: Receiver) {.multisync.} =
  ## Reads a body. After a failure, the connection is at no known place and cannot be kept.
  try:
    await client.readBody(head, receiver)
  except CatchableError as error:
    client.close
    raise error

proc perform(client: HttpClient, request: Outgoing): Response =
  let head = client.follow(request)
  let content = newStringStream()
  client.receive(head, proc (piece: string) = content.data.add piece)
  Response(version: head.version, status: head.status, headers: head.headers, bodyStream: content)

proc pour(client: AsyncHttpClient, head: Head, content: FutureStream[string]) {.async.} =
  try:
    await client.receive(head, proc (piece: string) = discard content.write(piece))
    content.complete
  except CatchableError as error:
    content.fail error

proc perform(client: AsyncHttpClient, request: Outgoing): Future[AsyncResponse] {.async.} =
  let head = await client.follow(request)
  result = AsyncResponse(version: head.version, status: head.status, headers: head.headers, bodyStream: newFutureStream[string]())
  client.reading = client.pour(head, result.bodyStream)

proc requireSuccess(status: string) =
  if int(codeOf(status)) >= 400: raise newException(HttpRequestError, status)

proc contentOf(response: Response): string =
  requireSuccess response.status
  response.body

proc contentOf(pending: Future[AsyncResponse]): Future[string] {.async.} =
  let response = await pending
  requireSuccess response.status
  return await response.body

proc save(client: HttpClient | AsyncHttpClient, request: Outgoing, filename: string) {.multisync.} =
  let head = await client.follow(request)
  var file: File = nil
  try:
    requireSuccess head.status
    file = open(filename, fmWrite)
  except IOError as error:
    client.close
    raise error
  try:
    await client.receive(head, proc (piece: string) = file.write piece)
  finally:
    close file

proc request*(client: HttpClient | AsyncHttpClient, url: Uri | string, httpMethod: HttpMethod | string = HttpGet, body = "",
              headers: HttpHeaders = nil, multipart: MultipartData = nil): auto =
  ## Makes a request, and gives its `Response` or a future `AsyncResponse`. `headers` override the client's own.
  ## Credentials are not passed on to another host when it redirects.
  perform(client, prepare(url, $httpMethod, body, client.headers, headers, multipart))

proc downloadFile*(client: HttpClient | AsyncHttpClient, url: Uri | string, filename: string): auto =
  ## Saves a body in a file. Raises `HttpRequestError`, and leaves the file alone, if the status reports an error.
  save(client, prepare(url, "GET", "", client.headers, nil, nil), filename)

proc head*(client: HttpClient | AsyncHttpClient, url: Uri | string): auto =
  ## Makes a HEAD request.
  request(client, url, HttpHead)

proc get*(client: HttpClient | AsyncHttpClient, url: Uri | string): auto =
  ## Makes a GET request.
  request(client, url, HttpGet)

proc getContent*(client: HttpClient | AsyncHttpClient, url: Uri | string): auto =
  ## The body of the response to a GET request. Raises `HttpRequestError` if its status reports an error.
  contentOf(request(client, url, HttpGet))

proc delete*(client: HttpClient | AsyncHttpClient, url: Uri | string): auto =
  ## Makes a DELETE request.
  request(client, url, HttpDelete)

proc deleteContent*(client: HttpClient | AsyncHttpClient, url: Uri | string): auto =
  ## The body of the response to a DELETE request. Raises `HttpRequestError` if its status reports an error.
  contentOf(request(client, url, HttpDelete))

proc post*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## Makes a POST request.
  request(client, url, HttpPost, body, nil, multipart)

proc postContent*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## The body of the response to a POST request. Raises `HttpRequestError` if its status reports an error.
  contentOf(request(client, url, HttpPost, body, nil, multipart))

proc put*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## Makes a PUT request.
  request(client, url, HttpPut, body, nil, multipart)

proc putContent*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## The body of the response to a PUT request. Raises `HttpRequestError` if its status reports an error.
  contentOf(request(client, url, HttpPut, body, nil, multipart))

proc patch*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## Makes a PATCH request.
  request(client, url, HttpPatch, body, nil, multipart)

proc patchContent*(client: HttpClient | AsyncHttpClient, url: Uri | string, body = "", multipart: MultipartData = nil): auto =
  ## The body of the response to a PATCH request. Raises `HttpRequestError` if its status reports an error.
  contentOf(request(client, url, HttpPatch, body, nil, multipart))
