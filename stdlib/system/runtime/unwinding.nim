# `--stacktrace:native`: no routine keeps a frame, so a trace is rebuilt from the machine stack when it is wanted. The
# compiler follows each call with a marker that gives its line, routine and file (compiler/emit/native-traces.ts).

const deepestNativeTrace = 200

when defined(windows):
  proc captureStack(skipped, count: uint32; addresses, hash: pointer): uint16 {.importc: "RtlCaptureStackBackTrace", stdcall.}
else:
  proc backtrace(addresses: pointer; count: cint): cint {.importc, cdecl.}

var nativeFrames {.threadvar.}: array[deepestNativeTrace, TFrame]

proc markerAfter(returnAddress: pointer): pointer =
  # Only the stores of the call's result lie between the two. Nil in code that is not Nim's.
  const reach = 160
  const opening = 0x4E841F0F'u32
  var distance = 0
  while distance < reach:
    if cast[ptr uint32](returnAddress.shifted(distance))[] == opening: return returnAddress.shifted(distance)
    inc distance

proc unwindFrames(): PFrame {.noinline.} =
  # The innermost call. The chain lasts until this thread asks again.
  var addresses {.noinit.}: array[deepestNativeTrace, pointer]
  let count =
    when defined(windows): int(captureStack(0, deepestNativeTrace, addr addresses, nil))
    else: int(backtrace(addr addresses, deepestNativeTrace))
  var found = 0
  var index = 0
  while index < count:
    let marker = markerAfter(addresses[index])
    inc index
    let line = if marker == nil: 0 else: int(cast[ptr int32](marker.shifted(4))[])
    if line < 0: break
    if line > 0:
      let name = cast[cstring](marker.shifted(15 + cast[ptr int32](marker.shifted(11))[]))
      let file = cast[cstring](cast[pointer](name).shifted(name.len + 1))
      nativeFrames[found] = TFrame(procname: name, filename: file, line: line)
      if found > 0: nativeFrames[found - 1].prev = addr nativeFrames[found]
      inc found
  if found > 0: result = addr nativeFrames[0]
