# The lower half of the allocator. It takes regions from the operating system and cuts them into spans: runs of 64 KiB
# units that start with a header. Masking the address of a block therefore finds its span. Free neighbours merge.
#
# Every routine here needs `pool.lock`.

const
  unitSize = 0x10000
  spanHeaderSize = 64
  spanBinCount = 24

type
  FreeBlock = object
    next: ptr FreeBlock

  Span = object
    sizeClass: int32 # Of its blocks; `wholeSpan` if it is one large block.
    blockSize: int32
    units: int32
    unitsBefore: int32 # The length of the span just below it; 0 at the start of a region.
    endsRegion, isFree: bool
    isUntouched: bool # When it was last taken, it came straight from the system, and so held only zeros.
    lent: int32 # Blocks that are in use or in a thread's cache.
    returned: int32 # The length of `freeBlocks`.
    uncarved: int32 # The offset from which no block has been handed out yet.
    freeBlocks: ptr FreeBlock
    next, previous: ptr Span # In a bin of free spans, or among the spans of a size class that have room.

  SpanPool = object
    lock: int32
    bins: array[spanBinCount, ptr Span] # Bin `n` has the free spans of 2^n to 2^(n+1) - 1 units.
    mapped, unused, occupied: int # Bytes: from the system, in free spans, and in blocks.
    mostMapped: int

var pool: SpanPool

template spanOf(address: pointer): ptr Span =
  cast[ptr Span](cast[int](address) and not (unitSize - 1))

template spanAt(span: ptr Span; distance: int32): ptr Span =
  cast[ptr Span](cast[int](span) + int(distance) * unitSize)

template byteSize(span: ptr Span): int =
  int(span.units) * unitSize

proc linkSpan(list: var ptr Span; span: ptr Span) =
  span.previous = nil
  span.next = list
  if list != nil: list.previous = span
  list = span

proc unlinkSpan(list: var ptr Span; span: ptr Span) =
  if span.previous == nil: list = span.next
  else: span.previous.next = span.next
  if span.next != nil: span.next.previous = span.previous

func floorLog2(value: int): int =
  while value shr result > 1: inc result

proc binOf(units: int32): int =
  min(floorLog2(units), spanBinCount - 1)

proc setExtent(span: ptr Span; units: int32; endsRegion: bool) =
  span.units = units
  span.endsRegion = endsRegion
  if not endsRegion: span.spanAt(units).unitsBefore = units

proc shelve(span: ptr Span) =
  span.isFree = true
  pool.unused += span.byteSize
  linkSpan(pool.bins[binOf(span.units)], span)

proc unshelve(span: ptr Span) =
  span.isFree = false
  pool.unused -= span.byteSize
  unlinkSpan(pool.bins[binOf(span.units)], span)

proc trim(span: ptr Span; units: int32) =
  # The span after this one must be in use, as the rest is shelved without merging.
  if span.units > units:
    let rest = span.spanAt(units)
    rest.setExtent(span.units - units, span.endsRegion)
    span.setExtent(units, false)
    shelve(rest)

proc absorbFollowing(span: ptr Span; wanted: int32): bool =
  # Merges the next span into this one, if it is free and the two reach `wanted` units.
  if span.endsRegion: return false
  let following = span.spanAt(span.units)
  result = following.isFree and span.units + following.units >= wanted
  if result:
    unshelve(following)
    span.setExtent(span.units + following.units, following.endsRegion)

proc mapRegion(units: int32): ptr Span =
  # Regions grow with the heap, which keeps system calls rare and leaves a growing block room to stay in place.
  const smallest = 16 * unitSize
  const largest = 1024 * unitSize
  var size = max(int(units) * unitSize, min(max(pool.mapped, smallest), largest))
  result = cast[ptr Span](mapMemory(size))
  if result == nil:
    size = int(units) * unitSize
    result = cast[ptr Span](mapMemory(size))
  if result != nil:
    pool.mapped += size
    pool.mostMapped = max(pool.mostMapped, pool.mapped)
    result.setExtent(int32(size div unitSize), true)

proc takeSpan(units: int32): ptr Span =
  # Gives nil when the system has no more memory.
  const patience = 16 # Only the first bin can hold spans that are too short, and it may hold many.
  var bin = binOf(units)
  while bin < spanBinCount:
    var candidate = pool.bins[bin]
    var tried = 0
    while candidate != nil and tried < patience:
      if candidate.units >= units:
        unshelve(candidate)
        candidate.trim(units)
        candidate.isUntouched = false
        return candidate
      candidate = candidate.next
      inc tried
    inc bin
  result = mapRegion(units)
  if result != nil:
    result.trim(units)
    result.isUntouched = true

proc releaseSpan(released: ptr Span) =
  # Touching fresh pages is slow, so an empty region goes back to the system only when much lies unused already.
  const keptUnused = 128 * 1024 * 1024
  var span = released
  discard span.absorbFollowing(0)
  if span.unitsBefore != 0:
    let preceding = span.spanAt(-span.unitsBefore)
    if preceding.isFree:
      unshelve(preceding)
      preceding.setExtent(preceding.units + span.units, span.endsRegion)
      span = preceding
  if span.unitsBefore == 0 and span.endsRegion and pool.unused + span.byteSize > keptUnused:
    pool.mapped -= span.byteSize
    unmapMemory(span, span.byteSize)
  else:
    shelve(span)
