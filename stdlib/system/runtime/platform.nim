# The few services of C and of the operating system that the rest of the runtime stands on. Nothing here needs a header.

func cMemcpy(target, source: pointer; size: csize_t): pointer {.importc: "memcpy", cdecl, discardable.}
func cMemmove(target, source: pointer; size: csize_t): pointer {.importc: "memmove", cdecl, discardable.}
func cMemset(target: pointer; value: cint; size: csize_t): pointer {.importc: "memset", cdecl, discardable.}
func cMemcmp(a, b: pointer; size: csize_t): cint {.importc: "memcmp", cdecl.}
func cMemchr(data: pointer; value: cint; size: csize_t): pointer {.importc: "memchr", cdecl.}
func cStrlen(text: cstring): csize_t {.importc: "strlen", cdecl.}
func cStrcmp(a, b: cstring): cint {.importc: "strcmp", cdecl.}
proc cExit(code: cint) {.importc: "exit", cdecl, noreturn.}

template shifted(address: pointer; bytes: int): pointer =
  cast[pointer](cast[int](address) + bytes)

template roundUp(size, unit: int): int =
  # `unit` is a power of two.
  (size + (unit - 1)) and not (unit - 1)

func copyMem*(dest, source: pointer, size: Natural) {.inline.} =
  ## Copies `size` bytes between blocks that do not overlap.
  cMemcpy(dest, source, csize_t(size))

func moveMem*(dest, source: pointer, size: Natural) {.inline.} =
  ## Copies `size` bytes between blocks that may overlap.
  cMemmove(dest, source, csize_t(size))

func zeroMem*(p: pointer, size: Natural) {.inline.} =
  ## Sets `size` bytes to zero.
  cMemset(p, 0, csize_t(size))

func cmpMem*(a, b: pointer, size: Natural): int {.inline.} =
  ## Negative, zero or positive, by the first of `size` bytes in which the blocks differ.
  cMemcmp(a, b, csize_t(size))

func equalMem*(a, b: pointer, size: Natural): bool {.inline.} =
  ## Whether the first `size` bytes of two blocks are the same.
  cMemcmp(a, b, csize_t(size)) == 0

when defined(windows):
  type CFile {.importc: "struct _iobuf", header: "<stdio.h>", incompleteStruct.} = object

  proc virtualAlloc(address: pointer; size: int; kind, protection: uint32): pointer {.importc: "VirtualAlloc", stdcall.}
  proc virtualFree(address: pointer; size: int; kind: uint32): cint {.importc: "VirtualFree", stdcall.}
  proc yieldThread(): cint {.importc: "SwitchToThread", stdcall.}

  proc mapMemory(size: int): pointer =
    # Zeroed memory that starts at a multiple of 64 KiB, or nil.
    const commitAndReserve = 0x3000
    const readWrite = 4
    virtualAlloc(nil, size, commitAndReserve, readWrite)

  proc unmapMemory(address: pointer; size: int) =
    const release = 0x8000
    discard virtualFree(address, 0, release)
else:
  type CFile {.importc: "struct _IO_FILE", header: "<stdio.h>", incompleteStruct.} = object

  proc mmap(address: pointer; size: int; protection, flags, file: cint; offset: int): pointer {.importc, cdecl.}
  proc munmap(address: pointer; size: int): cint {.importc, cdecl.}
  proc yieldThread(): cint {.importc: "sched_yield", cdecl.}

  proc unmapMemory(address: pointer; size: int) =
    if size > 0: discard munmap(address, size)

  proc mapMemory(size: int): pointer =
    # Zeroed memory that starts at a multiple of 64 KiB, or nil.
    const readWrite = 3
    const privateAndAnonymous = 0x22
    const slack = 0x10000
    let start = cast[int](mmap(nil, size + slack, readWrite, privateAndAnonymous, -1, 0))
    if start != -1:
      let lead = roundUp(start, slack) - start
      result = cast[pointer](start + lead)
      unmapMemory(cast[pointer](start), lead)
      unmapMemory(result.shifted(size), slack - lead)
