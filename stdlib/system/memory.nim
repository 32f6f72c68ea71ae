## The memory operations of `system`, under the names that low-level packages import them by.

proc memset(memory: pointer, value: cint, size: csize_t): pointer {.importc, cdecl.}

proc nimCopyMem*(dest, source: pointer, size: Natural) {.inline.} =
  ## `copyMem`
  copyMem(dest, source, size)

proc nimSetMem*(a: pointer, v: cint, size: Natural) {.inline.} =
  ## Sets `size` bytes to `v`.
  discard memset(a, v, csize_t(size))

proc nimZeroMem*(p: pointer, size: Natural) {.inline.} =
  ## `zeroMem`
  zeroMem(p, size)

proc nimCmpMem*(a, b: pointer, size: Natural): cint {.inline.} =
  ## `cmpMem`
  cint(cmpMem(a, b, size))

proc nimCStrLen*(a: cstring): int {.inline.} =
  ## `len`
  a.len
