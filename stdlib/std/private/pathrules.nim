## The path syntax in force. Compile-time code opens the host's files, so it follows
## the host's rules; a running program follows the target's.

func hasWindowsRules*(): bool {.inline.} =
  ## Whether paths have drives, backslashes and no letter case.
  when nimvm:
    result = defined(nimtsWindowsHost)
  else:
    result = defined(windows)

func nativeSeparator*(): char {.inline.} =
  ## The separator that new paths are written with.
  if hasWindowsRules(): '\\' else: '/'

func isSeparator*(c: char): bool {.inline.} =
  ## Whether `c` ends a component.
  c == '/' or (c == '\\' and hasWindowsRules())

func componentEnd*(path: string, start: int): int =
  ## The index of the first separator from `start` on, or the length.
  result = start
  while result < path.len and not path[result].isSeparator: inc result

func componentStart*(path: string, stop, floor: int): int =
  ## Where the component that ends before `stop` begins; never below `floor`.
  result = stop
  while result > floor and not path[result - 1].isSeparator: dec result

func foldCase*(c: char): char {.inline.} =
  ## `c` as the file system compares it.
  if hasWindowsRules() and c in {'A'..'Z'}: char(ord(c) + 32) else: c

func startsWithLongShare(path: string): bool =
  path.len >= 8 and path[2] == '?' and path[3].isSeparator and path[4].foldCase == 'u' and
    path[5].foldCase == 'n' and path[6].foldCase == 'c' and path[7].isSeparator

func driveLength*(path: string): int =
  ## The length of a leading `C:`, `\\server\share`, `\\?\C:` or `\\?\UNC\server\share`.
  if not hasWindowsRules() or path.len < 2: return 0
  if not path[0].isSeparator:
    return if path[1] == ':': 2 else: 0
  if not path[1].isSeparator: return 0
  let serverStart = if path.startsWithLongShare: 8 else: 2
  let serverEnd = path.componentEnd(serverStart)
  if serverEnd == serverStart or serverEnd == path.len: return 0
  let shareEnd = path.componentEnd(serverEnd + 1)
  if shareEnd > serverEnd + 1: shareEnd else: 0

func rootLength*(path: string): int =
  ## The length of the drive together with the separator after it.
  result = path.driveLength
  if result < path.len and path[result].isSeparator: inc result
