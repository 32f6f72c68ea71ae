## Converts text between character encodings, with Windows' code pages or the C library's `iconv`.

import oserrors

type EncodingError* = object of ValueError ## An encoding is unknown, or the system cannot convert it.

proc raiseUnknown(source, destination: string) {.noreturn.} =
  raise newException(EncodingError, "cannot create encoding converter from " & source & " to " & destination)

when defined(windows):
  import private/[textbytes, winapi]

  type
    CodePage* = distinct int32 ## Windows' number for an encoding.
    EncodingConverter* = object ## Converts from one encoding to another.
      source, destination: CodePage

  {.push stdcall.}
  proc GetACP(): uint32 {.importc.}
  proc IsValidCodePage(page: int32): BOOL {.importc.}
  proc MultiByteToWideChar(page: CodePage, flags: DWORD, text: cstring, size: cint, wide: pointer, capacity: cint): cint {.importc.}
  proc WideCharToMultiByte(page: CodePage, flags: DWORD, wide: pointer, size: cint, text: cstring, capacity: cint,
                           substitute, substituted: pointer): cint {.importc.}
  {.pop.}

  const
    utf16 = 1200
    namedPages = {
      "utf-8": 65001, "utf-7": 65000, "utf-16": utf16, "utf-16le": utf16, "unicodeFFFE": 1201, "utf-16be": 1201,
      "utf-32": 12000, "utf-32BE": 12001, "us-ascii": 20127, "ascii": 20127, "latin1": 28591, "macintosh": 10000,
      "koi8-r": 20866, "koi8-u": 21866, "shift_jis": 932, "sjis": 932, "euc-jp": 20932, "iso-2022-jp": 50220,
      "gb2312": 936, "gbk": 936, "GB18030": 54936, "hz-gb-2312": 52936, "big5": 950, "ks_c_5601-1987": 949,
      "euc-kr": 51949, "iso-2022-kr": 50225, "Johab": 1361, "tis-620": 874}
    numberedFamilies = {"cp": 0, "ibm": 0, "windows": 0, "dos": 0, "iso8859": 28590, "": 0}

  func simplified(name: string): string =
    result = ""
    for c in name.lowerAscii:
      if c notin {'-', '_'}: result.add c

  proc nameToCodePage*(name: string): CodePage =
    ## The code page called `name`, such as "utf-8", "CP1252" or "iso-8859-2"; -1 if there is none.
    let wanted = name.simplified
    for (known, page) in namedPages:
      if known.simplified == wanted: return CodePage(page)
    for (prefix, base) in numberedFamilies:
      var number = if prefix.standsAt(wanted, 0) and wanted.len - prefix.len in 1 .. 5: 0 else: -1
      for digit in wanted.substr(prefix.len):
        number = if number >= 0 and digit in {'0'..'9'}: number * 10 + hexValue(digit) else: -1
      if number >= 0 and IsValidCodePage(int32(base + number)) != 0: return CodePage(base + number)
    CodePage(-1)

  proc codePageToName*(c: CodePage): string =
    ## A name that `nameToCodePage` maps back to `c`.
    let number = int(c)
    for (known, page) in namedPages:
      if page == number and page != 28591: return known
    if number in 28591 .. 28606: "iso-8859-" & $(number - 28590)
    elif number == 874 or number in 1250 .. 1258: "windows-" & $number
    else: "ibm" & $number

  proc toUtf16(text: string, page: CodePage): string =
    if int(page) == utf16: return text
    let units = MultiByteToWideChar(page, 0, cstring(text), cint(text.len), nil, 0)
    if units == 0: raiseOSError(osLastError())
    result = newString(units * 2)
    discard MultiByteToWideChar(page, 0, cstring(text), cint(text.len), addr result[0], units)

  proc fromUtf16(wide: string, page: CodePage): string =
    if int(page) == utf16: return wide
    let size = WideCharToMultiByte(page, 0, addr wide[0], cint(wide.len div 2), nil, 0, nil, nil)
    if size == 0: raiseOSError(osLastError())
    result = newString(size)
    discard WideCharToMultiByte(page, 0, addr wide[0], cint(wide.len div 2), cstring(result), size, nil, nil)
else:
  import private/linuxapi

  type
    ConverterState = object
    EncodingConverter* = ptr ConverterState ## Converts from one encoding to another.

  {.push cdecl.}
  proc iconv_open(destination, source: cstring): EncodingConverter {.importc.}
  proc iconv_close(state: EncodingConverter): cint {.importc.}
  proc iconv(state: EncodingConverter, input: ptr pointer, inputLeft: ptr int, output: ptr pointer, outputLeft: ptr int): int {.importc.}
  {.pop.}

  proc convertWithIconv(state: EncodingConverter, text: string): string =
    const
      errorNoRoom = 7
      errorIllegalSequence = 84
    result = ""
    var consumed, produced = 0
    var finished = false
    while not finished:
      result.setLen produced + (text.len - consumed) * 2 + 16
      var input: pointer = if consumed < text.len: addr text[consumed] else: nil
      var output: pointer = addr result[produced]
      var inputLeft = text.len - consumed
      var outputLeft = result.len - produced
      # A call without input writes whatever returns a stateful encoding to its start.
      finished = input == nil
      let code = if iconv(state, addr input, addr inputLeft, addr output, addr outputLeft) == -1: lastErrno() else: 0
      consumed = text.len - inputLeft
      produced = result.len - outputLeft
      if code == errorIllegalSequence or code == errorInvalid:
        result.setLen produced + 1
        result[produced] = text[consumed]
        inc produced
        inc consumed
      elif code != 0 and code != errorNoRoom:
        raiseOSError(OSErrorCode(code))
    result.setLen produced

proc getCurrentEncoding*(uiApp = false): string =
  ## UTF-8, in which a program talks to its console. On Windows with `uiApp`, the system's legacy code page.
  when defined(windows): (if uiApp: codePageToName(CodePage(GetACP())) else: "utf-8")
  else: "UTF-8"

proc open*(destEncoding = "UTF-8", srcEncoding = "CP1252"): EncodingConverter =
  ## A converter from `srcEncoding` to `destEncoding`. Raises `EncodingError` if either is unknown.
  when defined(windows):
    result = EncodingConverter(source: nameToCodePage(srcEncoding), destination: nameToCodePage(destEncoding))
    if int(result.source) < 0 or int(result.destination) < 0: raiseUnknown(srcEncoding, destEncoding)
  else:
    result = iconv_open(cstring(destEncoding), cstring(srcEncoding))
    if cast[int](result) == -1: raiseUnknown(srcEncoding, destEncoding)

proc close*(c: EncodingConverter) =
  ## Releases the converter.
  when not defined(windows): discard iconv_close(c)

proc convert*(c: EncodingConverter, s: string): string =
  ## `s` in the converter's destination encoding. What cannot be converted is substituted on Windows
  ## and copied unchanged on Linux. On Windows, UTF-32 and big-endian UTF-16 raise `EncodingError`.
  if s.len == 0: return ""
  when defined(windows):
    for page in [c.source, c.destination]:
      if int(page) in [1201, 12000, 12001]:
        raise newException(EncodingError, "Windows cannot convert " & codePageToName(page))
    s.toUtf16(c.source).fromUtf16(c.destination)
  else:
    convertWithIconv(c, s)

proc convert*(s: string, destEncoding = "UTF-8", srcEncoding = "CP1252"): string =
  ## `s` converted from `srcEncoding` to `destEncoding`.
  let once = open(destEncoding, srcEncoding)
  defer: once.close
  once.convert(s)
