## Hash sets: `HashSet` (unordered) and `OrderedSet` (in order of insertion).
## Both are copied on assignment and are ready for use when zeroed.
##
## An element type needs `hash` and `==`.

import std/hashes
import private/[orderedslots, slots]

type
  HashSet*[A] = object
    ## A set whose order follows from the elements' hashes.
    slots: seq[KeySlot[A]]
    used: int

  OrderedSet*[A] = object
    ## A set that remembers the order in which its elements came.
    store: OrderedSlots[KeySlot[A]]

  SomeSet*[A] = HashSet[A] | OrderedSet[A] ## Either kind of set.

const defaultInitialSize* = 64 ## How many elements a new set takes before it grows.

template codeOf(key: untyped): Hash =
  mixin hash
  occupied(hash(key))

template renderElements(elements: untyped) =
  result = "{"
  for element in items(elements):
    if result.len > 1: result.add ", "
    result.addQuoted element
  result.add '}'

proc initHashSet*[A](initialSize = defaultInitialSize): HashSet[A] =
  ## An empty set with room for `initialSize` elements.
  HashSet[A](slots: newSeq[KeySlot[A]](slotCountFor(initialSize)))

proc init*[A](s: var HashSet[A], initialSize = defaultInitialSize) =
  ## Makes `s` an empty set with room for `initialSize` elements.
  s = initHashSet[A](initialSize)

proc len*[A](s: HashSet[A]): int {.inline.} =
  ## The number of elements.
  s.used

proc card*[A](s: HashSet[A]): int {.inline.} =
  ## Another name for `len`.
  s.used

iterator items*[A](s: HashSet[A]): A =
  ## Each element.
  eachUsed(s.slots, s.used, "HashSet", index):
    yield s.slots[index].key

proc `[]`*[A](s: var HashSet[A], key: A): var A =
  ## The stored element that equals `key`. Raises `KeyError` if there is none.
  let index = locate(s.slots, key, codeOf(key))
  if index < 0: failMissing(key)
  result = s.slots[index].key

proc contains*[A](s: HashSet[A], key: A): bool =
  ## Whether `key` is in the set.
  locate(s.slots, key, codeOf(key)) >= 0

proc containsOrIncl*[A](s: var HashSet[A], key: A): bool =
  ## Adds `key`, and tells whether it was there before.
  let code = codeOf(key)
  result = locate(s.slots, key, code) >= 0
  if not result: discard place(s.slots, s.used, KeySlot[A](code: code, key: key), defaultInitialSize)

proc incl*[A](s: var HashSet[A], key: A) =
  ## Adds `key`, unless it is present.
  discard containsOrIncl(s, key)

proc incl*[A](s: var HashSet[A], other: HashSet[A]) =
  ## Adds every element of `other`.
  for element in items(other): discard containsOrIncl(s, element)

proc toHashSet*[A](keys: openArray[A]): HashSet[A] =
  ## The set of `keys`.
  result = initHashSet[A](keys.len)
  for index in 0 ..< keys.len: discard containsOrIncl(result, keys[index])

proc missingOrExcl*[A](s: var HashSet[A], key: A): bool =
  ## Removes `key`, and tells whether it was absent already.
  let index = locate(s.slots, key, codeOf(key))
  result = index < 0
  if not result: vacate(s.slots, s.used, index)

proc excl*[A](s: var HashSet[A], key: A) =
  ## Removes `key`, if it is present.
  discard missingOrExcl(s, key)

proc excl*[A](s: var HashSet[A], other: HashSet[A]) =
  ## Removes every element of `other`.
  for element in items(other): discard missingOrExcl(s, element)

proc pop*[A](s: var HashSet[A]): A =
  ## Removes and returns some element. Raises `KeyError` if the set is empty.
  if s.used == 0: raise newException(KeyError, "set is empty")
  let index = nextUsed(s.slots, 0)
  result = move(s.slots[index].key)
  vacate(s.slots, s.used, index)

proc clear*[A](s: var HashSet[A]) =
  ## Removes every element.
  vacateAll(s.slots, s.used)

proc union*[A](s1, s2: HashSet[A]): HashSet[A] =
  ## The elements that are in either set.
  result = s1
  for element in items(s2): discard containsOrIncl(result, element)

proc includeWhere[A](target: var HashSet[A]; source, other: HashSet[A]; inOther: bool) =
  for element in items(source):
    if contains(other, element) == inOther: discard containsOrIncl(target, element)

proc intersection*[A](s1, s2: HashSet[A]): HashSet[A] =
  ## The elements that are in both sets.
  result = initHashSet[A](max(2, min(s1.slots.len, s2.slots.len)))
  if s1.slots.len < s2.slots.len: includeWhere(result, s1, s2, true)
  else: includeWhere(result, s2, s1, true)

proc difference*[A](s1, s2: HashSet[A]): HashSet[A] =
  ## The elements of `s1` that are not in `s2`.
  result = initHashSet[A]()
  includeWhere(result, s1, s2, false)

proc symmetricDifference*[A](s1, s2: HashSet[A]): HashSet[A] =
  ## The elements that are in exactly one of the sets.
  result = s1
  for element in items(s2):
    if containsOrIncl(result, element): discard missingOrExcl(result, element)

proc `+`*[A](s1, s2: HashSet[A]): HashSet[A] {.inline.} =
  ## The `union`.
  union(s1, s2)

proc `*`*[A](s1, s2: HashSet[A]): HashSet[A] {.inline.} =
  ## The `intersection`.
  intersection(s1, s2)

