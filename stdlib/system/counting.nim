# Iterators that count. Each tests before it steps, so none overflows at the end of its type.

{.push overflowChecks: off, rangeChecks: off.}

template countThrough(first, last: typed) =
  var current = first
  if current <= last:
    while true:
      yield current
      if last <= current: break
      inc current

template countBelow(first, limit: typed) =
  var current = first
  while current < limit:
    yield current
    inc current

iterator `..`*[T](a, b: T): T =
  ## Counts from `a` up to and including `b`.
  mixin inc
  when T is range or T is enum or (T is distinct and T is Ordinal):
    var current = int64(a)
    if current <= int64(b):
      while true:
        yield T(current)
        if int64(b) <= current: break
        inc current
  else:
    countThrough(a, b)

iterator `..`*(a, b: int64): int64 =
  ## Counts from `a` up to and including `b`.
  countThrough(a, b)

iterator `..`*(a, b: int32): int32 =
  ## Counts from `a` up to and including `b`.
  countThrough(a, b)

iterator `..`*(a, b: uint64): uint64 =
  ## Counts from `a` up to and including `b`.
  countThrough(a, b)

iterator `..`*(a, b: uint32): uint32 =
  ## Counts from `a` up to and including `b`.
  countThrough(a, b)

iterator `..<`*[T](a, b: T): T =
  ## Counts from `a` up to just below `b`.
  mixin inc
  var current = a
  while current < b:
    yield current
    inc current

iterator `..<`*(a, b: int64): int64 =
  ## Counts from `a` up to just below `b`.
  countBelow(a, b)

iterator `..<`*(a, b: int32): int32 =
  ## Counts from `a` up to just below `b`.
  countBelow(a, b)

iterator `..<`*(a, b: uint64): uint64 =
  ## Counts from `a` up to just below `b`.
  countBelow(a, b)

iterator `..<`*(a, b: uint32): uint32 =
  ## Counts from `a` up to just below `b`.
  countBelow(a, b)

template counter(value: typed): untyped =
  # The value in an integer type that can hold every value of its own type.
  when value is uint64 or value is uint: uint64(value)
  elif sizeof(value) <= sizeof(int) and value isnot uint32: int(value)
  else: int64(value)

func distance[T](low, high: T): uint64 {.inline.} =
  when T is uint64: high - low
  else: cast[uint64](int64(high) -% int64(low))

iterator countup*[T](a, b: T, step: Positive = 1): T =
  ## Counts from `a` up to `b` at the most, in steps of `step`.
  mixin inc
  when T is Ordinal or T is enum:
    var current = counter(a)
    while current <= counter(b):
      yield T(current)
      if distance(current, counter(b)) < uint64(step): break
      inc current, step
  else:
    var current = a
    while current <= b:
      yield current
      inc current, step

iterator countdown*[T](a, b: T, step: Positive = 1): T =
  ## Counts from `a` down to `b` at the least, in steps of `step`.
  mixin dec
  when T is Ordinal or T is enum:
    var current = counter(a)
    while counter(b) <= current:
      yield T(current)
      if distance(counter(b), current) < uint64(step): break
      dec current, step
  else:
    var current = a
    while b <= current:
      yield current
      dec current, step

iterator `||`*[S, T](a: S, b: T, annotation: static string = "parallel for"): T =
  ## Counts from `a` to `b` in a loop whose passes are independent. They run one after another.
  for index in T(a) .. b: yield index

iterator `||`*[S, T](a: S, b: T, step: Positive, annotation: static string = "parallel for"): T =
  ## `||` in steps of `step`.
  for index in countup(T(a), b, step): yield index

{.pop.}
