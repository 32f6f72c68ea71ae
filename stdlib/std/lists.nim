## Singly and doubly linked lists and rings. The nodes are public, so a program
## may link them by hand. Assigning a list shares its nodes; `copy` does not.

type
  DoublyLinkedNodeObj*[T] = object
    ## A node that knows both neighbours.
    next*: DoublyLinkedNode[T]
    prev* {.cursor.}: DoublyLinkedNode[T]
    value*: T
  DoublyLinkedNode*[T] = ref DoublyLinkedNodeObj[T]

  SinglyLinkedNodeObj*[T] = object
    ## A node that knows its successor.
    next*: SinglyLinkedNode[T]
    value*: T
  SinglyLinkedNode*[T] = ref SinglyLinkedNodeObj[T]

  SinglyLinkedList*[T] = object
    ## A list that can be walked forward.
    head*: SinglyLinkedNode[T]
    tail* {.cursor.}: SinglyLinkedNode[T]

  DoublyLinkedList*[T] = object
    ## A list that can be walked both ways.
    head*: DoublyLinkedNode[T]
    tail* {.cursor.}: DoublyLinkedNode[T]

  SinglyLinkedRing*[T] = object
    ## A forward list whose tail leads back to its head.
    head*: SinglyLinkedNode[T]
    tail* {.cursor.}: SinglyLinkedNode[T]

  DoublyLinkedRing*[T] = object
    ## A two-way list whose ends are joined.
    head*: DoublyLinkedNode[T]

  SomeLinkedList*[T] = SinglyLinkedList[T] | DoublyLinkedList[T]
  SomeLinkedRing*[T] = SinglyLinkedRing[T] | DoublyLinkedRing[T]
  SomeLinkedCollection*[T] = SomeLinkedList[T] | SomeLinkedRing[T]
  SomeLinkedNode*[T] = SinglyLinkedNode[T] | DoublyLinkedNode[T]

proc newSinglyLinkedNode*[T](value: T): SinglyLinkedNode[T] =
  ## A node that holds `value` and is linked to nothing.
  SinglyLinkedNode[T](value: value)

proc newDoublyLinkedNode*[T](value: T): DoublyLinkedNode[T] =
  ## A node that holds `value` and is linked to nothing.
  DoublyLinkedNode[T](value: value)

template walk(collection: untyped; isRing: static bool; node, body: untyped) =
  var node {.cursor.} = collection.head
  while node != nil:
    body
    node = node.next
    when isRing:
      if node == collection.head: break

iterator items*[T](L: SomeLinkedList[T]): T =
  ## Each value, from the head on.
  walk(L, false, node): yield node.value

iterator mitems*[T](L: var SomeLinkedList[T]): var T =
  ## Each value, which may be changed.
  walk(L, false, node): yield node.value

iterator items*[T](L: SomeLinkedRing[T]): T =
  ## Each value, from the head on.
  walk(L, true, node): yield node.value

iterator mitems*[T](L: var SomeLinkedRing[T]): var T =
  ## Each value, which may be changed.
  walk(L, true, node): yield node.value

iterator nodes*[T](L: SomeLinkedList[T]): SomeLinkedNode[T] =
  ## Each node. The loop's body may remove the current one.
  var current = L.head
  while current != nil:
    let following = current.next
    yield current
    current = following

iterator nodes*[T](L: SomeLinkedRing[T]): SomeLinkedNode[T] =
  ## Each node. The loop's body may remove the current one.
  var current = L.head
  while current != nil:
    let following = if current.next == L.head: nil else: current.next
    yield current
    current = following

proc `$`*[T](L: SomeLinkedCollection[T]): string =
  ## The values in the form `[a, b]`.
  result = "["
  for value in items(L):
    if result.len > 1: result.add ", "
    result.addQuoted value
  result.add ']'

proc find*[T](L: SomeLinkedCollection[T], value: T): SomeLinkedNode[T] =
  ## The first node that holds `value`, or nil.
  result = L.head
  while result != nil and not (result.value == value):
    result = if result.next == L.head: nil else: result.next

proc contains*[T](L: SomeLinkedCollection[T], value: T): bool {.inline.} =
  ## Whether some node holds `value`.
  find(L, value) != nil

proc initSinglyLinkedList*[T](): SinglyLinkedList[T] =
  ## An empty list.
  default(SinglyLinkedList[T])

