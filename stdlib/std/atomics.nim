## Values that several threads may read and write without a lock.

type
  MemoryOrder* = enum ## How an atomic operation is ordered among the thread's other reads and writes.
    moRelaxed ## No ordering.
    moConsume ## Reads that depend on the loaded value stay after it.
    moAcquire ## Later reads and writes stay after a load.
    moRelease ## Earlier reads and writes stay before a store.
    moAcquireRelease ## Both, for an operation that loads and stores.
    moSequentiallyConsistent ## Both, and all threads see all such operations in one order.

  Trivial = SomeNumber | bool | char | enum | ptr | pointer

  AtomicFlag* = distinct uint8 ## A bit that can be tested and set in one step.

  Atomic*[T] = object
    ## An atomic `T`. Numbers, enums and pointers use the processor's instructions; others a spin lock.
    when T is Trivial:
      value {.align(sizeof(T)).}: T
    else:
      value: T
      guard: AtomicFlag

{.push stackTrace: off.}

template model(order: MemoryOrder): AtomMemModel =
  AtomMemModel(ord(order))

template nonAtomicType*(T: typedesc[Trivial]): untyped =
  ## The integer type in which the processor handles a `T`.
  when sizeof(T) == 1: int8
  elif sizeof(T) == 2: int16
  elif sizeof(T) == 4: int32
  else: int64

template bitsAt(place: typed): untyped =
  cast[ptr nonAtomicType(typeof(place))](addr place)

func fence*(order: MemoryOrder) {.inline.} =
  ## Orders this thread's reads and writes as other threads see them.
  atomicThreadFence(order.model)

func signalFence*(order: MemoryOrder) {.inline.} =
  ## Orders this thread's reads and writes as its signal handlers see them.
  atomicSignalFence(order.model)

func testAndSet*(location: var AtomicFlag; order: MemoryOrder = moSequentiallyConsistent): bool {.inline.} =
  ## Sets the flag, and tells whether it was set already.
  atomicTestAndSet(addr location, order.model)

func clear*(location: var AtomicFlag; order: MemoryOrder = moSequentiallyConsistent) {.inline.} =
  ## Clears the flag.
  atomicClear(addr location, order.model)

template guarded(location: typed; body: untyped) =
  while testAndSet(location.guard): cpuRelax()
  try:
    body
  finally:
    clear(location.guard)

proc load*[T](location: var Atomic[T]; order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## The value.
  when T is Trivial:
    result = cast[T](atomicLoadN(bitsAt(location.value), order.model))
  else:
    guarded(location): result = location.value

proc store*[T](location: var Atomic[T]; desired: T; order: MemoryOrder = moSequentiallyConsistent) {.inline.} =
  ## Sets the value.
  when T is Trivial:
    atomicStoreN(bitsAt(location.value), bitsAt(desired)[], order.model)
  else:
    guarded(location): location.value = desired

proc exchange*[T](location: var Atomic[T]; desired: T; order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Sets the value, and returns the old one.
  when T is Trivial:
    result = cast[T](atomicExchangeN(bitsAt(location.value), bitsAt(desired)[], order.model))
  else:
    result = desired
    guarded(location): swap(result, location.value)

proc exchangeIfEqual[T](location: var Atomic[T]; expected: var T; desired: T; weak: static bool;
    success, failure: MemoryOrder): bool {.inline.} =
  when T is Trivial:
    result = atomicCompareExchangeN(bitsAt(location.value), bitsAt(expected), bitsAt(desired)[], weak,
        success.model, failure.model)
  else:
    guarded(location):
      result = location.value == expected
      if result: location.value = desired
      else: expected = location.value

func loadingPart(order: MemoryOrder): MemoryOrder {.inline.} =
  # A failed exchange stores nothing, so it cannot release.
  case order
  of moRelease: moRelaxed
  of moAcquireRelease: moAcquire
  else: order

proc compareExchange*[T](location: var Atomic[T]; expected: var T; desired: T;
    order: MemoryOrder = moSequentiallyConsistent): bool {.inline.} =
  ## Sets the value if it equals `expected`, and tells whether it did; otherwise copies it to `expected`.
  exchangeIfEqual(location, expected, desired, false, order, order.loadingPart)

proc compareExchange*[T](location: var Atomic[T]; expected: var T; desired: T;
    success, failure: MemoryOrder): bool {.inline.} =
  ## The same, with one order for each outcome.
  exchangeIfEqual(location, expected, desired, false, success, failure)

proc compareExchangeWeak*[T](location: var Atomic[T]; expected: var T; desired: T;
    order: MemoryOrder = moSequentiallyConsistent): bool {.inline.} =
  ## `compareExchange` that may fail for no reason, which is faster in a loop on some processors.
  exchangeIfEqual(location, expected, desired, true, order, order.loadingPart)

proc compareExchangeWeak*[T](location: var Atomic[T]; expected: var T; desired: T;
    success, failure: MemoryOrder): bool {.inline.} =
  ## The same, with one order for each outcome.
  exchangeIfEqual(location, expected, desired, true, success, failure)

func fetchAdd*[T: SomeInteger](location: var Atomic[T]; value: T;
    order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Adds `value`, wrapping around, and returns the old value.
  atomicFetchAdd(addr location.value, value, order.model)

func fetchSub*[T: SomeInteger](location: var Atomic[T]; value: T;
    order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Subtracts `value`, wrapping around, and returns the old value.
  atomicFetchSub(addr location.value, value, order.model)

func fetchAnd*[T: SomeInteger](location: var Atomic[T]; value: T;
    order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Combines with `value` by `and`, and returns the old value.
  atomicFetchAnd(addr location.value, value, order.model)

func fetchOr*[T: SomeInteger](location: var Atomic[T]; value: T;
    order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Combines with `value` by `or`, and returns the old value.
  atomicFetchOr(addr location.value, value, order.model)

func fetchXor*[T: SomeInteger](location: var Atomic[T]; value: T;
    order: MemoryOrder = moSequentiallyConsistent): T {.inline.} =
  ## Combines with `value` by `xor`, and returns the old value.
  atomicFetchXor(addr location.value, value, order.model)

func atomicInc*[T: SomeInteger](location: var Atomic[T]; value: T = 1) {.inline.} =
  ## Adds `value`.
  discard location.fetchAdd(value)

func atomicDec*[T: SomeInteger](location: var Atomic[T]; value: T = 1) {.inline.} =
  ## Subtracts `value`.
  discard location.fetchSub(value)

func `+=`*[T: SomeInteger](location: var Atomic[T]; value: T) {.inline.} =
  ## Adds `value`.
  discard location.fetchAdd(value)

func `-=`*[T: SomeInteger](location: var Atomic[T]; value: T) {.inline.} =
  ## Subtracts `value`.
  discard location.fetchSub(value)

{.pop.}
