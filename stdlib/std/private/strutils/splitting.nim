# Part of std/strutils: splitting and joining.
#
# A `Cut` steps through the pieces of a string. The iterators copy each piece
# into one buffer, so a loop that only reads its pieces allocates nothing.

type Cut = object
  first, stop: int ## The current piece.
  next: int        ## Where the search goes on; -1 after the last piece.
  splitsLeft: int  ## Negative for no limit.

{.push checks: off, stackTrace: off.}

func endPiece(cut: var Cut; s: string; separator, width: int): bool {.inline.} =
  cut.first = cut.next
  cut.stop = if separator < 0: s.len else: separator
  cut.next = if separator < 0: -1 else: separator + width
  dec cut.splitsLeft
  true

func advance(cut: var Cut; s: string; sep: char): bool =
  cut.next >= 0 and cut.endPiece(s, if cut.splitsLeft == 0: -1 else: indexOf(s, sep, cut.next, s.len), 1)

func advance(cut: var Cut; s: string; seps: set[char]): bool =
  cut.next >= 0 and cut.endPiece(s, if cut.splitsLeft == 0: -1 else: indexOf(s, seps, cut.next, s.len), 1)

func advance(cut: var Cut; s, sep: string): bool =
  let whole = cut.splitsLeft == 0 or sep.len == 0
  cut.next >= 0 and cut.endPiece(s, if whole: -1 else: indexOf(s, sep, cut.next, s.len), sep.len)

func advanceLine(cut: var Cut; s: string; keepEol: bool): bool =
  if cut.next < 0: return false
  let ending = indexOf(s, Newlines, cut.next, s.len)
  result = cut.endPiece(s, ending, 1 + ord(occursAt(s, "\r\n", ending)))
  if keepEol and ending >= 0: cut.stop = cut.next

func advanceWord(cut: var Cut; s: string): bool =
  var at = cut.next
  while at < s.len and s[at] in Whitespace: inc at
  cut.first = at
  if cut.splitsLeft == 0: at = s.len
  while at < s.len and s[at] notin Whitespace: inc at
  cut.stop = at
  cut.next = at
  dec cut.splitsLeft
  cut.first < s.len

func retreat[S](cut: var Cut; s: string; sep: S): bool =
  if cut.next < 0: return false
  let width = when S is string: sep.len else: 1
  let whole = cut.splitsLeft == 0 or width == 0 or cut.next == 0
  cut.stop = cut.next
  cut.next = if whole: -1 else: rfind(s, sep, 0, cut.next - 1)
  cut.first = if cut.next < 0: 0 else: cut.next + width
  dec cut.splitsLeft
  true

{.pop.}

template yieldPieces(s: string; start, maxsplit: int; cut, step: untyped) =
  var cut = Cut(next: start, splitsLeft: maxsplit)
  var piece = ""
  while step:
    setToSpan(piece, s, cut.first, cut.stop)
    yield piece

template collectPieces(s: string; start, maxsplit: int; cut, step: untyped) =
  result = @[]
  var cut = Cut(next: start, splitsLeft: maxsplit)
  while step: result.add span(s, cut.first, cut.stop)

func reverseOrder(pieces: var seq[string]) =
  for index in 0 ..< pieces.len div 2: swap pieces[index], pieces[pieces.len - 1 - index]

iterator split*(s: string, sep: char, maxsplit: int = -1): string =
  ## The pieces between each `sep`, empty ones too. After `maxsplit` cuts,
  ## the rest is one piece.
  yieldPieces(s, 0, maxsplit, cut, advance(cut, s, sep))

func split*(s: string, sep: char, maxsplit: int = -1): seq[string] =
  ## The pieces of the `split` iterator, as a sequence.
  collectPieces(s, 0, maxsplit, cut, advance(cut, s, sep))

iterator split*(s: string, seps: set[char] = Whitespace, maxsplit: int = -1): string =
  ## The pieces between each character in `seps`, empty ones too. After `maxsplit` cuts,
  ## the rest is one piece.
  yieldPieces(s, 0, maxsplit, cut, advance(cut, s, seps))

func split*(s: string, seps: set[char] = Whitespace, maxsplit: int = -1): seq[string] =
  ## The pieces of the `split` iterator, as a sequence.
  collectPieces(s, 0, maxsplit, cut, advance(cut, s, seps))

