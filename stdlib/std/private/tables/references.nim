# Part of std/tables: the routines of the `...Ref` types, which pass on to the table behind the reference.

proc newTable*[A, B](initialSize = defaultInitialSize): TableRef[A, B] =
  ## An empty shared table with room for `initialSize` keys.
  new result
  result[] = initTable[A, B](initialSize)

proc newTable*[A, B](pairs: openArray[(A, B)]): TableRef[A, B] =
  ## A shared table of `pairs`.
  new result
  result[] = toTable[A, B](pairs)

proc `[]`*[A, B](t: TableRef[A, B], key: A): var B =
  ## The value of `key`. Raises `KeyError` if there is none.
  result = t[][key]

proc `[]=`*[A, B](t: TableRef[A, B], key: A, val: sink B) =
  ## Sets the value of `key`, which is added if it is new.
  t[][key] = val

proc hasKeyOrPut*[A, B](t: TableRef[A, B], key: A, val: B): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  hasKeyOrPut(t[], key, val)

proc getOrDefault*[A, B](t: TableRef[A, B], key: A): B =
  ## The value of `key`, or `default(B)`.
  getOrDefault(t[], key)

proc mgetOrPut*[A, B](t: TableRef[A, B], key: A, val: B): var B =
  ## The value of `key`, for changing in place; a new key starts with `val`.
  mgetOrPut(t[], key, val)

proc mgetOrPut*[A, B](t: TableRef[A, B], key: A): var B =
  ## The value of `key`, for changing in place; a new key starts with `default(B)`.
  mgetOrPut(t[], key)

proc add*[A, B](t: TableRef[A, B], key: A, val: sink B) {.deprecated: "it makes duplicate keys; use `[]=`".} =
  ## Adds a pair even if `key` is present already.
  discard putNew(t[], codeOf(key), key, val)

proc newTableFrom*[A, B, C](collection: A, index: proc(x: B): C): TableRef[C, B] =
  ## A shared table of the items of `collection`, each under the key that `index` gives it.
  new result
  result[] = indexBy(collection, index)

proc take*[A, B](t: TableRef[A, B], key: A, val: var B): bool {.inline.} =
  ## Another name for `pop`.
  pop(t[], key, val)

proc len*[A, B](t: TableRef[A, B]): int {.inline.} =
  ## The number of keys.
  len(t[])

proc hasKey*[A, B](t: TableRef[A, B], key: A): bool =
  ## Whether `key` is in the table.
  hasKey(t[], key)

proc contains*[A, B](t: TableRef[A, B], key: A): bool =
  ## `hasKey`, for the `in` operator.
  hasKey(t[], key)

proc getOrDefault*[A, B](t: TableRef[A, B], key: A, default: B): B =
  ## The value of `key`, or `default`.
  getOrDefault(t[], key, default)

proc del*[A, B](t: TableRef[A, B], key: A) =
  ## Removes `key`, if it is present.
  del(t[], key)

proc pop*[A, B](t: TableRef[A, B], key: A, val: var B): bool =
  ## Removes `key` and moves its value to `val`. Returns false if there is no such key.
  pop(t[], key, val)

proc clear*[A, B](t: TableRef[A, B]) =
  ## Removes every key.
  clear(t[])

proc `$`*[A, B](t: TableRef[A, B]): string =
  ## The table in the form `{key: value, ...}`.
  `$`(t[])

proc `==`*[A, B](s, t: TableRef[A, B]): bool =
  ## Whether both are nil, or refer to equal tables.
  if s.isNil or t.isNil: s.isNil and t.isNil else: s[] == t[]

iterator pairs*[A, B](t: TableRef[A, B]): (A, B) =
  ## Each key with its value.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator mpairs*[A, B](t: TableRef[A, B]): (A, var B) =
  ## Each key with its value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator keys*[A, B](t: TableRef[A, B]): lent A =
  ## Each key.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].key

iterator values*[A, B](t: TableRef[A, B]): lent B =
  ## Each value.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

