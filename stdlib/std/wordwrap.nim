## Breaking text into lines of limited width.

from std/strutils import Newlines, Whitespace, tokenize
from std/unicode import graphemeLen

func graphemes(word: string): int =
  result = 0
  var at = 0
  while at < word.len:
    at += graphemeLen(word, at)
    inc result

func wrapWords*(s: string, maxLineWidth = 80, splitLongWords = true, seps: set[char] = Whitespace, newLine = "\n"): string =
  ## `s`, broken at `seps` into lines of at most `maxLineWidth` characters. Its own
  ## line breaks count as spaces. With `splitLongWords`, a word that fits on no
  ## line is cut where the current one ends.
  result = newStringOfCap(s.len)
  var room = maxLineWidth
  var gap = ""
  for (token, isSep) in tokenize(s, seps):
    if isSep:
      for c in token:
        if c notin Newlines: gap.add c
      if gap.len == 0: gap = " "
      room -= graphemes(gap)
      continue
    let width = graphemes(token)
    if width <= room:
      result.add gap & token
      room -= width
    elif width <= maxLineWidth or not splitLongWords:
      result.add newLine & token
      room = maxLineWidth - width
    else:
      var at = 0
      while at < token.len:
        if room <= 0:
          result.add newLine
          room = maxLineWidth
        let size = graphemeLen(token, at)
        result.add token.substr(at, at + size - 1)
        at += size
        dec room
    gap = ""
