## Low-level scanners for numbers, identifiers and tokens.
##
## Each `parse...` or `skip...` routine returns the number of characters that it
## took, and 0 if the text does not start with what it looks for. Each comes for
## an `openArray[char]`, and for a string with a `start` index.

import private/[decimals, textspans]

const
  blanks = {' ', '\t', '\v', '\r', '\n', '\f'}
  identStart = {'a'..'z', 'A'..'Z', '_'}
  identRest = identStart + {'0'..'9'}

type InterpolatedKind* = enum
  ## What a piece from `interpolatedFragments` is.
  ikStr,    ## plain text
  ikDollar, ## the escape `$$`
  ikVar,    ## `$name`
  ikExpr    ## `${expression}`

func failRange() {.noinline, noreturn.} =
  raise newException(ValueError, "Parsed integer outside of valid range")

func scanPowerOfTwo(s: openArray[char]; bitsPerDigit, maxLen: int; marker: char; bits: var uint64): int =
  let stop = if maxLen == 0: s.len else: min(s.len, maxLen)
  var at = 0
  if stop > 1 and s[0] == '0' and foldCase(s[1]) == marker: at = 2
  elif stop > 0 and s[0] == '#' and marker == 'x': at = 1
  var sawDigit = false
  while at < stop:
    if digitValue(s[at]) < 1 shl bitsPerDigit:
      bits = (bits shl bitsPerDigit) or uint64(digitValue(s[at]))
      sawDigit = true
    elif s[at] != '_': break
    inc at
  if sawDigit: at else: 0

func parsePowerOfTwo[T](s: openArray[char]; number: var T; bitsPerDigit, maxLen: int; marker: char): int =
  var bits = 0'u64
  result = scanPowerOfTwo(s, bitsPerDigit, maxLen, marker, bits)
  if result > 0: number = cast[T](bits)

{.push checks: off, stackTrace: off.}

func scanDecimal(s: openArray[char]; first: int; magnitude: var uint64; overflowed: var bool): int {.inline.} =
  ## Returns the index past the digits, or 0 if there are none at `first`.
  const tenth = high(uint64) div 10
  if first >= s.len or s[first] notin {'0'..'9'}: return 0
  result = first
  while result < s.len:
    if s[result] in {'0'..'9'}:
      let digit = uint64(ord(s[result]) - ord('0'))
      if magnitude >= tenth and (magnitude > tenth or digit > 5): overflowed = true
      else: magnitude = magnitude * 10 + digit
    elif s[result] != '_': break
    inc result

{.pop.}

func signLength(s: openArray[char]; signs: set[char]): int {.inline.} = ord(s.len > 0 and s[0] in signs)

func takeToken(s: openArray[char]; token: var string; stop: int): int =
  result = if stop < 0: s.len else: stop
  token.setToSpan(s, 0, result)

func parseBin*[T: SomeInteger](s: openArray[char], number: var T, maxLen = 0): int =
  ## Reads binary digits, after an optional `0b`, from at most `maxLen` characters
  ## (0 for no limit). Underscores are skipped; bits that do not fit are dropped.
  parsePowerOfTwo(s, number, 1, maxLen, 'b')

func parseOct*[T: SomeInteger](s: openArray[char], number: var T, maxLen = 0): int =
  ## Reads octal digits, after an optional `0o`, from at most `maxLen` characters
  ## (0 for no limit). Underscores are skipped; bits that do not fit are dropped.
  parsePowerOfTwo(s, number, 3, maxLen, 'o')

func parseHex*[T: SomeInteger](s: openArray[char], number: var T, maxLen = 0): int =
  ## Reads hexadecimal digits, after an optional `0x` or `#`, from at most `maxLen` characters
  ## (0 for no limit). Underscores are skipped; bits that do not fit are dropped.
  parsePowerOfTwo(s, number, 4, maxLen, 'x')

func parseIdent*(s: openArray[char], ident: var string): int =
  ## Reads an ASCII identifier into `ident`, which stays as it is if there is none.
  if s.len > 0 and s[0] in identStart: takeToken(s, ident, runEnd(s, identRest, 0)) else: 0

