# The standard streams, and output that neither allocates nor raises, so that a dying program can still use it.

type File* = ptr CFile ## An open file. It is C's `FILE*`.

proc cFwrite(data: pointer; size, count: csize_t; file: File): csize_t {.importc: "fwrite", cdecl.}
proc cFflush(file: File): cint {.importc: "fflush", cdecl, discardable.}

when defined(windows):
  proc standardStream(index: cuint): File {.importc: "__acrt_iob_func", cdecl.}
  proc lockStream(file: File) {.importc: "_lock_file", cdecl.}
  proc unlockStream(file: File) {.importc: "_unlock_file", cdecl.}
  proc cFileno(file: File): cint {.importc: "_fileno", cdecl.}
  proc osHandleOf(descriptor: cint): int {.importc: "_get_osfhandle", cdecl.}

  var
    stdin* = standardStream(0) ## The standard input.
    stdout* = standardStream(1) ## The standard output.
    stderr* = standardStream(2) ## The standard error output.

  when appType == "console":
    # Bytes pass through unchanged, as in Nim. A library leaves its host's streams alone.
    proc setMode(descriptor, mode: cint): cint {.importc: "_setmode", cdecl, discardable.}
    const binaryMode = 0x8000
    setMode(0, binaryMode)
    setMode(1, binaryMode)
    setMode(2, binaryMode)

  include console

  proc writeRaw(file: File; data: pointer; size: int): int {.discardable.} =
    if size == 0: 0
    elif writeToConsole(file, data, size): size
    else: int(cFwrite(data, 1, csize_t(size), file))
else:
  proc lockStream(file: File) {.importc: "flockfile", cdecl.}
  proc unlockStream(file: File) {.importc: "funlockfile", cdecl.}
  proc cFileno(file: File): cint {.importc: "fileno", cdecl.}

  var
    stdin* {.importc.}: File ## The standard input.
    stdout* {.importc.}: File ## The standard output.
    stderr* {.importc.}: File ## The standard error output.

  proc writeRaw(file: File; data: pointer; size: int): int {.discardable.} =
    if size == 0: 0 else: int(cFwrite(data, 1, csize_t(size), file))

proc writeError(text: cstring) =
  writeRaw(stderr, text, int(cStrlen(text)))

proc nimEcho(parts: openArray[string]) =
  # The lock keeps the lines of different threads apart.
  lockStream(stdout)
  var index = 0
  while index < parts.len:
    writeRaw(stdout, cstring(parts[index]), parts[index].len)
    inc index
  writeRaw(stdout, cstring("\n"), 1)
  cFflush(stdout)
  unlockStream(stdout)

proc echo*(x: varargs[typed, `$`]) {.intrinsic: "echo", sideEffect, gcsafe, raises: [], tags: [WriteIOEffect].}
  ## Writes each argument through `$`, then a newline, to the standard output, and flushes it.

func debugEcho*(x: varargs[typed, `$`]) {.intrinsic: "echo", raises: [], tags: [].}
  ## `echo` that claims to have no effects, so that a `func` may call it.
