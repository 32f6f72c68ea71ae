## A priority queue in a binary heap: the least element, by `<`, comes out first.

type HeapQueue*[T] = object
  ## A min-heap, ready for use when zeroed.
  data: seq[T]

{.push checks: off.}

proc raiseFrom[T](data: var seq[T]; start, ceiling: int) {.inline.} =
  mixin `<`
  var at = start
  while at > ceiling and data[at] < data[(at - 1) shr 1]:
    swap data[at], data[(at - 1) shr 1]
    at = (at - 1) shr 1

proc settle[T](data: var seq[T]; start: int) =
  ## Restores the heap under `start`. The element there most likely belongs near
  ## the bottom, so it goes all the way down, one comparison a level, and then up.
  mixin `<`
  let size = data.len
  var at = start
  var child = 2 * at + 1
  while child < size:
    if child + 1 < size: child += 1 - ord(data[child] < data[child + 1])
    swap data[at], data[child]
    at = child
    child = 2 * at + 1
  raiseFrom(data, at, start)

{.pop.}

proc initHeapQueue*[T](): HeapQueue[T] =
  ## An empty queue.
  default(HeapQueue[T])

proc len*[T](heap: HeapQueue[T]): int {.inline.} =
  ## The number of elements.
  heap.data.len

proc `[]`*[T](heap: HeapQueue[T], i: Natural): lent T {.inline.} =
  ## Element `i` in the heap's own order; element 0 is the least.
  heap.data[i]

iterator items*[T](heap: HeapQueue[T]): lent T {.inline.} =
  ## Each element, in the heap's own order.
  for index in 0 ..< heap.data.len: yield heap.data[index]

proc push*[T](heap: var HeapQueue[T], item: sink T) =
  ## Adds `item`.
  heap.data.add item
  raiseFrom(heap.data, heap.data.len - 1, 0)

proc toHeapQueue*[T](x: openArray[T]): HeapQueue[T] =
  ## A queue of the elements of `x`, built in linear time.
  result = HeapQueue[T](data: @x)
  for index in countdown(x.len div 2 - 1, 0): settle(result.data, index)

proc pop*[T](heap: var HeapQueue[T]): T =
  ## Removes and returns the least element.
  result = heap.data.pop()
  if heap.data.len > 0:
    swap result, heap.data[0]
    settle(heap.data, 0)

proc find*[T](heap: HeapQueue[T], x: T): int =
  ## An index of `x`, or -1.
  find(heap.data, x)

proc contains*[T](heap: HeapQueue[T], x: T): bool =
  ## Whether `x` is in the queue.
  find(heap.data, x) >= 0

proc del*[T](heap: var HeapQueue[T], index: Natural) =
  ## Removes the element at `index`.
  heap.data.del index
  if index < heap.data.len:
    settle(heap.data, index)
    raiseFrom(heap.data, index, 0)

proc replace*[T](heap: var HeapQueue[T], item: sink T): T =
  ## Pops the least element and then pushes `item`, in one step.
  result = item
  swap result, heap.data[0]
  settle(heap.data, 0)

proc pushpop*[T](heap: var HeapQueue[T], item: sink T): T =
  ## Pushes `item` and then pops the least element, in one step.
  mixin `<`
  if heap.data.len > 0 and heap.data[0] < item: replace(heap, item) else: item

proc clear*[T](heap: var HeapQueue[T]) =
  ## Removes every element.
  heap.data.shrink 0

proc `$`*[T](heap: HeapQueue[T]): string =
  ## The elements in the heap's own order, in the form `[a, b]`.
  result = "["
  for index in 0 ..< heap.data.len:
    if index > 0: result.add ", "
    result.addQuoted heap.data[index]
  result.add ']'
