discard """
output: "ok"
"""
import std/macros

block: # every item of a varargs goes through its conversion, once
  proc marked(text: string): string = "<" & text & ">"
  proc marked(number: int): string = "#"
  proc joined(items: varargs[string, marked]): string =
    for item in items: result.add item
  template relayed(items: varargs[string, marked]): string = joined(items)
  doAssert joined("a", 1) == "<a>#"
  doAssert relayed("a", 1) == "<a>#"
  doAssert joined(["a", "b"]) == "ab"

block: # a typedesc of a base type means the heir that was passed
  type
    Animal = ref object of RootObj
    Cat = ref object of Animal
  proc born(T: type Animal): T = T()
  proc sound(T: type Animal): string = "?"
  proc sound(T: type Cat): string = "purr"
  doAssert born(Cat) is Cat and not (born(Animal) of Cat)
  doAssert sound(Cat) == "purr" and sound(Animal) == "?"

block: # the text of a type
  type
    Size = object
      width: int
    Sheet[size: static Size] = object
  proc quiet(a: int) = discard
  proc loud(a: int) {.raises: [].} = echo a
  doAssert $typeof(quiet) == "proc (a: int){.noSideEffect, gcsafe.}"
  doAssert $typeof(loud) == "proc (a: int){.raises: [], gcsafe.}"
  doAssert $Sheet[Size(width: 3)] == "Sheet[(width: 3)]"

block: # only a literal adapts to the other operand's type
  const limit: int = 100
  let small = 100'i8
  doAssert small + limit == 200 and small + 100.int == 200 and small * sizeof(int64) == 800
  doAssert typeof(small + 1) is int8

block:
  template unit(name: string) {.pragma.}
  var speed: proc (): float {.unit: "m/s".}
  doAssert typeof(speed).getCustomPragmaVal(unit) == "m/s"

const reason = "outer"
template failing(body: untyped): untyped =
  template reason: string {.inject.} = "injected"
  {.push experimental: "genericsOpenSym".}
  body
  {.pop.}
proc explain[T](): string =
  failing:
    return reason
doAssert explain[int]() == "injected"

proc firstOf(): string =
  var names = @["a", "b"]
  ensureMove names[0]
doAssert firstOf() == "a"

block: # a seq that is cast from a string owns a copy of it
  proc words(text: string): seq[uint16] =
    result = cast[seq[uint16]](text)
    result.setLen text.len div 2
    result[0] = 0
  let text = "abcd"
  doAssert words(text) == @[0'u16, 0x6463] and text == "abcd"

block: # an object with hooks can be assigned to a block from `alloc`
  let used = cast[ptr array[2, int]](alloc(16))
  used[] = [-1, -1]
  dealloc used
  let slot = cast[ptr string](alloc(sizeof(string)))
  slot[] = $12
  doAssert slot[] == "12"

echo "ok"
