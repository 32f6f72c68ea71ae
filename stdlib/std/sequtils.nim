## Functional-style operations on sequences, arrays and other iterables.
##
## The templates whose names end in `It` take an expression in place of a
## procedure; it sees the current element as `it`.

import std/macros

func concat*[T](seqs: varargs[seq[T]]): seq[T] =
  ## The elements of all `seqs`, one sequence after the other.
  var total = 0
  for index in 0 ..< seqs.len: total += seqs[index].len
  result = newSeqOfCap[T](total)
  for index in 0 ..< seqs.len:
    for position in 0 ..< seqs[index].len: result.add seqs[index][position]

func addUnique*[T](s: var seq[T], x: sink T) =
  ## Appends `x` unless an equal element is there.
  if find(s, x) < 0: s.add x

func count*[T](s: openArray[T], x: T): int =
  ## The number of elements that equal `x`.
  result = 0
  for index in 0 ..< s.len:
    if s[index] == x: inc result

template count*(iter: untyped): int =
  ## The number of elements of a collection or of an iterator call: its `len`
  ## if it has one, or else what one pass over it finds.
  when compiles((let size: int = len(iter))):
    len(iter)
  else:
    var total = 0
    for _ in iter: inc total
    total

func cycle*[T](s: openArray[T], n: Natural): seq[T] =
  ## The elements of `s`, `n` times over.
  result = newSeqOfCap[T](s.len * n)
  for _ in 1 .. n:
    for index in 0 ..< s.len: result.add s[index]

proc repeat*[T](x: T, n: Natural): seq[T] =
  ## A sequence of `n` copies of `x`.
  result = newSeqOfCap[T](n)
  for _ in 1 .. n: result.add x

func deduplicate*[T](s: openArray[T], isSorted: bool = false): seq[T] =
  ## The first of each group of equal elements. `isSorted` promises that equal
  ## elements are neighbours, which makes this linear.
  result = @[]
  for index in 0 ..< s.len:
    let known = if isSorted: index > 0 and s[index] == s[index - 1] else: find(result, s[index]) >= 0
    if not known: result.add s[index]

func minIndex*[T](s: openArray[T]): int =
  ## The index of the first smallest element.
  result = 0
  for candidate in 1 ..< s.len:
    if s[candidate] < s[result]: result = candidate

func maxIndex*[T](s: openArray[T]): int =
  ## The index of the first largest element.
  result = 0
  for candidate in 1 ..< s.len:
    if s[result] < s[candidate]: result = candidate

func minmax*[T](x: openArray[T]): (T, T) =
  ## The smallest and the largest element.
  (x[minIndex(x)], x[maxIndex(x)])

proc zip*[S, T](s1: openArray[S], s2: openArray[T]): seq[(S, T)] =
  ## Pairs the elements by position, as far as the shorter input goes.
  let size = min(s1.len, s2.len)
  result = newSeqOfCap[(S, T)](size)
  for index in 0 ..< size: result.add (s1[index], s2[index])

proc unzip*[S, T](s: openArray[(S, T)]): (seq[S], seq[T]) =
  ## The first and the second halves of the pairs.
  result = (newSeqOfCap[S](s.len), newSeqOfCap[T](s.len))
  for index in 0 ..< s.len:
    result[0].add s[index][0]
    result[1].add s[index][1]

func distribute*[T](s: seq[T], num: Positive, spread = true): seq[seq[T]] =
  ## Cuts `s` into `num` parts. With `spread` their lengths differ by one at most;
  ## without, the first parts are filled and the last may be short or empty.
  result = newSeq[seq[T]](num)
  let longer = s.len mod num
  var start = 0
  for part in 0 ..< num:
    let extra = if spread: part < longer else: longer > 0
    let stop = min(s.len, start + s.len div num + ord(extra))
    for index in start ..< stop: result[part].add s[index]
    start = stop

proc map*[T, S](s: openArray[T], op: proc (x: T): S {.closure.}): seq[S] {.inline, effectsOf: op.} =
  ## What `op` returns for each element.
  result = newSeqOfCap[S](s.len)
  for index in 0 ..< s.len: result.add op(s[index])

