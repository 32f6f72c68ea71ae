## Points in time and the fixed spans between them, without any calendar.

type
  NanosecondRange* = range[0..999_999_999]

  TimeUnit* = enum ## The units that time is measured in.
    Nanoseconds, Microseconds, Milliseconds, Seconds, Minutes, Hours, Days, Weeks, Months, Years

  FixedTimeUnit* = range[Nanoseconds..Weeks] ## The units whose length does not depend on the date.

  Time* = object ## A point in time, to the nanosecond.
    seconds: int64
    nanosecond: NanosecondRange

  Duration* = object ## A span of a fixed length, to the nanosecond; it may be negative.
    # The fraction always counts forwards: -0.25 s is -1 s and 750,000,000 ns.
    seconds: int64
    nanosecond: NanosecondRange

  DurationParts* = array[FixedTimeUnit, int64] ## A duration split into units.

const
  DurationZero* = Duration() ## The empty span.
  perSecond = 1_000_000_000'i64
  windowsEpoch = 11_644_473_600'i64 # Seconds from 1601 to 1970.

func divideDown*(value, divisor: int64): int64 {.inline.} =
  ## Division by a positive number that rounds towards negative infinity.
  if value mod divisor < 0: value div divisor - 1 else: value div divisor

func remainderUp*(value, divisor: int64): int64 {.inline.} =
  ## What `divideDown` leaves; never negative.
  if value mod divisor < 0: value mod divisor + divisor else: value mod divisor

func inNanos(unit: FixedTimeUnit): int64 =
  case unit
  of Nanoseconds: 1'i64
  of Microseconds: 1_000'i64
  of Milliseconds: 1_000_000'i64
  of Seconds: perSecond
  of Minutes: 60 * perSecond
  of Hours: 3600 * perSecond
  of Days: 86_400 * perSecond
  of Weeks: 604_800 * perSecond

func convert*[T: SomeInteger](unitFrom, unitTo: FixedTimeUnit, quantity: T): T {.inline.} =
  ## `quantity` of `unitFrom` expressed in `unitTo`, rounded towards zero.
  if unitFrom < unitTo: T(int64(quantity) div (inNanos(unitTo) div inNanos(unitFrom)))
  else: T(int64(quantity) * (inNanos(unitFrom) div inNanos(unitTo)))

func span(seconds, nanoseconds: int64): Duration {.inline.} =
  Duration(seconds: seconds + divideDown(nanoseconds, perSecond), nanosecond: NanosecondRange(remainderUp(nanoseconds, perSecond)))

func initDuration*(nanoseconds, microseconds, milliseconds, seconds, minutes, hours, days, weeks: int64 = 0): Duration =
  ## The sum of the given amounts.
  span(
    (((weeks * 7 + days) * 24 + hours) * 60 + minutes) * 60 + seconds +
      milliseconds div 1000 + microseconds div 1_000_000 + nanoseconds div perSecond,
    milliseconds mod 1000 * 1_000_000 + microseconds mod 1_000_000 * 1000 + nanoseconds mod perSecond)

func towardsZero(dur: Duration): tuple[seconds, fraction: int64] {.inline.} =
  if dur.seconds < 0 and dur.nanosecond > 0: (dur.seconds + 1, int64(dur.nanosecond) - perSecond)
  else: (dur.seconds, int64(dur.nanosecond))

func inFractions(dur: Duration, unitsPerSecond: int64): int64 =
  let (seconds, fraction) = dur.towardsZero
  seconds * unitsPerSecond + fraction div (perSecond div unitsPerSecond)

func inSeconds*(dur: Duration): int64 =
  ## The whole seconds in `dur`.
  dur.towardsZero.seconds

func inMinutes*(dur: Duration): int64 =
  ## The whole minutes in `dur`.
  dur.inSeconds div 60

func inHours*(dur: Duration): int64 =
  ## The whole hours in `dur`.
  dur.inSeconds div 3600

func inDays*(dur: Duration): int64 =
  ## The whole days in `dur`.
  dur.inSeconds div 86_400

func inWeeks*(dur: Duration): int64 =
  ## The whole weeks in `dur`.
  dur.inSeconds div 604_800

func inMilliseconds*(dur: Duration): int64 =
  ## The whole milliseconds in `dur`.
  dur.inFractions(1000)

func inMicroseconds*(dur: Duration): int64 =
  ## The whole microseconds in `dur`.
  dur.inFractions(1_000_000)

func inNanoseconds*(dur: Duration): int64 =
  ## `dur` in nanoseconds; it overflows beyond 292 years.
  dur.inFractions(perSecond)

func toParts*(dur: Duration): DurationParts =
  ## `dur` in the largest units possible. All parts have its sign.
  let (seconds, fraction) = dur.towardsZero
  [fraction mod 1000, fraction div 1000 mod 1000, fraction div 1_000_000, seconds mod 60, seconds div 60 mod 60,
   seconds div 3600 mod 24, seconds div 86_400 mod 7, seconds div 604_800]

func describeAmounts*(amounts: openArray[int64]): string =
  ## Lists amounts, indexed by `TimeUnit`, in English: "1 week, 2 days, and 3 hours".
  const names = ["nanosecond", "microsecond", "millisecond", "second", "minute", "hour", "day", "week", "month", "year"]
  var total, written = 0
  for amount in amounts:
    if amount != 0: inc total
  result = if total == 0: "0 nanoseconds" else: ""
  for unit in countdown(amounts.high, 0):
    if amounts[unit] == 0: continue
    if written > 0: result.add(if total > 2: ", " else: " ")
    inc written
    if written == total and total > 1: result.add "and "
    result.add $amounts[unit] & ' ' & names[unit]
    if amounts[unit] != 1 and amounts[unit] != -1: result.add 's'