func parseIdent*(s: openArray[char]): string =
  ## The ASCII identifier at the start, or "".
  result = ""
  discard parseIdent(s, result)

func parseChar*(s: openArray[char], c: var char): int =
  ## Reads one character into `c`.
  result = min(s.len, 1)
  if result > 0: c = s[0]

func skipWhitespace*(s: openArray[char]): int {.inline.} =
  ## Skips ASCII white space.
  runEnd(s, blanks, 0)

func skip*(s: openArray[char], token: openArray[char]): int {.inline.} =
  ## Skips `token`, if the text starts with it.
  if occursAt(s, token, 0): token.len else: 0

func skipIgnoreCase*(s: openArray[char], token: openArray[char]): int =
  ## Skips `token`, without regard to ASCII case.
  if token.len > s.len: return 0
  for index in 0 ..< token.len:
    if foldCase(s[index]) != foldCase(token[index]): return 0
  token.len

func skipUntil*(s: openArray[char], until: set[char]): int {.inline.} =
  ## Skips up to one of the characters in `until`, or to the end.
  result = indexOf(s, until, 0, s.len)
  if result < 0: result = s.len

func skipUntil*(s: openArray[char], until: char): int {.inline.} =
  ## Skips up to `until`, or to the end.
  result = indexOf(s, until, 0, s.len)
  if result < 0: result = s.len

func skipWhile*(s: openArray[char], toSkip: set[char]): int {.inline.} =
  ## Skips the characters in `toSkip`.
  runEnd(s, toSkip, 0)

func parseUntil*(s: openArray[char], token: var string, until: set[char]): int {.inline.} =
  ## Reads `token` up to one of the characters in `until`, or to the end.
  takeToken(s, token, indexOf(s, until, 0, s.len))

func parseUntil*(s: openArray[char], token: var string, until: char): int {.inline.} =
  ## Reads `token` up to `until`, or to the end.
  takeToken(s, token, indexOf(s, until, 0, s.len))

func parseUntil*(s: openArray[char], token: var string, until: string): int {.inline.} =
  ## Reads `token` up to the text `until`, or to the end.
  takeToken(s, token, if until.len == 0: 0 else: indexOf(s, until, 0, s.len))

func parseWhile*(s: openArray[char], token: var string, validChars: set[char]): int {.inline.} =
  ## Reads `token` for as long as the characters are in `validChars`.
  takeToken(s, token, runEnd(s, validChars, 0))

func captureBetween*(s: openArray[char], first: char, second = '\0'): string =
  ## The text from after `first` up to the next `second`, which defaults to `first`.
  let opening = indexOf(s, first, 0, s.len)
  if opening < 0: return ""
  let closing = indexOf(s, if second == '\0': first else: second, opening + 1, s.len)
  span(s, opening + 1, if closing < 0: s.len else: closing)

