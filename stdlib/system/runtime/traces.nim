# Stack traces. Each routine that is compiled with them links a frame on the C stack into its thread's chain.

type
  PFrame* = ptr TFrame ## A call in progress.
  TFrame* = object ## What a stack trace knows of one call.
    prev*: PFrame ## The caller.
    procname*: cstring
    line*: int
    filename*: cstring
    len*: int16
    calldepth*: int16

  FrameState* = object ## The chain of calls and the exception being handled, for code that switches stacks.
    frame: PFrame
    handled: pointer

  TraceWriter = proc (target: pointer; text: cstring) {.nimcall, raises: [], tags: [], gcsafe.}

const
  nimCallDepthLimit {.intdefine.} = 2000
  reraisedFromBegin* = -10 ## As an entry's `line`: the calls that follow raised the exception again.
  reraisedFromEnd* = -100 ## As an entry's `line`: closes `reraisedFromBegin`.
  maxStackTraceLines* = 128 ## A printed trace leaves out the middle of a longer chain of calls.

var nimFrame {.threadvar.}: PFrame

when defined(nimtsNativeTraces):
  include unwinding

proc getFrame*(): PFrame {.inline.} =
  ## The innermost call that has a frame, or `nil`.
  when defined(nimtsNativeTraces): unwindFrames() else: nimFrame

proc setFrame*(s: PFrame) {.inline.} =
  ## Makes `s` the innermost frame.
  nimFrame = s

proc getFrameState*(): FrameState =
  ## The state to restore with `setFrameState` after a switch of stacks.
  FrameState(frame: nimFrame, handled: nimHandled)

proc setFrameState*(state: FrameState) =
  ## Restores what `getFrameState` returned.
  nimFrame = state.frame
  nimHandled = state.handled

proc stackTraceAvailable*(): bool =
  ## Whether a trace taken here would name any call.
  getFrame() != nil

# A trace is written in pieces, to a string or straight to the error output: a crashed program must not allocate.

proc toErrorOutput(target: pointer; text: cstring) =
  {.cast(tags: []).}: writeError(text)

proc toString(target: pointer; text: cstring) =
  cast[ptr string](target)[].add text

proc writeNumber(write: TraceWriter; target: pointer; number: int): int {.discardable.} =
  # Returns how many digits it has.
  var text: tuple[digits: DigitBuffer, terminator: char]
  let first = text.digits.fillDigits(uint64(number))
  write(target, cast[cstring](addr text.digits[first]))
  text.digits.len - first

proc writeCall(write: TraceWriter; target: pointer; filename: cstring; line: int; procname: cstring) =
  const nameColumn = 25
  var width = filename.len
  if width > 0: write(target, filename)
  if line > 0:
    write(target, "(")
    width += writeNumber(write, target, line) + 2
    write(target, ")")
  while width < nameColumn - 1:
    write(target, " ")
    inc width
  write(target, " ")
  if not procname.isNil: write(target, procname)
  write(target, "\n")

proc writeFrames(write: TraceWriter; target: pointer) =
  const outermostKept = 32
  let innermost = getFrame()
  if innermost == nil:
    write(target, "No stack traceback available\n")
    return
  write(target, "Traceback (most recent call last)\n")
  var total = 0
  var frame = innermost
  while frame != nil:
    inc total
    frame = frame.prev
  let omitted = max(total - maxStackTraceLines, 0)
  var depth = 0
  while depth < total:
    if depth == outermostKept and omitted > 0:
      write(target, "(")
      writeNumber(write, target, omitted)
      write(target, " calls omitted) ...\n")
      depth += omitted
    inc depth
    frame = innermost
    for _ in depth ..< total: frame = frame.prev
    writeCall(write, target, frame.filename, frame.line, frame.procname)

proc getStackTrace*(): string {.gcsafe.} =
  ## The calls in progress, one to a line, with the outermost first.
  when nimvm: discard
  else: writeFrames(toString, addr result)

proc writeStackTrace*() {.tags: [], gcsafe, raises: [].} =
  ## Writes `getStackTrace()` to the error output.
  when nimvm: discard
  else: writeFrames(toErrorOutput, nil)

proc addCurrentCalls(entries: var seq[StackTraceEntry]) =
  let innermost = getFrame()
  var place = entries.len
  var frame = innermost
  while frame != nil:
    inc place
    frame = frame.prev
  entries.setLen place
  frame = innermost
  while frame != nil:
    dec place
    entries[place] = StackTraceEntry(procname: frame.procname, line: frame.line, filename: frame.filename)
    frame = frame.prev

proc getStackTraceEntries*(): seq[StackTraceEntry] =
  ## The calls in progress, with the outermost first.
  result.addCurrentCalls()

func getStackTraceEntries*(e: ref Exception): lent seq[StackTraceEntry] =
  ## The calls that were in progress when `e` was raised.
  e.trace

proc getStackTrace*(e: ref Exception): string {.gcsafe.} =
  ## The calls that were in progress when `e` was raised, one to a line.
  when nimvm: discard
  else:
    if e == nil: return
    for index in 0 ..< e.trace.len:
      let entry = e.trace[index]
      if entry.line == reraisedFromBegin: result.add "[[reraised from:\n"
      elif entry.line == reraisedFromEnd: result.add "]]\n"
      else: writeCall(toString, addr result, entry.filename, entry.line, entry.procname)

proc failTooDeep() {.noinline, noreturn.} =
  writeFrames(toErrorOutput, nil)
  writeError("Error: call depth limit reached in a debug build (")
  writeNumber(toErrorOutput, nil, nimCallDepthLimit)
  writeError(" function calls). You can change it with -d:nimCallDepthLimit=<int> " &
      "but really try to avoid deep recursions instead.\n")
  cExit(1)

proc nimPushFrame(frame: PFrame; procname, filename: cstring) {.inline.} =
  let caller = nimFrame
  let depth = if caller == nil: 0 else: int(caller.calldepth) + 1
  frame.prev = caller
  frame.procname = procname
  frame.filename = filename
  frame.line = 0
  frame.calldepth = int16(depth)
  nimFrame = frame
  if depth == nimCallDepthLimit: failTooDeep()
