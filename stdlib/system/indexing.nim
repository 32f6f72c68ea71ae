# Indexing from the end, and reading and replacing parts of strings, seqs and arrays.

template fromEnd(Index: typedesc; a: typed; i: BackwardsIndex): untyped =
  Index(ord(high(a)) + 1 - int(i))

proc `[]`*[T](s: openArray[T]; i: BackwardsIndex): T {.inline.} =
  ## The item `i` from the end.
  s[s.len - int(i)]

proc `[]`*[Idx, T](a: array[Idx, T]; i: BackwardsIndex): T {.inline.} =
  ## The item `i` from the end.
  a[fromEnd(Idx, a, i)]

func `[]`*(s: string; i: BackwardsIndex): char {.inline.} =
  ## The character `i` from the end.
  s[s.len - int(i)]

func `[]`*[T](s: var openArray[T]; i: BackwardsIndex): var T {.inline.} =
  ## The item `i` from the end, as a location.
  s[s.len - int(i)]

func `[]`*[Idx, T](a: var array[Idx, T]; i: BackwardsIndex): var T {.inline.} =
  ## The item `i` from the end, as a location.
  a[fromEnd(Idx, a, i)]

func `[]`*(s: var string; i: BackwardsIndex): var char {.inline.} =
  ## The character `i` from the end, as a location.
  s[s.len - int(i)]

proc `[]=`*[T](s: var openArray[T]; i: BackwardsIndex; x: T) {.inline.} =
  ## Replaces the item `i` from the end.
  s[s.len - int(i)] = x

proc `[]=`*[Idx, T](a: var array[Idx, T]; i: BackwardsIndex; x: T) {.inline.} =
  ## Replaces the item `i` from the end.
  a[fromEnd(Idx, a, i)] = x

func `[]=`*(s: var string; i: BackwardsIndex; x: char) {.inline.} =
  ## Replaces the character `i` from the end.
  s[s.len - int(i)] = x

template position(index: typed; limit: int): int =
  # `limit` is one past the last index.
  when index is BackwardsIndex: limit - int(index) else: int(index)

func checkPart(first, last, lowest, highest: int) {.inline.} =
  # An empty part may lie anywhere. Otherwise the first index that is outside gets the blame.
  when compileOption("boundChecks"):
    if last < first:
      when compileOption("rangeChecks"):
        if last + 1 < first: nimRaiseRange(last - first + 1, 0, high(int))
    elif first < lowest or first > highest: nimRaiseIndex(first, lowest, highest)
    elif last > highest: nimRaiseIndex(highest + 1, lowest, highest)

func textBetween(s: string; first, last: int): string =
  checkPart(first, last, 0, s.high)
  if first <= last: result = substr(s.toOpenArray(first, last))

func `[]`*[T, U: Ordinal](s: string, x: HSlice[T, U]): string {.inline.} =
  ## A copy of the characters in the slice.
  textBetween(s, position(x.a, s.len), position(x.b, s.len))

proc `[]`*[T; U, V: Ordinal](s: openArray[T], x: HSlice[U, V]): seq[T] =
  ## A copy of the items in the slice.
  let first = position(x.a, s.len)
  let last = position(x.b, s.len)
  checkPart(first, last, 0, s.high)
  if first <= last: result = @(s.toOpenArray(first, last))

proc `[]`*[Idx, T; U, V: Ordinal](a: array[Idx, T], x: HSlice[U, V]): seq[T] =
  ## A copy of the items in the slice.
  let first = position(x.a, ord(high(a)) + 1)
  let last = position(x.b, ord(high(a)) + 1)
  checkPart(first, last, ord(low(a)), ord(high(a)))
  if first <= last: result = @(a.toOpenArray(Idx(first), Idx(last)))

template replacePart(s, slice, replacement: typed) =
  let first = position(slice.a, s.len)
  let after = max(position(slice.b, s.len) + 1, first)
  let oldLength = s.len
  when compileOption("boundChecks"):
    if first < 0 or first > oldLength: nimRaiseIndex(first, 0, oldLength - 1)
  let growth = replacement.len - (after - first)
  if growth > 0:
    s.setLen oldLength + growth
    for index in countdown(oldLength - 1, after): s[index + growth] = move s[index]
  elif growth < 0:
    for index in after ..< oldLength: s[index + growth] = move s[index]
    s.setLen oldLength + growth
  for index in 0 ..< replacement.len: s[first + index] = replacement[index]

func `[]=`*[T, U: Ordinal](s: var string, x: HSlice[T, U], b: string) =
  ## Replaces the characters in the slice by `b`, which may be of another length.
  let replacement = substr(b) # `b` may be `s` itself.
  replacePart(s, x, replacement)

proc `[]=`*[T; U, V: Ordinal](s: var seq[T], x: HSlice[U, V], b: openArray[T]) =
  ## Replaces the items in the slice by `b`, which may be of another length.
  if s.holds(b):
    let replacement = @b
    replacePart(s, x, replacement)
  else:
    replacePart(s, x, b)

proc `[]=`*[Idx, T; U, V: Ordinal](a: var array[Idx, T], x: HSlice[U, V], b: openArray[T]) =
  ## Replaces the items in the slice by `b`, which must be as long.
  let first = position(x.a, ord(high(a)) + 1)
  let last = position(x.b, ord(high(a)) + 1)
  if last - first + 1 != b.len: failRange("different lengths for slice assignment")
  checkPart(first, last, ord(low(a)), ord(high(a)))
  for index in 0 ..< b.len: a[Idx(first + index)] = b[index]
