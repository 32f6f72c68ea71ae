## Directories, named by `Path`. `std/os` describes the options.

from paths import Path
import private/[directories, filekinds]
export PathComponent

proc dirExists*(dir: Path): bool =
  ## Whether `dir` is a directory or a link to one.
  dirExists(string(dir))

proc createDir*(dir: Path) =
  ## Creates `dir` and those of its parents that are missing.
  createDir(string(dir))

proc existsOrCreateDir*(dir: Path): bool =
  ## True if `dir` exists; otherwise creates it, but not its parents.
  existsOrCreateDir(string(dir))

proc removeDir*(dir: Path, checkDir = false) =
  ## Removes `dir` with all that it holds.
  removeDir(string(dir), checkDir)

proc moveDir*(source, dest: Path) =
  ## Moves the directory `source` to `dest`.
  moveDir(string(source), string(dest))

iterator walkDir*(dir: Path; relative = false, checkDir = false, skipSpecial = false): tuple[kind: PathComponent, path: Path] =
  ## The entries of `dir`.
  for entry in walkDir(string(dir), relative, checkDir, skipSpecial): yield (entry.kind, Path(entry.path))

iterator walkDirRec*(dir: Path, yieldFilter = {pcFile}, followFilter = {pcDir}, relative = false,
                     checkDir = false, skipSpecial = false): Path =
  ## The paths below `dir` whose kind is in `yieldFilter`.
  for path in walkDirRec(string(dir), yieldFilter, followFilter, relative, checkDir, skipSpecial): yield Path(path)

proc setCurrentDir*(newDir: Path) =
  ## Changes the working directory.
  setCurrentDir(string(newDir))
