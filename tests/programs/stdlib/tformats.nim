import std/[base64, cookies, htmlparser, json, jsonutils, marshal, md5, options, parsecfg, parsecsv, parsejson, parseopt, parsesql,
            sequtils, sha1, streams, strtabs, strutils, tables, uri, xmlparser, xmltree]
from std/htmlgen import nil

type
  Kind = enum circle, label
  Shape = object
    note: Option[string]
    case kind: Kind
    of circle: radius: float
    of label: words: seq[string]
  Ring = ref object
    name: string
    next: Ring

template jsonChecks() =
  let node = parseJson("\xEF\xBB\xBF{\"a\": [1, -2.50, 1e3, null,], /* note */ \"\\ud83d\\ude00\\n\": 18446744073709551615}")
  doAssert $node == "{\"a\":[1,-2.5,1000.0,null],\"😀\\n\":18446744073709551615}"
  doAssert node["😀\n"].to(uint64) == high(uint64) and node{"a", "b"}.isNil and node["a"][^1].kind == JNull
  doAssert pretty(%*{"x": [], "y": {"z": [nil]}}) == "{\n  \"x\": [],\n  \"y\": {\n    \"z\": [\n      null\n    ]\n  }\n}"
  doAssert %*{"a": 1, "b": 2} == %*{"b": 2, "a": 1} and parseJson("-9223372036854775808").num == low(int64)
  let shapes = parseJson("""[{"kind": "label", "words": ["w"]}, {"kind": "circle", "radius": 2, "note": "n"}]""").to(seq[Shape])
  doAssert shapes[0].words == @["w"] and shapes[0].note.isNone and shapes[1].radius == 2.0
  doAssert $(%shapes[1]) == """{"note":"n","kind":"circle","radius":2.0}"""

static: jsonChecks()
jsonChecks()

template messageOf(body: untyped): string =
  try:
    discard body
    "no error"
  except CatchableError as error:
    error.msg

block jsonErrors:
  doAssert messageOf(parseJson("{\n  \"a\" 12}")) == "input(2, 8) Error: : expected"
  doAssert messageOf(parseJson(repeat('[', 5000))).endsWith("] expected")
  doAssert messageOf(parseJson("""[{"kind": "label"}]""").to(seq[Shape])) == "key not found: [0].words"

block jsonStreams:
  let many = repeat("{\"text\": \"a b\"}\n12345 ", 3000)
  doAssert toSeq(parseJsonFragments(newStringStream(many))) == cycle([%*{"text": "a b"}, %12345], 3000)
  var parser: JsonParser
  parser.open(newStringStream("{\"k\": [true, 1.5]}"), "events")
  for expected in [jsonObjectStart, jsonString, jsonArrayStart, jsonTrue, jsonFloat, jsonArrayEnd, jsonObjectEnd, jsonEof]:
    parser.next
    doAssert parser.kind == expected

block anyValue:
  let value = (shape: Shape(kind: label, words: @["x"]), counts: {"a": (1, 'b')}.toTable, kinds: {circle})
  let tree = value.toJson
  doAssert $tree == """{"shape":{"note":null,"kind":1,"words":["x"]},"counts":{"a":[1,98]},"kinds":[0]}"""
  doAssert tree.jsonTo(typeof(value)).toJson == tree
  doAssertRaises(ValueError): discard jsonTo(%*{"name": "n", "next": nil, "extra": 1}, Ring)

  let ring = Ring(name: "\xFF", next: Ring(name: "second"))
  ring.next.next = ring
  let loaded = to[Ring]($$ring)
  doAssert loaded != ring and loaded.name == "\xFF" and loaded.next.next == loaded
  doAssert to[seq[float]]($$ @[Inf, 0.1]) == @[Inf, 0.1]

block binaryStreams:
  let stream = newStringStream()
  stream.write 513'u16
  stream.writeLine "one ", 2
  stream.write "\r\nlast"
  stream.setPosition 0
  doAssert stream.peekUint8 == 1 and stream.readUint16 == 513
  doAssert toSeq(stream.lines) == @["one 2", "", "last"]
  doAssertRaises(IOError): discard stream.readInt32