proc apply*[T](s: var openArray[T], op: proc (x: var T) {.closure.}) {.inline, effectsOf: op.} =
  ## Lets `op` change each element.
  for index in 0 ..< s.len: op(s[index])

proc apply*[T](s: var openArray[T], op: proc (x: T): T {.closure.}) {.inline, effectsOf: op.} =
  ## Replaces each element by what `op` returns for it.
  for index in 0 ..< s.len: s[index] = op(s[index])

proc apply*[T](s: openArray[T], op: proc (x: T) {.closure.}) {.inline, effectsOf: op.} =
  ## Calls `op` with each element.
  for index in 0 ..< s.len: op(s[index])

iterator filter*[T](s: openArray[T], pred: proc(x: T): bool {.closure.}): T {.effectsOf: pred.} =
  ## Each element that satisfies `pred`.
  for index in 0 ..< s.len:
    if pred(s[index]): yield s[index]

proc filter*[T](s: openArray[T], pred: proc(x: T): bool {.closure.}): seq[T] {.inline, effectsOf: pred.} =
  ## The elements that satisfy `pred`.
  result = @[]
  for index in 0 ..< s.len:
    if pred(s[index]): result.add s[index]

template retain(s, index, condition: untyped) =
  var kept = 0
  for index in 0 ..< len(s):
    if condition:
      if kept < index: s[kept] = move(s[index])
      inc kept
  setLen(s, kept)

proc keepIf*[T](s: var seq[T], pred: proc(x: T): bool {.closure.}) {.inline, effectsOf: pred.} =
  ## Removes the elements that do not satisfy `pred`.
  retain(s, index, pred(s[index]))

func closeGap[T](s: var seq[T]; first, size: int) =
  if size > 0:
    for index in first + size ..< s.len: swap s[index - size], s[index]
    s.shrink s.len - size

func delete*[T](s: var seq[T]; slice: Slice[int]) =
  ## Removes `s[slice]`. Raises `IndexDefect` if the slice reaches outside `s`.
  when compileOption("boundChecks"):
    if slice.a < 0 or slice.a >= s.len or slice.b >= s.len:
      raise newException(IndexDefect, $slice.a & " .. " & $slice.b & " not in 0 .. " & $s.high)
  closeGap(s, slice.a, slice.b - slice.a + 1)

func delete*[T](s: var seq[T]; first, last: Natural) {.deprecated: "use `delete(s, first..last)`".} =
  ## Removes the elements from `first` to `last`, as far as they exist.
  doAssert first <= last
  closeGap(s, first, min(last, s.high) - first + 1)

func insert*[T](dest: var seq[T], src: openArray[T], pos = 0) =
  ## Puts the elements of `src` before `dest[pos]`.
  var incoming = @src # `src` may be a view of `dest`, which is about to move.
  let oldSize = dest.len
  dest.setLen oldSize + incoming.len
  if incoming.len > 0:
    for index in countdown(oldSize - 1, pos): swap dest[index + incoming.len], dest[index]
  for index in 0 ..< incoming.len: swap dest[pos + index], incoming[index]

template filterIt*(s, pred: untyped): untyped =
  ## The elements for which `pred` holds.
  var matching: seq[typeof(items(s))] = @[]
  for it {.inject.} in items(s):
    if pred: matching.add it
  matching

template keepItIf*(varSeq: seq, pred: untyped) =
  ## Removes the elements for which `pred` does not hold.
  retain(varSeq, index, (let it {.inject.} = varSeq[index]; pred))

template countIt*(s, pred: untyped): int =
  ## The number of elements for which `pred` holds.
  var total = 0
  for it {.inject.} in s:
    if pred: inc total
  total

proc all*[T](s: openArray[T], pred: proc(x: T): bool {.closure.}): bool {.effectsOf: pred.} =
  ## Whether every element satisfies `pred`.
  for index in 0 ..< s.len:
    if not pred(s[index]): return false
  true

template allIt*(s, pred: untyped): bool =
  ## Whether `pred` holds for every element.
  var holds = true
  for it {.inject.} in items(s):
    holds = pred
    if not holds: break
  holds

