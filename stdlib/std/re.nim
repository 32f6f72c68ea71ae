## Regular expressions in PCRE's syntax, on an engine of our own: no DLL to ship.
##
## Patterns match bytes. Classes, anchors, lazy and possessive repeats, named and
## atomic groups, back references, look-around, conditions, recursion and inline
## options work. Script properties, `(*UTF8)` and the backtracking verbs raise
## `RegexError`.
##
## `matches` arguments receive the groups from 1 on, as far as they have room.
## Indices count from the start of the text, whatever `start` is.

from std/strutils import addf, toHex
import private/regex/[compiling, matching, program]
import private/textspans

export RegexError

const
  MaxSubpatterns* = 20 ## How many groups `=~` makes available.
  MaxReBufSize* = high(cint) ## The largest `bufSize` that portable code should pass.

type
  RegexFlag* = enum
    ## Options for a whole pattern.
    reIgnoreCase = 0, ## ASCII letters match in either case
    reMultiLine = 1,  ## `^` and `$` match at every line
    reDotAll = 2,     ## `.` matches a line feed too
    reExtended = 3,   ## white space and `#` comments in the pattern are skipped
    reStudy = 4       ## has no effect: every pattern is analysed

  Regex* = ref object
    ## A compiled pattern.
    program: Program

  Bounds = tuple[first, last: int]

proc re*(s: string, flags = {reStudy}): Regex =
  ## Compiles `s`. Raises `RegexError` if it is malformed.
  var modes: set[Mode] = {}
  for flag in flags - {reStudy}: modes.incl Mode(ord(flag))
  Regex(program: compile(s, modes))

proc rex*(s: string, flags = {reStudy, reExtended}): Regex =
  ## Compiles `s`, in which white space and comments are skipped.
  re(s, flags)

func lastGroup(m: Matcher; pattern: Regex): int =
  result = pattern.program.groups - 1
  while m.bounds(result).first < 0: dec result

func groupText(m: Matcher; text: openArray[char]; group: int): string =
  span(text, m.bounds(group).first, m.bounds(group).stop)

func locate[T](text: openArray[char]; pattern: Regex; matches: var openArray[T]; start: int; anchored: bool): Bounds =
  var m = Matcher()
  if not m.search(pattern.program, text, start, anchored): return (-1, 0)
  for group in 1 .. min(matches.len, m.lastGroup(pattern)):
    when T is string: matches[group - 1] = m.groupText(text, group)
    else: matches[group - 1] = if m.bounds(group).first < 0: (-1, 0) else: (m.bounds(group).first, m.bounds(group).stop - 1)
  (m.bounds(0).first, m.bounds(0).stop - 1)

func locate(text: openArray[char]; pattern: Regex; start: int; anchored: bool): Bounds =
  var unwanted: seq[string] = @[]
  locate(text, pattern, unwanted, start, anchored)

func length(found: Bounds): int =
  if found.first < 0: -1 else: found.last - found.first + 1

template view(buf: cstring; bufSize: int): untyped = toOpenArray(buf, 0, bufSize - 1)

proc findBounds*(s: string, pattern: Regex, start = 0): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  locate(s, pattern, start, false)

proc findBounds*(s: string, pattern: Regex, matches: var openArray[string], start = 0): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  ## A match fills `matches` with the groups.
  locate(s, pattern, matches, start, false)

proc findBounds*(buf: cstring, pattern: Regex, start = 0, bufSize: int): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  ## The text is the `bufSize` bytes at `buf`.
  locate(view(buf, bufSize), pattern, start, false)

proc findBounds*(buf: cstring, pattern: Regex, matches: var openArray[string],
                 start = 0, bufSize: int): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  ## The text is the `bufSize` bytes at `buf`.
  ## A match fills `matches` with the groups.
  locate(view(buf, bufSize), pattern, matches, start, false)

proc findBounds*(s: string, pattern: Regex, matches: var openArray[tuple[first, last: int]],
                 start = 0): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  ## A match fills `matches` with the bounds of the groups.
  locate(s, pattern, matches, start, false)

