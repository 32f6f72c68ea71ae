## Unicode text in UTF-8 strings: code points (`Rune`), case, classes, and
## positions counted in runes. Most routines come for an `openArray[char]` and
## for a string.

import private/[lettertable, runes as coding, textspans]

export coding.Rune, coding.toLower, coding.toUpper

const unicodeSpaces = [
  Rune(0x09), Rune(0x0A), Rune(0x0B), Rune(0x0C), Rune(0x0D), Rune(0x20), Rune(0x85), Rune(0xA0), Rune(0x1680),
  Rune(0x2000), Rune(0x2001), Rune(0x2002), Rune(0x2003), Rune(0x2004), Rune(0x2005), Rune(0x2006), Rune(0x2007),
  Rune(0x2008), Rune(0x2009), Rune(0x200A), Rune(0x2028), Rune(0x2029), Rune(0x202F), Rune(0x205F), Rune(0x3000)]

func `==`*(a, b: Rune): bool {.inline.} =
  ## Whether both are the same code point.
  int32(a) == int32(b)

func `<=%`*(a, b: Rune): bool {.inline.} =
  ## Compares the code points.
  int32(a) <=% int32(b)

func `<%`*(a, b: Rune): bool {.inline.} =
  ## Compares the code points.
  int32(a) <% int32(b)

func size*(r: Rune): int =
  ## The number of bytes of `r` in UTF-8.
  encodedLength(r)

func add*(s: var string; c: Rune) =
  ## Appends `c` in UTF-8.
  addEncoded(s, c)

func toUTF8*(c: Rune): string =
  ## `c` in UTF-8.
  result = ""
  addEncoded(result, c)

func `$`*(rune: Rune): string =
  ## `rune` in UTF-8.
  toUTF8(rune)

func `$`*(runes: seq[Rune]): string =
  ## The text that `runes` spell.
  result = newStringOfCap(runes.len)
  for rune in runes: addEncoded(result, rune)

func repeat*(c: Rune, count: Natural): string =
  ## `count` copies of `c`.
  result = newStringOfCap(count * encodedLength(c))
  for _ in 1 .. count: addEncoded(result, c)

template fastRuneAt*(s: openArray[char] or string, i: int, result: untyped, doInc = true) =
  ## Stores the rune at byte `i` in `result`, and with `doInc` moves `i` past it.
  let decoded = decodeRune(s, i)
  result = decoded[0]
  when doInc: inc(i, decoded[1])

template fastToUTF8Copy*(c: Rune, s: var string, pos: int, doInc = true) =
  ## Makes `c` the end of `s` from byte `pos` on, and with `doInc` moves `pos` past it.
  setLen(s, pos)
  addEncoded(s, c)
  when doInc: pos = len(s)

func toTitle*(c: Rune): Rune =
  ## The title-case form of a digraph such as `ǆ`; any other `c` as it is.
  for title in [0x1C5, 0x1C8, 0x1CB, 0x1F2]:
    if abs(int(c) - title) == 1: return Rune(title)
  c

func isLower*(c: Rune): bool =
  ## Whether `c` has a different upper-case form.
  toUpper(c) != c

func isUpper*(c: Rune): bool =
  ## Whether `c` has a different lower-case form.
  toLower(c) != c

func isTitle*(c: Rune): bool =
  ## Whether `c` lies between an upper-case and a lower-case form.
  isUpper(c) and isLower(c)

func isAlpha*(c: Rune): bool =
  ## Whether `c` is a letter of any script.
  if int(c) < 0x80: (int(c) or 32) in ord('a') .. ord('z')
  else: rowContaining(letterRows, 12, int(c)) >= 0

func isWhiteSpace*(c: Rune): bool =
  ## Whether `c` has Unicode's White_Space property.
  int(c) notin 0x21 .. 0x84 and c in unicodeSpaces

func isCombining*(c: Rune): bool =
  ## Whether `c` is in one of the blocks of combining diacritical marks.
  case int(c)
  of 0x300 .. 0x36F, 0x1AB0 .. 0x1AFF, 0x1DC0 .. 0x1DFF, 0x20D0 .. 0x20FF, 0xFE20 .. 0xFE2F: true
  else: false

iterator placedRunes(s: openArray[char]): tuple[rune: Rune, first, stop: int] =
  var at = 0
  while at < s.len:
    let (rune, width) = decodeRune(s, at)
    yield (rune, at, at + width)
    at += width