block csv:
  var parser: CsvParser
  parser.open(newStringStream("\xEF\xBB\xBFname;text\r\n" & repeat("a;\"x;\"\"y\"\"\r\nz\"\r\n\r\n", 2000) & "b"), "table", ';')
  parser.readHeaderRow
  for _ in 1 .. 2000: doAssert parser.readRow(2) and parser.rowEntry("text") == "x;\"y\"\nz" and parser.rowEntry("name") == "a"
  doAssert messageOf(parser.readRow(2)) == "table(6002, 1) Error: 2 columns expected, but found 1 columns"

block configuration:
  var config = loadConfig(newStringStream("top = two words ; note\r\nempty =\r\n[paths]\r\n--root: r\"C:\\x\"\r\n"))
  doAssert config.getSectionValue("", "top") == "two words" and config.getSectionValue("paths", "--root") == r"C:\x"
  config.setSectionKey("a:b", "k=", "\"quoted\"\nline")
  doAssert loadConfig(newStringStream($config)).getSectionValue("a:b", "k=") == "\"quoted\"\nline"

block savedAsUtf16:
  proc wide(text: string): string = "\xFF\xFE" & text.mapIt(if it == '#': "\x3D\xD8\x00\xDE" else: it & '\0').join
  doAssert parseJson(wide"[""#""]")[0].getStr == "😀"
  doAssert loadConfig(newStringStream(wide(repeat("a=1\r\n", 3000) & "b=#"))).getSectionValue("", "b") == "😀"
  doAssert parseXml(wide"<a>#</a>").innerText == "😀"

block options:
  let found = toSeq(getopt(@["-vj4", "--out", "file", "--dry", "--x=1", "rest"], {'v'}, @["dry"])).mapIt(it.key & '=' & it.val)
  doAssert found == @["v=", "j=4", "out=file", "dry=", "x=1", "rest="]

block markup:
  let tree = parseXml("<?xml version='1.0'?><a k='1 &lt; 2'><b>x &amp; y</b><c/></a>")
  doAssert $tree == "<a k=\"1 &lt; 2\">\n  <b>x &amp; y</b>\n  <c />\n</a>" and tree.innerText == "x & y"
  doAssert $(<>p(data-id = "1", newText("<"))) == "<p data-id=\"1\">&lt;</p>"
  doAssert messageOf(parseXml("<a><b></a>")) == "unknown_xml_doc(1, 10) Error: </b> expected"
  doAssert parseHtml("<UL><li>a&copy;<br><li class=x>b</ul>").findAll("li").mapIt(it.innerText) == @["a©", "b"]

block web:
  doAssert encode("\xFB\xFF", safe = true) == "-_8=" and decode("+/8") == "\xFB\xFF"
  doAssertRaises(ValueError): discard decode("a*b")
  let address = parseUri("http://u:p@[::1]:80/a/b?q=1#f")
  doAssert address.hostname == "::1" and $combine(address, parseUri("../c?r")) == "http://u:p@[::1]:80/c?r"
  doAssert toSeq(decodeQuery(encodeQuery({"a b": "ü&"}))) == @[("a b", "ü&")]
  doAssert parseCookies("a=1; B=x=y")["b"] == "x=y"

block checksums:
  const atCompileTime = getMD5("abc")
  doAssert atCompileTime == "900150983cd24fb0d6963f7d28e17f72"
  doAssert getMD5(repeat("1234567890", 8)) == "57edf4a22be3c955ac49da2e2107b67a"
  doAssert $secureHash(repeat('a', 1_000_000)) == "34AA973CD4C4DAA4F61EEB2BDBAD27316534016F"

block generatedHtml:
  doAssert htmlgen.p(class = "n", 1 + 1, htmlgen.br()) == "<p class=\"n\">2<br /></p>"

block sql:
  const text = "select t.*, count(*) as n from t left join u on t.a <> u.a where b not in (1, 'it''s') order by n desc;"
  doAssert $parseSql(text.replace("select", "SELECT /* all */")) == text
  let condition = parseSql("delete from t where a between 1 and 2 or not b")[0][1][0]
  doAssert condition[0].strVal == "or" and $condition[1] == "a between 1 and 2"
  doAssert messageOf(parseSql("select\n)", "q")) == "q(2, 1) Error: expression expected"
