## Temporary files and directories with names that nobody can guess. The caller removes them.

import oserrors, sysrand
import private/[directories, pathtext, userdirs]

when defined(windows):
  import private/winapi
else:
  import private/linuxapi

const attempts = 10_000

proc genTempPath*(prefix, suffix: string, dir = ""): string =
  ## A path in `dir`, or else in `getTempDir()`, with eight random characters between
  ## `prefix` and `suffix`. Nothing is created.
  const alphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
  var name = prefix
  var noise: array[8, byte]
  doAssert urandom(noise), "the system has no source of random bytes"
  for value in noise: name.add alphabet[int(value) mod alphabet.len]
  (if dir.len > 0: dir else: getTempDir()) / (name & suffix)

proc createExclusively(path: string): cint =
  ## A descriptor for the new file, or -1 if the name is taken.
  when defined(windows):
    const readAndWrite = 2
    let handle = CreateFileW(path.widePath.chars, genericRead or genericWrite, shareAll, nil, createNew, normalAttribute, nil)
    if handle.isInvalid and GetLastError() != errorFileExists: raiseOSError(osLastError(), path)
    result = if handle.isInvalid: -1 else: descriptorOfHandle(handle, readAndWrite)
  else:
    result = openDescriptor(cstring(path), openReadWrite or openCreate or openExclusive or openCloseOnExec, cint 0o600)
    if result < 0 and lastErrno() != errorExists: raiseOSError(osLastError(), path)

proc createTempFile*(prefix, suffix: string, dir = ""): tuple[cfile: File, path: string] =
  ## Creates a file named as `genTempPath` does, and opens it for reading and writing.
  ## Raises `OSError` on failure.
  for _ in 1 .. attempts:
    result.path = genTempPath(prefix, suffix, dir)
    let descriptor = createExclusively(result.path)
    if descriptor >= 0:
      if not open(result.cfile, FileHandle(descriptor), fmReadWriteExisting): raiseOSError(osLastError(), result.path)
      return
  raise newException(OSError, "no free name for a temporary file like " & result.path)

proc createTempDir*(prefix, suffix: string, dir = ""): string =
  ## Creates a directory named as `genTempPath` does. Raises `OSError` on failure.
  for _ in 1 .. attempts:
    result = genTempPath(prefix, suffix, dir)
    if makeDirectory(result, 0o700): return
  raise newException(OSError, "no free name for a temporary directory like " & result)
