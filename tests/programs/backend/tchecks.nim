discard """
matrix: "-d:nimtsVerifyIr; -d:release"
"""
# Run-time checks, and the values that they guard.

template message(kind: typedesc; body: untyped): string =
  var text = "nothing was raised"
  try: body
  except kind as failure: text = failure.msg
  text

proc same[T](x: T): T = x

block overflow:
  doAssertRaises(OverflowDefect): discard same(high(int)) + 1
  doAssertRaises(OverflowDefect): discard same(100'i8) * 2
  doAssertRaises(OverflowDefect): discard -same(low(int32))
  doAssertRaises(OverflowDefect): discard same(low(int)) div same(-1)
  doAssertRaises(DivByZeroDefect): discard same(1) mod same(0)
  doAssert same(250'u8) + 10 == 4 and same(0'u32) - 1 == high(uint32)
  doAssert same(-8) shr 1 == -4 and same(1'i8) shl 7 == -128

block rangesAndIndices:
  var items: array[2 .. 4, int]
  doAssert message(IndexDefect, (items[same(5)] = 1)) == "index 5 not in 2 .. 4"
  doAssert message(IndexDefect, (discard same(@[1])[same(-1)])) == "index -1 not in 0 .. 0"
  doAssertRaises(RangeDefect): discard Natural(same(-1))
  doAssertRaises(RangeDefect): discard int8(same(200'u64))
  doAssert uint8(same(257)) == 1

block variants:
  type
    Kind = enum number, word, phrase
    Token = object
      case kind: Kind
      of number: value: int
      of word, phrase: text: string
  var token = Token(kind: word, text: "a" & $1)
  doAssert message(FieldDefect, (discard token.value)) ==
    "field 'value' is not accessible for type 'Token' using 'kind = word'"
  token.kind = phrase
  doAssertRaises(FieldDefect): token.kind = number
  doAssert token.text == "a1"

block sets:
  var letters = {'a' .. 'c', same('x')}
  letters.excl 'b'
  doAssert letters.card == 3 and 'x' in letters and letters < {'a' .. 'z'}
  doAssert letters - {'a'} == {'c', 'x'}
  var few: set[range[10 .. 20]]
  few.incl 20
  doAssert 20 in few and sizeof(few) == 2

block literalsAreCopiedBeforeAWrite:
  proc shout(letters: var openArray[char]) = letters[0] = 'A'
  for _ in 1 .. 2:
    var text = "abc"
    doAssert text == "abc"
    text.shout()
    text[2] = 'C'
    doAssert text == "AbC"

block casts:
  doAssert cast[uint32](same(1'f32)) == 0x3f800000'u32
  doAssert cast[array[2, uint8]](same(0x0102'u16)) == [2'u8, 1]
  doAssert cast[int8](same(255)) == -1
  let narrow = same(1'f32)
  doAssert cast[uint64](float64(narrow)) == 0x3ff0000000000000'u64
