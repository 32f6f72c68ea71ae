# Memory that a program manages by hand, and the aligned storage of refs and seqs. All threads share one heap.

when defined(useMalloc):
  include malloc
else:
  include spans, blocks

type AllocStats* = object ## How many blocks were allocated and freed. They are counted under `-d:nimAllocStats` only.
  allocCount: int
  deallocCount: int

var allocationCounts: AllocStats

proc getAllocStats*(): AllocStats =
  ## The counts so far.
  allocationCounts

func `-`*(a, b: AllocStats): AllocStats =
  ## The counts between two readings.
  AllocStats(allocCount: a.allocCount - b.allocCount, deallocCount: a.deallocCount - b.deallocCount)

template acquireBlock(size: int): pointer =
  when defined(nimAllocStats): atomicInc(allocationCounts.allocCount)
  allocateBlock(size)

template releaseBlock(address: pointer) =
  when defined(nimAllocStats): atomicInc(allocationCounts.deallocCount)
  freeBlock(address)

# A payload is a ref's object or a seq's items: it has eight bytes of header in front. One that needs more than their
# alignment also has the address of its block before that.
const payloadHeaderSize = 8

proc allocateOverAligned(size, alignment: int): pointer {.noinline.} =
  let start = acquireBlock(size + 2 * payloadHeaderSize + alignment)
  result = cast[pointer](roundUp(cast[int](start) + 2 * payloadHeaderSize, alignment))
  cast[ptr pointer](result.shifted(-2 * payloadHeaderSize))[] = start

template allocatePayload(size, alignment: int): pointer =
  if alignment > payloadHeaderSize: allocateOverAligned(size, alignment)
  else: acquireBlock(size + payloadHeaderSize).shifted(payloadHeaderSize)

template freePayload(payload: pointer; alignment: int) =
  releaseBlock:
    if alignment > payloadHeaderSize: cast[ptr pointer](payload.shifted(-2 * payloadHeaderSize))[]
    else: payload.shifted(-payloadHeaderSize)

template paddedSize(size: int): int =
  # A multiple of 16 gets the alignment that any C type needs.
  roundUp(max(size, 1), 16)

func alloc*(size: Natural): pointer =
  ## A block of `size` bytes with any content. Free it with `dealloc`.
  {.cast(noSideEffect).}:
    result = acquireBlock(paddedSize(size))
    # Assigning an object with hooks to such a block destroys the "old value". Programs do that, and with Nim it works
    # while its blocks are new, so the part that an object is likely to take is cleared.
    zeroMem(result, min(size, 256))

func alloc0*(size: Natural): pointer =
  ## A block of `size` zero bytes. Free it with `dealloc`.
  {.cast(noSideEffect).}:
    result = acquireBlock(paddedSize(size))
  if not isKnownZero(result): zeroMem(result, size)

func dealloc*(p: pointer) {.noconv.} =
  ## Frees a block from `alloc` or its kin. It ignores `nil`.
  {.cast(noSideEffect).}:
    if p != nil: releaseBlock(p)

func realloc*(p: pointer, newSize: Natural): pointer =
  ## Gives a block another size, and keeps its content; it may move. `nil` allocates, and a size of 0 frees.
  if newSize == 0:
    dealloc(p)
  elif p == nil:
    result = alloc(newSize)
  else:
    {.cast(noSideEffect).}:
      result = resizeBlock(p, newSize, paddedSize(newSize))

func realloc0*(p: pointer, oldSize, newSize: Natural): pointer =
  ## `realloc` that zeroes the bytes beyond `oldSize`.
  result = realloc(p, newSize)
  if newSize > oldSize: zeroMem(result.shifted(oldSize), newSize - oldSize)

proc arrayBytes(count, itemSize: int): int {.inline.} =
  # A product that overflowed would get a block that is too small.
  const safeFactor = 1 shl (sizeof(int) * 4 - 1)
  if (count or itemSize) >= safeFactor and itemSize > 0 and count > (high(int) - 0x100000) div itemSize:
    failOutOfMemory()
  count * itemSize

func createU*(T: typedesc, size = 1.Positive): ptr T {.inline.} =
  ## Room for `size` values of `T`, with any content. Free it with `dealloc`.
  {.cast(noSideEffect).}:
    result = cast[ptr T](alloc(arrayBytes(size, sizeof(T))))

func create*(T: typedesc, size = 1.Positive): ptr T {.inline.} =
  ## Zeroed room for `size` values of `T`. Free it with `dealloc`.
  result = createU(T, size)
  if not isKnownZero(result): zeroMem(result, size * sizeof(T))

proc resize*[T](p: ptr T, newSize: Natural): ptr T {.inline.} =
  ## `realloc` to `newSize` values of `T`.
  cast[ptr T](realloc(p, arrayBytes(newSize, sizeof(T))))

func allocShared*(size: Natural): pointer {.inline.} =
  ## The same as `alloc`.
  alloc(size)

func allocShared0*(size: Natural): pointer {.inline.} =
  ## The same as `alloc0`.
  alloc0(size)

func deallocShared*(p: pointer) {.noconv.} =
  ## The same as `dealloc`.
  dealloc(p)

func reallocShared*(p: pointer, newSize: Natural): pointer {.inline.} =
  ## The same as `realloc`.
  realloc(p, newSize)

func reallocShared0*(p: pointer, oldSize, newSize: Natural): pointer {.inline.} =
  ## The same as `realloc0`.
  realloc0(p, oldSize, newSize)

func createSharedU*(T: typedesc, size = 1.Positive): ptr T {.inline.} =
  ## The same as `createU`.
  createU(T, size)

func createShared*(T: typedesc, size = 1.Positive): ptr T {.inline.} =
  ## The same as `create`.
  create(T, size)

proc resizeShared*[T](p: ptr T, newSize: Natural): ptr T {.inline.} =
  ## The same as `resize`.
  resize(p, newSize)

func freeShared*[T](p: ptr T) {.inline.} =
  ## The same as `dealloc`.
  dealloc(p)

proc getFreeMem*(): int =
  ## The bytes that the allocator holds, and that are in no block.
  let occupied = getOccupiedMem()
  getTotalMem() - occupied

proc getOccupiedSharedMem*(): int =
  ## The same as `getOccupiedMem`.
  getOccupiedMem()

proc getFreeSharedMem*(): int =
  ## The same as `getFreeMem`.
  getFreeMem()

proc getTotalSharedMem*(): int =
  ## The same as `getTotalMem`.
  getTotalMem()
