discard """
output: "ok"
"""
import std/[algorithm, critbits, deques, heapqueue, intsets, lists, options, ropes, sequtils]
import experimental/diff

iterator evens(limit: int): int =
  for number in countup(0, limit, 2): yield number

proc main() =
  block stableSort:
    for size in [0, 1, 2, 3, 7, 16, 33, 100]:
      let keys = toSeq(0 ..< size).mapIt(it * 37 mod 11 * 1000 + it)
      let byThousands = proc (x, y: int): int = cmp(x div 1000, y div 1000)
      doAssert keys.sorted(byThousands) == keys.sorted and keys.sorted.isSorted
      doAssert keys.sorted(Descending) == keys.sorted.reversed
      doAssert keys.mapIt((it, $it)).sortedByIt(it[0] div 1000).mapIt(it[0]) == keys.sorted

  block inconsistentComparisonLosesNothing:
    var calls = 0
    let erratic = proc (x, y: int): int =
      inc calls
      calls * calls mod 7 - 2
    doAssert toSeq(1 .. 60).sorted(erratic).sorted == toSeq(1 .. 60)

  block searchingAndRearranging:
    const ladder = [1, 3, 3, 8]
    doAssert (ladder.lowerBound(3), ladder.upperBound(3), ladder.binarySearch(8), ladder.binarySearch(4)) == (1, 3, 3, -1)
    doAssert ladder.rotatedLeft(-1) == @[8, 1, 3, 3]
    var letters = "abb"
    var arrangements = @[letters]
    while letters.nextPermutation(): arrangements.add letters
    doAssert arrangements == @["abb", "bab", "bba"]
    doAssert product([@[1, 2], @[3]]) == @[@[2, 3], @[1, 3]]

  block sequences:
    var numbers = toSeq(evens(8))
    doAssert numbers.filterIt(it > 2).foldl(a - b) == -10 and numbers.foldr(a - b) == 4
    doAssert numbers.distribute(2) == @[@[0, 2, 4], @[6, 8]] and zip(numbers, "ab") == @[(0, 'a'), (2, 'b')]
    numbers.keepItIf(it != 4)
    numbers.insert([7, 7], 1)
    numbers.delete(3 .. 4)
    doAssert numbers == @[0, 7, 7, 8] and numbers.deduplicate == @[0, 7, 8] and numbers.maxIndex == 3
    doAssert newSeqWith(2, @[1]).concat == @[1, 1] and mapLiterals([1, 2], `$`) == ["1", "2"]
    doAssert count(evens(8)) == 5 and count("abc") == 3 and count([1, 2].toSinglyLinkedRing) == 2

  block queues:
    var heap = [5, 1, 4].toHeapQueue
    heap.push 2
    doAssert heap.pushpop(0) == 0 and heap.replace(9) == 1
    doAssert newSeqWith(4, heap.pop()) == @[2, 4, 5, 9]
    var line: Deque[string]
    for number in 1 .. 9:
      if number mod 2 == 0: line.addFirst $number
      else: line.addLast $number
    line.shrink(fromFirst = 2, fromLast = 3)
    doAssert $line == """["4", "2", "1", "3"]""" and line[^1] == "3" and line.popFirst == "4"
    doAssertRaises(IndexDefect): discard line[3]

  block linkedLists:
    var chain = [1, 2, 3].toDoublyLinkedList
    var more = [4].toDoublyLinkedList
    chain.addMoved more
    for node in chain.nodes:
      if node.value mod 2 == 1: chain.remove node
    doAssert $chain == "[2, 4]" and chain.tail.prev.value == 2 and more.head == nil
    var ring = [1, 2].toDoublyLinkedRing
    ring.prepend 0
    ring.remove ring.find(2)
    doAssert $ring == "[0, 1]" and ring.head.prev.value == 1

  block packedSets:
    var wide = toSeq(-40 .. 40).mapIt(it * 100).toIntSet
    doAssert wide.len == 81 and -4000 in wide and -3999 notin wide
    doAssert not wide.missingOrExcl(0) and wide.missingOrExcl(0)
    doAssert toSeq(wide * [-100, 0, 5, 700].toIntSet).sorted == @[-100, 700]

  block prefixTrees:
    var words = {"tea": 1, "ten": 2, "te": 3, "to": 4, "te\0": 5}.toCritBitTree
    words.excl "ten"
    doAssert toSeq(words.keysWithPrefix("te")) == @["te", "te\0", "tea"] and words["to"] == 4
    doAssert toSeq(words.keysWithPrefix("tx")).len == 0 and words.commonPrefixLen == 1

  block optionalValues:
    doAssert some(2).map(proc (x: int): string = $x) == some("2") and none(int).get(7) == 7
    doAssert $some("a") == "some(\"a\")" and $none(int) == "none(int)" and option[ref int](nil).isNone
    doAssertRaises(UnpackDefect): discard none(int).get

  block ropesAndDiffs:
    let greeting = "$2, ${1}!" % [rope("you"), rope("Hi")]
    doAssert $greeting == "Hi, you!" and greeting[4] == 'y' and greeting.len == 8
    doAssert diffText("a\nb\nc", "a\nx\ny\nc") == @[Item(startA: 1, startB: 1, deletedA: 1, insertedB: 2)]

static: main()
main()
echo "ok"
