## Spells text in ASCII: "Äußerst" becomes "Ausserst". It covers the Latin, Greek and Cyrillic scripts and common
## punctuation. Characters of other scripts are left out.

from strutils import fromHex
import unicode, private/transliterations

proc loadUnidecodeTable*(datafile = "unidecode.dat") =
  ## Does nothing: the table is always built in.
  discard

func spellingOf(code: int): string =
  var (low, high) = (0, transliterations.len)
  while low < high:
    var first = (low + high) div 2
    while first > low and transliterations[first - 1] != '\t': dec first
    var stop = first
    while transliterations[stop] != '\t': inc stop
    let found = fromHex[int](transliterations[first ..< first + 4])
    if found == code: return transliterations[first + 4 ..< stop]
    if found < code: low = stop + 1 else: high = first
  ""

func unidecode*(s: string): string =
  ## The UTF-8 text `s` in ASCII.
  result = ""
  for rune in s.runes:
    if int(rune) < 128: result.add char(rune) else: result.add spellingOf(int(rune))
