## Spans counted in calendar units, whose length depends on where they start.

import calendar, datetimes, instants

type
  TimeInterval* = object ## Amounts of each unit, never carried into one another: a day is not 24 hours.
    nanoseconds*, microseconds*, milliseconds*, seconds*, minutes*, hours*, days*, weeks*, months*, years*: int

  TimeIntervalParts* = array[TimeUnit, int] ## An interval as an array.

func initTimeInterval*(nanoseconds, microseconds, milliseconds, seconds, minutes, hours, days, weeks,
                       months, years: int = 0): TimeInterval =
  ## An interval of exactly these amounts.
  TimeInterval(nanoseconds: nanoseconds, microseconds: microseconds, milliseconds: milliseconds, seconds: seconds,
               minutes: minutes, hours: hours, days: days, weeks: weeks, months: months, years: years)

func toParts*(ti: TimeInterval): TimeIntervalParts =
  ## The amounts by unit.
  [ti.nanoseconds, ti.microseconds, ti.milliseconds, ti.seconds, ti.minutes, ti.hours, ti.days, ti.weeks, ti.months, ti.years]

func combine(left, right: TimeInterval, sign: int): TimeInterval =
  var sum = left.toParts
  let other = right.toParts
  for unit in Nanoseconds .. Years: sum[unit] += sign * other[unit]
  initTimeInterval(sum[Nanoseconds], sum[Microseconds], sum[Milliseconds], sum[Seconds], sum[Minutes],
                   sum[Hours], sum[Days], sum[Weeks], sum[Months], sum[Years])

func `+`*(ti1, ti2: TimeInterval): TimeInterval =
  ## Adds unit by unit.
  combine(ti1, ti2, 1)

func `-`*(ti1, ti2: TimeInterval): TimeInterval =
  ## Subtracts unit by unit.
  combine(ti1, ti2, -1)

func `-`*(ti: TimeInterval): TimeInterval =
  ## Negates every amount.
  combine(TimeInterval(), ti, -1)

func `+=`*(a: var TimeInterval, b: TimeInterval) =
  ## Adds `b` to `a`, unit by unit.
  a = a + b

func `-=`*(a: var TimeInterval, b: TimeInterval) =
  ## Subtracts `b` from `a`, unit by unit.
  a = a - b

func `$`*(ti: TimeInterval): string =
  ## `ti` in English, such as "1 year and 2 days".
  var amounts: array[TimeUnit, int64]
  for unit, amount in ti.toParts: amounts[unit] = amount
  describeAmounts(amounts)

func nanoseconds*(nanos: int): TimeInterval {.inline.} =
  ## An interval of `nanos` nanoseconds.
  TimeInterval(nanoseconds: nanos)

func microseconds*(micros: int): TimeInterval {.inline.} =
  ## An interval of `micros` microseconds.
  TimeInterval(microseconds: micros)

func milliseconds*(ms: int): TimeInterval {.inline.} =
  ## An interval of `ms` milliseconds.
  TimeInterval(milliseconds: ms)

func seconds*(s: int): TimeInterval {.inline.} =
  ## An interval of `s` seconds.
  TimeInterval(seconds: s)

func minutes*(m: int): TimeInterval {.inline.} =
  ## An interval of `m` minutes.
  TimeInterval(minutes: m)

func hours*(h: int): TimeInterval {.inline.} =
  ## An interval of `h` hours.
  TimeInterval(hours: h)

func days*(d: int): TimeInterval {.inline.} =
  ## An interval of `d` days.
  TimeInterval(days: d)

func weeks*(w: int): TimeInterval {.inline.} =
  ## An interval of `w` weeks.
  TimeInterval(weeks: w)

func months*(m: int): TimeInterval {.inline.} =
  ## An interval of `m` months.
  TimeInterval(months: m)

func years*(y: int): TimeInterval {.inline.} =
  ## An interval of `y` years.
  TimeInterval(years: y)

func clockPart(ti: TimeInterval): Duration =
  initDuration(ti.nanoseconds, ti.microseconds, ti.milliseconds, ti.seconds, ti.minutes, ti.hours)

func hasCalendarPart(ti: TimeInterval): bool =
  ti.days != 0 or ti.weeks != 0 or ti.months != 0 or ti.years != 0

proc onLaterDate(dt: DateTime, months, days: int): DateTime =
  if months == 0 and days == 0: return dt
  let month = int64(dt.year) * 12 + ord(dt.month) - 1 + months
  let day = dayNumber(int(divideDown(month, 12)), Month(remainderUp(month, 12) + 1), dt.monthday + days)
  wallClock(day, dt.hour, dt.minute, dt.second, dt.nanosecond).onWallClock(dt.timezone)

proc `+`*(dt: DateTime, interval: TimeInterval): DateTime =
  ## Moves the date by years, months, weeks and days, keeping the time of day, and then lets
  ## the smaller units pass. A day that the month lacks runs on: 31 October plus a month is 1 December.
  dt.onLaterDate(interval.years * 12 + interval.months, interval.weeks * 7 + interval.days) + interval.clockPart

proc `-`*(dt: DateTime, interval: TimeInterval): DateTime =
  ## Adds the negated interval.
  dt + -interval

proc `+`*(time: Time, interval: TimeInterval): Time =
  ## Adds `interval`; days and larger units follow the system's zone.
  if interval.hasCalendarPart: toTime(time.local + interval) else: time + interval.clockPart

proc `-`*(time: Time, interval: TimeInterval): Time =
  ## Adds the negated interval.
  time + -interval

proc `+=`*(a: var DateTime, b: TimeInterval) =
  ## Moves `a` later by `b`.
  a = a + b

proc `-=`*(a: var DateTime, b: TimeInterval) =
  ## Moves `a` earlier by `b`.
  a = a - b

proc `+=`*(t: var Time, b: TimeInterval) =
  ## Moves `t` later by `b`.
  t = t + b

proc `-=`*(t: var Time, b: TimeInterval) =
  ## Moves `t` earlier by `b`.
  t = t - b

proc forwardInterval(first, last: DateTime): TimeInterval =
  var months = (last.year - first.year) * 12 + ord(last.month) - ord(first.month)
  while months > 0 and last < first.onLaterDate(months, 0): dec months
  var days = int(inDays(last - first.onLaterDate(months, 0))) + 1
  while days > 0 and last < first.onLaterDate(months, days): dec days
  let rest = last - first.onLaterDate(months, days)
  let parts = rest.toParts
  initTimeInterval(int(parts[Nanoseconds]), int(parts[Microseconds]), int(parts[Milliseconds]), int(parts[Seconds]),
                   int(parts[Minutes]), int(rest.inHours), days mod 7, days div 7, months mod 12, months div 12)

proc between*(startDt, endDt: DateTime): TimeInterval =
  ## The interval from `startDt` to `endDt` in the largest units possible, all of one sign.
  ## It is reckoned in their zone, or in UTC if their zones differ.
  let zone = if startDt.timezone == endDt.timezone: startDt.timezone else: utc()
  if endDt < startDt: -forwardInterval(endDt.inZone(zone), startDt.inZone(zone))
  else: forwardInterval(startDt.inZone(zone), endDt.inZone(zone))
