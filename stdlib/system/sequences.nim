# Building, searching and editing seqs and strings.

func supportsCopyMem(t: typedesc): bool {.intrinsic: "typeTrait".}

func newSeq*[T](len = 0.Natural): seq[T] =
  ## A seq of `len` default items.
  newSeq(result, len)

func newSeqUninit*[T](len: Natural): seq[T] =
  ## A seq of `len` items with any content. `T` must own no memory.
  when not supportsCopyMem(T): {.error: "newSeqUninit needs a type without managed memory or destructors".}
  result.setLenUninit len

func newSeqUninitialized*[T: SomeNumber](len: Natural): seq[T] {.deprecated: "use `newSeqUninit`".} =
  ## A seq of `len` numbers with any value.
  result.setLenUninit len

func newStringUninit*(len: Natural): string =
  ## A string of `len` bytes with any content.
  result = newStringOfCap(len)
  result.setLenUninit len

func holds[T](s: seq[T]; items: openArray[T]): bool {.inline.} =
  # Whether `items` may lie inside `s`, and so move when that grows.
  when nimvm: true
  else:
    s.len > 0 and items.len > 0 and
        cast[uint](addr items[0]) - cast[uint](addr s[0]) < uint(s.len * sizeof(T))

proc addUnrelated[T](x: var seq[T]; y: openArray[T]) =
  template addEach() =
    for index in 0 ..< y.len: x.add y[index]
  when nimvm:
    addEach()
  else:
    when supportsCopyMem(T):
      if y.len > 0:
        let length = x.len
        x.setLenUninit length + y.len
        copyMem(addr x[length], addr y[0], y.len * sizeof(T))
    else:
      addEach()

proc `@`*[T](a: openArray[T]): seq[T] =
  ## A seq with copies of the items.
  result = newSeqOfCap[T](a.len)
  result.addUnrelated a

proc add*[T](x: var seq[T], y: openArray[T]) =
  ## Appends copies of the items of `y`.
  if x.holds(y): x.addUnrelated(@y) else: x.addUnrelated(y)

func `&`*[T](x, y: sink seq[T]): seq[T] =
  ## The items of `x` followed by those of `y`.
  result = x
  for index in 0 ..< y.len: result.add move(y[index])

func `&`*[T](x: sink seq[T], y: sink T): seq[T] =
  ## The items of `x` followed by `y`.
  result = x
  result.add y

func `&`*[T](x: sink T, y: sink seq[T]): seq[T] =
  ## `x` followed by the items of `y`.
  result = newSeqOfCap[T](y.len + 1)
  result.add x
  for index in 0 ..< y.len: result.add move(y[index])

func shrink*[T](x: var seq[T]; newLen: Natural) =
  ## Cuts `x` to `newLen` items. `T` needs no default value.
  if newLen < x.len: x.setLenUninit newLen

proc grow*[T](x: var seq[T]; newLen: Natural; value: T) =
  ## Pads `x` with copies of `value` up to `newLen` items.
  let filler = value # `value` may be an item of `x`.
  for _ in x.len ..< newLen: x.add filler

func pop*[T](s: var seq[T]): T {.inline.} =
  ## Removes the last item and returns it. `s` must not be empty.
  let last = s.len - 1
  result = move s[last]
  s.setLenUninit last

func del*[T](x: var seq[T], i: Natural) =
  ## Removes the item at `i` in constant time, by moving the last one there.
  let last = x.len - 1
  if i != last: x[i] = move x[last]
  x.setLenUninit last

func moveItem[T](item: ptr T; distance: int) {.nodestroy.} =
  # Moves an item by `distance` places, and those that it passes by one place the other way. No hook runs.
  let items = cast[ptr UncheckedArray[T]](item)
  var moved {.noinit.}: T
  copyMem(addr moved, item, sizeof(T))
  if distance > 0: moveMem(item, addr items[1], distance * sizeof(T))
  else: moveMem(addr items[distance + 1], addr items[distance], -distance * sizeof(T))
  copyMem(addr items[distance], addr moved, sizeof(T))

