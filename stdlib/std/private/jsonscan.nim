## The lexical level of JSON, shared by the event parser and the tree parser.

import textbytes

func hexQuad(text: string, position: var int): int =
  result = 0
  for _ in 1 .. 4:
    let digit = hexValue(text.at(position))
    if digit < 0: return -1
    result = result * 16 + digit
    inc position

func unescapeInto*(value: var string, text: string, position: var int): bool =
  ## Decodes the escape whose backslash is at `position`. False if it is a broken `\u`.
  ## The backslash of an unknown escape stands for itself.
  let letter = text.at(position + 1)
  position += 2
  case letter
  of '"', '\'', '\\', '/': value.add letter
  of 'b': value.add '\b'
  of 'f': value.add '\f'
  of 'n': value.add '\n'
  of 'r': value.add '\r'
  of 't': value.add '\t'
  of 'v': value.add '\v'
  of 'u':
    var point = hexQuad(text, position)
    if point in 0xD800 .. 0xDBFF:
      if not "\\u".standsAt(text, position): return false
      position += 2
      let second = hexQuad(text, position)
      point = if second in 0xDC00 .. 0xDFFF: (point - 0xD7C0) shl 10 + (second and 0x3FF) else: -1
    if point < 0: return false
    value.addCodePoint point
  else:
    value.add '\\'
    dec position
  true

func digitsEnd(text: string, start: int): int {.inline.} =
  result = start
  while text.at(result) in {'0'..'9'}: inc result

func numberEnd*(text: string, start: int, isFloat: var bool): int {.inline.} =
  ## Where the number that begins at `start` ends.
  result = text.digitsEnd(start + ord(text[start] == '-'))
  let integerEnd = result
  if text.at(result) == '.': result = text.digitsEnd(result + 1)
  if text.at(result) in {'e', 'E'}: result = text.digitsEnd(result + 1 + ord(text.at(result + 1) in {'+', '-'}))
  isFloat = result > integerEnd

func wordEnd*(text: string, start: int): int =
  ## Where the run of letters, digits and underscores that begins at `start` ends.
  result = start
  while text.at(result) in {'a'..'z', 'A'..'Z', '0'..'9', '_'}: inc result
