# Names that Nim's `system` exports for its older memory managers, and that packages still use.

proc allocImpl*(size: Natural): pointer {.noconv.} =
  ## The same as `alloc`.
  alloc(size)

proc allocSharedImpl*(size: Natural): pointer {.noconv.} =
  ## The same as `alloc`.
  alloc(size)

proc alloc0Impl*(size: Natural): pointer {.noconv.} =
  ## The same as `alloc0`.
  alloc0(size)

proc allocShared0Impl*(size: Natural): pointer {.noconv.} =
  ## The same as `alloc0`.
  alloc0(size)

proc deallocImpl*(p: pointer) {.noconv.} =
  ## The same as `dealloc`.
  dealloc(p)

proc deallocSharedImpl*(p: pointer) {.noconv.} =
  ## The same as `dealloc`.
  dealloc(p)

proc reallocImpl*(p: pointer, newSize: Natural): pointer {.noconv.} =
  ## The same as `realloc`.
  realloc(p, newSize)

proc reallocSharedImpl*(p: pointer, newSize: Natural): pointer {.noconv.} =
  ## The same as `realloc`.
  realloc(p, newSize)

proc realloc0Impl*(p: pointer, oldSize, newSize: Natural): pointer {.noconv.} =
  ## The same as `realloc0`.
  realloc0(p, oldSize, newSize)

proc reallocShared0Impl*(p: pointer, oldSize, newSize: Natural): pointer {.noconv.} =
  ## The same as `realloc0`.
  realloc0(p, oldSize, newSize)

type ForeignCell* = object ## An address that another thread may hold. With one shared heap it needs no protection.
  data*: pointer

func protect*(x: pointer): ForeignCell =
  ## Wraps `x`.
  ForeignCell(data: x)

func dispose*(x: ForeignCell) =
  ## Has no effect; see `ForeignCell`.
  discard

func isNotForeign*(x: ForeignCell): bool =
  ## Always false: no cell belongs to one thread.
  false

func addAndFetch*(p: ptr int, val: int): int {.inline.} =
  ## `atomicInc` through a pointer.
  atomicInc(p[], val)
