discard """
matrix: "-d:nimtsVerifyIr; -d:release"
"""
# Iterators, closures, exceptions and methods.

block inlineIteratorsRunTheirFinally:
  var log = ""
  iterator guarded(): int =
    try:
      yield 1
      yield 2
    finally: log.add "f"
  proc first(): int =
    for x in guarded(): return x
  doAssert first() == 1
  for x in guarded():
    if x == 1: continue
    log.add $x
  doAssert log == "f2f"

block closuresShareTheirVariables:
  proc counter(start: int): (proc (): int, proc ()) =
    var count = start
    proc make(): proc (): int =
      let step = 2
      result = proc (): int =
        count += step
        count
    (make(), proc () = count = start)
  let (next, restart) = counter(10)
  doAssert next() == 12 and next() == 14
  restart()
  doAssert next() == 12

block closuresInsideAnInlineIterator:
  iterator adders(limit: int): proc (x: int): int =
    var amount = 0
    while amount < limit:
      inc amount
      yield proc (x: int): int = x + amount
  proc total(): int =
    for add in adders(3): result = add(result)
  doAssert total() == 6

block closureIteratorsResumeInsideHandlers:
  iterator steps(): string {.closure.} =
    try:
      yield "try"
      raise newException(IOError, "broken")
    except IOError:
      yield "except"
      yield getCurrentExceptionMsg()
    finally:
      yield "finally"
  var seen: seq[string]
  for step in steps():
    doAssert getCurrentException() == nil
    seen.add step
  doAssert seen == @["try", "except", "broken", "finally"]

block eachInstanceOfAnIteratorHasItsOwnState:
  proc upTo(limit: int): iterator (): string =
    result = iterator (): string =
      var text = ""
      for i in 1 .. limit:
        text.add $i
        yield text
  let (short, long) = (upTo(1), upTo(3))
  doAssert long() == "1" and short() == "1" and long() == "12"
  doAssert short() == "" and finished(short) and not finished(long)

block handlersNest:
  proc inner(): string =
    try: raise newException(KeyError, "outer")
    except ValueError as first:
      try: raise newException(IOError, "inner")
      except OSError, IOError: result.add getCurrentExceptionMsg()
      result.add first.msg & getCurrentExceptionMsg()
  doAssert inner() == "innerouterouter"
  doAssert getCurrentException() == nil

block finallyMayReplaceTheOutcome:
  proc overridden(): int =
    try: return 1
    finally: result += 10
  proc replaced() =
    try: raise newException(IOError, "first")
    finally: raise newException(OSError, "second")
  doAssert overridden() == 11
  doAssertRaises(OSError): replaced()

block argumentsRunFromLeftToRight:
  var n = 0
  proc next(): int =
    inc n
    n
  proc digits(a, b, c: int): int = a * 100 + b * 10 + c
  doAssert digits(next(), next(), next()) == 123

type
  Shape = ref object of RootObj
  Round = ref object of Shape
  Disc = ref object of Round

method name(s: Shape): string {.base.} = "shape"
method name(s: Round): string = "round " & procCall name(Shape(s))

block methods:
  let shapes = [Shape(), Round(), Disc()]
  doAssert shapes[0].name == "shape" and shapes[2].name == "round shape"
  doAssert shapes[2] of Round and not (shapes[1] of Disc)
  doAssertRaises(ObjectConversionDefect): discard Disc(shapes[1])

block routineGlobalsStartOnce:
  proc ticket(): int =
    var last {.global.} = 40
    inc last
    last
  doAssert ticket() == 41 and ticket() == 42

block anIteratorSeesChangesToItsArgument:
  iterator twice(value: int): int =
    yield value
    yield value
  proc run(): seq[int] =
    var n = 1
    for seen in twice(n):
      result.add seen
      inc n
  doAssert run() == @[1, 2]

block aTemplateDefersToTheEndOfItsCaller:
  var log = ""
  template later(text: string) =
    defer: log.add text
  proc run() =
    later "b"
    log.add "a"
  run()
  doAssert log == "ab"

block aLargeResultIsBuiltInPlace:
  type Large = object
    cells: array[100, int]
    home: pointer
  proc make(): Large = result.home = addr result
  proc reversed(source: Large): Large =
    for i in 0 .. 99: result.cells[i] = source.cells[99 - i]
  proc run() =
    var large = make()
    doAssert large.home == addr large
    large.cells[0] = 5
    large = reversed(large)
    doAssert large.cells[99] == 5
  run()
