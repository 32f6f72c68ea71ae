## Bit manipulation: masks, single bits, counting and rotation. Bit 0 is the least significant.

import std/macros
import private/bitcounts

type BitsRange*[T] = range[0..sizeof(T)*8-1] ## The bit positions of `T`.

func widened[T](x: T): uint64 {.inline.} =
  ## The bits of `x`, with zeros above them.
  when T is SomeUnsignedInt: uint64(x)
  else: cast[uint64](int64(x)) and (high(uint64) shr (64 - sizeof(T) * 8))

func bitnot*[T: SomeInteger](x: T): T {.intrinsic: "bitNot".}
  ## `x` with every bit flipped.

proc chain(operator: string; x, y, rest: NimNode): NimNode =
  result = infix(x, operator, y)
  for operand in rest: result = infix(result, operator, operand)

macro bitand*[T: SomeInteger](x, y: T; z: varargs[T]): T =
  ## The bitwise `and` of all arguments.
  chain("and", x, y, z)

macro bitor*[T: SomeInteger](x, y: T; z: varargs[T]): T =
  ## The bitwise `or` of all arguments.
  chain("or", x, y, z)

macro bitxor*[T: SomeInteger](x, y: T; z: varargs[T]): T =
  ## The bitwise `xor` of all arguments.
  chain("xor", x, y, z)

func toMask*[T: SomeInteger](slice: Slice[int]): T {.inline.} =
  ## The value that has just the bits of `slice` set.
  cast[T]((high(uint64) shr (63 - slice.b + slice.a)) shl slice.a)

func bitsliced*[T: SomeInteger](v: T; slice: Slice[int]): T {.inline.} =
  ## The bits of `slice`, moved down to bit 0.
  cast[T]((widened(v) and toMask[uint64](slice)) shr slice.a)

proc bitslice*[T: SomeInteger](v: var T; slice: Slice[int]) {.inline.} =
  ## `bitsliced`, in place.
  v = bitsliced(v, slice)

func masked*[T: SomeInteger](v: T; mask: T): T {.inline.} =
  ## Keeps only the bits that are set in `mask`, in a copy of `v`.
  v and mask

proc mask*[T: SomeInteger](v: var T; mask: T) {.inline.} =
  ## Keeps only the bits that are set in `mask`.
  v = v and mask

func masked*[T: SomeInteger](v: T; slice: Slice[int]): T {.inline.} =
  ## Keeps only the bits of `slice`, in a copy of `v`.
  v and toMask[T](slice)

proc mask*[T: SomeInteger](v: var T; slice: Slice[int]) {.inline.} =
  ## Keeps only the bits of `slice`.
  v = v and toMask[T](slice)

func setMasked*[T: SomeInteger](v: T; mask: T): T {.inline.} =
  ## Sets the bits that are set in `mask`, in a copy of `v`.
  v or mask

proc setMask*[T: SomeInteger](v: var T; mask: T) {.inline.} =
  ## Sets the bits that are set in `mask`.
  v = v or mask

func setMasked*[T: SomeInteger](v: T; slice: Slice[int]): T {.inline.} =
  ## Sets the bits of `slice`, in a copy of `v`.
  v or toMask[T](slice)

proc setMask*[T: SomeInteger](v: var T; slice: Slice[int]) {.inline.} =
  ## Sets the bits of `slice`.
  v = v or toMask[T](slice)

func clearMasked*[T: SomeInteger](v: T; mask: T): T {.inline.} =
  ## Clears the bits that are set in `mask`, in a copy of `v`.
  v and not mask

proc clearMask*[T: SomeInteger](v: var T; mask: T) {.inline.} =
  ## Clears the bits that are set in `mask`.
  v = v and not mask

func clearMasked*[T: SomeInteger](v: T; slice: Slice[int]): T {.inline.} =
  ## Clears the bits of `slice`, in a copy of `v`.
  v and not toMask[T](slice)

proc clearMask*[T: SomeInteger](v: var T; slice: Slice[int]) {.inline.} =
  ## Clears the bits of `slice`.
  v = v and not toMask[T](slice)

func flipMasked*[T: SomeInteger](v: T; mask: T): T {.inline.} =
  ## Flips the bits that are set in `mask`, in a copy of `v`.
  v xor mask

