# Output to a Windows console. It goes there as UTF-16, so it is right under any code page, and none has to be changed.

type ConsoleOutput = object
  isKnown, isConsole: bool
  missing: int8 # The bytes that the last character still lacks: a write may end in the middle of one.
  partial: int32

var consoleOutputs: array[1 .. 2, ConsoleOutput]

proc getConsoleMode(handle: int; mode: ptr uint32): cint {.importc: "GetConsoleMode", stdcall.}
proc writeConsole(handle: int; text: pointer; count: uint32; written: ptr uint32; reserved: pointer): cint {.
    importc: "WriteConsoleW", stdcall.}

proc writeToConsole(file: File; data: pointer; size: int): bool =
  # False if `file` is not a console, and then nothing is written.
  let descriptor = cFileno(file)
  if descriptor != 1 and descriptor != 2: return false
  let console = addr consoleOutputs[descriptor]
  if console.isKnown and not console.isConsole: return false
  let handle = osHandleOf(descriptor)
  var ignored: uint32
  console.isConsole = getConsoleMode(handle, addr ignored) != 0
  console.isKnown = true
  if not console.isConsole: return false

  cFflush(file) # What C code has buffered comes first.
  var units {.noinit.}: array[512, uint16]
  var count = 0
  var index = 0
  while index < size:
    let unit = int32(cast[ptr UncheckedArray[uint8]](data)[index])
    var point = 0xFFFD'i32
    if console.missing > 0 and (unit and 0xC0) != 0x80:
      console.missing = 0 # The character was cut short; this byte is read again.
    else:
      inc index
      if console.missing > 0:
        point = console.partial shl 6 or (unit and 0x3F)
        dec console.missing
      elif unit < 0x80:
        point = unit
      elif unit >= 0xC2 and unit < 0xF5:
        console.missing = if unit < 0xE0: 1 elif unit < 0xF0: 2 else: 3
        point = unit and (0x3F'i32 shr console.missing)
    if console.missing > 0:
      console.partial = point
    else:
      if point > 0xFFFF:
        units[count] = uint16(0xD7C0 + point shr 10)
        inc count
        point = 0xDC00 + (point and 0x3FF)
      units[count] = uint16(point)
      inc count
    if count >= units.len - 1 or index == size:
      discard writeConsole(handle, addr units, uint32(count), addr ignored, nil)
      count = 0
  true