iterator split*(s: string, sep: string, maxsplit: int = -1): string =
  ## The pieces between each `sep`, empty ones too. After `maxsplit` cuts,
  ## the rest is one piece.
  yieldPieces(s, 0, maxsplit, cut, advance(cut, s, sep))

func split*(s: string, sep: string, maxsplit: int = -1): seq[string] =
  ## The pieces of the `split` iterator, as a sequence.
  collectPieces(s, 0, maxsplit, cut, advance(cut, s, sep))

iterator rsplit*(s: string, sep: char, maxsplit: int = -1): string =
  ## The pieces between each `sep`, from the last to the first.
  yieldPieces(s, s.len, maxsplit, cut, retreat(cut, s, sep))

func rsplit*(s: string, sep: char, maxsplit: int = -1): seq[string] =
  ## Like `split`, but `maxsplit` counts the cuts from the right.
  collectPieces(s, s.len, maxsplit, cut, retreat(cut, s, sep))
  reverseOrder(result)

iterator rsplit*(s: string, seps: set[char] = Whitespace, maxsplit: int = -1): string =
  ## The pieces between each character in `seps`, from the last to the first.
  yieldPieces(s, s.len, maxsplit, cut, retreat(cut, s, seps))

func rsplit*(s: string, seps: set[char] = Whitespace, maxsplit: int = -1): seq[string] =
  ## Like `split`, but `maxsplit` counts the cuts from the right.
  collectPieces(s, s.len, maxsplit, cut, retreat(cut, s, seps))
  reverseOrder(result)

iterator rsplit*(s: string, sep: string, maxsplit: int = -1, keepSeparators: bool = false): string =
  ## The pieces between each `sep`, from the last to the first.
  ## `keepSeparators` has no effect, as in Nim.
  yieldPieces(s, s.len, maxsplit, cut, retreat(cut, s, sep))

func rsplit*(s: string, sep: string, maxsplit: int = -1): seq[string] =
  ## Like `split`, but `maxsplit` counts the cuts from the right.
  collectPieces(s, s.len, maxsplit, cut, retreat(cut, s, sep))
  reverseOrder(result)

iterator splitLines*(s: string, keepEol = false): string =
  ## The lines of `s`, which end in LF, CR or CR LF. After a last line break
  ## comes an empty line.
  yieldPieces(s, 0, -1, cut, advanceLine(cut, s, keepEol))

func splitLines*(s: string, keepEol = false): seq[string] =
  ## The lines of the `splitLines` iterator, as a sequence.
  collectPieces(s, 0, -1, cut, advanceLine(cut, s, keepEol))

iterator splitWhitespace*(s: string, maxsplit: int = -1): string =
  ## The words between runs of white space; none is empty.
  yieldPieces(s, 0, maxsplit, cut, advanceWord(cut, s))

func splitWhitespace*(s: string, maxsplit: int = -1): seq[string] =
  ## The words of the `splitWhitespace` iterator, as a sequence.
  collectPieces(s, 0, maxsplit, cut, advanceWord(cut, s))

iterator tokenize*(s: string, seps: set[char] = Whitespace): tuple[token: string, isSep: bool] =
  ## The runs of separators and the runs between them, in turn.
  var first = 0
  while first < s.len:
    let isSep = s[first] in seps
    let stop = runEnd(s, if isSep: seps else: AllChars - seps, first)
    yield (span(s, first, stop), isSep)
    first = stop

func join*(a: openArray[string], sep: string = ""): string =
  ## The strings of `a` with `sep` between them.
  var size = 0
  for index in 0 ..< a.len: size += a[index].len + sep.len
  result = newStringOfCap(size)
  for index in 0 ..< a.len:
    if index > 0: result.add sep
    result.add a[index]

proc join*[T: not string](a: openArray[T], sep: string = ""): string =
  ## The `$` of each element, with `sep` between them.
  result = ""
  for index in 0 ..< a.len:
    if index > 0: result.add sep
    result.add $a[index]

func addSep*(dest: var string, sep = ", ", startLen: Natural = 0) {.inline.} =
  ## Appends `sep` if `dest` has grown beyond `startLen`.
  if dest.len > startLen: dest.add sep