proc `-`*[A](s1, s2: HashSet[A]): HashSet[A] {.inline.} =
  ## The `difference`.
  difference(s1, s2)

proc `-+-`*[A](s1, s2: HashSet[A]): HashSet[A] {.inline.} =
  ## The `symmetricDifference`.
  symmetricDifference(s1, s2)

proc disjoint*[A](s1, s2: HashSet[A]): bool =
  ## Whether no element is in both sets.
  for element in items(s1):
    if contains(s2, element): return false
  true

proc `<=`*[A](s, t: HashSet[A]): bool =
  ## Whether every element of `s` is in `t`.
  if s.used > t.used: return false
  for element in items(s):
    if not contains(t, element): return false
  true

proc `<`*[A](s, t: HashSet[A]): bool =
  ## Whether `t` has every element of `s`, and more.
  s.used < t.used and s <= t

proc `==`*[A](s, t: HashSet[A]): bool =
  ## Whether both have the same elements.
  s.used == t.used and s <= t

proc map*[A, B](data: HashSet[A], op: proc (x: A): B {.closure.}): HashSet[B] {.effectsOf: op.} =
  ## The set of what `op` returns for each element.
  result = initHashSet[B]()
  for element in items(data): discard containsOrIncl(result, op(element))

proc hash*[A](s: HashSet[A]): Hash =
  ## A hash of the elements that does not depend on their order.
  result = 0
  for index in 0 ..< s.slots.len: result = result xor s.slots[index].code
  result = !$result

proc `$`*[A](s: HashSet[A]): string =
  ## The set in the form `{a, b}`.
  renderElements(s)

proc initSet*[A](initialSize = defaultInitialSize): HashSet[A] {.deprecated: "use 'initHashSet'".} =
  ## The former name of `initHashSet`.
  initHashSet[A](initialSize)

proc toSet*[A](keys: openArray[A]): HashSet[A] {.deprecated: "use 'toHashSet'".} =
  ## The former name of `toHashSet`.
  toHashSet[A](keys)

proc isValid*[A](s: HashSet[A]): bool {.deprecated: "a set needs no initialization".} =
  ## Whether the set has allocated its storage.
  s.slots.len > 0

proc initOrderedSet*[A](initialSize = defaultInitialSize): OrderedSet[A] =
  ## An empty ordered set with room for `initialSize` elements.
  result = default(OrderedSet[A])
  if initialSize > 0: result.store.entries = newSeqOfCap[KeySlot[A]](initialSize)

proc init*[A](s: var OrderedSet[A], initialSize = defaultInitialSize) =
  ## Makes `s` an empty ordered set with room for `initialSize` elements.
  s = initOrderedSet[A](initialSize)

proc len*[A](s: OrderedSet[A]): int {.inline.} =
  ## The number of elements.
  size(s.store)

proc card*[A](s: OrderedSet[A]): int {.inline.} =
  ## Another name for `len`.
  size(s.store)

iterator items*[A](s: OrderedSet[A]): A =
  ## Each element, in order of insertion.
  eachUsed(s.store.entries, size(s.store), "OrderedSet", index):
    yield s.store.entries[index].key

iterator pairs*[A](s: OrderedSet[A]): tuple[a: int, b: A] =
  ## Each element with its position.
  var position = 0
  for element in items(s):
    yield (position, element)
    inc position

proc contains*[A](s: OrderedSet[A], key: A): bool =
  ## Whether `key` is in the set.
  locate(s.store, key, codeOf(key)) >= 0

proc containsOrIncl*[A](s: var OrderedSet[A], key: A): bool =
  ## Adds `key`, and tells whether it was there before.
  let code = codeOf(key)
  result = locate(s.store, key, code) >= 0
  if not result: discard append(s.store, KeySlot[A](code: code, key: key))

proc incl*[A](s: var OrderedSet[A], key: A) =
  ## Adds `key` at the end, unless it is present.
  discard containsOrIncl(s, key)

proc incl*[A](s: var HashSet[A], other: OrderedSet[A]) =
  ## Adds every element of `other`.
  for element in items(other): discard containsOrIncl(s, element)

proc toOrderedSet*[A](keys: openArray[A]): OrderedSet[A] =
  ## The set of `keys`, in the order of their first occurrence.
  result = initOrderedSet[A](keys.len)
  for index in 0 ..< keys.len: discard containsOrIncl(result, keys[index])

proc missingOrExcl*[A](s: var OrderedSet[A], key: A): bool =
  ## Removes `key`, and tells whether it was absent already.
  let index = locate(s.store, key, codeOf(key))
  result = index < 0
  if not result: remove(s.store, index)

proc excl*[A](s: var OrderedSet[A], key: A) =
  ## Removes `key`, if it is present.
  discard missingOrExcl(s, key)

proc clear*[A](s: var OrderedSet[A]) =
  ## Removes every element.
  removeAll(s.store)

proc `==`*[A](s, t: OrderedSet[A]): bool =
  ## Whether both have the same elements in the same order.
  if len(s) != len(t): return false
  var other = -1
  for element in items(s):
    other = nextUsed(t.store.entries, other + 1)
    if not (element == t.store.entries[other].key): return false
  true

proc hash*[A](s: OrderedSet[A]): Hash =
  ## A hash of the elements in their order.
  result = 0
  for index in 0 ..< s.store.entries.len:
    if s.store.entries[index].code != 0: result = result !& s.store.entries[index].code
  result = !$result

proc `$`*[A](s: OrderedSet[A]): string =
  ## The set in the form `{a, b}`.
  renderElements(s)
