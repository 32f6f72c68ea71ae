## `Rope`: a long text as a tree of pieces, joined in constant time. `nil` is the empty rope.

import std/streams
import private/textspans

type Rope* {.acyclic.} = ref object
  ## An immutable text: a leaf with `text`, or the join of `left` and `right`.
  left, right: Rope
  text: string
  size: int

proc len*(a: Rope): int =
  ## The number of bytes.
  if a == nil: 0 else: a.size

proc rope*(s: string = ""): Rope =
  ## A rope of the text `s`.
  if s.len == 0: nil else: Rope(text: s, size: s.len)

proc rope*(i: BiggestInt): Rope =
  ## A rope of the text of `i`.
  rope($i)

proc rope*(f: BiggestFloat): Rope =
  ## A rope of the text of `f`.
  rope($f)

proc enableCache*() =
  ## Has no effect: equal leaves are never pooled. It is here for programs that call it.
  discard

proc disableCache*() =
  ## Has no effect: equal leaves are never pooled. It is here for programs that call it.
  discard

proc `&`*(a, b: Rope): Rope =
  ## `a` followed by `b`.
  if a == nil: b elif b == nil: a else: Rope(left: a, right: b, size: a.size + b.size)

proc `&`*(a: Rope, b: string): Rope =
  ## `a` followed by `b`.
  a & rope(b)

proc `&`*(a: string, b: Rope): Rope =
  ## `a` followed by `b`.
  rope(a) & b

proc `&`*(a: openArray[Rope]): Rope =
  ## All of `a`, one after the other.
  result = nil
  for piece in a: result = result & piece

proc add*(a: var Rope, b: Rope) =
  ## Appends `b`.
  a = a & b

proc add*(a: var Rope, b: string) =
  ## Appends `b`.
  a = a & rope(b)

proc `[]`*(r: Rope, i: int): char =
  ## The byte at `i`, or `'\0'` outside the text.
  if i notin 0 ..< r.len: return '\0'
  var (node, offset) = (r, i)
  while node.left != nil:
    if offset < node.left.size: node = node.left
    else: (node, offset) = (node.right, offset - node.left.size)
  node.text[offset]

iterator leaves*(r: Rope): string =
  ## The pieces of the text, in order.
  var pending = if r == nil: newSeq[Rope]() else: @[r]
  while pending.len > 0:
    let node = pending.pop()
    if node.left == nil: yield node.text
    else: pending.add [node.right, node.left]

iterator items*(r: Rope): char =
  ## Each byte.
  for piece in leaves(r):
    for c in piece: yield c

proc write*(f: File, r: Rope) =
  ## Writes the text to a file.
  for piece in leaves(r): write(f, piece)

proc write*(s: Stream, r: Rope) =
  ## Writes the text to a stream.
  for piece in leaves(r): write(s, piece)

proc `$`*(r: Rope): string =
  ## The text as one string.
  result = newStringOfCap(r.len)
  for piece in leaves(r): result.add piece

proc `%`*(frmt: string, args: openArray[Rope]): Rope =
  ## Fills in `$1`, `${1}` and `$#` from `args`; `$$` is a dollar sign. Raises
  ## `ValueError` for any other use of `$`.
  result = nil
  var at, nextInTurn = 0
  while at < frmt.len:
    let dollar = runEnd(frmt, {'\0'..'\xFF'} - {'$'}, at)
    result.add span(frmt, at, dollar)
    at = dollar + 2
    if dollar == frmt.len: break
    if occursAt(frmt, "$$", dollar):
      result.add "$"
    elif occursAt(frmt, "$#", dollar):
      result.add args[nextInTurn]
      inc nextInTurn
    else:
      let braced = occursAt(frmt, "${", dollar)
      var position = 0
      at = runEnd(frmt, {'0'..'9'}, dollar + 1 + ord(braced))
      for index in dollar + 1 + ord(braced) ..< at: position = position * 10 + digitValue(frmt[index])
      if position notin 1 .. args.len or (braced and not occursAt(frmt, "}", at)):
        raise newException(ValueError, "invalid format string")
      result.add args[position - 1]
      at += ord(braced)

proc addf*(c: var Rope, frmt: string, args: openArray[Rope]) =
  ## Appends `frmt % args`.
  c.add frmt % args

proc equalsFile*(r: Rope, f: File): bool =
  ## Whether the rest of `f` is just the text of `r`.
  readAll(f) == $r

proc equalsFile*(r: Rope, filename: string): bool =
  ## Whether the file can be opened and holds just the text of `r`.
  var file: File
  if not open(file, filename): return false
  defer: close(file)
  equalsFile(r, file)
