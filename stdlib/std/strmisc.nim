## Less common string operations.

from std/strutils import find, rfind, spaces

func expandTabs*(s: string, tabSize: int = 8): string =
  ## `s` with spaces up to the next tab stop in place of each tab.
  result = newStringOfCap(s.len)
  var lineStart = 0
  for c in s:
    if c != '\t': result.add c
    elif tabSize > 0: result.add spaces(tabSize - (result.len - lineStart) mod tabSize)
    if c == '\n': lineStart = result.len

func partition*(s: string, sep: string, right: bool = false): (string, string, string) =
  ## The text before the first `sep`, `sep` and the text after it; with `right`, the
  ## last `sep`. If there is none, `s` is the first part, or with `right` the last.
  let at = if right: rfind(s, sep) else: find(s, sep)
  if at >= 0: (s.substr(0, at - 1), sep, s.substr(at + sep.len))
  elif right: ("", "", s)
  else: (s, "", "")

func rpartition*(s: string, sep: string): (string, string, string) =
  ## `partition` at the last `sep`.
  partition(s, sep, true)