proc add*[T](L: var SinglyLinkedList[T], n: SinglyLinkedNode[T]) =
  ## Links `n` in at the end.
  n.next = nil
  if L.head == nil: L.head = n
  else: L.tail.next = n
  L.tail = n

proc add*[T](L: var SinglyLinkedList[T], value: T) =
  ## Adds `value` at the end.
  add(L, newSinglyLinkedNode(value))

proc prepend*[T](L: var SinglyLinkedList[T], n: SinglyLinkedNode[T]) =
  ## Links `n` in as the head.
  if L.head == nil: L.tail = n
  n.next = L.head
  L.head = n

proc prepend*[T](L: var SinglyLinkedList[T], value: T) =
  ## Adds `value` as the head.
  prepend(L, newSinglyLinkedNode(value))

func toSinglyLinkedList*[T](elems: openArray[T]): SinglyLinkedList[T] =
  ## A list of `elems`.
  result = default(SinglyLinkedList[T])
  for index in 0 ..< elems.len: add(result, newSinglyLinkedNode(elems[index]))

func copy*[T](a: SinglyLinkedList[T]): SinglyLinkedList[T] =
  ## A list of the same values in new nodes.
  result = default(SinglyLinkedList[T])
  for value in items(a): add(result, newSinglyLinkedNode(value))

proc addMoved*[T](a, b: var SinglyLinkedList[T]) =
  ## Moves the nodes of `b` to the end of `a` in constant time. Moving a list
  ## to itself closes it into a cycle.
  if b.head == nil: return
  if a.head == nil: a.head = b.head
  else: a.tail.next = b.head
  a.tail = b.tail
  if addr(a) != addr(b): reset b

proc initDoublyLinkedList*[T](): DoublyLinkedList[T] =
  ## An empty list.
  default(DoublyLinkedList[T])

proc add*[T](L: var DoublyLinkedList[T], n: DoublyLinkedNode[T]) =
  ## Links `n` in at the end.
  n.next = nil
  n.prev = L.tail
  if L.head == nil: L.head = n
  else: L.tail.next = n
  L.tail = n

proc add*[T](L: var DoublyLinkedList[T], value: T) =
  ## Adds `value` at the end.
  add(L, newDoublyLinkedNode(value))

proc prepend*[T](L: var DoublyLinkedList[T], n: DoublyLinkedNode[T]) =
  ## Links `n` in as the head.
  if L.head == nil: L.tail = n
  else: L.head.prev = n
  n.prev = nil
  n.next = L.head
  L.head = n

proc prepend*[T](L: var DoublyLinkedList[T], value: T) =
  ## Adds `value` as the head.
  prepend(L, newDoublyLinkedNode(value))

func toDoublyLinkedList*[T](elems: openArray[T]): DoublyLinkedList[T] =
  ## A list of `elems`.
  result = default(DoublyLinkedList[T])
  for index in 0 ..< elems.len: add(result, newDoublyLinkedNode(elems[index]))

func copy*[T](a: DoublyLinkedList[T]): DoublyLinkedList[T] =
  ## A list of the same values in new nodes.
  result = default(DoublyLinkedList[T])
  for value in items(a): add(result, newDoublyLinkedNode(value))

proc addMoved*[T](a, b: var DoublyLinkedList[T]) =
  ## Moves the nodes of `b` to the end of `a` in constant time. Moving a list
  ## to itself closes it into a cycle.
  if b.head == nil: return
  b.head.prev = a.tail
  if a.head == nil: a.head = b.head
  else: a.tail.next = b.head
  a.tail = b.tail
  if addr(a) != addr(b): reset b

proc initSinglyLinkedRing*[T](): SinglyLinkedRing[T] =
  ## An empty ring.
  default(SinglyLinkedRing[T])

proc add*[T](L: var SinglyLinkedRing[T], n: SinglyLinkedNode[T]) =
  ## Links `n` in at the end.
  if L.head == nil: L.head = n
  else: L.tail.next = n
  n.next = L.head
  L.tail = n

proc add*[T](L: var SinglyLinkedRing[T], value: T) =
  ## Adds `value` at the end.
  add(L, newSinglyLinkedNode(value))

proc prepend*[T](L: var SinglyLinkedRing[T], n: SinglyLinkedNode[T]) =
  ## Links `n` in as the head.
  if L.head == nil: L.tail = n
  n.next = L.head
  L.tail.next = n
  L.head = n

