## Locks that the thread which holds them may acquire again.

include "../system/runtime/syslocks"

type RLock* = SystemMutex ## A re-entrant mutex. It is free once each `acquire` has had its `release`.

proc initRLock*(lock: var RLock) {.inline.} =
  ## Prepares a lock. It must not move afterwards.
  initMutex(addr lock, true)

proc deinitRLock*(lock: RLock) {.inline.} =
  ## Frees what the system keeps for the lock.
  destroyMutex(addr lock)

proc tryAcquire*(lock: var RLock): bool {.inline.} =
  ## Takes the lock unless another thread holds it, and tells whether it did.
  tryLockMutex(addr lock)

proc acquire*(lock: var RLock) {.inline.} =
  ## Waits until no other thread holds the lock, and takes it.
  lockMutex(addr lock)

proc release*(lock: var RLock) {.inline.} =
  ## Undoes one `acquire`.
  unlockMutex(addr lock)

template withRLock*(lock: RLock, code: untyped) =
  ## Runs `code` while holding `lock`, and releases it however `code` ends.
  acquire(lock)
  {.locks: [lock].}:
    try:
      code
    finally:
      release(lock)
