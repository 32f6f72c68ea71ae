## Regular expressions whose matches are objects. The syntax and the engine are those of `std/re`.
##
## ```nim
## let found = "width=80".find(re"(?<key>\w+)=(\d+)")
## echo found.get.captures["key"], found.get.captures[1]
## ```
##
## Captures count from 0, and -1 is the whole match. `endpos` is the last index that a match may cover.

import options, tables
from strutils import `%`, IdentChars, Digits, parseInt
import private/regex/[matching, program]
from private/regex/compiling import nil
import private/textspans

export options

type
  Regex* = ref object ## A compiled pattern.
    pattern*: string
    program: Program

  RegexMatch* = object ## One match, with its captures.
    pattern*: Regex
    str*: string ## The text that was searched.
    spans: seq[tuple[first, stop: int]]

  Captures* = distinct RegexMatch ## The captures of a match as text.
  CaptureBounds* = distinct RegexMatch ## The captures of a match as ranges of indices.

  RegexError* = ref object of CatchableError ## The base of this module's errors.
  RegexInternalError* = ref object of RegexError ## Never raised by this engine.
  StudyError* = ref object of RegexError ## Never raised by this engine.
  InvalidUnicodeError* = ref object of RegexError ## Never raised, since patterns match bytes.
    pos*: int
  SyntaxError* = ref object of RegexError ## Raised for a pattern that is malformed or not supported.
    pos*: int
    pattern*: string

proc re*(pattern: string): Regex =
  ## Compiles `pattern`. Raises `SyntaxError` if it is malformed.
  try:
    Regex(pattern: pattern, program: compiling.compile(pattern, {}))
  except compiling.RegexError as fault:
    raise SyntaxError(msg: fault.msg, pos: fault.position, pattern: pattern)

func captureCount*(pattern: Regex): int =
  ## The number of capturing groups.
  pattern.program.groups - 1

func captureNameId*(pattern: Regex): Table[string, int] =
  ## The number of each named group.
  result = initTable[string, int]()
  for (name, group) in pattern.program.names: result[name] = group - 1

func captures*(pattern: RegexMatch): Captures =
  ## The captures as text.
  Captures(pattern)

func captureBounds*(pattern: RegexMatch): CaptureBounds =
  ## The captures as ranges of indices.
  CaptureBounds(pattern)

func contains*(pattern: Captures | CaptureBounds, i: int): bool =
  ## Whether group `i` took part in the match.
  i + 1 in 0 ..< RegexMatch(pattern).spans.len and RegexMatch(pattern).spans[i + 1].first >= 0

func groupNamed(found: RegexMatch; name: string): int =
  for entry in found.pattern.program.names:
    if entry.name == name: return entry.group - 1
  -2

func contains*(pattern: Captures | CaptureBounds, name: string): bool =
  ## Whether a group of that name took part in the match.
  pattern.contains(RegexMatch(pattern).groupNamed(name))

func `[]`*(pattern: CaptureBounds, i: int): HSlice[int, int] =
  ## The first and the last index of group `i`. Raises `IndexDefect` if it took no part.
  if not pattern.contains(i): raise newException(IndexDefect, "Group '" & $i & "' was not captured")
  RegexMatch(pattern).spans[i + 1].first .. RegexMatch(pattern).spans[i + 1].stop - 1

func `[]`*(pattern: Captures, i: int): string =
  ## The text of group `i`. Raises `IndexDefect` if it took no part.
  RegexMatch(pattern).str[CaptureBounds(RegexMatch(pattern))[i]]

func `[]`*(pattern: Captures | CaptureBounds, name: string): auto =
  ## The group of that name. Raises `KeyError` if there is none, or it took no part.
  if not pattern.contains(name): raise newException(KeyError, "Group '" & name & "' was not captured")
  pattern[RegexMatch(pattern).groupNamed(name)]

func match*(pattern: RegexMatch): string =
  ## The text of the whole match.
  pattern.captures[-1]

func matchBounds*(pattern: RegexMatch): HSlice[int, int] =
  ## The first and the last index of the whole match.
  pattern.captureBounds[-1]

func toTable*(pattern: Captures | CaptureBounds): auto =
  ## The named groups that took part.
  result = initTable[string, typeof(pattern[0])]()
  for (name, _) in RegexMatch(pattern).pattern.program.names:
    if pattern.contains(name): result[name] = pattern[name]

iterator items*(pattern: CaptureBounds, default = none(HSlice[int, int])): Option[HSlice[int, int]] =
  ## Each group's bounds, or `default` where it took no part.
  for i in 0 ..< RegexMatch(pattern).pattern.captureCount: yield (if pattern.contains(i): some(pattern[i]) else: default)

iterator items*(pattern: Captures, default = none(string)): Option[string] =
  ## Each group's text, or `default` where it took no part.
  for i in 0 ..< RegexMatch(pattern).pattern.captureCount: yield (if pattern.contains(i): some(pattern[i]) else: default)

func toSeq*(pattern: CaptureBounds, default = none(HSlice[int, int])): seq[Option[HSlice[int, int]]] =
  ## What `items` yields.
  result = @[]
  for item in pattern.items(default): result.add item

