## JSON text as trees. The parser works on the text directly, with no tokens between.

import ../streams, ../tables, jsonnodes, jsonscan, textbytes
from ../parsejson import JsonParsingError
from ../parseutils import parseBiggestFloat

type Reader = object
  position: int
  rawIntegers, rawFloats: bool
  filename: string
  firstLine: int

const
  depthLimit = 1000
  exactPowersOfTen = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]

func tokenEnd(text: string, start: int): int =
  case text.at(start)
  of '\0': result = start
  of 'a'..'z', 'A'..'Z', '_': result = text.wordEnd(start)
  of '-', '.', '0'..'9':
    var isFloat = false
    result = text.numberEnd(start, isFloat)
  of '"':
    result = start + 1
    while result < text.len and text[result] != '"': result += 1 + ord(text[result] == '\\')
    result = min(result + 1, text.len)
  else: result = start + 1

func fail(reader: var Reader, text, expected: string) {.noreturn, noinline.} =
  ## Reports the position after the offending token.
  reader.position = text.tokenEnd(reader.position)
  var line = reader.firstLine
  var lineStart = 0
  for index in 0 ..< min(reader.position, text.len):
    if text[index] == '\n' or (text[index] == '\r' and text.at(index + 1) != '\n'):
      inc line
      lineStart = index + 1
  raise newException(JsonParsingError,
    reader.filename & '(' & $line & ", " & $(reader.position - lineStart) & ") Error: " & expected & " expected")

func skipBlankSlowly(reader: var Reader, text: string): char =
  var position = reader.position
  while true:
    result = text.at(position)
    if result in {' ', '\t', '\n', '\r'}:
      inc position
    elif result == '/' and text.at(position + 1) == '/':
      while text.at(position) notin {'\n', '\r', '\0'}: inc position
    elif result == '/' and text.at(position + 1) == '*':
      position += 2
      while position < text.len and not "*/".standsAt(text, position): inc position
      position = min(position + 2, text.len)
    else:
      break
  reader.position = position

func upcoming(reader: var Reader, text: string): char {.inline.} =
  ## Moves to the next token, and returns its first character.
  result = text.at(reader.position)
  if result <= ' ' or result == '/': result = reader.skipBlankSlowly(text)

{.push boundChecks: off, overflowChecks: off.}
func plainEnd(text: string, start: int): int {.inline.} =
  result = start
  while result < text.len and text[result] != '"' and text[result] != '\\': inc result
{.pop.}

func readString(reader: var Reader, text, expected: string): string =
  var position = text.plainEnd(reader.position + 1)
  result = text.substr(reader.position + 1, position - 1)
  while text.at(position) != '"':
    if position >= text.len or not result.unescapeInto(text, position): reader.fail(text, expected)
    let plain = position
    position = text.plainEnd(plain)
    result.addRange(text, plain, position)
  reader.position = position + 1

func readLongNumber(reader: var Reader, text: string): JsonNode =
  var isFloat = false
  let start = reader.position
  reader.position = text.numberEnd(start, isFloat)
  let digits = text.substr(start, reader.position - 1)
  if isFloat:
    var value = 0.0
    if parseBiggestFloat(digits, value) != digits.len:
      reader.position = start
      reader.fail(text, "number")
    return if reader.rawFloats: newRawNumber(digits) else: newJFloat(value)
  if digits == "-":
    reader.position = start
    reader.fail(text, "number")
  # Counting downwards reaches low(int64), which has no positive counterpart.
  var negated = 0'i64
  var fits = not reader.rawIntegers
  for index in ord(digits[0] == '-') ..< digits.len:
    let digit = int64(ord(digits[index]) - ord('0'))
    fits = fits and negated >= (low(int64) + digit) div 10
    if fits: negated = negated * 10 - digit
  if fits and digits[0] == '-': newJInt(negated)
  elif fits and negated != low(int64): newJInt(-negated)
  else: newRawNumber(digits)

# Sixteen digits cannot overflow, nor can a position in a string.
{.push overflowChecks: off.}
func readNumber(reader: var Reader, text: string): JsonNode =
  ## With at most 15 digits and no exponent, one division gives the correctly rounded float.
  let negative = text[reader.position] == '-'
  var position = reader.position + ord(negative)
  var mantissa = 0'i64
  var count = 0
  var point = -1
  while count <= 15:
    let c = text.at(position)
    if c in {'0'..'9'}:
      mantissa = mantissa * 10 + int64(ord(c) - ord('0'))
      inc count
    elif c == '.' and point < 0: point = count
    else: break
    inc position
  if count notin 1 .. 15 or text.at(position) in {'e', 'E'} or reader.rawIntegers or reader.rawFloats:
    return reader.readLongNumber(text)
  reader.position = position
  if point < 0: return newJInt(if negative: -mantissa else: mantissa)
  let magnitude = float(mantissa) / exactPowersOfTen[count - point]
  newJFloat(if negative: -magnitude else: magnitude)
{.pop.}

