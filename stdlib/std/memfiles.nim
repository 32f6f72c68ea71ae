## Files mapped into memory. Failures raise `OSError`.

import oserrors, streams
from private/fileinfo import getFileInfo

when defined(windows):
  import private/winapi
  {.push stdcall.}
  proc CreateFileMappingW(file: HANDLE, security: pointer, protection, sizeHigh, sizeLow: DWORD, name: pointer): HANDLE {.importc.}
  proc MapViewOfFile(mapping: HANDLE, access, offsetHigh, offsetLow: DWORD, size: int): pointer {.importc.}
  proc UnmapViewOfFile(view: pointer): BOOL {.importc.}
  proc FlushViewOfFile(view: pointer, size: int): BOOL {.importc.}
  proc SetFilePointerEx(file: HANDLE, distance: int64, reached: pointer, origin: DWORD): BOOL {.importc.}
  proc SetEndOfFile(file: HANDLE): BOOL {.importc.}
  {.pop.}
else:
  import private/linuxapi
  {.push cdecl.}
  proc mmap(hint: pointer, size: int, protection, flags, descriptor: cint, offset: int64): pointer {.importc.}
  proc munmap(view: pointer, size: int): cint {.importc.}
  proc msync(view: pointer, size: int, flags: cint): cint {.importc.}
  proc ftruncate(descriptor: cint, size: int64): cint {.importc.}
  {.pop.}

proc memchr(memory: pointer, value: cint, size: int): pointer {.importc, cdecl.}

type
  MemFile* = object ## A file with a view of it in memory.
    mem*: pointer ## The first byte of the view.
    size*: int ## The length of the view.
    when defined(windows):
      fHandle*, mapHandle*: int ## The file and its mapping; zero unless `allowRemap` kept them open.
      wasOpened*: bool
    else:
      handle*: cint ## The file; -1 unless `allowRemap` kept it open.
    mapFlags: cint

  MemSlice* = object ## A range of bytes inside a view.
    data*: pointer
    size*: int

  MemMapFileStream* = ref MemMapFileStreamObj ## A stream over a mapped file of a fixed size.
  MemMapFileStreamObj* = object of StreamObj
    file: MemFile
    writable: bool
    position: int

proc check(succeeded: bool, subject = "") =
  if not succeeded: raiseOSError(osLastError(), subject)

proc rejectAppend(mode: FileMode) =
  if mode == fmAppend: raise newException(IOError, "The append mode is not supported.")

proc mapMem*(m: var MemFile, mode: FileMode = fmRead, mappedSize = -1, offset = 0, mapFlags = cint(-1)): pointer =
  ## A further view of `mappedSize` bytes from `offset`, which must be a multiple of the page size
  ## (of 64 KiB on Windows). The file must have been opened with `allowRemap`.
  rejectAppend mode
  when defined(windows):
    const
      writeAccess = 2'u32
      readAccess = 4'u32
    result = MapViewOfFile(cast[HANDLE](m.mapHandle), if mode == fmRead: readAccess else: readAccess or writeAccess,
                           DWORD(int64(offset) shr 32), DWORD(int64(offset) and 0xFFFF_FFFF), max(mappedSize, 0))
    check result != nil
  else:
    const
      readable = cint 1
      writable = cint 2
      shared = cint 1
    result = mmap(nil, mappedSize, if mode == fmRead: readable else: readable or writable,
                  if mapFlags == -1: shared else: mapFlags, m.handle, offset)
    check cast[int](result) != -1

proc unmapMem*(f: var MemFile, p: pointer, size: int) =
  ## Releases a view that `mapMem` made.
  when defined(windows): check UnmapViewOfFile(p) != 0
  else: check munmap(p, size) == 0

proc closeHandles(f: var MemFile) =
  when defined(windows):
    for handle in [f.mapHandle, f.fHandle]:
      if handle != 0: discard CloseHandle(cast[HANDLE](handle))
    f.mapHandle = 0
    f.fHandle = 0
  else:
    if f.handle > 0: discard closeDescriptor(f.handle)
    f.handle = -1

proc setFileSize(f: var MemFile, size: int) =
  when defined(windows):
    check SetFilePointerEx(cast[HANDLE](f.fHandle), size, nil, 0) != 0 and SetEndOfFile(cast[HANDLE](f.fHandle)) != 0
  else:
    check ftruncate(f.handle, size) == 0

proc mapMainView(f: var MemFile, mode: FileMode, size, offset: int) =
  when defined(windows):
    const
      readOnlyPages = 2'u32
      writablePages = 4'u32
    f.mapHandle = cast[int](CreateFileMappingW(cast[HANDLE](f.fHandle), nil, if mode == fmRead: readOnlyPages else: writablePages, 0, 0, nil))
    check f.mapHandle != 0
  f.mem = f.mapMem(mode, size, offset, f.mapFlags)
  f.size = size

proc dropMainView(f: var MemFile) =
  if f.mem != nil: f.unmapMem(f.mem, f.size)
  f.mem = nil
  f.size = 0