func parseBiggestInt*(s: openArray[char], number: var BiggestInt): int {.raises: [ValueError].} =
  ## Reads a decimal integer. Raises `ValueError` if it does not fit.
  var magnitude = 0'u64
  var overflowed = false
  result = scanDecimal(s, signLength(s, {'+', '-'}), magnitude, overflowed)
  if result > 0:
    let negative = s[0] == '-'
    if overflowed or magnitude > uint64(high(int64)) + uint64(ord(negative)): failRange()
    number = cast[int64](if negative: 0'u64 - magnitude else: magnitude)

func parseInt*(s: openArray[char], number: var int): int {.raises: [ValueError].} =
  ## Reads a decimal integer. Raises `ValueError` if it does not fit.
  var wide = BiggestInt(0)
  result = parseBiggestInt(s, wide)
  when sizeof(int) < 8:
    if wide < low(int) or wide > high(int): failRange()
  if result > 0: number = int(wide)

func parseSaturatedNatural*(s: openArray[char], b: var int): int {.raises: [].} =
  ## Reads a natural number; one that is too large gives `high(int)`.
  var magnitude = 0'u64
  var overflowed = false
  result = scanDecimal(s, signLength(s, {'+'}), magnitude, overflowed)
  if result > 0: b = if overflowed or magnitude > uint64(high(int)): high(int) else: int(magnitude)

func parseBiggestUInt*(s: openArray[char], number: var BiggestUInt): int {.raises: [ValueError].} =
  ## Reads an unsigned integer. Raises `ValueError` if it is negative or does not fit.
  var magnitude = 0'u64
  var overflowed = false
  result = scanDecimal(s, signLength(s, {'+', '-'}), magnitude, overflowed)
  if result > 0:
    if overflowed or s[0] == '-': failRange()
    number = magnitude

func parseUInt*(s: openArray[char], number: var uint): int {.raises: [ValueError].} =
  ## Reads an unsigned integer. Raises `ValueError` if it is negative or does not fit.
  var wide = BiggestUInt(0)
  result = parseBiggestUInt(s, wide)
  when sizeof(uint) < 8:
    if wide > BiggestUInt(high(uint)): failRange()
  if result > 0: number = uint(wide)

func parseBiggestFloat*(s: openArray[char], number: var BiggestFloat): int =
  ## Reads a decimal float, `inf` or `nan`, correctly rounded.
  scanFloat(s, 0, number)

func parseFloat*(s: openArray[char], number: var float): int =
  ## Reads a decimal float, `inf` or `nan`, correctly rounded.
  scanFloat(s, 0, number)

func parseSize*(s: openArray[char], size: var int64, alwaysBin = false): int =
  ## Reads a size such as `1.5 MiB` or `20k`, rounded to whole bytes and capped at
  ## `high(int64)`. A prefix counts in 1024s with an `i` or `alwaysBin`, else in 1000s.
  var amount = 0.0
  let numberEnd = scanFloat(s, 0, amount)
  if numberEnd == 0 or not (amount >= 0): return 0
  result = runEnd(s, blanks, numberEnd)
  if result == s.len:
    result = numberEnd
  else:
    let power = find("kmgtpezy", foldCase(s[result])) + 1
    var base = if alwaysBin: 1024.0 else: 1000.0
    if power > 0:
      inc result
      if result < s.len and s[result] == 'i':
        base = 1024.0
        inc result
    for _ in 1 .. power: amount *= base
    if result < s.len and foldCase(s[result]) == 'b': inc result
  size = if amount + 0.5 >= float(high(int64)): high(int64) else: int64(amount + 0.5)

func nextFragment(s: openArray[char]; at: var int): tuple[kind: InterpolatedKind, value: string] =
  let first = at
  let marker = if first + 1 < s.len: s[first + 1] else: '\0'
  if s[first] != '$':
    at = runEnd(s, {'\0'..'\xFF'} - {'$'}, first)
    result = (ikStr, span(s, first, at))
  elif marker == '$':
    at += 2
    result = (ikDollar, "$")
  elif marker in identStart:
    at = runEnd(s, identRest, first + 1)
    result = (ikVar, span(s, first + 1, at))
  elif marker == '{':
    at += 2
    var depth = 1
    while depth > 0:
      if at == s.len: raise newException(ValueError, "Expected closing '}': " & span(s, first, s.len))
      depth += ord(s[at] == '{') - ord(s[at] == '}')
      inc at
    result = (ikExpr, span(s, first + 2, at - 1))
  else:
    raise newException(ValueError, "Unable to parse a variable name at " & span(s, first, s.len))

iterator interpolatedFragments*(s: openArray[char]): tuple[kind: InterpolatedKind, value: string] =
  ## Cuts `s` into plain text, `$$`, `$name` and `${expression}`.
  var at = 0
  while at < s.len: yield nextFragment(s, at)

iterator interpolatedFragments*(s: string): tuple[kind: InterpolatedKind, value: string] =
  ## Cuts `s` into plain text, `$$`, `$name` and `${expression}`.
  var at = 0
  while at < s.len: yield nextFragment(s, at)

template rest(s: string; start: int): untyped = s.toOpenArray(min(start, s.len), s.len - 1)

func parseBin*[T: SomeInteger](s: string, number: var T, start = 0, maxLen = 0): int =
  ## `parseBin` on the text from `start`.
  parseBin(rest(s, start), number, maxLen)

func parseOct*[T: SomeInteger](s: string, number: var T, start = 0, maxLen = 0): int =
  ## `parseOct` on the text from `start`.
  parseOct(rest(s, start), number, maxLen)

func parseHex*[T: SomeInteger](s: string, number: var T, start = 0, maxLen = 0): int =
  ## `parseHex` on the text from `start`.
  parseHex(rest(s, start), number, maxLen)

func parseIdent*(s: string, ident: var string, start = 0): int =
  ## `parseIdent` on the text from `start`.
  parseIdent(rest(s, start), ident)

func parseIdent*(s: string, start = 0): string =
  ## `parseIdent` on the text from `start`.
  parseIdent(rest(s, start))

func parseChar*(s: string, c: var char, start = 0): int =
  ## `parseChar` on the text from `start`.
  parseChar(rest(s, start), c)

func skipWhitespace*(s: string, start = 0): int {.inline.} =
  ## `skipWhitespace` on the text from `start`.
  skipWhitespace(rest(s, start))

func skip*(s: string, token: string, start = 0): int {.inline.} =
  ## `skip` on the text from `start`.
  skip(rest(s, start), token)

func skipIgnoreCase*(s: string, token: string, start = 0): int =
  ## `skipIgnoreCase` on the text from `start`.
  skipIgnoreCase(rest(s, start), token)

func skipUntil*(s: string, until: set[char], start = 0): int {.inline.} =
  ## `skipUntil` on the text from `start`.
  skipUntil(rest(s, start), until)

func skipUntil*(s: string, until: char, start = 0): int {.inline.} =
  ## `skipUntil` on the text from `start`.
  skipUntil(rest(s, start), until)

func skipWhile*(s: string, toSkip: set[char], start = 0): int {.inline.} =
  ## `skipWhile` on the text from `start`.
  skipWhile(rest(s, start), toSkip)

func parseUntil*(s: string, token: var string, until: set[char], start = 0): int {.inline.} =
  ## `parseUntil` on the text from `start`.
  parseUntil(rest(s, start), token, until)

func parseUntil*(s: string, token: var string, until: char, start = 0): int {.inline.} =
  ## `parseUntil` on the text from `start`.
  parseUntil(rest(s, start), token, until)

func parseUntil*(s: string, token: var string, until: string, start = 0): int {.inline.} =
  ## `parseUntil` on the text from `start`.
  parseUntil(rest(s, start), token, until)

func parseWhile*(s: string, token: var string, validChars: set[char], start = 0): int {.inline.} =
  ## `parseWhile` on the text from `start`.
  parseWhile(rest(s, start), token, validChars)

func captureBetween*(s: string, first: char, second = '\0', start = 0): string =
  ## `captureBetween` on the text from `start`.
  captureBetween(rest(s, start), first, second)

func parseBiggestInt*(s: string, number: var BiggestInt, start = 0): int {.raises: [ValueError].} =
  ## `parseBiggestInt` on the text from `start`.
  parseBiggestInt(rest(s, start), number)

func parseInt*(s: string, number: var int, start = 0): int {.raises: [ValueError].} =
  ## `parseInt` on the text from `start`.
  parseInt(rest(s, start), number)

func parseSaturatedNatural*(s: string, b: var int, start = 0): int {.raises: [].} =
  ## `parseSaturatedNatural` on the text from `start`.
  parseSaturatedNatural(rest(s, start), b)

func parseBiggestUInt*(s: string, number: var BiggestUInt, start = 0): int {.raises: [ValueError].} =
  ## `parseBiggestUInt` on the text from `start`.
  parseBiggestUInt(rest(s, start), number)

func parseUInt*(s: string, number: var uint, start = 0): int {.raises: [ValueError].} =
  ## `parseUInt` on the text from `start`.
  parseUInt(rest(s, start), number)

func parseBiggestFloat*(s: string, number: var BiggestFloat, start = 0): int =
  ## `parseBiggestFloat` on the text from `start`.
  parseBiggestFloat(rest(s, start), number)

func parseFloat*(s: string, number: var float, start = 0): int =
  ## `parseFloat` on the text from `start`.
  parseFloat(rest(s, start), number)