func delete*[T](x: var seq[T], i: Natural) =
  ## Removes the item at `i`, and keeps the order of the rest.
  if i >= x.len: failIndex("index out of bounds: '" & $i & "' < '" & $x.len & "' failed")
  when nimvm:
    for index in i + 1 ..< x.len: x[index - 1] = move x[index]
  else:
    if i < x.len - 1: moveItem(addr x[i], x.len - 1 - i) # To the end, where shortening destroys it.
  x.setLenUninit x.len - 1

func insert*[T](x: var seq[T], item: sink T, i = 0.Natural) =
  ## Puts `item` at `i`, and moves the items from there on up by one.
  let length = x.len
  when compileOption("boundChecks"):
    if i > length: nimRaiseIndex(i, 0, length)
  x.add item
  when nimvm:
    for index in countdown(length, i + 1): swap(x[index], x[index - 1])
  else:
    if i < length: moveItem(addr x[length], i - length)

func insert*(x: var string, item: string, i = 0.Natural) =
  ## Puts `item` at `i`, and moves the characters from there on up.
  when compileOption("boundChecks"):
    if i > x.len: nimRaiseIndex(i, 0, x.len)
  var joined = newStringOfCap(x.len + item.len)
  joined.addChars x.toOpenArray(0, i - 1)
  joined.add item
  joined.addChars x.toOpenArray(i, x.high)
  x = joined

func substr*(s: openArray[char]): string =
  ## A string with a copy of the characters.
  when nimvm:
    result.addChars s
  else:
    {.cast(noSideEffect).}:
      if s.len > 0: result = stringOfBytes(addr s[0], s.len)

func substr*(s: string, first, last: int): string =
  ## A copy of the characters from `first` to `last`. Bounds outside `s` are moved in, so it never fails.
  let start = max(first, 0)
  let finish = min(last, s.high)
  if start <= finish: result = substr(s.toOpenArray(start, finish))

func substr*(s: string, first = 0): string =
  ## A copy of the characters from `first` on.
  substr(s, first, s.high)

proc find*[T, S](a: T, item: S): int {.inline.} =
  ## How many items of `a` come before the first that equals `item`; -1 if none does.
  mixin items
  for candidate in items(a):
    if candidate == item: return
    inc result
  result = -1

proc contains*[T](a: openArray[T], item: T): bool {.inline.} =
  ## Whether an item of `a` equals `item`.
  for index in 0 ..< a.len:
    if a[index] == item: return true

proc min*[T](x: openArray[T]): T =
  ## The smallest item by `<`. `x` must not be empty.
  var best = 0
  for index in 1 ..< x.len:
    if x[index] < x[best]: best = index
  x[best]

proc max*[T](x: openArray[T]): T =
  ## The largest item by `<`. `x` must not be empty.
  var best = 0
  for index in 1 ..< x.len:
    if x[best] < x[index]: best = index
  x[best]

proc arrayWith*[T](y: T, size: static int): array[size, T] =
  ## An array of `size` copies of `y`.
  for index in 0 ..< size: result[index] = y

func cstringArrayToSeq*(a: cstringArray, len: Natural): seq[string] =
  ## Copies of the first `len` strings.
  for index in 0 ..< len: result.add $a[index]

func cstringArrayToSeq*(a: cstringArray): seq[string] =
  ## Copies of the strings before the first `nil`.
  while not a[result.len].isNil: result.add $a[result.len]

proc allocCStringArray*(a: openArray[string]): cstringArray =
  ## Copies of the strings for C, followed by `nil`. Free them with `deallocCStringArray`.
  result = cast[cstringArray](create(cstring, a.len + 1))
  for index in 0 ..< a.len:
    result[index] = cast[cstring](alloc(a[index].len + 1))
    copyMem(result[index], cstring(a[index]), a[index].len + 1)

proc deallocCStringArray*(a: cstringArray) =
  ## Frees what `allocCStringArray` returned.
  var index = 0
  while not a[index].isNil:
    dealloc(a[index])
    inc index
  dealloc(a)
