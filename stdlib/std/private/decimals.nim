## Exact conversion between floats and decimal text, the same on every target
## and at compile time, whatever the C library and the locale.

{.push checks: off, stackTrace: off.}

const
  maxDigits = 780 ## No float's rounding depends on more digits, except through their being zero.
  fivePower13 = 1220703125'u32
  fractionMask = (1'u64 shl 52) - 1

include ../../system/naturals

func multiplyByFives(number: var WideNumber; count: int) =
  var rest = 1'u32
  for _ in 1 .. count mod 13: rest *= 5
  number.multiplyAdd(rest, 0)
  for _ in 1 .. count div 13: number.multiplyAdd(fivePower13, 0)

func multiplyByTwos(number: var WideNumber; count: int) =
  for _ in 1 .. count div 31: number.multiplyAdd(1'u32 shl 31, 0)
  number.multiplyAdd(1'u32 shl (count mod 31), 0)

func bitLength(number: WideNumber): int =
  result = (number.size - 1) * 32
  var top = number.limbs[number.size - 1]
  while top != 0:
    inc result
    top = top shr 1

func nearestFloat(number: WideNumber; twos: int; inexact: bool): float =
  ## Rounds `number * 2^twos`; `inexact` says that the true value is a little more.
  let dropped = max(number.bitLength - 53, -1074 - twos)
  var kept = 0'u64 # The significand, followed by the rounding bit.
  var beyondHalf = inexact
  for index in 0 ..< number.size:
    let limb = uint64(number.limbs[index])
    let position = index * 32 - (dropped - 1)
    if position >= 0:
      kept = kept or (limb shl position)
    elif position > -32:
      kept = kept or (limb shr -position)
      if (limb and ((1'u64 shl -position) - 1)) != 0: beyondHalf = true
    elif limb != 0:
      beyondHalf = true
  var significand = kept shr 1
  if (kept and 1) == 1 and (beyondHalf or (significand and 1) == 1): inc significand
  let exponent = dropped + twos + 1074
  if exponent > 2045: Inf
  else: cast[float]((uint64(exponent) shl 52) + significand)

func exactValue(text: openArray[char]; first, stop, exponent: int): float =
  ## The float nearest to the digits of `text[first ..< stop]`, times `10^exponent`.
  var number = WideNumber()
  var digits = 0
  var tens = exponent
  var inexact = false
  var (chunk, scale) = (0'u32, 1'u32)
  for index in first ..< stop:
    if text[index] notin {'0'..'9'} or (digits == 0 and text[index] == '0'): continue
    if digits == maxDigits:
      inc tens
      if text[index] != '0': inexact = true
      continue
    inc digits
    chunk = chunk * 10 + uint32(ord(text[index]) - ord('0'))
    scale *= 10
    if scale == 1_000_000_000'u32:
      number.multiplyAdd(scale, chunk)
      (chunk, scale) = (0'u32, 1'u32)
  number.multiplyAdd(scale, chunk)
  if digits == 0 or digits + tens < -324: return 0.0
  if digits + tens > 310: return Inf
  if tens >= 0:
    number.multiplyByFives(tens)
    return nearestFloat(number, tens, inexact)
  # Scaled so that every division is by the same constant, and 56 bits are left.
  let divisions = (12 - tens) div 13
  number.multiplyByFives(divisions * 13 + tens)
  let shift = max(0, 58 + (divisions * 3019) div 100 - number.bitLength)
  number.multiplyByTwos(shift)
  for _ in 1 .. divisions:
    if number.divide(fivePower13) != 0: inexact = true
  nearestFloat(number, tens - shift, inexact)

func spells(text: openArray[char]; at: int; word: string): bool =
  if at + 3 > text.len: return false
  for index in 0 .. 2:
    if (ord(text[at + index]) or 32) != ord(word[index]): return false
  at + 3 == text.len or text[at + 3] notin {'a'..'z', 'A'..'Z', '0'..'9', '_'}

func scanFloat*(text: openArray[char]; start: int; number: var float): int =
  ## Reads the float at `start`, correctly rounded, and returns how many
  ## characters it took: 0 if there is none.
  const exactPowers = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
                       1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22]
  var at = start
  template sees(wanted: set[char]): bool = at < text.len and text[at] in wanted
  let negative = sees({'-'})
  if sees({'+', '-'}): inc at
  if not sees({'0'..'9', '.'}):
    if spells(text, at, "nan"): number = NaN
    elif spells(text, at, "inf"): number = if negative: NegInf else: Inf
    else: return 0
    return at + 3 - start
  let first = at
  var significand = 0'u64
  var exponent = 0
  var inFraction = false
  while at < text.len:
    if text[at] in {'0'..'9'}:
      if significand < 1'u64 shl 60: significand = significand * 10 + uint64(ord(text[at]) - ord('0'))
      exponent -= ord(inFraction)
    elif text[at] == '.' and not inFraction: inFraction = true
    elif text[at] != '_' or text[at - 1] == '.': break
    inc at
  let stop = at
  if sees({'e', 'E'}):
    inc at
    let sign = if sees({'-'}): -1 else: 1
    if sees({'+', '-'}): inc at
    if not sees({'0'..'9'}): return 0
    var written = 0
    while sees({'0'..'9', '_'}):
      if text[at] != '_' and written < 100_000_000: written = written * 10 + ord(text[at]) - ord('0')
      inc at
    exponent += sign * written
  # One operation on two exact operands rounds correctly by itself.
  let magnitude =
    if significand > 1'u64 shl 53 or abs(exponent) > 22: exactValue(text, first, stop, exponent)
    elif exponent < 0: float(significand) / exactPowers[-exponent]
    else: float(significand) * exactPowers[exponent]
  number = if negative: -magnitude else: magnitude
  at - start

type Decimal = object
  ## The number `0.digits * 10^point`. Zero has no digits, and its point at 1.
  digits: string
  point: int

func exactDecimal(bits: uint64): Decimal =
  let biased = int((bits shr 52) and 0x7ff)
  var significand = (bits and fractionMask) or (if biased > 0: 1'u64 shl 52 else: 0'u64)
  if significand == 0: return Decimal(point: 1)
  var twos = max(biased, 1) - 1075
  while (significand and 1) == 0:
    significand = significand shr 1
    inc twos
  var number = WideNumber(size: if (significand shr 32) == 0: 1 else: 2)
  number.limbs[0] = uint32(significand and 0xffff_ffff'u64)
  number.limbs[1] = uint32(significand shr 32)
  if twos >= 0: number.multiplyByTwos(twos)
  else: number.multiplyByFives(-twos)
  var backwards = newStringOfCap(number.size * 10)
  while number.size > 0:
    var group = number.divide(1_000_000_000'u32)
    for _ in 1 .. 9:
      if number.size == 0 and group == 0: break
      backwards.add char(ord('0') + int(group mod 10))
      group = group div 10
  result = Decimal(digits: newString(backwards.len), point: backwards.len + min(twos, 0))
  for index in 0 ..< backwards.len: result.digits[index] = backwards[backwards.len - 1 - index]

func roundTo(number: var Decimal; count: int) =
  ## Keeps `count` digits; a tie goes to the even one.
  if count >= number.digits.len: return
  var upward = count >= 0 and number.digits[count] >= '5'
  if upward and number.digits[count] == '5':
    upward = count > 0 and (ord(number.digits[count - 1]) and 1) == 1
    for index in count + 1 ..< number.digits.len:
      if number.digits[index] != '0': upward = true
  var kept = max(count, 0)
  while upward and kept > 0 and number.digits[kept - 1] == '9': dec kept
  number.digits.setLen kept
  if upward and kept == 0:
    number.digits = "1"
    inc number.point
  elif upward:
    inc number.digits[kept - 1]

func addDigits(text: var string; number: Decimal; first, stop: int) =
  for index in first ..< stop:
    text.add(if index >= 0 and index < number.digits.len: number.digits[index] else: '0')

func printFloat*(value: float; style: char; precision: int; decimalSep = '.'): string =
  ## `value` as C prints it in `style` 'f', 'e' or 'g'. With a precision, that is
  ## C's alternate form, which keeps the point and trailing zeros; with -1 it is
  ## the plain form.
  let bits = cast[uint64](value)
  if value != value: return "nan"
  result = if (bits shr 63) == 1: "-" else: ""
  if abs(value) == Inf: return result & "inf"
  var number = exactDecimal(bits)
  var places = if precision < 0: 6 else: precision
  var scientific = style == 'e'
  if style == 'g':
    var significant = max(places, 1)
    number.roundTo(significant)
    scientific = number.point < -3 or number.point > significant
    if precision < 0:
      significant = number.digits.len
      while significant > 0 and number.digits[significant - 1] == '0': dec significant
    places = max(0, significant - (if scientific: 1 else: number.point))
  else:
    number.roundTo(places + (if scientific: 1 else: number.point))
  let point = if scientific: 1 else: number.point
  result.addDigits(number, min(0, point - 1), point)
  if places > 0 or precision >= 0: result.add decimalSep
  result.addDigits(number, point, point + places)
  if scientific:
    result.add(if number.point < 1: "e-" else: "e+")
    if abs(number.point - 1) < 10: result.add '0'
    result.add $abs(number.point - 1)

{.pop.}
