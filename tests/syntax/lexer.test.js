import test from "ava";
import { decodeSource } from "../../compiler/syntax/decode.ts";
import { faultIn, parse, parseBytes, shape } from "./support.js";

const literal = (text, options) => parse(`x = ${text}`, options).last.last;

test("numbers take the kind of their suffix and size", (t) => {
  const cases = {
    "1_000": "IntLit(1000)",
    "-2147483648": "IntLit(-2147483648)",
    2147483648: "Int64Lit(2147483648)",
    "-128'i8": "Int8Lit(-128)",
    "0xFF'i8": "Int8Lit(-1)",
    "0b101u8": "UInt8Lit(5)",
    "0o17": "IntLit(15)",
    "18446744073709551615'u64": "UInt64Lit(18446744073709551615)",
    "1.5e3": "FloatLit(1500)",
    "2f": "Float32Lit(2)",
    "0x3FC00000'f32": "Float32Lit(1.5)",
    "-1_0'big": "DotExpr(RStrLit(-1_0) 'big)",
    "1..2": "Infix(.. IntLit(1) IntLit(2))",
    "a-1": "Infix(- a IntLit(1))",
  };
  for (const [text, expected] of Object.entries(cases)) t.is(shape(literal(text)), expected, text);
});

test("strings and characters hold bytes", (t) => {
  t.is(literal(String.raw`"\t\x41\66\u00e9\u{1F600}\e"`).text, "\tAB\xc3\xa9\xf0\x9f\x98\x80\x1b");
  t.is(literal(String.raw`r"a\n""b"`).text, 'a\\n"b');
  t.is(literal('"""  \n"a"\n""""').text, '"a"\n"');
  t.is(literal(String.raw`'\''`).integer, 39n);
  t.is(literal(String.raw`"\p"`, { platformNewline: "\r\n" }).text, "\r\n");
  t.is(shape(literal(String.raw`re"\d"`)), String.raw`CallStrLit(re RStrLit(\d))`);
});

test("keywords ignore style, and Unicode operators have a precedence", (t) => {
  t.is(shape(literal("a not_In b")), "Infix(not_In a b)");
  const sum = literal("a ± b × c");
  t.is(sum.last.children.length, 3);
  t.is(sum.children[1].name.text, "a");
});

test("comments nest, and documentation loses its margin", (t) => {
  t.is(shape(parse("#[ a #[ b ]#\n]#\nx # y")), "StmtList(x)");
  t.is(parse("## a\n##   b").last.text, "a\n  b");
  t.is(parse("##[\n  a\n   b]##").last.text, "a\n b");
});

test("a bad token is named, at its place", (t) => {
  const cases = {
    "if a:\n\tb": "2:0 tabs are not allowed, use spaces instead",
    "let\u00a0x = 1": "1:3 invalid token: a non-breaking space (U+00A0)",
    "echo “hi”": "1:5 invalid token: a curly quote (U+201C)",
    "x = ‘a’": "1:4 invalid token: a curly quote (U+2018)",
    "a_ = 1": "1:1 invalid token: trailing underscore",
    "x = 128'i8": "1:4 number out of range: '128'i8'",
    "x = -1'u": "1:4 number out of range: '-1'u'",
    "x = 12ab": "1:4 invalid number: '12ab'",
    'x = "a\nb"': '1:4 closing " expected',
    'x = "C:\\dir"': "1:7 invalid character constant",
    "x = 'ab'": "1:4 missing closing ' for character literal",
    'x = """a\n': '1:4 closing """ expected, but end of file reached',
    "#[ a\nb": "2:1 end of multiline comment expected",
  };
  for (const [text, expected] of Object.entries(cases)) t.is(faultIn(text), expected, text);
  t.is(faultIn('echo "“\u00a0”\t" # ’\nlet voilà = 1'), undefined);
});

test("every way to save a file gives the same text", (t) => {
  const text = 'echo "é😀"\nx = """a\nb"""\n';
  const expected = Buffer.from(text).toString("latin1");
  const windows = text.replaceAll("\n", "\r\n");
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(`\ufeff${windows}`),
    Buffer.from(text.replaceAll("\n", "\r")),
    Buffer.from(`\ufeff${windows}`, "utf16le"),
    Buffer.from(`\ufeff${windows}`, "utf16le").swap16(),
    Buffer.from(text, "utf16le"),
  ]) {
    t.is(decodeSource(bytes), expected);
  }
});

test("bytes of a legacy code page stay in a string", (t) => {
  const text = decodeSource(Buffer.from('x = "caf\xe9\x93" # \xa0\x85', "latin1"));
  t.is(parseBytes(text).last.last.text, "caf\xe9\x93");
});
