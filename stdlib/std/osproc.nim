## Runs other programs and talks to them through pipes. Failures raise `OSError`.

import cpuinfo, streams, strtabs, private/[shellquote, textbytes]
from os import sleep

when defined(windows):
  import private/childwindows
else:
  import private/childlinux

export quoteShell, quoteShellWindows, quoteShellPosix, countProcessors

type
  ProcessOption* = enum ## How a process is started.
    poEchoCmd, ## Prints the command first.
    poUsePath, ## Looks the program up in `PATH`; Windows always does.
    poEvalCommand, ## The command is a whole command line: for `sh` on Linux, for `CreateProcess` on Windows.
    poStdErrToStdOut, ## The error stream joins the output stream.
    poParentStreams, ## The child shares this process's streams, and has no pipes.
    poInteractive, ## Accepted for compatibility: input is never buffered here.
    poDaemon ## No console window on Windows; a process group of its own on Linux.

  PipeStream = ref object of StreamObj
    pipe: Pipe
    waiting: string ## Bytes that were received, of which `taken` have been read.
    taken: int

  Process* = ref object ## A child process. `close` releases it.
    child: Child
    input, output, errors: PipeStream
    hasEnded: bool
    exitCode: int

proc fill(stream: PipeStream, wanted: int): int =
  ## Receives until `wanted` bytes are at hand or the pipe ends, and returns how many of them are.
  while stream.waiting.len - stream.taken < wanted and stream.pipe != noPipe:
    # On Windows a read returns what has arrived; on Linux it waits for all, as a C file does.
    if defined(windows) and stream.waiting.len > stream.taken and not stream.pipe.isReadable: break
    if stream.taken > 0: stream.waiting = stream.waiting.substr(stream.taken)
    stream.taken = 0
    var chunk = newString(16384)
    let count = stream.pipe.readSome(addr chunk[0], chunk.len)
    if count == 0: break
    stream.waiting.addRange(chunk, 0, count)
  min(wanted, stream.waiting.len - stream.taken)

proc peekPipe(s: Stream, buffer: pointer, bufLen: int): int =
  let stream = PipeStream(s)
  result = stream.fill(bufLen)
  if result > 0: copyMem(buffer, addr stream.waiting[stream.taken], result)

proc readPipe(s: Stream, buffer: pointer, bufLen: int): int =
  result = peekPipe(s, buffer, bufLen)
  PipeStream(s).taken += result

proc readPipeLine(s: Stream, line: var string): bool =
  let stream = PipeStream(s)
  line.setLen 0
  result = stream.fill(1) > 0
  while stream.fill(1) > 0:
    inc stream.taken
    if stream.waiting[stream.taken - 1] == '\n': break
    line.add stream.waiting[stream.taken - 1]
  if line.len > 0 and line[^1] == '\r': line.setLen line.high

proc writePipe(s: Stream, buffer: pointer, bufLen: int) =
  var sent = 0
  while sent < bufLen:
    let count = PipeStream(s).pipe.writeSome(cast[pointer](cast[int](buffer) +% sent), bufLen - sent)
    if count < 0: raise newException(IOError, "cannot write to the process: it has closed its input")
    sent += count

proc pipeAtEnd(s: Stream): bool = PipeStream(s).fill(1) == 0
proc closePipeStream(s: Stream) = closePipe PipeStream(s).pipe

proc connect(childEnd: var Pipe, childReads: bool): PipeStream =
  let ends = newPipe()
  childEnd = if childReads: ends.reading else: ends.writing
  PipeStream(pipe: if childReads: ends.writing else: ends.reading, closeImpl: closePipeStream, atEndImpl: pipeAtEnd,
             readDataImpl: readPipe, peekDataImpl: peekPipe, readLineImpl: readPipeLine, writeDataImpl: writePipe)

proc close*(p: Process) =
  ## Closes the pipes and lets go of the process, without ending it.
  for stream in [p.input, p.output, p.errors]: stream.close
  p.child.release

proc startProcess*(command: string, workingDir: string = "", args: openArray[string] = [], env: StringTableRef = nil,
                   options: set[ProcessOption] = {poStdErrToStdOut}): Process {.tags: [ExecIOEffect, RootEffect].} =
  ## Starts the program `command` with `args`, which need no quoting. An empty `workingDir` and a nil
  ## `env` are this process's. Raises `OSError` if the program cannot be started.
  assert poEvalCommand notin options or args.len == 0, "`args` has to be empty when using poEvalCommand."
  if poEchoCmd in options: echo(if args.len == 0: command else: command & ' ' & quoteShellCommand(args))
  var variables: seq[string] = @[]
  if env != nil:
    for key, value in env: variables.add key & '=' & value
  let process = Process()
  var ends = [noPipe, noPipe, noPipe]
  try:
    if poParentStreams notin options:
      process.input = connect(ends[0], childReads = true)
      process.output = connect(ends[1], childReads = false)
      process.errors = if poStdErrToStdOut in options: process.output else: connect(ends[2], childReads = false)
    process.child = spawn(command, args, workingDir, if env == nil: nil else: addr(variables),
                          [ends[0], ends[1], if ends[2] == noPipe: ends[1] else: ends[2]],
                          poEvalCommand in options, poUsePath in options, poDaemon in options)
  except OSError:
    process.close
    raise
  finally:
    for pipe in ends.mitems: closePipe pipe
  process

proc endsWithin(p: Process, milliseconds: int): bool =
  if not p.hasEnded: p.hasEnded = p.child.waitFor(milliseconds, p.exitCode)
  p.hasEnded

proc running*(p: Process): bool =
  ## Whether the process has not ended yet.
  not p.endsWithin(0)

