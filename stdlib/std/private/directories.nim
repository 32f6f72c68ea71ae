## Listing, creating, copying and removing directories.

import ../oserrors, filekinds, fileinfo, fileops, pathrules, pathtext

type Entry = tuple[kind: PathComponent, path: string]

when defined(windows):
  import winapi
  proc CreateDirectoryW(path: WideChars, security: pointer): BOOL {.importc, stdcall.}
  proc RemoveDirectoryW(path: WideChars): BOOL {.importc, stdcall.}

  func kindOf(found: FindData): PathComponent =
    # Other reparse points, such as OneDrive's, are ordinary files to a program.
    const nameSurrogate = 0x2000_0000'u32
    result = if (found.attributes and directoryAttribute) != 0: pcDir else: pcFile
    if (found.attributes and reparseAttribute) != 0 and (found.reparseTag and nameSurrogate) != 0: inc result

  proc search(pattern: string, entries: var seq[Entry]): bool =
    var found = FindData()
    let handle = FindFirstFileW(pattern.widePath.chars, addr found)
    if handle.isInvalid: return GetLastError() == errorFileNotFound
    while true:
      let name = fromWide(cast[WideChars](addr found.name))
      if name != "." and name != "..": entries.add (found.kindOf, name)
      if FindNextFileW(handle, addr found) == 0: break
    let code = osLastError()
    discard FindClose(handle)
    if int32(code) != errorNoMoreFiles: raiseOSError(code, pattern)
    true
else:
  import linuxapi

  type
    DirectoryRecord = object ## `struct dirent`
      inode, offset: int64
      length: uint16
      kind: uint8
      name: array[256, char]
    GlobResult = object ## `glob_t`
      count: int
      paths: ptr UncheckedArray[cstring]
      reserved: array[7, int]

  {.push cdecl.}
  proc opendir(path: cstring): pointer {.importc.}
  proc readdir(directory: pointer): ptr DirectoryRecord {.importc.}
  proc closedir(directory: pointer): cint {.importc.}
  proc mkdir(path: cstring, mode: uint32): cint {.importc.}
  proc rmdir(path: cstring): cint {.importc.}
  proc glob(pattern: cstring, flags: cint, onError: pointer, found: ptr GlobResult): cint {.importc.}
  proc globfree(found: ptr GlobResult) {.importc.}
  {.pop.}

  proc classify(path: string): tuple[kind: PathComponent, special: bool] =
    var status = FileStatus()
    let isLink = statusOfLink(cstring(path), addr status) == 0 and status.isLink
    let exists = statusOfPath(cstring(path), addr status) == 0
    result = ((if exists and status.isDirectory: pcDir else: pcFile), exists and not (status.isDirectory or status.isRegular))
    if isLink: inc result.kind

proc listOnHost(dir: string): seq[(int, string)] {.compileTimeHook: "listDir".} =
  raiseAssert "only compile-time code lists the host's directories"

proc listOnTarget(dir: string, checkDir, skipSpecial: bool): seq[Entry] =
  result = @[]
  when defined(windows):
    if not search(dir / "*", result) and checkDir: raiseOSError(osLastError(), dir)
  else:
    const
      directoryRecord = 4'u8
      regularRecord = 8'u8
    let stream = opendir(cstring(dir))
    if stream == nil:
      if checkDir: raiseOSError(osLastError(), dir)
      return
    while true:
      let record = readdir(stream)
      if record == nil: break
      let name = $cast[cstring](addr record.name)
      if name == "." or name == "..": continue
      if record.kind == directoryRecord: result.add (pcDir, name)
      elif record.kind == regularRecord: result.add (pcFile, name)
      else:
        let (kind, special) = classify(dir & '/' & name)
        if not (special and skipSpecial): result.add (kind, name)
    discard closedir(stream)

proc list(dir: string, relative, checkDir, skipSpecial: bool): seq[Entry] {.tags: [ReadDirEffect].} =
  when nimvm:
    if checkDir and not dirExists(dir): raise newException(OSError, "no such directory: " & dir)
    result = @[]
    for (kind, name) in listOnHost(dir): result.add (PathComponent(kind), name)
  else:
    result = listOnTarget(dir, checkDir, skipSpecial)
  if not relative:
    for index in 0 ..< result.len: result[index].path = dir / result[index].path

iterator walkDir*(dir: string; relative = false, checkDir = false, skipSpecial = false):
    tuple[kind: PathComponent, path: string] {.tags: [ReadDirEffect].} =
  ## The entries of `dir` as they stood when the loop began; with `relative`, just their names.
  ## `checkDir` raises `OSError` if `dir` cannot be read; `skipSpecial` omits devices, pipes and sockets.
  for entry in list(dir, relative, checkDir, skipSpecial): yield entry

iterator walkDirRec*(dir: string, yieldFilter = {pcFile}, followFilter = {pcDir}, relative = false,
                     checkDir = false, skipSpecial = false): string {.tags: [ReadDirEffect].} =
  ## The paths below `dir` whose kind is in `yieldFilter`, entering the directories whose
  ## kind is in `followFilter`. The other options are those of `walkDir`.
  var waiting = @[""]
  while waiting.len > 0:
    let inner = waiting.pop
    for entry in list(dir / inner, true, checkDir and inner.len == 0, skipSpecial):
      let path = inner / entry.path
      if entry.kind in {pcDir, pcLinkToDir} * followFilter: waiting.add path
      if entry.kind in yieldFilter: yield (if relative: path else: dir / path)