iterator mvalues*[A, B](t: TableRef[A, B]): var B =
  ## Each value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

proc newOrderedTable*[A, B](initialSize = defaultInitialSize): OrderedTableRef[A, B] =
  ## An empty shared table with room for `initialSize` keys.
  new result
  result[] = initOrderedTable[A, B](initialSize)

proc newOrderedTable*[A, B](pairs: openArray[(A, B)]): OrderedTableRef[A, B] =
  ## A shared table of `pairs`.
  new result
  result[] = toOrderedTable[A, B](pairs)

proc `[]`*[A, B](t: OrderedTableRef[A, B], key: A): var B =
  ## The value of `key`. Raises `KeyError` if there is none.
  result = t[][key]

proc `[]=`*[A, B](t: OrderedTableRef[A, B], key: A, val: sink B) =
  ## Sets the value of `key`, which is added if it is new.
  t[][key] = val

proc hasKeyOrPut*[A, B](t: OrderedTableRef[A, B], key: A, val: B): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  hasKeyOrPut(t[], key, val)

proc getOrDefault*[A, B](t: OrderedTableRef[A, B], key: A): B =
  ## The value of `key`, or `default(B)`.
  getOrDefault(t[], key)

proc mgetOrPut*[A, B](t: OrderedTableRef[A, B], key: A, val: B): var B =
  ## The value of `key`, for changing in place; a new key starts with `val`.
  mgetOrPut(t[], key, val)

proc mgetOrPut*[A, B](t: OrderedTableRef[A, B], key: A): var B =
  ## The value of `key`, for changing in place; a new key starts with `default(B)`.
  mgetOrPut(t[], key)

proc add*[A, B](t: OrderedTableRef[A, B], key: A, val: sink B) {.deprecated: "it makes duplicate keys; use `[]=`".} =
  ## Adds a pair even if `key` is present already.
  discard putNew(t[], codeOf(key), key, val)

proc sort*[A, B](t: OrderedTableRef[A, B], cmp: proc (x, y: (A, B)): int,
                 order = SortOrder.Ascending) {.effectsOf: cmp.} =
  ## Puts the pairs in the order of `cmp`, stably.
  sort(t[], cmp, order)

proc len*[A, B](t: OrderedTableRef[A, B]): int {.inline.} =
  ## The number of keys.
  len(t[])

proc hasKey*[A, B](t: OrderedTableRef[A, B], key: A): bool =
  ## Whether `key` is in the table.
  hasKey(t[], key)

proc contains*[A, B](t: OrderedTableRef[A, B], key: A): bool =
  ## `hasKey`, for the `in` operator.
  hasKey(t[], key)

proc getOrDefault*[A, B](t: OrderedTableRef[A, B], key: A, default: B): B =
  ## The value of `key`, or `default`.
  getOrDefault(t[], key, default)

proc del*[A, B](t: OrderedTableRef[A, B], key: A) =
  ## Removes `key`, if it is present.
  del(t[], key)

proc pop*[A, B](t: OrderedTableRef[A, B], key: A, val: var B): bool =
  ## Removes `key` and moves its value to `val`. Returns false if there is no such key.
  pop(t[], key, val)

proc clear*[A, B](t: OrderedTableRef[A, B]) =
  ## Removes every key.
  clear(t[])

proc `$`*[A, B](t: OrderedTableRef[A, B]): string =
  ## The table in the form `{key: value, ...}`.
  `$`(t[])

proc `==`*[A, B](s, t: OrderedTableRef[A, B]): bool =
  ## Whether both are nil, or refer to equal tables.
  if s.isNil or t.isNil: s.isNil and t.isNil else: s[] == t[]

iterator pairs*[A, B](t: OrderedTableRef[A, B]): (A, B) =
  ## Each key with its value.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield (t.store.entries[index].key, t.store.entries[index].value)

