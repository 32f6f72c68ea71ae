discard """
targets: "windows linux"
"""
import std/[asyncdispatch, asyncfile, asynchttpserver, asyncnet, httpclient, nativesockets, net, os, strutils, tempfiles]

const loopback = "127.0.0.1"

block addresses:
  for text in ["10.0.0.255", "::", "::1", "fe80::", "1:0:0:2::3", "1:2:3:4:5:6:7:8"]: doAssert $parseIpAddress(text) == text
  doAssert parseIpAddress("::ffff:1.2.3.4") == parseIpAddress("::FFFF:102:304")
  for text in ["", "1.2.3", "1.2.3.256", "01.2.3.4", ":::", "1::2::3", "1:2:3:4:5:6:7", "12345::"]: doAssert not text.isIpAddress

block blockingSockets:
  let server = newSocket()
  server.bindAddr(Port(0), loopback)
  server.listen
  let client = newSocket()
  client.connect(loopback, server.getLocalAddr[1], timeout = 10_000)
  var peer: Socket
  server.accept(peer)
  client.send "one\r\n\ntail"
  doAssert peer.recvLine == "one" and peer.recvLine == "\r\n" and peer.recv(2) == "ta"
  doAssertRaises(TimeoutError): discard client.recvLine(timeout = 20)
  client.close
  doAssert peer.recv(10) == "il" and peer.recvLine == ""
  peer.close
  server.close

block controlFlow:
  var trail: seq[string]
  proc late(value: int): Future[int] {.async.} =
    await sleepAsync(1)
    if value < 0: raise newException(ValueError, "negative") else: value * 2
  proc guarded(): Future[string] {.async.} =
    try:
      discard await late(-1)
    except ValueError as error:
      return error.msg
    finally:
      await sleepAsync(1)
      trail.add "cleaned"
  doAssert waitFor(guarded()) == "negative" and trail == @["cleaned"]
  doAssert waitFor(all(late(1), late(2))) == @[2, 4]
  doAssertRaises(ValueError): waitFor(late(1) and late(-1))
  doAssert not waitFor(newFuture[void]().withTimeout(5))

proc waitForEvent() =
  let event = newAsyncEvent()
  let woken = newFuture[void]()
  event.addEvent proc (fd: AsyncFD): bool =
    woken.complete
    true
  event.trigger
  waitFor woken
  event.close

proc exchangeOverTcp() {.async.} =
  let server = newAsyncSocket()
  server.bindAddr(Port(0), loopback)
  server.listen
  let port = server.getLocalAddr[1]
  let accepted = server.acceptAddr
  let client = await asyncnet.dial(loopback, port)
  let (address, peer) = await accepted
  let large = repeat("0123456789", 500_000)
  let sending = client.send(large & "line\r\n")
  doAssert address == loopback and (await peer.recv(large.len)) == large and (await peer.recvLine) == "line"
  await sending
  let readable = newFuture[void]()
  AsyncFD(client.getFd).addRead proc (fd: AsyncFD): bool =
    readable.complete
    true
  peer.close
  await readable
  doAssert (await client.recvLine) == ""
  client.close
  let abandoned = server.accept
  server.close
  yield abandoned
  doAssert abandoned.failed

proc exchangeOverUdp() {.async.} =
  let socket = newAsyncSocket(AF_INET, SOCK_DGRAM, IPPROTO_UDP, buffered = false)
  socket.bindAddr(Port(0), loopback)
  let port = socket.getLocalAddr[1]
  let receiving = socket.recvFrom(100)
  await socket.sendTo(loopback, port, "datagram")
  doAssert (await receiving) == ("datagram", loopback, port)
  socket.close

proc useFiles(path: string) {.async.} =
  let output = openAsync(path, fmWrite)
  await all(output.write("first\r\n"), output.write("second"))
  output.close
  let input = openAsync(path)
  doAssert (await input.readLine) == "first" and (await input.readAll) == "second" and input.getFilePos == 13
  input.close

proc answer(request: Request) {.async.} =
  case request.url.path
  of "/echo": await request.respond(Http200, $request.reqMethod & ' ' & request.url.query & request.body)
  of "/moved": await request.respond(Http303, "see other", newHttpHeaders({"Location": "echo?again"}))
  of "/chunks": await request.client.send("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1;x\r\nc\r\n0\r\n\r\n")
  else: await request.respond(Http404, "")

proc rawStatus(port: Port, message: string): Future[string] {.async.} =
  let socket = await asyncnet.dial(loopback, port)
  await socket.send(message)
  result = await socket.recvLine
  socket.close

proc useHttp(port: Port, path: string) {.async.} =
  let client = newAsyncHttpClient()
  let site = "http://" & loopback & ':' & $port
  doAssert (await client.putContent(site & "/echo", "body")) == "PUT body"
  doAssert (await client.postContent(site & "/moved", "body")) == "GET again"
  doAssert "name=\"k\"\r\n\r\nv\r\n" in await client.postContent(site & "/echo", multipart = newMultipartData({"k": "v"}))
  doAssert (await client.head(site & "/echo")).contentLength == 5
  await client.downloadFile(site & "/chunks", path)
  doAssert readFile(path) == "abc"
  doAssertRaises(HttpRequestError): await client.downloadFile(site & "/absent", path)
  doAssertRaises(HttpRequestError): discard await client.get("https://" & loopback)
  doAssert readFile(path) == "abc"
  client.close
  doAssert (await port.rawStatus("nonsense\r\n")) == "HTTP/1.1 400 Bad Request"
  doAssert (await port.rawStatus("POST /echo HTTP/1.1\r\nContent-Length: 2000\r\n\r\n")).startsWith("HTTP/1.1 413")
  doAssert (await port.rawStatus("POST /echo HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\n\r\n")) == "HTTP/1.1 200 OK"

proc useBlockingHttp(job: (Port, AsyncEvent)) {.thread.} =
  let client = newHttpClient(timeout = 20_000)
  doAssert client.getContent("http://" & loopback & ':' & $job[0] & "/moved") == "GET again"
  doAssert client.get("http://" & loopback & ':' & $job[0] & "/absent").code == Http404
  client.close
  job[1].trigger

let folder = createTempDir("networking", "")
waitForEvent()
waitFor exchangeOverTcp()
waitFor exchangeOverUdp()
waitFor useFiles(folder / "file")

let server = newAsyncHttpServer(maxBody = 1000)
let serving = server.serve(Port(0), answer, loopback)
waitFor useHttp(server.getPort, folder / "file")

proc serveBlockingClient(port: Port) =
  var worker: Thread[(Port, AsyncEvent)]
  let event = newAsyncEvent()
  let finished = newFuture[void]()
  event.addEvent proc (fd: AsyncFD): bool =
    finished.complete
    true
  createThread(worker, useBlockingHttp, (port, event))
  waitFor finished
  joinThread worker

serveBlockingClient server.getPort
server.close
waitFor serving
removeDir folder
