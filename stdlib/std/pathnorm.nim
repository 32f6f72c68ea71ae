## Rewrites paths in their shortest form, without asking the file system.

import private/pathrules

type PathIter* = object
  ## A cursor over the components of a path.
  position: int

func hasNext*(it: PathIter; x: string): bool =
  ## Whether `x` has a component that `it` has not passed.
  it.position < x.len

func next*(it: var PathIter; x: string): (int, int) =
  ## The first and last index of the next component. A leading separator is a component.
  let first = it.position
  let stop = if first == 0 and x.len > 0 and x[0].isSeparator: 1 else: x.componentEnd(first)
  it.position = stop
  while it.position < x.len and x[it.position].isSeparator: inc it.position
  (first, stop - 1)

func isDots(path: string, first, stop, count: int): bool {.inline.} =
  stop - first == count and path[first] == '.' and path[stop - 1] == '.'

func dropLastName(path: var string, root: int): bool =
  ## Cancels the last component against a `..`, unless it is `.` or `..` itself.
  var stop = path.len
  if stop > root and path[stop - 1].isSeparator: dec stop
  let first = path.componentStart(stop, root)
  result = first < stop and not path.isDots(first, stop, 1) and not path.isDots(first, stop, 2)
  if result: path.setLen max(root, first - 1)

func addNormalizePath*(x: string; result: var string; state: var int; dirSep = nativeSeparator()) =
  ## Appends the components of `x` to `result`. `state` starts as 0 and carries what
  ## one call needs to know of the earlier ones.
  if x.len == 0: return
  var position = 0
  if state == 0:
    position = x.rootLength
    for index in 0 ..< position:
      result.add(if x[index].isSeparator: dirSep else: x[index])
    state = 1 + (if position > 0: result.len else: 0)
  while position < x.len:
    let stop = x.componentEnd(position)
    let cancelled = x.isDots(position, stop, 2) and result.dropLastName(state - 1)
    if stop > position and not cancelled and not x.isDots(position, stop, 1):
      if result.len > 0 and result[^1] != dirSep and not result[^1].isSeparator:
        # `C:name` is relative to the drive's current directory, and must stay so.
        if position != 2 or result.len != 2 or x.driveLength != 2: result.add dirSep
      for index in position ..< stop: result.add x[index]
    position = stop + 1
  if result.len == 0: result.add '.'

func normalizePath*(path: string; dirSep = nativeSeparator()): string =
  ## `path` without `.` components, repeated or trailing separators, and `name/..` pairs.
  result = newStringOfCap(path.len)
  var state = 0
  addNormalizePath(path, result, state, dirSep)
