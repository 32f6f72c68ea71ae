## Sorting, searching and rearranging of arrays and sequences.

import private/mergesort

type SortOrder* = enum
  ## The direction of a sort.
  Descending, Ascending

proc `*`*(x: int, order: SortOrder): int {.inline.} =
  ## The comparison result `x`, negated for `Descending`.
  if order == Ascending: x else: 0 -% x

proc fill*[T](a: var openArray[T], first, last: Natural, value: T) =
  ## Sets `a[first .. last]` to `value`.
  for index in first .. last: a[index] = value

proc fill*[T](a: var openArray[T], value: T) =
  ## Sets every element to `value`.
  for index in 0 ..< a.len: a[index] = value

proc reverse*[T](a: var openArray[T], first, last: Natural) =
  ## Reverses `a[first .. last]` in place.
  for step in 0 ..< (last - first + 1) div 2: swap a[first + step], a[last - step]

proc reverse*[T](a: var openArray[T]) =
  ## Reverses `a` in place.
  if a.len > 1: reverse(a, 0, a.len - 1)

proc reversed*[T](a: openArray[T]): seq[T] {.inline.} =
  ## The elements from last to first.
  result = newSeqOfCap[T](a.len)
  for index in countdown(a.len - 1, 0): result.add a[index]

proc reversed*[T](a: openArray[T], first: Natural, last: int): seq[T] {.deprecated: "use `reversed(toOpenArray(a, first, last))`".} =
  ## The elements from `last` down to `first`.
  reversed(a.toOpenArray(first, last))

template partitionPoint(size: int; probe, isBefore: untyped): int =
  ## The first index for which `isBefore` is false, given that it is true up to there.
  var start = 0
  var stop = size
  while start < stop:
    let probe = start + (stop - start) shr 1
    if isBefore: start = probe + 1
    else: stop = probe
  start

proc lowerBound*[T, K](a: openArray[T], key: K, cmp: proc(x: T, k: K): int {.closure.}): int {.effectsOf: cmp.} =
  ## The first index in the sorted `a` whose element is not less than `key`, or `a.len`.
  partitionPoint(a.len, probe, cmp(a[probe], key) < 0)

proc lowerBound*[T](a: openArray[T], key: T): int =
  ## `lowerBound` by the default comparison.
  partitionPoint(a.len, probe, cmp(a[probe], key) < 0)

proc upperBound*[T, K](a: openArray[T], key: K, cmp: proc(x: T, k: K): int {.closure.}): int {.effectsOf: cmp.} =
  ## The first index in the sorted `a` whose element is greater than `key`, or `a.len`.
  partitionPoint(a.len, probe, cmp(a[probe], key) <= 0)

proc upperBound*[T](a: openArray[T], key: T): int =
  ## `upperBound` by the default comparison.
  partitionPoint(a.len, probe, cmp(a[probe], key) <= 0)

proc binarySearch*[T, K](a: openArray[T], key: K, cmp: proc (x: T, y: K): int {.closure.}): int {.effectsOf: cmp.} =
  ## An index of `key` in `a`, which is sorted by `cmp`, or -1.
  var window = 0 .. a.len - 1
  while window.a <= window.b:
    let probe = window.a + (window.b - window.a + 1) shr 1
    let order = cmp(a[probe], key)
    if order == 0: return probe
    if order < 0: window.a = probe + 1
    else: window.b = probe - 1
  -1

proc binarySearch*[T](a: openArray[T], key: T): int =
  ## An index of `key` in the ascending `a`, or -1.
  binarySearch(a, key, proc (x, y: T): int = cmp(x, y))

{.push checks: off.}

func sort*[T](a: var openArray[T], cmp: proc (x, y: T): int {.closure.},
              order = SortOrder.Ascending) {.effectsOf: cmp.} =
  ## Sorts `a` by `cmp` in O(n log n). Equal elements keep their order.
  let direction = if order == Ascending: 1 else: -1
  template after(x, y: untyped): bool = cmp(x, y) *% direction > 0
  {.cast(noSideEffect).}:
    mergeSort(a, T, after)

proc sort*[T](a: var openArray[T], order = SortOrder.Ascending) =
  ## Sorts `a` by `system.cmp`. Equal elements keep their order.
  let ascending = order == Ascending
  template after(x, y: untyped): bool =
    when T is SomeNumber: (if ascending: y < x else: x < y)
    else: (if ascending: system.cmp(x, y) > 0 else: system.cmp(x, y) < 0)
  mergeSort(a, T, after)

{.pop.}

proc sorted*[T](a: openArray[T], cmp: proc(x, y: T): int {.closure.},
                order = SortOrder.Ascending): seq[T] {.effectsOf: cmp.} =
  ## A copy of `a`, sorted by `cmp`.
  result = @a
  sort(result, cmp, order)

