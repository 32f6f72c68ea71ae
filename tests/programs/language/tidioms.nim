# Forms that published packages rely on.
import std/[bitops, macros, options]

block literals:
  let half: float = +1
  doAssert half == 1.0 and "\u41" == "A" and '\x9' == '\t'
  var mode = 7'i32
  doAssert (mode and bitnot(2)) is int32

block listOfExceptions:
  proc raiseOs() = raise newException(OSError, "")
  template ignoring(body: untyped; kinds: varargs[untyped]) =
    try: body
    except kinds: discard
  ignoring(raiseOs(), IOError, OSError)

block recursionInsideGeneric:
  proc depth[T](items: seq[T]): int =
    proc add[U](items: seq[U]; start: int): int = (if start == items.len: 0 else: 1 + add(items, start + 1))
    add(items, 0)
  doAssert depth(@['a', 'b']) == 2

{.push raises: [], gcsafe.}
let spliced {.compileTime.} = ident"x"
proc quoted(): NimNode {.used.} = quote do: `spliced`
{.pop.}

{.push raises: [].}
proc constant(): proc (): int = (proc (): int = 4)
proc viaPushedType(): int = constant()()
{.pop.}
doAssert viaPushedType() == 4

block genericProcType:
  type Measure[T] = proc (item: T): int
  func apply(measure: Measure[string]): int = measure("abc")
  doAssert apply(proc (item: string): int = item.len) == 3

block fieldOfType:
  type Point = object
    x: int8
  proc nameOf(T: typedesc): string = $T
  doAssert nameOf(Point.x) == "int8"

block typeMeetsConcept:
  type
    Listable = concept c
      for item in items(c): discard
    Colour = enum red, green
  proc size(source: Listable): int =
    for _ in source: inc result
  doAssert size(Colour) == 2

block typeShorthand:
  template `?`(T: typed): type Option[T] = Option[T]
  proc orZero[T](maybe: ?T): T = maybe.get(default(T))
  doAssert orZero(some 3) == 3

block castToVar:
  let counter = create(int)
  inc cast[var int](counter)
  doAssert counter[] == 1
  dealloc counter

block pureFieldBehindVariable:
  type Move {.pure.} = enum cut, flip
  let cut = "a variable"
  case Move.cut
  of cut: doAssert cut.len > 0
  of flip: doAssert false

proc finderOf(name: cstring): pointer =
  proc twice(n: cint): cint {.cdecl.} = 2 * n
  if name == "doubled": cast[pointer](twice) else: nil
proc doubled(n: cint): cint {.importc, cdecl, dynlib: finderOf("0").}
proc nimLoadProcs0() {.importc.}
nimLoadProcs0()
doAssert doubled(4) == 8

block floatToEnum:
  type Step = enum stay, go
  var stored = 1'f32
  doAssert Step(stored) == go

