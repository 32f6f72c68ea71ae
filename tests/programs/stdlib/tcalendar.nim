discard """
targets: "windows linux"
"""
import std/[envvars, monotimes, times]

template pureChecks() =
  let span = initDuration(hours = 25, milliseconds = -1)
  doAssert $span == "1 day, 59 minutes, 59 seconds, and 999 milliseconds"
  doAssert inSeconds(-span) == -89_999 and abs(-span) == span and span * 3 div 3 == span
  doAssert fromWinTime(fromUnix(-5).toWinTime) == fromUnix(-5)

  let leap = dateTime(2024, mFeb, 29, 13, 5, 9, 7_000_000, utc())
  doAssert leap.toTime.toUnix == 1_709_211_909 and leap.weekday == dThu and leap.yearday == 59
  doAssert leap.format("ddd d MMMM yy, h:mm:ss.fff tt 'week' VV") == "Thu 29 February 24, 1:05:09.007 PM week 09"
  doAssert $(leap + 1.years) == "2025-03-01T13:05:09Z"
  doAssert between(leap, leap + 14.months + 8.days + 2.hours) == 1.years + 2.months + 1.weeks + 1.days + 2.hours
  doAssert parse("1 jan 44 BC +02:30", "d MMM YYYY g zzz", utc()).format("UUUU-MM-dd HH:mm") == "-44-12-31 21:30"
  doAssert parse("2020-53 Sun", "GGGG-VV ddd", utc()) == dateTime(2021, mJan, 3, zone = utc())
  doAssertRaises(TimeParseError): discard parse("2023-02-29", "yyyy-MM-dd", utc())
  doAssertRaises(TimeFormatParseError): discard initTimeFormat("yyy")

static: pureChecks()
pureChecks()

block everyDayRoundTrips:
  var expected = dSat
  for day in -719_528 .. -719_528 + 150_000:
    let date = fromUnix(day * 86_400).utc
    doAssert dateTime(date.year, date.month, date.monthday, zone = utc()).toTime.toUnix == day * 86_400
    doAssert date.weekday == expected
    expected = if expected == dSun: dMon else: succ(expected)

block clocks:
  let start = getMonoTime()
  doAssert abs(now().toTime.toUnixFloat - epochTime()) < 60 and getTime().toUnix > 1_700_000_000
  doAssert getMonoTime() >= start and cpuTime() >= 0

when defined(linux):
  block summerTime:
    putEnv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
    doAssert $dateTime(2023, mMar, 26, 2, 30) == "2023-03-26T03:30:00+02:00"
    doAssert $dateTime(2023, mOct, 29, 2, 30) == "2023-10-29T02:30:00+02:00"
    let before = dateTime(2023, mMar, 25, 12)
    doAssert (before + 1.days) - before == initDuration(hours = 23) and (before + 1.days).isDst
