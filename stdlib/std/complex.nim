## Complex numbers, with arithmetic and the elementary functions. Inverse
## functions give their principal values.

import std/[math, strformat]

type
  Complex*[T: SomeFloat] = object
    ## A number with a real and an imaginary part.
    re*, im*: T
  Complex64* = Complex[float64]
  Complex32* = Complex[float32]

func complex*[T: SomeFloat](re: T; im: T = 0.0): Complex[T] =
  ## The number `re + im * i`.
  Complex[T](re: re, im: im)

func complex32*(re: float32; im: float32 = 0.0): Complex32 =
  ## The number `re + im * i`, in `float32` parts.
  Complex32(re: re, im: im)

template im*(arg: typedesc[float32]): Complex32 =
  ## The imaginary unit.
  complex32(0, 1)

template im*(arg: float32): Complex32 =
  ## The imaginary number `arg * i`.
  complex32(0, arg)

func complex64*(re: float64; im: float64 = 0.0): Complex64 =
  ## The number `re + im * i`, in `float64` parts.
  Complex64(re: re, im: im)

template im*(arg: typedesc[float64]): Complex64 =
  ## The imaginary unit.
  complex64(0, 1)

template im*(arg: float64): Complex64 =
  ## The imaginary number `arg * i`.
  complex64(0, arg)

func abs*[T](z: Complex[T]): T =
  ## The distance from zero.
  hypot(z.re, z.im)

func abs2*[T](z: Complex[T]): T =
  ## The square of `abs`.
  z.re * z.re + z.im * z.im

func phase*[T](z: Complex[T]): T =
  ## The angle from the positive real axis, from `-PI` to `PI`.
  arctan2(z.im, z.re)

func polar*[T](z: Complex[T]): tuple[r, phi: T] =
  ## The distance from zero and the angle.
  (abs(z), phase(z))

func rect*[T](r, phi: T): Complex[T] =
  ## The number at distance `r` and angle `phi`.
  complex(r * cos(phi), r * sin(phi))

func conjugate*[T](z: Complex[T]): Complex[T] =
  ## `z` mirrored in the real axis.
  complex(z.re, -z.im)

func `-`*[T](z: Complex[T]): Complex[T] =
  ## The negative.
  complex(-z.re, -z.im)

func `==`*[T](x, y: Complex[T]): bool =
  ## Whether both parts are equal.
  x.re == y.re and x.im == y.im

func `+`*[T](x, y: Complex[T]): Complex[T] =
  ## The sum.
  complex(x.re + y.re, x.im + y.im)

func `+`*[T](x: Complex[T]; y: T): Complex[T] =
  ## The sum, with a real `y`.
  complex(x.re + y, x.im)

func `+`*[T](x: T; y: Complex[T]): Complex[T] =
  ## The sum, with a real `x`.
  complex(x + y.re, y.im)

func `+=`*[T](x: var Complex[T]; y: Complex[T]) =
  ## Sets `x` to the sum.
  x = x + y

func `-`*[T](x, y: Complex[T]): Complex[T] =
  ## The difference.
  complex(x.re - y.re, x.im - y.im)

func `-`*[T](x: Complex[T]; y: T): Complex[T] =
  ## The difference, with a real `y`.
  complex(x.re - y, x.im)

func `-`*[T](x: T; y: Complex[T]): Complex[T] =
  ## The difference, with a real `x`.
  complex(x - y.re, -y.im)

func `-=`*[T](x: var Complex[T]; y: Complex[T]) =
  ## Sets `x` to the difference.
  x = x - y

func `*`*[T](x, y: Complex[T]): Complex[T] =
  ## The product.
  complex(x.re * y.re - x.im * y.im, x.im * y.re + x.re * y.im)

func `*`*[T](x: Complex[T]; y: T): Complex[T] =
  ## The product, with a real `y`.
  complex(x.re * y, x.im * y)

func `*`*[T](x: T; y: Complex[T]): Complex[T] =
  ## The product, with a real `x`.
  complex(x * y.re, x * y.im)

func `*=`*[T](x: var Complex[T]; y: Complex[T]) =
  ## Sets `x` to the product.
  x = x * y

func `/`*[T](x, y: Complex[T]): Complex[T] =
  ## The quotient.
  let (product, norm) = (x * conjugate(y), abs2(y))
  complex(product.re / norm, product.im / norm)

func `/`*[T](x: Complex[T]; y: T): Complex[T] =
  ## The quotient, with a real `y`.
  complex(x.re / y, x.im / y)

func `/`*[T](x: T; y: Complex[T]): Complex[T] =
  ## The quotient, with a real `x`.
  x * (conjugate(y) / abs2(y))

func `/=`*[T](x: var Complex[T]; y: Complex[T]) =
  ## Sets `x` to the quotient.
  x = x / y

func inv*[T](z: Complex[T]): Complex[T] =
  ## `1 / z`.
  conjugate(z) / abs2(z)

func sgn*[T](z: Complex[T]): Complex[T] =
  ## The number of distance 1 in the direction of `z`; zero for zero.
  if abs(z) == 0: z else: z / abs(z)

