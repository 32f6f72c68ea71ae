## Copying, moving and removing single files.

import ../oserrors, filekinds, fileinfo, filelinks, pathtext

type CopyFlag* = enum ## What copying does with a symbolic link.
  cfSymlinkAsIs, ## Makes a link to the same target.
  cfSymlinkFollow, ## Copies the file that it points to.
  cfSymlinkIgnore ## Skips it.

when defined(windows):
  import winapi
  {.push stdcall.}
  proc CopyFileW(source, destination: WideChars, failIfExists: BOOL): BOOL {.importc.}
  proc MoveFileExW(source, destination: WideChars, flags: DWORD): BOOL {.importc.}
  proc DeleteFileW(path: WideChars): BOOL {.importc.}
  {.pop.}
else:
  import linuxapi
  proc rename(source, destination: cstring): cint {.importc, cdecl.}
  proc unlink(path: cstring): cint {.importc, cdecl.}

  proc copyContent(source, dest: string, bufferSize: int) =
    let input = openDescriptor(cstring(source), openReadOnly or openCloseOnExec)
    if input < 0: raiseOSError(osLastError(), source)
    defer: discard closeDescriptor(input)
    # Opening the destination empties it, so first rule out what would lose its content for nothing.
    if dirExists(source) or (fileExists(dest) and sameFile(source, dest)):
      raiseOSError(OSErrorCode(errorInvalid), source & ", " & dest)
    let output = openDescriptor(cstring(dest), openWriteOnly or openCreate or openTruncate or openCloseOnExec, cint 0o666)
    if output < 0: raiseOSError(osLastError(), dest)
    defer: discard closeDescriptor(output)
    var buffer = newString(max(bufferSize, 1))
    while true:
      let count = retryInterrupted readDescriptor(input, addr buffer[0], buffer.len)
      if count < 0: raiseOSError(osLastError(), source)
      if count == 0: break
      var sent = 0
      while sent < count:
        let written = retryInterrupted writeDescriptor(output, addr buffer[sent], count - sent)
        if written < 0: raiseOSError(osLastError(), dest)
        sent += written

proc raiseForPair(source, dest: string) =
  let code = osLastError()
  raiseOSError(code, source & ", " & dest)

proc copyFile*(source, dest: string, options = {cfSymlinkFollow}; bufferSize = 16_384)
    {.tags: [ReadDirEffect, ReadIOEffect, WriteIOEffect].} =
  ## Copies `source` over `dest`, whose directory must exist. Windows copies the attributes
  ## too; POSIX leaves permissions to `copyFileWithPermissions`. Raises `OSError` on failure.
  doAssert card(options) == 1, "options must hold exactly one cfSymlink flag"
  if cfSymlinkFollow notin options and symlinkExists(source):
    if cfSymlinkAsIs in options: createSymlink(expandSymlink(source), dest)
    return
  when defined(windows):
    if CopyFileW(source.widePath.chars, dest.widePath.chars, 0) == 0: raiseForPair(source, dest)
  else:
    copyContent(source, dest, bufferSize)

proc copyFileToDir*(source, dir: string, options = {cfSymlinkFollow}; bufferSize = 16_384) =
  ## Copies `source` into the existing directory `dir`, under the same name.
  if dir.len == 0: raise newException(ValueError, "dest is empty")
  copyFile(source, dir / source.lastPathPart, options, bufferSize)

proc copyFileWithPermissions*(source, dest: string, ignorePermissionErrors = true, options = {cfSymlinkFollow}) =
  ## Like `copyFile`, and then gives `dest` the permissions of `source`.
  copyFile(source, dest, options)
  if defined(windows) or (cfSymlinkFollow notin options and symlinkExists(source)): return
  try:
    setFilePermissions(dest, getFilePermissions(source))
  except OSError:
    if not ignorePermissionErrors: raise

proc tryRemoveFile*(file: string): bool {.tags: [WriteDirEffect].} =
  ## Removes `file`, even a read-only one. True if it is gone, or never was there.
  when defined(windows):
    let path = file.widePath
    if DeleteFileW(path.chars) != 0: return true
    let code = GetLastError()
    if code != errorAccessDenied: return code == errorFileNotFound or code == errorPathNotFound
    let attributes = GetFileAttributesW(path.chars)
    result = false
    if (attributes and (readOnlyAttribute or directoryAttribute)) == readOnlyAttribute:
      result = SetFileAttributesW(path.chars, normalAttribute) != 0 and DeleteFileW(path.chars) != 0
      if not result: discard SetFileAttributesW(path.chars, attributes)
    SetLastError(code)
  else:
    unlink(cstring(file)) == 0 or lastErrno() == errorNoEntry

proc removeFile*(file: string) {.tags: [WriteDirEffect].} =
  ## Removes `file` if it exists. Raises `OSError` on failure.
  if not tryRemoveFile(file): raiseOSError(osLastError(), file)

proc renameOnVolume*(source, dest: string): bool =
  ## Renames a file or directory. False if `dest` is on another volume; other failures raise.
  when defined(windows):
    const replaceExisting = 1
    result = MoveFileExW(source.widePath.chars, dest.widePath.chars, replaceExisting) != 0
    if not result and GetLastError() != errorNotSameDevice: raiseForPair(source, dest)
  else:
    result = rename(cstring(source), cstring(dest)) == 0
    if not result and lastErrno() != errorCrossDevice: raiseForPair(source, dest)

proc moveFile*(source, dest: string) {.tags: [ReadDirEffect, WriteDirEffect, ReadIOEffect, WriteIOEffect].} =
  ## Moves `source` over `dest`, across volumes too. A link is moved as a link. Raises `OSError` on failure.
  if not renameOnVolume(source, dest):
    copyFileWithPermissions(source, dest, options = {cfSymlinkAsIs})
    removeFile(source)