block unconvertedArguments:
  template greeting(name: cstring): string = "hello " & name
  template wide(n: int64): bool = n is int64
  doAssert greeting("you") == "hello you" and not wide(1'i8)

block classAsGenericArgument:
  proc emptyOf[T](): seq[T] = @[]
  proc none(sample: SomeFloat): auto = emptyOf[SomeFloat]()
  doAssert none(1'f32) is seq[float32]

macro `:=`(name, value: untyped): bool = quote do: (let `name` = `value`; true)
proc described[T](item: T): string = (if get := item: $get else: "")
doAssert described(5) == "5"

proc same(n: SomeInteger): typeof(n) = n
macro inMacro(): int = newLit(same(3) + 1)
doAssert inMacro() == 4

block genericBeatsTree:
  proc `&=`[T](bits: var T; mask: T) = bits = bits and mask
  proc kindOf[T](value: T): string = "generic"
  template kindOf(value: untyped): string {.used.} = "tree"
  var bits = 6
  bits &= 3
  doAssert bits == 2 and kindOf(1) == "generic"

block instanceBeatsConcept:
  type
    Pile[T] = object
      items: seq[T]
    Holder[T] = concept h
      h.items is seq[T]
  proc kindOf[T](target: var Pile[T]): string = "pile"
  proc kindOf[T](target: var Holder[T]): string {.used.} = "holder"
  var pile = Pile[int]()
  doAssert kindOf(pile) == "pile"

block generatedTemplate:
  macro alias(value, name: untyped) =
    newProc(genSym(nskTemplate, $name), [ident"untyped"], value, nnkTemplateDef)
  alias(40 + 2, answer)
  doAssert answer == 42

template found(module: untyped): bool =
  import module
  true
when found(std/editdistance): doAssert editDistance("a", "b") == 1

proc neverUsed(T: type int): T {.used.} = 1.missingRoutine
static: doAssert not compiles(neverUsed(int))
proc usesLater(T: type int): T = 5.declaredLater
proc declaredLater(n: int): int = n
doAssert usesLater(int) == 5

block boundMethodCall:
  template defineSize(name: untyped) {.dirty.} =
    bind isSome
    proc name(maybe: auto): int = ord(maybe.isSome)
  defineSize(size)
  doAssert size(some 1) == 1

macro defineLength() =
  let result0 = nnkBracketExpr.newTree(ident"array", ident"N", ident"int")
  let name = ident"doubledItems"
  quote do:
    proc `name`[N: static int](items: array[N, int]): `result0` = [2 * items[0]]
defineLength()
doAssert doubledItems([2]) == [4]

block namedIndexType:
  type Third = range[1..3]
  let names: array[Third, string] = ["a", "b", "c"]
  for index in names.low .. names.high:
    case index
    of 1 .. 3: doAssert names[index].len == 1

type
  Shape = ref object of RootObj
  Circle = ref object of Shape
method itself(shape: Shape): Shape {.base.} = shape
method itself(circle: Circle): Circle {.base.} = nil
doAssert Shape(Circle()).itself != nil and Circle().itself == nil

proc lowest(n, limit: int): int = min(n, limit)
template tidioms: int = 7
doAssert tidioms.lowest(9) == 7

block aliasOfOpenArray:
  type Row[T] = openArray[T]
  proc width(row: Row): int = row.len
  doAssert width([1, 2]) == 2

type Wrapped = distinct NimNode
proc fault(text: string): Wrapped {.compileTime.} = Wrapped(nnkPragma.newTree(newColonExpr(ident"error", newLit text)))
proc orFault(node: NimNode): NimNode = (if node.isNil: NimNode(fault("missing")) else: node)
macro kept(node: untyped): untyped = orFault(node)
doAssert kept(1) == 1

block boundClassAsReceiver:
  type Digits[N: static int] = array[N, byte]
  proc size(digits: Digits): int = Digits.len
  doAssert size([1'u8, 2]) == 2

block spreadInParentheses:
  macro count(list: untyped): int = newLit(list.len)
  template counted(items: varargs[untyped]): int = count((items))
  doAssert counted() == 0 and counted(a, b, c) == 3

block aliasThroughType:
  type Counted = type(1 + 1)
  doAssert $Counted == "int"

template shown(n: int): string = shown(n > 0)
proc shown(flag: bool): string = $flag
doAssert shown(1) == "true"

block typedAsWildcard:
  type Grid[T] = object
    cells: ptr UncheckedArray[T]
    width: int
  macro widthOf(grid: Grid[typed]): int = newDotExpr(grid, ident"width")
  doAssert widthOf(Grid[char](width: 3)) == 3 and not compiles(widthOf(3))

block genericParameterFromOutside:
  template routine(name, parameter, kind, body: untyped) =
    proc name[Item](parameter: kind): Item = body
  routine(first, items, seq[Item], items[0])
  doAssert first(@['a']) == 'a'

block typeDeclaredInArgument:
  template declaring(name: untyped) =
    when not declared(name):
      type name = distinct int
  template metres(count: int): untyped =
    declaring(Metre)
    Metre(count)
  macro doubled(length: typed): untyped =
    quote do:
      declaring(Metre)
      Metre(`length`.int * 2)
  doAssert doubled(metres(4)).int == 8

block effectsInGenericArguments:
  type Slot[T] = object
    item: T
  proc slot[T](item: T): Slot[T] = Slot[T](item: item)
  proc call(safe: Slot[proc (): int {.gcsafe.}]): int {.gcsafe.} = safe.item()
  var log {.global.} = @[1]
  var free: Slot[proc (): int]
  free.item = proc (): int = log.len
  let safe: Slot[proc (): int {.gcsafe.}] = slot(proc (): int {.closure.} = 2)
  doAssert free.item() == 1 and call(safe) == 2
  free = safe
  doAssert free.item() == 2

block typeTreesOfTypes:
  proc views[T](value: T): seq[string] = @[getTypeInst(T).repr, getTypeInst(typeof(value)).repr]
  const seen = views(@[1])
  doAssert seen == @["seq[int]", "typeDesc[seq[int]]"]

template described(text: string) {.pragma.}
template internal() {.pragma.}
{.pragma: unlisted, internal.}

block pragmasOfFields:
  type Settings = object
    level {.described: "a" & "b", unlisted.}: int
  macro pragmasOf(kind: typed): string = newLit(kind.getImpl[2][2][0][0][1].repr)
  doAssert pragmasOf(Settings) == """ {.described: "ab", internal.}"""

block parameterNamedLikeRoutine:
  template lowest(countSetBits: int): int = bitops.countSetBits(countSetBits)
  doAssert lowest(7) == 3

block templateAsDefault:
  template twice(value: int): int = value * 2
  template applied(value: int; change = twice): int = change(value)
  doAssert applied(4) == 8

block nilAfterEndlessLoop:
  proc firstEven(start: int): Option[int] =
    var number = start
    while true:
      if number mod 2 == 0: return some(number)
      inc number
    nil
  doAssert firstEven(3) == some(4)

block lengthFromCompileTimeVariable:
  const copied = block:
    var source {.compileTime.} = @[4, 5]
    var target {.compileTime.}: array[source.len, int]
    for index, item in source: target[index] = item
    target
  doAssert copied == [4, 5]

block staticBeatsPlain:
  proc power(base: float; exponent: static SomeInteger): string = "static"
  proc power(base: float; exponent: SomeInteger): string = "plain"
  var exponent = 2
  doAssert power(1.0, 2) == "static" and power(1.0, exponent) == "plain"

block typedescThroughTypedMacro:
  macro again(definition: typed): untyped = copyNimTree(definition)
  proc make(kind: typedesc[char]): int {.again.} = 1
  doAssert char.make == 1

block movedBetweenLikeInstances:
  type
    Point = tuple[x, y: int]
    Unique[T] = object
      item: T
  proc `=copy`[T](target: var Unique[T]; source: Unique[T]) {.error.}
  proc unique[T](item: T): Unique[T] = Unique[T](item: item)
  proc consume(point: sink Unique[Point]): int = point.item.y
  doAssert consume(unique((1, 2))) == 2

block fileByValue:
  proc fieldCount[T](value: T): int =
    for _ in value.fields: inc result
  doAssert fieldCount(stdout[]) == 0

block nameInTypeDefinition:
  type Metre = distinct float
  macro shapeOf(kind: typed): NimNodeKind = newLit(kind.getImpl[0].getTypeImpl.kind)
  doAssert shapeOf(Metre) == nnkDistinctTy

block closureDeclaredAhead:
  proc rounds(): int =
    var count = 0
    proc pong(left: int)
    proc ping(left: int) =
      if left > 0: pong(left)
    proc start() = ping(2)
    proc pong(left: int) =
      inc count
      ping(left - 1)
    let again = start
    start()
    again()
    count
  const early = rounds()
  doAssert rounds() == 4 and early == 4

block pointerToCharAsCString:
  proc length(text: cstring): int = text.len
  var word = "word"
  doAssert length(addr word[1]) == 3

block fieldNamedLikeType:
  type Kind = enum Option, Other
  proc isWrapped(value: int | Option): bool = value isnot int
  doAssert isWrapped(some(1)) and not isWrapped(1)

template ranked(rank = 3) {.pragma.}

block defaultsOfPragma:
  type Entry = object
    name {.ranked.}: string
  macro rankOf(kind: typed): int = kind.getImpl[2][2][0][0][1][0][1]
  doAssert rankOf(Entry) == 3

block headerThroughTypedMacro:
  macro implemented(header: typed): untyped = newProc(ident(header.name.strVal), [ident"int"], newLit(5))
  proc outer(): int =
    proc five(): int {.implemented.}
    five()
  doAssert outer() == 5
