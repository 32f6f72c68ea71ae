# What `{.dynlib.}` needs at run time.

when defined(windows):
  proc loadLibraryWide(name: WideCString): pointer {.importc: "LoadLibraryW", stdcall.}
  proc findSymbol(library: pointer; name: cstring): pointer {.importc: "GetProcAddress", stdcall.}

  proc openLibrary(name: string): pointer =
    let wide = newWideCString(name)
    loadLibraryWide(wide)
else:
  proc dlopen(name: cstring; flags: cint): pointer {.importc, cdecl.}
  proc findSymbol(library: pointer; name: cstring): pointer {.importc: "dlsym", cdecl.}

  proc openLibrary(name: string): pointer =
    const bindNow = 2
    const shareSymbols = 0x100
    dlopen(cstring(name), when defined(globalSymbols): bindNow or shareSymbols else: bindNow)

proc failToLoad(problem, name: cstring) {.noreturn.} =
  writeError(problem)
  writeError(name)
  writeError("\n")
  quit(QuitFailure)

proc openFirstMatch(pattern: string): pointer =
  # Tries each choice of the first `(a|b)` in turn.
  var opening = 0
  while opening < pattern.len and pattern[opening] != '(': inc opening
  var closing = opening
  while closing < pattern.len and pattern[closing] != ')': inc closing
  if closing == pattern.len: return openLibrary(pattern)
  var choice = opening + 1
  for index in opening + 1 .. closing:
    if index == closing or pattern[index] == '|':
      result = openFirstMatch(pattern.substr(0, opening - 1) & pattern.substr(choice, index - 1) &
          pattern.substr(closing + 1))
      if result != nil: return
      choice = index + 1

proc nimLoadLibrary(pattern: string): pointer =
  result = openLibrary(pattern) # A path such as `Program Files (x86)` is no pattern.
  if result == nil: result = openFirstMatch(pattern)
  if result == nil: failToLoad("could not load: ", cstring(pattern))

proc nimLoadSymbol(library: pointer; name: cstring): pointer =
  result = findSymbol(library, name)
  if result == nil: failToLoad("could not import: ", name)
