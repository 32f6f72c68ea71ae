# Part of std/tables: `CountTable`.

type
  CountTable*[A] = object
    ## Counts occurrences by key. A key whose count becomes 0 is removed.
    slots: seq[Slot[A, int]]
    used: int
    byCount: bool ## `sort` has taken the keys off their probe paths.

  CountTableRef*[A] = ref CountTable[A] ## A `CountTable` that is shared on assignment.

template countCodeOf(key: untyped): Hash =
  mixin hash
  hash(key) or low(Hash)

proc slotOf[A](t: CountTable[A]; key: A): int =
  let code = countCodeOf(key)
  if not t.byCount: return locate(t.slots, key, code)
  for index in 0 ..< t.slots.len:
    if t.slots[index].code == code and t.slots[index].key == key: return index
  -1

proc restoreProbing[A](t: var CountTable[A]) {.inline.} =
  if t.byCount:
    t.byCount = false
    rehash(t.slots, t.slots.len)

proc initCountTable*[A](initialSize = defaultInitialSize): CountTable[A] =
  ## An empty count table with room for `initialSize` keys.
  CountTable[A](slots: newSeq[Slot[A, int]](slotCountFor(initialSize)))

proc inc*[A](t: var CountTable[A], key: A, val = 1) =
  ## Adds `val`, which may be negative, to the count of `key`.
  restoreProbing(t)
  let code = countCodeOf(key)
  let index = locate(t.slots, key, code)
  if index >= 0:
    let total = t.slots[index].value + val
    if total == 0: vacate(t.slots, t.used, index)
    else: t.slots[index].value = total
  elif val != 0:
    discard place(t.slots, t.used, Slot[A, int](code: code, key: key, value: val), defaultInitialSize)

proc toCountTable*[A](keys: openArray[A]): CountTable[A] =
  ## The number of times that each element occurs in `keys`.
  result = initCountTable[A](keys.len)
  for index in 0 ..< keys.len: inc(result, keys[index])

proc getOrDefault*[A](t: CountTable[A], key: A; default: int = 0): int =
  ## The count of `key`, or `default` if it is absent.
  let index = slotOf(t, key)
  if index >= 0: t.slots[index].value else: default

proc `[]`*[A](t: CountTable[A], key: A): int =
  ## The count of `key`; 0 if it is absent.
  getOrDefault(t, key, 0)

proc `[]=`*[A](t: var CountTable[A], key: A, val: int) =
  ## Sets the count of `key`. A count of 0 removes it.
  assert val >= 0
  restoreProbing(t)
  inc(t, key, val - getOrDefault(t, key, 0))

proc len*[A](t: CountTable[A]): int {.inline.} =
  ## The number of different keys.
  t.used

proc extreme[A](t: CountTable[A]; order: SortOrder): tuple[key: A, val: int] =
  assert t.used > 0, "counttable is empty"
  var best = nextUsed(t.slots, 0)
  for index in best + 1 ..< t.slots.len:
    if t.slots[index].code != 0 and cmp(t.slots[index].value, t.slots[best].value) * order < 0:
      best = index
  (t.slots[best].key, t.slots[best].value)

proc smallest*[A](t: CountTable[A]): tuple[key: A, val: int] =
  ## The rarest key with its count. The table must not be empty.
  extreme(t, SortOrder.Ascending)

proc largest*[A](t: CountTable[A]): tuple[key: A, val: int] =
  ## The most frequent key with its count. The table must not be empty.
  extreme(t, SortOrder.Descending)

proc hasKey*[A](t: CountTable[A], key: A): bool =
  ## Whether `key` has a count.
  slotOf(t, key) >= 0

proc contains*[A](t: CountTable[A], key: A): bool =
  ## `hasKey`, for the `in` operator.
  slotOf(t, key) >= 0

proc pop*[A](t: var CountTable[A], key: A, val: var int): bool =
  ## Removes `key` and stores its count in `val`. Returns false if there is no such key.
  restoreProbing(t)
  let index = slotOf(t, key)
  result = index >= 0
  if result:
    val = t.slots[index].value
    vacate(t.slots, t.used, index)

proc del*[A](t: var CountTable[A], key: A) =
  ## Removes `key`, if it is present.
  var dropped = 0
  discard pop(t, key, dropped)

proc clear*[A](t: var CountTable[A]) =
  ## Removes every key.
  vacateAll(t.slots, t.used)
  t.byCount = false

proc compareCounts[A](x, y: Slot[A, int]): int = cmp(x.value, y.value)

proc sort*[A](t: var CountTable[A], order = SortOrder.Descending) =
  ## Makes the iterators go by count, the highest first by default. Lookups take
  ## linear time until the next change, which ends this order.
  sort(t.slots, compareCounts[A], order)
  t.byCount = t.slots.len > 0

iterator pairs*[A](t: CountTable[A]): (A, int) =
  ## Each key with its count.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator mpairs*[A](t: var CountTable[A]): (A, var int) =
  ## Each key with its count, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator keys*[A](t: CountTable[A]): lent A =
  ## Each key.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].key

iterator values*[A](t: CountTable[A]): int =
  ## Each count.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

iterator mvalues*[A](t: var CountTable[A]): var int =
  ## Each count, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

proc merge*[A](s: var CountTable[A], t: CountTable[A]) =
  ## Adds the counts of `t` to `s`.
  for key, count in pairs(t): inc(s, key, count)

proc `$`*[A](t: CountTable[A]): string =
  ## The table in the form `{key: count, ...}`, or `{:}` when it is empty.
  renderPairs(t)

proc `==`*[A](s, t: CountTable[A]): bool =
  ## Whether both have the same keys with the same counts.
  if s.used != t.used: return false
  for key, count in pairs(s):
    if getOrDefault(t, key, not count) != count: return false
  true

proc hash*[V](s: CountTable[V]): Hash =
  ## A hash of the counts that does not depend on their order.
  result = 0
  for pair in pairs(s): result = result xor hash(pair)
  result = !$result
