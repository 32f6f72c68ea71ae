## Questions to the host's file system at compile time.

import private/filekinds

proc staticFileExists*(filename: string): bool {.compileTime.} =
  ## Whether the host has the regular file `filename`.
  fileExists(filename)

proc staticDirExists*(dir: string): bool {.compileTime.} =
  ## Whether the host has the directory `dir`.
  dirExists(dir)
