discard """
targets: "linux windows"
"""
{.experimental: "parallel".}
import std/[atomics, math, nativesockets, net, selectors, socketstreams, streams, strutils, threadpool]

block spawning:
  proc joined(words: openArray[string]; separator: string): string = words.join(separator)
  proc fibonacci(n: int): int =
    if n < 2: return n
    let left = spawn fibonacci(n - 1)
    fibonacci(n - 2) + ^left
  setMaxPoolSize 4
  var pending: seq[FlowVar[string]]
  for round in 1 .. 20: pending.add spawn joined(["a", $round], "-")
  for index, text in pending: doAssert ^text == "a-" & $(index + 1)
  doAssert ^(spawn fibonacci(12)) == 144, "workers that wait run the queued calls"
  let both = [FlowVarBase(spawn fibonacci(3)), spawn joined([], "")]
  doAssert blockUntilAny(both) + blockUntilAny(both) == 1 and blockUntilAny(both) == -1

  var total: Atomic[int]
  proc count(total: ptr Atomic[int]; step = 2) = total[].atomicInc step
  for _ in 1 .. 100: spawn count(addr total)
  sync()
  doAssert total.load == 200

  proc ownThread(): int = getThreadId()
  doAssert ^pinnedSpawn(1, ownThread()) == ^pinnedSpawn(1, ownThread())

  var squares = newSeq[int](10)
  proc square(n: int): int = n * n
  parallel:
    for n in 0 .. squares.high: squares[n] = spawn square(n)
    spawn count(addr total, 1)
  doAssert squares.sum == 285 and total.load == 201

  var shared = @[1]
  proc unsafe() = shared.add 2
  doAssert not compiles(spawn unsafe())

block selecting:
  let (server, client, selector) = (newSocket(), newSocket(), newSelector[string]())
  server.bindAddr(Port 0, "127.0.0.1")
  server.listen()
  selector.registerHandle(server.getFd, {Read}, "server")
  doAssert selector.select(0).len == 0
  client.connect("127.0.0.1", server.getLocalAddr[1])
  let ready = selector.select(5000)
  doAssert ready.len == 1 and ready[0].events == {Read} and selector.getData(ready[0].fd) == "server"
  selector.unregister(server.getFd)
  doAssert selector.isEmpty
  doAssertRaises(IOSelectorsException): selector.updateHandle(server.getFd, {Write})

  let event = newSelectEvent()
  selector.registerEvent(event, "event")
  event.trigger()
  doAssert selector.select(5000)[0].events == {User} and selector.select(0).len == 0
  when ioselSupportedPlatform:
    let timer = selector.registerTimer(1, true, "timer")
    let fired = selector.select(5000)
    doAssert fired[0].fd == timer and Timer in fired[0].events
  selector.close()
  event.close()

  var accepted: Socket
  server.accept(accepted)
  let (writer, reader) = (newWriteSocketStream(client), newReadSocketStream(accepted))
  writer.write 7'u16
  writer.writeLine "seven"
  writer.flush()
  doAssert reader.peekUint16 == 7 and reader.readUint16 == 7 and reader.readLine == "seven"
