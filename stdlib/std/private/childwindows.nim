## Starting and watching child processes on Windows. `childlinux` has the same interface.

import ../oserrors, shellquote, winapi

type
  Pipe* = HANDLE
  Child* = object
    id*: int
    process, thread: HANDLE

  StartupInfo = object ## `STARTUPINFOW`
    size: DWORD
    reserved, desktop, title: pointer
    window: array[7, DWORD]
    flags: DWORD
    show, moreSize: WORD
    more: pointer
    standard: array[3, HANDLE]

  ProcessInformation = object
    process, thread: HANDLE
    processId, threadId: DWORD

{.push stdcall.}
proc CreatePipe(reading, writing: ptr HANDLE, security: pointer, size: DWORD): BOOL {.importc.}
proc SetHandleInformation(handle: HANDLE, mask, flags: DWORD): BOOL {.importc.}
proc PeekNamedPipe(pipe: HANDLE, buffer: pointer, size: DWORD, read, available, left: ptr DWORD): BOOL {.importc.}
proc CreateProcessW(program, commandLine: WideChars, processSecurity, threadSecurity: pointer, inherit: BOOL, flags: DWORD,
                    environment, directory: WideChars, startup: ptr StartupInfo, created: ptr ProcessInformation): BOOL {.importc.}
proc WaitForSingleObject(handle: HANDLE, milliseconds: DWORD): DWORD {.importc.}
proc GetExitCodeProcess(process: HANDLE, code: ptr int32): BOOL {.importc.}
proc TerminateProcess(process: HANDLE, code: uint32): BOOL {.importc.}
proc SuspendThread(thread: HANDLE): DWORD {.importc.}
proc ResumeThread(thread: HANDLE): DWORD {.importc.}
{.pop.}

const noPipe*: Pipe = nil

proc newPipe*(): tuple[reading, writing: Pipe] =
  ## A pipe that no child inherits unless `spawn` hands it over.
  result = (noPipe, noPipe)
  if CreatePipe(addr result.reading, addr result.writing, nil, 65536) == 0: raiseOSError(osLastError())

proc closePipe*(pipe: var Pipe) =
  ## Closes one end, if it is open.
  if pipe != noPipe: discard CloseHandle(pipe)
  pipe = noPipe

func asFileHandle*(pipe: Pipe): FileHandle =
  ## The system's handle, which always fits 32 bits.
  FileHandle(cast[int](pipe))

proc readSome*(pipe: Pipe, buffer: pointer, size: int): int =
  ## Waits for at least one byte; 0 at the end.
  const errorBrokenPipe = 109
  var done: DWORD = 0
  while done == 0:
    if ReadFile(pipe, buffer, DWORD(size), addr done, nil) == 0:
      if GetLastError() == errorBrokenPipe: break
      raiseOSError(osLastError())
  int(done)

proc writeSome*(pipe: Pipe, buffer: pointer, size: int): int =
  ## Writes at least one byte; -1 if the reader is gone.
  var done: DWORD = 0
  if WriteFile(pipe, buffer, DWORD(min(size, 1 shl 24)), addr done, nil) == 0: -1 else: int(done)

proc isReadable*(pipe: Pipe): bool =
  ## Whether bytes are waiting.
  var available: DWORD = 0
  PeekNamedPipe(pipe, nil, 0, nil, addr available, nil) != 0 and available > 0

proc spawn*(command: string, arguments: openArray[string], directory: string, environment: ptr seq[string],
            standard: array[3, Pipe], verbatim, searchPath, detached: bool): Child =
  ## Starts a child. A nil `environment` is this process's, and so is a standard stream that is `noPipe`.
  ## Windows always searches the path.
  const
    useStandardHandles = 0x100'u32
    unicodeEnvironment = 0x400'u32
    noWindow = 0x0800_0000'u32
    inheritable = 1'u32
  let line = toWide(if verbatim: command else: quoteShellCommand(@[command] & @arguments))
  var variables = ""
  if environment != nil:
    for assignment in environment[]: variables.add assignment & '\0'
  let wideVariables = toWide(variables & '\0')
  let wideDirectory = toWide(directory)
  var startup = StartupInfo(size: DWORD(sizeof(StartupInfo)), flags: useStandardHandles)
  for index, pipe in standard:
    startup.standard[index] = if pipe == noPipe: GetStdHandle(int32(-10 - index)) else: pipe
    discard SetHandleInformation(startup.standard[index], inheritable, inheritable)
  var created = ProcessInformation()
  if CreateProcessW(nil, line.chars, nil, nil, 1, if detached: unicodeEnvironment or noWindow else: unicodeEnvironment,
                    if environment == nil: nil else: wideVariables.chars, if directory.len == 0: nil else: wideDirectory.chars,
                    addr startup, addr created) == 0:
    let code = osLastError()
    raiseOSError(code, "Requested command not found or not started: '" & command & "'")
  Child(id: int(created.processId), process: created.process, thread: created.thread)

proc waitFor*(child: Child, milliseconds: int, exitCode: var int): bool =
  ## Whether the child ends within the time; a negative time has no limit.
  const timedOut = 258
  if WaitForSingleObject(child.process, if milliseconds < 0: high(DWORD) else: DWORD(milliseconds)) == timedOut: return false
  var code = 0'i32
  if GetExitCodeProcess(child.process, addr code) == 0: raiseOSError(osLastError())
  exitCode = code
  true

proc stop*(child: Child, force: bool) =
  ## Ends the child. Windows has no gentle way.
  discard TerminateProcess(child.process, 0)

proc setPaused*(child: Child, paused: bool) =
  ## Suspends or resumes the child's first thread.
  discard (if paused: SuspendThread(child.thread) else: ResumeThread(child.thread))

proc release*(child: var Child) =
  ## Lets go of the child, which may keep running.
  closePipe child.process
  closePipe child.thread
