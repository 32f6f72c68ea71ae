# Part of std/strutils: numbers, booleans and enums to and from text.

type
  FloatFormatMode* = enum
    ## The notation that `formatFloat` uses.
    ffDefault,   ## whichever of the other two suits the size of the number
    ffDecimal,   ## fixed point
    ffScientific ## one digit before the point, and an exponent

  BinaryPrefixMode* = enum
    ## The names that `formatSize` gives to powers of 1024.
    bpIEC,       ## KiB, MiB, ...
    bpColloquial ## kB, MB, ...

func lowDigits(bits: uint64; bitsPerDigit, count: int; signExtend = false): string =
  result = newString(count)
  let mask = (1'u64 shl bitsPerDigit) - 1
  for place in 0 ..< count:
    let shift = place * bitsPerDigit
    let digit = if shift < 64: (bits shr shift) and mask elif signExtend: mask else: 0'u64
    result[count - 1 - place] = "0123456789ABCDEF"[int(digit)]

func toBin*(x: BiggestInt, len: Positive): string =
  ## The last `len` binary digits of `x`.
  lowDigits(cast[uint64](x), 1, len)

func toOct*(x: BiggestInt, len: Positive): string =
  ## The last `len` octal digits of `x`.
  lowDigits(cast[uint64](x), 3, len)

func toHex*[T: SomeInteger](x: T, len: Positive): string =
  ## The last `len` hexadecimal digits of `x`, in two's complement.
  when T is SomeUnsignedInt: lowDigits(uint64(x), 4, len)
  else: lowDigits(cast[uint64](int64(x)), 4, len, x < 0)

func toHex*[T: SomeInteger](x: T): string =
  ## `x` in hexadecimal, two digits for each byte of its type.
  toHex(x, sizeof(T) * 2)

func toHex*(s: string): string =
  ## Two hexadecimal digits for each byte of `s`.
  result = newStringOfCap(s.len * 2)
  for c in items(s): result.addHex c

func toOctal*(c: char): string =
  ## The code of `c` in three octal digits.
  lowDigits(uint64(ord(c)), 3, 3)

func intToStr*(x: int, minchars: Positive = 1): string =
  ## `x` in decimal, with leading zeros up to `minchars` digits.
  let plain = $x
  if x < 0: "-" & align(plain.substr(1), minchars, '0') else: align(plain, minchars, '0')

func insertSep*(s: string, sep = '_', digits = 3): string =
  ## `s` with `sep` between groups of `digits` characters, counted from the right
  ## and as far as the first digit.
  let first = find(s, Digits)
  result = newStringOfCap(s.len + s.len div digits)
  for index in 0 ..< s.len:
    if first >= 0 and index > first and (s.len - index) mod digits == 0: result.add sep
    result.add s[index]

func failParse(kind, s: string) {.noinline, noreturn.} =
  raise newException(ValueError, "invalid " & kind & ": " & s)

template parseWhole(s: string; scanner: untyped; kind: string) =
  result = default(typeof(result))
  if s.len == 0 or scanner(s, result, 0) != s.len: failParse(kind, s)

func fromBin*[T: SomeInteger](s: string): T =
  ## The binary number `s`, which may have `0b` and underscores. Bits that do not
  ## fit are dropped. Raises `ValueError` for other text.
  parseWhole(s, parseutils.parseBin, "binary integer")

func fromOct*[T: SomeInteger](s: string): T =
  ## The octal number `s`, which may have `0o` and underscores. Bits that do not
  ## fit are dropped. Raises `ValueError` for other text.
  parseWhole(s, parseutils.parseOct, "oct integer")

func fromHex*[T: SomeInteger](s: string): T =
  ## The hexadecimal number `s`, which may have `0x` or `#`, and underscores. Bits
  ## that do not fit are dropped. Raises `ValueError` for other text.
  parseWhole(s, parseutils.parseHex, "hex integer")

func parseBinInt*(s: string): int =
  ## `fromBin` for `int`.
  fromBin[int](s)

func parseOctInt*(s: string): int =
  ## `fromOct` for `int`.
  fromOct[int](s)

func parseHexInt*(s: string): int =
  ## `fromHex` for `int`.
  fromHex[int](s)

func parseInt*(s: string): int =
  ## The decimal integer `s`. Raises `ValueError` if it is none, or does not fit.
  parseWhole(s, parseutils.parseInt, "integer")

func parseBiggestInt*(s: string): BiggestInt =
  ## The decimal integer `s`. Raises `ValueError` if it is none, or does not fit.
  parseWhole(s, parseutils.parseBiggestInt, "integer")

func parseUInt*(s: string): uint =
  ## The unsigned decimal integer `s`. Raises `ValueError` if it is none, or does not fit.
  parseWhole(s, parseutils.parseUInt, "unsigned integer")

func parseBiggestUInt*(s: string): BiggestUInt =
  ## The unsigned decimal integer `s`. Raises `ValueError` if it is none, or does not fit.
  parseWhole(s, parseutils.parseBiggestUInt, "unsigned integer")

func parseFloat*(s: string): float =
  ## The decimal float `s`, or `inf` or `nan` in any case. Raises `ValueError` for other text.
  parseWhole(s, parseutils.parseFloat, "float")

func parseHexStr*(s: string): string =
  ## The bytes that pairs of hexadecimal digits stand for. Raises `ValueError` for other text.
  if s.len mod 2 == 1: raise newException(ValueError, "Incorrect hex string len")
  let bad = runEnd(s, HexDigits, 0)
  if bad < s.len: raise newException(ValueError, "Invalid hex char `" & s[bad] & "` (ord " & $ord(s[bad]) & ")")
  result = newString(s.len div 2)
  for index in 0 ..< result.len:
    result[index] = char(digitValue(s[2 * index]) * 16 + digitValue(s[2 * index + 1]))

func parseBool*(s: string): bool =
  ## True for y, yes, true, 1 and on; false for n, no, false, 0 and off; in any
  ## case. Raises `ValueError` for other text.
  let word = normalize(s)
  result = word in ["true", "yes", "y", "on", "1"]
  if not result and word notin ["false", "no", "n", "off", "0"]:
    raise newException(ValueError, "cannot interpret as a bool: " & s)

func parseEnum*[T: enum](s: string): T =
  ## The value of `T` that prints as `s`, compared as Nim compares identifiers.
  ## Raises `ValueError` if there is none.
  genEnumCaseStmt(T, s, nil, ord(low(T)), ord(high(T)), nimIdentNormalize)

func parseEnum*[T: enum](s: string, default: T): T =
  ## The value of `T` that prints as `s`, or `default`.
  genEnumCaseStmt(T, s, default, ord(low(T)), ord(high(T)), nimIdentNormalize)

func formatBiggestFloat*(f: BiggestFloat, format: FloatFormatMode = ffDefault,
                         precision: range[-1..32] = 16; decimalSep = '.'): string =
  ## `f` with `precision` digits after the point, or for `ffDefault` that many
  ## significant digits. A precision of -1 means 6, and lets `ffDefault` drop
  ## trailing zeros.
  printFloat(f, "gfe"[ord(format)], precision, decimalSep)

func formatFloat*(f: float, format: FloatFormatMode = ffDefault,
                  precision: range[-1..32] = 16; decimalSep = '.'): string =
  ## The same as `formatBiggestFloat`.
  printFloat(f, "gfe"[ord(format)], precision, decimalSep)

func trimZeros*(x: var string; decimalSep = '.') =
  ## Removes the zeros that end the fraction of the number `x`, and then a bare point.
  let point = find(x, decimalSep)
  if point < 0: return
  let stop = runEnd(x, Digits, point + 1)
  var first = runStart(x, {'0'}, stop)
  if first == point + 1: first = point
  cutOut(x, first, stop - first)

func formatSize*(bytes: int64, decimalSep = '.', prefix = bpIEC, includeSpace = false): string =
  ## `bytes` in the largest power of 1024 that fits, with up to three decimals: `1.5KiB`.
  var amount = float(bytes)
  var power = 0
  while abs(amount) >= 1024:
    amount /= 1024
    inc power
  result = printFloat(amount, 'f', 3, decimalSep)
  result.trimZeros(decimalSep)
  if includeSpace: result.add ' '
  if power > 0 and prefix == bpIEC: result.add "KMGTPE"[power - 1] & "i"
  elif power > 0: result.add "kMGTPE"[power - 1]
  result.add 'B'

func formatEng*(f: BiggestFloat, precision: range[0..32] = 10, trim: bool = true, siPrefix: bool = false,
                unit: string = "", decimalSep = '.', useUnitSpace = false): string =
  ## `f` in engineering notation, where the exponent is a multiple of three:
  ## `4.1e3`, or `4.1 k` with `siPrefix`. `precision` is the number of decimals,
  ## `trim` drops the zeros among them, and `useUnitSpace` puts a space before `unit`.
  var significand = f
  var exponent = 0
  if f == f and abs(f) != Inf:
    # Moving the point in the text avoids the error of dividing by a power of ten.
    let scientific = printFloat(f, 'e', 16)
    let marker = find(scientific, 'e')
    let magnitude = parseInt(scientific.substr(marker + 1))
    let shift = (magnitude mod 3 + 3) mod 3
    exponent = magnitude - shift
    if exponent != 0: significand = parseFloat(scientific.substr(0, marker) & $shift)
  result = printFloat(significand, 'f', precision, decimalSep)
  if trim: result.trimZeros(decimalSep)
  if siPrefix and exponent != 0 and abs(exponent) <= 18:
    result.add ' '
    result.add "afpnum kMGTPE"[exponent div 3 + 6]
  else:
    if exponent != 0: result.add "e" & $exponent
    if useUnitSpace: result.add ' '
  result.add unit
