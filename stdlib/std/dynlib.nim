## Loads shared libraries while the program runs.

type LibHandle* = pointer ## A loaded library; nil if loading failed.

when defined(windows):
  import private/winapi
  {.push stdcall.}
  proc LoadLibraryW(path: WideChars): HANDLE {.importc.}
  proc GetModuleHandleExW(flags: DWORD, name: WideChars, module: ptr HANDLE): BOOL {.importc.}
  proc FreeLibrary(library: HANDLE): BOOL {.importc.}
  proc GetProcAddress(library: HANDLE, name: cstring): pointer {.importc.}
  {.pop.}
else:
  {.push cdecl.}
  proc dlopen(path: cstring, flags: cint): pointer {.importc.}
  proc dlclose(library: pointer): cint {.importc.}
  proc dlsym(library: pointer, name: cstring): pointer {.importc.}
  {.pop.}

  const
    resolveNow = cint 2
    shareSymbols = cint 0x100

proc loadLib*(path: string, globalSymbols = false): LibHandle =
  ## Loads a library; nil on failure. On Linux, `globalSymbols` offers its symbols to libraries loaded later.
  when defined(windows): LoadLibraryW(path.toWide.chars)
  else: dlopen(cstring(path), if globalSymbols: resolveNow or shareSymbols else: resolveNow)

proc loadLib*(): LibHandle =
  ## The handle of this program itself.
  when defined(windows):
    result = nil
    discard GetModuleHandleExW(0, nil, addr result)
  else:
    result = dlopen(nil, resolveNow)

proc unloadLib*(lib: LibHandle) =
  ## Releases a library. Its symbols must not be used afterwards.
  when defined(windows): discard FreeLibrary(lib)
  else: discard dlclose(lib)

proc symAddr*(lib: LibHandle, name: cstring): pointer =
  ## The address of the symbol `name`, or nil.
  when defined(windows): GetProcAddress(lib, name) else: dlsym(lib, name)

proc raiseInvalidLibrary*(name: cstring) {.noinline, noreturn.} =
  ## Raises `LibraryError` for the missing symbol `name`.
  raise newException(LibraryError, "could not find symbol: " & $name)

proc checkedSymAddr*(lib: LibHandle, name: cstring): pointer =
  ## The address of the symbol `name`. Raises `LibraryError` if there is none.
  result = lib.symAddr(name)
  if result == nil: raiseInvalidLibrary name

proc libCandidates*(s: string, dest: var seq[string]) =
  ## Appends the names that a pattern such as `libz.so(.1|)` stands for.
  let opening = s.find('(')
  let closing = s.find(')')
  if opening < 0 or closing < opening:
    dest.add s
    return
  var first = opening + 1
  for index in first .. closing:
    if s[index] in {'|', ')'}:
      libCandidates(s.substr(0, opening - 1) & s.substr(first, index - 1) & s.substr(closing + 1), dest)
      first = index + 1

proc loadLibPattern*(pattern: string, globalSymbols = false): LibHandle =
  ## Loads the first of `libCandidates(pattern)` that exists; nil if none does.
  var names: seq[string] = @[]
  libCandidates(pattern, names)
  result = nil
  for name in names:
    if result == nil: result = loadLib(name, globalSymbols)
