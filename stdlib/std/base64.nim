## Base64 (RFC 4648), in the standard and the URL-safe alphabet.

const
  standardAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
  invalidDigit = '\255'

func digit(value: int, safe: bool): char {.inline.} =
  if safe and value >= 62: "-_"[value - 62] else: standardAlphabet[value]

func encodeBytes[T](s: openArray[T], safe: bool): string =
  result = newString((s.len + 2) div 3 * 4)
  for group in 0 ..< result.len div 4:
    let count = min(s.len - group * 3, 3)
    var bits = 0
    for index in 0 ..< count: bits = bits or (ord(s[group * 3 + index]) and 0xFF) shl (16 - 8 * index)
    for index in 0 .. 3:
      result[group * 4 + index] = if index > count: '=' else: digit(bits shr (18 - 6 * index) and 63, safe)

func encode*[T: byte | char](s: openArray[T], safe = false): string =
  ## `s` in Base64, padded with `=`. With `safe`, `-` and `_` stand in for `+` and `/`.
  encodeBytes(s, safe)

func encode*[T: SomeInteger and not byte](s: openArray[T], safe = false): string {.deprecated: "use `byte` or `char` instead".} =
  ## The low byte of each number, in Base64.
  encodeBytes(s, safe)

func encodeMime*(s: string, lineLen = 75.Positive, newLine = "\r\n", safe = false): string =
  ## `s` in Base64, broken into lines of `lineLen` characters.
  result = ""
  for index, c in encodeBytes(s, safe):
    if index > 0 and index mod lineLen == 0: result.add newLine
    result.add c

func digitValue(c: char): char {.inline.} =
  case c
  of 'A'..'Z': char(ord(c) - ord('A'))
  of 'a'..'z': char(ord(c) - ord('a') + 26)
  of '0'..'9': char(ord(c) - ord('0') + 52)
  of '+', '-': char(62)
  of '/', '_': char(63)
  else: invalidDigit

func initDecodeTable*(): array[256, char] =
  ## The value of each digit of either alphabet, and 255 for other characters.
  for code in 0 .. 255: result[code] = digitValue(char(code))

func decode*(s: string): string =
  ## The bytes that `s` encodes, in either alphabet. Spaces, line breaks and padding are
  ## optional. Raises `ValueError` at any other character.
  const blank = {' ', '\n', '\r'}
  var stop = s.len
  while stop > 0 and s[stop - 1] in blank + {'='}: dec stop
  result = newStringOfCap(stop div 4 * 3 + 2)
  var bits, count = 0
  for index in 0 ..< stop:
    let value = digitValue(s[index])
    if value == invalidDigit:
      if s[index] in blank: continue
      raise newException(ValueError, "Invalid base64 format character `" & s[index] & "` (ord " & $ord(s[index]) & ") at location " & $index & ".")
    bits = (bits shl 6 or ord(value)) and 0xFFFF
    count += 6
    if count >= 8:
      count -= 8
      result.add char(bits shr count and 0xFF)
