## The processors of this machine.

when defined(windows):
  proc GetActiveProcessorCount(group: uint16): uint32 {.importc, stdcall.}
else:
  proc sysconf(name: cint): int {.importc, cdecl.}

proc countProcessors*(): int {.raises: [].} =
  ## The number of logical processors, or 0 if the system does not tell.
  when defined(windows):
    const allGroups = 0xFFFF
    int(GetActiveProcessorCount(allGroups))
  else:
    const processorsOnline = 84
    max(sysconf(processorsOnline), 0)
