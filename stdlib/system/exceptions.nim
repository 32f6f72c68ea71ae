# The hierarchies of effects and exceptions.

type
  RootEffect* = object of RootObj ## The base of the effects that `{.tags.}` tracks.
  TimeEffect* = object of RootEffect ## Reads a clock or waits.
  IOEffect* = object of RootEffect ## Does input or output.
  ReadIOEffect* = object of IOEffect ## Reads input.
  WriteIOEffect* = object of IOEffect ## Writes output.
  ExecIOEffect* = object of IOEffect ## Runs another program.

  StackTraceEntry* = object ## One call in a stack trace.
    procname*: cstring
    line*: int
    filename*: cstring

  Exception* = object of RootObj ## The base of all that can be raised. Inherit from `CatchableError` or `Defect`.
    parent*: ref Exception ## The exception that caused this one, if any.
    name*: cstring ## The name of the type, filled in by `raise`.
    msg*: string
    trace*: seq[StackTraceEntry] ## Read it with `getStackTraceEntries`.

  Defect* = object of Exception ## A bug in the program. `{.raises.}` does not track these.
  CatchableError* = object of Exception ## A failure that a program is expected to handle.

  IOError* = object of CatchableError ## Input or output failed.
  EOFError* = object of IOError ## A read went past the end of the input.
  OSError* = object of CatchableError ## A call to the operating system failed.
    errorCode*: int32 ## The system's own number for the failure.
  LibraryError* = object of OSError ## A dynamic library could not be loaded.
  ResourceExhaustedError* = object of CatchableError ## A request for a resource could not be met.
  ValueError* = object of CatchableError ## A value is malformed or unsuitable.
  KeyError* = object of ValueError ## A key is not in a table or a set.

  ArithmeticDefect* = object of Defect ## An integer operation has no result.
  DivByZeroDefect* = object of ArithmeticDefect ## An integer was divided by zero.
  OverflowDefect* = object of ArithmeticDefect ## A result does not fit its integer type.
  AccessViolationDefect* = object of Defect ## Memory that the program does not own was touched.
  AssertionDefect* = object of Defect ## An assertion does not hold.
  OutOfMemDefect* = object of Defect ## Memory ran out.
  IndexDefect* = object of Defect ## An index is outside its container.
  FieldDefect* = object of Defect ## A field belongs to another branch of its variant object.
  RangeDefect* = object of Defect ## A value is outside its range type.
  StackOverflowDefect* = object of Defect ## Calls are nested too deeply.
  ReraiseDefect* = object of Defect ## A bare `raise` found no current exception.
  ObjectAssignmentDefect* = object of Defect ## An assignment would cut an object down to its base.
  ObjectConversionDefect* = object of Defect ## An object is not of the type that it was converted to.
  FloatingPointDefect* = object of Defect ## The base of the checks on floats.
  FloatInvalidOpDefect* = object of FloatingPointDefect ## An operation gave NaN.
  FloatDivByZeroDefect* = object of FloatingPointDefect ## A float was divided by zero.
  FloatOverflowDefect* = object of FloatingPointDefect ## An operation gave an infinity.
  FloatUnderflowDefect* = object of FloatingPointDefect ## A result is too small to represent.
  FloatInexactDefect* = object of FloatingPointDefect ## A result had to be rounded.
  DeadThreadDefect* = object of Defect ## A message was sent on a closed channel.
  NilAccessDefect* = object of Defect ## `nil` was dereferenced.

  ArithmeticError* {.deprecated: "use `ArithmeticDefect`".} = ArithmeticDefect
  DivByZeroError* {.deprecated: "use `DivByZeroDefect`".} = DivByZeroDefect
  OverflowError* {.deprecated: "use `OverflowDefect`".} = OverflowDefect
  AccessViolationError* {.deprecated: "use `AccessViolationDefect`".} = AccessViolationDefect
  AssertionError* {.deprecated: "use `AssertionDefect`".} = AssertionDefect
  OutOfMemError* {.deprecated: "use `OutOfMemDefect`".} = OutOfMemDefect
  IndexError* {.deprecated: "use `IndexDefect`".} = IndexDefect
  FieldError* {.deprecated: "use `FieldDefect`".} = FieldDefect
  RangeError* {.deprecated: "use `RangeDefect`".} = RangeDefect
  StackOverflowError* {.deprecated: "use `StackOverflowDefect`".} = StackOverflowDefect
  ReraiseError* {.deprecated: "use `ReraiseDefect`".} = ReraiseDefect
  ObjectAssignmentError* {.deprecated: "use `ObjectAssignmentDefect`".} = ObjectAssignmentDefect
  ObjectConversionError* {.deprecated: "use `ObjectConversionDefect`".} = ObjectConversionDefect
  FloatingPointError* {.deprecated: "use `FloatingPointDefect`".} = FloatingPointDefect
  FloatInvalidOpError* {.deprecated: "use `FloatInvalidOpDefect`".} = FloatInvalidOpDefect
  FloatDivByZeroError* {.deprecated: "use `FloatDivByZeroDefect`".} = FloatDivByZeroDefect
  FloatOverflowError* {.deprecated: "use `FloatOverflowDefect`".} = FloatOverflowDefect
  FloatUnderflowError* {.deprecated: "use `FloatUnderflowDefect`".} = FloatUnderflowDefect
  FloatInexactError* {.deprecated: "use `FloatInexactDefect`".} = FloatInexactDefect
  DeadThreadError* {.deprecated: "use `DeadThreadDefect`".} = DeadThreadDefect
  NilAccessError* {.deprecated: "use `NilAccessDefect`".} = NilAccessDefect

template newException*(exceptn: typedesc, message: string; parentException: ref Exception = nil): untyped =
  ## A new exception of the type `exceptn`, ready for `raise`.
  (ref exceptn)(msg: message, parent: parentException)
