discard """
output: "ok"
"""
import std/[sequtils, strformat, unicode]

type Point = object
  x, y: int

proc formatValue(result: var string; value: Point; specifier: string) =
  result.formatValue(value.x, specifier)
  result.add '/'
  result.formatValue(value.y, specifier)

proc main() =
  block runes:
    const text = "añ€𝄞"
    doAssert text.runeLen == 4 and text.toRunes.mapIt(it.size) == @[1, 2, 3, 4] and $text.toRunes == text
    doAssert text.runeAtPos(2) == Rune(0x20AC) and text.runeOffset(3) == 6 and text.runeOffset(4) == -1
    doAssert text.runeSubStr(1, 2) == "ñ€" and text.runeSubStr(-2) == "€𝄞" and text.runeSubStr(0, -3) == "a"
    doAssert text.validateUtf8 == -1 and "ab\xE2\x82".validateUtf8 == 2 and "\xC0\x80".validateUtf8 == 0
    doAssert "xe\u0301y".reversed == "ye\u0301x"

  block cases:
    doAssert "Ärger Ωμέγα Жук".toUpper == "ÄRGER ΩΜΈΓΑ ЖУК" and "ŁÓDŹ".toLower == "łódź"
    doAssert "élan vital".title == "Élan Vital" and "aÉ".swapCase == "Aé"
    doAssert cmpRunesIgnoreCase("ÉTÉ", "été") == 0
    doAssert "漢字".isAlpha and not "a1".isAlpha and "\u00A0\u3000".isSpace
    doAssert "«é»".strip(runes = "«»".toRunes) == "é" and "é".align(3, Rune(0xB7)) == "··é"
    doAssert "a→b→".split(Rune(0x2192)) == @["a", "b", ""]

  block interpolation:
    let (name, count, ratio) = ("né", -42, 2.0 / 3.0)
    doAssert fmt"{name:>4}|{name:*^5}|{name:.1}" == "  né|*né**|n"
    doAssert fmt"{count:06}|{count:#x}|{5:+b}|{255:X}|{int64.low:d}" == "-00042|-0x2a|+101|FF|-9223372036854775808"
    doAssert fmt"{ratio:.3f}|{ratio:9.2e}|{ratio:<6.2}|{1e10:G}" == "0.667| 6.67e-01|0.67  |1E+10"
    doAssert &"{{{count}}}\t{count + 1 = }" == "{-42}\tcount + 1 = -41"
    doAssert fmt"""{(if count < 0: "below" else: "above")}""" == "below"
    doAssert fmt"{Point(x: 1, y: 2):02} {@[1]:>5} {true}" == "01/02  @[1] true"
    doAssert "<count>{}".fmt('<', '>') == "-42{}"
    doAssert not compiles(fmt"{count:s}") and not compiles(fmt"{count") and not compiles(fmt"}")

static: main()
main()
echo "ok"