func toSeq*(pattern: Captures, default = none(string)): seq[Option[string]] =
  ## What `items` yields.
  result = @[]
  for item in pattern.items(default): result.add item

func `$`*(pattern: RegexMatch): string =
  ## The text of the whole match.
  pattern.match

func `==`*(a, b: Regex): bool =
  ## Whether both come from the same pattern.
  if a.isNil or b.isNil: a.isNil and b.isNil else: a.pattern == b.pattern

func `==`*(a, b: RegexMatch): bool =
  ## Whether the pattern and the searched text are the same.
  a.pattern == b.pattern and a.str == b.str

func search(found: var RegexMatch; start, endpos: int; anchored: bool): bool =
  var m = Matcher()
  result = m.search(found.pattern.program, found.str.toOpenArray(0, min(endpos, found.str.high)), start, anchored)
  if not result: return
  found.spans.setLen found.pattern.program.groups
  for group, span in found.spans.mpairs: span = m.bounds(group)

func match*(str: string, pattern: Regex, start = 0, endpos = int.high): Option[RegexMatch] =
  ## The match that begins at `start`.
  var found = RegexMatch(pattern: pattern, str: str)
  if found.search(start, endpos, true): some(found) else: none(RegexMatch)

func find*(str: string, pattern: Regex, start = 0, endpos = int.high): Option[RegexMatch] =
  ## The leftmost match from `start` on.
  var found = RegexMatch(pattern: pattern, str: str)
  if found.search(start, endpos, false): some(found) else: none(RegexMatch)

func contains*(str: string, pattern: Regex, start = 0, endpos = int.high): bool =
  ## Whether there is a match from `start` on.
  str.find(pattern, start, endpos).isSome

iterator findIter*(str: string, pattern: Regex, start = 0, endpos = int.high): RegexMatch =
  ## The matches that do not overlap, from left to right, with the empty ones.
  var found = RegexMatch(pattern: pattern, str: str)
  var next = start
  while found.search(next, endpos, false):
    next = max(found.spans[0].stop, found.spans[0].first + 1)
    yield found

func findAll*(str: string, pattern: Regex, start = 0, endpos = int.high): seq[string] =
  ## The text of each match of `findIter`.
  result = @[]
  for found in str.findIter(pattern, start, endpos): result.add found.match

func split*(str: string, pattern: Regex, maxSplit = -1, start = 0): seq[string] =
  ## The pieces between the matches, each followed by its separator's captures. `maxSplit` limits the pieces.
  result = @[]
  if str.len == 0 and str.contains(pattern): return
  var (next, pieces) = (start, 1)
  for found in str.findIter(pattern, start):
    let (first, stop) = found.spans[0]
    if pieces == maxSplit: break
    if first == stop and (first == next or first == str.len): continue
    result.add span(str, next, first)
    for capture in found.captures:
      if capture.isSome: result.add capture.get
    (next, pieces) = (stop, pieces + 1)
  result.add span(str, next, str.len)

template replacing(str: string; pattern: Regex; found, replacement: untyped): string =
  var replaced = ""
  var next = 0
  for found in str.findIter(pattern):
    replaced.add span(str, next, found.spans[0].first)
    replaced.add replacement
    next = found.spans[0].stop
  replaced & span(str, next, str.len)

proc replace*(str: string, pattern: Regex, subproc: proc (match: RegexMatch): string): string {.effectsOf: subproc.} =
  ## Replaces each match by what `subproc` makes of it.
  replacing(str, pattern, found, subproc(found))

proc replace*(str: string, pattern: Regex, subproc: proc (match: string): string): string {.effectsOf: subproc.} =
  ## Replaces each match by what `subproc` makes of its text.
  replacing(str, pattern, found, subproc(found.match))

func filledIn(sub: string; found: RegexMatch): string =
  result = ""
  var at, nextGroup = 0
  while at < sub.len:
    if sub[at] != '$' or occursAt(sub, "$$", at):
      result.add sub[at]
      at += 1 + ord(sub[at] == '$')
    elif occursAt(sub, "$#", at):
      result.add found.captures[nextGroup]
      (at, nextGroup) = (at + 2, nextGroup + 1)
    else:
      let isBraced = occursAt(sub, "${", at)
      let first = at + 1 + ord(isBraced)
      let isNumber = first < sub.len and sub[first] in Digits
      let stop = runEnd(sub, if isNumber: Digits else: IdentChars, first)
      if stop == first or (isBraced and not occursAt(sub, "}", stop)):
        raise newException(ValueError, "invalid replacement: $1" % sub)
      let name = span(sub, first, stop)
      result.add(if isNumber: found.captures[parseInt(name) - 1] else: found.captures[name])
      at = stop + ord(isBraced)

func replace*(str: string, pattern: Regex, sub: string): string =
  ## Replaces each match by `sub`. There `$0` is the match, `$1` or `$name` or `${name}` a group, `$#` the next group
  ## and `$$` a dollar sign.
  replacing(str, pattern, found, sub.filledIn(found))

func escapeRe*(str: string): string =
  ## A pattern that matches just `str`.
  result = ""
  for letter in str:
    if letter in "\\.+*?[^]$(){}=!<>|:-": result.add '\\'
    result.add letter
