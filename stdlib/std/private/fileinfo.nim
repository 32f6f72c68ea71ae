## Sizes, times, permissions and identities of files.

import ../oserrors, filekinds, instants

when defined(windows):
  import winapi
  proc SetFileTime(file: HANDLE, created, accessed, written: ptr int64): BOOL {.importc, stdcall.}
  type
    DeviceId* = int32 ## Identifies a volume.
    FileId* = int64 ## Identifies a file on its volume.
else:
  import linuxapi, pathtext
  proc chmod(path: cstring, mode: uint32): cint {.importc, cdecl.}
  proc utimensat(directory: cint, path: cstring, times: pointer, flags: cint): cint {.importc, cdecl.}
  type
    DeviceId* = uint ## Identifies a volume.
    FileId* = uint ## Identifies a file on its volume.

type
  FilePermission* = enum ## Who may do what with a file. Windows only knows whether it is read-only.
    fpUserExec, fpUserWrite, fpUserRead, fpGroupExec, fpGroupWrite, fpGroupRead,
    fpOthersExec, fpOthersWrite, fpOthersRead

  FileInfo* = object ## What the file system records about a file.
    id*: tuple[device: DeviceId, file: FileId]
    kind*: PathComponent
    size*: BiggestInt
    permissions*: set[FilePermission]
    linkCount*: BiggestInt
    lastAccessTime*: Time
    lastWriteTime*: Time
    creationTime*: Time ## On POSIX, when the file's status last changed.
    blockSize*: int ## The preferred size of one read or write.
    isSpecial*: bool ## A device, pipe or socket.

when defined(windows):
  proc describe(handle: HANDLE, name: string): FileInfo =
    var found = HandleInformation()
    if GetFileInformationByHandle(handle, addr found) == 0: raiseOSError(osLastError(), name)
    result = FileInfo(
      id: (cast[int32](found.volume), joinHalves(found.indexHigh, found.indexLow)),
      kind: if (found.attributes and directoryAttribute) != 0: pcDir else: pcFile,
      size: joinHalves(found.sizeHigh, found.sizeLow),
      permissions: {fpUserExec .. fpOthersRead},
      linkCount: BiggestInt(found.links),
      lastAccessTime: fromWinTime(joinHalves(found.accessed.high, found.accessed.low)),
      lastWriteTime: fromWinTime(joinHalves(found.written.high, found.written.low)),
      creationTime: fromWinTime(joinHalves(found.created.high, found.created.low)),
      blockSize: 8192)
    if (found.attributes and reparseAttribute) != 0: inc result.kind
    if (found.attributes and readOnlyAttribute) != 0: result.permissions.excl {fpUserWrite, fpGroupWrite, fpOthersWrite}
else:
  func modeBit(permission: FilePermission): uint32 =
    1'u32 shl (6 - ord(permission) div 3 * 3 + ord(permission) mod 3)

  func describe(status: FileStatus): FileInfo =
    result = FileInfo(
      id: (DeviceId(status.device), FileId(status.inode)),
      kind: if status.isDirectory: pcDir elif status.isLink: pcLinkToFile else: pcFile,
      size: status.size,
      linkCount: BiggestInt(status.links),
      lastAccessTime: initTime(status.accessed.seconds, status.accessed.nanoseconds),
      lastWriteTime: initTime(status.modified.seconds, status.modified.nanoseconds),
      creationTime: initTime(status.changed.seconds, status.changed.nanoseconds),
      blockSize: int(status.blockSize),
      isSpecial: not (status.isDirectory or status.isLink or status.isRegular))
    for permission in fpUserExec .. fpOthersRead:
      if (status.mode and permission.modeBit) != 0: result.permissions.incl permission

proc getFileInfo*(handle: FileHandle): FileInfo =
  ## Describes the file behind a C file descriptor. Raises `OSError` on failure.
  when defined(windows):
    describe(handleOfDescriptor(cint(handle)), $handle)
  else:
    var status = FileStatus()
    if statusOfDescriptor(handle, addr status) != 0: raiseOSError(osLastError(), $handle)
    describe(status)

proc getFileInfo*(file: File): FileInfo =
  ## Describes an open file. Raises `IOError` if it is nil.
  if file == nil: raise newException(IOError, "File is nil")
  getFileInfo(file.getFileHandle)

proc getFileInfo*(path: string, followSymlink = true): FileInfo =
  ## Describes `path`, or without `followSymlink` the link itself. Raises `OSError` on failure.
  when defined(windows):
    let handle = openForMetadata(path, followSymlink)
    if handle.isInvalid: raiseOSError(osLastError(), path)
    try:
      result = describe(handle, path)
    finally:
      discard CloseHandle(handle)
  else:
    var status = FileStatus()
    let outcome = if followSymlink: statusOfPath(cstring(path), addr status) else: statusOfLink(cstring(path), addr status)
    if outcome != 0: raiseOSError(osLastError(), path)
    result = describe(status)
    if status.isLink and statusOfPath(cstring(path), addr status) == 0:
      if status.isDirectory: result.kind = pcLinkToDir
      else: result.isSpecial = not status.isRegular

