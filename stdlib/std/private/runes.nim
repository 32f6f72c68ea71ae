## `Rune`, UTF-8 coding and case mapping: the part of `std/unicode` that
## `std/strutils` and `std/strformat` need too.

import casetables

type
  RuneImpl = int32
  Rune* = distinct RuneImpl ## A Unicode code point.

func sequenceLength*(lead: char): int {.inline.} =
  ## The length of the UTF-8 sequence that `lead` begins; 1 if it begins none.
  if lead < '\xC0': 1
  elif lead < '\xE0': 2
  elif lead < '\xF0': 3
  elif lead < '\xF8': 4
  elif lead < '\xFC': 5
  elif lead < '\xFE': 6
  else: 1

func decodeSequence(text: openArray[char]; at: int): tuple[rune: Rune, width: int] =
  let width = sequenceLength(text[at])
  if width == 1: return (Rune(ord(text[at])), 1)
  if at + width > text.len: return (Rune(0xFFFD), 1)
  var code = ord(text[at]) and (0x7F shr width)
  for offset in 1 ..< width: code = (code shl 6) or (ord(text[at + offset]) and 0x3F)
  (Rune(code), width)

func decodeRune*(text: openArray[char]; at: int): tuple[rune: Rune, width: int] {.inline.} =
  ## The rune at byte `at`, with the bytes that it takes. A stray byte stands for
  ## itself, and a sequence that the end cuts short for U+FFFD.
  if text[at] < '\x80': (Rune(ord(text[at])), 1) else: decodeSequence(text, at)

func encodedLength*(rune: Rune): int =
  ## The number of bytes that `addEncoded` writes.
  let code = int(rune)
  if code < 0: return 0
  if code < 0x80: return 1
  result = 2
  while (code shr (5 * result + 1)) > 0: inc result

func addEncoded*(text: var string; rune: Rune) =
  ## Appends `rune` in UTF-8.
  let code = int(rune)
  let width = encodedLength(rune)
  if width == 1:
    text.add char(code)
  elif width > 1:
    text.add char(((0xFF00 shr width) and 0xFF) or (code shr (6 * (width - 1))))
    for rest in countdown(width - 2, 0): text.add char(0x80 or ((code shr (6 * rest)) and 0x3F))

func countRunes*(text: openArray[char]): int =
  ## The number of UTF-8 sequences in `text`, going by their first bytes.
  result = 0
  var at = 0
  while at < text.len:
    at += sequenceLength(text[at])
    inc result

func firstInvalidByte*(text: openArray[char]): int =
  ## Where the first malformed UTF-8 sequence starts, or -1.
  var at = 0
  while at < text.len:
    let width = sequenceLength(text[at])
    if text[at] in {'\x80'..'\xC1', '\xF8'..'\xFF'} or at + width > text.len: return at
    for offset in 1 ..< width:
      if text[at + offset] notin {'\x80'..'\xBF'}: return at
    at += width
  -1

func codeAt(rows: string; at: int): int {.inline.} =
  result = 0
  for index in at .. at + 4:
    result = result * 16 + (ord(rows[index]) and 15) + 9 * (ord(rows[index]) shr 6)

func rowContaining*(rows: string; rowWidth, code: int): int =
  ## The offset of the row of a generated table whose range has `code`, or -1.
  var first = 0
  var stop = rows.len div rowWidth
  while first < stop:
    let middle = (first + stop) shr 1
    if codeAt(rows, middle * rowWidth) <= code: first = middle + 1
    else: stop = middle
  result = (first - 1) * rowWidth
  if first == 0 or codeAt(rows, result + 6) < code: result = -1

func mapCase(rows: string; rune: Rune): Rune =
  let row = rowContaining(rows, 20, int(rune))
  if row < 0: return rune
  let distance = int(rune) - codeAt(rows, row)
  if rows[row + 18] == '2' and (distance and 1) == 1: rune
  else: Rune(codeAt(rows, row + 12) + distance)

func toLower*(c: Rune): Rune =
  ## The lower-case form of `c`, or `c` if it has none.
  if int(c) >= 0x80: mapCase(lowerRows, c)
  elif int(c) in ord('A') .. ord('Z'): Rune(int(c) + 32)
  else: c

func toUpper*(c: Rune): Rune =
  ## The upper-case form of `c`, or `c` if it has none.
  if int(c) >= 0x80: mapCase(upperRows, c)
  elif int(c) in ord('a') .. ord('z'): Rune(int(c) - 32)
  else: c

template mapRunes*(text: openArray[char]; rune, replacement: untyped) =
  ## Sets `result` to `text` with each `rune` turned into `replacement`.
  result = newStringOfCap(text.len)
  var at = 0
  while at < text.len:
    let (rune, width) = decodeRune(text, at)
    addEncoded(result, replacement)
    at += width

func toUpper*(s: openArray[char]): string =
  ## The UTF-8 text `s` in upper case.
  mapRunes(s, rune, toUpper(rune))

func toLower*(s: openArray[char]): string =
  ## The UTF-8 text `s` in lower case.
  mapRunes(s, rune, toLower(rune))

func toUpper*(s: string): string =
  ## The UTF-8 text `s` in upper case.
  mapRunes(s, rune, toUpper(rune))

func toLower*(s: string): string =
  ## The UTF-8 text `s` in lower case.
  mapRunes(s, rune, toLower(rune))
