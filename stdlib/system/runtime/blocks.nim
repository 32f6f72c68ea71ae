# The upper half of the allocator: blocks in size classes.
#
# Each thread has a list of free blocks for each class, and the fast paths only pop and push there. A block belongs to
# no thread, so any may free it. After every few megabytes that it frees, a thread hands its whole cache back to the
# spans; that bounds the cache, and lets an empty span serve another size.

const
  finestLimit = 256 # Classes step by 8 bytes up to here, and then by a quarter of a power of two.
  smallLimit = 28672 # The largest class with two blocks to a span.
  wholeSpan = 60 # One past the last class.
  cacheBudget = 8 * 1024 * 1024

type BlockCache = object
  freedBytes: int
  lists: array[wholeSpan, ptr FreeBlock]

var
  blockCache {.threadvar.}: BlockCache
  spansWithRoom: array[wholeSpan, ptr Span]

func coarseClass(size: int): int =
  var shift = 6
  while (size - 1) shr shift > 7: inc shift
  5 + shift * 4 + (size - 1) shr shift

func classSize(sizeClass: int): int =
  if sizeClass <= finestLimit div 8: sizeClass * 8
  else: (5 + ((sizeClass - 33) and 3)) shl (6 + (sizeClass - 33) shr 2)

template hasRoom(span: ptr Span): bool =
  span.returned > 0 or span.uncarved + span.blockSize <= unitSize

proc refill(sizeClass: int): ptr FreeBlock {.noinline.} =
  # A list of at least one block. New ones are carved a few pages at a time, so a small program touches little memory.
  const carvedAtOnce = 8192
  var span: ptr Span
  var count, first: int32
  withSpinLock pool.lock:
    span = spansWithRoom[sizeClass]
    if span == nil:
      span = takeSpan(1)
      if span != nil:
        span.sizeClass = int32(sizeClass)
        span.blockSize = int32(classSize(sizeClass))
        span.lent = 0
        span.returned = 0
        span.freeBlocks = nil
        span.uncarved = spanHeaderSize
        linkSpan(spansWithRoom[sizeClass], span)
    if span != nil:
      result = span.freeBlocks
      count = span.returned
      span.freeBlocks = nil
      span.returned = 0
      if count == 0:
        first = span.uncarved
        count = min(unitSize - first, carvedAtOnce + span.blockSize) div span.blockSize
        span.uncarved += count * span.blockSize
      span.lent += count
      pool.occupied += int(count * span.blockSize)
      if not span.hasRoom: unlinkSpan(spansWithRoom[sizeClass], span)
  if span == nil: failOutOfMemory()
  if result == nil:
    let size = int(span.blockSize)
    result = cast[ptr FreeBlock](span.shifted(first))
    var carved = result
    while count > 1:
      carved.next = cast[ptr FreeBlock](carved.shifted(size))
      carved = carved.next
      dec count
    carved.next = nil

proc returnBlocks(list: ptr FreeBlock) =
  var first = list
  while first != nil:
    # Neighbours in the list are mostly of one span, and go back together.
    let span = spanOf(first)
    var last = first
    var count = 1'i32
    while spanOf(last.next) == span:
      last = last.next
      inc count
    let rest = last.next
    withSpinLock pool.lock:
      if not span.hasRoom: linkSpan(spansWithRoom[span.sizeClass], span)
      last.next = span.freeBlocks
      span.freeBlocks = first
      span.returned += count
      span.lent -= count
      pool.occupied -= int(count * span.blockSize)
      if span.lent == 0:
        unlinkSpan(spansWithRoom[span.sizeClass], span)
        releaseSpan(span)
    first = rest

proc flushBlockCache() {.noinline.} =
  blockCache.freedBytes = 0
  var sizeClass = 0
  while sizeClass < wholeSpan:
    returnBlocks(blockCache.lists[sizeClass])
    blockCache.lists[sizeClass] = nil
    inc sizeClass

template popBlock(sizeClass: int): pointer =
  var taken = blockCache.lists[sizeClass]
  if taken == nil: taken = refill(sizeClass)
  blockCache.lists[sizeClass] = taken.next
  taken

proc unitsFor(size: int): int32 =
  const largest = when defined(cpu64): 1 shl 46 else: high(int) - 4 * unitSize
  if size < 0 or size > largest: failOutOfMemory()
  int32((size + spanHeaderSize + unitSize - 1) div unitSize)

proc allocateCoarse(size: int): pointer {.noinline.} =
  if size > 0 and size <= smallLimit:
    let sizeClass = coarseClass(size)
    return popBlock(sizeClass)
  let units = unitsFor(size)
  var span: ptr Span
  withSpinLock pool.lock:
    span = takeSpan(units)
    if span != nil: pool.occupied += span.byteSize
  if span == nil: failOutOfMemory()
  span.sizeClass = wholeSpan
  span.shifted(spanHeaderSize)

proc allocateBlock(size: int): pointer {.inline.} =
  # `size` is not zero. The block is aligned to 8 bytes, or to 16 if `size` is a multiple of that.
  if cast[uint](size) > finestLimit: return allocateCoarse(size)
  let sizeClass = (size + 7) shr 3
  popBlock(sizeClass)

proc freeLarge(span: ptr Span) {.noinline.} =
  withSpinLock pool.lock:
    pool.occupied -= span.byteSize
    releaseSpan(span)

proc freeBlock(address: pointer) {.inline.} =
  let span = spanOf(address)
  let sizeClass = span.sizeClass
  if sizeClass == wholeSpan:
    freeLarge(span)
  else:
    let freed = blockCache.freedBytes + span.blockSize
    cast[ptr FreeBlock](address).next = blockCache.lists[sizeClass]
    blockCache.lists[sizeClass] = cast[ptr FreeBlock](address)
    blockCache.freedBytes = freed
    if freed > cacheBudget: flushBlockCache()

proc usableSize(address: pointer; requested: int): int {.inline.} =
  # At least the size that the block was requested with.
  let span = spanOf(address)
  if span.sizeClass == wholeSpan: span.byteSize - spanHeaderSize else: int(span.blockSize)

func isKnownZero(address: pointer): bool {.inline.} =
  # Of a block that was allocated just now.
  spanOf(address).sizeClass == wholeSpan and spanOf(address).isUntouched

proc resizeBlock(address: pointer; kept, size: int): pointer =
  # A block of `size` bytes that starts with the first `kept` bytes of the one at `address`, and replaces it.
  let span = spanOf(address)
  let room = usableSize(address, 0)
  if size <= room and size > room div 2: return address
  if size > room and span.sizeClass == wholeSpan:
    let units = unitsFor(size)
    withSpinLock pool.lock:
      pool.occupied -= span.byteSize
      if span.absorbFollowing(units):
        span.trim(units)
        result = address
      pool.occupied += span.byteSize
    if result != nil: return
  result = allocateBlock(size)
  cMemcpy(result, address, csize_t(min(kept, room)))
  freeBlock(address)

proc getOccupiedMem*(): int =
  ## The bytes in allocated blocks. Blocks that other threads keep ready for use count too.
  flushBlockCache()
  pool.occupied

proc getMaxMem*(): int =
  ## The most bytes that the allocator has held from the operating system at one time.
  pool.mostMapped

proc getTotalMem*(): int =
  ## The bytes that the allocator holds from the operating system.
  pool.mapped