func `$`*(dur: Duration): string =
  ## `dur` in English, such as "2 minutes and 5 seconds".
  describeAmounts(dur.toParts)

func `+`*(a, b: Duration): Duration =
  ## The sum of two spans.
  span(a.seconds + b.seconds, int64(a.nanosecond) + int64(b.nanosecond))

func `-`*(a, b: Duration): Duration =
  ## The difference of two spans.
  span(a.seconds - b.seconds, int64(a.nanosecond) - int64(b.nanosecond))

func `-`*(a: Duration): Duration =
  ## The span in the other direction.
  Duration() - a

func `<`*(a, b: Duration): bool =
  ## Compares with sign: a long negative span is less than a short positive one.
  if a.seconds == b.seconds: a.nanosecond < b.nanosecond else: a.seconds < b.seconds

func `<=`*(a, b: Duration): bool =
  ## Whether `a` is at most `b`.
  not (b < a)

func `==`*(a, b: Duration): bool =
  ## Whether the spans are equally long.
  a.nanosecond == b.nanosecond and a.seconds == b.seconds

func `*`*(a: int64, b: Duration): Duration =
  ## `b`, `a` times over.
  let (seconds, fraction) = b.towardsZero
  span(a * seconds + a div perSecond * fraction, a mod perSecond * fraction)

func `*`*(a: Duration, b: int64): Duration =
  ## `a`, `b` times over.
  b * a

func `div`*(a: Duration, b: int64): Duration =
  ## One of `b` equal parts of `a`.
  span(a.seconds div b, (a.seconds mod b * perSecond + int64(a.nanosecond)) div b)

func `+=`*(d1: var Duration, d2: Duration) =
  ## Lengthens `d1` by `d2`.
  d1 = d1 + d2

func `-=`*(dt: var Duration, ti: Duration) =
  ## Shortens `dt` by `ti`.
  dt = dt - ti

func `*=`*(a: var Duration, b: int) =
  ## Multiplies `a` by `b`.
  a = a * b

func high*(typ: typedesc[Duration]): Duration =
  ## The longest span.
  Duration(seconds: high(int64), nanosecond: 999_999_999)

func low*(typ: typedesc[Duration]): Duration =
  ## The longest negative span.
  Duration(seconds: low(int64))

func abs*(a: Duration): Duration =
  ## `a` without its sign.
  if a.seconds < 0: -a else: a

func initTime*(unix: int64, nanosecond: NanosecondRange): Time =
  ## The time `unix` seconds and `nanosecond` nanoseconds after the start of 1970 in UTC.
  Time(seconds: unix, nanosecond: nanosecond)

func afterEpoch(elapsed: Duration): Time {.inline.} = initTime(elapsed.seconds, elapsed.nanosecond)
func sinceEpoch(time: Time): Duration {.inline.} = Duration(seconds: time.seconds, nanosecond: time.nanosecond)

func nanosecond*(time: Time): NanosecondRange =
  ## How far `time` is into its second.
  time.nanosecond

func fromUnix*(unix: int64): Time =
  ## The time `unix` seconds after the start of 1970 in UTC.
  Time(seconds: unix)

func toUnix*(t: Time): int64 =
  ## The whole seconds from the start of 1970 in UTC to `t`.
  t.seconds

func fromUnixFloat*(seconds: float): Time =
  ## Like `fromUnix`, with a fraction of a second.
  var whole = int64(seconds)
  if float(whole) > seconds: dec whole
  afterEpoch span(whole, int64((seconds - float(whole)) * 1e9))

func toUnixFloat*(t: Time): float =
  ## Like `toUnix`, with a fraction of a second.
  float(t.seconds) + float(t.nanosecond) / 1e9

func fromWinTime*(win: int64): Time =
  ## The time of a Windows `FILETIME`, which counts 100 ns from the start of 1601.
  afterEpoch span(win div 10_000_000 - windowsEpoch, win mod 10_000_000 * 100)

func toWinTime*(t: Time): int64 =
  ## `t` as a Windows `FILETIME`.
  (t.seconds + windowsEpoch) * 10_000_000 + int64(t.nanosecond) div 100

func `-`*(a, b: Time): Duration =
  ## The span from `b` to `a`.
  a.sinceEpoch - b.sinceEpoch

func `+`*(a: Time, b: Duration): Time =
  ## The time `b` after `a`.
  afterEpoch(a.sinceEpoch + b)

func `-`*(a: Time, b: Duration): Time =
  ## The time `b` before `a`.
  afterEpoch(a.sinceEpoch - b)

func `<`*(a, b: Time): bool =
  ## Whether `a` is earlier than `b`.
  a.sinceEpoch < b.sinceEpoch

func `<=`*(a, b: Time): bool =
  ## Whether `a` is no later than `b`.
  not (b < a)

func `==`*(a, b: Time): bool =
  ## Whether both are the same point in time.
  a.sinceEpoch == b.sinceEpoch

func `+=`*(t: var Time, b: Duration) =
  ## Moves `t` later by `b`.
  t = t + b

func `-=`*(t: var Time, b: Duration) =
  ## Moves `t` earlier by `b`.
  t = t - b

func high*(typ: typedesc[Time]): Time =
  ## The latest time.
  Time(seconds: high(int64), nanosecond: 999_999_999)

func low*(typ: typedesc[Time]): Time =
  ## The start of 1970 in UTC, which is also the default value.
  Time()