proc open*(filename: string, mode: FileMode = fmRead, mappedSize = -1, offset = 0, newFileSize = -1,
           allowRemap = false, mapFlags = cint(-1)): MemFile =
  ## Maps `mappedSize` bytes from `offset`, or all that follow it. With `newFileSize`, the file is
  ## created afresh in that size. `allowRemap` keeps it open for `mapMem` and `resize`. An empty file cannot be mapped.
  rejectAppend mode
  assert newFileSize == -1 or mode != fmRead
  result = MemFile(mapFlags: mapFlags)
  when defined(windows):
    let file = CreateFileW(filename.widePath.chars, if mode == fmRead: genericRead else: genericRead or genericWrite, shareAll,
                           nil, if newFileSize == -1: openExisting else: createAlways, normalAttribute, nil)
    check not file.isInvalid, filename
    result.fHandle = cast[int](file)
    result.wasOpened = true
  else:
    let access = if mode == fmRead: openReadOnly elif newFileSize == -1: openReadWrite else: openReadWrite or openCreate or openTruncate
    result.handle = openDescriptor(cstring(filename), access or openCloseOnExec, cint 0o600)
    check result.handle >= 0, filename
  try:
    if newFileSize != -1: result.setFileSize newFileSize
    result.mapMainView(mode, if mappedSize == -1: int(getFileInfo(filename).size) - offset else: mappedSize, offset)
  finally:
    if not allowRemap or result.mem == nil: result.closeHandles

proc flush*(f: var MemFile; attempts: Natural = 3) =
  ## Writes the changes in the view to the file, trying again up to `attempts` times.
  for _ in 0 .. attempts:
    const synchronousAndInvalidate = 6
    if (when defined(windows): FlushViewOfFile(f.mem, 0) != 0 else: msync(f.mem, f.size, synchronousAndInvalidate) == 0): return
  check false

proc resize*(f: var MemFile, newFileSize: int) =
  ## Changes the size of a file opened for writing with `allowRemap`, and maps all of it. `f.mem` may change.
  if newFileSize < 1: raise newException(IOError, "Cannot resize MemFile to < 1 byte")
  if (when defined(windows): f.fHandle == 0 else: f.handle < 0):
    raise newException(IOError, "Cannot resize MemFile opened with allowRemap=false")
  f.dropMainView
  when defined(windows):
    discard CloseHandle(cast[HANDLE](f.mapHandle))
    f.mapHandle = 0
  f.setFileSize newFileSize
  f.mapMainView(fmReadWrite, newFileSize, 0)

proc close*(f: var MemFile) =
  ## Releases the view and the file. Changes reach the file.
  f.closeHandles
  f.dropMainView

proc `==`*(x, y: MemSlice): bool =
  ## Whether both hold the same bytes.
  x.size == y.size and equalMem(x.data, y.data, x.size)

proc copyTo(slice: MemSlice, text: var string) =
  text.setLen slice.size
  prepareMutation text
  if slice.size > 0: copyMem(addr text[0], slice.data, slice.size)

proc `$`*(ms: MemSlice): string =
  ## A copy of the bytes.
  result = ""
  ms.copyTo result

proc byteAt(file: MemFile, position: int): ptr char {.inline.} = cast[ptr char](cast[int](file.mem) +% position)

proc nextSlice(file: MemFile, position: var int, delim, eat: char): MemSlice =
  result = MemSlice(data: file.byteAt(position), size: file.size - position)
  let found = memchr(result.data, cint(delim), result.size)
  if found != nil: result.size = cast[int](found) -% cast[int](result.data)
  position += result.size + 1
  if found != nil and eat != '\0' and result.size > 0 and file.byteAt(position - 2)[] == eat: dec result.size

iterator memSlices*(mfile: MemFile, delim = '\l', eat = '\r'): MemSlice =
  ## The records that end in `delim`, without copying. An `eat` before `delim` is dropped too.
  var position = 0
  while position < mfile.size: yield nextSlice(mfile, position, delim, eat)

iterator lines*(mfile: MemFile, buf: var string, delim = '\l', eat = '\r'): string =
  ## The records of `memSlices`, each copied into `buf`.
  for slice in memSlices(mfile, delim, eat):
    copyTo(slice, buf)
    yield buf

iterator lines*(mfile: MemFile, delim = '\l', eat = '\r'): string =
  ## The records of `memSlices` as strings.
  var line = ""
  for record in lines(mfile, line, delim, eat): yield record

proc closeMapped(s: Stream) = MemMapFileStream(s).file.close
proc flushMapped(s: Stream) = MemMapFileStream(s).file.flush
proc mappedAtEnd(s: Stream): bool = MemMapFileStream(s).position >= MemMapFileStream(s).file.size
proc tellMapped(s: Stream): int = MemMapFileStream(s).position

proc seekMapped(s: Stream, pos: int) =
  if pos notin 0 .. MemMapFileStream(s).file.size: raise newException(IOError, "cannot set pos in stream")
  MemMapFileStream(s).position = pos

proc peekMapped(s: Stream, buffer: pointer, bufLen: int): int =
  let stream = MemMapFileStream(s)
  result = min(bufLen, stream.file.size - stream.position)
  copyMem(buffer, stream.file.byteAt(stream.position), result)

proc readMapped(s: Stream, buffer: pointer, bufLen: int): int =
  result = peekMapped(s, buffer, bufLen)
  MemMapFileStream(s).position += result

proc writeMapped(s: Stream, buffer: pointer, bufLen: int) =
  let stream = MemMapFileStream(s)
  if not stream.writable: raise newException(IOError, "cannot write to read-only stream")
  if stream.position + bufLen > stream.file.size: raise newException(IOError, "cannot write to stream")
  copyMem(stream.file.byteAt(stream.position), buffer, bufLen)
  stream.position += bufLen

proc newMemMapFileStream*(filename: string, mode: FileMode = fmRead, fileSize: int = -1): MemMapFileStream =
  ## A stream over the mapped file; with `fileSize`, the file is created afresh in that size.
  MemMapFileStream(file: open(filename, mode, newFileSize = fileSize), writable: mode != fmRead, closeImpl: closeMapped,
                   flushImpl: flushMapped, atEndImpl: mappedAtEnd, getPositionImpl: tellMapped, setPositionImpl: seekMapped,
                   peekDataImpl: peekMapped, readDataImpl: readMapped, writeDataImpl: writeMapped)
