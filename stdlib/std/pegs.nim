## Parsing expression grammars: deterministic patterns with named, recursive rules.
##
## | notation | matches |
## |---|---|
## | `A B`, `A / B`, `(A)` | in turn; the first that matches; a group |
## | `A*`, `A+`, `A?` | repeats, which never give anything back |
## | `&A`, `!A`, `^`, `$` | nothing: before an `A`, before no `A`, at the start, at the end |
## | `'text'`, `i'text'`, `y'text'` | text: exact, in any case, in any style |
## | `[a-z]`, `.`, `_` | a character of a set, any byte, any rune |
## | `{A}`, `{}`, `$1`, `$^1` | a capture, dropping the last one, the first and last capture's text |
## | `@A`, `{@} A` | everything through an `A`; the same, capturing what came before |
## | `\d \s \w \a \n \ident \letter \upper \lower \title \white` | built-in classes |
## | `name <- A` | a rule; the first is where matching starts. Left recursion does not end |
##
## A grammar may begin with `\i`, `\y` or `\skip(A)`, which apply to all its tokens.

import std/[macros, parseutils, strutils, unicode]
from private/runes as coding import decodeRune
import private/textspans

export unicode.`==`

include private/pegs/trees
include private/pegs/matching
include private/pegs/notation

func attempt(s: string; pattern: Peg; matches: var openArray[string]; start, origin: int): tuple[length, captures: int] =
  var c = Captures(origin: origin)
  result.length = rawMatch(s, pattern, start, c)
  result.captures = min(c.ml, MaxSubpatterns)
  for slot in 0 ..< min(result.captures, matches.len):
    matches[slot] = span(s, c.matches[slot].first, c.matches[slot].last + 1)

func lengthAt(s: string; pattern: Peg; start, origin: int): int =
  var c = Captures(origin: origin)
  rawMatch(s, pattern, start, c)

func matchLen*(s: string, pattern: Peg, matches: var openArray[string], start = 0): int =
  ## The length of the match at `start`, or -1. A match fills `matches` with its captures.
  attempt(s, pattern, matches, start, start).length

func matchLen*(s: string, pattern: Peg, start = 0): int =
  ## The length of the match at `start`, or -1.
  lengthAt(s, pattern, start, start)

func match*(s: string, pattern: Peg, matches: var openArray[string], start = 0): bool =
  ## Whether there is a match at `start`. It fills `matches` with its captures.
  matchLen(s, pattern, matches, start) >= 0

func match*(s: string, pattern: Peg, start = 0): bool =
  ## Whether there is a match at `start`; it need not reach the end.
  matchLen(s, pattern, start) >= 0

func findBounds*(s: string, pattern: Peg, matches: var openArray[string], start = 0): tuple[first, last: int] =
  ## The first and last index of the leftmost match, or `(-1, 0)`. It fills `matches`.
  for at in start ..< s.len:
    let length = attempt(s, pattern, matches, at, start).length
    if length >= 0: return (at, at + length - 1)
  (-1, 0)

func find*(s: string, pattern: Peg, matches: var openArray[string], start = 0): int =
  ## The index of the leftmost match, or -1. It fills `matches` with its captures.
  findBounds(s, pattern, matches, start).first

func find*(s: string, pattern: Peg, start = 0): int =
  ## The index of the leftmost match, or -1.
  for at in start ..< s.len:
    if lengthAt(s, pattern, at, start) >= 0: return at
  -1

iterator findAll*(s: string, pattern: Peg, start = 0): string =
  ## The text of each match that is not empty.
  var at = start
  while at < s.len:
    let length = lengthAt(s, pattern, at, start)
    if length > 0: yield span(s, at, at + length)
    at += max(length, 1)

func findAll*(s: string, pattern: Peg, start = 0): seq[string] =
  ## The texts of the `findAll` iterator, as a sequence.
  result = @[]
  for text in findAll(s, pattern, start): result.add text

template `=~`*(s: string, pattern: Peg): bool =
  ## `match`, with the captures in an array `matches` that this declares.
  when not declaredInScope(matches):
    var matches {.inject.} = default(array[MaxSubpatterns, string])
  match(s, pattern, matches)

func contains*(s: string, pattern: Peg, start = 0): bool =
  ## Whether there is a match anywhere from `start` on.
  find(s, pattern, start) >= 0

func contains*(s: string, pattern: Peg, matches: var openArray[string], start = 0): bool =
  ## Whether there is a match anywhere from `start` on. It fills `matches`.
  find(s, pattern, matches, start) >= 0

func startsWith*(s: string, prefix: Peg, start = 0): bool =
  ## Whether there is a match at `start`.
  match(s, prefix, start)

func endsWith*(s: string, suffix: Peg, start = 0): bool =
  ## Whether the match at some place from `start` on reaches the end of `s`.
  for at in start ..< s.len:
    if lengthAt(s, suffix, at, start) == s.len - at: return true
  false

template rewrite(s: string; ruleCount: int; rule, pattern, captures, captureCount, addReplacement: untyped) =
  ## At each place, the first rule with a match that is not empty gives the replacement.
  result = ""
  var at = 0
  while at < s.len:
    block step:
      for rule in 0 ..< ruleCount:
        if lengthAt(s, pattern, at, 0) > 0:
          var captures = default(array[MaxSubpatterns, string])
          let (length, captureCount {.used.}) = attempt(s, pattern, captures, at, 0)
          addReplacement
          at += length
          break step
      result.add s[at]
      inc at

func replacef*(s: string, sub: Peg, by: string): string =
  ## `s` with `by` in place of each match; `$1`, `$2` and `$#` in it stand for captures.
  rewrite(s, 1, rule, sub, captures, total): result.addf(by, captures)

func replace*(s: string, sub: Peg, by = ""): string =
  ## `s` with the text `by` in place of each match.
  rewrite(s, 1, rule, sub, captures, total): result.add by

func parallelReplace*(s: string, subs: varargs[tuple[pattern: Peg, repl: string]]): string =
  ## Makes all replacements in one pass, as `replacef` would.
  rewrite(s, subs.len, rule, subs[rule].pattern, captures, total): result.addf(subs[rule].repl, captures)

func replace*(s: string, sub: Peg, cb: proc(match: int, cnt: int, caps: openArray[string]): string): string {.effectsOf: cb.} =
  ## `s` with each match replaced by what `cb` returns for its number, its count
  ## of captures, and the captures.
  var number = 0
  rewrite(s, 1, rule, sub, captures, total):
    result.add cb(number, total, captures)
    inc number

proc transformFile*(infile, outfile: string, subs: varargs[tuple[pattern: Peg, repl: string]]) =
  ## Writes `infile` to `outfile` with `parallelReplace` applied. Raises `IOError` if either fails.
  writeFile(outfile, parallelReplace(readFile(infile), subs))

iterator split*(s: string, sep: Peg): string =
  ## The pieces between the matches of `sep`; none is empty.
  var first, at = 0
  while at <= s.len:
    let length = if at == s.len: 1 else: lengthAt(s, sep, at, 0)
    if length > 0:
      if at > first: yield span(s, first, at)
      first = at + length
    at += max(length, 1)

func split*(s: string, sep: Peg): seq[string] =
  ## The pieces of the `split` iterator, as a sequence.
  result = @[]
  for piece in split(s, sep): result.add piece
