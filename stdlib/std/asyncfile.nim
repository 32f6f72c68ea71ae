## Files that are read and written asynchronously. Failures are `OSError`.
##
## On Linux only pipes and devices are truly asynchronous; an operation on a regular file finishes at once.

import asyncdispatch, oserrors
from private/dispatcher import threadPoller

when defined(windows):
  import private/[pollerwindows, winapi]
  {.push stdcall.}
  proc GetFileSizeEx(file: AsyncFD, size: ptr int64): BOOL {.importc.}
  proc SetFileInformationByHandle(file: AsyncFD, kind: cint, information: pointer, size: DWORD): BOOL {.importc.}
  {.pop.}
else:
  import private/[linuxapi, pollerlinux]
  proc lseek(descriptor: AsyncFD, offset: int64, origin: cint): int64 {.importc, cdecl.}
  proc ftruncate(descriptor: AsyncFD, size: int64): cint {.importc, cdecl.}

type AsyncFile* = ref object ## An open file. `close` releases it.
  handle: AsyncFD
  position: int64

const chunkSize = 65536

proc getFileSize*(f: AsyncFile): int64 =
  ## The size of the file in bytes.
  when defined(windows):
    result = 0
    if GetFileSizeEx(f.handle, addr result) == 0: raiseOSError(osLastError())
  else:
    var status = FileStatus()
    if statusOfDescriptor(cint(f.handle), addr status) != 0: raiseOSError(osLastError())
    status.size

proc setFileSize*(f: AsyncFile, length: int64) =
  ## Cuts or extends the file to `length` bytes.
  when defined(windows):
    const endOfFileInformation = 6
    var size = length
    if SetFileInformationByHandle(f.handle, endOfFileInformation, addr size, 8) == 0: raiseOSError(osLastError())
  else:
    if ftruncate(f.handle, length) != 0: raiseOSError(osLastError())

func getFilePos*(f: AsyncFile): int64 =
  ## Where the next operation starts.
  f.position

proc setFilePos*(f: AsyncFile, pos: int64) =
  ## Sets where the next operation starts.
  when not defined(windows):
    if lseek(f.handle, pos, 0) < 0: raiseOSError(osLastError())
  f.position = pos

proc newAsyncFile*(fd: AsyncFD): AsyncFile =
  ## Wraps and registers an open file; on Windows, one opened for overlapped use.
  register fd
  AsyncFile(handle: fd)

proc openAsync*(filename: string, mode = fmRead): AsyncFile =
  ## Opens a file; the modes are those of `open`.
  let reads = mode notin {fmWrite, fmAppend}
  let creates = mode notin {fmRead, fmReadWriteExisting}
  when defined(windows):
    const overlappedFlag = 0x4000_0000'u32
    let access = (if reads: genericRead else: 0) or (if mode == fmRead: 0'u32 else: genericWrite)
    let creation = if mode == fmAppend: openAlways elif creates: createAlways else: openExisting
    let handle = cast[AsyncFD](CreateFileW(filename.widePath.chars, access, shareAll, nil, creation, overlappedFlag, nil))
  else:
    let access = if mode == fmRead: openReadOnly elif reads: openReadWrite else: openWriteOnly
    let creation = if mode == fmAppend: openCreate or openAppend elif creates: openCreate or openTruncate else: 0
    let handle = AsyncFD(openDescriptor(cstring(filename), access or creation or openNonBlocking or openCloseOnExec, cint 0o666))
  if int(handle) == -1: raiseOSError(osLastError(), filename)
  result = newAsyncFile(handle)
  if mode == fmAppend: result.position = result.getFileSize

proc close*(f: AsyncFile) =
  ## Closes the file, if it is open.
  if int(f.handle) != -1: threadPoller().closeDevice(f.handle, isSocket = false)
  f.handle = AsyncFD(-1)

proc transfer(f: AsyncFile, writing: bool, buffer: pointer, size: int): Future[int] =
  let future = newFuture[int]("asyncfile")
  let start = f.position
  # Moving on now gives operations that overlap in time their places in the order of the calls.
  f.position += size
  threadPoller().startTransfer(f.handle, writing, buffer, size, start) do (count: int, error: OSErrorCode):
    if f.position == start + size: f.position = start + count
    if int32(error) == 0: future.complete count else: future.fail newOSError(error)
  future

proc readBuffer*(f: AsyncFile, buf: pointer, size: int): Future[int] =
  ## Reads up to `size` bytes into `buf`, which must last until then; 0 at the end of the file.
  f.transfer(writing = false, buf, size)

proc read*(f: AsyncFile, size: int): Future[string] {.async.} =
  ## Up to `size` bytes; "" at the end of the file.
  result = newString(size)
  let count = await f.readBuffer(cast[pointer](cstring(result)), size)
  result.setLen count

proc readLine*(f: AsyncFile): Future[string] {.async.} =
  ## The next line without its end; "" at the end of the file.
  result = ""
  while true:
    let piece = await f.read(1)
    if piece.len == 0 or piece == "\n": break
    result.add piece
  if result.len > 0 and result[^1] == '\r': result.setLen result.high

proc readAll*(f: AsyncFile): Future[string] {.async.} =
  ## Everything up to the end of the file.
  result = ""
  while true:
    let piece = await f.read(chunkSize)
    if piece.len == 0: break
    result.add piece

proc writeBuffer*(f: AsyncFile, buf: pointer, size: int) {.async.} =
  ## Writes all `size` bytes of `buf`, which must last until then.
  var written = 0
  while written < size:
    let count = await f.transfer(writing = true, cast[pointer](cast[int](buf) +% written), size - written)
    written += count

proc write*(f: AsyncFile, data: string) {.async.} =
  ## Writes all of `data`.
  await f.writeBuffer(cast[pointer](cstring(data)), data.len)

proc writeFromStream*(f: AsyncFile, fs: FutureStream[string]) {.async.} =
  ## Writes the strings of `fs` as they arrive, until it ends.
  while true:
    let (hasValue, piece) = await fs.read
    if not hasValue: break
    await f.write(piece)

proc readToStream*(f: AsyncFile, fs: FutureStream[string]) {.async.} =
  ## Writes the rest of the file to `fs`, and then ends that.
  while true:
    let piece = await f.read(chunkSize)
    if piece.len == 0: break
    await fs.write(piece)
  fs.complete
