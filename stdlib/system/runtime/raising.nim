# Raising and handling exceptions. `nimRaised` owns the one in flight, and `nimHandled` that of the running handler.

var
  globalRaiseHook*: proc (e: ref Exception): bool {.nimcall, gcsafe.}
    ## Sees each exception that any thread raises. If it returns false, the exception is dropped.
  localRaiseHook* {.threadvar.}: proc (e: ref Exception): bool {.nimcall, gcsafe.}
    ## The same for this thread alone. It is asked first.
  unhandledExceptionHook*: proc (e: ref Exception) {.nimcall, tags: [], gcsafe, raises: [].}
    ## Sees an exception that nothing handled, before it is reported.
  onUnhandledException*: proc (errorMsg: string) {.nimcall, gcsafe.}
    ## Takes the report of an unhandled exception, in place of the error output.
  errorMessageWriter*: proc (msg: string) {.tags: [WriteIOEffect], gcsafe, nimcall, raises: [].}
    ## Takes the report of an unhandled exception, if `onUnhandledException` is not set.

type
  # The hooks as the runtime calls them: `raise` itself must not count as something that raises.
  RaiseHook = proc (e: ref Exception): bool {.nimcall, gcsafe, raises: [], tags: [].}
  ReportHook = proc (text: string) {.nimcall, gcsafe, raises: [], tags: [].}

template asException(address: pointer): ref Exception =
  cast[ref Exception](address)

proc releaseException(address: pointer) =
  {.cast(raises: []), cast(tags: []), cast(gcsafe).}:
    `=destroy`(address.asException)

proc nimRaise(e: pointer; name, procname, filename: cstring; line: int) =
  let replaced = nimRaised
  nimRaised = nil
  if replaced != nil: releaseException(replaced)
  let exception = cast[ptr Exception](e)
  if exception.name.isNil: exception.name = name
  if stackTraceAvailable():
    let isRepeat = exception.trace.len > 0
    if isRepeat: exception.trace.add StackTraceEntry(line: reraisedFromBegin)
    exception.trace.addCurrentCalls()
    if isRepeat: exception.trace.add StackTraceEntry(line: reraisedFromEnd)
  elif exception.trace.len == 0 and not procname.isNil:
    exception.trace.add StackTraceEntry(procname: procname, line: line, filename: filename)
  if (localRaiseHook == nil or cast[RaiseHook](localRaiseHook)(e.asException)) and
      (globalRaiseHook == nil or cast[RaiseHook](globalRaiseHook)(e.asException)):
    nimRaised = e
  else:
    releaseException(e)

proc nimBeginHandler(): pointer {.inline.} =
  result = nimHandled
  nimHandled = nimRaised
  nimRaised = nil

proc nimEndHandler(outer: pointer) =
  let finished = nimHandled
  let inFlight = nimRaised
  nimHandled = outer
  nimRaised = nil
  releaseException(finished)
  nimRaised = inFlight

func getCurrentException*(): ref Exception {.compileTimeHook: "getCurrentException".} =
  ## The exception being handled, or `nil`.
  {.cast(noSideEffect).}:
    let current = if nimRaised != nil: nimRaised else: nimHandled
    if current != nil: nimIncRef(current)
    cast[ptr pointer](addr result)[] = current

func getCurrentExceptionMsg*(): string =
  ## The message of the exception being handled, or an empty string.
  let current = getCurrentException()
  if current != nil: result = current.msg

proc setCurrentException*(exc: ref Exception) {.compileTimeHook: "setCurrentException".} =
  ## Makes `exc` the exception being handled, for code that manages handlers itself.
  let replaced = nimHandled
  nimHandled = cast[pointer](exc)
  if nimHandled != nil: nimIncRef(nimHandled)
  releaseException(replaced)

proc reportAndQuit() {.noinline, noreturn.} =
  # Reports the exception being handled as one that nothing handles.
  let exception = cast[ptr Exception](nimHandled)
  if unhandledExceptionHook != nil: unhandledExceptionHook(nimHandled.asException)
  var report = getStackTrace(nimHandled.asException)
  report.add "Error: unhandled exception: "
  report.add exception.msg
  report.add " ["
  report.add exception.name
  report.add "]\n"
  cFflush(stdout)
  if onUnhandledException != nil: cast[ReportHook](onUnhandledException)(report)
  elif errorMessageWriter != nil: cast[ReportHook](errorMessageWriter)(report)
  else: writeRaw(stderr, cstring(report), report.len)
  cFflush(stderr) # Windows buffers it when it is not a console.
  quit(QuitFailure)

proc nimReportUnhandled() {.noreturn.} =
  discard nimBeginHandler()
  reportAndQuit()

template raiseDefect(kind: typedesc; message: string) =
  # Under `--panics:on` a defect ends the program, so the routine that meets one does not count as raising.
  when compileOption("panics"):
    when nimvm:
      raise (ref kind)(msg: message)
    else:
      {.cast(noSideEffect).}:
        let defect = (ref kind)(msg: message)
        nimIncRef(cast[pointer](defect))
        nimRaise(cast[pointer](defect), astToStr(kind), nil, nil, 0)
        nimRaised = cast[pointer](defect) # Even if a hook dropped it.
        nimReportUnhandled()
  else:
    raise (ref kind)(msg: message)

proc nimReraise() =
  if nimHandled == nil: raiseDefect(ReraiseDefect, "no exception to reraise")
  nimIncRef(nimHandled)
  nimRaised = nimHandled
