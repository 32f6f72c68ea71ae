## Sequences of bytes behind one interface, with implementations for strings and files.
## Binary values are read and written in the machine's byte order. Failures raise `IOError`.

export FileMode

type
  Stream* = ref StreamObj ## Any stream.
  StreamObj* = object of RootObj
    ## A new kind of stream inherits from this and sets the operations that it supports.
    closeImpl*: proc (s: Stream) {.nimcall, raises: [IOError, OSError], tags: [WriteIOEffect], gcsafe.}
    atEndImpl*: proc (s: Stream): bool {.nimcall, raises: [Defect, IOError, OSError], tags: [], gcsafe.}
    setPositionImpl*: proc (s: Stream, pos: int) {.nimcall, raises: [Defect, IOError, OSError], tags: [], gcsafe.}
    getPositionImpl*: proc (s: Stream): int {.nimcall, raises: [Defect, IOError, OSError], tags: [], gcsafe.}
    readDataStrImpl*: proc (s: Stream, buffer: var string, slice: Slice[int]): int
      {.nimcall, raises: [Defect, IOError, OSError], tags: [ReadIOEffect], gcsafe.}
    readLineImpl*: proc (s: Stream, line: var string): bool
      {.nimcall, raises: [Defect, IOError, OSError], tags: [ReadIOEffect], gcsafe.}
    readDataImpl*: proc (s: Stream, buffer: pointer, bufLen: int): int
      {.nimcall, raises: [Defect, IOError, OSError], tags: [ReadIOEffect], gcsafe.}
    peekDataImpl*: proc (s: Stream, buffer: pointer, bufLen: int): int
      {.nimcall, raises: [Defect, IOError, OSError], tags: [ReadIOEffect], gcsafe.}
    writeDataImpl*: proc (s: Stream, buffer: pointer, bufLen: int)
      {.nimcall, raises: [Defect, IOError, OSError], tags: [WriteIOEffect], gcsafe.}
    flushImpl*: proc (s: Stream) {.nimcall, raises: [Defect, IOError, OSError], tags: [WriteIOEffect], gcsafe.}

  StringStream* = ref StringStreamObj ## A stream over a string in memory; it works at compile time too.
  StringStreamObj* = object of StreamObj
    data*: string ## All of the content.
    position: int

  FileStream* = ref FileStreamObj ## A stream over a `File`.
  FileStreamObj* = object of StreamObj
    file: File

proc raiseShortRead() {.noreturn, noinline.} =
  raise newException(IOError, "cannot read from stream")

proc flush*(s: Stream) =
  ## Passes on whatever the stream has buffered.
  if s.flushImpl != nil: s.flushImpl(s)

proc close*(s: Stream) =
  ## Releases what the stream holds. Does nothing for `nil`.
  if s != nil and s.closeImpl != nil: s.closeImpl(s)

proc atEnd*(s: Stream): bool =
  ## Whether nothing is left to read.
  s.atEndImpl(s)

proc setPosition*(s: Stream, pos: int) =
  ## Moves to `pos` bytes from the start.
  s.setPositionImpl(s, pos)

proc getPosition*(s: Stream): int =
  ## The number of bytes before the current position.
  s.getPositionImpl(s)

proc readData*(s: Stream, buffer: pointer, bufLen: int): int =
  ## Reads up to `bufLen` bytes into `buffer`, and returns how many there were.
  s.readDataImpl(s, buffer, bufLen)

proc peekData*(s: Stream, buffer: pointer, bufLen: int): int =
  ## Like `readData`, without moving.
  s.peekDataImpl(s, buffer, bufLen)

proc writeData*(s: Stream, buffer: pointer, bufLen: int) =
  ## Writes `bufLen` bytes from `buffer`.
  s.writeDataImpl(s, buffer, bufLen)

proc readDataStr*(s: Stream, buffer: var string, slice: Slice[int]): int =
  ## Reads into that part of `buffer`, and returns how many bytes there were.
  if s.readDataStrImpl != nil: return s.readDataStrImpl(s, buffer, slice)
  when nimvm:
    raiseShortRead()
  else:
    let count = min(slice.b, buffer.high) + 1 - slice.a
    prepareMutation buffer
    result = if count > 0: s.readData(addr buffer[slice.a], count) else: 0

proc readAll*(s: Stream): string =
  ## Everything up to the end.
  result = ""
  var filled = 0
  while true:
    if filled == result.len: result.setLen max(4096, filled * 2)
    let count = s.readDataStr(result, filled .. result.high)
    if count <= 0: break
    filled += count
  result.setLen filled

proc write*[T](s: Stream, x: T) =
  ## Writes the bytes that `x` consists of in memory.
  var value = x
  s.writeData(addr value, sizeof(value))

proc write*(s: Stream, x: string) =
  ## Writes the characters of `x`, with no length or terminator.
  when nimvm:
    let target = StringStream(s)
    for c in x:
      if target.position < target.data.len: target.data[target.position] = c else: target.data.add c
      inc target.position
  else:
    if x.len > 0: s.writeData(addr x[0], x.len)

