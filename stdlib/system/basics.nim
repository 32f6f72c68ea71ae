# Type classes, logic, and the questions that the compiler answers about a program.

const
  on* = true ## Another name for `true`, as pragmas spell it.
  off* = false ## Another name for `false`, as pragmas spell it.

type
  SomeSignedInt* = int | int8 | int16 | int32 | int64 ## Any signed integer type.
  SomeUnsignedInt* = uint | uint8 | uint16 | uint32 | uint64 ## Any unsigned integer type.
  SomeInteger* = SomeSignedInt | SomeUnsignedInt ## Any integer type.
  SomeFloat* = float | float32 | float64 ## Any floating-point type.
  SomeNumber* = SomeInteger | SomeFloat ## Any number type.
  SomeOrdinal* = int | int8 | int16 | int32 | int64 | bool | enum | uint | uint8 | uint16 | uint32 | uint64
    ## Integers, `bool` and enums, with or without holes.

  byte* = uint8 ## Eight bits.
  BiggestInt* = int64 ## The widest signed integer.
  BiggestUInt* = uint64 ## The widest unsigned integer.
  BiggestFloat* = float64 ## The widest float.

  RootObj* {.inheritable.} = object ## The usual base of an object hierarchy.
  RootRef* = ref RootObj ## A reference to any object that inherits from `RootObj`.

  TypeOfMode* = enum ## How `typeof` reads a call that could name a proc or an iterator.
    typeOfProc, typeOfIter

func `not`*(x: bool): bool {.intrinsic: "not".} ## The opposite.
func `and`*(x, y: bool): bool {.intrinsic: "and".} ## Whether both hold. `y` is evaluated only if `x` holds.
func `or`*(x, y: bool): bool {.intrinsic: "or".} ## Whether either holds. `y` is evaluated only if `x` does not.
func `xor`*(x, y: bool): bool {.intrinsic: "xor".} ## Whether just one holds.

func `or`*(a, b: typedesc): typedesc {.intrinsic: "typeTrait".} ## The class of types that match either.
func `|`*(a, b: typedesc): typedesc {.intrinsic: "typeTrait".} ## The class of types that match either.
func `and`*(a, b: typedesc): typedesc {.intrinsic: "typeTrait".} ## The class of types that match both.
func `not`*(a: typedesc): typedesc {.intrinsic: "typeTrait".} ## The class of types that do not match `a`.

func defined*(x: untyped): bool {.intrinsic: "defined".} ## Whether the conditional symbol `x` is set, as by `-d:x`.
func declared*(x: untyped): bool {.intrinsic: "declared".} ## Whether the name `x` is visible here.
func declaredInScope*(x: untyped): bool {.intrinsic: "declaredInScope".} ## Whether the innermost scope declares `x`.
func compiles*(x: untyped): bool {.intrinsic: "compiles".} ## Whether `x` passes the checker. It is not run.
func astToStr*(x: untyped): string {.intrinsic: "astToStr".} ## The source text of `x`.
func typeof*(x: untyped; mode = typeOfIter): typedesc {.intrinsic: "typeof".} ## The type of `x`, which is not run.
func `is`*[T, S](x: T, y: S): bool {.intrinsic: "is".} ## Whether the type of `x` matches the type or class `y`.
func `of`*[T, S](x: T, y: typedesc[S]): bool {.intrinsic: "of".}
  ## Whether `x` is a `y` at run time, or inherits from it.

proc runnableExamples*(rdoccmd = "", body: untyped) {.intrinsic: "runnableExamples".}
  ## Marks `body` as an example for the documentation. A build ignores it.

func compileOption*(option: string): bool {.intrinsic: "compileOption".}
  ## Whether an on/off switch such as `"assertions"` is on here.
func compileOption*(option, arg: string): bool {.intrinsic: "compileOption".}
  ## Whether a switch such as `"opt"` has the value `arg`.

