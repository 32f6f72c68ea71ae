# Part of std/strutils: padding, trimming, replacing and escaping.

func repeat*(c: char, count: Natural): string =
  ## `count` copies of `c`.
  result = newString(count)
  for index in 0 ..< count: result[index] = c

func repeat*(s: string, n: Natural): string =
  ## `n` copies of `s`.
  result = newStringOfCap(s.len * n)
  for _ in 1 .. n: result.add s

func spaces*(n: Natural): string {.inline.} =
  ## `n` spaces.
  repeat(' ', n)

func padded(s: string; width, before: int; fill: char): string =
  if s.len >= width: return s
  result = repeat(fill, width)
  for index in 0 ..< s.len: result[before + index] = s[index]

func align*(s: string, count: Natural, padding = ' '): string =
  ## `s`, padded on the left to `count` bytes.
  padded(s, count, count - s.len, padding)

func alignLeft*(s: string, count: Natural, padding = ' '): string =
  ## `s`, padded on the right to `count` bytes.
  padded(s, count, 0, padding)

func center*(s: string, width: int, fillChar: char = ' '): string =
  ## `s`, padded on both sides to `width` bytes; an odd one goes to the right.
  padded(s, width, (width - s.len) div 2, fillChar)

func indent*(s: string, count: Natural, padding: string = " "): string =
  ## `s` with `count` paddings before each line. Line breaks become LF.
  let margin = repeat(padding, count)
  result = newStringOfCap(s.len)
  var line = Cut()
  while line.advanceLine(s, false):
    result.add margin
    result.addSpan(s, line.first, line.stop)
    if line.next >= 0: result.add '\n'

func unindent*(s: string, count: Natural = int.high, padding: string = " "): string =
  ## `s` with up to `count` paddings taken from the start of each line. Line breaks become LF.
  result = newStringOfCap(s.len)
  var line = Cut()
  while line.advanceLine(s, false):
    var removed = 0
    while removed < count and padding.len in 1 .. line.stop - line.first and occursAt(s, padding, line.first):
      line.first += padding.len
      inc removed
    result.addSpan(s, line.first, line.stop)
    if line.next >= 0: result.add '\n'

func indentation*(s: string): Natural =
  ## The number of leading spaces that all lines share, lines of spaces aside.
  var least = -1
  var line = Cut()
  while line.advanceLine(s, false):
    let depth = runEnd(s, {' '}, line.first) - line.first
    if line.first + depth < line.stop and (least < 0 or depth < least): least = depth
  max(least, 0)

func dedent*(s: string, count: Natural = indentation(s)): string =
  ## `s` without `count` leading spaces a line; by default, those that all lines share.
  unindent(s, count, " ")

func cutOut(s: var string; first, size: int) =
  if size > 0:
    for index in first + size ..< s.len: s[index - size] = s[index]
    s.setLen s.len - size

func delete*(s: var string, slice: Slice[int]) =
  ## Removes `s[slice]`. Raises `IndexDefect` if the slice reaches outside `s`.
  when compileOption("boundChecks"):
    if slice.a < 0 or slice.a >= s.len or slice.b >= s.len:
      raise newException(IndexDefect, $slice.a & " .. " & $slice.b & " not in 0 .. " & $s.high)
  cutOut(s, slice.a, slice.b - slice.a + 1)

func delete*(s: var string, first, last: int) {.deprecated: "use `delete(s, first..last)`".} =
  ## Removes the characters from `first` to `last`, as far as they exist.
  cutOut(s, first, min(last, s.high) - first + 1)

func removePrefix*(s: var string, chars: set[char] = Newlines) =
  ## Removes all leading characters that are in `chars`.
  cutOut(s, 0, runEnd(s, chars, 0))

func removePrefix*(s: var string, c: char) =
  ## Removes all leading copies of `c`.
  removePrefix(s, {c})

func removePrefix*(s: var string, prefix: string) =
  ## Removes `prefix` once, if `s` begins with it.
  if s.startsWith(prefix): cutOut(s, 0, prefix.len)

func removeSuffix*(s: var string, chars: set[char] = Newlines) =
  ## Removes all trailing characters that are in `chars`.
  s.setLen runStart(s, chars, s.len)

func removeSuffix*(s: var string, c: char) =
  ## Removes all trailing copies of `c`.
  removeSuffix(s, {c})

