## The run-time descriptions of types behind `std/typeinfo`. Generic code builds one for each type that is asked about,
## so a program that does not use that module carries none.

import std/[enumutils, typetraits]

type
  AnyKind* = enum ## What sort of type a value has.
    akNone = 0, akBool = 1, akChar = 2, akEnum = 14, akArray = 16, akObject = 17, akTuple = 18, akSet = 19,
    akRange = 20, akPtr = 21, akRef = 22, akSequence = 24, akProc = 25, akPointer = 26, akString = 28, akCString = 29,
    akInt = 31, akInt8 = 32, akInt16 = 33, akInt32 = 34, akInt64 = 35,
    akFloat = 36, akFloat32 = 37, akFloat64 = 38, akFloat128 = 39,
    akUInt = 40, akUInt8 = 41, akUInt16 = 42, akUInt32 = 43, akUInt64 = 44

  Describe* = proc (): AnyType {.nimcall, gcsafe, raises: [].}

  AnyField* = tuple[name: string, address: pointer, describe: Describe]

  AnyType* = object ## Parts that do not apply to a kind are `nil` or zero.
    kind*: AnyKind
    size*: int
    base*: Describe ## The type of an item, of a pointer's target, or that a range is of.
    count*: int ## The items of an array, or the possible members of a set.
    first*: int ## The smallest possible member of a set.
    isSigned*: bool
    assign*: proc (target, source: pointer) {.nimcall, gcsafe.}
    initialize*: proc (target: pointer) {.nimcall, gcsafe.} ## `new` for a ref; the default value for an object.
    resize*: proc (target: pointer; length: int) {.nimcall, gcsafe.}
    fields*: proc (target: pointer): seq[AnyField] {.nimcall, gcsafe.}
    values*: proc (): seq[tuple[name: string, ordinal: int]] {.nimcall, gcsafe.}

proc describe*[T](): AnyType {.nimcall, gcsafe, raises: [].}

template kindOf(T: typedesc): AnyKind =
  when T is range: akRange
  elif T is bool: akBool
  elif T is char: akChar
  elif T is enum: akEnum
  elif T is array: akArray
  elif T is object: akObject
  elif T is tuple: akTuple
  elif T is set: akSet
  elif T is ptr: akPtr
  elif T is ref: akRef
  elif T is seq: akSequence
  elif T is (proc) or T is (iterator): akProc
  elif T is pointer: akPointer
  elif T is string: akString
  elif T is cstring: akCString
  elif T is int: akInt
  elif T is int8: akInt8
  elif T is int16: akInt16
  elif T is int32: akInt32
  elif T is int64: akInt64
  elif T is uint: akUInt
  elif T is uint8: akUInt8
  elif T is uint16: akUInt16
  elif T is uint32: akUInt32
  elif T is uint64: akUInt64
  elif T is float32: akFloat32
  elif T is float: akFloat
  else: akNone

proc assignAs[T](target, source: pointer) {.nimcall, gcsafe.} =
  {.cast(gcsafe).}: cast[ptr T](target)[] = cast[ptr T](source)[]

proc initializeAs[T](target: pointer) {.nimcall, gcsafe.} =
  {.cast(gcsafe).}:
    when T is ref: new(cast[ptr T](target)[])
    else: cast[ptr T](target)[] = default(T)

proc resizeAs[T](target: pointer; length: int) {.nimcall, gcsafe.} =
  {.cast(gcsafe).}: cast[ptr T](target)[].setLen length

proc fieldsOf[T](target: pointer): seq[AnyField] {.nimcall, gcsafe.} =
  for name, field in fieldPairs(cast[ptr T](target)[]):
    # As in Nim, the fields of a tuple go by position.
    let shown = when T is tuple: "Field" & $result.len else: name
    {.cast(uncheckedAssign).}:
      result.add (shown, pointer(addr field), Describe(describe[typeof(field)]))

proc valuesOf[T](): seq[tuple[name: string, ordinal: int]] {.nimcall, gcsafe.} =
  for value in T: result.add ($value, ord(value))

proc describe*[T](): AnyType {.nimcall, gcsafe, raises: [].} =
  ## The description of `T`. A distinct type has that of its base.
  when T is distinct:
    result = describe[distinctBase(T)]()
  else:
    result = AnyType(kind: kindOf(T), size: sizeof(T), assign: assignAs[T])
    when T is range:
      result.base = describe[rangeBase(T)]
    elif T is enum:
      result.values = valuesOf[T]
      result.isSigned = ord(low(T)) < 0
    elif T is SomeSignedInt:
      result.isSigned = true
    elif T is array or T is seq or T is set:
      type Item = typeof(items(default(T)))
      result.base = describe[Item]
      when T is array:
        result.count = len(T)
      elif T is seq:
        result.resize = resizeAs[T]
      else:
        result.first = ord(low(Item))
        result.count = ord(high(Item)) - ord(low(Item)) + 1
    elif T is ref or T is ptr:
      result.base = describe[pointerBase(T)]
      when T is ref: result.initialize = initializeAs[T]
    elif T is object or T is tuple:
      result.fields = fieldsOf[T]
      result.initialize = initializeAs[T]