func instantiationInfo*(index = -1, fullPaths = false): tuple[filename: string, line: int, column: int] {.
    intrinsic: "instantiationInfo".}
  ## Where the enclosing template was called; -2 asks for the call around that one, and so on.

func locals*(): RootObj {.intrinsic: "locals".} ## A named tuple with a copy of each local variable in scope.

func `addr`*[T](x: T): ptr T {.intrinsic: "addr".} ## The address of a location.
func unsafeAddr*[T](x: T): ptr T {.intrinsic: "addr".} ## An older name for `addr`.

func sizeof*[T](x: T): int {.intrinsic: "sizeOf".} ## The bytes that a value of the type of `x` occupies.
func sizeof*(x: typedesc): int {.intrinsic: "sizeOf".} ## The bytes that a value of the type occupies.
func alignof*[T](x: T): int {.intrinsic: "alignOf".} ## The alignment of the type of `x`, in bytes.
func alignof*(x: typedesc): int {.intrinsic: "alignOf".} ## The alignment of the type, in bytes.

func offsetOf*[T](t: typedesc[T]; member: untyped): int {.intrinsic: "offsetOf".}
  ## The distance in bytes from the start of a `T` to its field `member`.

template offsetOf*[T](value: T; member: untyped): int =
  ## The distance in bytes from the start of `value` to its field `member`.
  offsetOf(typeof(value), member)

func high*[T: Ordinal | enum | range](x: T): T {.intrinsic: "high", deprecated: "use `high` on the type".}
  ## The largest value of the type of `x`.
func high*[T: Ordinal | enum | range | SomeFloat](x: typedesc[T]): T {.intrinsic: "high".}
  ## The largest value of the type; infinity for a float.
func high*[T](x: openArray[T]): int {.intrinsic: "high".} ## The last index; -1 when `x` is empty.
func high*[I, T](x: array[I, T]): I {.intrinsic: "high".} ## The last index.
func high*[I, T](x: typedesc[array[I, T]]): I {.intrinsic: "high".} ## The last index.
func high*(x: cstring): int {.intrinsic: "high".} ## The last index; -1 when `x` is empty.
func high*(x: string): int {.intrinsic: "high".} ## The last index; -1 when `x` is empty.

func low*[T: Ordinal | enum | range](x: T): T {.intrinsic: "low", deprecated: "use `low` on the type".}
  ## The smallest value of the type of `x`.
func low*[T: Ordinal | enum | range | SomeFloat](x: typedesc[T]): T {.intrinsic: "low".}
  ## The smallest value of the type; negative infinity for a float.
func low*[T](x: openArray[T]): int {.intrinsic: "low".} ## The first index, which is 0.
func low*[I, T](x: array[I, T]): I {.intrinsic: "low".} ## The first index.
func low*[I, T](x: typedesc[array[I, T]]): I {.intrinsic: "low".} ## The first index.
func low*(x: cstring): int {.intrinsic: "low".} ## The first index, which is 0.
func low*(x: string): int {.intrinsic: "low".} ## The first index, which is 0.

func `[]`*[I: Ordinal; T](a: T; i: I): T {.intrinsic: "subscript".} ## The built-in `a[i]`, by name.
func `[]=`*[I: Ordinal; T, S](a: T; i: I; x: sink S) {.intrinsic: "subscriptAssign".}
  ## The built-in `a[i] = x`, by name.
func `=`*[T](dest: var T; src: T) {.intrinsic: "assign".} ## The built-in assignment, by name.

template `isnot`*(x, y: untyped): untyped {.callsite.} =
  ## The opposite of `is`.
  not (x is y)

template `in`*(x, y: untyped): untyped {.dirty, callsite.} =
  ## `contains` with the operands exchanged.
  contains(y, x)

template `notin`*(x, y: untyped): untyped {.dirty, callsite.} =
  ## The opposite of `in`.
  not contains(y, x)

type
  Natural* = range[0 .. high(int)] ## An integer that is not negative.
  Positive* = range[1 .. high(int)] ## An integer above zero.