proc any*[T](s: openArray[T], pred: proc(x: T): bool {.closure.}): bool {.effectsOf: pred.} =
  ## Whether some element satisfies `pred`.
  for index in 0 ..< s.len:
    if pred(s[index]): return true
  false

template anyIt*(s, pred: untyped): bool =
  ## Whether `pred` holds for some element.
  var holds = false
  for it {.inject.} in items(s):
    holds = pred
    if holds: break
  holds

iterator items*[T](xs: iterator: T): T =
  ## Each value that the closure iterator `xs` has left to yield.
  for value in xs(): yield value

template gather(call: untyped): untyped =
  var gathered: seq[typeof(call)] = @[]
  for element in call: gathered.add element
  gathered

template toSeq*(iter: untyped): untyped =
  ## A sequence of the elements of a collection, of an iterator call, or of an
  ## iterator without parameters.
  when compiles((for _ in items(iter): discard)): gather(items(iter))
  elif compiles((for _ in iter: discard)): gather(iter)
  elif compiles((for _ in iter(): discard)): gather(iter())
  else: gather(iter) # Reports why `iter` is not iterable.

template foldl*(sequence, operation: untyped): untyped =
  ## Combines the elements from the left: `operation` sees the result so far as
  ## `a` and the next element as `b`. The sequence must not be empty.
  let elements = sequence
  assert elements.len > 0, "Can't fold empty sequences"
  var folded = elements[0]
  for index in 1 ..< elements.len:
    let a {.inject.} = folded
    let b {.inject.} = elements[index]
    folded = operation
  folded

template foldl*(sequence, operation, first): untyped =
  ## Combines the elements from the left, with `first` as the first `a`.
  var folded = first
  for element in items(sequence):
    let a {.inject.} = folded
    let b {.inject.} = element
    folded = operation
  folded

template foldr*(sequence, operation: untyped): untyped =
  ## Combines the elements from the right: `operation` sees the next element as
  ## `a` and the result so far as `b`. The sequence must not be empty.
  let elements = sequence
  assert elements.len > 0, "Can't fold empty sequences"
  var folded = elements[elements.len - 1]
  for index in countdown(elements.len - 2, 0):
    let a {.inject.} = elements[index]
    let b {.inject.} = folded
    folded = operation
  folded

template mapIt*(s: typed, op: untyped): untyped =
  ## The value of `op` for each element.
  type Element = typeof(items(s), typeOfIter)
  type Mapped = typeof((block: (var it {.inject, used.}: Element; op)), typeOfProc)
  when Mapped is (proc):
    # A closure made by `op` must capture an `it` of its own.
    let make = proc (element: Element): auto =
      let it {.inject, used.} = element
      op
    var mapped: seq[typeof(make(default(Element)))] = @[]
    for element in items(s): mapped.add make(element)
  else:
    var mapped: seq[Mapped] = @[]
    for it {.inject.} in items(s): mapped.add(op)
  mapped

template applyIt*(varSeq, op: untyped) =
  ## Replaces each element by the value of `op`.
  for index in low(varSeq) .. high(varSeq):
    let it {.inject.} = varSeq[index]
    varSeq[index] = op

template newSeqWith*(len: int, init: untyped): untyped =
  ## A sequence of `len` elements; `init` is evaluated anew for each.
  let size = len
  var built = newSeqOfCap[typeof(init, typeOfProc)](size)
  for _ in 1 .. size: built.add(init)
  built

proc wrapLiterals(tree, op: NimNode; depth: int): NimNode =
  if tree.kind in nnkLiterals: return newCall(op, tree)
  if depth == 0 or tree.len == 0: return tree
  result = copyNimNode(tree)
  for child in tree: result.add wrapLiterals(child, op, depth - 1)

macro mapLiterals*(constructor, op: untyped; nested = true): untyped =
  ## `constructor` with `op` applied to each literal in it; without `nested`,
  ## only to those at its top level.
  wrapLiterals(constructor, op, if nested.boolVal: high(int) else: 1)
