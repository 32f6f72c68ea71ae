## Reading times by a pattern.

import calendar, datetimes, instants, timeformats

type
  Reader = object
    text: string
    position: int
    failed: bool

  Reading = object
    year, month, monthday, hour, minute, second, nanosecond, offset, isoYear, isoWeek, weekday: int
    half, era: char
    seen: set[char] ## The letters of the fields that were read; `w` for a weekday.

func accept(reader: var Reader, word: string): bool =
  if reader.position + word.len > reader.text.len: return false
  for index, expected in word:
    let actual = reader.text[reader.position + index]
    if actual != expected and not (actual in {'A'..'Z', 'a'..'z'} and (ord(actual) xor 32) == ord(expected)): return false
  reader.position += word.len
  true

func oneOf(reader: var Reader, choices: set[char]): char =
  ## Consumes the next character if it is one of `choices`; zero if not.
  result = '\0'
  if reader.position < reader.text.len and reader.text[reader.position] in choices:
    result = reader.text[reader.position]
    inc reader.position

func require(reader: var Reader, condition: bool) =
  if not condition: reader.failed = true

func number(reader: var Reader, fewest, most: int, allowed = 0 .. 999_999_999): int =
  result = 0
  var count = 0
  while count < most:
    let digit = reader.oneOf({'0'..'9'})
    if digit == '\0': break
    result = result * 10 + ord(digit) - ord('0')
    inc count
  reader.require count >= fewest and result in allowed

func name(reader: var Reader, names: openArray[string]): int =
  for index, candidate in names:
    if reader.accept(candidate): return index
  reader.failed = true
  0

proc year(reader: var Reader, letter: char, width: int): int =
  if width == 2:
    {.cast(tags: []).}:
      return now().year div 100 * 100 + reader.number(2, 2)
  let sign = reader.oneOf(if letter == 'Y': {} else: {'+', '-'})
  result = if sign != '\0' or letter in {'Y', 'U'}: reader.number(1, 9) else: reader.number(4, 4)
  if sign == '-': result = -result
  reader.require result > 0 or letter in {'u', 'U'}

func offset(reader: var Reader, letter: char, width: int): int =
  let sign = reader.oneOf({'Z', '+', '-'})
  if sign == 'Z': return 0
  reader.require sign != '\0'
  result = reader.number(min(width, 2), 2) * 3600
  for part in 3 .. width:
    if letter == 'z': reader.require reader.accept(":")
    result += reader.number(2, 2) * (if part == 3: 60 else: 1)
  if sign == '+': result = -result

proc readField(reader: var Reader, reading: var Reading, letter: char, width: int, loc: DateTimeLocale) =
  var field = letter
  case letter
  of 'd':
    if width <= 2:
      reading.monthday = reader.number(width, 2, 1 .. 31)
    else:
      reading.weekday = if width == 3: reader.name(loc.ddd) else: reader.name(loc.dddd)
      field = 'w'
  of 'M':
    reading.month =
      if width <= 2: reader.number(width, 2, 1 .. 12)
      elif width == 3: reader.name(loc.MMM) + 1
      else: reader.name(loc.MMMM) + 1
  of 'h', 'H': reading.hour = reader.number(width, 2, 0 .. 23)
  of 'm': reading.minute = reader.number(width, 2, 0 .. 59)
  of 's': reading.second = reader.number(width, 2, 0 .. 60)
  of 'f': reading.nanosecond = reader.number(width, width) * (if width == 3: 1_000_000 elif width == 6: 1000 else: 1)
  of 't': reading.half = "AP"[if width == 1: reader.name(["A", "P"]) else: reader.name(["AM", "PM"])]
  of 'g': reading.era = "AB"[reader.name(["AD", "BC"])]
  of 'y', 'Y', 'u', 'U':
    reading.year = reader.year(letter, width)
    field = 'y'
  of 'G': reading.isoYear = reader.year(letter, width)
  of 'V': reading.isoWeek = reader.number(width, 2, 1 .. 53)
  else:
    reading.offset = reader.offset(letter, width)
    field = 'z'
  reading.seen.incl field

