# Part of std/strutils: finding and counting.

type SkipTable* = array[char, int]
  ## How far a search for one substring may jump, by the character that it sees.

func startsWith*(s: string, prefix: char): bool {.inline.} =
  ## Whether the first character of `s` is `prefix`.
  s.len > 0 and s[0] == prefix

func startsWith*(s, prefix: string): bool =
  ## Whether `s` begins with `prefix`.
  occursAt(s, prefix, 0)

func endsWith*(s: string, suffix: char): bool {.inline.} =
  ## Whether the last character of `s` is `suffix`.
  s.len > 0 and s[s.len - 1] == suffix

func endsWith*(s, suffix: string): bool =
  ## Whether `s` ends with `suffix`.
  occursAt(s, suffix, s.len - suffix.len)

func continuesWith*(s, substr: string, start: Natural): bool =
  ## Whether `substr` stands in `s` at index `start`.
  substr.len == 0 or occursAt(s, substr, start)

func abbrev*(s: string, possibilities: openArray[string]): int =
  ## The index of the possibility that `s` equals or abbreviates; -1 if there is
  ## none, and -2 if there are several.
  result = -1
  for index in 0 ..< possibilities.len:
    if possibilities[index] == s: return index
    if possibilities[index].startsWith(s): result = if result == -1: index else: -2

func stopAfter(s: string; last: int): int {.inline.} =
  if last < 0 or last >= s.len: s.len else: last + 1

func initSkipTable*(a: var SkipTable, sub: string) =
  ## Prepares `a` for searches for `sub`.
  for c in low(char) .. high(char): a[c] = sub.len
  for distance in countdown(sub.len - 1, 1): a[sub[sub.len - 1 - distance]] = distance

func initSkipTable*(sub: string): SkipTable =
  ## A table for searches for `sub`.
  result = default(SkipTable)
  initSkipTable(result, sub)

func find*(a: SkipTable, s, sub: string, start: Natural = 0, last = -1): int =
  ## The first index of `sub` in `s[start .. last]`, or -1; `a` was made for `sub`.
  result = start
  while result <= stopAfter(s, last) - sub.len:
    if occursAt(s, sub, result): return
    result += a[s[result + sub.len - 1]]
  if sub.len > 0: result = -1

func find*(s: string, sub: char, start: Natural = 0, last = -1): int =
  ## The first index of `sub` in `s[start .. last]`, or -1. A negative `last` means the end.
  indexOf(s, sub, start, stopAfter(s, last))

func find*(s: string, chars: set[char], start: Natural = 0, last = -1): int =
  ## The first index in `s[start .. last]` of one of `chars`, or -1.
  indexOf(s, chars, start, stopAfter(s, last))

func find*(s, sub: string, start: Natural = 0, last = -1): int =
  ## The first index of `sub` in `s[start .. last]`, or -1.
  if sub.len > 0: indexOf(s, sub, start, stopAfter(s, last))
  elif start <= s.len: start
  else: -1

func rfind*(s: string, sub: char, start: Natural = 0, last = -1): int =
  ## The last index of `sub` in `s[start .. last]`, or -1.
  for index in countdown(stopAfter(s, last) - 1, start):
    if s[index] == sub: return index
  -1

func rfind*(s: string, chars: set[char], start: Natural = 0, last = -1): int =
  ## The last index in `s[start .. last]` of one of `chars`, or -1.
  for index in countdown(stopAfter(s, last) - 1, start):
    if s[index] in chars: return index
  -1

func rfind*(s, sub: string, start: Natural = 0, last = -1): int =
  ## The last index of `sub` in `s[start .. last]`, or -1.
  if sub.len == 0: return max(int(start), if last < 0: s.len else: last)
  for index in countdown(stopAfter(s, last) - sub.len, start):
    if occursAt(s, sub, index): return index
  -1

func contains*(s, sub: string): bool =
  ## Whether `sub` occurs in `s`.
  find(s, sub) >= 0

func contains*(s: string, chars: set[char]): bool =
  ## Whether one of `chars` occurs in `s`.
  find(s, chars) >= 0

func count*(s: string, sub: char): int =
  ## How often `sub` occurs in `s`.
  result = 0
  for index in 0 ..< s.len: result += ord(s[index] == sub)

func count*(s: string, subs: set[char]): int =
  ## How many characters of `s` are in `subs`.
  result = 0
  for index in 0 ..< s.len: result += ord(s[index] in subs)

func count*(s: string, sub: string, overlapping: bool = false): int =
  ## How often `sub`, which must not be empty, occurs in `s`.
  doAssert sub.len > 0
  result = 0
  var at = indexOf(s, sub, 0, s.len)
  while at >= 0:
    inc result
    at = indexOf(s, sub, at + (if overlapping: 1 else: sub.len), s.len)

func countLines*(s: string): int =
  ## The number of lines that `splitLines` finds.
  1 + count(s, Newlines) - count(s, "\r\n")
