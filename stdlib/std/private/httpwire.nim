## The parts of HTTP/1.1's syntax that client and server share.

import ../httpcore, textbytes

func addHeaderLines*(message: var string, headers: HttpHeaders) =
  ## Appends one line for each value. Raises `ValueError` for a line break, which would forge a header.
  if headers == nil: return
  for key, value in headers:
    for c in key & value:
      if c in {'\c', '\L'}: raise newException(ValueError, "a line break is not allowed in the header '" & key & "'")
    message.add key & ": " & value & httpNewLine

func readSize*(text: string, base: int): int =
  ## A `Content-Length`, or in base 16 a chunk's size; -1 if `text` is neither.
  var position = 0
  result = 0
  while hexValue(text.at(position)) in 0 ..< base:
    if result > high(int) div 32: return -1
    result = result * base + hexValue(text[position])
    inc position
  if position == 0: return -1
  while text.at(position) in {' ', '\t'}: inc position
  if position < text.len and not (base == 16 and text[position] == ';'): result = -1

func hasToken*(headers: HttpHeaders, key, token: string): bool =
  ## Whether the comma-separated header `key` lists `token`.
  for value in seq[string](headers.getOrDefault(key)):
    if token in HttpHeaderValues(parseHeader(':' & value).value): return true
  false