proc write*(s: Stream, args: varargs[string, `$`]) =
  ## Writes each argument as text.
  for text in args: s.write text

proc writeLine*(s: Stream, args: varargs[string, `$`]) =
  ## Writes each argument as text, and then a line feed.
  for text in args: s.write text
  s.write "\n"

proc read*[T](s: Stream, result: var T) =
  ## Fills `result` with the next bytes. Raises `IOError` if too few are left.
  if s.readData(addr result, sizeof(T)) != sizeof(T): raiseShortRead()

proc peek*[T](s: Stream, result: var T) =
  ## Like `read`, without moving.
  if s.peekData(addr result, sizeof(T)) != sizeof(T): raiseShortRead()

proc readStr*(s: Stream, length: int, str: var string) =
  ## Replaces `str` by the next `length` bytes, or by as many as are left.
  str.setLen length
  str.setLen s.readDataStr(str, 0 ..< length)

proc readStr*(s: Stream, length: int): string =
  ## The next `length` bytes, or as many as are left.
  result = ""
  s.readStr(length, result)

proc peekStr*(s: Stream, length: int, str: var string) =
  ## Like `readStr`, without moving.
  when nimvm:
    let start = s.getPosition
    s.readStr(length, str)
    s.setPosition start
  else:
    str.setLen length
    prepareMutation str
    if length > 0: str.setLen s.peekData(addr str[0], length)

proc peekStr*(s: Stream, length: int): string =
  ## Like `readStr`, without moving.
  result = ""
  s.peekStr(length, result)

proc readChar*(s: Stream): char =
  ## The next byte, or `'\0'` at the end.
  result = '\0'
  when nimvm:
    for c in s.readStr(1): result = c
  else:
    discard s.readData(addr result, 1)

proc peekChar*(s: Stream): char =
  ## Like `readChar`, without moving.
  result = '\0'
  when nimvm:
    for c in s.peekStr(1): result = c
  else:
    discard s.peekData(addr result, 1)

proc readInt8*(s: Stream): int8 =
  ## The next binary `int8`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekInt8*(s: Stream): int8 =
  ## Like `readInt8`, without moving.
  result = 0
  s.peek result

proc readInt16*(s: Stream): int16 =
  ## The next binary `int16`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekInt16*(s: Stream): int16 =
  ## Like `readInt16`, without moving.
  result = 0
  s.peek result

proc readInt32*(s: Stream): int32 =
  ## The next binary `int32`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekInt32*(s: Stream): int32 =
  ## Like `readInt32`, without moving.
  result = 0
  s.peek result

proc readInt64*(s: Stream): int64 =
  ## The next binary `int64`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekInt64*(s: Stream): int64 =
  ## Like `readInt64`, without moving.
  result = 0
  s.peek result

proc readUint8*(s: Stream): uint8 =
  ## The next binary `uint8`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekUint8*(s: Stream): uint8 =
  ## Like `readUint8`, without moving.
  result = 0
  s.peek result

proc readUint16*(s: Stream): uint16 =
  ## The next binary `uint16`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekUint16*(s: Stream): uint16 =
  ## Like `readUint16`, without moving.
  result = 0
  s.peek result

proc readUint32*(s: Stream): uint32 =
  ## The next binary `uint32`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekUint32*(s: Stream): uint32 =
  ## Like `readUint32`, without moving.
  result = 0
  s.peek result

proc readUint64*(s: Stream): uint64 =
  ## The next binary `uint64`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekUint64*(s: Stream): uint64 =
  ## Like `readUint64`, without moving.
  result = 0
  s.peek result

proc readFloat32*(s: Stream): float32 =
  ## The next binary `float32`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekFloat32*(s: Stream): float32 =
  ## Like `readFloat32`, without moving.
  result = 0
  s.peek result

proc readFloat64*(s: Stream): float64 =
  ## The next binary `float64`. Raises `IOError` if too few bytes are left.
  result = 0
  s.read result

proc peekFloat64*(s: Stream): float64 =
  ## Like `readFloat64`, without moving.
  result = 0
  s.peek result

proc readBool*(s: Stream): bool =
  ## Whether the next byte is not zero. Raises `IOError` at the end.
  s.readUint8 != 0

proc peekBool*(s: Stream): bool =
  ## Like `readBool`, without moving.
  s.peekUint8 != 0

proc readLine*(s: Stream, line: var string): bool =
  ## Replaces `line` by the next line, without its LF or CR LF. False if there is none.
  if s.readLineImpl != nil: return s.readLineImpl(s, line)
  line.setLen 0
  var c = s.readChar
  result = c != '\0'
  while c notin {'\0', '\n', '\r'}:
    line.add c
    c = s.readChar
  if c == '\r': discard s.readChar

proc peekLine*(s: Stream, line: var string): bool =
  ## Like `readLine`, without moving.
  let start = s.getPosition
  result = s.readLine(line)
  s.setPosition start