proc processID*(p: Process): int =
  ## The number by which the system knows the process.
  p.child.id

proc suspend*(p: Process) =
  ## Pauses the process.
  if p.running: p.child.setPaused true

proc resume*(p: Process) =
  ## Lets a paused process go on.
  if p.running: p.child.setPaused false

proc terminate*(p: Process) =
  ## Asks the process to end; on Windows, ends it.
  if p.running: p.child.stop(force = false)

proc kill*(p: Process) =
  ## Ends the process at once.
  if p.running: p.child.stop(force = true)

proc waitForExit*(p: Process, timeout: int = -1): int {.tags: [TimeEffect].} =
  ## Waits for the process and returns its exit code: on Linux 128 plus the signal if one ended it.
  ## After `timeout` milliseconds it is killed. Read its output first, or a full pipe blocks it for ever.
  if not p.endsWithin(timeout):
    p.kill
    discard p.endsWithin(-1)
  p.exitCode

proc peekExitCode*(p: Process): int =
  ## The exit code, or -1 while the process runs.
  if p.running: -1 else: p.exitCode

func piped(stream: PipeStream): PipeStream =
  doAssert stream != nil, "API usage error: stream access not allowed when you use poParentStreams"
  stream

proc inputStream*(p: Process): Stream =
  ## What the process reads. Closing it tells the process that its input has ended.
  p.input.piped

proc outputStream*(p: Process): Stream =
  ## What the process writes. It can be peeked, but has no position.
  p.output.piped

proc errorStream*(p: Process): Stream =
  ## What the process writes as errors.
  p.errors.piped

proc peekableOutputStream*(p: Process): Stream =
  ## The same as `outputStream`.
  p.outputStream

proc peekableErrorStream*(p: Process): Stream =
  ## The same as `errorStream`.
  p.errorStream

proc inputHandle*(p: Process): FileHandle =
  ## The system's handle behind `inputStream`.
  p.input.piped.pipe.asFileHandle

proc outputHandle*(p: Process): FileHandle =
  ## The system's handle behind `outputStream`.
  p.output.piped.pipe.asFileHandle

proc errorHandle*(p: Process): FileHandle =
  ## The system's handle behind `errorStream`.
  p.errors.piped.pipe.asFileHandle

proc hasData*(p: Process): bool =
  ## Whether reading `outputStream` would return at once.
  p.output.piped.waiting.len > p.output.taken or p.output.pipe.isReadable

iterator lines*(p: Process, keepNewLines = false): string =
  ## The lines of the output, until the process has ended.
  var line = ""
  while readLine(outputStream(p), line): yield (if keepNewLines: line & '\n' else: line)
  discard waitForExit(p)

proc readLines*(p: Process): (seq[string], int) =
  ## All lines of the output, and the exit code.
  result = (newSeq[string](), 0)
  for line in p.lines: result[0].add line
  result[1] = p.exitCode

proc finish(process: Process, input: string): tuple[output: string, exitCode: int] =
  result = ("", 0)
  try:
    if process.input != nil:
      var sent = 0
      while sent < input.len:
        # Taking the output between small writes keeps a child that echoes from filling its pipe.
        while process.output.pipe.isReadable:
          let held = process.output.waiting.len
          if process.output.fill(held + 1) <= held: break
        let count = process.input.pipe.writeSome(addr input[sent], min(input.len - sent, 4096))
        if count < 0: break
        sent += count
      process.input.close
      for line in process.lines(keepNewLines = true): result.output.add line
    result.exitCode = process.waitForExit
  finally:
    process.close

proc execCmdEx*(command: string, options: set[ProcessOption] = {poStdErrToStdOut, poUsePath}, env: StringTableRef = nil,
                workingDir = "", input = ""): tuple[output: string, exitCode: int] =
  ## Runs a command line with `input`, and returns its output, each line ending in a line feed, and its exit code.
  startProcess(command, workingDir, [], env, options + {poEvalCommand}).finish(input)

proc execProcess*(command: string, workingDir: string = "", args: openArray[string] = [], env: StringTableRef = nil,
                  options: set[ProcessOption] = {poStdErrToStdOut, poUsePath, poEvalCommand}): string =
  ## Runs a command and returns its output, each line ending in a line feed.
  startProcess(command, workingDir, args, env, options).finish("").output

proc execCmd*(command: string): int =
  ## Runs a command line on this process's streams, and returns its exit code: 127 if it cannot be started.
  try:
    startProcess(command, options = {poEvalCommand, poParentStreams}).finish("").exitCode
  except OSError, IOError:
    127

proc execProcesses*(cmds: openArray[string], options = {poStdErrToStdOut, poParentStreams}, n = countProcessors(),
                    beforeRunEvent: proc (idx: int) = nil, afterRunEvent: proc (idx: int, p: Process) = nil): int
                   {.effectsOf: [beforeRunEvent, afterRunEvent].} =
  ## Runs command lines, `n` at a time, and returns the highest absolute exit code.
  result = 0
  var active: seq[tuple[index: int, process: Process]] = @[]
  var started = 0
  while started < cmds.len or active.len > 0:
    while started < cmds.len and active.len < max(n, 1):
      if beforeRunEvent != nil: beforeRunEvent(started)
      active.add (started, startProcess(cmds[started], options = options + {poEvalCommand}))
      inc started
    let before = active.len
    for slot in countdown(active.high, 0):
      let (index, process) = active[slot]
      if not process.running:
        result = max(result, abs(process.exitCode))
        if afterRunEvent != nil: afterRunEvent(index, process)
        process.close
        active.delete slot
    if active.len == before: sleep 2
