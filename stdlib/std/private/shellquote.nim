## Quoting of arguments for a command line.

import pathrules

func quoteShellWindows*(s: string): string =
  ## `s` as one argument under the rules of Microsoft's C runtime. This does not
  ## protect the characters that `cmd.exe` interprets.
  let needsQuotes = s.len == 0 or ' ' in s or '\t' in s
  result = if needsQuotes: "\"" else: ""
  var backslashes = 0
  for c in s:
    if c == '"':
      for _ in 0 .. backslashes: result.add '\\'
    backslashes = if c == '\\': backslashes + 1 else: 0
    result.add c
  if needsQuotes:
    for _ in 1 .. backslashes: result.add '\\'
    result.add '"'

func quoteShellPosix*(s: string): string =
  ## `s` as one word of a POSIX shell.
  const harmless = {'a'..'z', 'A'..'Z', '0'..'9', '%', '+'..'/', ':', '=', '@', '_'}
  var needsQuotes = s.len == 0
  result = "'"
  for c in s:
    if c notin harmless: needsQuotes = true
    if c == '\'': result.add "'\"'\"'" else: result.add c
  if needsQuotes: result.add '\'' else: result = s

func quoteShell*(s: string): string =
  ## `s` as one argument on the system that runs this code.
  if hasWindowsRules(): quoteShellWindows(s) else: quoteShellPosix(s)

func quoteShellCommand*(args: openArray[string]): string =
  ## The command line that passes `args`.
  result = ""
  for index in 0 ..< args.len:
    if index > 0: result.add ' '
    result.add quoteShell(args[index])
