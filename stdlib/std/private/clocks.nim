## The system's clocks and its time zone.

import instants

type TimeOffset* = tuple[west: int, isDst: bool] ## Seconds west of UTC, and whether summer time is part of them.

when defined(windows):
  from winapi import BOOL, HANDLE

  type
    CalendarTime = array[8, uint16] ## `SYSTEMTIME`
    ZoneRules = object ## `TIME_ZONE_INFORMATION`
      bias: int32
      standardName: array[32, uint16]
      standardStart: CalendarTime
      standardBias: int32
      summerName: array[32, uint16]
      summerStart: CalendarTime
      summerBias: int32

  {.push stdcall.}
  proc GetSystemTimePreciseAsFileTime(time: ptr int64) {.importc.}
  proc QueryPerformanceCounter(count: ptr int64): BOOL {.importc.}
  proc QueryPerformanceFrequency(frequency: ptr int64): BOOL {.importc.}
  proc GetCurrentProcess(): HANDLE {.importc.}
  proc GetProcessTimes(process: HANDLE, created, ended, kernel, user: ptr int64): BOOL {.importc.}
  proc FileTimeToSystemTime(time: ptr int64, calendar: ptr CalendarTime): BOOL {.importc.}
  proc SystemTimeToFileTime(calendar: ptr CalendarTime, time: ptr int64): BOOL {.importc.}
  proc GetTimeZoneInformationForYear(year: uint16, zone: pointer, rules: ptr ZoneRules): BOOL {.importc.}
  proc SystemTimeToTzSpecificLocalTime(rules: ptr ZoneRules, universal, local: ptr CalendarTime): BOOL {.importc.}
  {.pop.}
else:
  from linuxapi import TimeSpec

  type CalendarTime = object ## `struct tm`
    fields: array[8, cint]
    isDst: cint
    east: int
    zoneName: cstring

  {.push cdecl.}
  proc clock_gettime(clock: cint, time: ptr TimeSpec): cint {.importc.}
  proc localtime_r(time: ptr int64, calendar: ptr CalendarTime): pointer {.importc.}
  proc tzset() {.importc.}
  {.pop.}

  const
    wallClock = 0
    monotonicClock = 1
    threadClock = 3

  proc read(clock: cint): TimeSpec =
    result = TimeSpec()
    discard clock_gettime(clock, addr result)

proc wallTime(): Time =
  when defined(windows):
    var ticks = 0'i64
    GetSystemTimePreciseAsFileTime(addr ticks)
    fromWinTime(ticks)
  else:
    let time = read(wallClock)
    initTime(time.seconds, time.nanoseconds)

proc epochTime*(): float {.sideEffect, tags: [TimeEffect], compileTimeHook: "epochTime".} =
  ## The seconds since the start of 1970 in UTC. To measure a span, use `std/monotimes`.
  wallTime().toUnixFloat

proc getTime*(): Time {.tags: [TimeEffect].} =
  ## The current time.
  when nimvm:
    result = fromUnixFloat(epochTime())
  else:
    result = wallTime()

proc cpuTime*(): float {.sideEffect, tags: [TimeEffect], compileTimeHook: "cpuTime".} =
  ## The processor time used so far, in seconds: by this process on Windows, by this thread on Linux.
  when defined(windows):
    var created, ended, kernel, user = 0'i64
    discard GetProcessTimes(GetCurrentProcess(), addr created, addr ended, addr kernel, addr user)
    float(kernel + user) / 1e7
  else:
    let time = read(threadClock)
    float(time.seconds) + float(time.nanoseconds) / 1e9

proc monotonicNanoseconds*(): int64 {.tags: [TimeEffect].} =
  ## A count that never goes back, from an arbitrary start.
  when defined(windows):
    var count, frequency = 0'i64
    discard QueryPerformanceCounter(addr count)
    discard QueryPerformanceFrequency(addr frequency)
    count div frequency * 1_000_000_000 + count mod frequency * 1_000_000_000 div frequency
  else:
    let time = read(monotonicClock)
    int64(time.seconds) * 1_000_000_000 + time.nanoseconds

proc systemOffset*(unix: int64): TimeOffset =
  ## How the system's time zone stands to UTC at a moment.
  result = (0, false)
  when defined(windows):
    # Windows has a calendar from 1601 to 30827 only; beyond, the nearest rules apply.
    var universalTicks = fromUnix(clamp(unix, -11_000_000_000'i64, 900_000_000_000'i64)).toWinTime
    var localTicks = 0'i64
    var universal, local: CalendarTime
    var rules = ZoneRules()
    if FileTimeToSystemTime(addr universalTicks, addr universal) != 0 and
        GetTimeZoneInformationForYear(universal[0], nil, addr rules) != 0 and
        SystemTimeToTzSpecificLocalTime(addr rules, addr universal, addr local) != 0 and
        SystemTimeToFileTime(addr local, addr localTicks) != 0:
      result.west = int((universalTicks - localTicks) div 10_000_000)
      result.isDst = result.west != int(rules.bias + rules.standardBias) * 60
  else:
    var moment = unix
    var calendar = CalendarTime()
    tzset()
    if localtime_r(addr moment, addr calendar) != nil: result = (-calendar.east, calendar.isDst > 0)
