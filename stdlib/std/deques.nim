## A double-ended queue in a ring buffer: constant time at both ends and by index.

import std/hashes

type Deque*[T] = object
  ## A double-ended queue, ready for use when zeroed.
  ring: seq[T] ## Its length is 0 or a power of two.
  first, size: int

const defaultInitialSize* = 4 ## How many elements a new deque takes before it grows.

template at(deq, position: untyped): untyped = deq.ring[(deq.first +% position) and (deq.ring.len -% 1)]

proc failIndex(position, size: int) {.noinline, noreturn.} =
  raise newException(IndexDefect,
    if size == 0: "Empty deque."
    elif position < 0: "Out of bounds: " & $position & " < 0"
    else: "Out of bounds: " & $position & " > " & $(size - 1))

template requireIndex(deq, position: untyped) =
  when compileOption("boundChecks"):
    if position >=% deq.size: failIndex(position, deq.size)

proc reserve[T](deq: var Deque[T]; wanted: int) =
  var capacity = 1
  while capacity < wanted: capacity *= 2
  var larger = newSeq[T](capacity)
  for position in 0 ..< deq.size: swap larger[position], at(deq, position)
  deq.ring = move(larger)
  deq.first = 0

proc initDeque*[T](initialSize: int = defaultInitialSize): Deque[T] =
  ## An empty deque with room for `initialSize` elements.
  result = default(Deque[T])
  reserve(result, initialSize)

func len*[T](deq: Deque[T]): int {.inline.} =
  ## The number of elements.
  deq.size

proc `[]`*[T](deq: Deque[T], i: Natural): lent T {.inline.} =
  ## Element `i`, counted from the front.
  requireIndex(deq, i)
  at(deq, i)

proc `[]`*[T](deq: var Deque[T], i: Natural): var T {.inline.} =
  ## Element `i`, counted from the front, for changing in place.
  requireIndex(deq, i)
  at(deq, i)

proc `[]=`*[T](deq: var Deque[T], i: Natural, val: sink T) {.inline.} =
  ## Sets element `i`, counted from the front.
  requireIndex(deq, i)
  at(deq, i) = val

proc `[]`*[T](deq: Deque[T], i: BackwardsIndex): lent T {.inline.} =
  ## An element counted from the back; `^1` is the last.
  requireIndex(deq, deq.size - int(i))
  at(deq, deq.size - int(i))

proc `[]`*[T](deq: var Deque[T], i: BackwardsIndex): var T {.inline.} =
  ## An element counted from the back, for changing in place.
  requireIndex(deq, deq.size - int(i))
  at(deq, deq.size - int(i))

proc `[]=`*[T](deq: var Deque[T], i: BackwardsIndex, x: sink T) {.inline.} =
  ## Sets an element counted from the back.
  requireIndex(deq, deq.size - int(i))
  at(deq, deq.size - int(i)) = x

iterator items*[T](deq: Deque[T]): lent T =
  ## Each element, from front to back.
  for position in 0 ..< deq.size: yield at(deq, position)

iterator mitems*[T](deq: var Deque[T]): var T =
  ## Each element, which may be changed.
  for position in 0 ..< deq.size: yield at(deq, position)

iterator pairs*[T](deq: Deque[T]): tuple[key: int, val: T] =
  ## Each element with its index.
  for position in 0 ..< deq.size: yield (position, at(deq, position))

proc contains*[T](deq: Deque[T], item: T): bool {.inline.} =
  ## Whether some element equals `item`.
  for position in 0 ..< deq.size:
    if at(deq, position) == item: return true
  false

proc addFirst*[T](deq: var Deque[T], item: sink T) =
  ## Adds `item` at the front.
  if deq.size == deq.ring.len: reserve(deq, max(deq.size + 1, defaultInitialSize))
  deq.first = (deq.first - 1) and (deq.ring.len - 1)
  at(deq, 0) = item
  inc deq.size

proc addLast*[T](deq: var Deque[T], item: sink T) =
  ## Adds `item` at the back.
  if deq.size == deq.ring.len: reserve(deq, max(deq.size + 1, defaultInitialSize))
  at(deq, deq.size) = item
  inc deq.size

proc toDeque*[T](x: openArray[T]): Deque[T] =
  ## A deque of the elements of `x`.
  result = initDeque[T](x.len)
  for index in 0 ..< x.len: addLast(result, x[index])

proc peekFirst*[T](deq: Deque[T]): lent T {.inline.} =
  ## The front element. Raises `IndexDefect` if there is none.
  deq[0]

proc peekLast*[T](deq: Deque[T]): lent T {.inline.} =
  ## The back element. Raises `IndexDefect` if there is none.
  deq[BackwardsIndex(1)]

proc peekFirst*[T](deq: var Deque[T]): var T {.inline.} =
  ## The front element, for changing in place.
  deq[0]

proc peekLast*[T](deq: var Deque[T]): var T {.inline.} =
  ## The back element, for changing in place.
  deq[BackwardsIndex(1)]

proc popFirst*[T](deq: var Deque[T]): T {.inline, discardable.} =
  ## Removes and returns the front element. Raises `IndexDefect` if there is none.
  requireIndex(deq, 0)
  result = move(at(deq, 0))
  deq.first = (deq.first + 1) and (deq.ring.len - 1)
  dec deq.size

proc popLast*[T](deq: var Deque[T]): T {.inline, discardable.} =
  ## Removes and returns the back element. Raises `IndexDefect` if there is none.
  requireIndex(deq, 0)
  dec deq.size
  result = move(at(deq, deq.size))

proc shrink*[T](deq: var Deque[T], fromFirst = 0, fromLast = 0) =
  ## Removes up to `fromFirst` elements at the front and `fromLast` at the back.
  for _ in 1 .. min(fromFirst, deq.size): discard popFirst(deq)
  for _ in 1 .. min(fromLast, deq.size): discard popLast(deq)

proc clear*[T](deq: var Deque[T]) {.inline.} =
  ## Removes every element.
  shrink(deq, deq.size)

proc `$`*[T](deq: Deque[T]): string =
  ## The deque in the form `[a, b]`.
  result = "["
  for position in 0 ..< deq.size:
    if position > 0: result.add ", "
    result.addQuoted at(deq, position)
  result.add ']'

func `==`*[T](deq1, deq2: Deque[T]): bool =
  ## Whether both have equal elements in the same order.
  if deq1.size != deq2.size: return false
  for position in 0 ..< deq1.size:
    if at(deq1, position) != at(deq2, position): return false
  true

func hash*[T](deq: Deque[T]): Hash =
  ## A hash of the elements in their order.
  result = 0
  for position in 0 ..< deq.size: result = result !& hash(at(deq, position))
  result = !$result
