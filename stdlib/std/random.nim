## Pseudo-random numbers from xoroshiro128+ (Blackman and Vigna), with Nim's
## sequence for a given seed. Not for cryptography: see `std/sysrand`.
##
## The routines without a `Rand` share one generator, which is not thread-safe
## and gives the same numbers in every run until `randomize` is called.

from std/math import E, ln, sqrt
from std/sysrand import urandom

type Rand* = object
  ## The state of a generator. Make one with `initRand`.
  a0, a1: uint64

const firstState = Rand(a0: 0x69B4C98CB8530805'u64, a1: 0xD1DD3004688D67CA'u64)

var
  shared = firstState
  sharedAtCompileTime {.compileTime.} = firstState

template randState*(): untyped =
  ## The shared generator.
  shared

template withShared(generator, action: untyped) =
  when nimvm:
    block:
      template generator: untyped = sharedAtCompileTime
      action
  else:
    block:
      template generator: untyped = shared
      action

proc next*(r: var Rand): uint64 {.inline.} =
  ## The next 64 random bits.
  result = r.a0 + r.a1
  let mixed = r.a0 xor r.a1
  r.a0 = ((r.a0 shl 55) or (r.a0 shr 9)) xor mixed xor (mixed shl 14)
  r.a1 = (mixed shl 36) or (mixed shr 28)

proc skipRandomNumbers*(s: var Rand) =
  ## Jumps 2^64 steps ahead, which gives each thread a stretch of its own.
  const polynomial = [0xbeac0467eba5facb'u64, 0xd86b048b86aa9922'u64]
  var landing = Rand()
  for term in 0 .. 127:
    if ((polynomial[term div 64] shr (term mod 64)) and 1) == 1:
      landing = Rand(a0: landing.a0 xor s.a0, a1: landing.a1 xor s.a1)
    discard next(s)
  s = landing

proc initRand*(seed: int64): Rand =
  ## A generator whose numbers follow from `seed`.
  let nonzero = if seed == 0: int64(high(int32)) else: seed
  result = Rand(a0: cast[uint64](nonzero shr 16), a1: uint64(nonzero and 0xffff))
  skipRandomNumbers(result)
  discard next(result)

proc initRand*(): Rand =
  ## A generator seeded by the operating system. Not available at compile time.
  var entropy = default(array[2, uint64])
  doAssert urandom(cast[ptr array[16, byte]](addr entropy)[]), "the system gave no random bytes"
  Rand(a0: entropy[0] or 1, a1: entropy[1])

proc randomize*(seed: int64) =
  ## Seeds the shared generator with `seed`.
  withShared(generator): generator = initRand(seed)

proc randomize*() =
  ## Seeds the shared generator from the operating system.
  shared = initRand()

proc upTo(r: var Rand; limit: uint64): uint64 =
  if limit == 0: return 0
  result = next(r)
  if limit == high(uint64): return
  # Draws at the very top would favour small results. The retries are bounded so
  # that a zeroed generator cannot hang.
  for _ in 1 .. 20:
    if result <= high(uint64) - high(uint64) mod limit: break
    result = next(r)
  result = result mod (limit + 1)

proc rand*(r: var Rand; max: Natural): int =
  ## An integer in `0 .. max`.
  int(upTo(r, uint64(max)))

proc rand*(max: int): int =
  ## An integer in `0 .. max`, from the shared generator.
  withShared(generator): result = rand(generator, max)

proc rand*(r: var Rand; max: range[0.0 .. high(float)]): float =
  ## A float in `0.0 .. max`.
  float(next(r) shr 12) / float(1'i64 shl 52) * max

proc rand*(max: float): float =
  ## A float in `0.0 .. max`, from the shared generator.
  withShared(generator): result = rand(generator, max)

proc rand*[T: Ordinal or SomeFloat](r: var Rand; x: HSlice[T, T]): T =
  ## A value in the slice `x`.
  assert x.a <= x.b
  when T is SomeFloat:
    T(rand(r, float(x.b - x.a)) + float(x.a))
  elif T is SomeUnsignedInt:
    T(uint64(x.a) + upTo(r, uint64(x.b) - uint64(x.a)))
  else:
    let lowest = cast[uint64](int64(x.a))
    T(cast[int64](lowest + upTo(r, cast[uint64](int64(x.b)) - lowest)))

proc rand*[T: Ordinal or SomeFloat](x: HSlice[T, T]): T =
  ## A value in the slice `x`, from the shared generator.
  withShared(generator): result = rand(generator, x)

proc rand*[T: Ordinal](r: var Rand; t: typedesc[T]): T =
  ## Any value of the type.
  when T is (range or enum): rand(r, low(T) .. high(T))
  elif T is bool: (next(r) shr 63) == 0
  else: cast[T](next(r) shr (64 - 8 * sizeof(T)))

proc rand*[T: Ordinal](t: typedesc[T]): T =
  ## Any value of the type, from the shared generator.
  withShared(generator): result = rand(generator, t)

proc sample*[T](r: var Rand; s: set[T]): T =
  ## One member of `s`, which must not be empty.
  assert card(s) != 0
  var skipped = rand(r, card(s) - 1)
  for member in items(s):
    if skipped == 0: return member
    dec skipped

proc sample*[T](s: set[T]): T =
  ## One member of `s`, from the shared generator.
  withShared(generator): result = sample(generator, s)

proc sample*[T](r: var Rand; a: openArray[T]): T =
  ## One element of `a`.
  a[rand(r, a.len - 1)]

proc sample*[T](a: openArray[T]): lent T =
  ## One element of `a`, from the shared generator.
  a[rand(a.len - 1)]

proc sample*[T, U](r: var Rand; a: openArray[T]; cdf: openArray[U]): T =
  ## One element of `a`, by weight; `cdf` holds the running sums of the weights.
  assert cdf.len == a.len and float(cdf[cdf.len - 1]) > 0.0
  let drawn = U(rand(r, float(cdf[cdf.len - 1])))
  var window = 0 .. cdf.len - 1
  while window.a < window.b:
    let middle = (window.a + window.b) div 2
    if drawn < cdf[middle]: window.b = middle
    else: window.a = middle + 1
  a[window.a]

proc sample*[T, U](a: openArray[T]; cdf: openArray[U]): T =
  ## One element of `a`, by weight, from the shared generator.
  withShared(generator): result = sample(generator, a, cdf)

proc gauss*(r: var Rand; mu = 0.0; sigma = 1.0): float =
  ## A normal variate with mean `mu` and standard deviation `sigma`, by Kinderman
  ## and Monahan's ratio of uniforms.
  while true:
    let u = rand(r, 1.0)
    let v = (2.0 * rand(r, 1.0) - 1.0) * sqrt(2.0 / E)
    if u == 0.0 and v == -sqrt(2.0 / E): return mu # A zeroed generator would never get further.
    if v * v <= -4.0 * u * u * ln(u): return mu + sigma * (v / u)

proc gauss*(mu = 0.0, sigma = 1.0): float =
  ## A normal variate, from the shared generator.
  withShared(generator): result = gauss(generator, mu, sigma)

proc shuffle*[T](r: var Rand; x: var openArray[T]) =
  ## Puts `x` in random order.
  for unplaced in countdown(x.len, 2): swap x[unplaced - 1], x[rand(r, unplaced - 1)]

proc shuffle*[T](x: var openArray[T]) =
  ## Puts `x` in random order, with the shared generator.
  withShared(generator): shuffle(generator, x)