func reject(input: string, f: TimeFormat, reason: string) {.noreturn.} =
  raise newException(TimeParseError, "Failed to parse '" & input & "' with format '" & $f & "'. " & reason)

func dayOf(reading: Reading, input: string, f: TimeFormat): int64 =
  if 'G' in reading.seen or 'V' in reading.seen:
    if not ({'G', 'V'} <= reading.seen): reject(input, f, "An ISO week needs both its number and its year")
    if 'y' in reading.seen: reject(input, f, "An ISO week cannot be combined with a calendar year")
    return isoWeekStart(IsoYear(reading.isoYear), reading.isoWeek) + reading.weekday
  if reading.era != '\0' and reading.year < 1: reject(input, f, "Expected year to be positive (use 'UUUU' or 'uuuu' for negative years).")
  let year = if reading.era == 'B': 1 - reading.year else: reading.year
  if reading.monthday > getDaysInMonth(Month(reading.month), year):
    reject(input, f, $year & (if reading.month < 10: "-0" else: "-") & $reading.month & "-" & $reading.monthday & " is not a valid date")
  dayNumber(year, Month(reading.month), reading.monthday)

proc parse*(input: string, f: TimeFormat, zone: Timezone = local(), loc: DateTimeLocale = DefaultLocale): DateTime =
  ## Reads `input` by the pattern `f`, and gives the result in `zone`. Without an offset in it,
  ## `input` is a wall-clock time of `zone`. Raises `TimeParseError` if it does not fit.
  var reader = Reader(text: input)
  var reading = Reading(month: 1, monthday: 1)
  for piece in f.piecesOf:
    if reader.position == input.len: reject(input, f, "Parsing ended but there was still patterns remaining")
    if piece.width == 0:
      if reader.oneOf({piece.letter}) != piece.letter: reject(input, f, "Unexpected character: " & input[reader.position])
      continue
    reader.readField(reading, piece.letter, piece.width, loc)
    if reader.failed:
      var field = ""
      for _ in 1 .. piece.width: field.add piece.letter
      reject(input, f, "Failed on pattern '" & field & "'")
  if reader.position < input.len: reject(input, f, "Parsing ended but there was still input remaining")
  if reading.half != '\0':
    if reading.hour notin 1 .. 12: reject(input, f, "AM/PM time must be in the interval 1..12")
    reading.hour = reading.hour mod 12 + (if reading.half == 'P': 12 else: 0)
  let clock = wallClock(reading.dayOf(input, f), reading.hour, reading.minute, reading.second + reading.offset, reading.nanosecond)
  if 'z' in reading.seen: clock.inZone(zone) else: clock.onWallClock(zone)

proc parse*(input, f: string, tz: Timezone = local(), loc: DateTimeLocale = DefaultLocale): DateTime =
  ## Like `parse` with a `TimeFormat`; raises `TimeFormatParseError` if `f` is malformed.
  let checked = initTimeFormat(f)
  parse(input, checked, tz, loc)

proc parse*(input: string, f: static[string], zone: Timezone = local(), loc: DateTimeLocale = DefaultLocale): DateTime =
  ## Like `parse` with a `TimeFormat`, by a pattern that is checked at compile time.
  const checked = initTimeFormat(f)
  parse(input, checked, zone, loc)

proc parseTime*(input, f: string, zone: Timezone): Time =
  ## Like `parse`, but gives a `Time`.
  let checked = initTimeFormat(f)
  parse(input, checked, zone).toTime

proc parseTime*(input: string, f: static[string], zone: Timezone): Time =
  ## Like `parse`, but gives a `Time`; the pattern is checked at compile time.
  const checked = initTimeFormat(f)
  parse(input, checked, zone).toTime
