## Reading and changing a value whose type is known only at run time. An `Any` does not keep its value alive.
##
## An object shows the fields of the type through which it was reached, not those of a type derived from that.

import std/private/anytypes

export AnyKind

type
  Any* = object ## The address of a value, and its type.
    address: pointer
    describe: Describe

  SeqParts = object
    length: int
    data: pointer

proc toAny*[T](x: var T): Any {.inline.} =
  ## An `Any` for the variable `x`, which must outlive it.
  Any(address: addr x, describe: describe[T])

template info(x: Any): AnyType =
  (x.describe)()

template at(x: Any; T: typedesc): untyped =
  cast[ptr T](x.address)[]

proc kind*(x: Any): AnyKind {.inline.} =
  ## The sort of the value's type.
  x.info.kind

proc size*(x: Any): int {.inline.} =
  ## The size of the value in bytes.
  x.info.size

proc expect(x: Any; kinds: set[AnyKind]) =
  if x.kind notin kinds: raiseAssert("expected one of " & $kinds & ", but the value is " & $x.kind)

proc expectSameType(x, y: Any) =
  if x.info.assign != y.info.assign: raiseAssert("the two values differ in type")

proc base*(x: Any): Any =
  ## The same address, seen with the type that the value's own is made of.
  Any(address: x.address, describe: x.info.base)

proc baseTypeKind*(x: Any): AnyKind =
  ## The sort of the item, target or base type; `akNone` if there is none.
  if x.info.base == nil: akNone else: x.base.kind

proc baseTypeSize*(x: Any): int =
  ## The size of the item, target or base type; 0 if there is none.
  if x.info.base == nil: 0 else: x.base.size

proc skipRange*(x: Any): Any =
  ## The value of a range type, seen with its base type.
  x.expect {akRange}
  x.base

proc plain(x: Any): Any =
  if x.kind == akRange: x.base else: x

proc assign*(x, y: Any) =
  ## Copies `y` to `x`, which must have the same type.
  expectSameType(x, y)
  x.info.assign(x.address, y.address)

proc invokeNew*(x: Any) =
  ## Calls `new` on a ref.
  x.expect {akRef}
  x.info.initialize(x.address)

proc setObjectRuntimeType*(x: Any) =
  ## Prepares zeroed memory for use as the object that `x` describes.
  x.expect {akObject}
  x.info.initialize(x.address)

proc len*(x: Any): int =
  ## The length of an array or a seq.
  x.expect {akArray, akSequence}
  if x.kind == akArray: x.info.count else: x.at(SeqParts).length

proc invokeNewSeq*(x: Any, len: int) =
  ## Makes a seq `len` default items.
  x.expect {akSequence}
  x.info.resize(x.address, 0)
  x.info.resize(x.address, len)

proc extendSeq*(x: Any) =
  ## Appends a default item to a seq.
  x.expect {akSequence}
  x.info.resize(x.address, x.len + 1)

proc `[]`*(x: Any, i: int): Any =
  ## The item `i` of an array or a seq, counted from 0.
  if i notin 0 ..< x.len: raise newException(IndexDefect, "index " & $i & " not in 0 .. " & $(x.len - 1))
  let start = if x.kind == akArray: x.address else: x.at(SeqParts).data
  Any(address: cast[pointer](cast[int](start) +% i * x.baseTypeSize), describe: x.info.base)

proc `[]=`*(x: Any, i: int, y: Any) =
  ## Copies `y` to the item `i` of an array or a seq.
  assign(x[i], y)

iterator fields*(x: Any): tuple[name: string, any: Any] =
  ## Each field of a tuple or an object; of a variant, those in the current branch.
  x.expect {akObject, akTuple}
  for field in x.info.fields(x.address): yield (field.name, Any(address: field.address, describe: field.describe))

func normalized(name: string): string =
  for index, character in name:
    if index > 0 and character in 'A' .. 'Z': result.add chr(ord(character) + 32)
    elif character != '_': result.add character

proc `[]`*(x: Any, fieldName: string): Any =
  ## The field of a tuple or an object. Raises `ValueError` if it has none of that name.
  for name, field in fields(x):
    if name.normalized == fieldName.normalized: return field
  raise newException(ValueError, "invalid field name: " & fieldName)

proc `[]=`*(x: Any, fieldName: string, value: Any) =
  ## Copies `value` to a field.
  assign(x[fieldName], value)

proc getPointer*(x: Any): pointer =
  ## The address that a pointer, a ref, a `cstring` or a proc holds.
  x.expect {akPtr, akRef, akPointer, akCString, akProc}
  x.at(pointer)

proc setPointer*(x: Any, y: pointer) =
  ## Makes a pointer, a ref, a `cstring` or a proc hold the address `y`.
  x.expect {akPtr, akRef, akPointer, akCString, akProc}
  if x.kind == akRef: x.info.assign(x.address, addr y) else: x.at(pointer) = y

proc isNil*(x: Any): bool =
  ## Whether a pointer, a ref, a `cstring` or a proc is `nil`.
  x.getPointer == nil

proc `[]`*(x: Any): Any =
  ## What a `ptr` or a `ref` points to.
  x.expect {akPtr, akRef}
  Any(address: x.at(pointer), describe: x.info.base)

proc `[]=`*(x, y: Any) =
  ## Copies `y` to what the `ptr` or `ref` `x` points to.
  assign(`[]`(x), y)

const ordinalKinds = {akBool, akChar, akEnum, akInt .. akInt64, akUInt .. akUInt64}

