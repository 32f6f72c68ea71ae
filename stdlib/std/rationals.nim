## Fractions of integers, kept in lowest terms with a positive denominator.

import std/[hashes, math]

type Rational*[T] = object
  ## The fraction `num / den`.
  num*, den*: T

func reduce*[T: SomeInteger](x: var Rational[T]) =
  ## Brings `x` to lowest terms. Raises `DivByZeroDefect` if its denominator is 0.
  if x.den == 0: raise newException(DivByZeroDefect, "division by zero")
  var divisor = gcd(x.num, x.den)
  when T is SomeSignedInt:
    if x.den < 0: divisor = -divisor
  x = Rational[T](num: x.num div divisor, den: x.den div divisor)

func initRational*[T: SomeInteger](num, den: T): Rational[T] =
  ## The fraction `num / den`; `den` must not be 0.
  assert den != 0, "a denominator of zero is invalid"
  result = Rational[T](num: num, den: den)
  reduce(result)

func `//`*[T](num, den: T): Rational[T] =
  ## `initRational`, as an operator.
  initRational(num, den)

func `$`*[T](x: Rational[T]): string =
  ## The fraction in the form `1/2`.
  $x.num & "/" & $x.den

func toRational*[T: SomeInteger](x: T): Rational[T] =
  ## The fraction `x / 1`.
  Rational[T](num: x, den: 1)

func toRational*(x: float, n: int = high(int) shr (sizeof(int) div 2 * 8)): Rational[int] =
  ## The last convergent of the continued fraction of `x` whose denominator is at most `n`.
  var earlier = Rational[int](num: 0, den: 1)
  result = Rational[int](num: 1, den: 0)
  var rest = abs(x)
  while rest < float(high(int)) and float(result.den) * floor(rest) + float(earlier.den) <= float(n):
    let whole = int(rest)
    (earlier, result) = (result, Rational[int](num: result.num * whole + earlier.num, den: result.den * whole + earlier.den))
    rest = 1.0 / (rest - float(whole))
  if x < 0: result.num = -result.num
  reduce(result)

func toFloat*[T](x: Rational[T]): float =
  ## The nearest float.
  float(x.num) / float(x.den)

func toInt*[T](x: Rational[T]): int =
  ## `x` rounded toward zero.
  int(x.num div x.den)

func reduced[T](num, den: T): Rational[T] =
  result = Rational[T](num: num, den: den)
  reduce(result)

func numeratorOver[T](x: Rational[T]; den: T): T = x.num * (den div x.den)

func `-`*[T](x: Rational[T]): Rational[T] =
  ## The negative.
  Rational[T](num: -x.num, den: x.den)

func `+`*[T](x, y: Rational[T]): Rational[T] =
  ## The sum.
  let den = lcm(x.den, y.den)
  reduced(numeratorOver(x, den) + numeratorOver(y, den), den)

func `+`*[T](x: Rational[T], y: T): Rational[T] =
  ## The sum, with an integer `y`.
  x + toRational(y)

func `+`*[T](x: T, y: Rational[T]): Rational[T] =
  ## The sum, with an integer `x`.
  toRational(x) + y

func `+=`*[T](x: var Rational[T], y: Rational[T]) =
  ## Sets `x` to the sum.
  x = x + y

func `+=`*[T](x: var Rational[T], y: T) =
  ## Sets `x` to the sum, with an integer `y`.
  x = x + toRational(y)

func `-`*[T](x, y: Rational[T]): Rational[T] =
  ## The difference.
  let den = lcm(x.den, y.den)
  reduced(numeratorOver(x, den) - numeratorOver(y, den), den)

func `-`*[T](x: Rational[T], y: T): Rational[T] =
  ## The difference, with an integer `y`.
  x - toRational(y)

func `-`*[T](x: T, y: Rational[T]): Rational[T] =
  ## The difference, with an integer `x`.
  toRational(x) - y