func offsetOrEnd(s: openArray[char]; start, count: int): int =
  ## The byte that lies `count` runes after byte `start`; `s.len` at the most.
  result = start
  for _ in 0 ..< count:
    if result >= s.len: break
    result += sequenceLength(s[result])
  result = min(result, s.len)

iterator pieces(s: openArray[char]; seps: openArray[Rune]; maxsplit: int): string =
  var first = 0
  var splitsLeft = maxsplit
  while s.len > 0 and first <= s.len:
    var stop = if splitsLeft == 0: s.len else: first
    var width = 1
    while stop < s.len:
      let decoded = decodeRune(s, stop)
      if decoded.rune in seps:
        width = decoded.width
        break
      stop += decoded.width
    yield span(s, first, stop)
    first = stop + width
    dec splitsLeft

func runeLen*(s: openArray[char]): int =
  ## The number of runes.
  countRunes(s)

func runeLenAt*(s: openArray[char], i: Natural): int =
  ## The number of bytes of the rune at byte `i`.
  sequenceLength(s[i])

func runeAt*(s: openArray[char], i: Natural): Rune =
  ## The rune at byte `i`.
  decodeRune(s, i).rune

func validateUtf8*(s: openArray[char]): int =
  ## The index of the first malformed sequence, or -1 if `s` is all UTF-8.
  firstInvalidByte(s)

func runeOffset*(s: openArray[char], pos: Natural, start: Natural = 0): int =
  ## The byte index of rune number `pos`, counted from byte `start`; -1 if there is none.
  result = offsetOrEnd(s, start, pos)
  if pos > 0 and result == s.len: result = -1

func runeReverseOffset*(s: openArray[char], rev: Positive): (int, int) =
  ## The byte index of the `rev`-th rune from the end, negative if there is none,
  ## and the number of runes.
  let total = countRunes(s)
  let offset = if rev > total: total - rev else: offsetOrEnd(s, 0, total - rev)
  (offset, total)

func runeAtPos*(s: openArray[char], pos: int): Rune =
  ## Rune number `pos`. This takes linear time.
  decodeRune(s, runeOffset(s, pos)).rune

func runeStrAtPos*(s: openArray[char], pos: Natural): string =
  ## Rune number `pos`, as a string. This takes linear time.
  toUTF8(runeAtPos(s, pos))

func runeSubStr*(s: openArray[char], pos: int, len: int = int.high): string =
  ## Up to `len` runes from rune number `pos`. A negative `pos` counts from the
  ## end, and a negative `len` leaves that many runes off the end.
  let total = if pos < 0 or len < 0: countRunes(s) else: 0
  let skipped = if pos < 0: max(0, total + pos) else: pos
  let first = offsetOrEnd(s, 0, skipped)
  span(s, first, offsetOrEnd(s, first, if len < 0: total + len - skipped else: len))

func isAlpha*(s: openArray[char]): bool =
  ## Whether `s` is not empty and has only letters.
  for placed in placedRunes(s):
    if not isAlpha(placed.rune): return false
  s.len > 0

func isSpace*(s: openArray[char]): bool =
  ## Whether `s` is not empty and has only white space.
  for placed in placedRunes(s):
    if not isWhiteSpace(placed.rune): return false
  s.len > 0

func swapCase*(s: openArray[char]): string =
  ## `s` with upper and lower case exchanged.
  mapRunes(s, rune, if isUpper(rune): toLower(rune) else: toUpper(rune))

func capitalize*(s: openArray[char]): string =
  ## `s` with its first rune in upper case.
  if s.len == 0: return ""
  let (rune, width) = decodeRune(s, 0)
  result = toUTF8(toUpper(rune))
  result.addSpan(s, width, s.len)

proc translate*(s: openArray[char], replacements: proc(key: string): string): string {.effectsOf: replacements.} =
  ## `s` with each word replaced by what `replacements` returns for it.
  result = newStringOfCap(s.len)
  var wordStart = 0
  for (rune, first, stop) in placedRunes(s):
    if isWhiteSpace(rune):
      if first > wordStart: result.add replacements(span(s, wordStart, first))
      result.addSpan(s, first, stop)
      wordStart = stop
  if s.len > wordStart: result.add replacements(span(s, wordStart, s.len))

func title*(s: openArray[char]): string =
  ## `s` with the first rune of each word in upper case.
  result = newStringOfCap(s.len)
  var startsWord = true
  for placed in placedRunes(s):
    addEncoded(result, if startsWord: toUpper(placed.rune) else: placed.rune)
    startsWord = isWhiteSpace(placed.rune)