proc getBiggestInt*(x: Any): BiggestInt =
  ## The value of any ordinal type.
  let value = x.plain
  value.expect ordinalKinds
  let isSigned = value.info.isSigned
  case value.size
  of 1: (if isSigned: BiggestInt(value.at(int8)) else: BiggestInt(value.at(uint8)))
  of 2: (if isSigned: BiggestInt(value.at(int16)) else: BiggestInt(value.at(uint16)))
  of 4: (if isSigned: BiggestInt(value.at(int32)) else: BiggestInt(value.at(uint32)))
  else: value.at(int64)

proc setBiggestInt*(x: Any, y: BiggestInt) =
  ## Sets a value of any ordinal type to as many of the low bits of `y` as it has.
  x.plain.expect ordinalKinds
  case x.size
  of 1: x.at(int8) = cast[int8](y)
  of 2: x.at(int16) = cast[int16](y)
  of 4: x.at(int32) = cast[int32](y)
  else: x.at(int64) = y

proc getBiggestUint*(x: Any): uint64 =
  ## The value of any unsigned type.
  x.plain.expect {akUInt .. akUInt64}
  cast[uint64](x.getBiggestInt)

proc setBiggestUint*(x: Any; y: uint64) =
  ## Sets a value of any unsigned type.
  x.plain.expect {akUInt .. akUInt64}
  x.setBiggestInt cast[int64](y)

proc getBiggestFloat*(x: Any): BiggestFloat =
  ## The value of any float type.
  x.plain.expect {akFloat .. akFloat64}
  if x.size == 4: BiggestFloat(x.at(float32)) else: x.at(float64)

proc setBiggestFloat*(x: Any, y: BiggestFloat) =
  ## Sets a value of any float type.
  x.plain.expect {akFloat .. akFloat64}
  if x.size == 4: x.at(float32) = float32(y) else: x.at(float64) = y

proc getInt*(x: Any): int =
  ## The value, which must be of the type `int`.
  x.plain.expect {akInt}
  x.at(int)

proc getInt8*(x: Any): int8 =
  ## The value, which must be of the type `int8`.
  x.plain.expect {akInt8}
  x.at(int8)

proc getInt16*(x: Any): int16 =
  ## The value, which must be of the type `int16`.
  x.plain.expect {akInt16}
  x.at(int16)

proc getInt32*(x: Any): int32 =
  ## The value, which must be of the type `int32`.
  x.plain.expect {akInt32}
  x.at(int32)

proc getInt64*(x: Any): int64 =
  ## The value, which must be of the type `int64`.
  x.plain.expect {akInt64}
  x.at(int64)

proc getUInt*(x: Any): uint =
  ## The value, which must be of the type `uint`.
  x.plain.expect {akUInt}
  x.at(uint)

proc getUInt8*(x: Any): uint8 =
  ## The value, which must be of the type `uint8`.
  x.plain.expect {akUInt8}
  x.at(uint8)

proc getUInt16*(x: Any): uint16 =
  ## The value, which must be of the type `uint16`.
  x.plain.expect {akUInt16}
  x.at(uint16)

proc getUInt32*(x: Any): uint32 =
  ## The value, which must be of the type `uint32`.
  x.plain.expect {akUInt32}
  x.at(uint32)

proc getUInt64*(x: Any): uint64 =
  ## The value, which must be of the type `uint64`.
  x.plain.expect {akUInt64}
  x.at(uint64)

proc getChar*(x: Any): char =
  ## The value, which must be of the type `char`.
  x.plain.expect {akChar}
  x.at(char)

proc getBool*(x: Any): bool =
  ## The value, which must be of the type `bool`.
  x.plain.expect {akBool}
  x.at(bool)

proc getFloat*(x: Any): float =
  ## The value, which must be of the type `float`.
  x.plain.expect {akFloat, akFloat64}
  x.at(float)

proc getFloat32*(x: Any): float32 =
  ## The value, which must be of the type `float32`.
  x.plain.expect {akFloat32}
  x.at(float32)

proc getFloat64*(x: Any): float64 =
  ## The value, which must be of the type `float64`.
  x.plain.expect {akFloat, akFloat64}
  x.at(float64)

proc getString*(x: Any): string =
  ## The value, which must be of the type `string`.
  x.plain.expect {akString}
  x.at(string)

proc getCString*(x: Any): cstring =
  ## The value, which must be of the type `cstring`.
  x.plain.expect {akCString}
  x.at(cstring)

proc setString*(x: Any, y: string) =
  ## Sets a string.
  x.expect {akString}
  x.at(string) = y

proc getEnumOrdinal*(x: Any, name: string): int =
  ## The ordinal of the value called `name` in the enum type of `x`; `low(int)` if there is none.
  x.plain.expect {akEnum}
  for value in x.plain.info.values():
    if value.name.normalized == name.normalized: return value.ordinal
  low(int)

proc getEnumField*(x: Any, ordinalValue: int): string =
  ## The name of a value in the enum type of `x`; the number itself if there is none.
  x.plain.expect {akEnum}
  for value in x.plain.info.values():
    if value.ordinal == ordinalValue: return value.name
  $ordinalValue

proc getEnumField*(x: Any): string =
  ## The name of an enum's value.
  getEnumField(x, int(x.getBiggestInt))

iterator elements*(x: Any): int =
  ## The ordinal of each member of a set.
  x.expect {akSet}
  for bit in 0 ..< x.info.count:
    if (x.at(UncheckedArray[uint8])[bit div 8] shr (bit mod 8) and 1) != 0: yield x.info.first + bit

proc inclSetElement*(x: Any, elem: int) =
  ## Adds the member with the ordinal `elem` to a set.
  x.expect {akSet}
  let bit = elem - x.info.first
  if bit notin 0 ..< x.info.count: raise newException(RangeDefect, "the set cannot hold " & $elem)
  let bits = addr x.at(UncheckedArray[uint8])[bit div 8]
  bits[] = bits[] or 1'u8 shl (bit mod 8)
