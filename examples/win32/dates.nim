## Writes one date as three of the system's locales do, through generated bindings. They come from:
##
##   nimts wintypes --header=windows.h -o:bindings.nim --only=EnumSystemLocalesEx,GetDateFormatEx,LOCALE_ALL \
##     --only=SystemTimeToFileTime,FileTimeToSystemTime,MultiByteToWideChar,WideCharToMultiByte,CP_UTF8

import bindings

proc toWide(text: string): seq[WCHAR] =
  result = newSeq[WCHAR](text.len + 1)
  doAssert MultiByteToWideChar(CP_UTF8, 0, cstring(text), -1, addr result[0], int32(result.len)) > 0

proc toText(wide: LPCWSTR): string =
  result = newString(WideCharToMultiByte(CP_UTF8, 0, wide, -1, nil, 0, nil, nil))
  result.setLen WideCharToMultiByte(CP_UTF8, 0, wide, -1, cstring(result), int32(result.len), nil, nil) - 1

proc remember(locale: LPWSTR; flags: DWORD; list: LPARAM): BOOL {.stdcall.} =
  cast[ptr seq[string]](list)[].add toText(locale)
  TRUE

var locales: seq[string]
doAssert EnumSystemLocalesEx(remember, LOCALE_ALL, cast[LPARAM](addr locales), nil) != 0

# The round trip fills in the day of the week.
var day = SYSTEMTIME(wYear: 2024, wMonth: 2, wDay: 29)
var ticks: FILETIME
doAssert SystemTimeToFileTime(addr day, addr ticks) != 0
doAssert FileTimeToSystemTime(addr ticks, addr day) != 0
echo "day of the week: ", day.wDayOfWeek

let picture = toWide("dddd d MMMM yyyy")
for name in ["en-GB", "fr-FR", "de-DE"]:
  if name notin locales: continue
  let locale = toWide(name)
  var date: array[80, WCHAR]
  doAssert GetDateFormatEx(addr locale[0], 0, addr day, addr picture[0], addr date[0], int32(date.len), nil) > 0
  echo name, ": ", toText(addr date[0])
