## The environment variables of this process.

import oserrors

type
  ReadEnvEffect* = object of ReadIOEffect ## The effect of reading a variable.
  WriteEnvEffect* = object of WriteIOEffect ## The effect of changing a variable.

when defined(windows):
  import private/winapi
  proc GetEnvironmentVariableW(name, buffer: WideChars, size: DWORD): DWORD {.importc, stdcall.}
  proc SetEnvironmentVariableW(name, value: WideChars): BOOL {.importc, stdcall.}
  proc GetEnvironmentStringsW(): WideChars {.importc, stdcall.}
  proc FreeEnvironmentStringsW(strings: WideChars): BOOL {.importc, stdcall.}
  # The C runtime keeps a copy of the environment, which C code in the program reads.
  proc putRuntimeVariable(assignment: WideChars): cint {.importc: "_wputenv", cdecl.}
else:
  proc readVariable(name: cstring): cstring {.importc: "getenv", cdecl.}
  proc setenv(name, value: cstring, overwrite: cint): cint {.importc, cdecl.}
  proc unsetenv(name: cstring): cint {.importc, cdecl.}
  var environ {.importc.}: ptr UncheckedArray[cstring]

proc lookUp(key: string, value: var string): bool =
  when defined(windows):
    const errorNoSuchVariable = 203
    let name = toWide(key)
    SetLastError(0)
    key.len > 0 and (fetchText(value, GetEnvironmentVariableW(name.chars, buffer, capacity)) or
      GetLastError() != errorNoSuchVariable)
  else:
    let found = readVariable(cstring(key))
    if found != nil: value = $found
    found != nil

proc checkName(key: string) =
  const invalidArgument = when defined(windows): errorInvalidParameter else: 22
  if key.len == 0 or '=' in key:
    raiseOSError(OSErrorCode(invalidArgument), "not a name for an environment variable: '" & key & "'")

proc getEnv*(key: string, default = ""): string {.tags: [ReadEnvEffect], compileTimeHook: "getEnv".} =
  ## The value of the variable `key`, or `default` if there is none.
  result = ""
  if not lookUp(key, result): result = default

proc existsEnv*(key: string): bool {.tags: [ReadEnvEffect], compileTimeHook: "existsEnv".} =
  ## Whether the variable `key` is set, even to an empty value.
  var value = ""
  lookUp(key, value)

proc putEnv*(key, val: string) {.tags: [WriteEnvEffect], compileTimeHook: "putEnv".} =
  ## Sets the variable `key`. Raises `OSError` if the name is empty or holds `=`.
  checkName key
  when defined(windows):
    discard putRuntimeVariable(toWide(key & '=' & val).chars)
    if SetEnvironmentVariableW(key.toWide.chars, val.toWide.chars) == 0: raiseOSError(osLastError(), key)
  else:
    if setenv(cstring(key), cstring(val), 1) != 0: raiseOSError(osLastError(), key)

proc delEnv*(key: string) {.tags: [WriteEnvEffect], compileTimeHook: "delEnv".} =
  ## Removes the variable `key`, if it is set. Raises `OSError` if the name is empty or holds `=`.
  checkName key
  when defined(windows):
    discard putRuntimeVariable(toWide(key & '=').chars)
    discard SetEnvironmentVariableW(key.toWide.chars, nil)
  else:
    if unsetenv(cstring(key)) != 0: raiseOSError(osLastError(), key)

proc assignments(): seq[string] {.compileTimeHook: "envAssignments".} =
  result = @[]
  when defined(windows):
    let strings = GetEnvironmentStringsW()
    if strings == nil: return
    var entry = strings
    while entry[0] != 0:
      result.add fromWide(entry)
      entry = cast[WideChars](addr entry[entry.unitCount + 1])
    discard FreeEnvironmentStringsW(strings)
  else:
    while environ != nil and environ[result.len] != nil:
      let entry = $environ[result.len]
      result.add entry

func splitAssignment(entry: string): tuple[key, value: string] =
  # Windows has names that start with `=`, such as `=C:`.
  var sign = 1
  while sign < entry.len and entry[sign] != '=': inc sign
  (entry.substr(0, sign - 1), entry.substr(sign + 1))

iterator envPairs*(): tuple[key, value: string] {.tags: [ReadEnvEffect].} =
  ## Every variable with its value, as they stood when the loop began.
  for entry in assignments(): yield splitAssignment(entry)
