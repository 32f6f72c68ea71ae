# Integers and characters as text, which even the messages of failed checks need.

func addChars(s: var string; chars: openArray[char]) {.inline.} =
  when nimvm:
    for index in 0 ..< chars.len: s.add chars[index]
  else:
    {.cast(noSideEffect).}:
      if chars.len > 0: appendBytes(s, addr chars[0], chars.len)

func add*(x: var string, y: cstring) =
  ## Appends the text of `y`; `nil` adds nothing.
  when nimvm:
    for index in 0 ..< y.len: x.add y[index]
  else:
    {.cast(noSideEffect).}:
      appendBytes(x, y, y.len)

type DigitBuffer = array[20, char]

func fillDigits(buffer: var DigitBuffer; value: uint64): int =
  # Writes the digits at the end of the buffer, and returns where they start.
  var rest = value
  result = buffer.len
  while true:
    dec result
    buffer[result] = chr(ord('0') + int(rest mod 10))
    rest = rest div 10
    if rest == 0: break

func addInt*(result: var string; x: uint64) =
  ## Appends `x` in decimal.
  var buffer {.noinit.}: DigitBuffer
  let first = buffer.fillDigits(x)
  result.addChars buffer.toOpenArray(first, buffer.high)

func addInt*(result: var string; x: int64) =
  ## Appends `x` in decimal.
  if x < 0:
    result.add '-'
    result.addInt uint64(-(x + 1)) + 1
  else:
    result.addInt uint64(x)

func addInt*(result: var string; x: int) {.inline.} =
  ## Appends `x` in decimal.
  result.addInt int64(x)

func `$`*(x: int): string {.compileTimeHook: "intToString".} =
  ## `x` in decimal.
  result.addInt int64(x)

func `$`*(x: int64): string {.compileTimeHook: "intToString".} =
  ## `x` in decimal.
  result.addInt x

func `$`*(x: uint64): string {.compileTimeHook: "intToString".} =
  ## `x` in decimal.
  result.addInt x

func `$`*(x: bool): string =
  ## `"true"` or `"false"`.
  if x: "true" else: "false"

func `$`*(x: char): string =
  ## A string of the one character.
  result.add x

func `$`*(x: cstring): string =
  ## A copy of the text; `nil` gives an empty string.
  result.add x

func `$`*(x: string): string {.inline.} =
  ## `x` itself.
  x

func `$`*[Enum: enum](x: Enum): string {.intrinsic: "enumToString".}
  ## The name of the value, or the string declared with it.
func `$`*(t: typedesc): string {.intrinsic: "typeTrait".} ## The name of the type.

proc nimInvalidEnumText(ordinal: int64): string =
  result.addInt ordinal
  result.add " (invalid data!)"