func removeSuffix*(s: var string, suffix: string) =
  ## Removes `suffix` once, if `s` ends with it.
  if s.endsWith(suffix): s.setLen s.len - suffix.len

func strip*(s: string, leading = true, trailing = true, chars: set[char] = Whitespace): string =
  ## `s` without the `chars` at its chosen ends.
  span(s, if leading: runEnd(s, chars, 0) else: 0, if trailing: runStart(s, chars, s.len) else: s.len)

func stripLineEnd*(s: var string) =
  ## Removes one trailing CR LF, LF, CR, form feed or vertical tab.
  if s.endsWith("\r\n"): s.setLen s.len - 2
  elif s.len > 0 and s[s.len - 1] in {'\n'..'\r'}: s.setLen s.len - 1

func replaceMatches(s, sub, by: string; wordChars: set[char]): string =
  ## Replaces each `sub` that has none of `wordChars` beside it.
  var at = if sub.len == 0: -1 else: indexOf(s, sub, 0, s.len)
  if at < 0: return s
  result = newStringOfCap(s.len)
  var copied = 0
  while at >= 0:
    let after = at + sub.len
    if (at == 0 or s[at - 1] notin wordChars) and (after == s.len or s[after] notin wordChars):
      result.addSpan(s, copied, at)
      result.add by
      copied = after
    at = indexOf(s, sub, max(copied, at + 1), s.len)
  result.addSpan(s, copied, s.len)

func replace*(s, sub: string, by = ""): string =
  ## `s` with `by` in place of each `sub`. An empty `sub` matches nowhere.
  replaceMatches(s, sub, by, {})

func replace*(s: string, sub, by: char): string =
  ## `s` with `by` in place of each `sub`.
  result = newString(s.len)
  for index in 0 ..< s.len: result[index] = if s[index] == sub: by else: s[index]

func replaceWord*(s, sub: string, by = ""): string =
  ## `s` with `by` in place of each `sub` that is not part of a longer word.
  replaceMatches(s, sub, by, IdentChars + {'\x80'..'\xFF'})

func multiReplace*(s: string, replacements: varargs[(string, string)]): string =
  ## Makes all `replacements` in one pass. Where several match, the first wins;
  ## replaced text is not searched again.
  var openers: set[char] = {}
  for rule in 0 ..< replacements.len:
    if replacements[rule][0].len > 0: openers.incl replacements[rule][0][0]
  result = newStringOfCap(s.len)
  var copied = 0
  var at = indexOf(s, openers, 0, s.len)
  while at >= 0:
    for rule in 0 ..< replacements.len:
      if replacements[rule][0].len > 0 and occursAt(s, replacements[rule][0], at):
        result.addSpan(s, copied, at)
        result.add replacements[rule][1]
        copied = at + replacements[rule][0].len
        break
    at = indexOf(s, openers, max(copied, at + 1), s.len)
  result.addSpan(s, copied, s.len)

func addHex(text: var string; c: char) =
  const symbols = "0123456789ABCDEF"
  text.add symbols[ord(c) shr 4]
  text.add symbols[ord(c) and 15]

func escape*(s: string, prefix = "\"", suffix = "\""): string =
  ## `s` between `prefix` and `suffix`, with a backslash before quotes and
  ## backslashes, and `\xHH` for whatever is not printable ASCII.
  result = prefix
  for c in items(s):
    if c notin {' '..'~'}:
      result.add "\\x"
      result.addHex c
    else:
      if c in {'\\', '\'', '"'}: result.add '\\'
      result.add c
  result.add suffix

func unescape*(s: string, prefix = "\"", suffix = "\""): string =
  ## Undoes `escape`. Raises `ValueError` if `prefix` or `suffix` is missing.
  if not s.startsWith(prefix): raise newException(ValueError, "String does not start with: " & prefix)
  if not s.endsWith(suffix): raise newException(ValueError, "String does not end in: " & suffix)
  result = newStringOfCap(s.len)
  var at = prefix.len
  while at < s.len - suffix.len:
    let escaped = if s[at] == '\\' and at + 1 < s.len: s[at + 1] else: '\0'
    if escaped == 'x':
      var code = 0
      at += 2 + parseutils.parseHex(s, code, at + 2, maxLen = 2)
      result.add char(code)
    elif escaped in {'\\', '\'', '"'}:
      result.add escaped
      at += 2
    else:
      result.add s[at]
      inc at
