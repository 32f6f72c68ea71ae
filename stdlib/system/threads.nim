# Threads.

type
  SysThread* = uint ## The operating system's handle of a thread.

  Thread*[TArg] {.byref.} = object ## A thread whose procedure takes a `TArg`. It must stay in place until it is joined.
    sys*: SysThread
    core*: pointer ## Always nil. Packages look at it, since Nim keeps a record of its own there.
    isRunning: bool
    when TArg is void:
      procedure: proc () {.nimcall, gcsafe.}
    else:
      procedure: proc (arg: TArg) {.nimcall, gcsafe.}
      argument: TArg

proc `=copy`*[TArg](x: var Thread[TArg], y: Thread[TArg]) {.error.} ## A thread cannot be copied.

const nimThreadStackSize {.intdefine.} = 2 * 1024 * 1024

var threadFinalizers {.threadvar.}: seq[proc () {.closure, gcsafe, raises: [].}]

proc nimUsesThreads() =
  discard

when defined(windows):
  type ThreadEntry = proc (thread: pointer): uint32 {.stdcall.}

  proc beginThread(security: pointer; stackSize: uint32; entry: ThreadEntry; argument: pointer; flags: uint32;
      id: ptr uint32): SysThread {.importc: "_beginthreadex", cdecl.}
  proc waitForObject(handle: SysThread; milliseconds: uint32): uint32 {.importc: "WaitForSingleObject", stdcall.}
  proc closeHandle(handle: SysThread): cint {.importc: "CloseHandle", stdcall.}
  proc setAffinity(handle: SysThread; mask: uint): uint {.importc: "SetThreadAffinityMask", stdcall.}
  proc currentThreadId(): uint32 {.importc: "GetCurrentThreadId", stdcall.}

  proc startSystemThread(handle: var SysThread; entry: ThreadEntry; argument: pointer): bool =
    const sizeIsReservation = 0x10000
    handle = beginThread(nil, nimThreadStackSize, entry, argument, sizeIsReservation, nil)
    handle != 0

  proc joinSystemThread(handle: SysThread) =
    discard waitForObject(handle, high(uint32))
    discard closeHandle(handle)

  proc pinSystemThread(handle: SysThread; cpu: int) =
    if cpu < sizeof(uint) * 8: discard setAffinity(handle, 1'u shl cpu)
else:
  type ThreadEntry = proc (thread: pointer): pointer {.cdecl.}

  proc initThreadAttributes(attributes: pointer): cint {.importc: "pthread_attr_init", cdecl.}
  proc destroyThreadAttributes(attributes: pointer): cint {.importc: "pthread_attr_destroy", cdecl.}
  proc setStackSize(attributes: pointer; size: int): cint {.importc: "pthread_attr_setstacksize", cdecl.}
  proc createPosixThread(handle: ptr SysThread; attributes: pointer; entry: ThreadEntry; argument: pointer): cint {.
      importc: "pthread_create", cdecl.}
  proc joinPosixThread(handle: SysThread; value: pointer): cint {.importc: "pthread_join", cdecl.}
  proc setAffinity(handle: SysThread; size: int; mask: pointer): cint {.importc: "pthread_setaffinity_np", cdecl.}
  proc currentThreadId(): cint {.importc: "gettid", cdecl.}

  proc startSystemThread(handle: var SysThread; entry: ThreadEntry; argument: pointer): bool =
    var attributes: array[16, int64]
    discard initThreadAttributes(addr attributes)
    discard setStackSize(addr attributes, nimThreadStackSize)
    result = createPosixThread(addr handle, addr attributes, entry, argument) == 0
    discard destroyThreadAttributes(addr attributes)

  proc joinSystemThread(handle: SysThread) =
    discard joinPosixThread(handle, nil)

  proc pinSystemThread(handle: SysThread; cpu: int) =
    var mask: array[128, uint8]
    if cpu < mask.len * 8:
      mask[cpu div 8] = 1'u8 shl (cpu mod 8)
      discard setAffinity(handle, mask.len, addr mask)

proc getThreadId*(): int =
  ## The operating system's number for the calling thread.
  int(currentThreadId())

proc onThreadDestruction*(handler: proc () {.closure, gcsafe, raises: [].}) =
  ## Runs `handler` when the calling thread ends; the last one added runs first.
  threadFinalizers.add handler

proc endThread() =
  while threadFinalizers.len > 0: threadFinalizers.pop()()
  reset(threadFinalizers)
  GC_runOrc()
  flushBlockCache()

proc runThread[TArg](thread: ptr Thread[TArg]) =
  try:
    when TArg is void: thread.procedure() else: thread.procedure(thread.argument)
  except:
    reportAndQuit()
  endThread()
  atomicStoreN(addr thread.isRunning, false, ATOMIC_RELEASE)

when defined(windows):
  proc enterThread[TArg](thread: pointer): uint32 {.stdcall.} =
    runThread(cast[ptr Thread[TArg]](thread))
else:
  proc enterThread[TArg](thread: pointer): pointer {.cdecl.} =
    runThread(cast[ptr Thread[TArg]](thread))

proc start[TArg](t: var Thread[TArg]) =
  nimUsesThreads()
  t.isRunning = true
  if not startSystemThread(t.sys, enterThread[TArg], addr t):
    t.isRunning = false
    raise newException(ResourceExhaustedError, "cannot create thread")

template prepareHandOver(Value: typedesc) =
  # An object that goes to another thread must not stay among this thread's suspects.
  when Value isnot string and not supportsCopyMem(Value): GC_runOrc()

proc createThread*[TArg](t: var Thread[TArg], tp: proc (arg: TArg) {.thread, nimcall.}, param: TArg) =
  ## Starts a thread that runs `tp(param)`.
  t.procedure = tp
  when TArg isnot void:
    t.argument = param
    prepareHandOver(TArg)
  start(t)

proc createThread*(t: var Thread[void], tp: proc () {.thread, nimcall.}) =
  ## Starts a thread that runs `tp()`.
  t.procedure = tp
  start(t)

proc running*[TArg](t: Thread[TArg]): bool {.inline.} =
  ## Whether the thread has started and not finished.
  atomicLoadN(addr t.isRunning, ATOMIC_ACQUIRE)

func handle*[TArg](t: Thread[TArg]): SysThread {.inline.} =
  ## The operating system's handle, which is valid until the thread is joined.
  t.sys

proc joinThread*[TArg](t: Thread[TArg]) =
  ## Waits until the thread has finished.
  let handle = atomicExchangeN(addr t.sys, 0, ATOMIC_ACQ_REL) # A handle can be joined only once.
  if handle != 0: joinSystemThread(handle)

proc joinThreads*[TArg](t: varargs[Thread[TArg]]) =
  ## Waits until all the threads have finished.
  for index in 0 ..< t.len: joinThread(t[index])

proc pinToCpu*[Arg](t: var Thread[Arg]; cpu: Natural) =
  ## Keeps the thread on one processor.
  pinSystemThread(t.sys, cpu)
