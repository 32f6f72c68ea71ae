discard """
output: "ok"
"""
import std/[algorithm, cstrutils, editdistance, parseutils, sequtils, strbasics, strmisc, strutils, wordwrap]

template message(action: untyped): string =
  try:
    discard action
    "no error"
  except ValueError as failure:
    failure.msg

type Level = enum
  low = (2, "quiet"), mid_way = 5, top = 9

proc main() =
  block splitting:
    doAssert ",a,,b".split(',') == @["", "a", "", "b"]
    doAssert "a::b::c".split("::", maxsplit = 1) == @["a", "b::c"]
    doAssert "a b;c".rsplit({' ', ';'}, maxsplit = 1) == @["a b", "c"]
    var backwards = ""
    for piece in "x.y.z".rsplit('.'): backwards.add piece
    doAssert backwards == "zyx"
    doAssert " one \t two three ".splitWhitespace(1) == @["one", "two three "]
    doAssert "a\r\nb\rc\n".splitLines(keepEol = true) == @["a\r\n", "b\r", "c\n", ""]
    doAssert "a\r\nb\rc\n".countLines == 4
    doAssert toSeq("ab  c".tokenize) == @[("ab", false), ("  ", true), ("c", false)]
    var kept: seq[string]
    for piece in "long piece,x".split(','): kept.add piece
    doAssert kept == @["long piece", "x"], "a piece outlives the iterator's buffer"

  block searching:
    const text = "banana band"
    doAssert (text.find("an"), text.find("an", 2), text.find("an", 4, 8), text.find("")) == (1, 3, -1, 0)
    doAssert (text.rfind("an"), text.rfind('b', last = 6), text.find({'d', ' '})) == (8, 0, 6)
    doAssert initSkipTable("band").find(text, "band") == 7
    doAssert (text.count("ana"), text.count("ana", overlapping = true)) == (1, 2)
    doAssert text.startsWith("ban") and text.endsWith('d') and text.continuesWith("nan", 2)
    doAssert (abbrev("re", ["read", "rest"]), abbrev("rea", ["read", "rest"]), abbrev("x", ["y"])) == (-2, 0, -1)
    doAssert cmpIgnoreStyle("max_Size", "MAXsize") == 0 and cmpIgnoreCase("abc", "ABD") < 0
    doAssert cstring"prefix".startsWith(cstring"pre") and cmpIgnoreStyle(cstring"a_b", cstring"AB") == 0

  block editing:
    doAssert "cat concat cat_".replaceWord("cat", "dog") == "dog concat cat_"
    doAssert "<a&b>".multiReplace(("<", "&lt;"), ("&", "&amp;")) == "&lt;a&amp;b>"
    doAssert "ab".center(5, '*') == "*ab**" and "7".align(3, '0') == "007"
    doAssert "    a\n\n      b".dedent == "a\n\n  b" and "a\nb".indent(2) == "  a\n  b"
    doAssert "q\"\n\xFF".escape == "\"q\\\"\\x0A\\xFF\"" and "q\"\n\xFF".escape.unescape == "q\"\n\xFF"
    var line = "--name\r\n"
    line.removePrefix('-')
    line.stripLineEnd()
    line.delete(1 .. 2)
    doAssert line == "ne"
    var padded = "  mid "
    strbasics.strip(padded)
    doAssert padded == "mid"
    doAssert "k=v=w".rpartition("=") == ("k=v", "=", "w") and "ab\tc".expandTabs(4) == "ab  c"
    doAssert "the quick brown fox".wrapWords(10) == "the quick\nbrown fox"
    doAssert editDistance("größe", "grosse") == 3 and editDistanceAscii("kitten", "sitting") == 3

  block substitution:
    doAssert "$2 $# ${1}x $-1 $$" % ["a", "b"] == "b a ax b $"
    doAssert "$who is $how_old" % ["who", "Ann", "howOld", "9"] == "Ann is 9"
    doAssert message("$3" % ["a"]) == "invalid format string: $3"

  block integers:
    doAssert parseBiggestInt("-9_223_372_036_854_775_808") == int64.low
    doAssert message(parseInt("9223372036854775808")) == "Parsed integer outside of valid range"
    doAssert message(parseInt("12 ")) == "invalid integer: 12 "
    doAssert parseBiggestUInt("18446744073709551615") == uint64.high
    doAssert fromHex[int8]("0xFF") == -1 and parseBinInt("0b10_1") == 5 and parseOctInt("17") == 15
    doAssert toHex(-2'i8, 4) == "FFFE" and toBin(5, 4) == "0101" and "Az".toHex.parseHexStr == "Az"
    doAssert insertSep("-1234567", ',') == "-1,234,567" and intToStr(-7, 3) == "-007"
    doAssert parseEnum[Level]("quiet") == low and parseEnum[Level]("midWay") == mid_way
    doAssert parseEnum("loud", top) == top and message(parseEnum[Level]("loud")) == "Invalid enum value: loud"
    doAssert parseBool("Yes") and not parseBool("off")

  block floats:
    doAssert parseFloat("0.1") == 0.1 and parseFloat("1.7976931348623157e308") == 1.7976931348623157e308
    doAssert parseFloat("2.4703282292062328e-324") == 5e-324 and parseFloat("2.4703282292062327e-324") == 0.0
    doAssert parseFloat("9007199254740993") == 9007199254740992.0, "a tie goes to the even neighbour"
    doAssert parseFloat("9007199254740993.0001") == 9007199254740994.0
    doAssert parseFloat("1e400") == Inf and parseFloat("-INF") == NegInf
    doAssert message(parseFloat("1e")) == "invalid float: 1e"
    doAssert formatFloat(0.125, ffDecimal, 2) == "0.12" and formatFloat(0.375, ffDecimal, 2) == "0.38"
    doAssert formatFloat(0.1, ffDecimal, 20) == "0.10000000000000000555"
    doAssert formatFloat(9.996, ffScientific, 2, ',') == "1,00e+01"
    doAssert formatFloat(1e-5, precision = -1) == "1e-05" and formatFloat(2.5, precision = 4) == "2.500"
    doAssert formatSize(1536) == "1.5KiB" and formatEng(47e-6, siPrefix = true, unit = "F") == "47 uF"

  block scanners:
    var word: string
    var number: int
    var size: int64
    doAssert "id42 = 17;".parseIdent(word) == 4 and word == "id42"
    doAssert "id42 = 17;".parseInt(number, 7) == 2 and number == 17
    doAssert "a--b".parseUntil(word, "--") == 1 and "f(x)".captureBetween('(', ')') == "x"
    doAssert "1.5 KiB/s".parseSize(size) == 7 and size == 1536
    doAssert toSeq(interpolatedFragments("$a${b{}}$$")) == @[(ikVar, "a"), (ikExpr, "b{}"), (ikDollar, "$")]
    doAssert ["b", "a"].sorted.join("+") == "a+b"

static: main()
main()
echo "ok"
