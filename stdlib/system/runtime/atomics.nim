# Atomic operations under GCC's names. Microsoft's compiler gets them from one compare-and-swap.

type
  AtomType* = SomeNumber | pointer | ptr | char | bool ## What the atomic operations work on.
  AtomMemModel* = distinct cint ## How an atomic operation is ordered among other reads and writes.

const
  ATOMIC_RELAXED* = AtomMemModel(0) ## No ordering.
  ATOMIC_CONSUME* = AtomMemModel(1) ## Reads that depend on the value stay after it.
  ATOMIC_ACQUIRE* = AtomMemModel(2) ## Later reads and writes stay after it.
  ATOMIC_RELEASE* = AtomMemModel(3) ## Earlier reads and writes stay before it.
  ATOMIC_ACQ_REL* = AtomMemModel(4) ## Both acquire and release.
  ATOMIC_SEQ_CST* = AtomMemModel(5) ## All threads see all such operations in one order.

when defined(vcc):
  include interlocked
else:
  func atomicLoadN*[T: AtomType](p: ptr T, mem: AtomMemModel): T {.importc: "__atomic_load_n", nodecl.}
    ## Reads `p[]`.
  func atomicStoreN*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel) {.importc: "__atomic_store_n", nodecl.}
    ## Writes `p[]`.
  func atomicExchangeN*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_exchange_n", nodecl.}
    ## Writes `p[]`, and returns what it held.
  func atomicCompareExchangeN*[T: AtomType](p, expected: ptr T, desired: T, weak: bool,
      success_memmodel, failure_memmodel: AtomMemModel): bool {.importc: "__atomic_compare_exchange_n", nodecl.}
    ## Writes `desired` if `p[]` equals `expected[]`; otherwise copies `p[]` there. A `weak` one may fail for no reason.
  func atomicFetchAdd*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_add", nodecl.}
    ## Adds `val` to `p[]`, and returns the old value.
  func atomicFetchSub*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_sub", nodecl.}
    ## Subtracts `val` from `p[]`, and returns the old value.
  func atomicFetchAnd*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_and", nodecl.}
    ## Combines `p[]` with `val` by `and`, and returns the old value.
  func atomicFetchOr*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_or", nodecl.}
    ## Combines `p[]` with `val` by `or`, and returns the old value.
  func atomicFetchXor*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_xor", nodecl.}
    ## Combines `p[]` with `val` by `xor`, and returns the old value.
  func atomicFetchNand*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.importc: "__atomic_fetch_nand", nodecl.}
    ## Sets `p[]` to `not (p[] and val)`, and returns the old value.
  func atomicThreadFence*(mem: AtomMemModel) {.importc: "__atomic_thread_fence", nodecl.}
    ## Orders this thread's reads and writes as other threads see them.
  func atomicSignalFence*(mem: AtomMemModel) {.importc: "__atomic_signal_fence", nodecl.}
    ## Orders this thread's reads and writes as its signal handlers see them.

func atomicAddFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Adds `val` to `p[]`, and returns the new value.
  atomicFetchAdd(p, val, mem) + val

func atomicSubFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Subtracts `val` from `p[]`, and returns the new value.
  atomicFetchSub(p, val, mem) - val

func atomicAndFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Combines `p[]` with `val` by `and`, and returns the new value.
  atomicFetchAnd(p, val, mem) and val

func atomicOrFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Combines `p[]` with `val` by `or`, and returns the new value.
  atomicFetchOr(p, val, mem) or val

func atomicXorFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Combines `p[]` with `val` by `xor`, and returns the new value.
  atomicFetchXor(p, val, mem) xor val

func atomicNandFetch*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `not (p[] and val)`, and returns the new value.
  not (atomicFetchNand(p, val, mem) and val)

func atomicLoad*[T: AtomType](p, ret: ptr T, mem: AtomMemModel) {.inline.} =
  ## Reads `p[]` into `ret[]`.
  ret[] = atomicLoadN(p, mem)

func atomicStore*[T: AtomType](p, val: ptr T, mem: AtomMemModel) {.inline.} =
  ## Writes `val[]` to `p[]`.
  atomicStoreN(p, val[], mem)

func atomicExchange*[T: AtomType](p, val, ret: ptr T, mem: AtomMemModel) {.inline.} =
  ## Writes `val[]` to `p[]`, and what that held to `ret[]`.
  ret[] = atomicExchangeN(p, val[], mem)

func atomicCompareExchange*[T: AtomType](p, expected, desired: ptr T, weak: bool,
    success_memmodel, failure_memmodel: AtomMemModel): bool {.inline.} =
  ## `atomicCompareExchangeN` with the new value behind a pointer.
  atomicCompareExchangeN(p, expected, desired[], weak, success_memmodel, failure_memmodel)

func atomicTestAndSet*(p: pointer, mem: AtomMemModel): bool {.inline.} =
  ## Sets the byte at `p`, and tells whether it was set already.
  atomicExchangeN(cast[ptr uint8](p), 1'u8, mem) != 0

func atomicClear*(p: pointer, mem: AtomMemModel) {.inline.} =
  ## Clears the byte at `p`.
  atomicStoreN(cast[ptr uint8](p), 0'u8, mem)

func atomicAlwaysLockFree*(size: int, p: pointer): bool =
  ## Whether operations on `size` bytes at `p` need no lock; `nil` stands for any aligned address.
  size > 0 and size <= 8 and (size and (size - 1)) == 0 and (cast[int](p) and (size - 1)) == 0

func atomicIsLockFree*(size: int, p: pointer): bool =
  ## The same as `atomicAlwaysLockFree` on every supported processor.
  atomicAlwaysLockFree(size, p)

func atomicInc*(memLoc: var int, x: int = 1): int {.inline, discardable.} =
  ## Adds `x` to `memLoc` in one step, and returns the new value.
  atomicAddFetch(addr memLoc, x, ATOMIC_SEQ_CST)

func atomicDec*(memLoc: var int, x: int = 1): int {.inline, discardable.} =
  ## Subtracts `x` from `memLoc` in one step, and returns the new value.
  atomicSubFetch(addr memLoc, x, ATOMIC_SEQ_CST)

func cas*[T: bool | int | ptr](p: ptr T; oldValue, newValue: T): bool =
  ## Writes `newValue` if `p[]` is `oldValue`, in one step, and tells whether it did.
  var expected = oldValue
  atomicCompareExchangeN(p, addr expected, newValue, false, ATOMIC_SEQ_CST, ATOMIC_SEQ_CST)

template fence*() =
  ## Lets no read or write cross this point.
  atomicThreadFence(ATOMIC_SEQ_CST)

proc cpuRelax*() {.inline.} =
  ## Tells the processor that this thread is spinning.
  when defined(vcc) or not (defined(amd64) or defined(i386)):
    atomicSignalFence(ATOMIC_SEQ_CST)
  else:
    proc pause() {.importc: "__builtin_ia32_pause", nodecl.}
    pause()

template withSpinLock(flag: var int32; body: untyped) =
  # For short stretches of the runtime, where zeroed state must be a valid lock. `body` must not jump out.
  while atomicExchangeN(addr flag, 1'i32, ATOMIC_ACQUIRE) != 0: discard yieldThread()
  body
  atomicStoreN(addr flag, 0'i32, ATOMIC_RELEASE)
