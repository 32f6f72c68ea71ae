## Reads JSON from a stream as a sequence of events, without building a tree.
## Comments in C's two styles are accepted.

import lexbase, streams
import private/[jsonscan, textbytes]
from strutils import parseBiggestInt, parseFloat

type
  JsonEventKind* = enum ## What `next` found.
    jsonError, jsonEof, jsonString, jsonInt, jsonFloat, jsonTrue, jsonFalse, jsonNull,
    jsonObjectStart, jsonObjectEnd, jsonArrayStart, jsonArrayEnd

  TokKind* = enum ## What `getTok` found. Up to `tkBracketRi`, the order is that of `JsonEventKind`.
    tkError, tkEof, tkString, tkInt, tkFloat, tkTrue, tkFalse, tkNull,
    tkCurlyLe, tkCurlyRi, tkBracketLe, tkBracketRi, tkColon, tkComma

  JsonError* = enum ## Why the event is `jsonError`.
    errNone, errInvalidToken, errStringExpected, errColonExpected, errCommaExpected, errBracketRiExpected,
    errCurlyRiExpected, errQuoteExpected, errEOC_Expected, errEofExpected, errExprExpected

  Expectation = enum
    anyValue, valueOrClose, keyOrClose, colon, commaOrClose

  JsonParser* = object of BaseLexer ## The state of reading one stream.
    a*: string ## The text of the current token.
    tok*: TokKind ## The current token.
    event: JsonEventKind
    problem: JsonError
    expected: Expectation
    closers: seq[TokKind] ## What ends each open object and array.
    filename: string
    keepsEscapes: bool

  JsonKindError* = object of ValueError ## A JSON value does not fit the type that it is converted to.
  JsonParsingError* = object of ValueError ## A text is not JSON.

const errorMessages*: array[JsonError, string] = [ ## The description of each error.
  "no error", "invalid token", "string expected", "':' expected", "',' expected", "']' expected", "'}' expected",
  "'\"' or \"'\" expected", "'*/' expected", "EOF expected", "expression expected"]

proc open*(my: var JsonParser, input: Stream, filename: string; rawStringLiterals = false) =
  ## Starts reading `input`; `filename` is for messages. With `rawStringLiterals`, strings
  ## keep their quotes and escapes.
  my = JsonParser(filename: filename, keepsEscapes: rawStringLiterals)
  lexbase.open(my, input)

proc close*(my: var JsonParser) =
  ## Closes the stream.
  lexbase.close(my)

proc str*(my: JsonParser): string =
  ## The text of a string or number event.
  assert my.event in {jsonString, jsonInt, jsonFloat}
  my.a

proc getInt*(my: JsonParser): BiggestInt =
  ## The value of a `jsonInt` event.
  assert my.event == jsonInt
  parseBiggestInt(my.a)

proc getFloat*(my: JsonParser): float =
  ## The value of a `jsonFloat` event.
  assert my.event == jsonFloat
  parseFloat(my.a)

proc kind*(my: JsonParser): JsonEventKind =
  ## The current event.
  my.event

proc getColumn*(my: JsonParser): int =
  ## The column that the parser has reached.
  my.getColNumber(my.bufpos)

proc getLine*(my: JsonParser): int =
  ## The line that the parser has reached.
  my.lineNumber

proc getFilename*(my: JsonParser): string =
  ## The name given to `open`.
  my.filename

proc located(my: JsonParser, message: string): string =
  my.filename & '(' & $my.getLine & ", " & $my.getColumn & ") Error: " & message

proc errorMsg*(my: JsonParser): string =
  ## Describes a `jsonError` event, with its position.
  assert my.event == jsonError
  my.located errorMessages[my.problem]

proc errorMsgExpected*(my: JsonParser, e: string): string =
  ## A message that `e` was expected at the current position.
  my.located e & " expected"

proc raiseParseErr*(p: JsonParser, msg: string) {.noinline, noreturn.} =
  ## Raises `JsonParsingError`, saying that `msg` was expected.
  raise newException(JsonParsingError, p.errorMsgExpected(msg))

proc parseEscapedUTF16*(buf: cstring, pos: var int): int =
  ## Reads the four hexadecimal digits at `pos`; -1 if there are fewer.
  result = 0
  let stop = pos + 4
  while pos < stop:
    if hexValue(buf[pos]) < 0: return -1
    result = result shl 4 or hexValue(buf[pos])
    inc pos

proc advance(my: var JsonParser) =
  my.bufpos = case my.buf[my.bufpos]
    of '\c': my.handleCR(my.bufpos)
    of '\L': my.handleLF(my.bufpos)
    else: my.bufpos + 1

