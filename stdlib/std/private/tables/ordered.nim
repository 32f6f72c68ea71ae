# Part of std/tables: `OrderedTable`.

proc initOrderedTable*[A, B](initialSize = defaultInitialSize): OrderedTable[A, B] =
  ## An empty ordered table with room for `initialSize` keys.
  result = default(OrderedTable[A, B])
  if initialSize > 0: result.store.entries = newSeqOfCap[Slot[A, B]](initialSize)

proc len*[A, B](t: OrderedTable[A, B]): int {.inline.} =
  ## The number of keys.
  size(t.store)

{.push boundChecks: off.}

proc `[]=`*[A, B](t: var OrderedTable[A, B], key: A, val: sink B) =
  ## Sets the value of `key`. A new key goes last; a known one keeps its place.
  setValue(t, key, val)

proc `[]`*[A, B](t: OrderedTable[A, B], key: A): lent B =
  ## The value of `key`. Raises `KeyError` if there is none.
  let index = existingIndex(t, key)
  result = valueAt(t, index)

proc `[]`*[A, B](t: var OrderedTable[A, B], key: A): var B =
  ## The value of `key`, for changing in place. Raises `KeyError` if there is none.
  let index = existingIndex(t, key)
  result = valueAt(t, index)

proc getOrDefault*[A, B](t: OrderedTable[A, B], key: A): B =
  ## The value of `key`, or `default(B)`.
  valueOr(t, key, default(B))

proc getOrDefault*[A, B](t: OrderedTable[A, B], key: A, default: B): B =
  ## The value of `key`, or `default`.
  valueOr(t, key, default)

proc mgetOrPut*[A, B](t: var OrderedTable[A, B], key: A, val: B): var B =
  ## The value of `key`, for changing in place; a new key starts with `val`.
  let index = indexOrPut(t, key, val)
  result = valueAt(t, index)

{.pop.}

proc mgetOrPut*[A, B](t: var OrderedTable[A, B], key: A): var B =
  ## The value of `key`, for changing in place; a new key starts with `default(B)`.
  let index = indexOrPut(t, key, default(B))
  result = valueAt(t, index)

proc toOrderedTable*[A, B](pairs: openArray[(A, B)]): OrderedTable[A, B] =
  ## An ordered table of `pairs`. Of equal keys, the first gives the place and the last the value.
  result = initOrderedTable[A, B](pairs.len)
  for index in 0 ..< pairs.len: result[pairs[index][0]] = pairs[index][1]

proc hasKey*[A, B](t: OrderedTable[A, B], key: A): bool =
  ## Whether `key` is in the table.
  indexOf(t, key) >= 0

proc contains*[A, B](t: OrderedTable[A, B], key: A): bool =
  ## `hasKey`, for the `in` operator.
  indexOf(t, key) >= 0

proc hasKeyOrPut*[A, B](t: var OrderedTable[A, B], key: A, val: B): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  putUnlessPresent(t, key, val)

proc add*[A, B](t: var OrderedTable[A, B], key: A, val: sink B) {.deprecated: "it makes duplicate keys; use `[]=`".} =
  ## Adds a pair even if `key` is present already.
  discard putNew(t, codeOf(key), key, val)

proc del*[A, B](t: var OrderedTable[A, B], key: A) =
  ## Removes `key`, if it is present, in amortised constant time.
  removeKey(t, key)

proc pop*[A, B](t: var OrderedTable[A, B], key: A, val: var B): bool =
  ## Removes `key` and moves its value to `val`. Returns false, and leaves `val`
  ## alone, if there is no such key.
  popValue(t, key, val)

proc clear*[A, B](t: var OrderedTable[A, B]) =
  ## Removes every key.
  removeAll(t.store)

iterator pairs*[A, B](t: OrderedTable[A, B]): (A, B) =
  ## Each key with its value, in the table's order.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield (t.store.entries[index].key, t.store.entries[index].value)

iterator mpairs*[A, B](t: var OrderedTable[A, B]): (A, var B) =
  ## Each key with its value, which may be changed.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield (t.store.entries[index].key, t.store.entries[index].value)

iterator keys*[A, B](t: OrderedTable[A, B]): lent A =
  ## Each key, in the table's order.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].key

iterator values*[A, B](t: OrderedTable[A, B]): lent B =
  ## Each value, in the table's order.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].value

iterator mvalues*[A, B](t: var OrderedTable[A, B]): var B =
  ## Each value, which may be changed.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].value

proc sort*[A, B](t: var OrderedTable[A, B], cmp: proc (x, y: (A, B)): int,
                 order = SortOrder.Ascending) {.effectsOf: cmp.} =
  ## Puts the pairs in the order of `cmp`, stably. Lookups go on working.
  var sortedPairs = newSeqOfCap[(A, B)](len(t))
  for pair in pairs(t): sortedPairs.add pair
  sort(sortedPairs, cmp, order)
  removeAll(t.store)
  for pair in mitems(sortedPairs):
    let code = codeOf(pair[0])
    discard putNew(t, code, move(pair[0]), move(pair[1]))

proc `$`*[A, B](t: OrderedTable[A, B]): string =
  ## The table in the form `{key: value, ...}`, or `{:}` when it is empty.
  renderPairs(t)

proc `==`*[A, B](s, t: OrderedTable[A, B]): bool =
  ## Whether both have equal pairs in the same order.
  result = len(s) == len(t)
  var left = nextUsed(s.store.entries, 0)
  var right = nextUsed(t.store.entries, 0)
  while result and left < s.store.entries.len:
    result = s.store.entries[left].key == t.store.entries[right].key and
      s.store.entries[left].value == t.store.entries[right].value
    left = nextUsed(s.store.entries, left + 1)
    right = nextUsed(t.store.entries, right + 1)

proc hash*[K, V](s: OrderedTable[K, V]): Hash =
  ## A hash of the pairs in their order.
  result = 0
  for pair in pairs(s): result = result !& hash(pair)
  result = !$result
