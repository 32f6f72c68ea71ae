## Error codes of the operating system, their messages, and raising them as `OSError`.

type OSErrorCode* = distinct int32 ## `GetLastError()` on Windows, `errno` elsewhere.

when defined(windows):
  import private/winapi
  proc FormatMessageW(flags: DWORD, source: pointer, code, language: DWORD, buffer: pointer, size: DWORD,
                      arguments: pointer): DWORD {.importc, stdcall.}
else:
  import private/linuxapi
  proc strerror(code: cint): cstring {.importc, cdecl.}

proc `==`*(err1, err2: OSErrorCode): bool =
  ## Whether two codes are the same.
  int32(err1) == int32(err2)

proc `$`*(err: OSErrorCode): string =
  ## The code in decimal.
  $int32(err)

proc osErrorMsg*(errorCode: OSErrorCode): string =
  ## The system's description of `errorCode`; empty for zero or a code that has none.
  result = ""
  if int32(errorCode) == 0: return
  when defined(windows):
    const allocateFromSystemWithoutInserts = 0x1300
    var message: WideChars = nil
    let length = FormatMessageW(allocateFromSystemWithoutInserts, nil, cast[DWORD](errorCode), 0, addr message, 0, nil)
    if length > 0:
      result = fromWide(message, int(length))
      discard LocalFree(message)
  else:
    result = $strerror(cint(errorCode))

proc newOSError*(errorCode: OSErrorCode, additionalInfo = ""): ref OSError {.noinline.} =
  ## An exception that holds `errorCode`, its description, and `additionalInfo` on a line of its own.
  var message = osErrorMsg(errorCode)
  if additionalInfo.len > 0:
    if message.len > 0 and message[^1] != '\n': message.add '\n'
    message.add "Additional info: " & additionalInfo
  result = newException(OSError, if message.len > 0: message else: "unknown OS error")
  result.errorCode = int32(errorCode)

proc raiseOSError*(errorCode: OSErrorCode, additionalInfo = "") {.noinline, noreturn.} =
  ## Raises `newOSError(errorCode, additionalInfo)`.
  raise newOSError(errorCode, additionalInfo)

proc osLastError*(): OSErrorCode {.sideEffect.} =
  ## The code that the last failed system call of this thread left. Read it at once:
  ## the next call may overwrite it.
  when defined(windows): cast[OSErrorCode](GetLastError()) else: OSErrorCode(lastErrno())