proc skipBlank(my: var JsonParser) =
  while true:
    if my.buf[my.bufpos] in {' ', '\t', '\c', '\L'}:
      my.advance
    elif "//".standsAt(my.buf, my.bufpos):
      while my.buf[my.bufpos] notin NewLines + {EndOfFile}: inc my.bufpos
    elif "/*".standsAt(my.buf, my.bufpos):
      my.bufpos += 2
      while my.buf[my.bufpos] != EndOfFile and not "*/".standsAt(my.buf, my.bufpos): my.advance
      if my.buf[my.bufpos] == EndOfFile: my.problem = errEOC_Expected else: my.bufpos += 2
    else:
      break

proc readString(my: var JsonParser): TokKind =
  if my.keepsEscapes: my.a.add '"'
  inc my.bufpos
  while my.buf[my.bufpos] != '"':
    let c = my.buf[my.bufpos]
    if c == EndOfFile:
      my.problem = errQuoteExpected
      return tkError
    if c == '\\':
      let (start, kept) = (my.bufpos, my.a.len)
      if not my.a.unescapeInto(my.buf, my.bufpos):
        my.problem = errInvalidToken
        return tkError
      if my.keepsEscapes:
        my.a.setLen kept
        my.a.addRange(my.buf, start, my.bufpos)
    else:
      my.a.add c
      my.advance
  if my.keepsEscapes: my.a.add '"'
  inc my.bufpos
  tkString

proc take(my: var JsonParser, stop: int) =
  my.a.addRange(my.buf, my.bufpos, stop)
  my.bufpos = stop

proc getTok*(my: var JsonParser): TokKind =
  ## Reads the next token into `my.tok` and `my.a`, whatever the grammar expects.
  my.a.setLen 0
  my.skipBlank
  let first = my.buf[my.bufpos]
  case first
  of EndOfFile: result = tkEof
  of '"': result = my.readString
  of '-', '.', '0'..'9':
    var isFloat = false
    my.take my.buf.numberEnd(my.bufpos, isFloat)
    result = if isFloat: tkFloat else: tkInt
  of 'a'..'z', 'A'..'Z', '_':
    my.take my.buf.wordEnd(my.bufpos)
    result = if my.a == "null": tkNull elif my.a == "true": tkTrue elif my.a == "false": tkFalse else: tkError
  else:
    inc my.bufpos
    let index = "{}[]:,".find(first)
    result = if index < 0: tkError else: TokKind(ord(tkCurlyLe) + index)
  my.tok = result

proc fail(my: var JsonParser, problem: JsonError) =
  my.event = jsonError
  if my.problem == errNone: my.problem = problem

proc next*(my: var JsonParser) =
  ## Moves to the next event. A key is a `jsonString`; colons and commas make no event.
  my.problem = errNone
  var token = my.getTok
  if my.expected == colon:
    if token != tkColon:
      my.fail errColonExpected
      return
    my.expected = anyValue
    token = my.getTok
  elif my.expected == commaOrClose and my.closers.len > 0 and token == tkComma:
    my.expected = if my.closers[^1] == tkCurlyRi: keyOrClose else: valueOrClose
    token = my.getTok
  let closer = if my.closers.len > 0: my.closers[^1] else: tkEof
  if token == closer and (my.expected != anyValue or token == tkEof):
    if token != tkEof: discard my.closers.pop
    my.expected = commaOrClose
  elif my.expected == commaOrClose or (my.expected == keyOrClose and token != tkString) or
      token notin {tkString .. tkCurlyLe, tkBracketLe}:
    my.fail(
      if closer == tkEof: errEofExpected
      elif my.expected == anyValue: errExprExpected
      elif closer == tkCurlyRi: errCurlyRiExpected
      else: errBracketRiExpected)
    return
  elif token in {tkCurlyLe, tkBracketLe}:
    my.closers.add succ(token)
    my.expected = if token == tkCurlyLe: keyOrClose else: valueOrClose
  else:
    my.expected = if my.expected == keyOrClose: colon else: commaOrClose
  my.event = JsonEventKind(ord(token))

proc eat*(p: var JsonParser, tok: TokKind) =
  ## Moves past the current token, which must be `tok`; raises `JsonParsingError` if it is not.
  const names: array[TokKind, string] = ["invalid token", "EOF", "string literal", "int literal", "float literal",
    "true", "false", "null", "{", "}", "[", "]", ":", ","]
  if p.tok != tok: p.raiseParseErr names[tok]
  discard p.getTok
