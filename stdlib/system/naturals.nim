# The little arithmetic on large numbers that exact conversion of floats needs. Included, so that it stays private.

type WideNumber = object
  ## A natural number in base 2^32, the least limb first.
  size: int
  limbs: array[88, uint32] # Enough for 780 decimal digits, and for the scaling of the least float.

func multiplyAdd(number: var WideNumber; factor, addend: uint32) =
  var carry = uint64(addend)
  for index in 0 ..< number.size:
    carry += uint64(number.limbs[index]) * uint64(factor)
    number.limbs[index] = uint32(carry and 0xffff_ffff'u64)
    carry = carry shr 32
  if carry != 0:
    number.limbs[number.size] = uint32(carry)
    inc number.size

func divide(number: var WideNumber; divisor: uint32): uint32 {.inline.} =
  ## Returns the remainder.
  var rest = 0'u64
  for index in countdown(number.size - 1, 0):
    rest = (rest shl 32) or uint64(number.limbs[index])
    number.limbs[index] = uint32(rest div uint64(divisor))
    rest = rest mod uint64(divisor)
  if number.size > 0 and number.limbs[number.size - 1] == 0: dec number.size
  uint32(rest)
