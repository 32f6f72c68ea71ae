discard """
output: "ok"
"""
import std/[bitops, colors, complex, endians, fenv, lenientops, math, mersenne, random, rationals, stats, sums, varints]

proc main() =
  block integers:
    doAssert (floorDiv(-7, 2), floorMod(-7, 2), euclDiv(-7, -2), euclMod(-7, -2), ceilDiv(7, 2)) == (-4, 1, 4, 1, 4)
    doAssert (gcd(-12, 18), lcm(4, 6), binom(10, 3), fac(10), 3 ^ 5, nextPowerOfTwo(17)) == (6, 12, 120, 3628800, 243, 32)
    doAssert [1, 2, 3].cumsummed == @[1, 3, 6] and clamp(9, 1 .. 5) == 5

  block floats:
    doAssert sqrt(2.25) == 1.5 and round(2.5) == 3.0 and round(1.2345, 2) == 1.23 and -7.5 mod 2.0 == -1.5
    doAssert frexp(12.0) == (0.75, 4) and frexp(5e-324) == (0.5, -1073) and splitDecimal(-2.25) == (-2.0, -0.25)
    doAssert classify(5e-324) == fcSubnormal and classify(copySign(0.0, -1.0)) == fcNegZero and isNaN(Inf - Inf)
    doAssert almostEqual(degToRad(90.0).sin, 1.0) and not almostEqual(1.0, 1.0 + 1e-12)
    doAssert 1.0 + epsilon(float) > 1.0 and 1.0 + epsilon(float) / 2 == 1.0
    doAssert copySign(2'f32, -1) == -2 and signbit(-0'f32) and not isNaN(1'f32) and frexp(3'f32) == (0.75'f32, 2)
    let whole = 3
    doAssert whole * 0.5 == 1.5 and sumKbn([1e100, 1.0, -1e100]) == 1.0

  block bits:
    doAssert (countSetBits(-1'i16), firstSetBit(40), fastLog2(40), countLeadingZeroBits(1'u32)) == (16, 4, 5, 31)
    doAssert rotateLeftBits(0x81'u8, 1) == 3 and reverseBits(0x0003'u16) == 0xC000
    var flags = 0'u8
    flags.setBits(0, 7)
    flags.flipMask(0 .. 3)
    doAssert flags == 0x8E and flags.bitsliced(1 .. 3) == 7 and bitand(7, 6, 12) == 4

  block fractions:
    doAssert 1 // 6 + 1 // 3 == 1 // 2 and $(4 // -6) == "-2/3" and (2 // 3) ^ -2 == 9 // 4
    doAssert toRational(PI, 200) == 355 // 113 and floorMod(-1 // 2, 1 // 3) == 1 // 6

  block complexNumbers:
    let z = complex(3.0, -4.0)
    doAssert abs(z) == 5.0 and z * conjugate(z) == complex(25.0) and sqrt(z) == complex(2.0, -1.0)
    doAssert abs(exp(ln(z)) - z) < 1e-12 and abs(tan(arctan(z)) - z) < 1e-12

  block statistics:
    var first, second: RunningStat
    first.push [2, 4, 4, 4]
    second.push [5, 5, 7, 9]
    let both = first + second
    doAssert both.mean == 5.0 and almostEqual(both.variance, 4.0) and abs(both.skewness - 0.65625) < 1e-12
    var fit: RunningRegress
    fit.push([0, 1, 2], [1, 3, 5])
    doAssert almostEqual(fit.slope, 2.0) and almostEqual(fit.intercept, 1.0)

  block seededSequences:
    var generator = initRand(2024)
    doAssert [generator.rand(1000), generator.rand(1000), generator.rand(-5 .. 5)] == [101, 267, -1]
    var deck = [1, 2, 3, 4, 5, 6]
    generator.shuffle deck
    doAssert deck == [6, 1, 5, 3, 2, 4]
    doAssert int(generator.rand(1.0) * 1e9) == 925727512 and int(generator.gauss() * 1e6) == -526879
    doAssert [rand(1000), rand(1000)] == [595, 175]
    var twister = newMersenneTwister(5489)
    doAssert twister.getNum == 3499211612'u32

  block encodings:
    var buffer: array[maxVarIntLen, byte]
    for (number, length) in [(240'u64, 1), (241'u64, 2), (2288'u64, 3), (67824'u64, 4), (uint64.high, 9)]:
      var back: uint64
      doAssert writeVu64(buffer, number) == length and readVu64(buffer, back) == length and back == number
    doAssert parseColor("Tomato") == rgb(255, 99, 71) and $(colRed + colBlue) == "#FF00FF" and not isColor("tom")

static: main()
main()

var word = 0x01020304'u32
swapEndian32(addr word, addr word)
doAssert word == 0x04030201
var (one, another) = (initRand(), initRand())
doAssert one.next != another.next
echo "ok"
