## Mathematical constants, C's floating-point functions, and integer arithmetic.
## Angles are in radians.

when defined(posix):
  {.passl: "-lm".}

const
  PI* = 3.141592653589793 ## A circle's circumference over its diameter.
  TAU* = 6.283185307179586 ## A circle's circumference over its radius.
  E* = 2.718281828459045 ## The base of the natural logarithm.
  MaxFloat64Precision* = 16 ## The most decimals that mean something in a `float64`.
  MaxFloat32Precision* = 8 ## The most decimals that mean something in a `float32`.
  MaxFloatPrecision* = MaxFloat64Precision ## The most decimals that mean something in a `float`.
  MinFloatNormal* = 2.225073858507201e-308 ## The boundary between normal and subnormal floats.

type FloatClass* = enum
  ## The kinds of floating-point value that `classify` tells apart.
  fcNormal, fcSubnormal, fcZero, fcNegZero, fcNan, fcInf, fcNegInf

func sqrt*(x: float32): float32 {.importc: "sqrtf", header: "<math.h>".}
  ## The square root.
func sqrt*(x: float64): float64 {.importc: "sqrt", header: "<math.h>".}
  ## The square root.

func cbrt*(x: float32): float32 {.importc: "cbrtf", header: "<math.h>".}
  ## The cube root.
func cbrt*(x: float64): float64 {.importc: "cbrt", header: "<math.h>".}
  ## The cube root.

func ln*(x: float32): float32 {.importc: "logf", header: "<math.h>".}
  ## The natural logarithm.
func ln*(x: float64): float64 {.importc: "log", header: "<math.h>".}
  ## The natural logarithm.

func log2*(x: float32): float32 {.importc: "log2f", header: "<math.h>".}
  ## The logarithm to base 2.
func log2*(x: float64): float64 {.importc: "log2", header: "<math.h>".}
  ## The logarithm to base 2.

func log10*(x: float32): float32 {.importc: "log10f", header: "<math.h>".}
  ## The logarithm to base 10.
func log10*(x: float64): float64 {.importc: "log10", header: "<math.h>".}
  ## The logarithm to base 10.

func exp*(x: float32): float32 {.importc: "expf", header: "<math.h>".}
  ## `E` to the power of `x`.
func exp*(x: float64): float64 {.importc: "exp", header: "<math.h>".}
  ## `E` to the power of `x`.

func pow*(x, y: float32): float32 {.importc: "powf", header: "<math.h>".}
  ## `x` to the power of `y`.
func pow*(x, y: float64): float64 {.importc: "pow", header: "<math.h>".}
  ## `x` to the power of `y`.

func hypot*(x, y: float32): float32 {.importc: "hypotf", header: "<math.h>".}
  ## The length of the vector `(x, y)`.
func hypot*(x, y: float64): float64 {.importc: "hypot", header: "<math.h>".}
  ## The length of the vector `(x, y)`.

func sin*(x: float32): float32 {.importc: "sinf", header: "<math.h>".}
  ## The sine.
func sin*(x: float64): float64 {.importc: "sin", header: "<math.h>".}
  ## The sine.

func cos*(x: float32): float32 {.importc: "cosf", header: "<math.h>".}
  ## The cosine.
func cos*(x: float64): float64 {.importc: "cos", header: "<math.h>".}
  ## The cosine.

func tan*(x: float32): float32 {.importc: "tanf", header: "<math.h>".}
  ## The tangent.
func tan*(x: float64): float64 {.importc: "tan", header: "<math.h>".}
  ## The tangent.

func sinh*(x: float32): float32 {.importc: "sinhf", header: "<math.h>".}
  ## The hyperbolic sine.
func sinh*(x: float64): float64 {.importc: "sinh", header: "<math.h>".}
  ## The hyperbolic sine.

func cosh*(x: float32): float32 {.importc: "coshf", header: "<math.h>".}
  ## The hyperbolic cosine.
func cosh*(x: float64): float64 {.importc: "cosh", header: "<math.h>".}
  ## The hyperbolic cosine.

func tanh*(x: float32): float32 {.importc: "tanhf", header: "<math.h>".}
  ## The hyperbolic tangent.
func tanh*(x: float64): float64 {.importc: "tanh", header: "<math.h>".}
  ## The hyperbolic tangent.

func arcsin*(x: float32): float32 {.importc: "asinf", header: "<math.h>".}
  ## The inverse of `sin`.
func arcsin*(x: float64): float64 {.importc: "asin", header: "<math.h>".}
  ## The inverse of `sin`.

