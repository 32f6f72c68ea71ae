# Part of std/tables: how `Table` and `OrderedTable` keep their pairs, and the operations that are the same for both.

type
  Table*[A, B] = object
    ## Maps keys to values, in an order that follows from the keys' hashes.
    slots: seq[Slot[A, B]]
    used: int

  TableRef*[A, B] = ref Table[A, B] ## A `Table` that is shared on assignment.

  OrderedTable*[A, B] = object
    ## Maps keys to values, and remembers the order in which the keys came.
    store: OrderedSlots[Slot[A, B]]

  OrderedTableRef*[A, B] = ref OrderedTable[A, B] ## An `OrderedTable` that is shared on assignment.

template search(t, key, code: untyped): int =
  when t is OrderedTable: locate(t.store, key, code)
  else: locate(t.slots, key, code)

template valueAt(t, index: untyped): untyped =
  when t is OrderedTable: t.store.entries[index].value
  else: t.slots[index].value

template putNew(t, newCode, newKey, newValue: untyped): int =
  when t is OrderedTable: append(t.store, Slot[A, B](code: newCode, key: newKey, value: newValue))
  else: place(t.slots, t.used, Slot[A, B](code: newCode, key: newKey, value: newValue), defaultInitialSize)

template removeAt(t, index: untyped) =
  when t is OrderedTable: remove(t.store, index)
  else: vacate(t.slots, t.used, index)

template indexOf(t, key: untyped): int =
  search(t, key, codeOf(key))

template existingIndex(t, key: untyped): int =
  let index = indexOf(t, key)
  if index < 0: failMissing(key)
  index

template indexOrPut(t, key, first: untyped): int =
  let code = codeOf(key)
  let index = search(t, key, code)
  if index >= 0: index else: putNew(t, code, key, first)

template setValue(t, key, newValue: untyped) =
  let code = codeOf(key)
  let index = search(t, key, code)
  if index >= 0: valueAt(t, index) = newValue
  else: discard putNew(t, code, key, newValue)

template valueOr(t, key, fallback: untyped): untyped =
  let index = indexOf(t, key)
  if index >= 0: valueAt(t, index) else: fallback

template putUnlessPresent(t, key, value: untyped): bool =
  let code = codeOf(key)
  let isPresent = search(t, key, code) >= 0
  if not isPresent: discard putNew(t, code, key, value)
  isPresent

template removeKey(t, key: untyped) =
  let index = indexOf(t, key)
  if index >= 0: removeAt(t, index)

template popValue(t, key, target: untyped): bool =
  let index = indexOf(t, key)
  if index >= 0:
    target = move(valueAt(t, index))
    removeAt(t, index)
  index >= 0
