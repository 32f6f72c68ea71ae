## `Path`: a string that the type system knows to be a path. The operations are those of `std/os`.

import hashes, envvars
import private/[filekinds, osseps, pathrules, pathtext, userdirs]
export osseps, ReadDirEffect, WriteDirEffect

type Path* = distinct string ## The path of a file or directory.

func hash*(x: Path): Hash =
  ## A hash that is the same for paths that compare equal.
  var text = normalizedPath(string(x))
  for c in text.mitems: c = c.foldCase
  hash(text)

template `$`*(x: Path): string =
  ## The text of the path.
  string(x)

func `==`*(x, y: Path): bool =
  ## Compares the normalized paths; letter case counts as the file system has it.
  cmpPaths(string(x), string(y)) == 0

func `/`*(head, tail: Path): Path =
  ## The normalized path of `tail` inside `head`.
  Path(joinPath(string(head), string(tail)))

func add*(x: var Path, y: Path) =
  ## Appends the text of `y`, with no separator between.
  string(x).add string(y)

func splitPath*(path: Path): tuple[head, tail: Path] =
  ## What stands before and after the last separator.
  let parts = splitPath(string(path))
  (Path(parts.head), Path(parts.tail))

func splitFile*(path: Path): tuple[dir, name: Path, ext: string] =
  ## The directory, the name, and the extension with its dot.
  let parts = splitFile(string(path))
  (Path(parts.dir), Path(parts.name), parts.ext)

func isAbsolute*(path: Path): bool =
  ## Whether `path` starts at a root or with a drive.
  isAbsolute(string(path))

proc relativePath*(path, base: Path, sep = nativeSeparator()): Path =
  ## The way from `base` to `path`, written with `sep`.
  Path(relativePath(string(path), string(base), sep))

proc isRelativeTo*(path: Path, base: Path): bool =
  ## Whether `path` is `base` or lies below it.
  isRelativeTo(string(path), string(base))

func parentDir*(path: Path): Path =
  ## The directory that holds `path`.
  Path(parentDir(string(path)))

func tailDir*(path: Path): Path =
  ## `path` without its first component.
  Path(tailDir(string(path)))

func isRootDir*(path: Path): bool =
  ## Whether `path` names no directory above its last component.
  isRootDir(string(path))

iterator parentDirs*(path: Path, fromRoot = false, inclusive = true): Path =
  ## The directories named in `path`, innermost first unless `fromRoot`.
  for directory in parentDirs(string(path), fromRoot, inclusive): yield Path(directory)

func `/../`*(head, tail: Path): Path =
  ## `tail` beside `head`, or inside it if `head` names no parent.
  Path(string(head) /../ string(tail))

func extractFilename*(path: Path): Path =
  ## What follows the last separator.
  Path(extractFilename(string(path)))

func lastPathPart*(path: Path): Path =
  ## The last component, even if separators follow it.
  Path(lastPathPart(string(path)))

func changeFileExt*(filename: Path, ext: string): Path =
  ## `filename` with the extension `ext`, or with none if `ext` is empty.
  Path(changeFileExt(string(filename), ext))

func addFileExt*(filename: Path, ext: string): Path =
  ## `filename` with the extension `ext`, unless it has one already.
  Path(addFileExt(string(filename), ext))

func unixToNativePath*(path: Path, drive = Path("")): Path =
  ## `path` with native separators; on Windows an absolute one is put on `drive`, if given.
  Path(unixToNativePath(string(path), string(drive)))

proc getCurrentDir*(): Path {.tags: [].} =
  ## The working directory of this process.
  Path(when defined(nimscript): system.getCurrentDir() else: filekinds.getCurrentDir())

proc normalizeExe*(file: var Path) =
  ## On POSIX, puts `./` before a bare name.
  normalizeExe(string(file))

proc normalizePath*(path: var Path) =
  ## Drops `.` components, repeated or trailing separators, and `name/..` pairs.
  normalizePath(string(path))

proc normalizePathEnd*(path: var Path, trailingSep = false) =
  ## Makes `path` end in one separator if `trailingSep`, and else in none.
  normalizePathEnd(string(path), trailingSep)

proc absolutePath*(path: Path, root = paths.getCurrentDir()): Path =
  ## `path` if it is absolute, and else `root / path`.
  Path(absolutePath(string(path), string(root)))

proc expandTilde*(path: Path): Path {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## `path` with a leading `~` component replaced by the home directory.
  Path(expandTilde(string(path)))
