discard """
output: "done"
"""
# `$` and `repr`, at compile time and at run time.

type
  Colour = enum red, green = "GREEN"
  Opaque = distinct int
  Link = ref object
    id: int
    next: Link
  Record = object
    name: string
    marks: seq[char]
    hidden: Opaque

proc numbers() =
  doAssert $low(int64) == "-9223372036854775808"
  doAssert $high(uint64) == "18446744073709551615"
  doAssert $0 & $(-7'i8) & $200'u8 == "0-7200"
  var text = "n="
  text.addInt 42
  text.addFloat 0.5
  doAssert text == "n=420.5"

  for (value, expected) in [(0.1 + 0.2, "0.30000000000000004"), (100.0, "100.0"), (-0.0, "-0.0"), (1e-7, "0.0000001"),
      (1e-8, "1e-8"), (1e16, "10000000000000000.0"), (1e17, "1e+17"), (5e-324, "5e-324"), (1e23, "1e+23"),
      (1.7976931348623157e308, "1.7976931348623157e+308"), (2.2250738585072014e-308, "2.2250738585072014e-308"),
      (9007199254740992.0, "9007199254740992.0"), (Inf, "inf"), (NegInf, "-inf"), (NaN, "nan")]:
    doAssert $value == expected, expected
  for (value, expected) in [(1.1'f32, "1.1"), (1e9'f32, "1e+9"), (3.4028235e38'f32, "3.4028235e+38"), (1e-5'f32, "0.00001")]:
    doAssert $value == expected, expected

proc compounds() =
  doAssert $(red, green) == "(red, GREEN)"
  doAssert $(1,) == "(1,)"
  doAssert $(only: 1) == "(only: 1)"
  doAssert $Record(name: "a\"\n", marks: @['\'', '\200']) == """(name: "a\"\n", marks: @['\'', '\xC8'], hidden: ...)"""
  doAssert $["é\e"] == "[\"é\\e\"]"
  doAssert ${red, green} == "{red, GREEN}"
  doAssert $(1 ..< 4) == "1 .. 3"
  doAssert $newSeq[int]() == "@[]"
  doAssert $seq[string] == "seq[string]"

proc representations() =
  doAssert repr("a\tb\"") == "\"a\\9b\\\"\""
  doAssert repr('\n') == "'\\10'"
  doAssert repr(Link(id: 1, next: Link(id: 2))) == "Link(id: 1, next: Link(id: 2, next: nil))"
  doAssert repr(Record(hidden: Opaque(3))) == """Record(name: "", marks: @[], hidden: 3)"""
  doAssert repr(new int) == "ref 0"
  doAssert repr(pointer(nil)) == "nil"

doAssert repr((output: stdout)) == "(output: " & repr(cast[pointer](stdout)) & ")"

proc wide() =
  const text = "aé€😀"
  let converted = newWideCString(text)
  doAssert converted.len == 5
  doAssert $converted == text
  doAssert $newWideCString("a\xFFb\xE2\x82") == "a\uFFFDb\uFFFD\uFFFD"
  converted[4] = Utf16Char(33)
  doAssert $converted == "aé€\uFFFD!"

static:
  numbers()
  compounds()
numbers()
compounds()
representations()
wide()
echo "done"
