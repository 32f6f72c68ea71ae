## Symbolic and hard links.

import ../oserrors, filekinds

when defined(windows):
  import pathtext, winapi
  {.push stdcall.}
  proc CreateSymbolicLinkW(link, target: WideChars, flags: DWORD): uint8 {.importc.}
  proc CreateHardLinkW(link, target: WideChars, security: pointer): BOOL {.importc.}
  proc GetFinalPathNameByHandleW(file: HANDLE, buffer: WideChars, size, flags: DWORD): DWORD {.importc.}
  proc DeviceIoControl(device: HANDLE, code: DWORD, input: pointer, inputSize: DWORD, output: pointer,
                       outputSize: DWORD, returned: ptr DWORD, overlapped: pointer): BOOL {.importc.}
  {.pop.}
else:
  import linuxapi
  {.push cdecl.}
  proc symlink(target, link: cstring): cint {.importc.}
  proc link(target, link: cstring): cint {.importc.}
  proc readlink(link, buffer: cstring, size: int): int {.importc.}
  proc realpath(path, buffer: cstring): cstring {.importc.}
  {.pop.}

proc createSymlink*(src, dest: string) =
  ## Creates the symbolic link `dest` that points to `src`. Windows allows that to
  ## administrators, and to everyone in developer mode. Raises `OSError` on failure.
  when defined(windows):
    const allowUnprivileged = 2'u32
    let toDirectory = dirExists(if src.isAbsolute: src else: dest.parentDir / src)
    let created = CreateSymbolicLinkW(dest.widePath.chars, src.unixToNativePath.toWide.chars,
                                      allowUnprivileged or uint32(toDirectory)) != 0
  else:
    let created = symlink(cstring(src), cstring(dest)) == 0
  if not created:
    let code = osLastError()
    raiseOSError(code, src & ", " & dest)

proc createHardlink*(src, dest: string) =
  ## Gives the file `src` the further name `dest`. Raises `OSError` on failure.
  let created =
    when defined(windows): CreateHardLinkW(dest.widePath.chars, src.widePath.chars, nil) != 0
    else: link(cstring(src), cstring(dest)) == 0
  if not created:
    let code = osLastError()
    raiseOSError(code, src & ", " & dest)

proc expandSymlink*(symlinkPath: string): string =
  ## What the link `symlinkPath` points to. For a path that is no link, Windows returns
  ## it unchanged and POSIX raises `OSError`.
  when defined(windows):
    const getReparsePoint = 0x900A8
    result = symlinkPath
    let handle = openForMetadata(symlinkPath, followSymlink = false)
    if handle.isInvalid: return
    # A `REPARSE_DATA_BUFFER` in 16-bit words: the tag, then at 4 and 5 the target's offset and size.
    var words = newSeq[uint16](8192)
    var returned: DWORD = 0
    if DeviceIoControl(handle, getReparsePoint, nil, 0, addr words[0], 16384, addr returned, nil) != 0 and
        words[1] == 0xA000 and (words[0] == 0xC or words[0] == 0x3):
      let first = (if words[0] == 0xC: 10 else: 8) + int(words[4]) div 2
      result = fromWide(cast[WideChars](addr words[first]), int(words[5]) div 2).withoutLongPrefix
    discard CloseHandle(handle)
  else:
    result = newString(4096)
    let length = readlink(cstring(symlinkPath), cstring(result), result.len)
    if length < 0: raiseOSError(osLastError(), symlinkPath)
    result.setLen length

proc expandFilename*(filename: string): string {.tags: [ReadDirEffect].} =
  ## The absolute path of an existing file, with all links followed. Raises `OSError` on failure.
  when defined(windows):
    result = ""
    let handle = openForMetadata(filename)
    if handle.isInvalid: raiseOSError(osLastError(), filename)
    # Some volumes, such as RAM disks, cannot name their files.
    let found = fetchText(result, GetFinalPathNameByHandleW(handle, buffer, capacity, 0)) or
      fetchText(result, GetFullPathNameW(filename.toWide.chars, capacity, buffer, nil))
    let code = osLastError()
    discard CloseHandle(handle)
    if not found: raiseOSError(code, filename)
    result = result.withoutLongPrefix
  else:
    let path = realpath(cstring(filename), nil)
    if path == nil: raiseOSError(osLastError(), filename)
    result = $path
    freeMemory(cast[pointer](path))
