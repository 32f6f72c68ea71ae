discard """
output: "done"
"""
import std/sets

block categories:
  proc kind(x: int): string = "int"
  proc kind(x: int16): string = "int16"
  proc kind[T](x: T): string = "generic"
  var small: range[0 .. 4]
  doAssert [kind(1), kind(1'i16), kind(1'i32), kind(small)] == ["int", "int16", "generic", "generic"]

block mixedWidths:
  let (word, wide) = (1, 2'i64)
  doAssert word + wide is int64
  doAssert wide * word is int64
  doAssert chr(65'u8) == 'A'
  let single = 1'f32
  doAssert single * 2.0 is float64 and single * 2 is float32

block mutability:
  proc access(x: int): string = "value"
  proc access(x: var int): string = "variable"
  var changing = 1
  let fixed = 1
  doAssert (access(changing), access(fixed)) == ("variable", "value")

block constants:
  proc known(x: int): bool = false
  proc known(x: static int): bool = true
  var late = 1
  doAssert known(1 + 2) and not known(late)

block structureBeatsClasses:
  type Sized = concept x
    x.len is int
  proc pick(x: Sized): string = "concept"
  proc pick[T](x: seq[T]): string = "seq"
  proc shape(x: object): string = "object"
  proc shape[T](x: HashSet[T] | set[T]): string = "set"
  doAssert (pick(@[1]), pick("text")) == ("seq", "concept")
  doAssert shape(initHashSet[int]()) == "set"

block nearestAncestor:
  type
    Root = ref object of RootObj
    Middle = ref object of Root
    Leaf = ref object of Middle
  proc level(x: Root): int = 0
  proc level(x: Middle): int = 1
  doAssert level(Leaf()) == 1

block constraintBeatsNone:
  type
    Base = ref object of RootObj
    Child = ref object of Base
    Row[N: static int] = array[N, int]
  proc bound[T](x: T): bool = false
  proc bound[T: Base](x: T): bool = true
  proc sized[N](row: Row[N]): bool = false
  proc sized(row: Row[2]): bool = true
  var row: Row[2]
  doAssert bound(Child()) and sized(row)

block parametersAfterVarargs:
  proc middle(first: int; inner: varargs[int]; last: int): seq[int] = @inner
  doAssert middle(1, 2, 3, 4) == @[2, 3]

block trailingBlock:
  template guarded(limit = 2; body: untyped) =
    for _ in 1 .. limit: body
  var runs = 0
  guarded: inc runs
  doAssert runs == 2

block defaultNamesEarlierParameter:
  var calls = 0
  proc next(): int =
    inc calls
    calls
  proc pair(first: int; second = first * 10): (int, int) = (first, second)
  doAssert pair(next()) == (1, 10)

block overloadedEnumFields:
  type
    Light = enum red, green
    Card = enum red, black
  proc isCard(x: Card): bool = true
  let light: Light = red
  doAssert light == red and isCard(red)
  doAssert {green, red} is set[Light]

block unorderedEnum:
  type Code = enum late = 5, early = 1, following
  doAssert (ord(following), low(Code), high(Code)) == (2, early, late)

block emptyContainers:
  proc total(items: seq[int]; extra: openArray[int]): int = items.len + extra.len
  let nested = @[@[], @[1]]
  let chosen = if nested.len == 0: @[] else: @["a"]
  doAssert total(@[], []) == 0 and nested[0] is seq[int] and chosen == @["a"]

block overflowWaitsForRunTime:
  doAssertRaises(OverflowDefect): discard high(int8) + 1'i8

echo "done"
