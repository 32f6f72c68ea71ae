discard """
output: "done"
"""
# Strings, seqs, arrays, sets and counting, at compile time and at run time.

template collected(source: untyped): untyped =
  var found: seq[typeof(source)]
  for value in source: found.add value
  found

proc strings() =
  const literal = "shared"
  var text = literal
  text[0] = 'S'
  doAssert text == "Shared" and literal == "shared"
  for _ in 1 .. 6: text.add text
  doAssert text.len == 384 and text[^6 .. ^1] == "Shared"
  text.setLen 2
  text.setLen 3
  doAssert text == "Sh\0"
  text[1 .. 2] = text
  doAssert text == "SSh\0"
  text.insert("--", 1)
  text[^2 .. ^1] = ""
  doAssert text == "S--S"
  doAssert "abc".substr(-4, 1) == "ab" and "abc".substr(7) == "" and "abc"[3 .. 2] == ""
  doAssert cmp("ab", "b") < 0 and cmp("\xFF", "a") > 0 and cmp("", "") == 0

proc seqs() =
  var words = @["b", "d"]
  words.insert("a")
  words.insert("c", 2)
  words.insert("e", 4)
  doAssert words == @["a", "b", "c", "d", "e"]
  words.delete 1
  words.del 0
  doAssert words == @["e", "c", "d"] and words.pop == "d"
  words.add words
  words[1 .. 2] = ["x"]
  words[0 ..< 0] = ["y", "z"]
  doAssert words == @["y", "z", "e", "x", "c"]
  doAssert 0 & @[1] & @[2] & 3 == @[0, 1, 2, 3]
  doAssert words.find("x") == 3 and "q" notin words and min(words) == "c" and max([1.5, 2.5]) == 2.5
  for index, word in words.mpairs: word.addInt index
  doAssert words[^1] == "c4"

proc arrays() =
  var table: array[-1 .. 2, int] = [1, 2, 3, 4]
  table[^1] = 9
  table[-1 .. 0] = [7, 8]
  doAssert table[0 .. ^1] == @[8, 3, 9]
  doAssert collected(items({'z', 'a'})) == @['a', 'z']
  doAssert (1, "b") < (1, "c") and (2, "a") >= (2, "a")

proc counting() =
  doAssert collected(high(int) - 1 .. high(int)).len == 2
  doAssert collected(254'u8 .. 255'u8) == @[254'u8, 255]
  doAssert collected(countup(1, 8, 3)) == @[1, 4, 7]
  doAssert collected(countdown(5'u, 0'u, 2)) == @[5'u, 3, 1]
  doAssert collected(countup('a', 'e', 2)) == @['a', 'c', 'e']
  doAssert collected(3 ..< 3).len == 0
  var limit = 4
  for _ in countup(0, limit): dec limit
  doAssert limit == 1
  doAssert high(int) +% 1 == low(int) and -1 >% 1 and toInt(-2.5) == -3

proc all() =
  strings()
  seqs()
  arrays()
  counting()

static: all()
all()

var narrow = (7,)
doAssert cast[(int, int)](narrow) == (7, 0) and not compiles(cast[(int,)]((narrow, narrow)))
echo "done"
