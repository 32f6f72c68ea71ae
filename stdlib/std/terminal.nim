## Colours, the cursor and key presses in a terminal.
##
## Control is by ANSI escape sequences, which the Windows console has understood since Windows 10.
## On Windows nothing is sent to a file that is not a console.

import colors, envvars, macros, private/console

type
  Style* = enum ## Ways to draw text; terminals differ in which they support.
    styleBright = 1, styleDim, styleItalic, styleUnderscore, styleBlink, styleBlinkRapid, styleReverse,
    styleHidden, styleStrikethrough
  ForegroundColor* = enum ## The terminal's own colours for text.
    fgBlack = 30, fgRed, fgGreen, fgYellow, fgBlue, fgMagenta, fgCyan, fgWhite, fg8Bit, fgDefault
  BackgroundColor* = enum ## The terminal's own colours for the background.
    bgBlack = 40, bgRed, bgGreen, bgYellow, bgBlue, bgMagenta, bgCyan, bgWhite, bg8Bit, bgDefault
  TerminalCmd* = enum ## Arguments of `styledWrite`: reset all, or say what the next `Color` is for.
    resetStyle, fgColor, bgColor

const ansiResetCode* = "\e[0m" ## Returns to the default style and colours.

var trueColorsEnabled {.threadvar.}: bool
var colorsBackground {.threadvar.}: bool

proc control(f: File, sequence: string) =
  if takesSequences(f): f.write sequence

proc isatty*(f: File): bool =
  ## Whether `f` is a terminal or another character device.
  isCharacterDevice(f)

proc dimension(measured: int, variable: string, fallback: int): int =
  result = 0
  for digit in getEnv(variable):
    result = if digit in {'0'..'9'} and result in 0 .. 9999: result * 10 + ord(digit) - ord('0') else: -1
  if result <= 0: result = if measured > 0: measured else: fallback

proc terminalWidth*(): int =
  ## The number of columns: `COLUMNS` if it is set, or the terminal's, or 80.
  dimension(windowSize().columns, "COLUMNS", 80)

proc terminalHeight*(): int =
  ## The number of rows: `LINES` if it is set, or the terminal's, or 0.
  dimension(windowSize().rows, "LINES", 0)

proc terminalSize*(): tuple[w, h: int] =
  ## `terminalWidth` and `terminalHeight`.
  (terminalWidth(), terminalHeight())

proc getCursorPos*(): tuple[x, y: int] =
  ## The cursor's column and row, from 0. Raises `IOError` if there is no terminal to ask.
  cursorPosition()

proc hideCursor*(f: File) =
  ## Makes the cursor invisible.
  f.control "\e[?25l"

proc showCursor*(f: File) =
  ## Makes the cursor visible.
  f.control "\e[?25h"

proc setCursorPos*(f: File, x, y: int) =
  ## Moves the cursor; (0, 0) is the top left corner.
  f.control "\e[" & $(y + 1) & ';' & $(x + 1) & 'f'

proc setCursorXPos*(f: File, x: int) =
  ## Moves the cursor to column `x`, from 0.
  f.control "\e[" & $(x + 1) & 'G'

proc setCursorYPos*(f: File, y: int) =
  ## Moves the cursor to row `y`, from 0.
  f.control "\e[" & $(y + 1) & 'd'

proc cursorUp*(f: File, count = 1) =
  ## Moves the cursor up by `count` cells.
  f.control "\e[" & $count & 'A'

proc cursorDown*(f: File, count = 1) =
  ## Moves the cursor down by `count` cells.
  f.control "\e[" & $count & 'B'

proc cursorForward*(f: File, count = 1) =
  ## Moves the cursor right by `count` cells.
  f.control "\e[" & $count & 'C'

proc cursorBackward*(f: File, count = 1) =
  ## Moves the cursor left by `count` cells.
  f.control "\e[" & $count & 'D'

proc eraseLine*(f: File) =
  ## Clears the current line, and moves to its start.
  f.control "\e[2K\e[1G"

proc eraseScreen*(f: File) =
  ## Clears the screen.
  f.control "\e[2J" & (when defined(windows): "\e[H" else: "")

proc resetAttributes*(f: File) =
  ## Returns to the default style and colours.
  f.control ansiResetCode

proc resetAttributes*() {.noconv.} =
  ## Resets standard output; fit for `addExitProc`.
  resetAttributes stdout

func ansiStyleCode*(style: int): string =
  ## The sequence that selects graphic rendition number `style`.
  "\e[" & $style & 'm'

func ansiStyleCode*(style: Style): string =
  ## The sequence that turns `style` on.
  ansiStyleCode(ord(style))

func colorCode(code: int, bright: bool): string = ansiStyleCode(if bright: code + 60 else: code)

func trueColorCode(layer: int, color: Color): string =
  let (r, g, b) = color.extractRGB
  "\e[" & $layer & ";2;" & $r & ';' & $g & ';' & $b & 'm'

func ansiForegroundColorCode*(fg: ForegroundColor, bright = false): string =
  ## The sequence that selects a text colour.
  colorCode(ord(fg), bright)

func ansiForegroundColorCode*(color: Color): string =
  ## The sequence that selects a 24-bit text colour.
  trueColorCode(38, color)

func ansiBackgroundColorCode*(color: Color): string =
  ## The sequence that selects a 24-bit background colour.
  trueColorCode(48, color)

proc setStyle*(f: File, style: set[Style]) =
  ## Turns these styles on.
  for one in style: f.control ansiStyleCode(one)

