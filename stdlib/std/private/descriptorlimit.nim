## What `asyncdispatch` and `selectors` both export.

when not defined(windows):
  import ../oserrors
  proc getrlimit(resource: cint, limits: ptr array[2, int]): cint {.importc, cdecl.}

proc maxDescriptors*(): int =
  ## How many descriptors this process may have open.
  when defined(windows):
    16_700_000
  else:
    const openFiles = 7
    var limits = [0, 0]
    if getrlimit(openFiles, addr limits) != 0: raiseOSError(osLastError())
    limits[0] - 1
