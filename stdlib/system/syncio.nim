# Reading and writing files.

type
  FileMode* = enum ## What `open` allows.
    fmRead ## Reading. The file must exist.
    fmWrite ## Writing. The file is created or emptied.
    fmReadWrite ## Reading and writing. The file is created or emptied.
    fmReadWriteExisting ## Reading and writing. The file must exist, and keeps its content.
    fmAppend ## Writing at the end. The file is created if it is missing.

  FileSeekPos* = enum ## What a position in `setFilePos` counts from: the start, the current position or the end.
    fspSet, fspCur, fspEnd

  FileHandle* = cint ## The number of an open file.

template stdmsg*: File =
  ## Where messages for the user go: `stderr`, or `stdout` under `-d:useStdoutAsStdmsg`.
  when defined(useStdoutAsStdmsg): stdout else: stderr

func failIO(message: string) {.noinline, noreturn.} =
  raise newException(IOError, message)

func failAtEnd() {.noinline, noreturn.} =
  raise newException(EOFError, "EOF reached")

proc raiseIfFailed(file: File) =
  if cFerror(file) != 0:
    let code = errnoLocation()[]
    cClearerr(file)
    failIO("errno: " & $code & " `" & $cStrerror(code) & "`")

proc wasInterrupted(file: File): bool =
  # A signal can cut a read short without anything being wrong.
  const interrupted = 4
  result = cFerror(file) != 0 and errnoLocation()[] == interrupted
  if result: cClearerr(file)

func modeText(mode: FileMode): string =
  case mode
  of fmRead: "rb"
  of fmWrite: "wb"
  of fmReadWrite: "w+b"
  of fmReadWriteExisting: "r+b"
  of fmAppend: "ab"

proc openNamed(filename: string; mode: FileMode; reused: File): File =
  # C would stop at a zero byte, and open another file.
  if cstring(filename).len != filename.len: return nil
  let isInherited = defined(nimInheritHandles) or reused == stdin or reused == stdout or reused == stderr
  openStream(filename, if isInherited: modeText(mode) else: modeText(mode) & notInherited, reused)

proc open*(f: var File, filename: string, mode: FileMode = fmRead, bufSize: int = -1): bool {.tags: [], raises: [].} =
  ## Opens a file, and tells whether it could. A `bufSize` of 0 turns buffering off. Child processes do not inherit it.
  let opened = openNamed(filename, mode, nil)
  if opened == nil: return false
  if bufSize == 0: cSetvbuf(opened, nil, unbuffered, 0)
  elif bufSize > 1 and bufSize <= high(cint): cSetvbuf(opened, nil, 0, csize_t(bufSize))
  f = opened
  true

proc open*(filename: string, mode: FileMode = fmRead, bufSize: int = -1): File =
  ## Opens a file, or raises `IOError`.
  if not open(result, filename, mode, bufSize): failIO("cannot open: " & filename)

proc reopen*(f: File, filename: string, mode: FileMode = fmRead): bool {.tags: [].} =
  ## Makes `f` stand for another file, as redirecting `stdout` needs, and tells whether it could.
  openNamed(filename, mode, f) != nil

proc getFileHandle*(f: File): FileHandle =
  ## The C library's descriptor of `f`.
  cFileno(f)

proc getOsFileHandle*(f: File): FileHandle =
  ## The operating system's handle of `f`. On Windows it differs from `getFileHandle`.
  when defined(windows): cast[FileHandle](osHandleOf(cFileno(f))) else: cFileno(f)

proc setInheritable*(f: FileHandle, inheritable: bool): bool =
  ## Decides whether child processes inherit a handle from `getOsFileHandle`, and tells whether it could.
  setHandleInheritable(f, inheritable)

proc open*(f: var File, filehandle: FileHandle, mode: FileMode = fmRead): bool {.tags: [], raises: [].} =
  ## Makes a `File` of one of the C library's descriptors, and tells whether it could.
  f = cFdopen(filehandle, cstring(modeText(mode)))
  result = f != nil
  if result and not defined(nimInheritHandles): discard setInheritable(getOsFileHandle(f), false)

proc close*(f: File) {.tags: [], gcsafe, sideEffect.} =
  ## Writes what is buffered and closes the file. It ignores `nil`.
  if f != nil: cFclose(f)

proc flushFile*(f: File) {.tags: [WriteIOEffect].} =
  ## Writes what is buffered.
  cFflush(f)

proc setStdIoUnbuffered*() {.tags: [].} =
  ## Turns buffering off for the three standard files.
  for file in [stdin, stdout, stderr]: cSetvbuf(file, nil, unbuffered, 0)

proc setFilePos*(f: File, pos: int64, relativeTo: FileSeekPos = fspSet) {.sideEffect.} =
  ## Moves the place of the next read or write.
  if cSeek(f, pos, cint(relativeTo)) != 0: failIO("cannot set file position")

