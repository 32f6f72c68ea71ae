# `-d:useMalloc`: C's allocator in place of ours, so that sanitizers and heap profilers see every block.

proc cMalloc(size: csize_t): pointer {.importc: "malloc", cdecl.}
proc cRealloc(address: pointer; size: csize_t): pointer {.importc: "realloc", cdecl.}
proc freeBlock(address: pointer) {.importc: "free", cdecl.}

proc allocateBlock(size: int): pointer =
  result = cMalloc(csize_t(size))
  if result == nil: failOutOfMemory()

proc resizeBlock(address: pointer; kept, size: int): pointer =
  result = cRealloc(address, csize_t(size))
  if result == nil: failOutOfMemory()

template usableSize(address: pointer; requested: int): int =
  requested

template isKnownZero(address: pointer): bool =
  false

template flushBlockCache() =
  discard

proc getOccupiedMem*(): int =
  ## Always 0: C's allocator does not tell.
  0

proc getMaxMem*(): int =
  ## Always 0: C's allocator does not tell.
  0

proc getTotalMem*(): int =
  ## Always 0: C's allocator does not tell.
  0
