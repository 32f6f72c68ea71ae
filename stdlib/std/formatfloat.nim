## Floats as text. `$` and `addFloat` are those of `system`: the shortest text that reads back as the same value.

export system.addFloat, system.`$`

func fill(buffer: var array[65, char]; text: string): int =
  for index, character in text: buffer[index] = character
  buffer[text.len] = '\0'
  text.len

func hostFormat(value: float; mode: char; precision: int): string {.compileTimeHook: "formatFloat".}

proc sixteenDigits(value: float): string =
  if value != value or abs(value) == Inf: return $value
  when nimvm:
    result = hostFormat(value, 'g', 16)
  else:
    proc snprintf(buffer: cstring; size: csize_t; format: cstring): cint {.importc, header: "<stdio.h>", varargs.}
    result = newString(40)
    result.setLen snprintf(cstring(result), 40, "%.16g", value)
  let comma = result.find(',') # Some locales write one.
  if comma >= 0: result[comma] = '.'
  let exponent = result.find('e')
  if exponent >= 0 and result.len - exponent == 5 and result[exponent + 2] == '0':
    result[exponent + 2 .. exponent + 2] = "" # msvcrt pads the exponent to three digits.
  if exponent < 0 and '.' notin result: result.add ".0"

func addFloatRoundtrip*(result: var string; x: float | float32) =
  ## The same as `addFloat`.
  result.addFloat x

proc addFloatSprintf*(result: var string; x: float) =
  ## Appends `x` with 16 significant digits, as C's `%.16g` does. That may not read back as the same value.
  result.add sixteenDigits(x)

func writeFloatToBufferRoundtrip*(buf: var array[65, char]; value: BiggestFloat): int =
  ## Writes `$value` and a zero to `buf`, and returns the length of the text.
  buf.fill($value)

func writeFloatToBufferRoundtrip*(buf: var array[65, char]; value: float32): int =
  ## Writes `$value` and a zero to `buf`, and returns the length of the text.
  buf.fill($value)

proc writeFloatToBufferSprintf*(buf: var array[65, char]; value: BiggestFloat): int =
  ## Writes the text of `addFloatSprintf` and a zero to `buf`, and returns the length of the text.
  buf.fill(sixteenDigits(value))

func writeFloatToBuffer*(buf: var array[65, char]; value: BiggestFloat | float32): int {.inline.} =
  ## The same as `writeFloatToBufferRoundtrip`.
  writeFloatToBufferRoundtrip(buf, value)