proc matches(pattern: string): seq[string] =
  result = @[]
  when defined(windows):
    var entries: seq[Entry] = @[]
    discard search(pattern, entries)
    let directory = pattern.splitPath.head
    let (_, _, extension) = pattern.splitFile
    let isExact = extension.len > 0 and '*' notin extension and '?' notin extension
    for entry in entries:
      # Windows also matches short names, by which `*.htm` would find `a.html`.
      if not isExact or cmpPaths(entry.path.substr(max(entry.path.len - extension.len, 0)), extension) == 0:
        result.add directory / entry.path
  else:
    var found = GlobResult()
    if glob(cstring(pattern), 0, nil, addr found) == 0:
      for index in 0 ..< found.count: result.add $found.paths[index]
    globfree(addr found)

iterator walkPattern*(pattern: string): string {.tags: [ReadDirEffect].} =
  ## The files and directories that match `pattern`. Windows takes wildcards in the last component only.
  for path in matches(pattern): yield path

iterator walkFiles*(pattern: string): string {.tags: [ReadDirEffect].} =
  ## The files that match `pattern`.
  for path in matches(pattern):
    if fileExists(path): yield path

iterator walkDirs*(pattern: string): string {.tags: [ReadDirEffect].} =
  ## The directories that match `pattern`.
  for path in matches(pattern):
    if dirExists(path): yield path

proc removeEmptyDirectory(dir: string) =
  when defined(windows):
    let gone = RemoveDirectoryW(dir.widePath.chars) != 0 or int(GetLastError()) in errorFileNotFound .. errorPathNotFound
  else:
    let gone = rmdir(cstring(dir)) == 0 or lastErrno() == errorNoEntry
  if not gone: raiseOSError(osLastError(), dir)

proc removeDir*(dir: string, checkDir = false) {.tags: [WriteDirEffect, ReadDirEffect], gcsafe.} =
  ## Removes `dir` with all that it holds; links inside are removed, not followed. A missing
  ## `dir` is an error only with `checkDir`. Raises `OSError` on failure.
  # An empty path names no directory, though Windows would list the current one for it.
  if dir.len == 0:
    if checkDir: raiseOSError(OSErrorCode(2), "the path is empty")
    return
  for entry in list(dir, true, checkDir, false):
    let path = dir & nativeSeparator() & entry.path
    let inner = when defined(windows): path.normalizedPath else: path
    if entry.kind == pcDir: removeDir(inner)
    elif entry.kind == pcLinkToDir and defined(windows): removeEmptyDirectory(inner)
    else: removeFile(inner)
  removeEmptyDirectory(dir)

proc makeDirectory*(dir: string, mode = 0o777'u32): bool =
  ## Creates `dir` in one step. False if the name is taken; other failures raise.
  when defined(windows):
    result = CreateDirectoryW(dir.widePath.chars, nil) != 0
    let code = osLastError()
    let taken = int32(code) == errorAlreadyExists
  else:
    result = mkdir(cstring(dir), mode) == 0
    let code = osLastError()
    let taken = int32(code) == errorExists
  # Roots and read-only volumes report other errors for a directory that exists.
  if not result and not taken and not dirExists(dir): raiseOSError(code, dir)

proc existsOrCreateDir*(dir: string): bool {.tags: [WriteDirEffect, ReadDirEffect].} =
  ## True if the directory `dir` exists; otherwise creates it, but not its parents.
  ## Raises `OSError` on failure, and `IOError` if a file has that name.
  result = not makeDirectory(dir)
  if result and not dirExists(dir): raise newException(IOError, "Failed to create '" & dir & "'")

proc createDir*(dir: string) {.tags: [WriteDirEffect, ReadDirEffect], compileTimeHook: "createDir".} =
  ## Creates `dir` and those of its parents that are missing. Raises `OSError` on failure.
  var position = dir.rootLength
  while position < dir.len:
    let stop = dir.componentEnd(position)
    if stop > position: discard existsOrCreateDir(dir.substr(0, stop - 1))
    position = stop + 1

proc copyTree(source, dest: string, withPermissions, ignoreErrors, skipSpecial: bool) {.gcsafe.} =
  # Listing first keeps a destination inside the source out of its own copy.
  let entries = list(source, true, true, skipSpecial)
  createDir dest
  const links = when defined(windows): {cfSymlinkIgnore} else: {cfSymlinkAsIs}
  for entry in entries:
    let (original, copy) = (source / entry.path, dest / entry.path)
    if entry.kind == pcDir: copyTree(original, copy, withPermissions, ignoreErrors, skipSpecial)
    elif entry.kind == pcFile and withPermissions: copyFileWithPermissions(original, copy, ignoreErrors)
    else: copyFile(original, copy, if entry.kind == pcFile: {cfSymlinkFollow} else: links)
  if withPermissions and not defined(windows):
    try:
      setFilePermissions(dest, getFilePermissions(source))
    except OSError:
      if not ignoreErrors: raise

proc copyDir*(source, dest: string, skipSpecial = false) =
  ## Copies the content of `source` into `dest`, which is created if missing. Links are copied
  ## as links, except on Windows, which skips them. Raises `OSError` on failure.
  copyTree(source, dest, false, true, skipSpecial)

proc copyDirWithPermissions*(source, dest: string, ignorePermissionErrors = true, skipSpecial = false) =
  ## Like `copyDir`, and gives each copy the permissions of its original.
  copyTree(source, dest, true, ignorePermissionErrors, skipSpecial)

proc moveDir*(source, dest: string) =
  ## Moves the directory `source` to `dest`, across volumes too. Raises `OSError` on failure.
  if not renameOnVolume(source, dest):
    copyDirWithPermissions(source, dest)
    removeDir(source)
