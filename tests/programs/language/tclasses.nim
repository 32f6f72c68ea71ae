discard """
output: "ok"
"""
# Type classes, `void` and `iterable` in generic signatures.

block: # in the body, a parameter's class stands for its type
  type Pair[T] = object
    left, right: T
  proc mirrored(pair: Pair): Pair = Pair(left: pair.right, right: pair.left)
  proc reread(value: SomeInteger): int =
    var copy: SomeInteger
    copy = value
    cast[ptr SomeInteger](addr copy)[].int + sizeof(SomeInteger)
  doAssert mirrored(Pair[char](left: 'a', right: 'b')).left == 'b'
  doAssert reread(10'i16) == 12

block: # a name for `typedesc` binds once
  type Same = typedesc
  proc twins(A, B: Same) = discard
  doAssert compiles(twins(int, int)) and not compiles(twins(int, char))

block: # a statement can be passed for a generic parameter, and runs
  var runs = 0
  proc tick() = inc runs
  proc nameOf[T](value: T): string = $T
  proc pass[T](value: T): T = value
  doAssert nameOf(tick()) == "void"
  pass(tick())
  doAssert runs == 2

block: # a closure iterator is iterable
  iterator evens(limit: int): int {.closure.} =
    for n in countup(0, limit, 2): yield n
  template total(items: iterable): int =
    var sum = 0
    for item in items: sum += item
    sum
  doAssert total(evens(6)) == 12

block: # a call through a generic proc type has no effects
  type Source[T] = proc (): T
  proc pull(source: Source[int]): int {.gcsafe, raises: [].} = source()
  doAssert pull(proc (): int = 3) == 3

block: # an inferred result clashes with no other overload's
  proc double(text: sink string): auto = (text, text)
  doAssert compiles(double("a"))
  proc double(text: sink string) = discard

block: # routines of one's own may be called `compiles` and `quote`
  proc compiles(level: int): int = level
  template quote(mark: string; body: untyped): string = mark & body
  doAssert compiles(level = 3) == 3
  let quoted = quote(">"):
    "text"
  doAssert quoted == ">text"

{.experimental: "notnil".}
block:
  type Cell = ref object
  proc fresh(T: typedesc): T not nil = new result
  doAssert fresh(Cell) != nil

type
  Shape[T] = ref object of RootObj
  Disc[T] = ref object of Shape[T]
  Ring[T] = ref object of Shape[T]
method label[T](shape: Shape[T]): string {.base.} = "shape"
method label[T](shape: Disc[T]): string = "disc of " & $T

method size(shape: RootRef): int {.base.} = 0
method size[T](shape: Disc[T]): int = 1
doAssert RootRef(Disc[int]()).size == 0

block: # an override is reached though no call names its type
  let shapes: seq[Shape[int]] = @[Disc[int](), Ring[int]()]
  doAssert shapes[0].label == "disc of int" and shapes[1].label == "shape"
  doAssert $typeof([Disc[int](), Ring[int]()][0]) == $Shape[int]

echo "ok"
