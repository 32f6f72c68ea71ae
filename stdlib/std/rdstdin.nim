## Prompts for a line of standard input. Editing is what the terminal offers itself.

proc readLineFromStdin*(prompt: string, line: var string): bool {.tags: [ReadIOEffect, WriteIOEffect].} =
  ## Shows `prompt`, and replaces `line` by the next line. False at the end of the input.
  stdout.write prompt
  stdout.flushFile
  stdin.readLine(line)

proc readLineFromStdin*(prompt: string): string {.tags: [ReadIOEffect, WriteIOEffect].} =
  ## Shows `prompt`, and returns the next line. Raises `EOFError` at the end of the input.
  result = ""
  if not readLineFromStdin(prompt, result): raise newException(EOFError, "EOF reached")
