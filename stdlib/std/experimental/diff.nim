## The differences between two sequences or texts, by Myers's greedy algorithm.
## It takes time and memory by the square of the number of differences.

import std/[algorithm, strutils, tables]

type Item* = object
  ## One run of differences: at `startA` and `startB`, `deletedA` elements of the
  ## first input give way to `insertedB` elements of the second.
  startA*: int
  startB*: int
  deletedA*: int
  insertedB*: int

func comesByInsertion(previous: seq[int]; deletions: int): bool =
  deletions == 0 or (deletions < previous.len and previous[deletions - 1] < previous[deletions])

func furthestReaches(a, b: openArray[int]): seq[seq[int]] =
  ## For each number of edits, and of deletions among them, how far into `a` they
  ## can get. The last entry is the one that reaches both ends.
  result = @[]
  while true:
    let edits = result.len
    result.add newSeqOfCap[int](edits + 1)
    for deletions in 0 .. edits:
      var x = if edits == 0: 0
              elif comesByInsertion(result[edits - 1], deletions): result[edits - 1][deletions]
              else: result[edits - 1][deletions - 1] + 1
      let lead = edits - 2 * deletions
      while x < a.len and x + lead < b.len and a[x] == b[x + lead]: inc x
      result[edits].add x
      if x == a.len and x + lead == b.len: return

proc diffInt*(arrayA, arrayB: openArray[int]): seq[Item] =
  ## The fewest deletions and insertions that turn `arrayA` into `arrayB`.
  result = @[]
  let reaches = furthestReaches(arrayA, arrayB)
  var deletions = reaches[^1].high
  for edits in countdown(reaches.high - 1, 0):
    let inserted = ord(comesByInsertion(reaches[edits], deletions))
    deletions -= 1 - inserted
    let x = reaches[edits][deletions]
    var item = Item(startA: x, startB: x + edits - 2 * deletions, deletedA: 1 - inserted, insertedB: inserted)
    if result.len > 0 and result[^1].startA == x + item.deletedA:
      let adjoining = result.pop()
      item.deletedA += adjoining.deletedA
      item.insertedB += adjoining.insertedB
    result.add item
  reverse result

proc diffText*(textA, textB: string): seq[Item] =
  ## `diffInt` on the lines of two texts.
  var numbers = initTable[string, int]()
  var coded: array[2, seq[int]]
  for side, text in [textA, textB]:
    for line in splitLines(text): coded[side].add numbers.mgetOrPut(line, numbers.len)
  diffInt(coded[0], coded[1])