iterator mpairs*[A, B](t: OrderedTableRef[A, B]): (A, var B) =
  ## Each key with its value, which may be changed.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield (t.store.entries[index].key, t.store.entries[index].value)

iterator keys*[A, B](t: OrderedTableRef[A, B]): lent A =
  ## Each key.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].key

iterator values*[A, B](t: OrderedTableRef[A, B]): lent B =
  ## Each value.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].value

iterator mvalues*[A, B](t: OrderedTableRef[A, B]): var B =
  ## Each value, which may be changed.
  eachUsed(t.store.entries, size(t.store), "table", index):
    yield t.store.entries[index].value

proc newCountTable*[A](initialSize = defaultInitialSize): CountTableRef[A] =
  ## An empty shared count table with room for `initialSize` keys.
  new result
  result[] = initCountTable[A](initialSize)

proc newCountTable*[A](keys: openArray[A]): CountTableRef[A] =
  ## A shared table of how often each element occurs in `keys`.
  new result
  result[] = toCountTable[A](keys)

proc `[]`*[A](t: CountTableRef[A], key: A): int =
  ## The count of `key`; 0 if it is absent.
  t[][key]

proc `[]=`*[A](t: CountTableRef[A], key: A, val: int) =
  ## Sets the count of `key`. A count of 0 removes it.
  t[][key] = val

proc inc*[A](t: CountTableRef[A], key: A, val = 1) =
  ## Adds `val` to the count of `key`.
  inc(t[], key, val)

proc smallest*[A](t: CountTableRef[A]): tuple[key: A, val: int] =
  ## The rarest key with its count.
  smallest(t[])

proc largest*[A](t: CountTableRef[A]): tuple[key: A, val: int] =
  ## The most frequent key with its count.
  largest(t[])

proc sort*[A](t: CountTableRef[A], order = SortOrder.Descending) =
  ## Makes the iterators go by count, until the next change.
  sort(t[], order)

proc merge*[A](s, t: CountTableRef[A]) =
  ## Adds the counts of `t` to `s`.
  merge(s[], t[])

proc len*[A](t: CountTableRef[A]): int {.inline.} =
  ## The number of keys.
  len(t[])

proc hasKey*[A](t: CountTableRef[A], key: A): bool =
  ## Whether `key` is in the table.
  hasKey(t[], key)

proc contains*[A](t: CountTableRef[A], key: A): bool =
  ## `hasKey`, for the `in` operator.
  hasKey(t[], key)

proc getOrDefault*[A](t: CountTableRef[A], key: A, default: int): int =
  ## The value of `key`, or `default`.
  getOrDefault(t[], key, default)

proc del*[A](t: CountTableRef[A], key: A) =
  ## Removes `key`, if it is present.
  del(t[], key)

proc pop*[A](t: CountTableRef[A], key: A, val: var int): bool =
  ## Removes `key` and moves its value to `val`. Returns false if there is no such key.
  pop(t[], key, val)

proc clear*[A](t: CountTableRef[A]) =
  ## Removes every key.
  clear(t[])

proc `$`*[A](t: CountTableRef[A]): string =
  ## The table in the form `{key: value, ...}`.
  `$`(t[])

proc `==`*[A](s, t: CountTableRef[A]): bool =
  ## Whether both are nil, or refer to equal tables.
  if s.isNil or t.isNil: s.isNil and t.isNil else: s[] == t[]

iterator pairs*[A](t: CountTableRef[A]): (A, int) =
  ## Each key with its value.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator mpairs*[A](t: CountTableRef[A]): (A, var int) =
  ## Each key with its value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield (t.slots[index].key, t.slots[index].value)

iterator keys*[A](t: CountTableRef[A]): A =
  ## Each key.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].key

iterator values*[A](t: CountTableRef[A]): int =
  ## Each value.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value

iterator mvalues*[A](t: CountTableRef[A]): var int =
  ## Each value, which may be changed.
  eachUsed(t.slots, t.used, "table", index):
    yield t.slots[index].value
