## The Gregorian calendar, extended backwards, with a year 0.

import instants

type
  Month* = enum ## January is 1.
    mJan = (1, "January"), mFeb = "February", mMar = "March", mApr = "April", mMay = "May", mJun = "June",
    mJul = "July", mAug = "August", mSep = "September", mOct = "October", mNov = "November", mDec = "December"
  WeekDay* = enum ## Monday is 0.
    dMon = "Monday", dTue = "Tuesday", dWed = "Wednesday", dThu = "Thursday", dFri = "Friday",
    dSat = "Saturday", dSun = "Sunday"
  MonthdayRange* = range[1..31]
  HourRange* = range[0..23]
  MinuteRange* = range[0..59]
  SecondRange* = range[0..60] ## 60 is accepted for a leap second, and never returned.
  YeardayRange* = range[0..365]
  IsoWeekRange* = range[1..53] ## The number of a week in ISO 8601.
  IsoYear* = distinct int ## The year that an ISO 8601 week belongs to: that of its Thursday.

func `==`*(a, b: IsoYear): bool =
  ## Whether the years are the same.
  int(a) == int(b)

func `$`*(p: IsoYear): string =
  ## The year in decimal.
  $int(p)

func isLeapYear*(year: int): bool =
  ## Whether `year` has a 29 February.
  year mod (if year mod 100 == 0: 400 else: 4) == 0

func getDaysInYear*(year: int): int =
  ## 365, or 366 in a leap year.
  365 + ord(year.isLeapYear)

func getDaysInMonth*(month: Month, year: int): int =
  ## The length of `month` in `year`.
  if month == mFeb: 28 + ord(year.isLeapYear) else: 30 + (ord(month) + ord(month) div 8) mod 2

func daysBefore(month: Month, year: int): int =
  result = 0
  for earlier in 1 ..< ord(month): result += getDaysInMonth(Month(earlier), year)

func newYearsDay*(year: int): int64 =
  ## The days from 1970-01-01 to 1 January of `year`.
  let passed = int64(year) - 1
  passed * 365 + divideDown(passed, 4) - divideDown(passed, 100) + divideDown(passed, 400) - 719_162

func dayNumber*(year: int, month: Month, monthday: int): int64 =
  ## The days from 1970-01-01 to a date. A `monthday` past the month's end runs on into the next.
  newYearsDay(year) + daysBefore(month, year) + monthday - 1

func yearOfDay*(day: int64): int =
  ## The year that holds a day number.
  result = int(1970 + divideDown(day * 400, 146_097))
  while newYearsDay(result) > day: dec result
  while newYearsDay(result + 1) <= day: inc result

func weekdayOfDay*(day: int64): WeekDay =
  ## The weekday of a day number.
  WeekDay(remainderUp(day + ord(dThu), 7))

func isoWeekStart*(year: IsoYear, week: int): int64 =
  ## The day number of the Monday of an ISO week. Week 1 is the one with 4 January.
  let fourth = newYearsDay(int(year)) + 3
  fourth - ord(weekdayOfDay(fourth)) + (week - 1) * 7

func checkDate*(monthday: int, month: Month, year: int) =
  ## Asserts that the month has that day.
  assert monthday in 1 .. getDaysInMonth(month, year), $year & "-" & $ord(month) & "-" & $monthday & " is not a valid date"

func getDayOfYear*(monthday: MonthdayRange, month: Month, year: int): YeardayRange =
  ## The days of `year` before that date.
  checkDate(monthday, month, year)
  daysBefore(month, year) + monthday - 1

func getDayOfWeek*(monthday: MonthdayRange, month: Month, year: int): WeekDay =
  ## The weekday of that date.
  checkDate(monthday, month, year)
  weekdayOfDay(dayNumber(year, month, monthday))

func getWeeksInIsoYear*(y: IsoYear): IsoWeekRange =
  ## 52 or 53.
  IsoWeekRange((isoWeekStart(IsoYear(int(y) + 1), 1) - isoWeekStart(y, 1)) div 7)
