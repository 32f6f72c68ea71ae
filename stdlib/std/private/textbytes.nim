## Byte-level helpers that the format modules share.

{.push boundChecks: off.}
func at*(text: string, position: int): char {.inline.} =
  ## The character at `position`, or zero outside the text.
  if position >= 0 and position < text.len: text[position] else: '\0'
{.pop.}

func standsAt*(word, text: string, position: int): bool =
  ## Whether `text` continues with `word` at `position`.
  for index in 0 ..< word.len:
    if text.at(position + index) != word[index]: return false
  true

func hexValue*(c: char): int {.inline.} =
  ## The value of a hexadecimal digit, or -1.
  case c
  of '0'..'9': ord(c) - ord('0')
  of 'a'..'f': ord(c) - ord('a') + 10
  of 'A'..'F': ord(c) - ord('A') + 10
  else: -1

func addHexByte*(text: var string, value: char) =
  ## Appends two upper-case hexadecimal digits.
  const digits = "0123456789ABCDEF"
  text.add digits[ord(value) shr 4]
  text.add digits[ord(value) and 15]

func addCodePoint*(text: var string, point: int) =
  ## Appends `point` in UTF-8.
  if point < 0x80:
    text.add char(point)
    return
  let following = if point < 0x800: 1 elif point < 0x10000: 2 else: 3
  text.add char((0xFF80 shr following and 0xFF) or point shr (6 * following))
  for remaining in countdown(following - 1, 0):
    text.add char(0x80 or (point shr (6 * remaining) and 0x3F))

func isUtf16*(text: string): bool =
  ## Whether `text` starts with a UTF-16 byte-order mark, as Windows' "Unicode" files do.
  "\xFF\xFE".standsAt(text, 0) or "\xFE\xFF".standsAt(text, 0)

func fromUtf16*(text: string): string =
  ## The UTF-8 form of a text for which `isUtf16` holds, without the mark.
  let upper = ord(text[0] == '\xFF')
  template unit(position: int): int = ord(text.at(position + upper)) * 256 + ord(text.at(position + 1 - upper))
  result = newStringOfCap(text.len div 2)
  var position = 2
  while position < text.len:
    var point = unit(position)
    position += 2
    if point shr 10 == 0x36 and unit(position) shr 10 == 0x37:
      point = (point - 0xD7C0) shl 10 + (unit(position) and 0x3FF)
      position += 2
    result.addCodePoint point

func addRange*(text: var string, source: string, first, stop: int) {.inline.} =
  ## Appends `source[first ..< stop]` without a temporary.
  if stop <= first: return
  when nimvm:
    text.add source.substr(first, stop - 1)
  else:
    let old = text.len
    text.setLen old + stop - first
    copyMem(addr text[old], addr source[first], stop - first)

func lowerAscii*(text: string): string =
  ## `text` with A to Z in lower case.
  result = text
  for index in 0 ..< result.len:
    if result[index] in {'A'..'Z'}: result[index] = char(ord(result[index]) + 32)
