## The Levenshtein distance: the fewest insertions, deletions and replacements
## that turn one text into another.

from std/unicode import Rune, toRunes, `==`

func distance[T](a, b: openArray[T]): int =
  var first = 0
  var (stopA, stopB) = (a.len, b.len)
  while first < min(stopA, stopB) and a[first] == b[first]: inc first
  while first < min(stopA, stopB) and a[stopA - 1] == b[stopB - 1]: (stopA, stopB) = (stopA - 1, stopB - 1)
  var costs = newSeq[int](stopB - first + 1)
  for column in 0 ..< costs.len: costs[column] = column
  for row in first ..< stopA:
    var diagonal = costs[0]
    inc costs[0]
    for column in 1 ..< costs.len:
      let replaced = diagonal + ord(not (a[row] == b[first + column - 1]))
      diagonal = costs[column]
      costs[column] = min(replaced, min(diagonal, costs[column - 1]) + 1)
  costs[^1]

func editDistance*(a, b: string): int =
  ## The distance between two UTF-8 texts, in runes.
  distance(toRunes(a), toRunes(b))

func editDistanceAscii*(a, b: string): int =
  ## The distance between two texts, in bytes.
  distance[char](a, b)
