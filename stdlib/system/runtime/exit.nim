# The end of a program.

var
  programResult*: int ## The exit code of a program that runs to its end.
  nimArgumentCount: cint
  nimArguments: pointer
  # Set by those who need them, so that a program without exit procedures or cycles holds no code for either.
  exitProcedureRunner: proc () {.nimcall, raises: [], tags: [], gcsafe.}
  cycleCollector: proc () {.nimcall, raises: [], tags: [], gcsafe.}

proc nimRunExitProcedures() =
  if exitProcedureRunner != nil: exitProcedureRunner()

proc nimExitCode(): cint =
  # A POSIX exit code has eight bits, and a failure must not wrap around to success.
  const limit = when defined(posix): 127 else: 0x7FFF_FFFF
  cint(clamp(programResult, -limit - 1, limit))

func quit*(errorcode: int = QuitSuccess) {.noreturn, compileTimeHook: "quit".} =
  ## Runs the exit procedures and ends the program with `errorcode`. Destructors and `finally` sections do not run.
  {.cast(noSideEffect).}:
    programResult = errorcode
    let code = nimExitCode()
    nimRunExitProcedures()
    cExit(code)

var outOfMemHook*: proc () {.nimcall, tags: [], gcsafe, raises: [].}
  ## Called when memory runs out. If it returns, the program ends with a message.

proc failOutOfMemory() {.noinline, noreturn.} =
  if outOfMemHook != nil: outOfMemHook()
  writeError("out of memory\n")
  cExit(1)
