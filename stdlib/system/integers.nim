# Integer arithmetic. Signed operations raise `OverflowDefect`; unsigned ones wrap around.

func succ*[T, V: Ordinal](x: T, y: V = 1): T {.intrinsic: "succ".} ## The value `y` steps after `x`.
func pred*[T, V: Ordinal](x: T, y: V = 1): T {.intrinsic: "pred".} ## The value `y` steps before `x`.
func inc*[T, V: Ordinal](x: var T, y: V = 1) {.intrinsic: "addAssign".} ## Moves `x` up by `y` steps.
func dec*[T, V: Ordinal](x: var T, y: V = 1) {.intrinsic: "subtractAssign".} ## Moves `x` down by `y` steps.
func ord*[T: Ordinal | enum](x: T): int {.intrinsic: "ord".} ## The integer that stands for `x`.
func chr*(u: range[0 .. 255]): char {.intrinsic: "chr".} ## The character with the code `u`.

template `+`*(x: int): int = x ## The operand itself.
func `+`*(x: int8): int8 {.inline.} = x ## The operand itself.
func `+`*(x: int16): int16 {.inline.} = x ## The operand itself.
func `+`*(x: int32): int32 {.inline.} = x ## The operand itself.
func `+`*(x: int64): int64 {.inline.} = x ## The operand itself.

func `-`*(x: int): int {.intrinsic: "negate".} ## The negation.
func `-`*(x: int8): int8 {.intrinsic: "negate".} ## The negation.
func `-`*(x: int16): int16 {.intrinsic: "negate".} ## The negation.
func `-`*(x: int32): int32 {.intrinsic: "negate".} ## The negation.
func `-`*(x: int64): int64 {.intrinsic: "negate".} ## The negation.

func abs*(x: int): int {.intrinsic: "abs".} ## The magnitude.
func abs*(x: int8): int8 {.intrinsic: "abs".} ## The magnitude.
func abs*(x: int16): int16 {.intrinsic: "abs".} ## The magnitude.
func abs*(x: int32): int32 {.intrinsic: "abs".} ## The magnitude.
func abs*(x: int64): int64 {.intrinsic: "abs".} ## The magnitude.

func `+`*(x, y: int): int {.intrinsic: "add".} ## The sum.
func `+`*(x, y: int8): int8 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: int16): int16 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: int32): int32 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: int64): int64 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: uint): uint {.intrinsic: "add".} ## The sum.
func `+`*(x, y: uint8): uint8 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: uint16): uint16 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: uint32): uint32 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: uint64): uint64 {.intrinsic: "add".} ## The sum.

func `-`*(x, y: int): int {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: int8): int8 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: int16): int16 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: int32): int32 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: int64): int64 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: uint): uint {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: uint8): uint8 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: uint16): uint16 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: uint32): uint32 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: uint64): uint64 {.intrinsic: "subtract".} ## The difference.

func `*`*(x, y: int): int {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: int8): int8 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: int16): int16 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: int32): int32 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: int64): int64 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: uint): uint {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: uint8): uint8 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: uint16): uint16 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: uint32): uint32 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: uint64): uint64 {.intrinsic: "multiply".} ## The product.

func `div`*(x, y: int): int {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: int8): int8 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: int16): int16 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: int32): int32 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: int64): int64 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: uint): uint {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: uint8): uint8 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: uint16): uint16 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: uint32): uint32 {.intrinsic: "div".} ## The quotient, rounded towards zero.
func `div`*(x, y: uint64): uint64 {.intrinsic: "div".} ## The quotient, rounded towards zero.

func `mod`*(x, y: int): int {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: int8): int8 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: int16): int16 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: int32): int32 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: int64): int64 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: uint): uint {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: uint8): uint8 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: uint16): uint16 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: uint32): uint32 {.intrinsic: "mod".} ## The remainder of `div`.
func `mod`*(x, y: uint64): uint64 {.intrinsic: "mod".} ## The remainder of `div`.

func `+=`*[T: SomeInteger](x: var T, y: T) {.intrinsic: "addAssign".} ## Adds `y` to `x`.
func `-=`*[T: SomeInteger](x: var T, y: T) {.intrinsic: "subtractAssign".} ## Subtracts `y` from `x`.
func `*=`*[T: SomeInteger](x: var T, y: T) {.intrinsic: "multiplyAssign".} ## Multiplies `x` by `y`.