iterator runes*(s: openArray[char]): Rune =
  ## Each rune.
  for placed in placedRunes(s): yield placed.rune

iterator utf8*(s: openArray[char]): string =
  ## Each rune, as a string.
  for placed in placedRunes(s): yield span(s, placed.first, placed.stop)

func toRunes*(s: openArray[char]): seq[Rune] =
  ## The runes, as a sequence.
  result = newSeqOfCap[Rune](countRunes(s))
  for placed in placedRunes(s): result.add placed.rune

func cmpRunesIgnoreCase*(a: openArray[char], b: openArray[char]): int =
  ## Compares like `cmp`, rune by rune and without regard to case.
  var at = 0
  for placed in placedRunes(a):
    if at == b.len: return a.len - placed.first
    let (other, width) = decodeRune(b, at)
    result = int(toLower(placed.rune)) - int(toLower(other))
    if result != 0: return
    at += width
  result = at - b.len

func graphemeLen*(s: openArray[char], i: Natural): Natural =
  ## The number of bytes of the rune at byte `i` and of the combining marks after it.
  var stop = int(i)
  while stop < s.len:
    let (rune, width) = decodeRune(s, stop)
    if stop > i and not isCombining(rune): break
    stop += width
  stop - i

func reversed*(s: openArray[char]): string =
  ## `s` backwards. Combining marks stay after their base.
  result = newString(s.len)
  var at = 0
  while at < s.len:
    let width = graphemeLen(s, at)
    for offset in 0 ..< width: result[s.len - at - width + offset] = s[at + offset]
    at += width

func lastRune*(s: openArray[char], last: int): (Rune, int) =
  ## The rune that ends at byte `last`, and its number of bytes.
  var first = last
  while first > 0 and s[first] in {'\x80'..'\xBF'}: dec first
  (decodeRune(s, first).rune, last - first + 1)

iterator split*(s: openArray[char], seps: openArray[Rune] = unicodeSpaces, maxsplit: int = -1): string =
  ## The pieces between each of `seps`, empty ones too.
  for piece in pieces(s, seps, maxsplit): yield piece

iterator split*(s: openArray[char], sep: Rune, maxsplit: int = -1): string =
  ## The pieces between each `sep`, empty ones too.
  for piece in pieces(s, [sep], maxsplit): yield piece

iterator splitWhitespace*(s: openArray[char]): string =
  ## The pieces between each white-space rune, empty ones too.
  for piece in pieces(s, unicodeSpaces, -1): yield piece

func split*(s: openArray[char], seps: openArray[Rune] = unicodeSpaces, maxsplit: int = -1): seq[string] =
  ## The pieces between each of `seps`, as a sequence.
  result = @[]
  for piece in pieces(s, seps, maxsplit): result.add piece

func split*(s: openArray[char], sep: Rune, maxsplit: int = -1): seq[string] =
  ## The pieces between each `sep`, as a sequence.
  split(s, [sep], maxsplit)

func splitWhitespace*(s: openArray[char]): seq[string] =
  ## The pieces between each white-space rune, as a sequence.
  split(s, unicodeSpaces, -1)

func strip*(s: openArray[char], leading = true, trailing = true, runes: openArray[Rune] = unicodeSpaces): string =
  ## `s` without the `runes` at its chosen ends.
  var first = 0
  var stop = s.len
  while leading and first < stop:
    let (rune, width) = decodeRune(s, first)
    if rune notin runes: break
    first += width
  while trailing and first < stop:
    let (rune, width) = lastRune(s, stop - 1)
    if rune notin runes: break
    stop -= width
  span(s, first, stop)

func align*(s: openArray[char], count: Natural, padding = ' '.Rune): string =
  ## `s`, padded on the left to `count` runes.
  repeat(padding, max(0, count - countRunes(s))) & span(s, 0, s.len)

func alignLeft*(s: openArray[char], count: Natural, padding = ' '.Rune): string =
  ## `s`, padded on the right to `count` runes.
  span(s, 0, s.len) & repeat(padding, max(0, count - countRunes(s)))

template view(s: string): untyped = s.toOpenArray(0, s.len - 1)

func runeLen*(s: string): int =
  ## The number of runes.
  runeLen(view(s))

func runeLenAt*(s: string, i: Natural): int =
  ## The number of bytes of the rune at byte `i`.
  runeLenAt(view(s), i)

func runeAt*(s: string, i: Natural): Rune =
  ## The rune at byte `i`.
  runeAt(view(s), i)

