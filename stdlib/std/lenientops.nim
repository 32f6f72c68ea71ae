## Arithmetic and comparison between integers and floats. The integer is
## converted to the float type, which may round it.

func `+`*[I: SomeInteger, F: SomeFloat](i: I, f: F): F {.inline.} =
  ## The sum of an integer and a float.
  F(i) + f

func `+`*[I: SomeInteger, F: SomeFloat](f: F, i: I): F {.inline.} =
  ## The sum of a float and an integer.
  f + F(i)

func `-`*[I: SomeInteger, F: SomeFloat](i: I, f: F): F {.inline.} =
  ## The difference of an integer and a float.
  F(i) - f

func `-`*[I: SomeInteger, F: SomeFloat](f: F, i: I): F {.inline.} =
  ## The difference of a float and an integer.
  f - F(i)

func `*`*[I: SomeInteger, F: SomeFloat](i: I, f: F): F {.inline.} =
  ## The product of an integer and a float.
  F(i) * f

func `*`*[I: SomeInteger, F: SomeFloat](f: F, i: I): F {.inline.} =
  ## The product of a float and an integer.
  f * F(i)

func `/`*[I: SomeInteger, F: SomeFloat](i: I, f: F): F {.inline.} =
  ## The quotient of an integer and a float.
  F(i) / f

func `/`*[I: SomeInteger, F: SomeFloat](f: F, i: I): F {.inline.} =
  ## The quotient of a float and an integer.
  f / F(i)

func `<`*[I: SomeInteger, F: SomeFloat](i: I, f: F): bool {.inline.} =
  ## The comparison of an integer and a float.
  F(i) < f

func `<`*[I: SomeInteger, F: SomeFloat](f: F, i: I): bool {.inline.} =
  ## The comparison of a float and an integer.
  f < F(i)

func `<=`*[I: SomeInteger, F: SomeFloat](i: I, f: F): bool {.inline.} =
  ## The comparison of an integer and a float.
  F(i) <= f

func `<=`*[I: SomeInteger, F: SomeFloat](f: F, i: I): bool {.inline.} =
  ## The comparison of a float and an integer.
  f <= F(i)
