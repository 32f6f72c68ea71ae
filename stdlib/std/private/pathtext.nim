## Operations on the text of a path. None of them touches the file system.

import ../pathnorm, pathrules

func endsWithSeparator(path: string): bool {.inline.} =
  path.len > 0 and path[^1].isSeparator

func normalizePathEnd*(path: var string, trailingSep = false) =
  ## Makes `path` end in one separator if `trailingSep`, and else in none. A root stays a root.
  if path.len == 0: return
  var stop = path.len
  while stop > 0 and (path[stop - 1].isSeparator or
      (stop > 1 and path[stop - 1] == '.' and path[stop - 2].isSeparator)):
    dec stop
  path.setLen stop
  if trailingSep or stop == 0: path.add nativeSeparator()

func normalizePathEnd*(path: string, trailingSep = false): string =
  ## A copy of `path` with its end normalized.
  result = path
  normalizePathEnd(result, trailingSep)

func joinPath*(parts: varargs[string]): string =
  ## The normalized path made of all `parts`. It ends in a separator if the last
  ## part that is not empty does.
  result = ""
  var state = 0
  for part in parts:
    if part.len > 0:
      addNormalizePath(part, result, state)
      if part.endsWithSeparator and not result.endsWithSeparator: result.add nativeSeparator()
      elif not part.endsWithSeparator: normalizePathEnd(result)

func joinPath*(head, tail: string): string =
  ## The normalized path of `tail` inside `head`.
  joinPath([head, tail])

func `/`*(head, tail: string): string {.inline.} =
  ## Short for `joinPath(head, tail)`.
  joinPath(head, tail)

func nameStart(path: string): int =
  path.componentStart(path.len, path.driveLength)

func directoryBefore(path: string, name: int): string =
  path.substr(0, if name == 1 or name == path.driveLength: name - 1 else: name - 2)

func splitPath*(path: string): tuple[head, tail: string] =
  ## What stands before and after the last separator.
  let name = path.nameStart
  (path.directoryBefore(name), path.substr(name))

func isAbsolute*(path: string): bool {.raises: [].} =
  ## Whether `path` starts at a root or, on Windows, with a drive.
  path.len > 0 and (path[0].isSeparator or (path.driveLength == 2 and path[0].foldCase in {'a'..'z'}))

func parentDir*(path: string): string =
  ## The directory that holds `path`: "." for a bare name, and "" for a root.
  result = normalizePath(path)
  let root = result.rootLength
  let name = result.nameStart
  if result.len == root or result == "." or result == "..":
    result.setLen 0
  elif name == 0:
    result = "."
  else:
    result.setLen(if name > root or (name > 1 and result[name - 1].isSeparator): name - 1 else: name)

func tailDir*(path: string): string =
  ## `path` without its first component.
  var position = path.componentEnd(path.driveLength)
  while position < path.len and path[position].isSeparator: inc position
  path.substr(position)

func lastInnerSeparator(path: string): int =
  let drive = path.driveLength
  let stop = if path.endsWithSeparator: path.len - 1 else: path.len
  let name = path.componentStart(stop, drive)
  if name > drive: name - 1 else: -1

func isRootDir*(path: string): bool =
  ## Whether `path` names no directory above its last component.
  path.lastInnerSeparator < 0

func ancestry(path: string, fromRoot, inclusive: bool): seq[string] =
  result = @[]
  if fromRoot:
    for index in path.driveLength ..< path.high:
      if path[index].isSeparator and (index == 0 or not path[index - 1].isSeparator):
        result.add path.substr(0, index)
    if inclusive: result.add path
  else:
    if inclusive: result.add path
    var current = path
    while not current.isRootDir:
      current = current.parentDir
      result.add current

iterator parentDirs*(path: string, fromRoot = false, inclusive = true): string =
  ## The directories named in `path`, innermost first unless `fromRoot`.
  ## With `inclusive`, `path` itself is among them.
  for directory in ancestry(path, fromRoot, inclusive): yield directory