func arccos*(x: float32): float32 {.importc: "acosf", header: "<math.h>".}
  ## The inverse of `cos`.
func arccos*(x: float64): float64 {.importc: "acos", header: "<math.h>".}
  ## The inverse of `cos`.

func arctan*(x: float32): float32 {.importc: "atanf", header: "<math.h>".}
  ## The inverse of `tan`.
func arctan*(x: float64): float64 {.importc: "atan", header: "<math.h>".}
  ## The inverse of `tan`.

func arctan2*(y, x: float32): float32 {.importc: "atan2f", header: "<math.h>".}
  ## The angle of the point `(x, y)`, from `-PI` to `PI`.
func arctan2*(y, x: float64): float64 {.importc: "atan2", header: "<math.h>".}
  ## The angle of the point `(x, y)`, from `-PI` to `PI`.

func arcsinh*(x: float32): float32 {.importc: "asinhf", header: "<math.h>".}
  ## The inverse of `sinh`.
func arcsinh*(x: float64): float64 {.importc: "asinh", header: "<math.h>".}
  ## The inverse of `sinh`.

func arccosh*(x: float32): float32 {.importc: "acoshf", header: "<math.h>".}
  ## The inverse of `cosh`.
func arccosh*(x: float64): float64 {.importc: "acosh", header: "<math.h>".}
  ## The inverse of `cosh`.

func arctanh*(x: float32): float32 {.importc: "atanhf", header: "<math.h>".}
  ## The inverse of `tanh`.
func arctanh*(x: float64): float64 {.importc: "atanh", header: "<math.h>".}
  ## The inverse of `tanh`.

func erf*(x: float32): float32 {.importc: "erff", header: "<math.h>".}
  ## The error function.
func erf*(x: float64): float64 {.importc: "erf", header: "<math.h>".}
  ## The error function.

func erfc*(x: float32): float32 {.importc: "erfcf", header: "<math.h>".}
  ## `1 - erf(x)`, precise for large `x`.
func erfc*(x: float64): float64 {.importc: "erfc", header: "<math.h>".}
  ## `1 - erf(x)`, precise for large `x`.

func gamma*(x: float32): float32 {.importc: "tgammaf", header: "<math.h>".}
  ## The gamma function.
func gamma*(x: float64): float64 {.importc: "tgamma", header: "<math.h>".}
  ## The gamma function.

func lgamma*(x: float32): float32 {.importc: "lgammaf", header: "<math.h>".}
  ## The natural logarithm of `abs(gamma(x))`.
func lgamma*(x: float64): float64 {.importc: "lgamma", header: "<math.h>".}
  ## The natural logarithm of `abs(gamma(x))`.

func floor*(x: float32): float32 {.importc: "floorf", header: "<math.h>".}
  ## `x` rounded down.
func floor*(x: float64): float64 {.importc: "floor", header: "<math.h>".}
  ## `x` rounded down.

func ceil*(x: float32): float32 {.importc: "ceilf", header: "<math.h>".}
  ## `x` rounded up.
func ceil*(x: float64): float64 {.importc: "ceil", header: "<math.h>".}
  ## `x` rounded up.

func trunc*(x: float32): float32 {.importc: "truncf", header: "<math.h>".}
  ## `x` rounded toward zero.
func trunc*(x: float64): float64 {.importc: "trunc", header: "<math.h>".}
  ## `x` rounded toward zero.

func round*(x: float32): float32 {.importc: "roundf", header: "<math.h>".}
  ## `x` rounded to the nearest integer, with halves away from zero.
func round*(x: float64): float64 {.importc: "round", header: "<math.h>".}
  ## `x` rounded to the nearest integer, with halves away from zero.

func `mod`*(x, y: float32): float32 {.importc: "fmodf", header: "<math.h>".}
  ## The remainder of `x / y`, with the sign of `x`.
func `mod`*(x, y: float64): float64 {.importc: "fmod", header: "<math.h>".}
  ## The remainder of `x / y`, with the sign of `x`.

func cot*[T: float32|float64](x: T): T =
  ## The cotangent.
  T(1) / tan(x)

func arccot*[T: float32|float64](x: T): T =
  ## The inverse of `cot`.
  arctan(T(1) / x)

func sec*[T: float32|float64](x: T): T =
  ## The secant.
  T(1) / cos(x)

func arcsec*[T: float32|float64](x: T): T =
  ## The inverse of `sec`.
  arccos(T(1) / x)

func csc*[T: float32|float64](x: T): T =
  ## The cosecant.
  T(1) / sin(x)