proc sorted*[T](a: openArray[T], order = SortOrder.Ascending): seq[T] =
  ## A copy of `a`, sorted by `system.cmp`.
  result = @a
  sort(result, order)

template sortedByIt*(seq1, op: untyped): untyped =
  ## A copy of `seq1`, sorted by the key that `op` computes from `it`.
  var copy = @(seq1)
  sort(copy, proc (x, y: typeof(copy[0])): int =
    let firstKey = (block: (let it {.inject.} = x; op))
    let secondKey = (block: (let it {.inject.} = y; op))
    cmp(firstKey, secondKey))
  copy

func isSorted*[T](a: openArray[T], cmp: proc(x, y: T): int {.closure.},
                  order = SortOrder.Ascending): bool {.effectsOf: cmp.} =
  ## Whether `a` is in the order of `cmp`.
  for index in 1 ..< a.len:
    if cmp(a[index - 1], a[index]) * order > 0: return false
  true

proc isSorted*[T](a: openArray[T], order = SortOrder.Ascending): bool =
  ## Whether `a` is in the order of `system.cmp`.
  for index in 1 ..< a.len:
    if system.cmp(a[index - 1], a[index]) * order > 0: return false
  true

proc merge*[T](result: var seq[T], x, y: openArray[T], cmp: proc(x, y: T): int {.closure.}) {.effectsOf: cmp.} =
  ## Appends the sorted `x` and `y` to `result` as one sorted run. Ties go to `x`.
  var taken = 0
  for index in 0 ..< x.len:
    while taken < y.len and cmp(x[index], y[taken]) > 0:
      result.add y[taken]
      inc taken
    result.add x[index]
  for index in taken ..< y.len: result.add y[index]

proc merge*[T](result: var seq[T], x, y: openArray[T]) {.inline.} =
  ## `merge` by `system.cmp`.
  merge(result, x, y, proc (a, b: T): int = system.cmp(a, b))

proc product*[T](x: openArray[seq[T]]): seq[seq[T]] =
  ## The Cartesian product: every way to pick one element from each sequence.
  ## A single sequence gives itself as the only row.
  if x.len <= 1: return @x
  var total = 1
  for choices in items(x): total *= choices.len
  result = newSeq[seq[T]](total)
  for row in 0 ..< total:
    var rest = total - 1 - row
    for choices in items(x):
      result[row].add choices[rest mod choices.len]
      rest = rest div choices.len

template stepPermutation(x, precedes: untyped): bool =
  var pivot = x.len - 2
  while pivot >= 0 and not precedes(x[pivot], x[pivot + 1]): dec pivot
  if pivot >= 0:
    reverse(x, pivot + 1, x.len - 1)
    var successor = pivot + 1
    while not precedes(x[pivot], x[successor]): inc successor
    swap x[pivot], x[successor]
  pivot >= 0

proc nextPermutation*[T](x: var openArray[T]): bool {.discardable.} =
  ## Rearranges `x` into the next permutation in lexicographic order. Returns
  ## false, and changes nothing, at the last one.
  stepPermutation(x, `<`)

proc prevPermutation*[T](x: var openArray[T]): bool {.discardable.} =
  ## Rearranges `x` into the previous permutation in lexicographic order. Returns
  ## false, and changes nothing, at the first one.
  stepPermutation(x, `>`)

proc rotateLeft*[T](arg: var openArray[T]; slice: HSlice[int, int]; dist: int): int {.discardable.} =
  ## Rotates `arg[slice]` left by `dist` places, or right for a negative `dist`.
  ## Returns the new index of the slice's first element, or the index past the
  ## slice if nothing moved.
  let size = slice.b - slice.a + 1
  if size <= 0: return slice.a
  let shift = (dist mod size + size) mod size
  if shift > 0:
    reverse(arg, slice.a, slice.a + shift - 1)
    reverse(arg, slice.a + shift, slice.b)
    reverse(arg, slice.a, slice.b)
  slice.b + 1 - shift

proc rotateLeft*[T](arg: var openArray[T]; dist: int): int {.discardable.} =
  ## Rotates all of `arg` left by `dist` places.
  rotateLeft(arg, 0 .. arg.len - 1, dist)

proc rotatedLeft*[T](arg: openArray[T]; slice: HSlice[int, int], dist: int): seq[T] =
  ## A copy of `arg` with `slice` rotated left by `dist` places.
  result = @arg
  rotateLeft(result, slice, dist)

proc rotatedLeft*[T](arg: openArray[T]; dist: int): seq[T] =
  ## A copy of `arg`, rotated left by `dist` places.
  result = @arg
  rotateLeft(result, dist)
