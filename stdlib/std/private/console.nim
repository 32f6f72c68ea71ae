## What `std/terminal` needs from the system.

when defined(windows):
  import winapi

  type ScreenInfo = object ## `CONSOLE_SCREEN_BUFFER_INFO`
    width, height, cursorX, cursorY: int16
    attributes: WORD
    left, top, right, bottom, maximumWidth, maximumHeight: int16

  {.push stdcall.}
  proc GetConsoleMode(console: HANDLE, mode: ptr DWORD): BOOL {.importc.}
  proc SetConsoleMode(console: HANDLE, mode: DWORD): BOOL {.importc.}
  proc GetConsoleScreenBufferInfo(console: HANDLE, information: ptr ScreenInfo): BOOL {.importc.}
  {.pop.}
  proc isDevice(descriptor: cint): cint {.importc: "_isatty", cdecl.}
  proc runtimeKey(): cint {.importc: "_getch", cdecl.}

  proc screen(information: var ScreenInfo): bool =
    GetConsoleScreenBufferInfo(GetStdHandle(-11), addr information) != 0 or
      GetConsoleScreenBufferInfo(GetStdHandle(-12), addr information) != 0
else:
  import linuxapi

  type TerminalModes = object ## `struct termios`
    input, output, control, local: uint32
    rest: array[44, uint8]

  {.push cdecl.}
  proc isDevice(descriptor: cint): cint {.importc: "isatty".}
  proc ioctl(descriptor: cint, request: uint): cint {.importc, varargs.}
  proc tcgetattr(descriptor: cint, modes: ptr TerminalModes): cint {.importc.}
  proc tcsetattr(descriptor, moment: cint, modes: ptr TerminalModes): cint {.importc.}
  proc cfmakeraw(modes: ptr TerminalModes) {.importc.}
  {.pop.}

  template withInputModes(raw: bool, body: untyped) =
    const
      afterOutput = 1
      echoFlag = 8'u32
    var saved = TerminalModes()
    let isTerminal = tcgetattr(0, addr saved) == 0
    var changed = saved
    if raw: cfmakeraw(addr changed) else: changed.local = changed.local and not echoFlag
    if isTerminal: discard tcsetattr(0, afterOutput, addr changed)
    try:
      body
    finally:
      if isTerminal: discard tcsetattr(0, afterOutput, addr saved)

proc isCharacterDevice*(f: File): bool =
  ## C's `isatty`.
  isDevice(cint(f.getFileHandle)) != 0

proc takesSequences*(f: File): bool =
  ## Whether escape sequences should be written to `f`. A Windows console is switched to interpret them.
  when defined(windows):
    const interpretSequences = 5'u32
    let console = handleOfDescriptor(cint(f.getFileHandle))
    var mode: DWORD = 0
    GetConsoleMode(console, addr mode) != 0 and
      ((mode and interpretSequences) == interpretSequences or SetConsoleMode(console, mode or interpretSequences) != 0)
  else:
    true

proc windowSize*(): tuple[columns, rows: int] =
  ## The size of the terminal; zeros if there is none.
  result = (0, 0)
  when defined(windows):
    var information = ScreenInfo()
    if screen(information): result = (int(information.right - information.left) + 1, int(information.bottom - information.top) + 1)
  else:
    const getWindowSize = 0x5413
    var size: array[4, uint16]
    let controlling = openDescriptor("/dev/tty", openReadOnly or openCloseOnExec)
    for descriptor in [cint 0, 1, 2, controlling]:
      if result.columns == 0 and ioctl(descriptor, getWindowSize, addr size) == 0: result = (int(size[1]), int(size[0]))
    if controlling >= 0: discard closeDescriptor(controlling)

proc cursorPosition*(): tuple[x, y: int] =
  ## The cursor's place in the window, from 0.
  stdout.flushFile
  when defined(windows):
    var information = ScreenInfo()
    if not screen(information): raise newException(IOError, "there is no console")
    (int(information.cursorX - information.left), int(information.cursorY - information.top))
  else:
    if not stdin.isCharacterDevice: raise newException(IOError, "there is no terminal")
    var answer = [0, 0]
    var field = 0
    withInputModes(raw = true):
      stdout.write "\e[6n"
      stdout.flushFile
      while true:
        let c = stdin.readChar
        if c == 'R': break
        if c == ';': field = 1
        elif c in {'0'..'9'}: answer[field] = answer[field] * 10 + ord(c) - ord('0')
    (answer[1] - 1, answer[0] - 1)

proc readKey*(): char =
  ## One key press, without echo.
  when defined(windows):
    result = char(runtimeKey() and 255)
  else:
    withInputModes(raw = true):
      result = stdin.readChar

proc readHiddenLine*(line: var string): bool =
  ## A line of standard input, without echo.
  when defined(windows):
    const echoInput = 4'u32
    let console = GetStdHandle(-10)
    var mode: DWORD = 0
    let isConsole = GetConsoleMode(console, addr mode) != 0 and SetConsoleMode(console, mode and not echoInput) != 0
    try:
      result = stdin.readLine(line)
    finally:
      if isConsole: discard SetConsoleMode(console, mode)
  else:
    withInputModes(raw = false):
      result = stdin.readLine(line)