proc flipMask*[T: SomeInteger](v: var T; mask: T) {.inline.} =
  ## Flips the bits that are set in `mask`.
  v = v xor mask

func flipMasked*[T: SomeInteger](v: T; slice: Slice[int]): T {.inline.} =
  ## Flips the bits of `slice`, in a copy of `v`.
  v xor toMask[T](slice)

proc flipMask*[T: SomeInteger](v: var T; slice: Slice[int]) {.inline.} =
  ## Flips the bits of `slice`.
  v = v xor toMask[T](slice)

proc setBit*[T: SomeInteger](v: var T; bit: BitsRange[T]) {.inline.} =
  ## Sets one bit.
  v = v or cast[T](1'u64 shl bit)

proc clearBit*[T: SomeInteger](v: var T; bit: BitsRange[T]) {.inline.} =
  ## Clears one bit.
  v = v and not cast[T](1'u64 shl bit)

proc flipBit*[T: SomeInteger](v: var T; bit: BitsRange[T]) {.inline.} =
  ## Flips one bit.
  v = v xor cast[T](1'u64 shl bit)

proc forEachBit(operation, v, bits: NimNode): NimNode =
  result = newStmtList()
  for bit in bits: result.add newCall(operation, v, bit)

macro setBits*(v: typed; bits: varargs[typed]): untyped =
  ## Sets each of the listed bits.
  forEachBit(bindSym"setBit", v, bits)

macro clearBits*(v: typed; bits: varargs[typed]): untyped =
  ## Clears each of the listed bits.
  forEachBit(bindSym"clearBit", v, bits)

macro flipBits*(v: typed; bits: varargs[typed]): untyped =
  ## Flips each of the listed bits.
  forEachBit(bindSym"flipBit", v, bits)

proc testBit*[T: SomeInteger](v: T; bit: BitsRange[T]): bool {.inline.} =
  ## Whether a bit is set.
  ((widened(v) shr bit) and 1) == 1

func countSetBits*(x: SomeInteger): int {.inline.} =
  ## The number of bits that are set.
  countOnes(widened(x))

func popcount*(x: SomeInteger): int {.inline.} =
  ## Another name for `countSetBits`.
  countOnes(widened(x))

func parityBits*(x: SomeInteger): int {.inline.} =
  ## 1 if an odd number of bits is set, or else 0.
  countOnes(widened(x)) and 1

func firstSetBit*(x: SomeInteger): int {.inline.} =
  ## The position of the lowest set bit, counted from 1; 0 if there is none.
  if x == 0: 0 else: lowestOne(widened(x)) + 1

func fastLog2*(x: SomeInteger): int {.inline.} =
  ## The position of the highest set bit; -1 if there is none.
  if x == 0: -1 else: highestOne(widened(x))

func countLeadingZeroBits*(x: SomeInteger): int {.inline.} =
  ## The number of zeros above the highest set bit; 0 for 0.
  if x == 0: 0 else: sizeof(x) * 8 - 1 - highestOne(widened(x))

func countTrailingZeroBits*(x: SomeInteger): int {.inline.} =
  ## The number of zeros below the lowest set bit; 0 for 0.
  if x == 0: 0 else: lowestOne(widened(x))

func rotateLeftBits*[T: SomeUnsignedInt](value: T, shift: range[0..(sizeof(T) * 8)]): T {.inline.} =
  ## `value` shifted left; the bits that leave at the high end come in at the other.
  const last = sizeof(T) * 8 - 1
  (value shl (int(shift) and last)) or (value shr (-int(shift) and last))

func rotateRightBits*[T: SomeUnsignedInt](value: T, shift: range[0..(sizeof(T) * 8)]): T {.inline.} =
  ## `value` shifted right; the bits that leave at the low end come in at the other.
  const last = sizeof(T) * 8 - 1
  (value shr (int(shift) and last)) or (value shl (-int(shift) and last))

func reverseBits*[T: SomeUnsignedInt](x: T): T =
  ## `x` with its bits in the opposite order.
  var bits = uint64(x)
  var lower = high(uint64)
  for width in [32, 16, 8, 4, 2, 1]:
    lower = lower xor (lower shl width)
    bits = ((bits shr width) and lower) or ((bits and lower) shl width)
  T(bits shr (64 - sizeof(T) * 8))
