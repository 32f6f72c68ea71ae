# The primitive atomic operations for Microsoft's compiler. Each is a full barrier, whatever order is asked for.

func interlockedSwap8(p: ptr cchar; desired, expected: cchar): cchar {.
    importc: "_InterlockedCompareExchange8", header: "<intrin.h>".}
func interlockedSwap16(p: ptr cshort; desired, expected: cshort): cshort {.
    importc: "_InterlockedCompareExchange16", header: "<intrin.h>".}
func interlockedSwap32(p: ptr clong; desired, expected: clong): clong {.
    importc: "_InterlockedCompareExchange", header: "<intrin.h>".}
func interlockedSwap64(p: ptr clonglong; desired, expected: clonglong): clonglong {.
    importc: "_InterlockedCompareExchange64", header: "<intrin.h>".}

func atomicCompareExchangeN*[T: AtomType](p, expected: ptr T, desired: T, weak: bool,
    success_memmodel, failure_memmodel: AtomMemModel): bool {.inline.} =
  ## Writes `desired` if `p[]` equals `expected[]`; otherwise copies `p[]` there.
  template attempt(swapIfEqual, Bits: untyped): bool =
    let wanted = cast[Bits](expected[])
    let found = swapIfEqual(cast[ptr Bits](p), cast[Bits](desired), wanted)
    expected[] = cast[T](found)
    found == wanted
  when sizeof(T) == 1: attempt(interlockedSwap8, cchar)
  elif sizeof(T) == 2: attempt(interlockedSwap16, cshort)
  elif sizeof(T) == 4: attempt(interlockedSwap32, clong)
  else: attempt(interlockedSwap64, clonglong)

template replaceAtomically(p, old, updated: untyped) =
  while not atomicCompareExchangeN(p, addr old, updated, false, ATOMIC_SEQ_CST, ATOMIC_SEQ_CST): discard

func atomicLoadN*[T: AtomType](p: ptr T, mem: AtomMemModel): T {.inline.} =
  ## Reads `p[]`.
  discard atomicCompareExchangeN(p, addr result, result, false, mem, mem)

func atomicExchangeN*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Writes `p[]`, and returns what it held.
  replaceAtomically(p, result, val)

func atomicStoreN*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel) {.inline.} =
  ## Writes `p[]`.
  discard atomicExchangeN(p, val, mem)

func atomicFetchAdd*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `p[] + val`, and returns the old value.
  replaceAtomically(p, result, result + val)

func atomicFetchSub*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `p[] - val`, and returns the old value.
  replaceAtomically(p, result, result - val)

func atomicFetchAnd*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `p[] and val`, and returns the old value.
  replaceAtomically(p, result, result and val)

func atomicFetchOr*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `p[] or val`, and returns the old value.
  replaceAtomically(p, result, result or val)

func atomicFetchXor*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `p[] xor val`, and returns the old value.
  replaceAtomically(p, result, result xor val)

func atomicFetchNand*[T: AtomType](p: ptr T, val: T, mem: AtomMemModel): T {.inline.} =
  ## Sets `p[]` to `not (p[] and val)`, and returns the old value.
  replaceAtomically(p, result, not (result and val))

func atomicThreadFence*(mem: AtomMemModel) {.inline.} =
  ## Orders this thread's reads and writes as other threads see them.
  var scratch: clong
  discard interlockedSwap32(addr scratch, 0, 0)

func atomicSignalFence*(mem: AtomMemModel) {.inline.} =
  ## Orders this thread's reads and writes as its signal handlers see them.
  atomicThreadFence(mem)
