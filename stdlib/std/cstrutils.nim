## Comparisons of C strings.

import private/textspans

func byteAt(s: cstring; index: int): char {.inline.} =
  when nimvm: result = if index < s.len: s[index] else: '\0'
  else: result = if s.isNil: '\0' else: s[index]

func continues(s, part: cstring; start: int): bool =
  for index in 0 ..< part.len:
    if s.byteAt(start + index) != part[index]: return false
  true

func compareFolded(a, b: cstring; skipUnderscores: bool): int =
  var left, right = 0
  while true:
    while skipUnderscores and a.byteAt(left) == '_': inc left
    while skipUnderscores and b.byteAt(right) == '_': inc right
    result = ord(foldCase(a.byteAt(left))) - ord(foldCase(b.byteAt(right)))
    if result != 0 or a.byteAt(left) == '\0': return
    inc left
    inc right

func startsWith*(s, prefix: cstring): bool =
  ## Whether `s` begins with `prefix`.
  continues(s, prefix, 0)

func endsWith*(s, suffix: cstring): bool =
  ## Whether `s` ends with `suffix`.
  let start = s.len - suffix.len
  start >= 0 and continues(s, suffix, start)

func cmpIgnoreStyle*(a, b: cstring): int =
  ## Compares like `cmp`, without regard to underscores and ASCII case.
  compareFolded(a, b, true)

func cmpIgnoreCase*(a, b: cstring): int =
  ## Compares like `cmp`, without regard to ASCII case.
  compareFolded(a, b, false)