proc setForegroundColor*(f: File, fg: ForegroundColor, bright = false) =
  ## Selects a text colour.
  f.control colorCode(ord(fg), bright)

proc setBackgroundColor*(f: File, bg: BackgroundColor, bright = false) =
  ## Selects a background colour.
  f.control colorCode(ord(bg), bright)

proc setForegroundColor*(f: File, color: Color) =
  ## Selects a 24-bit text colour, if `enableTrueColors` succeeded.
  if trueColorsEnabled: f.control ansiForegroundColorCode(color)

proc setBackgroundColor*(f: File, color: Color) =
  ## Selects a 24-bit background colour, if `enableTrueColors` succeeded.
  if trueColorsEnabled: f.control ansiBackgroundColorCode(color)

proc isTrueColorSupported*(): bool =
  ## Whether the terminal shows 24-bit colours.
  if defined(windows): takesSequences(stdout) else: getEnv("COLORTERM") in ["truecolor", "24bit"]

proc enableTrueColors*() =
  ## Turns 24-bit colours on for this thread, if the terminal has them.
  trueColorsEnabled = isTrueColorSupported()

proc disableTrueColors*() =
  ## Turns 24-bit colours off for this thread.
  trueColorsEnabled = false

proc writeStyled*(txt: string, style: set[Style] = {styleBright}) =
  ## Writes `txt` to standard output in `style`, and then resets.
  stdout.setStyle style
  stdout.write txt
  stdout.resetAttributes

proc apply(f: File, text: string) = f.write text
proc apply(f: File, style: Style) = f.setStyle({style})
proc apply(f: File, styles: set[Style]) = f.setStyle styles
proc apply(f: File, color: ForegroundColor) = f.setForegroundColor color
proc apply(f: File, color: BackgroundColor) = f.setBackgroundColor color

proc apply(f: File, color: Color) =
  if colorsBackground: f.setBackgroundColor color else: f.setForegroundColor color

proc apply(f: File, command: TerminalCmd) =
  if command == resetStyle: f.resetAttributes else: colorsBackground = command == bgColor

macro styledWrite*(f: File, m: varargs[typed]): untyped =
  ## Writes strings, applying the styles, colours and `TerminalCmd` values between them. Then it resets.
  let file = genSym(nskLet, "file")
  result = newStmtList(newLetStmt(file, f))
  var onlyText = true
  for argument in m:
    result.add newCall(bindSym"apply", file, argument)
    onlyText = onlyText and argument.kind in nnkStrLit .. nnkTripleStrLit
  if not onlyText: result.add newCall(bindSym"resetAttributes", file)

template styledWriteLine*(f: File, args: varargs[untyped]) =
  ## `styledWrite`, and then a line break.
  styledWrite(f, args)
  write(f, "\n")

template styledEcho*(args: varargs[untyped]) =
  ## `styledWriteLine` to standard output.
  styledWriteLine(stdout, args)

proc getch*(): char =
  ## Waits for one key press, which is not echoed.
  readKey()

proc readPasswordFromStdin*(prompt: string, password: var string): bool =
  ## Prompts, and reads a line that is not echoed. False at the end of the input.
  stdout.write prompt
  stdout.flushFile
  result = readHiddenLine(password)
  stdout.write "\n"

proc readPasswordFromStdin*(prompt = "password: "): string =
  ## Prompts, and returns a line that is not echoed.
  result = ""
  discard readPasswordFromStdin(prompt, result)

proc hideCursor*() =
  ## `hideCursor` on standard output.
  hideCursor(stdout)

proc showCursor*() =
  ## `showCursor` on standard output.
  showCursor(stdout)

proc setCursorPos*(x, y: int) =
  ## `setCursorPos` on standard output.
  setCursorPos(stdout, x, y)

proc setCursorXPos*(x: int) =
  ## `setCursorXPos` on standard output.
  setCursorXPos(stdout, x)

proc setCursorYPos*(y: int) =
  ## `setCursorYPos` on standard output.
  setCursorYPos(stdout, y)

proc cursorUp*(count = 1) =
  ## `cursorUp` on standard output.
  cursorUp(stdout, count)

proc cursorDown*(count = 1) =
  ## `cursorDown` on standard output.
  cursorDown(stdout, count)

proc cursorForward*(count = 1) =
  ## `cursorForward` on standard output.
  cursorForward(stdout, count)

proc cursorBackward*(count = 1) =
  ## `cursorBackward` on standard output.
  cursorBackward(stdout, count)

proc eraseLine*() =
  ## `eraseLine` on standard output.
  eraseLine(stdout)

proc eraseScreen*() =
  ## `eraseScreen` on standard output.
  eraseScreen(stdout)

proc setStyle*(style: set[Style]) =
  ## `setStyle` on standard output.
  setStyle(stdout, style)

proc setForegroundColor*(fg: ForegroundColor, bright = false) =
  ## `setForegroundColor` on standard output.
  setForegroundColor(stdout, fg, bright)

proc setBackgroundColor*(bg: BackgroundColor, bright = false) =
  ## `setBackgroundColor` on standard output.
  setBackgroundColor(stdout, bg, bright)

proc setForegroundColor*(color: Color) =
  ## `setForegroundColor` on standard output.
  setForegroundColor(stdout, color)

proc setBackgroundColor*(color: Color) =
  ## `setBackgroundColor` on standard output.
  setBackgroundColor(stdout, color)