func arccsc*[T: float32|float64](x: T): T =
  ## The inverse of `csc`.
  arcsin(T(1) / x)

func coth*[T: float32|float64](x: T): T =
  ## The hyperbolic cotangent.
  T(1) / tanh(x)

func arccoth*[T: float32|float64](x: T): T =
  ## The inverse of `coth`.
  arctanh(T(1) / x)

func sech*[T: float32|float64](x: T): T =
  ## The hyperbolic secant.
  T(1) / cosh(x)

func arcsech*[T: float32|float64](x: T): T =
  ## The inverse of `sech`.
  arccosh(T(1) / x)

func csch*[T: float32|float64](x: T): T =
  ## The hyperbolic cosecant.
  T(1) / sinh(x)

func arccsch*[T: float32|float64](x: T): T =
  ## The inverse of `csch`.
  arcsinh(T(1) / x)

func log*[T: SomeFloat](x, base: T): T =
  ## The logarithm of `x` to `base`.
  ln(x) / ln(base)

func isNaN*(x: SomeFloat): bool {.inline.} =
  ## Whether `x` is not a number. This looks at the bits, so it holds under fast-math too.
  (cast[uint64](float64(x)) shl 1) > (0x7ff'u64 shl 53)

func signbit*(x: SomeFloat): bool {.inline.} =
  ## Whether the sign of `x` is minus; true for `-0.0`.
  cast[int64](float64(x)) < 0

func copySign*[T: SomeFloat](x, y: T): T {.inline.} =
  ## The magnitude of `x` with the sign of `y`.
  if signbit(x) == signbit(y): x else: T(cast[float64](cast[uint64](float64(x)) xor (1'u64 shl 63)))

func classify*(x: float): FloatClass =
  ## The kind of value that `x` is.
  let magnitude = cast[uint64](x) and not (1'u64 shl 63)
  if magnitude == 0: (if signbit(x): fcNegZero else: fcZero)
  elif magnitude < 1'u64 shl 52: fcSubnormal
  elif magnitude < 0x7ff'u64 shl 52: fcNormal
  elif isNaN(x): fcNan
  elif signbit(x): fcNegInf
  else: fcInf

func almostEqual*[T: SomeFloat](x, y: T; unitsInLastPlace: Natural = 4): bool {.inline.} =
  ## Whether `x` and `y` differ by no more than rounding in their last
  ## `unitsInLastPlace` units. NaN is near nothing.
  const epsilon = when sizeof(T) == 4: 1.1920928955078125e-7 else: 2.220446049250313e-16
  const leastNormal = when sizeof(T) == 4: 1.1754943508222875e-38 else: 2.2250738585072014e-308
  let gap = abs(x - y)
  x == y or gap < T(leastNormal) or (gap < T(Inf) and gap <= T(epsilon) * abs(x + y) * T(unitsInLastPlace))

func round*[T: float32|float64](x: T, places: int): T =
  ## `x` rounded to `places` decimals; a negative number rounds to tens, hundreds and so on.
  let scale = pow(T(10), T(places))
  round(x * scale) / scale

func frexp*[T: float32|float64](x: T): tuple[frac: T, exp: int] {.inline.} =
  ## `x` as `frac * 2^exp`, with `abs(frac)` in `0.5 ..< 1`. Zeros, infinities and NaN have `exp` 0.
  const exponentBits = 0x7ff'u64 shl 52
  let kind = classify(float64(x))
  if kind notin {fcNormal, fcSubnormal}: return (x, 0)
  let lift = if kind == fcSubnormal: 54 else: 0
  let bits = cast[uint64](float64(x) * float64(1'i64 shl lift))
  (T(cast[float64]((bits and not exponentBits) or (1022'u64 shl 52))), int((bits and exponentBits) shr 52) - 1022 - lift)

func frexp*[T: float32|float64](x: T, exponent: var int): T {.inline.} =
  ## The fraction of `frexp(x)`; the power of two goes to `exponent`.
  let parts = frexp(x)
  exponent = parts.exp
  parts.frac

func splitDecimal*[T: float32|float64](x: T): tuple[intpart: T, floatpart: T] =
  ## The whole and the fractional part of `x`, both with its sign.
  (trunc(x), copySign(x - trunc(x), x))

func degToRad*[T: float32|float64](d: T): T {.inline.} =
  ## The angle of `d` degrees in radians.
  d * T(PI / 180.0)

func radToDeg*[T: float32|float64](d: T): T {.inline.} =
  ## The angle of `d` radians in degrees.
  d / T(PI / 180.0)

func sgn*[T: SomeNumber](x: T): int {.inline.} =
  ## -1, 0 or 1, by the sign of `x`; 0 for NaN.
  if x > T(0): 1 elif x < T(0): -1 else: 0

func divmod*[T: SomeInteger](x, y: T): (T, T) {.inline.} =
  ## `x div y` and `x mod y`.
  let quotient = x div y
  (quotient, x - quotient * y)

func floorDiv*[T: SomeInteger](x, y: T): T =
  ## `x / y` rounded down.
  let rest = x mod y
  if rest != 0 and (rest < 0) != (y < 0): x div y - 1 else: x div y

func floorMod*[T: SomeNumber](x, y: T): T =
  ## The remainder of `floorDiv`, which has the sign of `y`.
  let rest = x mod y
  if rest != 0 and (rest < 0) != (y < 0): rest + y else: rest

func euclDiv*[T: SomeInteger](x, y: T): T =
  ## The quotient that leaves a remainder of 0 or more.
  if x mod y < 0: x div y - T(sgn(y)) else: x div y

func euclMod*[T: SomeNumber](x, y: T): T =
  ## The remainder of `euclDiv`, which is never negative.
  let rest = x mod y
  if not (rest < 0): rest elif y < 0: rest - y else: rest + y

func ceilDiv*[T: SomeInteger](x, y: T): T {.inline.} =
  ## `x / y` rounded up, for `x >= 0` and `y > 0`. For unsigned types,
  ## `x + y - 1` must fit as well.
  assert x >= 0 and y > 0
  when T is SomeUnsignedInt: assert high(T) - x >= y - 1
  x div y + T(ord(x mod y != 0))

func binom*(n, k: int): int =
  ## The number of ways to choose `k` things out of `n`. As in Nim, a `k` outside
  ## `0 .. n` gives 1.
  result = 1
  for taken in 0 ..< min(k, n - k): result = result * (n - taken) div (taken + 1)

func fac*(n: int): int =
  ## The factorial of `n`, which must fit an `int`.
  assert n >= 0, $n & " must not be negative."
  assert n <= (when sizeof(int) == 8: 20 else: 12), $n & " is too large to look up in the table"
  result = 1
  for factor in 2 .. n: result *= factor

func isPowerOfTwo*(x: int): bool =
  ## Whether `x` is 1, 2, 4, 8 and so on.
  x > 0 and (x and -x) == x

func nextPowerOfTwo*(x: int): int =
  ## The least power of two that is not less than `x`.
  result = 1
  while result < x and result > 0: result = result shl 1

func sum*[T](x: openArray[T]): T =
  ## The sum of the elements; zero if there are none.
  result = default(T)
  for index in 0 ..< x.len: result = result + x[index]

func prod*[T](x: openArray[T]): T =
  ## The product of the elements; one if there are none.
  result = T(1)
  for index in 0 ..< x.len: result = result * x[index]

func cumsum*[T](x: var openArray[T]) =
  ## Replaces each element by the sum up to and including it.
  for index in 1 ..< x.len: x[index] = x[index - 1] + x[index]

func cumsummed*[T](x: openArray[T]): seq[T] =
  ## The running sums of `x`.
  result = @x
  cumsum(result)

func `^`*[T: SomeNumber](x: T, y: Natural): T =
  ## `x` to the power of `y`, by repeated squaring.
  result = if (y and 1) == 1: x else: T(1)
  var square = x
  var rest = y shr 1
  while rest > 0:
    square = square * square
    if (rest and 1) == 1: result = result * square
    rest = rest shr 1

func gcd*[T](x, y: T): T =
  ## The greatest common divisor, which is never negative.
  var (larger, smaller) = (x, y)
  while smaller != default(T): (larger, smaller) = (smaller, larger mod smaller)
  when T is SomeUnsignedInt: larger else: abs(larger)

func gcd*[T](x: openArray[T]): T =
  ## The greatest common divisor of all elements.
  result = x[0]
  for index in 1 ..< x.len: result = gcd(result, x[index])

func lcm*[T](x, y: T): T =
  ## The least common multiple.
  x div gcd(x, y) * y

func lcm*[T](x: openArray[T]): T =
  ## The least common multiple of all elements.
  result = x[0]
  for index in 1 ..< x.len: result = lcm(result, x[index])

func clamp*[T](val: T, bounds: Slice[T]): T {.inline.} =
  ## `val`, or the nearer end of `bounds` if it lies outside.
  assert bounds.a <= bounds.b
  clamp(val, bounds.a, bounds.b)
