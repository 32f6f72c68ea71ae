## The Windows functions behind the file, environment and time modules, and the
## conversion of text at that boundary.

import textbytes
from std/wintypes import BOOL, DWORD, WORD, HANDLE
export BOOL, DWORD, WORD, HANDLE

type
  WideText* = seq[uint16] ## UTF-16 code units, the last of them zero.
  WideChars* = ptr UncheckedArray[uint16]

  SplitTime* = object ## `FILETIME`
    low*, high*: DWORD

  FindData* = object ## `WIN32_FIND_DATAW`
    attributes*: DWORD
    created*, accessed*, written*: SplitTime
    sizeHigh*, sizeLow*, reparseTag*, reserved: DWORD
    name*: array[260, uint16]
    shortName: array[14, uint16]

  HandleInformation* = object ## `BY_HANDLE_FILE_INFORMATION`
    attributes*: DWORD
    created*, accessed*, written*: SplitTime
    volume*, sizeHigh*, sizeLow*, links*, indexHigh*, indexLow*: DWORD

const
  noAttributes* = 0xFFFF_FFFF'u32
  readOnlyAttribute* = 0x1'u32
  hiddenAttribute* = 0x2'u32
  directoryAttribute* = 0x10'u32
  normalAttribute* = 0x80'u32
  reparseAttribute* = 0x400'u32
  genericRead* = 0x8000_0000'u32
  genericWrite* = 0x4000_0000'u32
  shareAll* = 7'u32
  createNew* = 1'u32
  createAlways* = 2'u32
  openExisting* = 3'u32
  openAlways* = 4'u32
  backupSemanticsFlag* = 0x0200_0000'u32
  openReparsePointFlag* = 0x0020_0000'u32
  errorFileNotFound* = 2
  errorPathNotFound* = 3
  errorAccessDenied* = 5
  errorNotSameDevice* = 17
  errorNoMoreFiles* = 18
  errorFileExists* = 80
  errorInvalidParameter* = 87
  errorAlreadyExists* = 183

{.push stdcall.}
proc GetLastError*(): DWORD {.importc.}
proc SetLastError*(code: DWORD) {.importc.}
proc CloseHandle*(handle: HANDLE): BOOL {.importc.}
proc LocalFree*(memory: pointer): pointer {.importc.}
proc GetFullPathNameW*(path: WideChars, size: DWORD, buffer: WideChars, name: pointer): DWORD {.importc.}
proc GetFileAttributesW*(path: WideChars): DWORD {.importc.}
proc SetFileAttributesW*(path: WideChars, attributes: DWORD): BOOL {.importc.}
proc CreateFileW*(path: WideChars, access, share: DWORD, security: pointer, creation, flags: DWORD,
                  pattern: HANDLE): HANDLE {.importc.}
proc GetFileInformationByHandle*(file: HANDLE, information: ptr HandleInformation): BOOL {.importc.}
proc FindFirstFileW*(pattern: WideChars, found: ptr FindData): HANDLE {.importc.}
proc FindNextFileW*(search: HANDLE, found: ptr FindData): BOOL {.importc.}
proc FindClose*(search: HANDLE): BOOL {.importc.}
proc ReadFile*(file: HANDLE, buffer: pointer, size: DWORD, done: ptr DWORD, overlapped: pointer): BOOL {.importc.}
proc WriteFile*(file: HANDLE, buffer: pointer, size: DWORD, done: ptr DWORD, overlapped: pointer): BOOL {.importc.}
proc GetStdHandle*(which: int32): HANDLE {.importc.}
{.pop.}

proc handleOfDescriptor*(descriptor: cint): HANDLE {.importc: "_get_osfhandle", cdecl.}
proc descriptorOfHandle*(handle: HANDLE, flags: cint): cint {.importc: "_open_osfhandle", cdecl.}

func isInvalid*(handle: HANDLE): bool {.inline.} =
  ## Whether `handle` is `INVALID_HANDLE_VALUE`.
  cast[int](handle) == -1

func joinHalves*(high, low: DWORD): int64 {.inline.} =
  ## The 64-bit number that Windows hands over in two halves.
  cast[int64](uint64(high) shl 32 or uint64(low))

