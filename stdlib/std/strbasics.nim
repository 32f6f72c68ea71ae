## String operations that work in place, without allocating.

import private/textspans

proc add*(x: var string, y: openArray[char]) =
  ## Appends the characters of `y`, which must not be a view of `x`.
  addSpan(x, y, 0, y.len)

func setSlice*(s: var string, slice: Slice[int]) =
  ## Cuts `s` down to `s[slice]`.
  assert slice.a >= 0 and slice.b <= s.high
  for index in slice.a .. slice.b: s[index - slice.a] = s[index]
  s.setLen max(0, slice.b - slice.a + 1)

func strip*(a: var string, leading = true, trailing = true, chars: set[char] = {' ', '\t'..'\r'}) {.inline.} =
  ## Removes the `chars` at the chosen ends of `a`.
  let first = if leading: runEnd(a, chars, 0) else: 0
  let stop = if trailing: runStart(a, chars, a.len) else: a.len
  setSlice(a, first .. stop - 1)
