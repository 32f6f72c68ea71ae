# Part of std/tables: `Table`.

proc initTable*[A, B](initialSize = defaultInitialSize): Table[A, B] =
  ## An empty table with room for `initialSize` keys.
  Table[A, B](slots: newSeq[Slot[A, B]](slotCountFor(initialSize)))

proc len*[A, B](t: Table[A, B]): int {.inline.} =
  ## The number of keys.
  t.used

{.push boundChecks: off.}

proc `[]=`*[A, B](t: var Table[A, B], key: A, val: sink B) =
  ## Sets the value of `key`, which is added if it is new.
  setValue(t, key, val)

proc `[]`*[A, B](t: Table[A, B], key: A): lent B =
  ## The value of `key`. Raises `KeyError` if there is none.
  let index = existingIndex(t, key)
  result = valueAt(t, index)

proc `[]`*[A, B](t: var Table[A, B], key: A): var B =
  ## The value of `key`, for changing in place. Raises `KeyError` if there is none.
  let index = existingIndex(t, key)
  result = valueAt(t, index)

proc getOrDefault*[A, B](t: Table[A, B], key: A): B =
  ## The value of `key`, or `default(B)`.
  valueOr(t, key, default(B))

proc getOrDefault*[A, B](t: Table[A, B], key: A, default: B): B =
  ## The value of `key`, or `default`.
  valueOr(t, key, default)

proc mgetOrPut*[A, B](t: var Table[A, B], key: A, val: B): var B =
  ## The value of `key`, for changing in place; a new key starts with `val`.
  let index = indexOrPut(t, key, val)
  result = valueAt(t, index)

proc mgetOrPut*[A, B](t: var Table[A, B], key: A): var B =
  ## The value of `key`, for changing in place; a new key starts with `default(B)`.
  let index = indexOrPut(t, key, default(B))
  result = valueAt(t, index)

{.pop.}

proc toTable*[A, B](pairs: openArray[(A, B)]): Table[A, B] =
  ## A table of `pairs`. Of equal keys, the last one's value stays.
  result = initTable[A, B](pairs.len)
  for index in 0 ..< pairs.len: result[pairs[index][0]] = pairs[index][1]

proc hasKey*[A, B](t: Table[A, B], key: A): bool =
  ## Whether `key` is in the table.
  indexOf(t, key) >= 0

proc contains*[A, B](t: Table[A, B], key: A): bool =
  ## `hasKey`, for the `in` operator.
  indexOf(t, key) >= 0

proc hasKeyOrPut*[A, B](t: var Table[A, B], key: A, val: B): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  putUnlessPresent(t, key, val)

proc add*[A, B](t: var Table[A, B], key: A, val: sink B) {.deprecated: "it makes duplicate keys; use `[]=`".} =
  ## Adds a pair even if `key` is present already.
  discard putNew(t, codeOf(key), key, val)

proc del*[A, B](t: var Table[A, B], key: A) =
  ## Removes `key`, if it is present.
  removeKey(t, key)

proc pop*[A, B](t: var Table[A, B], key: A, val: var B): bool =
  ## Removes `key` and moves its value to `val`. Returns false, and leaves `val`
  ## alone, if there is no such key.
  popValue(t, key, val)

proc take*[A, B](t: var Table[A, B], key: A, val: var B): bool {.inline.} =
  ## Another name for `pop`.
  pop(t, key, val)

proc clear*[A, B](t: var Table[A, B]) =
  ## Removes every key.
  vacateAll(t.slots, t.used)

proc valueAddress[A, B](t: var Table[A, B]; key: A): ptr B =
  let index = indexOf(t, key)
  if index >= 0: addr(t.slots[index].value) else: nil

template withValue*[A, B](t: var Table[A, B], key: A, value, body: untyped) =
  ## Runs `body` with `value` pointing at the value of `key`, if there is one.
  let found = valueAddress(t, key)
  if found != nil:
    var value {.inject, used.} = found
    body

template withValue*[A, B](t: var Table[A, B], key: A, value, body1, body2: untyped) =
  ## Runs `body1` with `value` pointing at the value of `key`, or else `body2`.
  let found = valueAddress(t, key)
  if found != nil:
    var value {.inject, used.} = found
    body1
  else:
    body2

iterator pairs*[A, B](t: Table[A, B]): (A, B) =
  ## Each key with its value.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator mpairs*[A, B](t: var Table[A, B]): (A, var B) =
  ## Each key with its value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator keys*[A, B](t: Table[A, B]): lent A =
  ## Each key.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].key

iterator values*[A, B](t: Table[A, B]): lent B =
  ## Each value.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

iterator mvalues*[A, B](t: var Table[A, B]): var B =
  ## Each value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

iterator allValues*[A, B](t: Table[A, B]; key: A): B {.deprecated: "tables with duplicate keys are deprecated".} =
  ## Each value that `add` stored under `key`.
  var index = indexOf(t, key)
  while index >= 0 and t.slots[index].code != 0:
    if t.slots[index].key == key: yield t.slots[index].value
    index = (index + 1) mod t.slots.len

proc `$`*[A, B](t: Table[A, B]): string =
  ## The table in the form `{key: value, ...}`, or `{:}` when it is empty.
  renderPairs(t)

proc `==`*[A, B](s, t: Table[A, B]): bool =
  ## Whether both have the same keys with equal values, in any order.
  result = s.used == t.used
  var index = nextUsed(s.slots, 0)
  while result and index < s.slots.len:
    let other = locate(t.slots, s.slots[index].key, s.slots[index].code)
    result = other >= 0 and t.slots[other].value == s.slots[index].value
    index = nextUsed(s.slots, index + 1)

proc indexBy*[A, B, C](collection: A, index: proc(x: B): C): Table[C, B] =
  ## A table of the items of `collection`, each under the key that `index` gives it.
  result = initTable[C, B]()
  for element in collection: result[index(element)] = element

proc hash*[K, V](s: Table[K, V]): Hash =
  ## A hash of the pairs that does not depend on their order.
  result = 0
  for pair in pairs(s): result = result xor hash(pair)
  result = !$result
