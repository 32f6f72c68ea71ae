discard """
output: "(books: 2)"
"""
import std/macros

type
  library.Shelf = object
  Room = object
    shelf: ptr Shelf
import shelves

block: # the wanted type reaches into table constructors and qualified calls
  let codes: seq[(byte, seq[float])] = @{1: @[2], 3: @[]}
  let bytes: seq[byte] = system.`@`([4, 5])
  doAssert codes[0] == (1'u8, @[2.0]) and bytes[1] == 5
  doAssert [range[1'u8 .. 5'u8](1), 3][1] is range

block: # a conversion to a range is still the variable
  type Dice = range[1 .. 6]
  proc roll(face: var Dice) = face = 4
  var face = 2
  roll(Dice(face))
  doAssert face == 4
  face = 9
  doAssertRaises(RangeDefect): roll(Dice(face))

block:
  type
    Heap = object
    Link = Heap ptr int
    Level = enum
      ground = Level(0), roof
  doAssert Link is ptr int and roof.ord == 1

block: # a named constant is no literal
  proc kind(text: string{lit}): string = "literal"
  proc kind(text: string): string = "other"
  const name = "x"
  doAssert kind("x") == "literal" and kind(name) == "other"

block: # what typed macros see
  type
    Metres = float
    Marker = object
  macro declaredType(value: typed): string = newLit(value.getTypeInst.repr)
  macro text(code: typed): string = newLit(code.repr)
  macro fieldList(value: typed): string = newLit($value.getTypeImpl[2].kind)
  macro shape(code: typed): string = newLit($code.kind)
  macro lineOfNewNode(value: untyped): bool = newLit(newNimNode(nnkCall).lineInfo == value.lineInfo)
  macro mayBeType(code: untyped): bool = newLit(code.typeKind in {ntyTypeDesc})
  macro isType(code: typed): bool = newLit(code.typeKind in {ntyTypeDesc})
  doAssert mayBeType(unknown()) and isType(int) and not isType(1)
  template relay(code: untyped): string = shape(code)
  var height: Metres
  doAssert declaredType(height) == "Metres"
  doAssert $typeof(height) == "Metres" and $seq[byte] == "seq[byte]"
  doAssert text(2 * height) == "2 * height"
  doAssert fieldList(Marker()) == "nnkEmpty"
  doAssert lineOfNewNode(height)
  let relayed = relay:
    height = 1
  doAssert relayed == "nnkAsgn"

var shelf = Shelf(books: 2)
echo Room(shelf: addr shelf).shelf[]
