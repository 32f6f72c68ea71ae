# The mutexes and condition variables of the operating system, for channels, `std/locks` and `std/rlocks`.

type
  # Room for a `CRITICAL_SECTION` or a `pthread_mutex_t`, and for their condition variables, on every processor.
  SystemMutex {.byref.} = object
    storage: array[6, int64]
  SystemCondition {.byref.} = object
    storage: array[6, int64]

when defined(windows):
  proc initCriticalSection(mutex: pointer) {.importc: "InitializeCriticalSection", stdcall.}
  proc destroyMutex(mutex: pointer) {.importc: "DeleteCriticalSection", stdcall.}
  proc lockMutex(mutex: pointer) {.importc: "EnterCriticalSection", stdcall.}
  proc unlockMutex(mutex: pointer) {.importc: "LeaveCriticalSection", stdcall.}
  proc tryEnter(mutex: pointer): cint {.importc: "TryEnterCriticalSection", stdcall.}
  proc initCondition(condition: pointer) {.importc: "InitializeConditionVariable", stdcall.}
  proc wakeOne(condition: pointer) {.importc: "WakeConditionVariable", stdcall.}
  proc wakeAll(condition: pointer) {.importc: "WakeAllConditionVariable", stdcall.}
  proc sleepOn(condition, mutex: pointer; milliseconds: uint32): cint {.importc: "SleepConditionVariableCS", stdcall.}

  proc initMutex(mutex: pointer; isReentrant: bool) =
    initCriticalSection(mutex)

  proc tryLockMutex(mutex: pointer): bool =
    tryEnter(mutex) != 0

  proc destroyCondition(condition: pointer) =
    discard

  proc awaitCondition(condition, mutex: pointer) =
    discard sleepOn(condition, mutex, high(uint32))
else:
  proc initAttributes(attributes: pointer): cint {.importc: "pthread_mutexattr_init", cdecl.}
  proc setMutexKind(attributes: pointer; kind: cint): cint {.importc: "pthread_mutexattr_settype", cdecl.}
  proc initPosixMutex(mutex, attributes: pointer): cint {.importc: "pthread_mutex_init", cdecl.}
  proc destroyMutex(mutex: pointer): cint {.importc: "pthread_mutex_destroy", cdecl, discardable.}
  proc lockMutex(mutex: pointer): cint {.importc: "pthread_mutex_lock", cdecl, discardable.}
  proc unlockMutex(mutex: pointer): cint {.importc: "pthread_mutex_unlock", cdecl, discardable.}
  proc tryPosixMutex(mutex: pointer): cint {.importc: "pthread_mutex_trylock", cdecl.}
  proc initPosixCondition(condition, attributes: pointer): cint {.importc: "pthread_cond_init", cdecl.}
  proc destroyCondition(condition: pointer): cint {.importc: "pthread_cond_destroy", cdecl, discardable.}
  proc wakeOne(condition: pointer): cint {.importc: "pthread_cond_signal", cdecl, discardable.}
  proc wakeAll(condition: pointer): cint {.importc: "pthread_cond_broadcast", cdecl, discardable.}
  proc awaitCondition(condition, mutex: pointer): cint {.importc: "pthread_cond_wait", cdecl, discardable.}

  proc initMutex(mutex: pointer; isReentrant: bool) =
    var attributes: int64
    discard initAttributes(addr attributes)
    discard setMutexKind(addr attributes, cint(isReentrant))
    discard initPosixMutex(mutex, addr attributes)

  proc tryLockMutex(mutex: pointer): bool =
    tryPosixMutex(mutex) == 0

  proc initCondition(condition: pointer) =
    discard initPosixCondition(condition, nil)
