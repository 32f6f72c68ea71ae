## Time zones, and points in time as a calendar and a wall clock show them.

import calendar, clocks, instants

type
  ZonedTime* = object ## A time with its place in a zone; what a `Timezone` computes.
    time*: Time
    utcOffset*: int ## Seconds west of UTC, summer time included.
    isDst*: bool

  ZoneRule = proc (time: Time): ZonedTime {.tags: [], raises: [], gcsafe.}

  Timezone* = ref object ## The rules that map points in time to wall-clock times and back.
    fromUniversal, fromWallClock: ZoneRule
    name: string

  DateTime* = object of RootObj ## A point in time as it is written in some time zone.
    nanosecond: NanosecondRange
    second: SecondRange
    minute: MinuteRange
    hour: HourRange
    monthdayZero: int ## Zero only in a value that was never set.
    monthZero: int
    year: int
    weekday: WeekDay
    yearday: YeardayRange
    isDst: bool
    timezone: Timezone
    utcOffset: int

const secondsPerDay = 86_400

func isInitialized*(dt: DateTime): bool =
  ## False for `default(DateTime)`, which no other operation accepts.
  dt.monthdayZero != 0

func valid(dt: DateTime) {.inline.} =
  assert dt.isInitialized, "Uninitialized datetime"

func nanosecond*(dt: DateTime): NanosecondRange {.inline.} =
  ## How far `dt` is into its second.
  valid dt
  dt.nanosecond

func second*(dt: DateTime): SecondRange {.inline.} =
  ## The second of the minute.
  valid dt
  dt.second

func minute*(dt: DateTime): MinuteRange {.inline.} =
  ## The minute of the hour.
  valid dt
  dt.minute

func hour*(dt: DateTime): HourRange {.inline.} =
  ## The hour of the day.
  valid dt
  dt.hour

func monthday*(dt: DateTime): MonthdayRange {.inline.} =
  ## The day of the month, from 1.
  valid dt
  dt.monthdayZero

func month*(dt: DateTime): Month {.inline.} =
  ## The month.
  valid dt
  Month(dt.monthZero)

func year*(dt: DateTime): int {.inline.} =
  ## The year; 0 is 1 BC.
  valid dt
  dt.year

func weekday*(dt: DateTime): WeekDay {.inline.} =
  ## The day of the week.
  valid dt
  dt.weekday

func yearday*(dt: DateTime): YeardayRange {.inline.} =
  ## The days since 1 January.
  valid dt
  dt.yearday

func isDst*(dt: DateTime): bool {.inline.} =
  ## Whether summer time is in effect.
  valid dt
  dt.isDst

func timezone*(dt: DateTime): Timezone {.inline.} =
  ## The zone that `dt` is written in.
  valid dt
  dt.timezone

func utcOffset*(dt: DateTime): int {.inline.} =
  ## Seconds west of UTC: -3600 for `+01:00`.
  valid dt
  dt.utcOffset

func isLeapDay*(dt: DateTime): bool =
  ## Whether `dt` falls on 29 February.
  dt.month == mFeb and dt.monthday == 29

func getIsoWeekAndYear*(dt: DateTime): tuple[isoweek: IsoWeekRange, isoyear: IsoYear] =
  ## The ISO 8601 week of `dt`. Around New Year, its year may differ from `dt.year`.
  let thursday = dayNumber(dt.year, dt.month, dt.monthday) + (ord(dThu) - ord(dt.weekday))
  let year = yearOfDay(thursday)
  (IsoWeekRange((thursday - newYearsDay(year)) div 7 + 1), IsoYear(year))

func wallClock*(day: int64, hour, minute, second: int, nanosecond: NanosecondRange): Time =
  ## A wall-clock reading, taken as if it were UTC.
  initTime(day * secondsPerDay + hour * 3600 + minute * 60 + second, nanosecond)

func toTime*(dt: DateTime): Time =
  ## The point in time that `dt` stands for.
  wallClock(dayNumber(dt.year, dt.month, dt.monthday), dt.hour, dt.minute, dt.second + dt.utcOffset, dt.nanosecond)

