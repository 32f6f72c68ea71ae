discard """
output: "done"
"""
block defaults:
  type
    Margin = tuple
      top: int = 4
      note: string
    Page = object
      margin: Margin
      number: range[1 .. 99]
      title = "untitled"
  let page = Page()
  var count: range[1 .. 9]
  doAssert (page.margin.top, page.number.int, page.title, count.int) == (4, 1, "untitled", 1)

block discriminantKnownFromCase:
  type
    Kind = enum number, word, phrase
    Token = object
      case kind: Kind
      of number: value: int
      of word, phrase: text: string
  proc tokenOf(kind: Kind): Token =
    case kind
    of number: Token(kind: kind, value: 1)
    else: Token(kind: kind, text: "t")
  doAssert tokenOf(phrase).text == "t"

block fieldsFollowTheBranch:
  type Choice = object
    case isText: bool
    of true: text: string
    of false: number: int
  var names: seq[string]
  for name, _ in Choice(isText: true, text: "x").fieldPairs: names.add name
  doAssert names == @["isText", "text"]

block borrowing:
  type
    Point = object
      x: int
    Place {.borrow: `.`.} = distinct Point
    Money = distinct int
  proc `+`(a, b: Money): Money {.borrow.}
  proc `+=`(a: var Money; b: Money) {.borrow.}
  var purse = Money(1) + Money(2)
  purse += Money(4)
  doAssert purse.int == 7 and Place(Point(x: 3)).x == 3

block nestedUnpacking:
  let (a, (b, _), c) = (1, ("two", 2.0), '3')
  var (left, right) = (1, 2)
  (left, right) = (right, left)
  doAssert (a, b, c, left, right) == (1, "two", '3', 2, 1)

block variableDoesNotHideType:
  var seq = 1
  var items: seq[int]
  doAssert seq + items.len == 1

block discardableCallAfterResult:
  proc noise(): int {.discardable.} = 9
  proc pick(early: bool): int =
    if early: result = 1
    noise()
  doAssert (pick(true), pick(false)) == (1, 0)

method kindName(T: typedesc[RootObj]): string = $T
doAssert RootObj.kindName == "RootObj"

block overlappingSetLabel:
  case 12
  of {1 .. 15, 10 .. 20}: discard
  else: doAssert false

echo "done"
