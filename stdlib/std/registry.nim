## Reads and writes text values in the Windows registry.

when not defined(windows): {.error: "std/registry needs a Windows target".}

import oserrors, private/winapi

type HKEY* = uint ## An open registry key.

const
  HKEY_CURRENT_USER* = HKEY(0x8000_0001'u) ## The root of the user's settings.
  HKEY_LOCAL_MACHINE* = HKEY(0x8000_0002'u) ## The root of the machine's settings.
  textType = 1
  anyTextType = 2 # RRF_RT_REG_SZ, which takes REG_EXPAND_SZ too once it is expanded.
  errorMoreData = 234

proc RegGetValueW(root: HKEY, path, name: WideChars, flags: DWORD, kind: ptr DWORD, data: pointer, size: ptr DWORD): int32
  {.importc, stdcall, dynlib: "advapi32".}
proc RegSetKeyValueW(root: HKEY, path, name: WideChars, kind: DWORD, data: pointer, size: DWORD): int32
  {.importc, stdcall, dynlib: "advapi32".}

proc getUnicodeValue*(path, key: string; handle: HKEY): string =
  ## The text value `key` under `path`, with environment variables expanded. Raises `OSError` on failure.
  var buffer = newSeq[uint16](128)
  while true:
    var size = DWORD(buffer.len * 2)
    let code = RegGetValueW(handle, path.toWide.chars, key.toWide.chars, anyTextType, nil, buffer.chars, addr size)
    if code == 0: return fromWide(buffer.chars)
    if code != errorMoreData: raiseOSError(OSErrorCode(code), path & '\\' & key)
    buffer.setLen int(size)

proc setUnicodeValue*(path, key, val: string; handle: HKEY) =
  ## Sets the text value `key` under `path`, which is created if it is missing. Raises `OSError` on failure.
  let data = val.toWide
  let code = RegSetKeyValueW(handle, path.toWide.chars, key.toWide.chars, textType, data.chars, DWORD(data.len * 2))
  if code != 0: raiseOSError(OSErrorCode(code), path & '\\' & key)
