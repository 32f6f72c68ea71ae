## Locks and condition variables.

include "../system/runtime/syslocks"

type
  Lock* = SystemMutex ## A mutex. A thread must not acquire one that it holds; see `std/rlocks` for that.
  Cond* = SystemCondition ## A condition variable.

{.push stackTrace: off.}

func `$`*(lock: Lock): string =
  ## `()`: a lock has nothing to show.
  "()"

proc initLock*(lock: var Lock) {.inline.} =
  ## Prepares a lock. It must not move afterwards.
  when nimvm: discard
  else: initMutex(addr lock, false)

proc deinitLock*(lock: Lock) {.inline.} =
  ## Frees what the system keeps for the lock.
  when nimvm: discard
  else: destroyMutex(addr lock)

proc tryAcquire*(lock: var Lock): bool {.inline.} =
  ## Takes the lock if it is free, and tells whether it did.
  when nimvm: result = true
  else: result = tryLockMutex(addr lock)

proc acquire*(lock: var Lock) {.inline.} =
  ## Waits until the lock is free, and takes it.
  when nimvm: discard
  else: lockMutex(addr lock)

proc release*(lock: var Lock) {.inline.} =
  ## Frees the lock for other threads.
  when nimvm: discard
  else: unlockMutex(addr lock)

proc initCond*(cond: var Cond) {.inline.} =
  ## Prepares a condition variable. It must not move afterwards.
  initCondition(addr cond)

proc deinitCond*(cond: Cond) {.inline.} =
  ## Frees what the system keeps for the condition variable.
  destroyCondition(addr cond)

proc wait*(cond: var Cond, lock: var Lock) {.inline.} =
  ## Releases `lock`, sleeps until `cond` is signalled, and takes `lock` again. It may wake early, so call it in a loop.
  awaitCondition(addr cond, addr lock)

proc signal*(cond: var Cond) {.inline.} =
  ## Wakes one thread that waits on `cond`.
  wakeOne(addr cond)

proc broadcast*(cond: var Cond) {.inline.} =
  ## Wakes every thread that waits on `cond`.
  wakeAll(addr cond)

{.pop.}

template withLock*(a: Lock, body: untyped) =
  ## Runs `body` while holding `a`, and releases it however `body` ends.
  acquire(a)
  {.locks: [a].}:
    try:
      body
    finally:
      release(a)
