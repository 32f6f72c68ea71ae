# The storage of strings and seqs; compiler/lower/runtime.ts gives the layout.

type StringParts = object
  length: int
  data: ptr UncheckedArray[char]

template parts(s: string): ptr StringParts =
  cast[ptr StringParts](addr s)

template storedCapacity(data: pointer): int =
  cast[ptr int](data.shifted(-sizeof(int)))[]

template ownsStorage(s: string): bool =
  s.parts.data != nil and cast[ptr int8](s.parts.data.shifted(-1))[] >= 0

template hasRoomFor(s: string; wanted: int): bool =
  s.ownsStorage and wanted <= storedCapacity(s.parts.data)

template terminate(s: string; newLength: int) =
  s.parts.length = newLength
  s.parts.data[newLength] = '\0'

template grownCapacity(old, needed: int): int =
  max(needed, if old < 0x100000: old * 2 else: old + old shr 1)

const stringOverhead = sizeof(int) + 1

proc allocateText(capacity: int): ptr UncheckedArray[char] =
  result = cast[ptr UncheckedArray[char]](acquireBlock(capacity + stringOverhead).shifted(sizeof(int)))
  storedCapacity(result) = capacity

proc reserveText(s: var string; needed: int) {.noinline.} =
  # Gives `s` its own storage for `needed` bytes or more. As much of the content stays, but not its terminator.
  const smallest = 24
  var size = max(needed + stringOverhead, smallest)
  var start: pointer
  if needed < 0 or size < needed: failOutOfMemory()
  if s.ownsStorage:
    size = grownCapacity(storedCapacity(s.parts.data), needed) + stringOverhead
    start = resizeBlock(s.parts.data.shifted(-sizeof(int)), sizeof(int) + s.len, size)
  else:
    start = acquireBlock(size)
    if s.len > 0: cMemcpy(start.shifted(sizeof(int)), s.parts.data, csize_t(min(s.len, needed)))
  cast[ptr int](start)[] = usableSize(start, size) - stringOverhead
  s.parts.data = cast[ptr UncheckedArray[char]](start.shifted(sizeof(int)))

proc freeText(data: pointer) =
  releaseBlock(data.shifted(-sizeof(int)))

proc nimDestroyString(s: string) {.inline.} =
  if s.ownsStorage: freeText(s.parts.data)

proc nimNewStringOfCapacity(capacity: int): string {.nodestroy.} =
  if capacity > 0:
    result.parts.data = allocateText(capacity)
    result.parts.data[0] = '\0'

proc nimNewString(length: int): string {.nodestroy.} =
  if length > 0:
    result.parts.data = allocateText(length)
    result.parts.length = length
    cMemset(result.parts.data, 0, csize_t(length + 1))

proc stringOfBytes(data: pointer; length: int): string {.nodestroy.} =
  if length > 0:
    result.parts.data = allocateText(length)
    cMemcpy(result.parts.data, data, csize_t(length))
    result.terminate(length)

proc nimDuplicateString(s: string): string {.nodestroy.} =
  if s.ownsStorage: stringOfBytes(s.parts.data, s.len) else: s

proc nimCopyString(target: var string; source: string) {.nodestroy.} =
  if source.ownsStorage and target.hasRoomFor(source.len):
    cMemmove(target.parts.data, source.parts.data, csize_t(source.len))
    target.terminate(source.len)
  else:
    let copy = nimDuplicateString(source)
    nimDestroyString(target)
    target.parts[] = copy.parts[]

proc nimSetStringLength(s: var string; length: int) =
  if not s.hasRoomFor(length):
    if length == 0:
      s.parts[] = StringParts()
      return
    reserveText(s, length)
  if length > s.len: cMemset(addr s.parts.data[s.len], 0, csize_t(length - s.len))
  s.terminate(length)

proc appendBytes(s: var string; data: pointer; count: int) =
  # `data` may point into `s`.
  if count <= 0: return
  let length = s.len
  var source = data
  if not s.hasRoomFor(length + count):
    let offset = cast[int](data) - cast[int](s.parts.data)
    reserveText(s, length + count)
    if cast[uint](offset) < cast[uint](length): source = s.parts.data.shifted(offset)
  let target = s.parts.data.shifted(length)
  s.terminate(length + count)
  cMemcpy(target, source, csize_t(count))

proc nimAppendString(s: var string; tail: string) {.inline.} =
  appendBytes(s, tail.parts.data, tail.len)

proc nimAppendChar(s: var string; tail: char) {.inline.} =
  let length = s.len
  if not s.hasRoomFor(length + 1): reserveText(s, length + 1)
  let data = s.parts.data
  s.parts.length = length + 1
  data[length] = tail
  data[length + 1] = '\0'

proc detachLiteral(s: var string) {.noinline.} =
  reserveText(s, s.len)
  s.terminate(s.len)

proc nimPrepareMutation(s: var string) {.inline.} =
  if s.parts.data != nil and not s.ownsStorage: detachLiteral(s)

proc nimStringCapacity(s: string): int =
  if s.ownsStorage: storedCapacity(s.parts.data) else: s.len

proc nimEqualStrings(a, b: string): bool {.inline.} =
  a.len == b.len and (a.len == 0 or cMemcmp(a.parts.data, b.parts.data, csize_t(a.len)) == 0)

func nimCompareStrings(a, b: string): int =
  let shared = min(a.len, b.len)
  if shared > 0: result = cMemcmp(a.parts.data, b.parts.data, csize_t(shared))
  if result == 0: result = a.len - b.len

proc nimEqualCStrings(a, b: cstring): bool =
  if a.isNil or b.isNil: a.isNil and b.isNil else: cStrcmp(a, b) == 0

proc nimCStringLength(s: cstring): int {.inline.} =
  if s.isNil: 0 else: int(cStrlen(s))

proc nimGrowSeq(data: pointer; length, needed, itemSize, itemAlignment: int): pointer =
  const smallest = 4
  let capacity = if data == nil: needed else: max(grownCapacity(storedCapacity(data), needed), smallest)
  let size = arrayBytes(capacity, itemSize)
  if data != nil and itemAlignment <= payloadHeaderSize:
    result = resizeBlock(data.shifted(-payloadHeaderSize), payloadHeaderSize + length * itemSize,
        payloadHeaderSize + size).shifted(payloadHeaderSize)
  else:
    result = allocatePayload(size, itemAlignment)
    if data != nil:
      cMemcpy(result, data, csize_t(length * itemSize))
      freePayload(data, itemAlignment)
  storedCapacity(result) = capacity

proc nimFreeSeq(data: pointer; itemAlignment: int) =
  freePayload(data, itemAlignment)
