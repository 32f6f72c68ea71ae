# UTF-16 strings, as the wide functions of Windows take them.

type
  Utf16Char* = distinct int16 ## One unit of UTF-16.
  WideCString* = ptr UncheckedArray[Utf16Char] ## UTF-16 that ends in a zero. It does not own its memory.
  WideCStringObj* = object ## Owns the memory of a `WideCString`, and converts to one.
    units: seq[Utf16Char]

converter toWideCString*(x: WideCStringObj): WideCString {.inline.} =
  ## The text, valid as long as `x` is.
  if x.units.len == 0: nil else: cast[WideCString](addr x.units[0])

template `[]`*(a: WideCStringObj; idx: int): Utf16Char =
  ## The unit at `idx`.
  toWideCString(a)[idx]

template `[]=`*(a: WideCStringObj; idx: int; val: Utf16Char) =
  ## Replaces the unit at `idx`.
  toWideCString(a)[idx] = val

template code(unit: Utf16Char): int =
  int(cast[uint16](unit))

func len*(w: WideCString): int =
  ## The number of units before the zero; 0 for `nil`.
  if w != nil:
    while w[result].code != 0: inc result

func len*(w: WideCStringObj): int {.inline.} =
  ## The number of units before the zero.
  len(toWideCString(w))

func newWideCString*(size: int): WideCStringObj =
  ## Zeroed room for `size` units and a terminator.
  newSeq(result.units, size + 1)

func decodeUtf8(source: cstring; length: int; index: var int): int =
  # The character at `index`, which moves past it. A malformed byte gives U+FFFD.
  result = ord(source[index])
  inc index
  if result < 0x80: return
  let following = if result < 0xE0: 1 elif result < 0xF0: 2 else: 3
  if result < 0xC2 or result > 0xF4 or index + following > length: return 0xFFFD
  result = result and (0x3F shr following)
  for offset in 0 ..< following:
    let unit = ord(source[index + offset])
    if (unit and 0xC0) != 0x80: return 0xFFFD
    result = result shl 6 or (unit and 0x3F)
  index += following
  let isOverlong = (following == 2 and result < 0x800) or (following == 3 and result < 0x10000)
  if isOverlong or result > 0x10FFFF or result shr 11 == 0x1B: result = 0xFFFD

func newWideCString*(source: cstring, L: int): WideCStringObj =
  ## The first `L` bytes of UTF-8 text as UTF-16.
  result = newWideCString(L)
  var index, count = 0
  while index < L:
    var point = decodeUtf8(source, L, index)
    if point > 0xFFFF:
      result.units[count] = cast[Utf16Char](uint16(0xD7C0 + point shr 10))
      inc count
      point = 0xDC00 + (point and 0x3FF)
    result.units[count] = cast[Utf16Char](uint16(point))
    inc count

func newWideCString*(s: cstring): WideCStringObj =
  ## UTF-8 text as UTF-16; `nil` stays `nil`.
  if not s.isNil: result = newWideCString(s, s.len)

func newWideCString*(s: string): WideCStringObj =
  ## UTF-8 text as UTF-16.
  newWideCString(cstring(s), s.len)

func addUtf8(text: var string; point: int) =
  if point < 0x80:
    text.add chr(point)
  else:
    let following = if point < 0x800: 1 elif point < 0x10000: 2 else: 3
    text.add chr((0xFF80 shr following and 0xFF) or point shr (6 * following))
    for place in countdown(following - 1, 0): text.add chr(0x80 or (point shr (6 * place) and 0x3F))

func `$`*(w: WideCString, estimate: int, replacement: int = 0xFFFD): string =
  ## The text as UTF-8, with `replacement` for each unpaired surrogate. `estimate` is its likely length.
  result = newStringOfCap(max(estimate, 0))
  var index = 0
  while w != nil and w[index].code != 0:
    var point = w[index].code
    inc index
    if point shr 10 == 0x36 and w[index].code shr 10 == 0x37:
      point = (point - 0xD7C0) shl 10 + (w[index].code and 0x3FF)
      inc index
    elif point shr 11 == 0x1B:
      point = replacement
    result.addUtf8(if point > 0x10FFFF: 0xFFFD else: point)

func `$`*(s: WideCString): string =
  ## The text as UTF-8.
  `$`(s, s.len)

func `$`*(s: WideCStringObj, estimate: int, replacement: int = 0xFFFD): string =
  ## The text as UTF-8, with `replacement` for each unpaired surrogate. `estimate` is its likely length.
  `$`(toWideCString(s), estimate, replacement)

func `$`*(s: WideCStringObj): string =
  ## The text as UTF-8.
  $toWideCString(s)