func `-=`*[T](x: var Rational[T], y: Rational[T]) =
  ## Sets `x` to the difference.
  x = x - y

func `-=`*[T](x: var Rational[T], y: T) =
  ## Sets `x` to the difference, with an integer `y`.
  x = x - toRational(y)

func `*`*[T](x, y: Rational[T]): Rational[T] =
  ## The product.
  reduced(x.num * y.num, x.den * y.den)

func `*`*[T](x: Rational[T], y: T): Rational[T] =
  ## The product, with an integer `y`.
  x * toRational(y)

func `*`*[T](x: T, y: Rational[T]): Rational[T] =
  ## The product, with an integer `x`.
  toRational(x) * y

func `*=`*[T](x: var Rational[T], y: Rational[T]) =
  ## Sets `x` to the product.
  x = x * y

func `*=`*[T](x: var Rational[T], y: T) =
  ## Sets `x` to the product, with an integer `y`.
  x = x * toRational(y)

func `/`*[T](x, y: Rational[T]): Rational[T] =
  ## The quotient.
  reduced(x.num * y.den, x.den * y.num)

func `/`*[T](x: Rational[T], y: T): Rational[T] =
  ## The quotient, with an integer `y`.
  x / toRational(y)

func `/`*[T](x: T, y: Rational[T]): Rational[T] =
  ## The quotient, with an integer `x`.
  toRational(x) / y

func `/=`*[T](x: var Rational[T], y: Rational[T]) =
  ## Sets `x` to the quotient.
  x = x / y

func `/=`*[T](x: var Rational[T], y: T) =
  ## Sets `x` to the quotient, with an integer `y`.
  x = x / toRational(y)

func reciprocal*[T](x: Rational[T]): Rational[T] =
  ## `1 / x`. Raises `DivByZeroDefect` for 0.
  reduced(x.den, x.num)

func cmp*(x, y: Rational): int =
  ## Negative, zero or positive, as `x` is less than, equal to or greater than `y`.
  let den = lcm(x.den, y.den)
  system.cmp(numeratorOver(x, den), numeratorOver(y, den))

func `<`*(x, y: Rational): bool =
  ## Whether `x` is less than `y`.
  rationals.cmp(x, y) < 0

func `<=`*(x, y: Rational): bool =
  ## Whether `x` is at most `y`.
  rationals.cmp(x, y) <= 0

func `==`*(x, y: Rational): bool =
  ## Whether `x` equals `y`.
  rationals.cmp(x, y) == 0

func abs*[T](x: Rational[T]): Rational[T] =
  ## The absolute value.
  Rational[T](num: abs(x.num), den: abs(x.den))

func `div`*[T: SomeInteger](x, y: Rational[T]): T =
  ## `x / y` rounded toward zero.
  `div`(x.num * y.den, x.den * y.num)

func `mod`*[T: SomeInteger](x, y: Rational[T]): Rational[T] =
  ## The remainder of `div`.
  reduced(`mod`(x.num * y.den, x.den * y.num), x.den * y.den)

func floorDiv*[T: SomeInteger](x, y: Rational[T]): T =
  ## `x / y` rounded down.
  floorDiv(x.num * y.den, x.den * y.num)

func floorMod*[T: SomeInteger](x, y: Rational[T]): Rational[T] =
  ## The remainder of `floorDiv`.
  reduced(floorMod(x.num * y.den, x.den * y.num), x.den * y.den)

func hash*[T](x: Rational[T]): Hash =
  ## A hash that equal fractions share.
  let lowest = reduced(x.num, x.den)
  !$(0 !& hash(lowest.num) !& hash(lowest.den))

func `^`*[T: SomeInteger](x: Rational[T], y: T): Rational[T] =
  ## `x` to the power of `y`, which may be negative.
  when T is SomeSignedInt:
    if y < 0: return reduced(x.den ^ -y, x.num ^ -y)
  Rational[T](num: x.num ^ y, den: x.den ^ y)
