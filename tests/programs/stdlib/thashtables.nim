discard """
output: "ok"
"""
import std/[algorithm, hashes, sequtils, sets, strtabs, strutils, tables]

type Clashing = distinct int

proc `==`(a, b: Clashing): bool {.borrow.}
proc hash(key: Clashing): Hash = int(key) mod 3 - 2 # Long probe paths that wrap around, and the hash 0.

proc main() =
  block hashValues:
    doAssert hash(7) == -7855962892973491642 and hash((1, "a")) == 4503073964935643945 and hash(-0.0) == hash(0.0)
    doAssert [0, 3, 5, 12, 20, 40, 150].mapIt(hash("0123456789".repeat(15).substr(0, it - 1)) and 0xffff) == @[16463, 29532, 55682, 51797, 29302, 33724, 37888]
    doAssert hash("text") == hash(['t', 'e', 'x', 't']) and hash("context", 3, 6) == hash("text")
    doAssert hashIgnoreStyle("Max_Size") == hashIgnoreCase("MAXSIZE")

  block order:
    doAssert ${"one": 1, "two": 2, "three": 3}.toTable == """{"three": 3, "one": 1, "two": 2}"""
    doAssert $toHashSet([1, 2, 3, 4, 5]) == "{3, 4, 2, 5, 1}"
    doAssert $"hello".toCountTable == "{'o': 1, 'h': 1, 'l': 2, 'e': 1}"

  block access:
    var stock: Table[string, seq[int]]
    stock.mgetOrPut("nut").add 1
    stock["nut"].add 2
    doAssert not stock.hasKeyOrPut("bolt", @[]) and stock.hasKeyOrPut("bolt", @[9]) and stock["bolt"].len == 0
    let snapshot = stock
    var taken: seq[int]
    doAssert stock.pop("nut", taken) and taken == @[1, 2] and "nut" notin stock and "nut" in snapshot
    try:
      discard stock["nut"]
      doAssert false
    except KeyError as failure:
      doAssert failure.msg == "key not found: nut"

  block againstAList:
    var plain: Table[Clashing, int]
    var ordered: OrderedTable[Clashing, int]
    var expected: seq[(Clashing, int)]
    for step in 1 .. 400:
      let key = Clashing(step * step mod 53)
      let place = expected.mapIt(it[0]).find(key)
      if step mod 3 == 0:
        plain.del key
        ordered.del key
        if place >= 0: expected.delete place
      else:
        plain[key] = step
        ordered[key] = step
        if place >= 0: expected[place][1] = step
        else: expected.add (key, step)
      doAssert plain.len == expected.len and toSeq(ordered.pairs) == expected
      doAssert expected.allIt(plain[it[0]] == it[1] and ordered[it[0]] == it[1])

  block sorting:
    let ranks = {"b": 2, "c": 1, "a": 3}.newOrderedTable
    ranks.sort(proc (x, y: (string, int)): int = cmp(x[1], y[1]), Descending)
    doAssert $ranks == """{"a": 3, "b": 2, "c": 1}""" and ranks["c"] == 1
    var letters = "abbccc".toCountTable
    letters.inc('a', -1)
    doAssert letters.len == 2 and letters.largest == ('c', 3) and letters['z'] == 0
    letters.sort()
    doAssert toSeq(letters.keys) == @['c', 'b']

  block setAlgebra:
    let (odd, small) = ([1, 3, 5].toHashSet, [1, 2, 3].toHashSet)
    doAssert odd * small == [1, 3].toHashSet and odd - small == [5].toHashSet and odd -+- small == [2, 5].toHashSet
    doAssert odd < odd + small and not odd.disjoint(small)
    var queue = ["x", "y", "x", "z"].toOrderedSet
    queue.excl "x"
    queue.incl "x"
    doAssert $queue == """{"y", "z", "x"}"""

  block stringTables:
    let settings = newStringTable({"Max_Size": "9"}, modeStyleInsensitive)
    settings["maxsize"] = "10"
    doAssert settings.len == 1 and "$MAXSIZE ${max_size}$$" % settings == "10 10$"
    doAssert `%`("$other", settings, {useKey}) == "$other"

static: main()
main()

block routinesAsKeys:
  proc counter(start: int): proc (): int = (proc (): int = start)
  let (first, second) = (counter(1), counter(2))
  doAssert [first, second, first].toHashSet.len == 2 and hash(main) == hash(cast[pointer](main))

block changeWhileIterating:
  var numbers = {1: 1}.toTable
  doAssertRaises(AssertionDefect):
    for key in numbers.keys: numbers[key + 1] = 0
  numbers.withValue(1, value): value[] = 5
  doAssert numbers[1] == 5
echo "ok"
