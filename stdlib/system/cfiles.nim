# C's file functions, under one name each on every system.

proc cFread(data: pointer; size, count: csize_t; file: File): csize_t {.importc: "fread", cdecl.}
proc cFgets(data: pointer; size: cint; file: File): pointer {.importc: "fgets", cdecl.}
proc cFgetc(file: File): cint {.importc: "fgetc", cdecl.}
proc cUngetc(character: cint; file: File): cint {.importc: "ungetc", cdecl, discardable.}
proc cFclose(file: File): cint {.importc: "fclose", cdecl, discardable.}
proc cFerror(file: File): cint {.importc: "ferror", cdecl.}
proc cClearerr(file: File) {.importc: "clearerr", cdecl.}
proc cSetvbuf(file: File; buffer: pointer; mode: cint; size: csize_t): cint {.importc: "setvbuf", cdecl, discardable.}
proc cStrerror(code: cint): cstring {.importc: "strerror", cdecl.}

when defined(windows):
  const
    unbuffered = 4
    notInherited = "N"

  proc errnoLocation(): ptr cint {.importc: "_errno", cdecl.}
  proc cSeek(file: File; offset: int64; origin: cint): cint {.importc: "_fseeki64", cdecl.}
  proc cTell(file: File): int64 {.importc: "_ftelli64", cdecl.}
  proc cFdopen(descriptor: cint; mode: cstring): File {.importc: "_fdopen", cdecl.}
  proc cWfopen(name, mode: WideCString): File {.importc: "_wfopen", cdecl.}
  proc cWfreopen(name, mode: WideCString; file: File): File {.importc: "_wfreopen", cdecl.}
  proc setHandleInformation(handle: int; mask, flags: uint32): cint {.importc: "SetHandleInformation", stdcall.}
  proc readConsole(handle: int; text: pointer; room: uint32; count: ptr uint32; control: pointer): cint {.
      importc: "ReadConsoleW", stdcall.}

  proc openStream(name, mode: string; reused: File): File =
    let wideName = newWideCString(name)
    let wideMode = newWideCString(mode)
    if reused == nil: return cWfopen(wideName, wideMode)
    for console in consoleOutputs.mitems: console.isKnown = false
    cWfreopen(wideName, wideMode, reused)

  proc setHandleInheritable(handle: cint; inheritable: bool): bool =
    setHandleInformation(handle, 1, uint32(inheritable)) != 0

  proc isConsoleInput(file: File): bool =
    var mode: uint32
    cFileno(file) == 0 and getConsoleMode(osHandleOf(0), addr mode) != 0

  proc readConsoleLine(line: var string): bool =
    # The C library would give the text in the console's code page. Ctrl-Z at the start of a line ends the input.
    const piece = 256
    var units: seq[uint16]
    while units.len == 0 or units[^1] != 10:
      let length = units.len
      var count: uint32
      units.setLen length + piece
      if readConsole(osHandleOf(0), addr units[length], piece, addr count, nil) == 0: count = 0
      units.setLen length + int(count)
      if count == 0: break
    result = units.len > 0 and units[0] != 26
    while units.len > 0 and (units[^1] == 10 or units[^1] == 13): units.setLen units.len - 1
    units.add 0
    line = if result: $cast[WideCString](addr units[0]) else: ""
else:
  const
    unbuffered = 2
    notInherited = "e"

  proc errnoLocation(): ptr cint {.importc: "__errno_location", cdecl.}
  proc cSeek(file: File; offset: int64; origin: cint): cint {.importc: "fseeko64", cdecl.}
  proc cTell(file: File): int64 {.importc: "ftello64", cdecl.}
  proc cFdopen(descriptor: cint; mode: cstring): File {.importc: "fdopen", cdecl.}
  proc cFopen(name, mode: cstring): File {.importc: "fopen64", cdecl.}
  proc cFreopen(name, mode: cstring; file: File): File {.importc: "freopen64", cdecl.}
  proc cRead(descriptor: cint; data: pointer; size: int): int {.importc: "read", cdecl.}
  proc cFcntl(descriptor, command: cint): cint {.importc: "fcntl", cdecl, varargs.}

  proc openStream(name, mode: string; reused: File): File =
    const isDirectory = 21
    result = if reused == nil: cFopen(cstring(name), cstring(mode)) else: cFreopen(cstring(name), cstring(mode), reused)
    # C opens a folder for reading without complaint. An empty read tells one.
    var nothing: char
    if result != nil and cRead(cFileno(result), addr nothing, 0) < 0 and errnoLocation()[] == isDirectory:
      cFclose(result)
      errnoLocation()[] = isDirectory
      result = nil

  proc setHandleInheritable(descriptor: cint; inheritable: bool): bool =
    const setFlags = 2
    cFcntl(descriptor, setFlags, cint(not inheritable)) != -1
