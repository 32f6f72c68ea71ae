## Patterns for writing times, and the writing itself. `std/times` lists the patterns.

import calendar, datetimes, instants

type
  DateTimeLocale* = object ## The names of months and weekdays in some language.
    MMM*, MMMM*: array[mJan..mDec, string]
    ddd*, dddd*: array[dMon..dSun, string]

  FormatPiece* = object ## A run of `width` times `letter`, or with a width of 0 that one character.
    letter*: char
    width*: int8

  TimeFormat* = object ## A checked pattern.
    pieces: seq[FormatPiece]
    source: string

  TimeParseError* = object of ValueError ## A text does not fit its pattern.
  TimeFormatParseError* = object of ValueError ## A pattern is malformed.

const DefaultLocale* = DateTimeLocale( ## English names.
  MMM: ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"],
  ddd: ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
  MMMM: ["January", "February", "March", "April", "May", "June",
         "July", "August", "September", "October", "November", "December"],
  dddd: ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"])

func `$`*(f: TimeFormat): string =
  ## The text of the pattern.
  f.source

func piecesOf*(f: TimeFormat): lent seq[FormatPiece] =
  ## What the pattern consists of.
  f.pieces

func isField(letter: char, width: int): bool =
  case letter
  of 'd', 'M', 'z': width <= 4
  of 'h', 'H', 'm', 's', 't', 'V': width <= 2
  of 'y', 'G': width == 2 or width == 4
  of 'Y', 'u', 'U': width == 4
  of 'Z': width == 3 or width == 4
  of 'f': width == 3 or width == 6 or width == 9
  of 'g': width == 1
  else: false

func initTimeFormat*(format: string): TimeFormat =
  ## Checks a pattern. Raises `TimeFormatParseError` if it is malformed.
  result = TimeFormat(source: format)
  var position = 0
  while position < format.len:
    let letter = format[position]
    var stop = position + 1
    if letter == '\'':
      while stop < format.len and format[stop] != '\'':
        result.pieces.add FormatPiece(letter: format[stop])
        inc stop
      if stop == format.len:
        raise newException(TimeFormatParseError, "Unclosed ' in time format string. For a literal ', use ''.")
      if stop == position + 1: result.pieces.add FormatPiece(letter: letter)
      inc stop
    elif letter in {' ', '-', '/', ':', '(', ')', '[', ']', ',', '.'}:
      result.pieces.add FormatPiece(letter: letter)
    else:
      while stop < format.len and format[stop] == letter: inc stop
      if not isField(letter, stop - position):
        raise newException(TimeFormatParseError, "'" & format.substr(position, stop - 1) & "' is not a valid pattern")
      result.pieces.add FormatPiece(letter: letter, width: int8(stop - position))
    position = stop

func addPadded(text: var string, value, width: int) =
  if value < 0: text.add '-'
  let digits = $abs(value)
  for _ in digits.len ..< width: text.add '0'
  text.add digits

func addOffset(text: var string, dt: DateTime, letter: char, width: int) =
  if dt.timezone.name == "Etc/UTC":
    text.add 'Z'
    return
  let seconds = abs(dt.utcOffset)
  text.add(if dt.utcOffset > 0: '-' else: '+')
  text.addPadded(seconds div 3600, min(width, 2))
  for part in 3 .. width:
    if letter == 'z': text.add ':'
    text.addPadded((if part == 3: seconds div 60 else: seconds) mod 60, 2)

func addYear(text: var string, year, width: int) =
  if width == 2:
    text.addPadded(year mod 100, 2)
  else:
    if year > 9999: text.add '+'
    text.addPadded(year, 4)

func addField(text: var string, dt: DateTime, letter: char, width: int, loc: DateTimeLocale) =
  let yearOfEra = if dt.year > 0: dt.year else: 1 - dt.year
  case letter
  of 'd':
    if width <= 2: text.addPadded(dt.monthday, width)
    else: text.add(if width == 3: loc.ddd[dt.weekday] else: loc.dddd[dt.weekday])
  of 'M':
    if width <= 2: text.addPadded(ord(dt.month), width)
    else: text.add(if width == 3: loc.MMM[dt.month] else: loc.MMMM[dt.month])
  of 'h': text.addPadded((dt.hour + 11) mod 12 + 1, width)
  of 'H': text.addPadded(dt.hour, width)
  of 'm': text.addPadded(dt.minute, width)
  of 's': text.addPadded(dt.second, width)
  of 'f': text.addPadded(dt.nanosecond div (if width == 3: 1_000_000 elif width == 6: 1000 else: 1), width)
  of 't':
    text.add(if dt.hour < 12: 'A' else: 'P')
    if width == 2: text.add 'M'
  of 'y': text.addYear(yearOfEra, width)
  of 'u': text.addYear(dt.year, width)
  of 'Y': text.addPadded(yearOfEra, 1)
  of 'U': text.addPadded(dt.year, 1)
  of 'G': text.addYear(int(dt.getIsoWeekAndYear.isoyear), width)
  of 'V': text.addPadded(dt.getIsoWeekAndYear.isoweek, width)
  of 'g': text.add(if dt.year > 0: "AD" else: "BC")
  else: text.addOffset(dt, letter, width)

func format*(dt: DateTime, f: TimeFormat, loc: DateTimeLocale = DefaultLocale): string {.raises: [].} =
  ## Writes `dt` by the pattern `f`.
  assert dt.isInitialized, "Uninitialized datetime"
  result = newStringOfCap(32)
  for piece in f.pieces:
    if piece.width == 0: result.add piece.letter else: result.addField(dt, piece.letter, piece.width, loc)

func format*(dt: DateTime, f: string, loc: DateTimeLocale = DefaultLocale): string =
  ## Writes `dt` by the pattern `f`. Raises `TimeFormatParseError` if that is malformed.
  let checked = initTimeFormat(f)
  dt.format(checked, loc)

func format*(dt: DateTime, f: static[string]): string {.raises: [].} =
  ## Writes `dt` by a pattern that is checked at compile time.
  const checked = initTimeFormat(f)
  dt.format(checked)

proc format*(time: Time, f: string, zone: Timezone = local()): string =
  ## Writes `time` as it reads in `zone`. Raises `TimeFormatParseError` if `f` is malformed.
  time.inZone(zone).format(f)

proc format*(time: Time, f: static[string], zone: Timezone = local()): string =
  ## Writes `time` as it reads in `zone`, by a pattern that is checked at compile time.
  const checked = initTimeFormat(f)
  time.inZone(zone).format(checked)

func addTriple(text: var string, first, second, third: int, separator: char) =
  text.addPadded(first, 2)
  text.add separator
  text.addPadded(second, 2)
  text.add separator
  text.addPadded(third, 2)

proc getDateStr*(dt = now()): string {.tags: [TimeEffect].} =
  ## The date as `YYYY-MM-DD`.
  result = ""
  result.addTriple(dt.year, ord(dt.month), dt.monthday, '-')

proc getClockStr*(dt = now()): string {.tags: [TimeEffect].} =
  ## The time of day as `HH:mm:ss`.
  result = ""
  result.addTriple(dt.hour, dt.minute, dt.second, ':')

func `$`*(dt: DateTime): string =
  ## `dt` in ISO 8601, such as `2024-02-29T13:05:00+01:00`.
  if not dt.isInitialized: return "Uninitialized DateTime"
  result = newStringOfCap(25)
  result.addYear(if dt.year > 0: dt.year else: 1 - dt.year, 4)
  result.add '-'
  result.addPadded(ord(dt.month), 2)
  result.add '-'
  result.addPadded(dt.monthday, 2)
  result.add 'T'
  result.addTriple(dt.hour, dt.minute, dt.second, ':')
  result.addOffset(dt, 'z', 3)

proc `$`*(time: Time): string =
  ## `time` in ISO 8601, in the system's zone.
  $time.local

proc formatValue*(result: var string; value: DateTime | Time, specifier: string) =
  ## Lets `std/strformat` take a pattern as the format specifier.
  result.add(if specifier.len == 0: $value else: value.format(specifier))
