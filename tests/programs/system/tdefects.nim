discard """
output: '''
IndexDefect: index 5 not in 0 .. 1
IndexDefect: index out of bounds, the container is empty
IndexDefect: index 2 not in 0 .. 1
IndexDefect: index out of bounds: '5' < '2' failed
OverflowDefect: over- or underflow
DivByZeroDefect: division by zero
RangeDefect: value out of range: 500 notin 0 .. 255
RangeDefect: different lengths for slice assignment
FieldDefect: field 'text' is not accessible for type 'Token' using 'isText = false'
ObjectConversionDefect: invalid object conversion
ReraiseDefect: no exception to reraise
AssertionDefect: the length of the seq changed while iterating over it
inner, then outer
'''
"""
type
  Token = object
    case isText: bool
    of true: text: string
    of false: discard
  Cat = ref object of RootObj

template report(code: untyped) =
  try: code
  except Defect as defect: echo defect.name, ": ", defect.msg

var five = 5
var pair = @[1, 2]
var triple = [1, 2, 3]
report: echo pair[five]
report: echo newSeq[int]()[five]
report: echo pair[1 .. five]
report: pair.delete five
report: echo high(int) + five
report: echo 1 div (five - 5)
report: echo chr(five * 100)
report: triple[0 .. 1] = [five]
report: echo Token(isText: five == 0).text
report: discard Cat(RootRef())
report: raise
report:
  for item in pair: pair.add item

try:
  doAssert five < 3, "too big"
except AssertionDefect as failure:
  const ending = "tdefects.nim(47, 3) `five < 3` too big"
  if failure.msg[^ending.len .. ^1] != ending: echo failure.msg

try:
  raise newException(ValueError, "outer")
except ValueError:
  try: raise newException(KeyError, "inner")
  except KeyError: stdout.write getCurrentExceptionMsg()
  echo ", then ", getCurrentExceptionMsg()
doAssert getCurrentException() == nil
doAssertRaises(AssertionDefect):
  doAssertRaises(IOError): discard