proc getFileSize*(file: string): BiggestInt {.tags: [ReadIOEffect].} =
  ## The size of `file` in bytes. Raises `OSError` on failure.
  getFileInfo(file).size

proc getLastModificationTime*(file: string): Time =
  ## When `file` was last written.
  getFileInfo(file).lastWriteTime

proc getLastAccessTime*(file: string): Time =
  ## When `file` was last read or written.
  getFileInfo(file).lastAccessTime

proc getCreationTime*(file: string): Time =
  ## When `file` was created or, on POSIX, when its status last changed.
  getFileInfo(file).creationTime

proc fileNewer*(a, b: string): bool =
  ## Whether `a` was written later than `b`.
  getLastModificationTime(b) < getLastModificationTime(a)

proc setLastModificationTime*(file: string, t: Time) =
  ## Records `t` as the time when `file` was last written. Raises `OSError` on failure.
  when defined(windows):
    const writeAttributes = 0x100
    let handle = openForMetadata(file, access = writeAttributes)
    if handle.isInvalid: raiseOSError(osLastError(), file)
    var written = t.toWinTime
    let failed = SetFileTime(handle, nil, nil, addr written) == 0
    let code = osLastError()
    discard CloseHandle(handle)
    if failed: raiseOSError(code, file)
  else:
    const workingDirectory = -100
    let moment = TimeSpec(seconds: int(t.toUnix), nanoseconds: t.nanosecond)
    var times = [moment, moment]
    if utimensat(workingDirectory, cstring(file), addr times, 0) != 0: raiseOSError(osLastError(), file)

proc sameFile*(path1, path2: string): bool {.tags: [ReadDirEffect].} =
  ## Whether both paths lead to one file. Raises `OSError` if either leads nowhere.
  let first = getFileInfo(path1).id
  let second = getFileInfo(path2).id
  first.device == second.device and first.file == second.file

proc getFilePermissions*(filename: string): set[FilePermission] {.tags: [ReadDirEffect].} =
  ## The permissions of `filename`. Raises `OSError` on failure.
  getFileInfo(filename).permissions

proc setFilePermissions*(filename: string, permissions: set[FilePermission], followSymlinks = true)
    {.tags: [ReadDirEffect, WriteDirEffect].} =
  ## Replaces the permissions of `filename`; on Windows only `fpUserWrite` counts.
  ## Without `followSymlinks`, a link is left alone. Raises `OSError` on failure.
  if not followSymlinks and symlinkExists(filename): return
  when defined(windows):
    let path = filename.widePath
    let old = GetFileAttributesW(path.chars)
    let attributes = if fpUserWrite in permissions: old and not readOnlyAttribute else: old or readOnlyAttribute
    if old == noAttributes or SetFileAttributesW(path.chars, attributes) == 0: raiseOSError(osLastError(), filename)
  else:
    var mode = 0'u32
    for permission in permissions: mode = mode or permission.modeBit
    if chmod(cstring(filename), mode) != 0: raiseOSError(osLastError(), filename)

proc inclFilePermissions*(filename: string, permissions: set[FilePermission]) {.tags: [ReadDirEffect, WriteDirEffect].} =
  ## Grants `permissions` and keeps the others.
  setFilePermissions(filename, getFilePermissions(filename) + permissions)

proc exclFilePermissions*(filename: string, permissions: set[FilePermission]) {.tags: [ReadDirEffect, WriteDirEffect].} =
  ## Withdraws `permissions` and keeps the others.
  setFilePermissions(filename, getFilePermissions(filename) - permissions)

proc isHidden*(path: string): bool =
  ## On Windows, whether `path` exists and is marked hidden; elsewhere, whether its name starts with a dot.
  when defined(windows):
    let attributes = GetFileAttributesW(path.widePath.chars)
    attributes != noAttributes and (attributes and hiddenAttribute) != 0
  else:
    let name = path.lastPathPart
    name.len > 1 and name[0] == '.' and name != ".."

proc sameFileContent*(path1, path2: string): bool {.tags: [ReadIOEffect].} =
  ## Whether both files can be read and hold the same bytes.
  var first, second: File
  if not open(first, path1): return false
  defer: close first
  if not open(second, path2): return false
  defer: close second
  var left, right: array[8192, byte]
  while true:
    let count = first.readBuffer(addr left, left.len)
    if second.readBuffer(addr right, right.len) != count or not equalMem(addr left, addr right, count): return false
    if count < left.len: return true
