# Equality and order of the primitive types.

func `==`*(x, y: int): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: int8): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: int16): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: int32): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: int64): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: uint): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: uint8): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: uint16): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: uint32): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: uint64): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: float32): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: float): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: bool): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: char): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: string): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*(x, y: pointer): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*[Enum: enum](x, y: Enum): bool {.intrinsic: "equal".} ## Whether the two are equal.
func `==`*[T](x, y: ref T): bool {.intrinsic: "equal".} ## Compares the addresses.
func `==`*[T](x, y: ptr T): bool {.intrinsic: "equal".} ## Compares the addresses.
func `==`*[T: proc | iterator](x, y: T): bool {.intrinsic: "equal".} ## Whether code and environment are the same.
func `==`*(x, y: cstring): bool {.intrinsic: "equal".} ## Compares the text; `nil` equals only itself.

func `<=`*(x, y: int): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: int8): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: int16): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: int32): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: int64): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: uint): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: uint8): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: uint16): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: uint32): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: uint64): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: float32): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: float): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: bool): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: char): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: string): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*(x, y: pointer): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*[Enum: enum](x, y: Enum): bool {.intrinsic: "lessOrEqual".} ## Whether `x` is at most `y`.
func `<=`*[T](x, y: ref T): bool {.intrinsic: "lessOrEqual".} ## Compares the addresses.

func `<`*(x, y: int): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: int8): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: int16): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: int32): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: int64): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: uint): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: uint8): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: uint16): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: uint32): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: uint64): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: float32): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: float): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: bool): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: char): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: string): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*(x, y: pointer): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*[Enum: enum](x, y: Enum): bool {.intrinsic: "less".} ## Whether `x` is below `y`.
func `<`*[T](x, y: ref T): bool {.intrinsic: "less".} ## Compares the addresses.
func `<`*[T](x, y: ptr T): bool {.intrinsic: "less".} ## Compares the addresses.

template `!=`*(x, y: untyped): untyped {.callsite.} =
  ## The opposite of `==`, for every type that has it.
  not (x == y)

template `>=`*(x, y: untyped): untyped {.callsite.} =
  ## `<=` with the operands exchanged.
  y <= x

template `>`*(x, y: untyped): untyped {.callsite.} =
  ## `<` with the operands exchanged.
  y < x

func isNil*[T](x: ref T): bool {.intrinsic: "isNil".} ## Whether `x` points nowhere.
func isNil*[T](x: ptr T): bool {.intrinsic: "isNil".} ## Whether `x` points nowhere.
func isNil*(x: pointer): bool {.intrinsic: "isNil".} ## Whether `x` points nowhere.
func isNil*(x: cstring): bool {.intrinsic: "isNil".} ## Whether `x` points nowhere.
func isNil*[T: proc | iterator {.closure.}](x: T): bool {.intrinsic: "isNil".} ## Whether `x` holds no routine.

func min*(x, y: int): int {.intrinsic: "min".} ## The smaller one.
func min*(x, y: int8): int8 {.intrinsic: "min".} ## The smaller one.
func min*(x, y: int16): int16 {.intrinsic: "min".} ## The smaller one.
func min*(x, y: int32): int32 {.intrinsic: "min".} ## The smaller one.
func min*(x, y: int64): int64 {.intrinsic: "min".} ## The smaller one.

func max*(x, y: int): int {.intrinsic: "max".} ## The larger one.
func max*(x, y: int8): int8 {.intrinsic: "max".} ## The larger one.
func max*(x, y: int16): int16 {.intrinsic: "max".} ## The larger one.
func max*(x, y: int32): int32 {.intrinsic: "max".} ## The larger one.
func max*(x, y: int64): int64 {.intrinsic: "max".} ## The larger one.

func min*(x, y: float32): float32 {.inline.} =
  ## The smaller one; a NaN loses to any number.
  if y < x or x != x: y else: x

func min*(x, y: float64): float64 {.inline.} =
  ## The smaller one; a NaN loses to any number.
  if y < x or x != x: y else: x

func max*(x, y: float32): float32 {.inline.} =
  ## The larger one; a NaN loses to any number.
  if x < y or x != x: y else: x

func max*(x, y: float64): float64 {.inline.} =
  ## The larger one; a NaN loses to any number.
  if x < y or x != x: y else: x

proc min*[T: not SomeFloat](x, y: T): T {.inline.} =
  ## The smaller one by `<=`, and `x` on a tie.
  if x <= y: x else: y

proc max*[T: not SomeFloat](x, y: T): T {.inline.} =
  ## The larger one by `<=`, and `x` on a tie.
  if y <= x: x else: y

proc clamp*[T](x, a, b: T): T =
  ## The value in `a .. b` that is nearest to `x`.
  if x < a: a elif b < x: b else: x

proc cmp*[T](x, y: T): int =
  ## Negative, zero or positive as `x` is below, equal to or above `y`.
  if x == y: 0 elif x < y: -1 else: 1