func chars*(text: WideText): WideChars {.inline.} =
  ## The address of the code units, valid while `text` lives.
  cast[WideChars](addr text[0])

func toWide*(text: string): WideText =
  ## `text` as UTF-16. Encoded lone surrogates pass through, so that every name that
  ## `fromWide` returns leads back to its file; other malformed bytes become U+FFFD.
  result = newSeqOfCap[uint16](text.len + 1)
  var position = 0
  while position < text.len:
    var point = ord(text[position])
    inc position
    if point >= 0x80:
      let following = if point >= 0xF0: 3 elif point >= 0xE0: 2 else: 1
      var valid = point in 0xC2 .. 0xF4
      point = point and (0x3F shr following)
      for _ in 1 .. following:
        valid = valid and position < text.len and (ord(text[position]) and 0xC0) == 0x80
        if valid:
          point = point shl 6 or (ord(text[position]) and 0x3F)
          inc position
      let overlong = (following == 2 and point < 0x800) or (following == 3 and point < 0x10000)
      if not valid or overlong or point > 0x10FFFF: point = 0xFFFD
    if point > 0xFFFF:
      result.add uint16(0xD7C0 + point shr 10)
      point = 0xDC00 + (point and 0x3FF)
    result.add uint16(point)
  result.add 0

func fromWide*(units: WideChars, count: int): string =
  ## The UTF-8 form of `count` code units.
  result = newStringOfCap(count)
  var position = 0
  while position < count:
    var point = int(units[position])
    inc position
    if point shr 10 == 0x36 and position < count and units[position] shr 10 == 0x37:
      point = (point - 0xD7C0) shl 10 + (int(units[position]) and 0x3FF)
      inc position
    result.addCodePoint point

func unitCount*(units: WideChars): int =
  ## The number of code units before the first zero.
  result = 0
  while units[result] != 0: inc result

func fromWide*(units: WideChars): string =
  ## The UTF-8 form of the code units before the first zero.
  fromWide(units, units.unitCount)

func keep(text: var string, storage: WideText, length: int): bool =
  text = fromWide(storage.chars, length)
  length > 0

template fetchText*(text: var string, call: untyped): bool =
  ## Runs `call`, which fills `buffer` of `capacity` units and returns a length, until the
  ## text fits. False if it returned zero.
  var storage = newSeq[uint16](260)
  var length = 0
  while true:
    let buffer {.inject.} = storage.chars
    let capacity {.inject.} = DWORD(storage.len)
    length = int(call)
    if length < storage.len: break
    storage.setLen length * 2
  keep(text, storage, length)

proc widePath*(path: string): WideText =
  ## `path` for a file function. One too long for the classic limit gets its `\\?\` form.
  const classicLimit = 248
  result = toWide(path)
  let isDevicePath = path.len > 3 and path[0] == '\\' and path[1] == '\\' and path[2] in {'?', '.'}
  let isShortAndAbsolute = path.len in 3 ..< classicLimit and path[1] == ':' and path[2] in {'\\', '/'}
  if isDevicePath or isShortAndAbsolute: return
  var full = ""
  if fetchText(full, GetFullPathNameW(result.chars, capacity, buffer, nil)) and full.len >= classicLimit:
    result = toWide(if full[1] == ':': r"\\?\" & full elif full[2] in {'?', '.'}: full else: r"\\?\UNC" & full.substr(1))

func withoutLongPrefix*(path: string): string =
  ## The everyday form of a path that Windows returned with `\\?\` or `\??\` before it.
  if path.len < 6 or path[0] != '\\' or path[2] != '?' or path[3] != '\\': path
  elif path[5] == ':': path.substr(4)
  elif path.substr(4, 7) == r"UNC\": '\\' & path.substr(7)
  else: path

proc openForMetadata*(path: string, followSymlink = true, access: DWORD = 0): HANDLE =
  ## A handle to a file or directory that does not keep others from using it.
  let flags = backupSemanticsFlag or (if followSymlink: 0'u32 else: openReparsePointFlag)
  CreateFileW(path.widePath.chars, access, shareAll, nil, openExisting, flags, nil)
