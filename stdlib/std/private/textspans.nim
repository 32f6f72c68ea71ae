## Copying and comparing stretches of text. A span runs from `first` up to, and
## not including, `stop`. Callers see to it that spans are within bounds.

{.push checks: off, stackTrace: off.}

func addSpan*(target: var string; source: openArray[char]; first, stop: int) {.inline.} =
  ## Appends a span of `source`, which must not be `target` itself.
  when nimvm:
    for index in first ..< stop: target.add source[index]
  else:
    if stop > first:
      let offset = target.len
      target.setLen offset + stop - first
      copyMem(addr target[offset], addr source[first], stop - first)

func span*(source: openArray[char]; first, stop: int): string {.inline.} =
  ## A span of `source` as a string.
  when nimvm:
    result = ""
    addSpan(result, source, first, stop)
  else:
    result = ""
    if stop > first:
      result = newString(stop - first)
      copyMem(addr result[0], addr source[first], stop - first)

func setToSpan*(target: var string; source: openArray[char]; first, stop: int) {.inline.} =
  ## Overwrites `target` with a span of `source`, in the storage that it has.
  when nimvm:
    target = span(source, first, stop)
  else:
    target.setLen max(stop - first, 0)
    if stop > first: moveMem(addr target[0], addr source[first], stop - first)

func occursAt*(text, part: openArray[char]; at: int): bool {.inline.} =
  ## Whether `part` stands in `text` at `at`, which may be out of bounds.
  if at < 0 or at > text.len - part.len: return false
  for index in 0 ..< part.len:
    if text[at + index] != part[index]: return false
  true

func memchr(start: pointer; value: cint; size: csize_t): pointer {.importc, header: "<string.h>".}

func indexOf*(text: openArray[char]; wanted: char; first, stop: int): int {.inline.} =
  ## The first place of `wanted` in a span, or -1.
  result = -1
  when nimvm:
    for index in first ..< stop:
      if text[index] == wanted: return index
  else:
    if stop > first:
      let found = memchr(addr text[first], cint(ord(wanted)), csize_t(stop - first))
      if found != nil: result = first + (cast[int](found) - cast[int](addr text[first]))

func indexOf*(text: openArray[char]; wanted: set[char]; first, stop: int): int {.inline.} =
  ## The first place in a span of one of the `wanted` characters, or -1.
  for index in first ..< stop:
    if text[index] in wanted: return index
  -1

func indexOf*(text, wanted: openArray[char]; first, stop: int): int =
  ## The first place at which all of `wanted`, which is not empty, lies in a span, or -1.
  result = first
  while true:
    result = indexOf(text, wanted[0], result, stop - wanted.len + 1)
    if result < 0 or occursAt(text, wanted, result): return
    inc result

func runEnd*(text: openArray[char]; members: set[char]; first: int): int {.inline.} =
  ## The index past the run of `members` that starts at `first`.
  result = first
  while result < text.len and text[result] in members: inc result

func runStart*(text: openArray[char]; members: set[char]; stop: int): int {.inline.} =
  ## The first index of the run of `members` that ends before `stop`.
  result = stop
  while result > 0 and text[result - 1] in members: dec result

func foldCase*(c: char): char {.inline.} =
  ## `c`, in lower case if it is an ASCII letter.
  if c in {'A'..'Z'}: char(ord(c) + 32) else: c

func digitValue*(c: char): int {.inline.} =
  ## The value of a hexadecimal digit, and 16 for any other character.
  if c in {'0'..'9'}: ord(c) - ord('0')
  elif foldCase(c) in {'a'..'f'}: ord(foldCase(c)) - ord('a') + 10
  else: 16

{.pop.}