proc getFilePos*(f: File): int64 =
  ## The place of the next read or write, in bytes from the start.
  result = cTell(f)
  if result < 0: failIO("cannot retrieve file position")

proc getFileSize*(f: File): int64 {.tags: [ReadIOEffect].} =
  ## The length of the file in bytes.
  let position = getFilePos(f)
  setFilePos(f, 0, fspEnd)
  result = getFilePos(f)
  setFilePos(f, position)

proc endOfFile*(f: File): bool {.tags: [].} =
  ## Whether nothing is left to read. It waits for input to find out.
  let next = cFgetc(f)
  if next >= 0: cUngetc(next, f)
  next < 0

proc readBuffer*(f: File, buffer: pointer, len: Natural): int {.tags: [ReadIOEffect].} =
  ## Reads up to `len` bytes, and returns their number, which is smaller only at the end of the file.
  while result < len:
    result += int(cFread(buffer.shifted(result), 1, csize_t(len - result), f))
    if result < len and not f.wasInterrupted:
      raiseIfFailed(f)
      break

proc readBytes*(f: File, a: var openArray[int8 | uint8], start, len: Natural): int {.tags: [ReadIOEffect].} =
  ## `readBuffer` into `a`, from the index `start` on.
  checkPart(start, start + len - 1, 0, a.high)
  if len > 0: result = readBuffer(f, addr a[start], len)

proc readChars*(f: File, a: var openArray[char]): int {.tags: [ReadIOEffect].} =
  ## `readBuffer` into all of `a`.
  if a.len > 0: result = readBuffer(f, addr a[0], a.len)

proc readChars*(f: File, a: var openArray[char], start, len: Natural): int {.
    tags: [ReadIOEffect], deprecated: "pass `toOpenArray(a, start, start + len - 1)`".} =
  ## `readBuffer` into `a`, from the index `start` on.
  if start + len > a.len: failIO("buffer overflow: (start+len) > length of openarray buffer")
  if len > 0: result = readBuffer(f, addr a[start], len)

proc readChar*(f: File): char {.tags: [ReadIOEffect].} =
  ## The next byte. Raises `EOFError` if there is none.
  let next = cFgetc(f)
  if next < 0:
    raiseIfFailed(f)
    failAtEnd()
  chr(next)

proc readLine*(f: File, line: var string): bool {.tags: [ReadIOEffect].} =
  ## Reads the next line into `line`, without its LF or CRLF. False means that the file had ended.
  when defined(windows):
    if f.isConsoleInput: return readConsoleLine(line)
  # `fgets` does not say how much it read, and a line may hold zeros. So the buffer is filled with newlines beforehand:
  # the first one is either the line's own, with the terminator after it, or padding, with the terminator before it.
  var buffer {.noinit.}: array[256, char]
  line.setLen 0
  while true:
    cMemset(addr buffer, cint('\n'), csize_t(buffer.len))
    if cFgets(addr buffer, cint(buffer.len - 2), f) == nil:
      if f.wasInterrupted: continue
      raiseIfFailed(f)
      return line.len > 0
    let newline = cast[int](cMemchr(addr buffer, cint('\n'), csize_t(buffer.len))) - cast[int](addr buffer)
    let isComplete = buffer[newline + 1] == '\0'
    appendBytes(line, addr buffer, if isComplete: newline else: newline - 1)
    if isComplete:
      if line.len > 0 and line[^1] == '\r': line.setLen line.len - 1
      return true

proc readLine*(f: File): string {.tags: [ReadIOEffect].} =
  ## The next line, without its LF or CRLF. Raises `EOFError` if there is none.
  if not readLine(f, result): failAtEnd()