func validateUtf8*(s: string): int =
  ## The index of the first malformed sequence, or -1 if `s` is all UTF-8.
  validateUtf8(view(s))

func runeOffset*(s: string, pos: Natural, start: Natural = 0): int =
  ## The byte index of rune number `pos`, counted from byte `start`; -1 if there is none.
  runeOffset(view(s), pos, start)

func runeReverseOffset*(s: string, rev: Positive): (int, int) =
  ## The byte index of the `rev`-th rune from the end, negative if there is none,
  ## and the number of runes.
  runeReverseOffset(view(s), rev)

func runeAtPos*(s: string, pos: int): Rune =
  ## Rune number `pos`. This takes linear time.
  runeAtPos(view(s), pos)

func runeStrAtPos*(s: string, pos: Natural): string =
  ## Rune number `pos`, as a string. This takes linear time.
  runeStrAtPos(view(s), pos)

func runeSubStr*(s: string, pos: int, len: int = int.high): string =
  ## Up to `len` runes from rune number `pos`. A negative `pos` counts from the
  ## end, and a negative `len` leaves that many runes off the end.
  runeSubStr(view(s), pos, len)

func isAlpha*(s: string): bool =
  ## Whether `s` is not empty and has only letters.
  isAlpha(view(s))

func isSpace*(s: string): bool =
  ## Whether `s` is not empty and has only white space.
  isSpace(view(s))

func swapCase*(s: string): string =
  ## `s` with upper and lower case exchanged.
  swapCase(view(s))

func capitalize*(s: string): string =
  ## `s` with its first rune in upper case.
  capitalize(view(s))

proc translate*(s: string, replacements: proc(key: string): string): string {.effectsOf: replacements.} =
  ## `s` with each word replaced by what `replacements` returns for it.
  translate(view(s), replacements)

func title*(s: string): string =
  ## `s` with the first rune of each word in upper case.
  title(view(s))

iterator runes*(s: string): Rune =
  ## Each rune.
  for placed in placedRunes(s): yield placed.rune

iterator utf8*(s: string): string =
  ## Each rune, as a string.
  for placed in placedRunes(s): yield span(s, placed.first, placed.stop)

func toRunes*(s: string): seq[Rune] =
  ## The runes, as a sequence.
  toRunes(view(s))

func cmpRunesIgnoreCase*(a: string, b: string): int =
  ## Compares like `cmp`, rune by rune and without regard to case.
  cmpRunesIgnoreCase(view(a), view(b))

func graphemeLen*(s: string, i: Natural): Natural =
  ## The number of bytes of the rune at byte `i` and of the combining marks after it.
  graphemeLen(view(s), i)

func reversed*(s: string): string =
  ## `s` backwards. Combining marks stay after their base.
  reversed(view(s))

func lastRune*(s: string, last: int): (Rune, int) =
  ## The rune that ends at byte `last`, and its number of bytes.
  lastRune(view(s), last)

iterator split*(s: string, seps: openArray[Rune] = unicodeSpaces, maxsplit: int = -1): string =
  ## The pieces between each of `seps`, empty ones too.
  for piece in pieces(s, seps, maxsplit): yield piece

iterator split*(s: string, sep: Rune, maxsplit: int = -1): string =
  ## The pieces between each `sep`, empty ones too.
  for piece in pieces(s, [sep], maxsplit): yield piece

iterator splitWhitespace*(s: string): string =
  ## The pieces between each white-space rune, empty ones too.
  for piece in pieces(s, unicodeSpaces, -1): yield piece

func split*(s: string, seps: openArray[Rune] = unicodeSpaces, maxsplit: int = -1): seq[string] =
  ## The pieces between each of `seps`, as a sequence.
  split(view(s), seps, maxsplit)

func split*(s: string, sep: Rune, maxsplit: int = -1): seq[string] =
  ## The pieces between each `sep`, as a sequence.
  split(view(s), sep, maxsplit)

func splitWhitespace*(s: string): seq[string] =
  ## The pieces between each white-space rune, as a sequence.
  splitWhitespace(view(s))

func strip*(s: string, leading = true, trailing = true, runes: openArray[Rune] = unicodeSpaces): string =
  ## `s` without the `runes` at its chosen ends.
  strip(view(s), leading, trailing, runes)

func align*(s: string, count: Natural, padding = ' '.Rune): string =
  ## `s`, padded on the left to `count` runes.
  align(view(s), count, padding)

func alignLeft*(s: string, count: Natural, padding = ' '.Rune): string =
  ## `s`, padded on the right to `count` runes.
  alignLeft(view(s), count, padding)
