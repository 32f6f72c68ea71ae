discard """
output: "ok"
"""
import std/[pegs, re, strscans, strutils]

proc groups(text, pattern: string): string =
  ## The leftmost match and its first three groups, or "none".
  var found: array[3, string]
  let (first, last) = text.findBounds(re(pattern), found)
  if first < 0: "none" else: (text[first .. last] & "|" & found.join("|")).strip(leading = false, chars = {'|'})

block regexSyntax:
  for (pattern, text, expected) in [
    (r"(\d+)-(\d+)?", "tel 12-x", "12-|12"),
    (r"<.+?>", "<a><b>", "<a>"),
    (r"a{2,3}", "aaaa", "aaa"),
    (r"(?:ab){2}c|x{,2}", "x{,2}", "x{,2}"),
    (r"a++a", "aaa", "none"),
    (r"(?>a|ab)c", "abc", "none"),
    (r"(a|b)*", "abx", "ab|b"),
    (r"(a*)*b", "aab", "aab"),
    (r"[]a-c\d-]+", "x]b-7y", "]b-7"),
    (r"[[:upper:]][^[:alpha:]]", "AbC1", "C1"),
    (r"(?i)stra(?-i:SS)e", "Strasse STRASSE", "STRASSE"),
    (r"(?m)^b$", "a\nb\nc", "b"),
    (r"(?s)a.b", "a\nb", "a\nb"),
    (r"\bcat\b", "concat cats", "none"),
    (r"(?<=\$|EUR )\d+(?!\d|%)", "$5% EUR 70", "70"),
    (r"(?<quote>['""]).*?\k<quote>", "say \"it's\"", "\"it's\"|\""),
    (r"\((?:[^()]|(?R))*\)", "f((a)(b)) c)", "((a)(b))"),
    (r"^(<)?\w+(?(1)>)$", "<tag", "none"),
    (r"\Qa.b\E+\x21", "a.bb!", "a.bb!"),
    (r"key=\K\w+", "key=value", "value")]:
    doAssert groups(text, pattern) == expected, pattern & " gave " & groups(text, pattern)

block regexRoutines:
  doAssert "a1b22".findAll(re"\d+") == @["1", "22"] and "a, b ,c".split(re"\s*,\s*") == @["a", "b", "c"]
  doAssert "x=1 y=2".replacef(re"(\w)=(\d)", "$2=$1") == "1=x 2=y" and "ab".replace(re"", ".") == ".a.b."
  doAssert "ab".multiReplace([(re"a", "b"), (re"b", "a")]) == "ba" and "1+1".match(re(escapeRe("1+1")))
  doAssert "a b".matchLen(rex"a \s b # spaced out") == 3
  if "v1.20" =~ re"v(\d+)\.(\d+)": doAssert matches[1] == "20"
  else: doAssert false

block regexLimits:
  doAssert "ab".repeat(100_000).matchLen(re"(?:a|b)*") == 200_000, "a long text does not overflow the stack"
  doAssert not "a".repeat(60).match(re"(a+)+b"), "nested repeats end in time"
  for malformed in ["(a", "a)", "[a", "+", "a{3,2}", r"\2", "(?<=a+)b", "[z-a]", "a\\"]:
    doAssertRaises(RegexError): discard re(malformed)

proc grammars() =
  let list = peg"""
    list <- '[' (item (',' item)*)? ']'
    item <- {\d+} / list"""
  var found: array[3, string]
  doAssert "[1,[20,[]],3]".matchLen(list, found) == 13 and found == ["1", "20", "3"]
  doAssert not "[1,[2]".match(list)
  doAssert "Max_Size".match(peg"y'maxsize' $") and "<b>x</b>".match(peg"'<' {\w+} '>' @('</' $1 '>')")
  doAssert "a = 1;b=2".replacef(peg"{\ident} \s* '=' \s* {\d}", "$2:$1") == "1:a;2:b"
  doAssert "a, b,,c".split(peg"[, ]") == @["a", "b", "c"] and $peg"'a'+ / ![0-9] ." == "(('a' 'a'*) / (![0-9] .))"
  for malformed in ["('a'", "a <- b", "'a", r"\nope", "$1"]:
    doAssertRaises(EInvalidPeg): discard peg(malformed)

static: grammars()
grammars()

block grammarEvents:
  var words: seq[string]
  let collectWords = peg"text <- (word ' '?)*  word <- \w+".eventParser:
    pkNonTerminal:
      leave:
        if length > 0: words.add s.substr(start, start + length - 1)
  doAssert collectWords("to be") == 5 and words == @["to", "be"]

block scanning:
  var (name, count, weight) = ("", 0, 0.0)
  doAssert "[nuts] 12 x  0.5".scanf("[$+] $i x$s$f$.", name, count, weight) and (name, count, weight) == ("nuts", 12, 0.5)
  doAssert not "12 more".scanf("$i$.", count)
  doAssert scanTuple("ff:z", "$h:$c") == (true, 255, 'z')
  var (at, digits) = (0, "")
  doAssert scanp("id=042;", at, +{'a'..'z'}, '=', {'0'..'9'}{1, 3} -> digits.add($_), ?';') and (at, digits) == (7, "042")
echo "ok"