proc remainingSize(file: File): int =
  # A guess: a pipe has no size, and a file may change.
  let position = cTell(file)
  if position >= 0 and cSeek(file, 0, cint(fspEnd)) == 0:
    result = int(clamp(cTell(file) - position, 0'i64, int64(high(int32) - 1)))
    discard cSeek(file, position, cint(fspSet))

proc readAll*(file: File): string {.tags: [ReadIOEffect].} =
  ## All that is left to read.
  when defined(windows):
    if file.isConsoleInput:
      var line = ""
      while readConsoleLine(line): result.add line & "\n"
      return
  var wanted = if file == stdin: 4096 else: remainingSize(file) + 1
  while true:
    let length = result.len
    result.setLenUninit length + wanted
    let count = readBuffer(file, addr result[length], wanted)
    result.setLen length + count
    if count < wanted: break
    wanted = max(result.len, 4096)

proc writeBuffer*(f: File, buffer: pointer, len: Natural): int {.tags: [WriteIOEffect].} =
  ## Writes `len` bytes, and returns how many were written.
  result = writeRaw(f, buffer, len)
  if result < len: raiseIfFailed(f)

proc writeBytes*(f: File, a: openArray[int8 | uint8], start, len: Natural): int {.tags: [WriteIOEffect].} =
  ## `writeBuffer` from `a`, from the index `start` on.
  checkPart(start, start + len - 1, 0, a.high)
  if len > 0: result = writeBuffer(f, addr a[start], len)

proc writeChars*(f: File, a: openArray[char], start, len: Natural): int {.tags: [WriteIOEffect].} =
  ## `writeBuffer` from `a`, from the index `start` on.
  checkPart(start, start + len - 1, 0, a.high)
  if len > 0: result = writeBuffer(f, addr a[start], len)

proc writeWhole(file: File; data: pointer; size: int) {.tags: [WriteIOEffect].} =
  if writeBuffer(file, data, size) != size: failIO("cannot write string to file")

proc write*(f: File, s: string) {.tags: [WriteIOEffect].} =
  ## Writes the text, or raises `IOError`.
  writeWhole(f, cstring(s), s.len)

proc write*(f: File, c: cstring) {.tags: [WriteIOEffect].} =
  ## Writes the text, or raises `IOError`.
  writeWhole(f, c, c.len)

proc write*(f: File, c: char) {.tags: [WriteIOEffect].} =
  ## Writes one byte.
  writeRaw(f, addr c, 1)

proc write*(f: File, i: int) {.tags: [WriteIOEffect].} =
  ## Writes `$i`.
  write(f, $i)

proc write*(f: File, i: BiggestInt) {.tags: [WriteIOEffect].} =
  ## Writes `$i`.
  write(f, $i)

proc write*(f: File, b: bool) {.tags: [WriteIOEffect].} =
  ## Writes `$b`.
  write(f, $b)

proc write*(f: File, r: float32) {.tags: [WriteIOEffect].} =
  ## Writes `$r`.
  write(f, $r)

proc write*(f: File, r: BiggestFloat) {.tags: [WriteIOEffect].} =
  ## Writes `$r`.
  write(f, $r)

proc write*(f: File, a: varargs[string, `$`]) {.tags: [WriteIOEffect].} =
  ## Writes each argument through `$`.
  for text in a: write(f, text)

proc writeLine*[Ty](f: File, x: varargs[Ty, `$`]) {.inline, tags: [WriteIOEffect].} =
  ## Writes each argument, and then a newline.
  for item in x: write(f, item)
  write(f, "\n")

template `&=`*(f: File, x: typed) =
  ## `write`.
  write(f, x)

proc readFile*(filename: string): string {.tags: [ReadIOEffect], compileTimeHook: "readFile".} =
  ## The whole content of a file. Raises `IOError` if it cannot be read.
  let file = open(filename)
  try: result = readAll(file)
  finally: close(file)

proc writeFile*(filename, content: string) {.tags: [WriteIOEffect], compileTimeHook: "writeFile".} =
  ## Replaces the content of a file, which is created if it is missing. Raises `IOError` if not all could be written.
  let file = open(filename, fmWrite)
  try:
    write(file, content)
    if cFflush(file) != 0: raiseIfFailed(file)
  finally:
    close(file)

proc writeFile*(filename: string, content: openArray[byte]) =
  ## Replaces the content of a file by bytes.
  var text = newStringOfCap(content.len)
  for value in content: text.add char(value)
  writeFile(filename, text)

iterator lines*(f: File): string {.tags: [ReadIOEffect].} =
  ## Each line that is left, without its LF or CRLF.
  var line = ""
  while readLine(f, line): yield line

iterator lines*(filename: string): string {.tags: [ReadIOEffect].} =
  ## Each line of a file, without its LF or CRLF. Raises `IOError` if it cannot be opened.
  let file = open(filename)
  try:
    var line = ""
    while readLine(file, line): yield line
  finally:
    close(file)

proc readLines*(filename: string, n: Natural): seq[string] =
  ## The first `n` lines of a file. Raises `EOFError` if it has fewer.
  when nimvm:
    let text = readFile(filename)
    var start = 0
    while result.len < n:
      if start >= text.len: failAtEnd()
      var finish = start
      while finish < text.len and text[finish] != '\n': inc finish
      result.add text.substr(start, finish - 1 - ord(finish > start and text[finish - 1] == '\r'))
      start = finish + 1
  else:
    let file = open(filename)
    try:
      while result.len < n: result.add readLine(file)
    finally:
      close(file)

template readLines*(filename: string): seq[string] {.deprecated: "say how many lines to read".} =
  ## The first line of a file.
  readLines(filename, 1)

func hostWrite(text: string) {.compileTimeHook: "writeOutput".}

func quit*(errormsg: string, errorcode = QuitFailure) {.noreturn.} =
  ## Writes `errormsg` and a newline to the error output, and then quits with `errorcode`.
  when nimvm:
    hostWrite(errormsg & "\n")
  else:
    {.cast(noSideEffect).}:
      writeRaw(stderr, cstring(errormsg), errormsg.len)
      writeError("\n")
  quit(errorcode)