proc findBounds*(buf: cstring, pattern: Regex, matches: var openArray[tuple[first, last: int]],
                 start = 0, bufSize: int): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`.
  ## The text is the `bufSize` bytes at `buf`.
  ## A match fills `matches` with the bounds of the groups.
  locate(view(buf, bufSize), pattern, matches, start, false)

proc find*(s: string, pattern: Regex, start = 0): int =
  ## The index of the leftmost match, or -1.
  locate(s, pattern, start, false).first

proc find*(s: string, pattern: Regex, matches: var openArray[string], start = 0): int =
  ## The index of the leftmost match, or -1.
  ## A match fills `matches` with the groups.
  locate(s, pattern, matches, start, false).first

proc find*(buf: cstring, pattern: Regex, start = 0, bufSize: int): int =
  ## The index of the leftmost match, or -1.
  ## The text is the `bufSize` bytes at `buf`.
  locate(view(buf, bufSize), pattern, start, false).first

proc find*(buf: cstring, pattern: Regex, matches: var openArray[string], start = 0, bufSize: int): int =
  ## The index of the leftmost match, or -1.
  ## The text is the `bufSize` bytes at `buf`.
  ## A match fills `matches` with the groups.
  locate(view(buf, bufSize), pattern, matches, start, false).first

proc matchLen*(s: string, pattern: Regex, start = 0): int =
  ## The length of the match that begins at `start`, or -1.
  locate(s, pattern, start, true).length

proc matchLen*(s: string, pattern: Regex, matches: var openArray[string], start = 0): int =
  ## The length of the match that begins at `start`, or -1.
  ## A match fills `matches` with the groups.
  locate(s, pattern, matches, start, true).length

proc matchLen*(buf: cstring, pattern: Regex, start = 0, bufSize: int): int =
  ## The length of the match that begins at `start`, or -1.
  ## The text is the `bufSize` bytes at `buf`.
  locate(view(buf, bufSize), pattern, start, true).length

proc matchLen*(buf: cstring, pattern: Regex, matches: var openArray[string], start = 0, bufSize: int): int =
  ## The length of the match that begins at `start`, or -1.
  ## The text is the `bufSize` bytes at `buf`.
  ## A match fills `matches` with the groups.
  locate(view(buf, bufSize), pattern, matches, start, true).length

proc match*(s: string, pattern: Regex, start = 0): bool =
  ## Whether a match begins at `start`; it need not reach the end.
  locate(s, pattern, start, true).first >= 0

proc match*(s: string, pattern: Regex, matches: var openArray[string], start = 0): bool =
  ## Whether a match begins at `start`; it need not reach the end.
  ## A match fills `matches` with the groups.
  locate(s, pattern, matches, start, true).first >= 0

proc match*(buf: cstring, pattern: Regex, matches: var openArray[string], start = 0, bufSize: int): bool =
  ## Whether a match begins at `start`; it need not reach the end.
  ## The text is the `bufSize` bytes at `buf`.
  ## A match fills `matches` with the groups.
  locate(view(buf, bufSize), pattern, matches, start, true).first >= 0

proc contains*(s: string, pattern: Regex, start = 0): bool =
  ## Whether there is a match anywhere from `start` on.
  locate(s, pattern, start, false).first >= 0

proc contains*(s: string, pattern: Regex, matches: var openArray[string], start = 0): bool =
  ## Whether there is a match anywhere from `start` on.
  ## A match fills `matches` with the groups.
  locate(s, pattern, matches, start, false).first >= 0

template `=~`*(s: string, pattern: Regex): untyped =
  ## `match`, with the groups in an array `matches` that this declares.
  when not declaredInScope(matches):
    var matches {.inject.}: array[MaxSubpatterns, string]
  match(s, pattern, matches)

proc startsWith*(s: string, prefix: Regex): bool =
  ## Whether a match begins at the start of `s`.
  match(s, prefix)

proc endsWith*(s: string, suffix: Regex): bool =
  ## Whether the match that begins at some character reaches the end of `s`.
  for start in 0 ..< s.len:
    if matchLen(s, suffix, start) == s.len - start: return true
  false

func advance(m: var Matcher; text: openArray[char]; pattern: Regex; at: var int): bool =
  ## Finds the next match, and moves `at` to where the one after it may begin.
  result = m.search(pattern.program, text, at, false)
  if result: at = max(m.bounds(0).stop + ord(m.bounds(0).first == m.bounds(0).stop), at + 1)

iterator matchTexts(text: openArray[char]; pattern: Regex; start: int): string =
  var m = Matcher()
  var at = start
  while m.advance(text, pattern, at):
    if m.bounds(0).stop > m.bounds(0).first: yield m.groupText(text, 0)

iterator findAll*(s: string, pattern: Regex, start = 0): string =
  ## The text of each match that is not empty.
  for text in matchTexts(s, pattern, start): yield text

iterator findAll*(buf: cstring, pattern: Regex, start = 0, bufSize: int): string =
  ## The text of each match that is not empty, in the `bufSize` bytes at `buf`.
  for text in matchTexts(view(buf, bufSize), pattern, start): yield text

proc findAll*(s: string, pattern: Regex, start = 0): seq[string] =
  ## The texts of the `findAll` iterator, as a sequence.
  result = @[]
  for text in matchTexts(s, pattern, start): result.add text

proc addExpanded(target: var string; m: Matcher; text: string; pattern: Regex; by: string) =
  var groups = newSeq[string](max(pattern.program.groups - 1, MaxSubpatterns))
  for group in 1 ..< pattern.program.groups: groups[group - 1] = m.groupText(text, group)
  target.addf(by, groups)

template replaceEach(s: string; sub: Regex; m, addReplacement: untyped) =
  result = ""
  var m = Matcher()
  var at, copied = 0
  while m.advance(s, sub, at):
    result.addSpan(s, copied, m.bounds(0).first)
    addReplacement
    copied = m.bounds(0).stop
  result.addSpan(s, copied, s.len)

proc replace*(s: string, sub: Regex, by = ""): string =
  ## `s` with the text `by` in place of each match.
  replaceEach(s, sub, m): result.add by

proc replacef*(s: string, sub: Regex, by: string): string =
  ## `s` with `by` in place of each match; `$1`, `$2` and `$#` in it stand for groups.
  replaceEach(s, sub, m): result.addExpanded(m, s, sub, by)