func `not`*(x: int): int {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: int8): int8 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: int16): int16 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: int32): int32 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: int64): int64 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: uint): uint {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: uint8): uint8 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: uint16): uint16 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: uint32): uint32 {.intrinsic: "bitNot".} ## Flips every bit.
func `not`*(x: uint64): uint64 {.intrinsic: "bitNot".} ## Flips every bit.

func `and`*(x, y: int): int {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: int8): int8 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: int16): int16 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: int32): int32 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: int64): int64 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: uint): uint {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: uint8): uint8 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: uint16): uint16 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: uint32): uint32 {.intrinsic: "bitAnd".} ## The bits set in both.
func `and`*(x, y: uint64): uint64 {.intrinsic: "bitAnd".} ## The bits set in both.

func `or`*(x, y: int): int {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: int8): int8 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: int16): int16 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: int32): int32 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: int64): int64 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: uint): uint {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: uint8): uint8 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: uint16): uint16 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: uint32): uint32 {.intrinsic: "bitOr".} ## The bits set in either.
func `or`*(x, y: uint64): uint64 {.intrinsic: "bitOr".} ## The bits set in either.

func `xor`*(x, y: int): int {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: int8): int8 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: int16): int16 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: int32): int32 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: int64): int64 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: uint): uint {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: uint8): uint8 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: uint16): uint16 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: uint32): uint32 {.intrinsic: "bitXor".} ## The bits set in just one.
func `xor`*(x, y: uint64): uint64 {.intrinsic: "bitXor".} ## The bits set in just one.

func `shl`*(x: int, y: SomeInteger): int {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: int8, y: SomeInteger): int8 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: int16, y: SomeInteger): int16 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: int32, y: SomeInteger): int32 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: int64, y: SomeInteger): int64 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: uint, y: SomeInteger): uint {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: uint8, y: SomeInteger): uint8 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: uint16, y: SomeInteger): uint16 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: uint32, y: SomeInteger): uint32 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.
func `shl`*(x: uint64, y: SomeInteger): uint64 {.intrinsic: "shiftLeft".} ## Shifts left by `y` bits.

func `shr`*(x: int, y: SomeInteger): int {.intrinsic: "shiftRight".} ## Shifts right, keeping the sign.
func `shr`*(x: int8, y: SomeInteger): int8 {.intrinsic: "shiftRight".} ## Shifts right, keeping the sign.
func `shr`*(x: int16, y: SomeInteger): int16 {.intrinsic: "shiftRight".} ## Shifts right, keeping the sign.
func `shr`*(x: int32, y: SomeInteger): int32 {.intrinsic: "shiftRight".} ## Shifts right, keeping the sign.
func `shr`*(x: int64, y: SomeInteger): int64 {.intrinsic: "shiftRight".} ## Shifts right, keeping the sign.
func `shr`*(x: uint, y: SomeInteger): uint {.intrinsic: "shiftRight".} ## Shifts zeros in from the left.
func `shr`*(x: uint8, y: SomeInteger): uint8 {.intrinsic: "shiftRight".} ## Shifts zeros in from the left.
func `shr`*(x: uint16, y: SomeInteger): uint16 {.intrinsic: "shiftRight".} ## Shifts zeros in from the left.
func `shr`*(x: uint32, y: SomeInteger): uint32 {.intrinsic: "shiftRight".} ## Shifts zeros in from the left.
func `shr`*(x: uint64, y: SomeInteger): uint64 {.intrinsic: "shiftRight".} ## Shifts zeros in from the left.

func ashr*(x: int, y: SomeInteger): int {.intrinsic: "shiftRight".} ## The same as `shr`.
func ashr*(x: int8, y: SomeInteger): int8 {.intrinsic: "shiftRight".} ## The same as `shr`.
func ashr*(x: int16, y: SomeInteger): int16 {.intrinsic: "shiftRight".} ## The same as `shr`.
func ashr*(x: int32, y: SomeInteger): int32 {.intrinsic: "shiftRight".} ## The same as `shr`.
func ashr*(x: int64, y: SomeInteger): int64 {.intrinsic: "shiftRight".} ## The same as `shr`.
