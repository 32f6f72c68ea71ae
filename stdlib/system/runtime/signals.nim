# A crash or Ctrl-C prints the calls in progress and the cause before the program ends.

type SignalHandler = proc (number: cint) {.cdecl.}

proc cSignal(number: cint; handler: SignalHandler): pointer {.importc: "signal", cdecl, discardable.}
proc cRaise(number: cint): cint {.importc: "raise", cdecl, discardable.}

const interruptSignal = 2

proc reportCrash(cause: cstring) =
  if stackTraceAvailable(): writeFrames(toErrorOutput, nil)
  writeError(cause)
  cFflush(stderr)

proc onSignal(number: cint) {.cdecl.} =
  cSignal(number, nil)
  reportCrash:
    case number
    of interruptSignal: cstring("SIGINT: Interrupted by Ctrl-C.\n")
    of 4: cstring("SIGILL: Illegal operation.\n")
    of 7: cstring("SIGBUS: Illegal storage access. (Attempt to read from nil?)\n")
    of 8: cstring("SIGFPE: Arithmetic error.\n")
    of 11: cstring("SIGSEGV: Illegal storage access. (Attempt to read from nil?)\n")
    else: cstring("SIGABRT: Abnormal termination.\n")
  cRaise(number)

proc setControlCHook*(hook: proc () {.noconv.}) =
  ## Calls `hook` on Ctrl-C. It runs as a signal handler (on Windows, in a thread of its own), so it should do little.
  cSignal(interruptSignal, cast[SignalHandler](hook))

proc unsetControlCHook*() =
  ## Undoes `setControlCHook`.
  cSignal(interruptSignal, onSignal)

when defined(windows):
  proc setUnhandledExceptionFilter(filter: pointer): pointer {.importc: "SetUnhandledExceptionFilter", stdcall.}
  proc exitProcess(code: uint32) {.importc: "ExitProcess", stdcall.}

  proc onFault(details: ptr ptr uint32): int32 {.stdcall.} =
    # The C library turns faults into signals only inside its own start-up code, which a program need not have.
    case details[][]
    of 0xC0000005'u32: reportCrash("SIGSEGV: Illegal storage access. (Attempt to read from nil?)\n")
    of 0xC00000FD'u32: writeError("SIGSEGV: Stack overflow.\n")
    of 0xC000001D'u32: reportCrash("SIGILL: Illegal operation.\n")
    of 0xC0000094'u32, 0xC0000095'u32: reportCrash("SIGFPE: Arithmetic error.\n")
    else: return 0
    cFflush(nil)
    exitProcess(1)

  proc installSignalHandlers() =
    const abortSignal = 22
    cSignal(interruptSignal, onSignal)
    cSignal(abortSignal, onSignal)
    discard setUnhandledExceptionFilter(cast[pointer](onFault))
else:
  proc installSignalHandlers() =
    const handled = 0b1001_1101_0100 # One bit for each of INT, ILL, ABRT, BUS, FPE and SEGV.
    const brokenPipeSignal = 13
    var number: cint = 0
    while handled shr number != 0:
      if (handled shr number and 1) != 0: cSignal(number, onSignal)
      inc number
    # A write to a closed pipe or socket then fails like any other.
    cSignal(brokenPipeSignal, cast[SignalHandler](1))

# A library leaves signals to the program that loads it.
when not defined(noSignalHandler) and appType != "lib" and appType != "staticlib":
  installSignalHandlers()
