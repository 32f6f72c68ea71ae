## The arguments that this program was started with.

func readWindowsArgument(line: string, position: var int): string =
  ## Microsoft's C runtime rules: backslashes are special only before a quote.
  result = ""
  var quoted = false
  while position < line.len and (quoted or line[position] notin {' ', '\t'}):
    var backslashes = 0
    while position < line.len and line[position] == '\\':
      inc backslashes
      inc position
    let atQuote = position < line.len and line[position] == '"'
    for _ in 1 .. (if atQuote: backslashes div 2 else: backslashes): result.add '\\'
    if atQuote:
      inc position
      if backslashes mod 2 == 1:
        result.add '"'
      elif quoted and position < line.len and line[position] == '"':
        result.add '"'
        inc position
      else:
        quoted = not quoted
    elif backslashes == 0:
      result.add line[position]
      inc position

func readPlainArgument(line: string, position: var int, quotes: set[char]): string =
  let quote = line[position]
  let quoted = quote in quotes
  if quoted: inc position
  let first = position
  while position < line.len and (if quoted: line[position] != quote else: line[position] > ' '): inc position
  result = line.substr(first, position - 1)
  if quoted or position == first: inc position

func splitArguments(line: string, start: int): seq[string] =
  result = @[]
  var position = start
  while position < line.len:
    if line[position] in {' ', '\t', '\n', '\r'}: inc position
    elif defined(windows): result.add readWindowsArgument(line, position)
    else: result.add readPlainArgument(line, position, {'"', '\''})

func parseCmdLine*(c: string): seq[string] =
  ## Splits a command line into arguments: on Windows as the C runtime does, elsewhere at
  ## white space, with single or double quotes around an argument that holds some.
  splitArguments(c, 0)

when defined(windows):
  import private/winapi
  proc GetCommandLineW(): WideChars {.importc, stdcall.}

  var parsedArguments {.threadvar.}: seq[string]

  proc argumentCount(): int =
    if parsedArguments.len == 0:
      let line = fromWide(GetCommandLineW())
      var position = 0
      # The program's name knows no escapes, since it may end in a backslash.
      parsedArguments.add(if line.len > 0: readPlainArgument(line, position, {'"'}) else: "")
      parsedArguments.add splitArguments(line, position)
    parsedArguments.len

  proc argument(index: int): string = parsedArguments[index]
else:
  var
    cmdCount {.importc.}: cint
    cmdLine {.importc.}: ptr UncheckedArray[cstring]

  proc argumentCount(): int = int(cmdCount)
  proc argument(index: int): string = $cmdLine[index]

# NimScript's `system` has its own.
when not defined(nimscript):
  proc paramCount*(): int {.tags: [ReadIOEffect].} =
    ## The number of arguments, not counting the program's name.
    max(argumentCount() - 1, 0)

proc paramStr*(i: int): string {.tags: [ReadIOEffect].} =
  ## Argument `i`, where 0 is the program's name. Raises `IndexDefect` past `paramCount()`.
  if i notin 0 ..< argumentCount():
    raise newException(IndexDefect, "index " & $i & " not in 0 .. " & $(argumentCount() - 1))
  argument(i)

proc commandLineParams*(): seq[string] =
  ## All arguments, without the program's name.
  result = @[]
  for index in 1 .. paramCount(): result.add paramStr(index)