func sqrt*[T](z: Complex[T]): Complex[T] =
  ## The square root whose real part is not negative.
  if z.re == 0 and z.im == 0: return z
  let larger = sqrt(abs(z) / 2 + abs(z.re) / 2)
  let smaller = z.im / (2 * larger)
  if z.re >= 0: complex(larger, smaller) else: complex(abs(smaller), if z.im < 0: -larger else: larger)

func exp*[T](z: Complex[T]): Complex[T] =
  ## `E` to the power of `z`.
  rect(exp(z.re), z.im)

func ln*[T](z: Complex[T]): Complex[T] =
  ## The natural logarithm.
  complex(ln(abs(z)), phase(z))

func log10*[T](z: Complex[T]): Complex[T] =
  ## The logarithm to base 10.
  ln(z) / ln(T(10))

func log2*[T](z: Complex[T]): Complex[T] =
  ## The logarithm to base 2.
  ln(z) / ln(T(2))

func pow*[T](x, y: Complex[T]): Complex[T] =
  ## `x` to the power of `y`.
  if abs(x) == 0: return complex(T(ord(abs(y) == 0)), T(0))
  if y.im == 0:
    # These come out exact, which the general formula would spoil.
    if y.re == 1: return x
    if y.re == -1: return inv(x)
    if y.re == 2: return x * x
    if y.re == 0.5: return sqrt(x)
    if x.im == 0 and (x.re > 0 or y.re == floor(y.re)): return complex(pow(x.re, y.re), T(0))
  rect(pow(abs(x), y.re) * exp(-y.im * phase(x)), y.re * phase(x) + y.im * ln(abs(x)))

func pow*[T](x: Complex[T]; y: T): Complex[T] =
  ## `x` to the real power `y`.
  pow(x, complex(y, T(0)))

func timesI[T](z: Complex[T]): Complex[T] = complex(-z.im, z.re)

func sin*[T](z: Complex[T]): Complex[T] =
  ## The sine.
  complex(sin(z.re) * cosh(z.im), cos(z.re) * sinh(z.im))

func cos*[T](z: Complex[T]): Complex[T] =
  ## The cosine.
  complex(cos(z.re) * cosh(z.im), -sin(z.re) * sinh(z.im))

func tan*[T](z: Complex[T]): Complex[T] =
  ## The tangent.
  sin(z) / cos(z)

func sinh*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic sine.
  -timesI(sin(timesI(z)))

func cosh*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic cosine.
  cos(timesI(z))

func tanh*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic tangent.
  sinh(z) / cosh(z)

func arcsinh*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `sinh`.
  ln(z + sqrt(z * z + T(1)))

func arccosh*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `cosh`.
  ln(z + sqrt(z + T(1)) * sqrt(z - T(1)))

func arctanh*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `tanh`.
  (ln(T(1) + z) - ln(T(1) - z)) / T(2)

func arcsin*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `sin`.
  -timesI(arcsinh(timesI(z)))

func arccos*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `cos`.
  T(PI / 2) - arcsin(z)

func arctan*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `tan`.
  -timesI(arctanh(timesI(z)))

func cot*[T](z: Complex[T]): Complex[T] =
  ## The cotangent.
  inv(tan(z))

func arccot*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `cot`.
  arctan(inv(z))

func sec*[T](z: Complex[T]): Complex[T] =
  ## The secant.
  inv(cos(z))

func arcsec*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `sec`.
  arccos(inv(z))

func csc*[T](z: Complex[T]): Complex[T] =
  ## The cosecant.
  inv(sin(z))

func arccsc*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `csc`.
  arcsin(inv(z))

func coth*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic cotangent.
  inv(tanh(z))

func arccoth*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `coth`.
  arctanh(inv(z))

func sech*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic secant.
  inv(cosh(z))

func arcsech*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `sech`.
  arccosh(inv(z))

func csch*[T](z: Complex[T]): Complex[T] =
  ## The hyperbolic cosecant.
  inv(sinh(z))

func arccsch*[T](z: Complex[T]): Complex[T] =
  ## The inverse of `csch`.
  arcsinh(inv(z))

func almostEqual*[T: SomeFloat](x, y: Complex[T]; unitsInLastPlace: Natural = 4): bool =
  ## Whether both parts are `almostEqual`.
  almostEqual(x.re, y.re, unitsInLastPlace) and almostEqual(x.im, y.im, unitsInLastPlace)

func `$`*(z: Complex): string =
  ## The number in the form `(re, im)`.
  "(" & $z.re & ", " & $z.im & ")"

proc formatValue*(result: var string; value: Complex; specifier: string) =
  ## Formats both parts as `specifier` says, as `(re, im)`; with a `j` in it, as `(re+imj)`.
  var forParts = ""
  for c in specifier:
    if c != 'j': forParts.add c
  let algebraic = forParts.len < specifier.len
  if algebraic and forParts.len == 0: forParts = "g"
  var imaginary = ""
  formatValue(imaginary, value.im, forParts)
  result.add '('
  formatValue(result, value.re, forParts)
  if not algebraic: result.add ", " & imaginary & ")"
  else: result.add (if imaginary[0] in {'+', '-'}: "" else: "+") & imaginary & "j)"