proc readLine*(s: Stream): string =
  ## The next line, without its LF or CR LF. Raises `IOError` if there is none.
  result = ""
  if not s.readLine(result): raiseShortRead()

proc peekLine*(s: Stream): string =
  ## Like `readLine`, without moving.
  result = ""
  if not s.peekLine(result): raiseShortRead()

iterator lines*(s: Stream): string =
  ## The remaining lines, without their ends.
  var line = ""
  while s.readLine(line): yield line

proc available(s: StringStream, wanted: int): int {.inline.} = max(min(wanted, s.data.len - s.position), 0)

proc closeString(s: Stream) = StringStream(s).data = ""
proc stringAtEnd(s: Stream): bool = StringStream(s).available(1) == 0
proc seekString(s: Stream, pos: int) = StringStream(s).position = clamp(pos, 0, StringStream(s).data.len)
proc tellString(s: Stream): int = StringStream(s).position

proc peekString(s: Stream, buffer: pointer, bufLen: int): int =
  result = StringStream(s).available(bufLen)
  if result > 0: copyMem(buffer, addr StringStream(s).data[StringStream(s).position], result)

proc readString(s: Stream, buffer: pointer, bufLen: int): int =
  result = peekString(s, buffer, bufLen)
  StringStream(s).position += result

proc readStringSlice(s: Stream, buffer: var string, slice: Slice[int]): int =
  result = StringStream(s).available(min(slice.b, buffer.high) + 1 - slice.a)
  when nimvm:
    for index in 0 ..< result: buffer[slice.a + index] = StringStream(s).data[StringStream(s).position + index]
    StringStream(s).position += result
  else:
    prepareMutation buffer
    if result > 0: result = readString(s, addr buffer[slice.a], result)

proc readStringLine(s: Stream, line: var string): bool =
  let source = StringStream(s)
  result = source.position < source.data.len
  line.setLen 0
  while source.position < source.data.len:
    let c = source.data[source.position]
    inc source.position
    if c == '\r' and source.position < source.data.len and source.data[source.position] == '\n': inc source.position
    if c in {'\n', '\r'}: break
    line.add c

proc writeString(s: Stream, buffer: pointer, bufLen: int) =
  if bufLen <= 0: return
  let target = StringStream(s)
  if target.position + bufLen > target.data.len: target.data.setLen target.position + bufLen
  prepareMutation target.data
  copyMem(addr target.data[target.position], buffer, bufLen)
  target.position += bufLen

proc newStringStream*(s: sink string = ""): StringStream =
  ## A stream that starts at the beginning of `s`. Writing overwrites, and extends at the end.
  result = StringStream(data: s, closeImpl: closeString, atEndImpl: stringAtEnd, setPositionImpl: seekString,
                        getPositionImpl: tellString, readDataStrImpl: readStringSlice, readLineImpl: readStringLine)
  when nimvm:
    discard
  else:
    result.readDataImpl = readString
    result.peekDataImpl = peekString
    result.writeDataImpl = writeString

proc closeFile(s: Stream) =
  if FileStream(s).file != nil: close FileStream(s).file
  FileStream(s).file = nil

proc flushOpenFile(s: Stream) = flushFile FileStream(s).file
proc fileAtEnd(s: Stream): bool = endOfFile FileStream(s).file
proc seekFile(s: Stream, pos: int) = FileStream(s).file.setFilePos(pos)
proc tellFile(s: Stream): int = int(FileStream(s).file.getFilePos)
proc readFromFile(s: Stream, buffer: pointer, bufLen: int): int = FileStream(s).file.readBuffer(buffer, bufLen)
proc readFileLine(s: Stream, line: var string): bool = FileStream(s).file.readLine(line)

proc peekFile(s: Stream, buffer: pointer, bufLen: int): int =
  let start = tellFile(s)
  result = readFromFile(s, buffer, bufLen)
  seekFile(s, start)

proc writeToFile(s: Stream, buffer: pointer, bufLen: int) =
  if FileStream(s).file.writeBuffer(buffer, bufLen) != bufLen: raise newException(IOError, "cannot write to stream")

proc newFileStream*(f: File): FileStream =
  ## A stream over the open file `f`; closing the stream closes it.
  FileStream(file: f, closeImpl: closeFile, atEndImpl: fileAtEnd, setPositionImpl: seekFile, getPositionImpl: tellFile,
             readDataImpl: readFromFile, readLineImpl: readFileLine, peekDataImpl: peekFile,
             writeDataImpl: writeToFile, flushImpl: flushOpenFile)

proc newFileStream*(filename: string, mode: FileMode = fmRead, bufSize: int = -1): FileStream =
  ## A stream over the file `filename`, or `nil` if that cannot be opened.
  var file: File = nil
  if open(file, filename, mode, bufSize): newFileStream(file) else: nil

proc openFileStream*(filename: string, mode: FileMode = fmRead, bufSize: int = -1): FileStream =
  ## A stream over the file `filename`. Raises `IOError` if that cannot be opened.
  result = newFileStream(filename, mode, bufSize)
  if result == nil: raise newException(IOError, "cannot open file stream: " & filename)
