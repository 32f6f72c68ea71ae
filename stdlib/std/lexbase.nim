## A buffer for lexers that read a stream.
##
## `buf` holds whole lines followed by `EndOfFile`, so a lexer indexes it without checks. It must
## pass each line break to `handleCR` or `handleLF`, which is when the buffer moves on.

import streams, private/textbytes

const
  EndOfFile* = '\0' ## Follows the last character of the input.
  NewLines* = {'\c', '\L'} ## The characters that break lines.

type BaseLexer* = object of RootObj ## What a lexer inherits from.
  bufpos*: int ## The lexer's position in `buf`.
  buf*: string ## The part of the input at hand.
  lineNumber*: int ## The current line, from 1.
  offsetBase*: int ## The position of `buf[0]` in the input.
  input: Stream
  unfinished: string ## What was read past the last of the `refillChars`.
  lineStart, chunkSize: int
  refillChars: set[char]
  isExhausted: bool ## The rest of the input is in `buf`, where it stays for lexers that go back.

proc load(L: var BaseLexer) =
  L.offsetBase += max(L.buf.high, 0)
  swap L.buf, L.unfinished
  L.unfinished.setLen 0
  while true:
    let old = L.buf.len
    L.buf.setLen old + L.chunkSize
    L.buf.setLen old + L.input.readDataStr(L.buf, old .. L.buf.high)
    L.isExhausted = L.buf.len == old
    if L.isExhausted: break
    if L.buf.len < old + L.chunkSize: continue
    var stop = L.buf.len
    while stop > old and L.buf[stop - 1] notin L.refillChars: dec stop
    if stop > old:
      L.unfinished = L.buf.substr(stop)
      L.buf.setLen stop
      break
  L.buf.add EndOfFile

proc handleRefillChar*(L: var BaseLexer, pos: int): int =
  ## Steps over the refill character at `pos`, and returns the position after it.
  result = pos + 1
  if result >= L.buf.high and not L.isExhausted:
    L.lineStart -= result
    L.load
    L.bufpos = 0
    result = 0

proc handleLF*(L: var BaseLexer, pos: int): int =
  ## Steps over the line feed at `pos`, and returns the position of the next line.
  result = L.handleRefillChar(pos)
  L.lineStart = result
  inc L.lineNumber

proc handleCR*(L: var BaseLexer, pos: int): int =
  ## Steps over the CR or CR LF at `pos`, and returns the position of the next line.
  result = L.handleLF(pos)
  if L.buf[result] == '\L':
    result = L.handleRefillChar(result)
    L.lineStart = result

proc open*(L: var BaseLexer, input: Stream, bufLen: int = 8192; refillChars: set[char] = NewLines) =
  ## Starts reading `input`, `bufLen` bytes at a time, past any byte-order mark; UTF-16 with one is converted.
  ## The buffer only ever ends after one of `refillChars`.
  assert input != nil and bufLen > 0
  L.input = input
  L.chunkSize = bufLen
  L.refillChars = refillChars
  L.buf = ""
  L.unfinished = ""
  L.offsetBase = 0
  L.lineNumber = 1
  L.load
  if L.buf.isUtf16:
    L.unfinished = fromUtf16(L.buf.substr(0, L.buf.high - 1) & L.unfinished & input.readAll)
    L.buf = ""
    L.load
  L.bufpos = if L.buf.substr(0, 2) == "\xEF\xBB\xBF": 3 else: 0
  L.lineStart = L.bufpos

proc close*(L: var BaseLexer) =
  ## Closes the stream.
  L.input.close

proc getColNumber*(L: BaseLexer, pos: int): int =
  ## The column of `pos` in the current line, from 0.
  abs(pos - L.lineStart)

proc getCurrentLine*(L: BaseLexer, marker: bool = true): string =
  ## The current line and, with `marker`, a second one with a caret under `bufpos`.
  let first = max(L.lineStart, 0)
  var stop = first
  while L.buf[stop] notin NewLines + {EndOfFile}: inc stop
  result = L.buf.substr(first, stop - 1) & '\n'
  if marker:
    for _ in first ..< L.bufpos: result.add ' '
    result.add "^\n"