func takeWord(reader: var Reader, text, word: string): bool =
  result = word.standsAt(text, reader.position) and text.wordEnd(reader.position) == reader.position + word.len
  if result: reader.position += word.len

func continues(reader: var Reader, text: string, closer: char): bool {.inline.} =
  ## Steps over the comma after an element. One may stand before the closer too.
  let c = reader.upcoming(text)
  if c == ',': inc reader.position
  elif c != closer: reader.fail(text, $closer)
  reader.upcoming(text) != closer

func readValue(reader: var Reader, text: string, depth: int): JsonNode {.raises: [JsonParsingError], gcsafe.} =
  let first = reader.upcoming(text)
  case first
  of '"': result = newJString(reader.readString(text, "{"))
  of '-', '.', '0'..'9': result = reader.readNumber(text)
  of '[', '{':
    if depth > depthLimit: reader.fail(text, if first == '[': "]" else: "}")
    inc reader.position
    if first == '[':
      result = newJArray()
      var more = reader.upcoming(text) != ']'
      while more:
        result.elems.add reader.readValue(text, depth + 1)
        more = reader.continues(text, ']')
    else:
      result = newJObject()
      var more = reader.upcoming(text) != '}'
      while more:
        if text.at(reader.position) != '"': reader.fail(text, "string literal as key")
        let key = reader.readString(text, "string literal as key")
        if reader.upcoming(text) != ':': reader.fail(text, ":")
        inc reader.position
        result.fields[key] = reader.readValue(text, depth + 1)
        more = reader.continues(text, '}')
    inc reader.position
  elif reader.takeWord(text, "null"): result = newJNull()
  elif reader.takeWord(text, "true"): result = newJBool(true)
  elif reader.takeWord(text, "false"): result = newJBool(false)
  else: reader.fail(text, "{")

func afterByteOrderMark(text: string): int =
  if "\xEF\xBB\xBF".standsAt(text, 0): 3 else: 0

func readDocument(text, filename: string, rawIntegers, rawFloats: bool): JsonNode {.raises: [JsonParsingError], gcsafe.} =
  if text.isUtf16: return readDocument(text.fromUtf16, filename, rawIntegers, rawFloats)
  var reader = Reader(filename: filename, firstLine: 1, rawIntegers: rawIntegers, rawFloats: rawFloats,
                      position: text.afterByteOrderMark)
  result = reader.readValue(text, 0)
  if reader.upcoming(text) != '\0': reader.fail(text, "EOF")

proc parseJson*(buffer: string; rawIntegers = false, rawFloats = false): JsonNode =
  ## The value in `buffer`. Raises `JsonParsingError` unless that is exactly one JSON value.
  ## An integer beyond 64 bits stays text in a `JString` that prints without quotes;
  ## `rawIntegers` and `rawFloats` ask the same for all numbers of that kind.
  readDocument(buffer, "input", rawIntegers, rawFloats)

proc parseJson*(s: Stream, filename: string = ""; rawIntegers = false, rawFloats = false): JsonNode =
  ## The value in the rest of `s`, which is then closed. `filename` is for messages.
  try:
    result = readDocument(s.readAll, filename, rawIntegers, rawFloats)
  finally:
    s.close

proc parseFile*(filename: string): JsonNode =
  ## The value in a file. Raises `IOError` if that cannot be read.
  readDocument(readFile(filename), filename, false, false)

proc nextFragment(reader: var Reader, text: var string, input: Stream): JsonNode =
  ## Parses again with more text whenever a value, or the blank before it, touches the end of `text`.
  var exhausted = false
  while true:
    let start = reader.position
    try:
      result = if reader.upcoming(text) == '\0': nil else: reader.readValue(text, 0)
      if exhausted or reader.position < text.len: return
    except JsonParsingError:
      if exhausted or reader.position + 1 < text.len: raise
    var lineStart = start
    while lineStart > 0 and text[lineStart - 1] != '\n': dec lineStart
    for index in 0 ..< lineStart: reader.firstLine += ord(text[index] == '\n')
    let isFirst = text.len == 0
    let more = input.readStr(max(8192, text.len - lineStart))
    exhausted = more.len == 0
    text = text.substr(lineStart) & more
    reader.position = if isFirst: text.afterByteOrderMark else: start - lineStart

iterator parseJsonFragments*(s: Stream, filename: string = ""; rawIntegers = false, rawFloats = false): JsonNode =
  ## The values that follow one another in `s`, which is closed at the end.
  var reader = Reader(filename: filename, firstLine: 1, rawIntegers: rawIntegers, rawFloats: rawFloats)
  var text = ""
  try:
    while true:
      let fragment = nextFragment(reader, text, s)
      if fragment.isNil: break
      yield fragment
  finally:
    close s
