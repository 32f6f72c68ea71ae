# Assertions.

func raiseAssert*(msg: string) {.noinline, noreturn.} =
  ## Raises `AssertionDefect`.
  raiseDefect(AssertionDefect, msg)

func failedAssertImpl*(msg: string) {.raises: [], tags: [].} =
  ## What a failed assertion calls, unless `onFailedAssert` has declared another.
  raiseAssert(msg)

func assertionText(filename: string; line, column: int; condition, message: string): string {.noinline.} =
  # Built only on failure: joining the parts for every assertion of a program would slow its build.
  filename & "(" & $line & ", " & $(column + 1) & ") `" & condition & "` " & message

template doAssert*(cond: untyped, msg = "") =
  ## Raises `AssertionDefect` unless `cond` holds, in every kind of build.
  mixin failedAssertImpl
  const place = instantiationInfo(-1, not defined(release))
  {.line.}:
    if not cond: failedAssertImpl(assertionText(place.filename, place.line, place.column, astToStr(cond), msg))

template assert*(cond: untyped, msg = "") =
  ## `doAssert` that `--assertions:off` and `-d:danger` remove, condition and all.
  mixin failedAssertImpl
  when compileOption("assertions"):
    const place = instantiationInfo(-1, not defined(release))
    {.line.}:
      if not cond: failedAssertImpl(assertionText(place.filename, place.line, place.column, astToStr(cond), msg))

template onFailedAssert*(msg, code: untyped): untyped {.dirty.} =
  ## Makes the assertions in the rest of this scope run `code`, with their message as `msg`.
  template failedAssertImpl(failureText: string): untyped {.dirty, redefine.} =
    let msg = failureText
    code

func failExpectation(expected, outcome, code: string) {.noinline, noreturn.} =
  raiseAssert("expected raising '" & expected & "', instead " & outcome & " by: " & code)

template doAssertRaises*(exception: typedesc, code: untyped) =
  ## Raises `AssertionDefect` unless `code` raises an `exception`.
  var raised = false
  try:
    if true: code # The `if` lets `code` end in a statement that does not return.
  except exception:
    raised = true
  except:
    failExpectation(astToStr(exception), "raised '" & $getCurrentException().name & "'", astToStr(code))
  if not raised: failExpectation(astToStr(exception), "nothing was raised", astToStr(code))
