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

template formatErrorIndexBound*[T](i, a, b: T): string =
  ## The message for an index `i` outside `a .. b`.
  if b < a: "index out of bounds, the container is empty" else: boundsText("index ", $i, " not in ", $a, $b)

template formatErrorIndexBound*[T](i, n: T): string =
  ## The message for an index `i` outside `0 .. n`.
  formatErrorIndexBound(i, T(0), n)

template formatFieldDefect*(f, discVal): string =
  ## The message of a `FieldDefect`: `f`, which ends inside a quotation, closed after the discriminant's value.
  f & discVal & "'"

func nimRaiseIndex(index, first, last: int) {.noinline.} =
  failIndex(formatErrorIndexBound(index, first, last))

func nimRaiseRange(value, first, last: int64) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseRangeUnsigned(value, first, last: uint64) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseRangeFloat(value, first, last: float) {.noinline.} =
  failRange(boundsText("value out of range: ", $value, " notin ", $first, $last))

func nimRaiseField(message, value: string) {.noinline.} =
  raiseDefect(FieldDefect, formatFieldDefect(message, value))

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
