## Paths, files, directories, the environment and the running program.
##
## All text is UTF-8. On Windows, paths beyond 260 characters and UNC paths work as
## they are. At compile time, paths follow the rules of the host.

import cmdline, envvars, oserrors
import private/[directories, fileinfo, filekinds, filelinks, fileops, osseps, pathtext, shellquote, userdirs]

export cmdline, envvars, oserrors, fileinfo, filekinds, filelinks, osseps, shellquote, userdirs
export directories except makeDirectory
export fileops except renameOnVolume
export pathtext except routeFrom

when defined(windows):
  import private/winapi
  proc GetModuleFileNameW(module: HANDLE, buffer: WideChars, size: DWORD): DWORD {.importc, stdcall.}
  proc processId(): DWORD {.importc: "GetCurrentProcessId", stdcall.}
  proc pause(milliseconds: DWORD) {.importc: "Sleep", stdcall.}
  proc runInShell(command: WideChars): cint {.importc: "_wsystem", cdecl.}
  proc CheckTokenMembership(token: HANDLE, group: pointer, isMember: ptr BOOL): BOOL
    {.importc, stdcall, dynlib: "advapi32".}
else:
  import private/linuxapi
  proc processId(): cint {.importc: "getpid", cdecl.}
  proc effectiveUser(): uint32 {.importc: "geteuid", cdecl.}
  proc pause(duration, remaining: ptr TimeSpec): cint {.importc: "nanosleep", cdecl.}
  proc runInShell(command: cstring): cint {.importc: "system", cdecl.}

const
  ExeExts* = when defined(windows): ["exe", "cmd", "bat"] else: [""] ## The extensions that `findExe` tries.
  invalidFilenameChars* = {'\0', '"', '*', '/', ':', '<', '>', '?', '\\', '^', '|'}
    ## Characters that some common file system refuses in a name.
  invalidFilenames* = ["CON", "PRN", "AUX", "NUL", "COM0", "COM1", "COM2", "COM3", "COM4", "COM5", "COM6", "COM7",
    "COM8", "COM9", "LPT0", "LPT1", "LPT2", "LPT3", "LPT4", "LPT5", "LPT6", "LPT7", "LPT8", "LPT9"]
    ## Names that Windows reserves for devices.

proc findOnHost(exe: string): string {.compileTimeHook: "findExe".} =
  raiseAssert "only compile-time code searches the host for programs"

proc searchDirectories(exe: string): seq[string] =
  # A POSIX shell runs a program from the current directory only if its name has a slash.
  result = if defined(windows) or '/' in exe: @[""] else: @[]
  var directory = ""
  for c in getEnv("PATH") & PathSep:
    if c == PathSep:
      if directory.len > 0: result.add expandTilde(directory)
      directory.setLen 0
    elif c != '"' or not defined(windows):
      directory.add c

proc throughLinks(path: string): string =
  result = path
  for _ in 1 .. 40:
    if not symlinkExists(result): break
    let target = expandSymlink(result)
    result = if target.isAbsolute: target else: result.parentDir / target

proc findExe*(exe: string, followSymlinks: bool = true; extensions: openArray[string] = ExeExts): string
    {.tags: [ReadDirEffect, ReadEnvEffect, ReadIOEffect].} =
  ## The path of the program `exe` in the current directory or in `PATH`, or "".
  ## A name without an extension is tried with each of `extensions`.
  result = ""
  if exe.len == 0: return
  when nimvm:
    result = findOnHost(exe)
  else:
    for directory in searchDirectories(exe):
      for extension in extensions:
        let candidate = addFileExt(if directory.len == 0: exe else: directory / exe, extension)
        if fileExists(candidate):
          return if followSymlinks and directory.len > 0 and not defined(windows): candidate.throughLinks else: candidate

proc isAdmin*(): bool =
  ## Whether this process has the rights of an administrator, or of root.
  when defined(windows):
    # The security identifier S-1-5-32-544, of the built-in Administrators group.
    var administrators = [0x0201'u32, 0x0500_0000'u32, 32'u32, 544'u32]
    var isMember: BOOL = 0
    if CheckTokenMembership(nil, addr administrators, addr isMember) == 0: raiseOSError(osLastError())
    isMember != 0
  else:
    effectiveUser() == 0

proc exitStatusLikeShell*(status: cint): cint =
  ## The exit code in a status from C's `system` or `waitpid`: 128 plus the signal for a killed process.
  if defined(windows): status
  elif (status and 0x7F) in 1 .. 0x7E: 128 + (status and 0x7F)
  else: status shr 8 and 0xFF

proc execShellCmd*(command: string): int {.tags: [ExecIOEffect].} =
  ## Runs `command` in the system's shell, waits for it, and returns its exit code.
  when defined(windows): runInShell(command.toWide.chars)
  else: exitStatusLikeShell(runInShell(cstring(command)))

proc getCurrentCompilerExe*(): string {.compileTime, compileTimeHook: "getCurrentCompilerExe".} =
  ## The path of the compiler that is running.
  raiseAssert "only compile-time code has a compiler"

proc getAppFilename*(): string {.tags: [ReadIOEffect], raises: [].} =
  ## The absolute path of this program's executable, or "" if the system does not tell.
  result = ""
  when defined(windows):
    discard fetchText(result, GetModuleFileNameW(nil, buffer, capacity))
  else:
    try:
      result = expandSymlink("/proc/self/exe")
    except OSError:
      discard

proc getAppDir*(): string {.tags: [ReadIOEffect].} =
  ## The directory of this program's executable.
  getAppFilename().splitPath.head

proc sleep*(milsecs: int) {.tags: [TimeEffect].} =
  ## Suspends this thread for `milsecs` milliseconds. A negative time returns at once.
  if milsecs < 0: return
  when defined(windows):
    pause DWORD(min(int64(milsecs), 0xFFFF_FFFE))
  else:
    var duration = TimeSpec(seconds: milsecs div 1000, nanoseconds: milsecs mod 1000 * 1_000_000)
    discard pause(addr duration, nil)

proc getCurrentProcessId*(): int =
  ## The number by which the system knows this process.
  int(processId())

func isValidFilename*(filename: string, maxLen = 259.Positive): bool =
  ## Whether Windows, Linux and macOS all accept the last component of `filename`, and the
  ## whole is at most `maxLen` bytes long.
  let name = filename.extractFilename
  if name.len == 0 or filename.len > maxLen or name[0] == ' ' or name[^1] in {' ', '.'}: return false
  var stem = ""
  for c in name.splitFile.name: stem.add(if c in {'a'..'z'}: char(ord(c) - 32) else: c)
  for c in name:
    if c in invalidFilenameChars: return false
  stem notin invalidFilenames

proc existsFile*(filename: string): bool {.deprecated: "use fileExists".} =
  ## The former name of `fileExists`.
  fileExists(filename)

proc existsDir*(dir: string): bool {.deprecated: "use dirExists".} =
  ## The former name of `dirExists`.
  dirExists(dir)
