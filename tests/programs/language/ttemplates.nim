discard """
output: "done"
"""
import std/macros

block hygiene:
  let value = 1
  template shadowing(): int =
    let value = 2
    value
  template injecting() =
    let visible {.inject.} = 3
  injecting()
  doAssert (shadowing(), value, visible) == (2, 1, 3)

block constructedNames:
  template counterFor(name) =
    var `name Count` = 5
  counterFor(visit)
  doAssert visitCount == 5

block innerTemplateParameterAsField:
  type Point = object
    x, y: int
  template withGetter(point: Point) =
    template get(field): int {.inject.} = point.field
  withGetter(Point(x: 1, y: 2))
  doAssert get(y) == 2

block typedArgumentUsedTwice:
  template both(value: int): (int, int) = (value, value)
  var counter = 0
  let results = both:
    let step = counter + 1
    counter = step
    step
  doAssert results == (1, 2)

block checkedTreeInsideAnotherExpansion:
  template orElse(first: int; second: untyped): int =
    let held = first
    if held > 0: abs(held) else: second
  proc run(n: int): int = n.orElse(2).orElse(3).orElse(4)
  doAssert run(0) == 2

block typedCodeIsCheckedAgain:
  macro twice(body: typed): untyped = newStmtList(newBlockStmt(body), newBlockStmt(body))
  proc run(): int =
    var total = 0
    twice:
      var step = 1
      for n in 1 .. 2: step += n
      total += step
    total
  doAssert run() == 8

block gatheredArgumentsAreSpread:
  macro howMany(items: varargs[untyped]): int = newLit(items.len)
  template relay(items: varargs[typed]): int = howMany(items)
  doAssert relay(1, "two", 3.0) == 3

block loopHasATypeForTypeof:
  doAssert typeof(block: (for item in @[1.5]: item)) is float

block declaredOnlyOnce:
  template ensureCounter() =
    when not declaredInScope(counter):
      var counter {.inject.} = 0
    inc counter
  ensureCounter()
  ensureCounter()
  doAssert counter == 2

let level = 1
block qualifiedNameBoundPastAParameter:
  template both(level: int): (int, int) =
    bind ttemplates.level
    (ttemplates.level, level)
  doAssert both(2) == (1, 2)

block aliasTemplate:
  var storage = @[1, 2]
  template items2: seq[int] = storage
  items2[1] = 5
  doAssert storage == @[1, 5]

{.push experimental: "openSym".}
block injectedNameComesFirst:
  const reason = "outer"
  template explained(limit: int; body: untyped): string =
    block:
      let reason {.inject.} = "inner"
      body
  proc run[T](): string = explained(1, reason)
  doAssert run[int]() == "inner"
{.pop.}

block termRewriting:
  proc slow(x: int): int = x
  template fast{slow(x)}(x: int{lit}): int = -x
  let variable = 3
  doAssert (slow(3), slow(variable)) == (-3, 3)

echo "done"

block templateSpellsSink:
  template taken(T: type): type = sink T
  proc store[T](list: var seq[T], value: taken T) = list.add move(value)
  var names: seq[string]
  names.store "a"
  doAssert names == @["a"]

block typedArgumentWithLocalUsedTwice:
  template three(): int =
    let value = 3
    value
  template doubled(x: int): int = x + x
  proc six(): int = doubled(three())
  doAssert six() == 6

block tupleOfRangesConverts:
  proc measured(): tuple[name: string, size: Natural] = ("a", 2)
  let plain: tuple[name: string, size: int] = measured()
  doAssert plain == ("a", 2)

block genericMacroParameterLeavesRoutineVisible:
  proc describe(text: string): string = "<" & text & ">"
  macro tagged[T](describe: seq[T]): string = newLit(describe("x"))
  doAssert tagged(@[1]) == "<x>"
