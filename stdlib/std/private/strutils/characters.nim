# Part of std/strutils: character classes, case and comparison.

{.push checks: off, stackTrace: off.}

func isAlphaAscii*(c: char): bool {.inline.} =
  ## Whether `c` is an ASCII letter.
  c in Letters

func isAlphaNumeric*(c: char): bool {.inline.} =
  ## Whether `c` is an ASCII letter or digit.
  c in Letters or c in Digits

func isDigit*(c: char): bool {.inline.} =
  ## Whether `c` is a decimal digit.
  c in Digits

func isSpaceAscii*(c: char): bool {.inline.} =
  ## Whether `c` is in `Whitespace`.
  c in Whitespace

func isLowerAscii*(c: char): bool {.inline.} =
  ## Whether `c` is a small ASCII letter.
  c in LowercaseLetters

func isUpperAscii*(c: char): bool {.inline.} =
  ## Whether `c` is a capital ASCII letter.
  c in UppercaseLetters

func toLowerAscii*(c: char): char {.inline.} =
  ## `c` in lower case, if it is an ASCII letter.
  foldCase(c)

func toUpperAscii*(c: char): char {.inline.} =
  ## `c` in upper case, if it is an ASCII letter.
  char(ord(c) - 32 * ord(c in LowercaseLetters))

func toLowerAscii*(s: string): string =
  ## `s` with its ASCII letters in lower case.
  result = newString(s.len)
  for index in 0 ..< s.len: result[index] = foldCase(s[index])

func toUpperAscii*(s: string): string =
  ## `s` with its ASCII letters in upper case.
  result = newString(s.len)
  for index in 0 ..< s.len: result[index] = toUpperAscii(s[index])

func capitalizeAscii*(s: string): string =
  ## `s` with its first character in upper case, if that is an ASCII letter.
  result = s
  if s.len > 0: result[0] = toUpperAscii(s[0])

func normalizeFrom(s: string; first: int): string =
  result = newStringOfCap(s.len)
  for index in 0 ..< s.len:
    if index < first: result.add s[index]
    elif s[index] != '_': result.add foldCase(s[index])

func nimIdentNormalize*(s: string): string =
  ## `s` as Nim compares identifiers: after the first character, in lower case
  ## and without underscores.
  normalizeFrom(s, 1)

func normalize*(s: string): string =
  ## `s` in lower case and without underscores.
  normalizeFrom(s, 0)

func cmpIgnoreCase*(a, b: string): int =
  ## Compares like `cmp`, without regard to ASCII case.
  for index in 0 ..< min(a.len, b.len):
    result = ord(foldCase(a[index])) - ord(foldCase(b[index]))
    if result != 0: return
  result = a.len - b.len

func cmpIgnoreStyle*(a, b: string): int =
  ## Compares like `cmp`, without regard to underscores and ASCII case.
  var left = runEnd(a, {'_'}, 0)
  var right = runEnd(b, {'_'}, 0)
  while left < a.len and right < b.len:
    result = ord(foldCase(a[left])) - ord(foldCase(b[right]))
    if result != 0: return
    left = runEnd(a, {'_'}, left + 1)
    right = runEnd(b, {'_'}, right + 1)
  result = ord(left < a.len) - ord(right < b.len)

func allCharsInSet*(s: string, theSet: set[char]): bool =
  ## Whether every character of `s` is in `theSet`.
  runEnd(s, theSet, 0) == s.len

func isEmptyOrWhitespace*(s: string): bool =
  ## Whether `s` has nothing but white space.
  allCharsInSet(s, Whitespace)

func validIdentifier*(s: string): bool =
  ## Whether `s` is one of `IdentStartChars` followed by `IdentChars`.
  s.len > 0 and s[0] in IdentStartChars and allCharsInSet(s, IdentChars)

{.pop.}