proc prepend*[T](L: var SinglyLinkedRing[T], value: T) =
  ## Adds `value` as the head.
  prepend(L, newSinglyLinkedNode(value))

func toSinglyLinkedRing*[T](elems: openArray[T]): SinglyLinkedRing[T] =
  ## A ring of `elems`.
  result = default(SinglyLinkedRing[T])
  for index in 0 ..< elems.len: add(result, newSinglyLinkedNode(elems[index]))

proc initDoublyLinkedRing*[T](): DoublyLinkedRing[T] =
  ## An empty ring.
  default(DoublyLinkedRing[T])

proc add*[T](L: var DoublyLinkedRing[T], n: DoublyLinkedNode[T]) =
  ## Links `n` in at the end.
  if L.head == nil:
    L.head = n
    n.prev = n
  n.prev = L.head.prev
  n.next = L.head
  n.prev.next = n
  L.head.prev = n

proc add*[T](L: var DoublyLinkedRing[T], value: T) =
  ## Adds `value` at the end.
  add(L, newDoublyLinkedNode(value))

proc prepend*[T](L: var DoublyLinkedRing[T], n: DoublyLinkedNode[T]) =
  ## Links `n` in as the head.
  add(L, n)
  L.head = n

proc prepend*[T](L: var DoublyLinkedRing[T], value: T) =
  ## Adds `value` as the head.
  prepend(L, newDoublyLinkedNode(value))

func toDoublyLinkedRing*[T](elems: openArray[T]): DoublyLinkedRing[T] =
  ## A ring of `elems`.
  result = default(DoublyLinkedRing[T])
  for index in 0 ..< elems.len: add(result, newDoublyLinkedNode(elems[index]))

proc add*[T: SomeLinkedList](a: var T, b: T) =
  ## Adds copies of the values of `b` at the end of `a`.
  var duplicate = copy(b)
  addMoved(a, duplicate)

proc prependMoved*[T: SomeLinkedList](a, b: var T) =
  ## Moves the nodes of `b` to the front of `a` in constant time.
  addMoved(b, a)
  swap a, b

proc prepend*[T: SomeLinkedList](a: var T, b: T) =
  ## Adds copies of the values of `b` at the front of `a`.
  var duplicate = copy(b)
  prependMoved(a, duplicate)

proc remove*[T](L: var SinglyLinkedList[T], n: SinglyLinkedNode[T]): bool {.discardable.} =
  ## Unlinks `n`, in linear time, and tells whether it was in the list.
  let node = n # `n` may be a field that is about to change.
  var before = L.head
  if node == nil or before == nil: return false
  if node == L.head:
    L.head = node.next
    if L.tail.next == node: L.tail.next = L.head
    if L.head == nil: L.tail = nil
    return true
  while before.next != node:
    if before.next == nil or before == L.tail: return false
    before = before.next
  before.next = node.next
  if L.tail == node: L.tail = before
  true

proc remove*[T](L: var DoublyLinkedList[T], n: DoublyLinkedNode[T]) =
  ## Unlinks `n`, which must be in the list, in constant time.
  let node = n # `n` may be a field that is about to change.
  let (before, after) = (node.prev, node.next)
  if after != nil: after.prev = before
  if before != nil: before.next = after
  if L.tail == node: L.tail = before
  if L.head == node: L.head = after

proc remove*[T](L: var DoublyLinkedRing[T], n: DoublyLinkedNode[T]) =
  ## Unlinks `n`, which must be in the ring, in constant time.
  let node = n # `n` may be a field that is about to change.
  let (before, after) = (node.prev, node.next)
  after.prev = before
  before.next = after
  if L.head == node: L.head = if after == node: nil else: after

proc append*[T](a: var (SinglyLinkedList[T] | SinglyLinkedRing[T]), b: SinglyLinkedList[T] | SinglyLinkedNode[T] | T) =
  ## Another name for `add`.
  add(a, b)

proc append*[T](a: var (DoublyLinkedList[T] | DoublyLinkedRing[T]), b: DoublyLinkedList[T] | DoublyLinkedNode[T] | T) =
  ## Another name for `add`.
  add(a, b)

proc appendMoved*[T: SomeLinkedList](a, b: var T) =
  ## Another name for `addMoved`.
  addMoved(a, b)
