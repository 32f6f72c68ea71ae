## The directories that belong to the current user.

import ../envvars, pathrules, pathtext

when defined(windows):
  import winapi
  proc GetTempPathW(size: DWORD, buffer: WideChars): DWORD {.importc, stdcall.}

const tempDir {.strdefine.} = ""

proc getHomeDir*(): string {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## The user's home directory, with a separator at its end.
  getEnv(if hasWindowsRules(): "USERPROFILE" else: "HOME").normalizePathEnd(true)

proc standardDirectory(onWindows, onPosix, belowHome: string): string =
  if hasWindowsRules(): getEnv(onWindows) else: getEnv(onPosix, getEnv("HOME") / belowHome)

proc getDataDir*(): string {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## Where programs keep the user's data: `APPDATA`, or `XDG_DATA_HOME` or `~/.local/share`.
  standardDirectory("APPDATA", "XDG_DATA_HOME", ".local/share").normalizePathEnd(true)

proc getConfigDir*(): string {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## Where programs keep the user's settings: `APPDATA`, or `XDG_CONFIG_HOME` or `~/.config`.
  standardDirectory("APPDATA", "XDG_CONFIG_HOME", ".config").normalizePathEnd(true)

proc getCacheDir*(): string =
  ## Where programs keep caches: `LOCALAPPDATA`, or `XDG_CACHE_HOME` or `~/.cache`.
  standardDirectory("LOCALAPPDATA", "XDG_CACHE_HOME", ".cache").normalizePathEnd(false)

proc getCacheDir*(app: string): string =
  ## The cache directory of the program `app`.
  if hasWindowsRules(): getCacheDir() / app / "cache" else: getCacheDir() / app

proc temporaryFromEnvironment(): string =
  for name in ["TMPDIR", "TEMP", "TMP", "TEMPDIR"]:
    result = getEnv(name)
    if result.len > 0: return
  result = "/tmp"

proc getTempDir*(): string {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## The directory for temporary files, with a separator at its end. `-d:tempDir=PATH` overrides it.
  result = tempDir
  when nimvm:
    discard
  else:
    when defined(windows):
      if result.len == 0: discard fetchText(result, GetTempPathW(capacity, buffer))
  if result.len == 0: result = temporaryFromEnvironment()
  result.normalizePathEnd(true)

proc expandTilde*(path: string): string {.tags: [ReadEnvEffect, ReadIOEffect].} =
  ## `path` with a leading `~` component replaced by the home directory.
  if path.len > 0 and path[0] == '~' and path.componentEnd(0) == 1: getHomeDir() / path.substr(2) else: path