func spell(zoned: ZonedTime, zone: Timezone): DateTime =
  let seconds = zoned.time.toUnix - zoned.utcOffset
  let day = divideDown(seconds, secondsPerDay)
  let clock = int(remainderUp(seconds, secondsPerDay))
  let year = yearOfDay(day)
  let yearday = int(day - newYearsDay(year))
  var month = mJan
  var monthday = yearday + 1
  while monthday > getDaysInMonth(month, year):
    monthday -= getDaysInMonth(month, year)
    inc month
  DateTime(
    year: year, monthZero: ord(month), monthdayZero: monthday, weekday: weekdayOfDay(day), yearday: yearday,
    hour: clock div 3600, minute: clock div 60 mod 60, second: clock mod 60, nanosecond: zoned.time.nanosecond,
    timezone: zone, utcOffset: zoned.utcOffset, isDst: zoned.isDst)

proc newTimezone*(name: string, zonedTimeFromTimeImpl, zonedTimeFromAdjTimeImpl: ZoneRule): Timezone =
  ## A zone from two rules: one takes a point in time, the other a wall-clock reading
  ## given as if it were UTC. Zones with the same `name` count as equal.
  Timezone(name: name, fromUniversal: zonedTimeFromTimeImpl, fromWallClock: zonedTimeFromAdjTimeImpl)

func name*(zone: Timezone): string =
  ## The zone's name: "Etc/UTC", "LOCAL", or what `newTimezone` was given.
  zone.name

proc zonedTimeFromTime*(zone: Timezone, time: Time): ZonedTime =
  ## Places a point in time in `zone`.
  zone.fromUniversal(time)

proc zonedTimeFromAdjTime*(zone: Timezone, adjTime: Time): ZonedTime =
  ## Finds the point in time at which the clocks of `zone` show `adjTime`.
  zone.fromWallClock(adjTime)

func `$`*(zone: Timezone): string =
  ## The zone's name.
  if zone.isNil: "" else: zone.name

func `==`*(zone1, zone2: Timezone): bool =
  ## Whether the zones have the same name.
  if zone1.isNil or zone2.isNil: zone1.isNil == zone2.isNil else: zone1.name == zone2.name

proc inZone*(time: Time, zone: Timezone): DateTime =
  ## `time` as it is written in `zone`.
  spell(zone.zonedTimeFromTime(time), zone)

proc inZone*(dt: DateTime, zone: Timezone): DateTime =
  ## The same point in time, as it is written in `zone`.
  dt.toTime.inZone(zone)

proc onWallClock*(reading: Time, zone: Timezone): DateTime =
  ## The moment at which the clocks of `zone` show `reading`.
  spell(zone.zonedTimeFromAdjTime(reading), zone)

proc universalRule(time: Time): ZonedTime {.tags: [], raises: [], gcsafe.} = ZonedTime(time: time)

proc localRule(time: Time): ZonedTime {.tags: [], raises: [], gcsafe.} =
  let offset = systemOffset(time.toUnix)
  ZonedTime(time: time, utcOffset: offset.west, isDst: offset.isDst)

proc localWallClockRule(reading: Time): ZonedTime {.tags: [], raises: [], gcsafe.} =
  # The offset from before a change wins: a repeated reading is the earlier one, and a skipped one moves forward.
  let before = systemOffset(reading.toUnix - secondsPerDay).west
  result = localRule(initTime(reading.toUnix + before, reading.nanosecond))
  if result.utcOffset != before:
    let later = localRule(initTime(reading.toUnix + result.utcOffset, reading.nanosecond))
    if later.utcOffset == result.utcOffset: result = later

var universalZone {.threadvar.}: Timezone
var localZone {.threadvar.}: Timezone

proc utc*(): Timezone =
  ## The zone UTC.
  when nimvm:
    result = newTimezone("Etc/UTC", universalRule, universalRule)
  else:
    if universalZone.isNil: universalZone = newTimezone("Etc/UTC", universalRule, universalRule)
    result = universalZone

proc local*(): Timezone =
  ## The system's zone.
  if localZone.isNil: localZone = newTimezone("LOCAL", localRule, localWallClockRule)
  localZone

proc utc*(dt: DateTime): DateTime =
  ## `dt` written in UTC.
  dt.inZone(utc())

proc local*(dt: DateTime): DateTime =
  ## `dt` written in the system's zone.
  dt.inZone(local())

proc utc*(t: Time): DateTime =
  ## `t` written in UTC.
  t.inZone(utc())

proc local*(t: Time): DateTime =
  ## `t` written in the system's zone.
  t.inZone(local())

proc now*(): DateTime {.tags: [TimeEffect].} =
  ## The current time in the system's zone.
  getTime().local

