import std/[lexbase, streams, strutils]

proc lines(text: string; bufLen: int): seq[string] =
  var lexer: BaseLexer
  lexer.open(newStringStream(text), bufLen)
  result = @[""]
  while lexer.buf[lexer.bufpos] != EndOfFile:
    case lexer.buf[lexer.bufpos]
    of '\r': lexer.bufpos = lexer.handleCR(lexer.bufpos)
    of '\n': lexer.bufpos = lexer.handleLF(lexer.bufpos)
    else:
      result[^1].add lexer.buf[lexer.bufpos]
      inc lexer.bufpos
      continue
    result.add ""

block anyBufferSize:
  for text in ["", "\n", "one\r\ntwo\nthree", "one\r\n\r\na longer line\r\n"]:
    for size in 1 .. 24: doAssert lines(text, size) == text.splitLines

block goingBackAtTheEnd:
  var lexer: BaseLexer
  lexer.open newStringStream("ab\n")
  doAssert lexer.buf[lexer.handleLF(2)] == EndOfFile and lexer.buf[1] == 'b'
