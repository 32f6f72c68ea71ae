import std/[nre, tables, unidecode]

block captures:
  let found = "set width=80".find(re"(?<key>\w+)=(\d+)(px)?").get
  doAssert $found == "width=80" and found.matchBounds == 4 .. 11
  doAssert found.captures["key"] == "width" and found.captureBounds[1] == 10 .. 11
  doAssert 2 notin found.captures and found.captures.toSeq == @[some"width", some"80", none(string)]
  doAssert found.captures.toTable == {"key": "width"}.toTable
  doAssertRaises(KeyError): discard found.captures["value"]
  doAssert "ab".match(re"b").isNone and "ab".match(re"b", 1).isSome and not "ab".contains(re"b", endpos = 0)

block rewriting:
  doAssert "a1b22".findAll(re"\d+") == @["1", "22"] and "ab".findAll(re"x*") == @["", "", ""]
  doAssert "a, b,".split(re",\s*") == @["a", "b", ""] and "abc".split(re"") == @["a", "b", "c"]
  doAssert "1+2-3".split(re"([+-])", maxSplit = 2) == @["1", "+", "2-3"]
  doAssert "x=1".replace(re"(?<name>\w)=(\d)", "$2$$${name} $0 $#") == "1$x x=1 x"
  doAssert "a b".replace(re"\w", proc (match: string): string = match & match) == "aa bb"
  doAssert "1.5".match(re(escapeRe"1.5")).isSome and "125".match(re(escapeRe"1.5")).isNone
  doAssertRaises(SyntaxError): discard re"(a"

block ascii:
  doAssert unidecode("Größe – “Łódź” Жук λόγος ½") == "Grosse - \"Lodz\" Zhuk logos 1/2"

block properties:
  doAssert "aB, 3!".findAll(re"\p{P}|\p{Lu}") == @["B", ",", "!"] and "a1".findAll(re"[\PL]") == @["1"]
  doAssertRaises(SyntaxError): discard re"\p{Greek}"