proc dateTime*(year: int, month: Month, monthday: MonthdayRange, hour: HourRange = 0, minute: MinuteRange = 0,
               second: SecondRange = 0, nanosecond: NanosecondRange = 0, zone: Timezone = local()): DateTime =
  ## The moment at which the calendar and clocks of `zone` show these values.
  checkDate(monthday, month, year)
  wallClock(dayNumber(year, month, monthday), hour, minute, second, nanosecond).onWallClock(zone)

proc initDateTime*(monthday: MonthdayRange, month: Month, year: int, hour: HourRange, minute: MinuteRange,
                   second: SecondRange, nanosecond: NanosecondRange, zone: Timezone = local()): DateTime
                  {.deprecated: "use `dateTime`".} =
  ## `dateTime` with the day first.
  dateTime(year, month, monthday, hour, minute, second, nanosecond, zone)

proc initDateTime*(monthday: MonthdayRange, month: Month, year: int, hour: HourRange, minute: MinuteRange,
                   second: SecondRange, zone: Timezone = local()): DateTime {.deprecated: "use `dateTime`".} =
  ## `dateTime` with the day first.
  dateTime(year, month, monthday, hour, minute, second, 0, zone)

proc initDateTime*(weekday: WeekDay, isoweek: IsoWeekRange, isoyear: IsoYear, hour: HourRange, minute: MinuteRange,
                   second: SecondRange, nanosecond: NanosecondRange, zone: Timezone = local()): DateTime =
  ## A moment on a day of an ISO 8601 week.
  wallClock(isoWeekStart(isoyear, isoweek) + ord(weekday), hour, minute, second, nanosecond).onWallClock(zone)

proc initDateTime*(weekday: WeekDay, isoweek: IsoWeekRange, isoyear: IsoYear, hour: HourRange, minute: MinuteRange,
                   second: SecondRange, zone: Timezone = local()): DateTime =
  ## A whole second on a day of an ISO 8601 week.
  initDateTime(weekday, isoweek, isoyear, hour, minute, second, 0, zone)

proc `+`*(dt: DateTime, dur: Duration): DateTime =
  ## The moment `dur` after `dt`, in the same zone.
  inZone(dt.toTime + dur, dt.timezone)

proc `-`*(dt: DateTime, dur: Duration): DateTime =
  ## The moment `dur` before `dt`, in the same zone.
  inZone(dt.toTime - dur, dt.timezone)

func `-`*(dt1, dt2: DateTime): Duration =
  ## The span from `dt2` to `dt1`.
  dt1.toTime - dt2.toTime

func `<`*(a, b: DateTime): bool =
  ## Whether `a` is earlier than `b`, whatever their zones.
  a.toTime < b.toTime

func `<=`*(a, b: DateTime): bool =
  ## Whether `a` is no later than `b`, whatever their zones.
  a.toTime <= b.toTime

func `==`*(a, b: DateTime): bool =
  ## Whether both are the same point in time, or both were never set.
  if a.isInitialized and b.isInitialized: a.toTime == b.toTime else: a.isInitialized == b.isInitialized

proc `+=`*(a: var DateTime, b: Duration) =
  ## Moves `a` later by `b`.
  a = a + b

proc `-=`*(a: var DateTime, b: Duration) =
  ## Moves `a` earlier by `b`.
  a = a - b

func `nanosecond=`*(dt: var DateTime, value: NanosecondRange) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.nanosecond = value

func `second=`*(dt: var DateTime, value: SecondRange) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.second = value

func `minute=`*(dt: var DateTime, value: MinuteRange) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.minute = value

func `hour=`*(dt: var DateTime, value: HourRange) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.hour = value

func `monthdayZero=`*(dt: var DateTime, value: int) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.monthdayZero = value

func `monthZero=`*(dt: var DateTime, value: int) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.monthZero = value

func `year=`*(dt: var DateTime, value: int) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.year = value

func `weekday=`*(dt: var DateTime, value: WeekDay) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.weekday = value

func `yearday=`*(dt: var DateTime, value: YeardayRange) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.yearday = value

func `isDst=`*(dt: var DateTime, value: bool) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.isDst = value

func `timezone=`*(dt: var DateTime, value: Timezone) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.timezone = value

func `utcOffset=`*(dt: var DateTime, value: int) {.deprecated: "use `dateTime`".} =
  ## Overwrites this field alone; the others are not adjusted.
  dt.utcOffset = value
