## The floating-point environment (rounding mode and exception flags), and the
## limits of the float types.

when defined(posix):
  {.passl: "-lm".}

var
  FE_DIVBYZERO* {.importc, header: "<fenv.h>".}: cint ## Flag: a finite number was divided by zero.
  FE_INEXACT* {.importc, header: "<fenv.h>".}: cint ## Flag: a result was rounded.
  FE_INVALID* {.importc, header: "<fenv.h>".}: cint ## Flag: an operation had no meaningful result.
  FE_OVERFLOW* {.importc, header: "<fenv.h>".}: cint ## Flag: a result was too large.
  FE_UNDERFLOW* {.importc, header: "<fenv.h>".}: cint ## Flag: a result was too small.
  FE_ALL_EXCEPT* {.importc, header: "<fenv.h>".}: cint ## All flags together.
  FE_DOWNWARD* {.importc, header: "<fenv.h>".}: cint ## Rounding toward minus infinity.
  FE_TONEAREST* {.importc, header: "<fenv.h>".}: cint ## Rounding to the nearest value.
  FE_TOWARDZERO* {.importc, header: "<fenv.h>".}: cint ## Rounding toward zero.
  FE_UPWARD* {.importc, header: "<fenv.h>".}: cint ## Rounding toward plus infinity.
  FE_DFL_ENV* {.importc, header: "<fenv.h>".}: cint ## The environment at program start.

type
  Tfenv* {.importc: "fenv_t", header: "<fenv.h>", final, pure.} = object ## A whole environment.
  Tfexcept* {.importc: "fexcept_t", header: "<fenv.h>", final, pure.} = object ## The state of the flags.

proc feclearexcept*(excepts: cint): cint {.importc, header: "<fenv.h>".}
  ## Clears the flags `excepts`.

proc fegetexceptflag*(flagp: ptr Tfexcept, excepts: cint): cint {.importc, header: "<fenv.h>".}
  ## Saves the state of the flags `excepts`.

proc feraiseexcept*(excepts: cint): cint {.importc, header: "<fenv.h>".}
  ## Raises the flags `excepts`.

proc fesetexceptflag*(flagp: ptr Tfexcept, excepts: cint): cint {.importc, header: "<fenv.h>".}
  ## Restores the state of the flags `excepts`.

proc fetestexcept*(excepts: cint): cint {.importc, header: "<fenv.h>".}
  ## Those of the flags `excepts` that are raised.

proc fegetround*(): cint {.importc, header: "<fenv.h>".}
  ## The rounding mode.

proc fesetround*(roundingDirection: cint): cint {.importc, header: "<fenv.h>".}
  ## Sets the rounding mode.

proc fegetenv*(envp: ptr Tfenv): cint {.importc, header: "<fenv.h>".}
  ## Saves the environment.

proc feholdexcept*(envp: ptr Tfenv): cint {.importc, header: "<fenv.h>".}
  ## Saves the environment, clears the flags and turns traps off.

proc fesetenv*(a1: ptr Tfenv): cint {.importc, header: "<fenv.h>".}
  ## Restores an environment.

proc feupdateenv*(envp: ptr Tfenv): cint {.importc, header: "<fenv.h>".}
  ## Restores an environment, and raises the current flags in it.

template fpRadix*: int =
  ## The base of the exponent.
  2

template mantissaDigits*(T: typedesc[float32]): int =
  ## The bits of the significand.
  24

template mantissaDigits*(T: typedesc[float64]): int =
  ## The bits of the significand.
  53

template digits*(T: typedesc[float32]): int =
  ## The decimal digits that always survive a round trip.
  6

template digits*(T: typedesc[float64]): int =
  ## The decimal digits that always survive a round trip.
  15

template minExponent*(T: typedesc[float32]): int =
  ## The least `frexp` exponent of a normal value.
  -125

template minExponent*(T: typedesc[float64]): int =
  ## The least `frexp` exponent of a normal value.
  -1021

template maxExponent*(T: typedesc[float32]): int =
  ## The greatest `frexp` exponent.
  128

template maxExponent*(T: typedesc[float64]): int =
  ## The greatest `frexp` exponent.
  1024

template min10Exponent*(T: typedesc[float32]): int =
  ## The least power of ten that is a normal value.
  -37

template min10Exponent*(T: typedesc[float64]): int =
  ## The least power of ten that is a normal value.
  -307

template max10Exponent*(T: typedesc[float32]): int =
  ## The greatest power of ten that is finite.
  38

template max10Exponent*(T: typedesc[float64]): int =
  ## The greatest power of ten that is finite.
  308

template minimumPositiveValue*(T: typedesc[float32]): float32 =
  ## The least positive normal value.
  1.17549435e-38'f32

template minimumPositiveValue*(T: typedesc[float64]): float64 =
  ## The least positive normal value.
  2.2250738585072014e-308

template maximumPositiveValue*(T: typedesc[float32]): float32 =
  ## The greatest finite value.
  3.4028234663852886e38'f32

template maximumPositiveValue*(T: typedesc[float64]): float64 =
  ## The greatest finite value.
  1.7976931348623157e308

template epsilon*(T: typedesc[float32]): float32 =
  ## The distance from 1 to the next value.
  1.1920928955078125e-7'f32

template epsilon*(T: typedesc[float64]): float64 =
  ## The distance from 1 to the next value.
  2.220446049250313e-16
