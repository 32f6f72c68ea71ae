# Floating-point arithmetic.

const
  Inf* = 0x7FF0000000000000'f64 ## Positive infinity.
  NegInf* = 0xFFF0000000000000'f64 ## Negative infinity.
  NaN* = 0x7FF7FFFFFFFFFFFF'f64 ## Not a number. It equals nothing, not even itself.

func `+`*(x: float32): float32 {.inline.} = x ## The operand itself.
func `+`*(x: float): float {.inline.} = x ## The operand itself.
func `-`*(x: float32): float32 {.intrinsic: "negate".} ## The negation.
func `-`*(x: float): float {.intrinsic: "negate".} ## The negation.

func `+`*(x, y: float32): float32 {.intrinsic: "add".} ## The sum.
func `+`*(x, y: float): float {.intrinsic: "add".} ## The sum.
func `-`*(x, y: float32): float32 {.intrinsic: "subtract".} ## The difference.
func `-`*(x, y: float): float {.intrinsic: "subtract".} ## The difference.
func `*`*(x, y: float32): float32 {.intrinsic: "multiply".} ## The product.
func `*`*(x, y: float): float {.intrinsic: "multiply".} ## The product.
func `/`*(x, y: float32): float32 {.intrinsic: "divide".} ## The quotient.
func `/`*(x, y: float): float {.intrinsic: "divide".} ## The quotient.
func abs*[T: float64 | float32](x: T): T {.intrinsic: "abs".} ## `x` without its sign.

func `+=`*[T: float | float32 | float64](x: var T, y: T) {.intrinsic: "addAssign".} ## Adds `y` to `x`.
func `-=`*[T: float | float32 | float64](x: var T, y: T) {.intrinsic: "subtractAssign".} ## Subtracts `y` from `x`.
func `*=`*[T: float | float32 | float64](x: var T, y: T) {.intrinsic: "multiplyAssign".} ## Multiplies `x` by `y`.
func `/=`*(x: var float64, y: float64) {.intrinsic: "divideAssign".} ## Divides `x` by `y`.
func `/=`*[T: float | float32](x: var T, y: T) {.intrinsic: "divideAssign".} ## Divides `x` by `y`.

func toFloat*(i: int): float {.inline.} =
  ## The nearest float.
  float(i)

func toBiggestFloat*(i: BiggestInt): BiggestFloat {.inline.} =
  ## The nearest float.
  BiggestFloat(i)

func toBiggestInt*(f: BiggestFloat): BiggestInt =
  ## The nearest integer; a half rounds away from zero.
  BiggestInt(if f < 0.0: f - 0.5 else: f + 0.5)

func toInt*(f: float): int =
  ## The nearest integer; a half rounds away from zero.
  int(if f < 0.0: f - 0.5 else: f + 0.5)

func `/`*(x, y: int): float {.inline.} =
  ## The quotient of two integers, as a float.
  float(x) / float(y)
