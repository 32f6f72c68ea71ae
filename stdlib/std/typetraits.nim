## Questions about types, answered at compile time.

import std/macros

export system.`$`

type
  HoleyEnum* = (not Ordinal) and enum ## An enum whose values are not consecutive.
  OrdinalEnum* = Ordinal and enum ## An enum whose values are consecutive.
  StaticParam*[value: static type] = object ## Stands for a `static` argument in the result of `genericParams`.

func name*(t: typedesc): string {.intrinsic: "typeTrait".} ## The name of the type; the same as `$`.
func arity*(t: typedesc): int {.intrinsic: "typeTrait".} ## The number of the type's generic arguments or tuple fields.
func genericHead*(t: typedesc): typedesc {.intrinsic: "typeTrait".} ## `Foo` for `Foo[int]`. Any other type is an error.
func stripGenericParams*(t: typedesc): typedesc {.intrinsic: "typeTrait".}
  ## `genericHead` that leaves other types alone.
func supportsCopyMem*(t: typedesc): bool {.intrinsic: "typeTrait".} ## Whether copying its bytes copies a value safely.
func hasDefaultValue*(t: typedesc): bool {.intrinsic: "typeTrait".} ## Whether a variable of it needs no initial value.
func isNamedTuple*(T: typedesc): bool {.intrinsic: "typeTrait".} ## Whether `T` is a tuple whose fields have names.
func tupleLen*(T: typedesc[tuple]): int {.intrinsic: "typeTrait".} ## The number of fields.
func rangeBase*(T: typedesc[range]): typedesc {.intrinsic: "typeTrait".} ## The type that `T` is a range of.
func distinctBase*(T: typedesc, recursive: static bool = true): typedesc {.intrinsic: "typeTrait".}
  ## The type that `T` is a `distinct` copy of, or `T` itself. `recursive` goes on until the type is not distinct.
func genericParams*(T: typedesc): typedesc {.intrinsic: "typeTrait".}
  ## A tuple type of the generic arguments of `T`, with `StaticParam[v]` for each value.

template pointerBase*[T](_: typedesc[ptr T | ref T]): typedesc =
  ## The type that a `ptr` or `ref` type points to.
  T

template rangeBase*[T: range](a: T): untyped =
  ## `a` converted to the type that its own is a range of.
  rangeBase(typeof(a))(a)

template distinctBase*[T](a: T, recursive: static bool = true): untyped =
  ## `a` converted to the base of its type.
  when T is distinct: distinctBase(typeof(a), recursive)(a) else: a

template tupleLen*(t: tuple): int =
  ## The number of fields.
  tupleLen(typeof(t))

template get*(T: typedesc[tuple], i: static int): untyped =
  ## The type of the field `i`.
  typeof(default(T)[i])

template elementType*(a: untyped): typedesc =
  ## The type of `x` in `for x in a`.
  when compiles(typeof(items(a))): typeof(items(a)) else: typeof(a, typeOfIter)

macro enumLen*(T: typedesc[enum]): int =
  ## The number of values that the enum declares, not counting holes.
  newLit(T.getType[1].getType.len - 1)

proc hasClosure*(fn: NimNode): bool =
  ## Whether the routine or the variable that the symbol `fn` names has the `closure` calling convention.
  expectKind(fn, nnkSym)
  let signature = fn.getTypeImpl
  result = signature.kind in {nnkProcTy, nnkIteratorTy}
  if result:
    # A proc type names its convention unless that is the default one, `closure`.
    for pragma in signature[1]:
      for convention in ["nimcall", "inline", "noinline", "cdecl", "stdcall", "fastcall", "thiscall", "safecall",
          "syscall", "noconv"]:
        if pragma.eqIdent(convention): return false

template toUnsigned*(T: typedesc[SomeInteger and not range]): untyped =
  ## The unsigned integer type of the same size.
  when T is int8: uint8
  elif T is int16: uint16
  elif T is int32: uint32
  elif T is int64: uint64
  elif T is int: uint
  else: T

template toSigned*(T: typedesc[SomeInteger and not range]): untyped =
  ## The signed integer type of the same size.
  when T is uint8: int8
  elif T is uint16: int16
  elif T is uint32: int32
  elif T is uint64: int64
  elif T is uint: int
  else: T
