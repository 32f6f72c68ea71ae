## Random bytes from the operating system, fit for keys and tokens.

import oserrors

when defined(windows):
  proc generateRandom(buffer: pointer, size: uint32): uint8 {.importc: "SystemFunction036", stdcall, dynlib: "advapi32".}
else:
  import private/linuxapi
  proc getrandom(buffer: pointer, size: int, flags: uint32): int {.importc, cdecl.}

proc urandom*(dest: var openArray[byte]): bool =
  ## Fills `dest` with random bytes. False if the system could not supply them.
  var filled = 0
  while filled < dest.len:
    let wanted = min(dest.len - filled, 1 shl 24)
    let count =
      when defined(windows): (if generateRandom(addr dest[filled], uint32(wanted)) != 0: wanted else: -1)
      else: retryInterrupted getrandom(addr dest[filled], wanted, 0)
    if count <= 0: return false
    filled += count
  true

proc urandom*(size: Natural): seq[byte] =
  ## `size` random bytes. Raises `OSError` if the system could not supply them.
  result = newSeq[byte](size)
  if not urandom(result): raiseOSError(osLastError())
