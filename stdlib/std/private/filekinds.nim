## What a path names, and where relative paths start.

import ../oserrors, pathrules, pathtext

type
  ReadDirEffect* = object of ReadIOEffect ## The effect of reading the directory tree.
  WriteDirEffect* = object of WriteIOEffect ## The effect of changing the directory tree.
  PathComponent* = enum ## The kinds of entry in a directory.
    pcFile, pcLinkToFile, pcDir, pcLinkToDir

when defined(windows):
  import winapi
  proc GetCurrentDirectoryW(size: DWORD, buffer: WideChars): DWORD {.importc, stdcall.}
  proc SetCurrentDirectoryW(path: WideChars): BOOL {.importc, stdcall.}

  proc hasAttribute(path: string, attribute, expected: DWORD): bool =
    let attributes = GetFileAttributesW(path.widePath.chars)
    attributes != noAttributes and (attributes and attribute) == expected
else:
  import linuxapi
  proc getcwd(buffer: cstring, size: int): cstring {.importc, cdecl.}
  proc chdir(path: cstring): cint {.importc, cdecl.}

proc fileExists*(filename: string): bool {.tags: [ReadDirEffect], sideEffect, compileTimeHook: "fileExists".} =
  ## Whether `filename` is a regular file or a link to one.
  when defined(windows):
    filename.hasAttribute(directoryAttribute, 0)
  else:
    var status = FileStatus()
    statusOfPath(cstring(filename), addr status) == 0 and status.isRegular

proc dirExists*(dir: string): bool {.tags: [ReadDirEffect], sideEffect, compileTimeHook: "dirExists".} =
  ## Whether `dir` is a directory or a link to one.
  when defined(windows):
    dir.hasAttribute(directoryAttribute, directoryAttribute)
  else:
    var status = FileStatus()
    statusOfPath(cstring(dir), addr status) == 0 and status.isDirectory

proc symlinkExists*(link: string): bool {.tags: [ReadDirEffect], sideEffect.} =
  ## Whether `link` is a symbolic link, whatever it points to.
  when defined(windows):
    link.hasAttribute(reparseAttribute, reparseAttribute)
  else:
    var status = FileStatus()
    statusOfLink(cstring(link), addr status) == 0 and status.isLink

# NimScript's `system` has its own.
when not defined(nimscript):
  proc getCurrentDir*(): string {.tags: [], compileTimeHook: "getCurrentDir".} =
    ## The working directory of this process.
    when defined(windows):
      result = ""
      if not fetchText(result, GetCurrentDirectoryW(capacity, buffer)): raiseOSError(osLastError())
    else:
      let path = getcwd(nil, 0)
      if path == nil: raiseOSError(osLastError())
      result = $path
      freeMemory(cast[pointer](path))

proc setCurrentDir*(newDir: string) {.tags: [].} =
  ## Changes the working directory. Raises `OSError` on failure.
  let changed = when defined(windows): SetCurrentDirectoryW(newDir.toWide.chars) != 0 else: chdir(cstring(newDir)) == 0
  if not changed: raiseOSError(osLastError(), newDir)

proc absolutePath*(path: string, root = getCurrentDir()): string =
  ## `path` if it is absolute, and else `root / path`. Raises `ValueError` if that needs a `root` that is not absolute.
  if path.isAbsolute: return path
  if not root.isAbsolute: raise newException(ValueError, "The specified root is not absolute: " & root)
  root / path

proc relativePath*(path, base: string, sep = nativeSeparator()): string =
  ## The way from `base` to `path`, written with `sep`. If they are on different drives, `path` itself.
  if path.len == 0: ""
  elif path.isAbsolute == base.isAbsolute: routeFrom(base, path, sep)
  elif path.isAbsolute: routeFrom(getCurrentDir() / base, path, sep)
  else: routeFrom(base, getCurrentDir() / path, sep)

proc isRelativeTo*(path: string, base: string): bool =
  ## Whether `path` is `base` or lies below it, going by their text.
  let route = relativePath(path, base)
  route.len > 0 and not route.isAbsolute and route.substr(0, route.componentEnd(0) - 1) != ".."
