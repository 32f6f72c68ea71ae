discard """
  output: "ok"
"""
# Each check runs in the compiler and in the program, and must hold in both.

template inBoth(body: untyped) =
  block:
    proc check() = body
    static: check()
    check()

type
  Point = object
    x, y: int
  Shape = object
    name: string
    corners: seq[Point]
    box: array[2, Point]
    weight = 2.5
  Colour = enum red, green = "GREEN", blue
  Token = object
    case kind: Colour
    of red: number: int
    else: text: string
  Link = ref object
    value: int
    next: Link

inBoth: # assignment copies, all the way down
  var first = Shape(name: "a", corners: @[Point(x: 1)])
  var second = first
  second.name.add 'b'
  second.corners[0].x = 7
  second.box[1].y = 9
  doAssert first == Shape(name: "a", corners: @[Point(x: 1)], weight: 2.5)
  first = second
  second.corners.add Point()
  doAssert first.corners.len == 1 and first.box[1].y == 9

inBoth: # a pointer into a value outlives an assignment to it
  var shape: Shape
  let corner = addr shape.box[1]
  let height = addr shape.box[1].y
  shape = Shape(box: [Point(), Point(x: 3, y: 4)])
  doAssert corner.x == 3 and height[] == 4
  height[] = 5
  doAssert shape.box[1].y == 5 and height == addr corner.y

inBoth: # a constant array has an address
  const digits = [3'u8, 1, 4]
  doAssert cast[ptr UncheckedArray[uint8]](addr digits[1])[1] == 4

inBoth: # var parameters and results
  proc bump(value: var int) = inc value
  proc largest(values: var openArray[int]): var int =
    var best = 0
    for index, value in values:
      if value > values[best]: best = index
    values[best]
  var (count, numbers, pair) = (1, @[1, 9, 3], (a: 1, b: "x"))
  bump count
  bump pair.a
  bump numbers.largest
  numbers.toOpenArray(2, 2).largest = 0
  for number in numbers.mitems: number *= 2
  doAssert (count, numbers, pair.a) == (2, @[2, 20, 0], 2)

inBoth: # refs share
  let tail = Link(value: 2)
  let head = Link(value: 1, next: tail)
  tail[] = Link(value: 5)[]
  doAssert head.next.value == 5 and head.next == tail and tail.next.isNil
  var boxed = new int
  let alias = boxed
  boxed[] = 4
  doAssert alias[] == 4

inBoth: # swap and move
  var (left, right) = (Shape(name: "left"), Shape(name: "right"))
  swap left, right
  let taken = move left.name
  doAssert (taken, left.name, right.name) == ("right", "", "left")

inBoth: # strings, short and long
  var text = ""
  for index in 0 ..< 1000:
    text.add char(ord('a') + index mod 26)
    doAssert text[^1] == char(ord('a') + index mod 26)
  var copy = text
  copy[0] = '\xff'
  copy.setLen 3
  doAssert copy == "\xffbc" and text[0] == 'a' and text < copy
  copy.setLen 4
  doAssert copy[3] == '\0' and cstring(copy).len == 3
  doAssert 'x' & "y" & 'z' & $12 & $1.5 & $green & $blue == "xyz121.5GREENblue"

inBoth: # sets
  var letters = {'a' .. 'e'}
  let before = letters
  letters.excl 'c'
  letters.incl 'z'
  doAssert letters - before == {'z'} and letters * before < before and card(letters + before) == 6
  var low = -3'i8
  doAssert -2'i8 in {low .. 0'i8} and 1'i8 notin {low .. 0'i8}
  doAssert cast[uint8]({red, blue}) == 5 and cast[set[Colour]](2'u8) == {green}

inBoth: # variants
  var token = Token(kind: blue, text: "t")
  doAssert token.text == "t"
  token = Token(kind: red, number: 3)
  doAssert token.number == 3

inBoth: # integers are exact at 64 bits
  var (big, wide) = (9_007_199_254_740_993'i64, high(uint64))
  doAssert big + 2 - big == 2 and big * 1000 div 1000 == big and big mod 10 == 3
  doAssert wide + 2 == 1 and wide shr 60 == 15 and wide * wide == 1 and cast[int64](wide) == -1
  doAssert (-big) shr 1 == -4_503_599_627_370_497 and (big and 0xFFFF_FFFF_0000) == 0
  var small = 200'u8
  doAssert small + 100 == 44 and cast[int8](small) == -56 and not small == 55
  var one = 1.0
  doAssert cast[uint64](one) == 0x3FF0_0000_0000_0000'u64 and int(-2.7 * one) == -2

inBoth: # operands run from left to right, even where one holds statements
  var order: seq[int]
  proc note(value: int): int = (order.add value; value)
  let sum = note(1) + (if note(2) > 0: note(3) else: 0) + (try: note(4) except CatchableError: 0)
  doAssert sum == 8 and order == @[1, 2, 3, 4]

block: # values come back as constants
  proc build(): (Shape, Token, set[Colour], array[Colour, float32]) =
    (Shape(name: "n", corners: @[Point(x: 1, y: -1)]), Token(kind: green, text: "g"), {red, green}, [0.5, 1, 2])
  const built = build()
  doAssert built[0] == build()[0] and built[1].text == "g" and built[2] == {red, green} and built[3][blue] == 2
  proc double(value: int): int = value * 2
  const operations = [double]
  doAssert operations[0](4) == 8

var calls {.compileTime.} = 0
proc nextCall(): int {.compileTime.} =
  inc calls
  calls
const (firstCall, secondCall) = (nextCall(), nextCall())
doAssert firstCall == 1 and secondCall == 2

echo "ok"
