# Slices, and indexes that count from the end.

type
  HSlice*[T, U] = object ## The values from `a` to `b`, which may differ in type.
    a*: T
    b*: U
  Slice*[T] = HSlice[T, T] ## A slice with bounds of one type.
  BackwardsIndex* = distinct int ## An index that counts from the end; `^` makes one.

func `..`*[T, U](a: sink T, b: sink U): HSlice[T, U] {.inline.} =
  ## The slice from `a` to `b`, both included.
  HSlice[T, U](a: a, b: b)

func `..`*[T](b: sink T): HSlice[int, T] {.inline, deprecated: "write `0 .. b`".} =
  ## The slice from 0 to `b`.
  HSlice[int, T](a: 0, b: b)

template `^`*(x: int): BackwardsIndex =
  ## The index `x` from the end: `^1` is the last item.
  BackwardsIndex(x)

template `..^`*(a, b: untyped): untyped =
  ## `a .. ^b`, for when it is written without the space.
  a .. ^b

template `..<`*(a, b: untyped): untyped =
  ## The slice from `a` to just before `b`.
  a .. (when b is BackwardsIndex: BackwardsIndex(int(b) + 1) else: pred(b))

func contains*[U, V, W](s: HSlice[U, V], value: W): bool {.inline.} =
  ## Whether `value` lies between the bounds, both included.
  s.a <= value and value <= s.b

func len*[U: Ordinal; V: Ordinal](x: HSlice[U, V]): int {.inline.} =
  ## The number of values in the slice; 0 if its bounds are reversed.
  max(0, ord(x.b) - ord(x.a) + 1)
