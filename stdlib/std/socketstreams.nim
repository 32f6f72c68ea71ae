## Streams over a socket. They keep what has passed, so `peek` and `setPosition` work.

import net, streams

type
  ReadSocketStream* = ref ReadSocketStreamObj ## Receives as much as is asked for. It cannot be written.
  ReadSocketStreamObj* = object of StreamObj
    socket: Socket
    kept: string
    position: int

  WriteSocketStream* = ref WriteSocketStreamObj ## Sends on `flush`. What is sent can be read, but not changed.
  WriteSocketStreamObj* = object of ReadSocketStreamObj
    sent: int

proc peekKept(s: Stream, buffer: pointer, bufLen: int): int =
  let s = ReadSocketStream(s)
  result = max(min(bufLen, s.kept.len - s.position), 0)
  if result > 0: copyMem(buffer, addr s.kept[s.position], result)

proc peekReceived(stream: Stream, buffer: pointer, bufLen: int): int =
  let s = ReadSocketStream(stream)
  while s.kept.len < s.position + bufLen:
    var more = ""
    try: more = s.socket.recv(s.position + bufLen - s.kept.len)
    except CatchableError as fault: raise newException(IOError, fault.msg, fault)
    if more.len == 0: break
    s.kept.add more
  peekKept(s, buffer, bufLen)

proc setUp(s: ReadSocketStream; socket: Socket) =
  s.socket = socket
  s.closeImpl = proc (s: Stream) =
    {.cast(raises: []), cast(tags: []).}: ReadSocketStream(s).socket.close()
  s.getPositionImpl = proc (s: Stream): int = ReadSocketStream(s).position
  s.setPositionImpl = proc (s: Stream, pos: int) = ReadSocketStream(s).position = pos
  s.readDataImpl = proc (s: Stream, buffer: pointer, bufLen: int): int =
    result = s.peekData(buffer, bufLen)
    ReadSocketStream(s).position += result

proc newReadSocketStream*(s: Socket): ReadSocketStream =
  ## A stream that reads from `s`. It is never at its end.
  result = ReadSocketStream()
  result.setUp(s)
  result.atEndImpl = proc (s: Stream): bool = false
  result.peekDataImpl = proc (s: Stream, buffer: pointer, bufLen: int): int =
    {.cast(tags: []).}: result = peekReceived(s, buffer, bufLen)

proc resetStream*(s: ReadSocketStream) =
  ## Drops what was kept, and starts again at position 0.
  (s.kept, s.position) = ("", 0)

proc newWriteSocketStream*(s: Socket): WriteSocketStream =
  ## A stream that writes to `s`.
  result = WriteSocketStream()
  result.setUp(s)
  result.peekDataImpl = peekKept
  result.atEndImpl = proc (s: Stream): bool = ReadSocketStream(s).position >= ReadSocketStream(s).kept.len
  result.writeDataImpl = proc (stream: Stream, buffer: pointer, bufLen: int) =
    let s = WriteSocketStream(stream)
    if s.position < s.sent: raise newException(IOError, "cannot change what has been sent")
    if s.kept.len < s.position + bufLen: s.kept.setLen s.position + bufLen
    if bufLen > 0: copyMem(addr s.kept[s.position], buffer, bufLen)
    s.position += bufLen
  result.flushImpl = proc (stream: Stream) =
    let s = WriteSocketStream(stream)
    {.cast(raises: [OSError]), cast(tags: []).}: s.socket.send(s.kept[s.sent .. ^1])
    s.sent = s.kept.len

proc resetStream*(s: WriteSocketStream) =
  ## Drops what was kept, sent or not, and starts again at position 0.
  resetStream(ReadSocketStream(s))
  s.sent = 0
