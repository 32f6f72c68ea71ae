## Starting and watching child processes on Linux. `childwindows` has the same interface.

import ../oserrors, linuxapi

type
  Pipe* = cint
  Child* = object
    id*: int
  SpawnActions = array[10, int] ## `posix_spawn_file_actions_t`
  SpawnAttributes = array[42, int] ## `posix_spawnattr_t`
  PollRequest = object
    descriptor: cint
    wanted, found: int16

var environ {.importc.}: cstringArray

{.push cdecl.}
proc pipe2(ends: ptr array[2, cint], flags: cint): cint {.importc.}
proc poll(requests: ptr PollRequest, count: uint, milliseconds: cint): cint {.importc.}
proc waitpid(process: cint, status: ptr cint, options: cint): cint {.importc.}
proc sendSignal(process, signal: cint): cint {.importc: "kill".}
proc initActions(actions: ptr SpawnActions): cint {.importc: "posix_spawn_file_actions_init".}
proc destroyActions(actions: ptr SpawnActions): cint {.importc: "posix_spawn_file_actions_destroy".}
proc addDuplicate(actions: ptr SpawnActions, source, target: cint): cint {.importc: "posix_spawn_file_actions_adddup2".}
proc addChangeDirectory(actions: ptr SpawnActions, path: cstring): cint {.importc: "posix_spawn_file_actions_addchdir_np".}
proc initAttributes(attributes: ptr SpawnAttributes): cint {.importc: "posix_spawnattr_init".}
proc setFlags(attributes: ptr SpawnAttributes, flags: int16): cint {.importc: "posix_spawnattr_setflags".}
proc spawnFile(process: ptr cint, path: cstring, actions: ptr SpawnActions, attributes: ptr SpawnAttributes,
               arguments, environment: pointer): cint {.importc: "posix_spawn".}
proc spawnFromPath(process: ptr cint, name: cstring, actions: ptr SpawnActions, attributes: ptr SpawnAttributes,
                   arguments, environment: pointer): cint {.importc: "posix_spawnp".}
proc maskSignals(how: cint, signals, previous: ptr array[16, uint64]): cint {.importc: "pthread_sigmask".}
proc sigtimedwait(signals: ptr array[16, uint64], information: pointer, limit: ptr TimeSpec): cint {.importc.}
{.pop.}

const noPipe*: Pipe = -1

proc newPipe*(): tuple[reading, writing: Pipe] =
  ## A pipe that no child inherits unless `spawn` hands it over.
  var ends = [noPipe, noPipe]
  if pipe2(addr ends, openCloseOnExec) != 0: raiseOSError(osLastError())
  (ends[0], ends[1])

proc closePipe*(pipe: var Pipe) =
  ## Closes one end, if it is open.
  if pipe != noPipe: discard closeDescriptor(pipe)
  pipe = noPipe

func asFileHandle*(pipe: Pipe): FileHandle =
  ## The file descriptor.
  pipe

proc readSome*(pipe: Pipe, buffer: pointer, size: int): int =
  ## Waits for at least one byte; 0 at the end.
  result = retryInterrupted readDescriptor(pipe, buffer, size)
  if result < 0: raiseOSError(osLastError())

proc writeSome*(pipe: Pipe, buffer: pointer, size: int): int =
  ## Writes at least one byte; -1 if the reader is gone.
  # That case also raises SIGPIPE, which would end this program unless it is held back and taken.
  const
    blockSignals = 0
    replaceMask = 2
    brokenPipeSignal = 13
  var held, previous: array[16, uint64]
  held[0] = 1'u64 shl (brokenPipeSignal - 1)
  discard maskSignals(blockSignals, addr held, addr previous)
  result = retryInterrupted writeDescriptor(pipe, buffer, size)
  var atOnce = TimeSpec()
  if result < size: discard sigtimedwait(addr held, nil, addr atOnce)
  discard maskSignals(replaceMask, addr previous, nil)

proc isReadable*(pipe: Pipe): bool =
  ## Whether a read would return at once.
  var request = PollRequest(descriptor: pipe, wanted: 1)
  poll(addr request, 1, 0) == 1

func addresses(texts: seq[string]): seq[cstring] =
  result = newSeq[cstring](texts.len + 1)
  for index in 0 ..< texts.len: result[index] = cstring(texts[index])

proc spawn*(command: string, arguments: openArray[string], directory: string, environment: ptr seq[string],
            standard: array[3, Pipe], verbatim, searchPath, detached: bool): Child =
  ## Starts a child. A nil `environment` is this process's, and so is a standard stream that is `noPipe`.
  const ownProcessGroup = 2
  let words = if verbatim: @["/bin/sh", "-c", command] else: @[command] & @arguments
  let wordAddresses = words.addresses
  let variableAddresses = if environment == nil: @[] else: environment[].addresses
  let variables = if environment == nil: pointer(environ) else: pointer(addr variableAddresses[0])
  var actions: SpawnActions
  var attributes: SpawnAttributes
  discard initActions(addr actions)
  discard initAttributes(addr attributes)
  if detached: discard setFlags(addr attributes, ownProcessGroup)
  if directory.len > 0: discard addChangeDirectory(addr actions, cstring(directory))
  for index, pipe in standard:
    if pipe != noPipe: discard addDuplicate(addr actions, pipe, cint(index))
  var id: cint = 0
  let code =
    if searchPath: spawnFromPath(addr id, wordAddresses[0], addr actions, addr attributes, addr wordAddresses[0], variables)
    else: spawnFile(addr id, wordAddresses[0], addr actions, addr attributes, addr wordAddresses[0], variables)
  discard destroyActions(addr actions)
  if code != 0: raiseOSError(OSErrorCode(code), "Could not find command: '" & words[0] & "'")
  Child(id: id)

proc waitFor*(child: Child, milliseconds: int, exitCode: var int): bool =
  ## Whether the child ends within the time; a negative time has no limit.
  var status: cint = 0
  var waited = 0
  while true:
    let ended = retryInterrupted waitpid(cint(child.id), addr status, cint(milliseconds >= 0))
    if ended < 0: raiseOSError(osLastError())
    if ended > 0: break
    if waited >= milliseconds: return false
    let pause = min(milliseconds - waited, clamp(waited div 4, 1, 20))
    discard poll(nil, 0, cint(pause))
    waited += pause
  exitCode = if (status and 0x7F) == 0: status shr 8 and 0xFF else: 128 + (status and 0x7F)
  true

proc stop*(child: Child, force: bool) =
  ## Sends SIGKILL or SIGTERM.
  if sendSignal(cint(child.id), cint(if force: 9 else: 15)) != 0: raiseOSError(osLastError())

proc setPaused*(child: Child, paused: bool) =
  ## Sends SIGSTOP or SIGCONT.
  if sendSignal(cint(child.id), if paused: 19 else: 18) != 0: raiseOSError(osLastError())

proc release*(child: var Child) =
  ## Lets go of the child, which may keep running. Linux holds nothing for it here.
  discard
