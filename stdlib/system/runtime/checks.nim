# What a failed run-time check does.

func failIndex(message: string) {.noinline, noreturn.} =
  raiseDefect(IndexDefect, message)

func failRange(message: string) {.noinline, noreturn.} =
  raiseDefect(RangeDefect, message)

func nimRaiseOverflow() {.noinline.} =
  raiseDefect(OverflowDefect, "over- or underflow")

func nimRaiseDivisionByZero() {.noinline.} =
  raiseDefect(DivByZeroDefect, "division by zero")

func boundsText(lead, value, relation, first, last: string): string =
  lead & value & relation & first & " .. " & last

func nimRaiseIndex(index, first, last: int) {.noinline.} =
  if last < first: failIndex("index out of bounds, the container is empty")
  failIndex(boundsText("index ", $index, " not in ", $first, $last))

func nimRaiseRange(value, first, last: int64) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseRangeUnsigned(value, first, last: uint64) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseRangeFloat(value, first, last: float) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseField(message, value: string) {.noinline.} =
  raiseDefect(FieldDefect, message & value & "'")

func nimRaiseBranchChange() {.noinline.} =
  raiseDefect(FieldDefect, "assignment to discriminant changes object branch")

func nimRaiseObjectConversion() {.noinline.} =
  raiseDefect(ObjectConversionDefect, "invalid object conversion")

func nimRaiseNilDispatch() {.noinline.} =
  raiseDefect(NilAccessDefect, "cannot dispatch; dispatcher is nil")

func nimRaiseFloatInvalid() {.noinline.} =
  raiseDefect(FloatInvalidOpDefect, "FPU operation caused a NaN result")

func nimRaiseFloatOverflow() {.noinline.} =
  raiseDefect(FloatOverflowDefect, "FPU operation caused an overflow")

template rangeCheck*(cond) =
  ## Raises `RangeDefect` if range checks are on and `cond` does not hold.
  when compileOption("rangeChecks"):
    if not cond: failRange("range check failed")
