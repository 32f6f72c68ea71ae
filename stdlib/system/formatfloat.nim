# Floats as the shortest text that reads back as the same value.
#
# The choice of digits is Giulietti's Schubfach: at the right power of ten, at most one multiple of ten and at least one
# integer lie between the midpoints to a float's neighbours. The scaling is done exactly, with a small big integer, in
# place of that method's table of powers, which would add 10 kB to every program.

type Decimal = object
  digits: uint64
  exponent: int

func takeFives(count: var int): uint32 =
  # As large a part of 5^count as fits a limb.
  result = 1
  let taken = min(count, 13)
  for _ in 0 ..< taken: result *= 5
  count -= taken

func scaled(value: uint64; twos, fives: int): uint64 =
  # value * 2^twos * 5^fives, rounded down, with the lowest bit set if that lost anything.
  var number {.noinit.}: WideNumber
  number.size = 2
  number.limbs[0] = uint32(value and 0xFFFF_FFFF'u64)
  number.limbs[1] = uint32(value shr 32)
  var inexact = false
  var pending = fives
  while pending > 0: number.multiplyAdd(takeFives(pending), 0)
  pending = twos
  while pending > 0:
    number.multiplyAdd(1'u32 shl min(pending, 31), 0)
    pending -= 31
  pending = -fives
  while pending > 0:
    if number.divide(takeFives(pending)) != 0: inexact = true
  let dropped = max(-twos, 0)
  for index in 0 ..< number.size:
    let limb = uint64(number.limbs[index])
    let place = index * 32 - dropped
    if place <= -32:
      if limb != 0: inexact = true
    elif place < 0:
      if limb shr -place shl -place != limb: inexact = true
      result = result or limb shr -place
    elif place < 64:
      result = result or limb shl place
  if inexact: result = result or 1

func shortestDecimal(significand: uint64; exponent: int; isPowerOfTwo: bool): Decimal =
  # Of significand * 2^exponent. Below a power of two, floats lie twice as close.
  const log10Of2 = 1262611 # Both times 2^22.
  const log10OfThreeQuarters = -524031
  let power = (exponent * log10Of2 + (if isPowerOfTwo: log10OfThreeQuarters else: 0)) shr 22
  # All in quarters. Reading rounds ties to even, so the midpoints belong to an even significand.
  let odd = significand and 1
  let middle = scaled(4 * significand, exponent - power, -power)
  let lowest = scaled(4 * significand - (if isPowerOfTwo: 1'u64 else: 2'u64), exponent - power, -power) + odd
  let highest = scaled(4 * significand + 2, exponent - power, -power) - odd
  let below = middle shr 2
  let tens = below div 10
  if tens > 0 and lowest <= 40 * tens: return Decimal(digits: tens, exponent: power + 1)
  if tens > 0 and 40 * tens + 40 <= highest: return Decimal(digits: tens + 1, exponent: power + 1)
  let roundsUp =
    if lowest > 4 * below: true
    elif 4 * below + 4 > highest: false
    else: middle + (below and 1) > 4 * below + 2
  Decimal(digits: below + uint64(roundsUp), exponent: power)

func addDecimal(text: var string; number: Decimal; firstPlain, lastPlain: int) =
  # `firstPlain` and `lastPlain` bound the places of the point that need no exponent.
  var buffer {.noinit.}: DigitBuffer
  let first = buffer.fillDigits(number.digits)
  let point = buffer.len - first + number.exponent
  var last = buffer.high
  while buffer[last] == '0': dec last
  if point < firstPlain or point > lastPlain:
    text.add buffer[first]
    if last > first:
      text.add '.'
      text.addChars buffer.toOpenArray(first + 1, last)
    text.add(if point > 0: "e+" else: "e")
    text.addInt point - 1
  else:
    var place = min(point - 1, 0)
    while place <= max(last - first, point):
      if place == point: text.add '.'
      text.add(if place < 0 or first + place > last: '0' else: buffer[first + place])
      inc place

func addFloatBits(text: var string; bits: uint64; fractionBits, exponentBits, firstPlain, lastPlain: int) =
  let fraction = bits and (1'u64 shl fractionBits - 1)
  let topExponent = 1 shl exponentBits - 1
  let biased = int(bits shr fractionBits) and topExponent
  if biased == topExponent and fraction != 0:
    text.add "nan"
    return
  if bits shr (fractionBits + exponentBits) != 0: text.add '-'
  if biased == topExponent:
    text.add "inf"
  elif biased == 0 and fraction == 0:
    text.add "0.0"
  else:
    let significand = if biased == 0: fraction else: fraction or 1'u64 shl fractionBits
    let exponent = max(biased, 1) - topExponent shr 1 - fractionBits
    text.addDecimal(shortestDecimal(significand, exponent, fraction == 0 and biased > 1), firstPlain, lastPlain)

func float64Text(x: float): string {.compileTimeHook: "floatToString".} =
  result.addFloatBits(cast[uint64](x), 52, 11, -6, 17)

func float32Text(x: float32): string {.compileTimeHook: "float32ToString".} =
  result.addFloatBits(uint64(cast[uint32](x)), 23, 8, -4, 9)

func `$`*(x: float | float32): string =
  ## The shortest text that reads back as `x`, such as `0.1`, `2.0`, `1e+100`, `inf` or `nan`.
  when x is float32: float32Text(x) else: float64Text(x)

func addFloat*(result: var string; x: float | float32) {.inline.} =
  ## Appends `$x`.
  result.add $x