func `/../`*(head, tail: string): string =
  ## `tail` beside `head`, or inside it if `head` names no parent.
  let separator = head.lastInnerSeparator
  if separator < 0: head / tail else: head.substr(0, separator) / tail

func searchExtPos*(path: string): int =
  ## The index of the dot that starts the extension, or -1. Leading dots start none.
  var first = path.nameStart
  while first < path.len and path[first] == '.': inc first
  for index in countdown(path.high, first):
    if path[index] == '.': return index
  -1

func splitFile*(path: string): tuple[dir, name, ext: string] =
  ## The directory, the name, and the extension with its dot.
  let name = path.nameStart
  var dot = path.len
  for index in countdown(path.high - 1, name + 1):
    if path[index] == '.' and path[index + 1] != '.':
      dot = index
      break
  (path.directoryBefore(name), path.substr(name, dot - 1), path.substr(dot))

func extractFilename*(path: string): string =
  ## What follows the last separator.
  path.substr(path.nameStart)

func lastPathPart*(path: string): string =
  ## The last component, even if separators follow it.
  path.normalizePathEnd(false).extractFilename

func dotted(ext: string): string =
  if ext.len == 0 or ext[0] == '.': ext else: '.' & ext

func changeFileExt*(filename, ext: string): string =
  ## `filename` with the extension `ext`, or with none if `ext` is empty.
  let dot = filename.searchExtPos
  (if dot < 0: filename else: filename.substr(0, dot - 1)) & ext.dotted

func addFileExt*(filename, ext: string): string =
  ## `filename` with the extension `ext`, unless it has one already.
  if filename.searchExtPos < 0: filename & ext.dotted else: filename

func cmpPaths*(pathA, pathB: string): int =
  ## Orders two paths by their normalized form; letter case counts as the file system has it.
  let a = normalizePath(pathA)
  let b = normalizePath(pathB)
  for index in 0 ..< min(a.len, b.len):
    if a[index].foldCase != b[index].foldCase: return ord(a[index].foldCase) - ord(b[index].foldCase)
  a.len - b.len

func unixToNativePath*(path: string, drive = ""): string =
  ## `path` with native separators. On Windows an absolute one is put on `drive`, if given.
  if not hasWindowsRules(): return path
  result = if drive.len > 0 and path.len > 0 and path[0] == '/': drive & ':' else: ""
  for c in path: result.add(if c == '/': '\\' else: c)

func normalizedPath*(path: string): string =
  ## `path` without `.` components, repeated or trailing separators, and `name/..` pairs.
  pathnorm.normalizePath(path)

func normalizePath*(path: var string) =
  ## Replaces `path` by `normalizedPath(path)`.
  path = normalizedPath(path)

func normalizeExe*(file: var string) =
  ## On POSIX, puts `./` before a bare name so that a shell does not look it up in `PATH`.
  if not hasWindowsRules() and file.len > 0 and file.nameStart == 0 and file != "." and file != "..":
    file = "./" & file

func components(path: string): seq[string] =
  result = @[]
  var position = path.rootLength
  while position < path.len and path != ".":
    let stop = path.componentEnd(position)
    result.add path.substr(position, stop - 1)
    position = stop + 1

func routeFrom*(base, path: string, sep: char): string =
  ## The way from `base` to `path`, which are both absolute or both relative.
  ## Between two drives there is none, and `path` is returned.
  if cmpPaths(path.substr(0, path.driveLength - 1), base.substr(0, base.driveLength - 1)) != 0: return path
  let target = path.normalizedPath.components
  let start = base.normalizedPath.components
  var shared = 0
  while shared < min(target.len, start.len) and cmpPaths(target[shared], start[shared]) == 0: inc shared
  result = ""
  for _ in shared ..< start.len: result.add ".." & sep
  for index in shared ..< target.len: result.add target[index] & sep
  if result.len == 0: result = "." else: result.setLen result.len - 1
