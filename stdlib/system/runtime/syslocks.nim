# The mutexes and condition variables of the operating system, for channels, `std/locks` and `std/rlocks`.

type
  # Room for a `CRITICAL_SECTION` or a `pthread_mutex_t`, and for their condition variables, on every processor.
  SystemMutex {.byref.} = object
    storage: array[6, int64]
  SystemCondition {.byref.} = object
    storage: array[6, int64]

when defined(windows):
  func initCriticalSection(mutex: pointer) {.importc: "InitializeCriticalSection", stdcall.}
  func destroyMutex(mutex: pointer) {.importc: "DeleteCriticalSection", stdcall.}
  func lockMutex(mutex: pointer) {.importc: "EnterCriticalSection", stdcall.}
  func unlockMutex(mutex: pointer) {.importc: "LeaveCriticalSection", stdcall.}
  func tryEnter(mutex: pointer): cint {.importc: "TryEnterCriticalSection", stdcall.}
  func initCondition(condition: pointer) {.importc: "InitializeConditionVariable", stdcall.}
  func wakeOne(condition: pointer) {.importc: "WakeConditionVariable", stdcall.}
  func wakeAll(condition: pointer) {.importc: "WakeAllConditionVariable", stdcall.}
  func sleepOn(condition, mutex: pointer; milliseconds: uint32): cint {.importc: "SleepConditionVariableCS", stdcall.}

  func initMutex(mutex: pointer; isReentrant: bool) =
    initCriticalSection(mutex)

  func tryLockMutex(mutex: pointer): bool =
    tryEnter(mutex) != 0

  func destroyCondition(condition: pointer) =
    discard

  func awaitCondition(condition, mutex: pointer) =
    discard sleepOn(condition, mutex, high(uint32))
else:
  func initAttributes(attributes: pointer): cint {.importc: "pthread_mutexattr_init", cdecl.}
  func setMutexKind(attributes: pointer; kind: cint): cint {.importc: "pthread_mutexattr_settype", cdecl.}
  func initPosixMutex(mutex, attributes: pointer): cint {.importc: "pthread_mutex_init", cdecl.}
  func destroyMutex(mutex: pointer): cint {.importc: "pthread_mutex_destroy", cdecl, discardable.}
  func lockMutex(mutex: pointer): cint {.importc: "pthread_mutex_lock", cdecl, discardable.}
  func unlockMutex(mutex: pointer): cint {.importc: "pthread_mutex_unlock", cdecl, discardable.}
  func tryPosixMutex(mutex: pointer): cint {.importc: "pthread_mutex_trylock", cdecl.}
  func initPosixCondition(condition, attributes: pointer): cint {.importc: "pthread_cond_init", cdecl.}
  func destroyCondition(condition: pointer): cint {.importc: "pthread_cond_destroy", cdecl, discardable.}
  func wakeOne(condition: pointer): cint {.importc: "pthread_cond_signal", cdecl, discardable.}
  func wakeAll(condition: pointer): cint {.importc: "pthread_cond_broadcast", cdecl, discardable.}
  func awaitCondition(condition, mutex: pointer): cint {.importc: "pthread_cond_wait", cdecl, discardable.}

  func initMutex(mutex: pointer; isReentrant: bool) =
    var attributes: int64
    discard initAttributes(addr attributes)
    discard setMutexKind(addr attributes, cint(isReentrant))
    discard initPosixMutex(mutex, addr attributes)

  func tryLockMutex(mutex: pointer): bool =
    tryPosixMutex(mutex) == 0

  func initCondition(condition: pointer) =
    discard initPosixCondition(condition, nil)
