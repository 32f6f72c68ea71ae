## The build compiles this and keeps the code that V8 made on the way, so it should use much of the language.
import std/[algorithm, json, macros, math, options, os, sequtils, sets, strformat, strutils, sugar, tables]

type
  Shade = enum light, dark
  Meters = distinct float
  Shape = ref object of RootObj
    name: string
  Circle = ref object of Shape
    radius: Meters
  Token = object
    case isNumber: bool
    of true: number: int
    of false: text: string
  Stack[T; capacity: static int] = object
    items: array[capacity, T]
    count: Natural
  Handle = object
    id: int

proc `=destroy`(handle: Handle) =
  if handle.id > 0: echo "closed ", handle.id

proc `*`(a, b: Meters): Meters {.borrow.}
method area(shape: Shape): float {.base.} = 0.0
method area(circle: Circle): float = PI * float(circle.radius * circle.radius)

proc push[T; capacity: static int](stack: var Stack[T, capacity], item: sink T) {.inline.} =
  stack.items[stack.count] = item
  inc stack.count

iterator squares(limit: int): int {.closure.} =
  for i in 1 .. limit: yield i * i

template twice(body: untyped) =
  for _ in 0 ..< 2: body

macro shown(expression: typed): untyped =
  let label = newLit(expression.repr)
  quote do: `label` & " = " & $`expression`

func primesBelow(limit: int): seq[int] =
  for n in 2 ..< limit:
    if result.allIt(n mod it != 0): result.add n

const primes = primesBelow(60)

proc main() =
  let handle = Handle(id: 1)
  defer: echo handle.id
  var stack: Stack[Token, 4]
  twice: stack.push Token(isNumber: false, text: "x")
  var counts = initTable[string, int]()
  for word in "a b c a".split(' '): counts.mgetOrPut(word, 0) += 1
  let (first, last) = (primes[0], primes[^1])
  let scaled = primes.map(n => n * first).sorted(Descending)
  for square in squares(3):
    case square
    of 1, 2: continue
    of 3 .. 8: echo &"{square:>4} {Circle(radius: Meters(2)).area:.2f}"
    else: break
  try:
    echo parseJson("[1]")[0].getInt, %*{"shades": $ {light, dark}}, some(last), toHashSet(scaled), counts
    raise newException(ValueError, "a" / paramStr(0))
  except ValueError as error:
    echo error.msg, shown(stack.count + 1), stack
  finally:
    while stack.count > 0: dec stack.count

main()