proc multiReplace*(s: string, subs: openArray[tuple[pattern: Regex, repl: string]]): string =
  ## Makes all replacements in one pass, as `replacef` would. At each place, the
  ## first pattern with a match that is not empty wins.
  result = ""
  var m = Matcher()
  var at = 0
  while at < s.len:
    block step:
      for (pattern, replacement) in subs:
        if m.search(pattern.program, s, at, true) and m.bounds(0).stop > at:
          result.addExpanded(m, s, pattern, replacement)
          at = m.bounds(0).stop
          break step
      result.add s[at]
      inc at

proc transformFile*(infile, outfile: string, subs: openArray[tuple[pattern: Regex, repl: string]]) =
  ## Writes `infile` to `outfile` with `multiReplace` applied. Raises `IOError` if either fails.
  writeFile(outfile, multiReplace(readFile(infile), subs))

iterator split*(s: string, sep: Regex; maxsplit = -1): string =
  ## The pieces between the matches of `sep`. An empty match cuts only between two bytes.
  var m = Matcher()
  var at, first = 0
  var splitsLeft = maxsplit
  var more = s.len > 0
  while more:
    more = splitsLeft != 0 and m.advance(s, sep, at) and m.bounds(0).first < s.len
    if more and m.bounds(0).stop == first: continue
    yield span(s, first, if more: m.bounds(0).first else: s.len)
    if more: first = m.bounds(0).stop
    dec splitsLeft

proc split*(s: string, sep: Regex, maxsplit = -1): seq[string] =
  ## The pieces of the `split` iterator, as a sequence.
  result = @[]
  for piece in split(s, sep, maxsplit): result.add piece

proc escapeRe*(s: string): string =
  ## A pattern that matches just the text `s`.
  result = ""
  for c in s:
    if c in wordBytes: result.add c
    else: result.add "\\x" & toHex(ord(c), 2)
