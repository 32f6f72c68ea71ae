discard """
output: "ok"
"""
import std/[algorithm, decls, enumerate, enumutils, options, sequtils, sets, setutils, sugar, tables, with, wrapnils]

type
  Sparse = enum
    first = (1, "1st"), second = 4, third = 9
  Link = ref object
    next: Link
    case named: bool
    of true: name: string
    of false: discard
  Settings = object
    width: int
    tags: seq[string]

proc widen(settings: var Settings; by: int) = settings.width += by

proc main() =
  block lambdas:
    proc twice(step: int -> int; start: int): int = step(step(start))
    let subtract = (a, b: int) => a - b
    doAssert twice(x => x * 3, 2) == 18 and subtract(5, 3) == 2
    doAssert twice(((x: int) -> int) => x - 1, 2) == 0
    var readers: seq[() -> int]
    for number in 1 .. 3:
      capture number: readers.add () => number
    doAssert readers.mapIt(it()) == @[1, 2, 3]

  block comprehensions:
    let squares = collect:
      for number in 1 .. 5:
        if number mod 2 == 1: number * number
    doAssert squares == @[1, 9, 25]
    doAssert collect(for word in ["a", "bb"]: {word: word.len}) == {"a": 1, "bb": 2}.toTable
    doAssert collect(initHashSet(4), for c in "aab": {c}) == ['a', 'b'].toHashSet

  block subjects:
    let unsorted = @[3, 1]
    doAssert unsorted.dup(add(2), sort) == @[1, 2, 3] and unsorted == @[3, 1]
    var settings: Settings
    with settings:
      width = 10
      widen 5
      with tags: add "wide"
    doAssert settings == Settings(width: 15, tags: @["wide"])
    var tag {.byaddr.} = settings.tags[0]
    tag.add "r"
    doAssert settings.tags == @["wider"]

  block counting:
    var seen: seq[(int, char)]
    for position, letter in enumerate(1, "xyz"): seen.add (position, letter)
    doAssert seen == @[(1, 'x'), (2, 'y'), (3, 'z')]

  block enums:
    doAssert toSeq(Sparse) == @[first, second, third] and first.symbolName == "first" and third.symbolRank == 2
    doAssert {second}.complement == {first, third} and "abba".toSet == {'a', 'b'}

  block brokenChains:
    let chain = Link(named: false, next: Link(named: true, name: "end"))
    doAssert ?.chain.next.name == "end" and ?.chain.name == "" and ?.chain.next.next.next.name.len == 0
    doAssert ??.chain.next.name.len == some(3) and (??.chain.next.next.name).isNone

static: main()
main()
echo "ok"
