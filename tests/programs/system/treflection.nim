discard """
output: "done"
"""
import std/[stackframes, typeinfo, typetraits, volatile]

type
  Metres = distinct int
  Level = enum low = 1, high = 5
  Box[N: static int, T] = object
  Shape = object
    sides: seq[int16]
    level: Level
    case isNamed: bool
    of true: name: ref string
    of false: marks: set['a' .. 'z']

block traits:
  doAssert distinctBase(Metres) is int and Metres(3).distinctBase == 3
  doAssert Level is HoleyEnum and Level.enumLen == 2
  doAssert genericParams(Box[2, char]).get(0).value == 2 and genericHead(Box[2, char]) is Box
  doAssert elementType(@["a"]) is string and pointerBase(ref char) is char and toUnsigned(int16) is uint16
  doAssert supportsCopyMem((int, Metres)) and not supportsCopyMem(Shape)

block reflection:
  var shape = Shape(isNamed: true, level: Level.high)
  let view = shape.toAny
  var names: seq[string]
  for name, _ in view.fields: names.add name
  doAssert names == @["sides", "level", "isNamed", "name"]
  view["sides"].extendSeq
  view["sides"][0].setBiggestInt(-3)
  view["name"].invokeNew
  view["name"][].setString "square"
  doAssert shape.sides == @[-3'i16] and shape.name[] == "square"
  doAssert view["level"].getEnumField == "high" and view["level"].getEnumOrdinal("low") == 1
  doAssertRaises(ValueError): discard view["marks"]
  shape = Shape(isNamed: false, level: Level.low)
  view["marks"].inclSetElement ord('q')
  doAssert shape.marks == {'q'}

block volatileAccess:
  var cell = 1
  volatileStore(addr cell, 2)
  doAssert volatileLoad(addr cell) == 2

block frames:
  proc named(): string {.exportc: "chosen_name".} =
    doAssert getPFrame().procname == "named"
    procName()
  doAssert named() == "chosen_name"

echo "done"
