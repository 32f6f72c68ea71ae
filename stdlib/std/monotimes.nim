## A clock that never goes back, for measuring spans. Its values mean nothing outside this run.

import private/[clocks, instants]

type MonoTime* = object ## A reading of the monotonic clock.
  ticks: int64

proc getMonoTime*(): MonoTime {.tags: [TimeEffect].} =
  ## Reads the clock.
  MonoTime(ticks: monotonicNanoseconds())

func ticks*(t: MonoTime): int64 =
  ## The reading in nanoseconds from an arbitrary start.
  t.ticks

func `$`*(t: MonoTime): string =
  ## The ticks in decimal.
  $t.ticks

func `-`*(a, b: MonoTime): Duration =
  ## The span from `b` to `a`.
  initDuration(nanoseconds = a.ticks - b.ticks)

func `+`*(a: MonoTime, b: Duration): MonoTime =
  ## The reading `b` after `a`.
  MonoTime(ticks: a.ticks + b.inNanoseconds)

func `-`*(a: MonoTime, b: Duration): MonoTime =
  ## The reading `b` before `a`.
  MonoTime(ticks: a.ticks - b.inNanoseconds)

func `<`*(a, b: MonoTime): bool =
  ## Whether `a` is earlier than `b`.
  a.ticks < b.ticks

func `<=`*(a, b: MonoTime): bool =
  ## Whether `a` is no later than `b`.
  a.ticks <= b.ticks

func `==`*(a, b: MonoTime): bool =
  ## Whether the readings are the same.
  a.ticks == b.ticks

func high*(typ: typedesc[MonoTime]): MonoTime =
  ## The latest reading.
  MonoTime(ticks: high(int64))

func low*(typ: typedesc[MonoTime]): MonoTime =
  ## The earliest reading.
  MonoTime(ticks: low(int64))
