## A hash table with a lock, for use from several threads. New code can guard a
## `Table` with a `Lock` of its own.

import std/[locks, tables]

type SharedTable*[A, B] = object
  ## A table whose every operation takes its lock. Call `init` first.
  table: Table[A, B]
  lock: Lock

proc init*[A, B](t: var SharedTable[A, B], initialSize = 32) =
  ## Makes `t` an empty table.
  t.table = initTable[A, B](initialSize)
  initLock t.lock

proc deinitSharedTable*[A, B](t: var SharedTable[A, B]) =
  ## Frees the table and its lock.
  reset t.table
  deinitLock t.lock

template withValue*[A, B](t: var SharedTable[A, B], key: A, value, body: untyped) =
  ## Runs `body` under the lock, with `value` pointing at the value of `key`, if there is one.
  withLock t.lock: tables.withValue(t.table, key, value, body)

template withValue*[A, B](t: var SharedTable[A, B], key: A, value, body1, body2: untyped) =
  ## Like the other `withValue`, and runs `body2` if there is no such key.
  withLock t.lock: tables.withValue(t.table, key, value, body1, body2)

proc mget*[A, B](t: var SharedTable[A, B], key: A): var B =
  ## The value of `key`, which the lock no longer guards. Raises `KeyError` if there is none.
  acquire t.lock
  defer: release t.lock
  result = t.table[key]

proc mgetOrPut*[A, B](t: var SharedTable[A, B], key: A, val: B): var B =
  ## The value of `key`, which the lock no longer guards; a new key starts with `val`.
  acquire t.lock
  defer: release t.lock
  result = mgetOrPut(t.table, key, val)

proc hasKeyOrPut*[A, B](t: var SharedTable[A, B], key: A, val: B): bool =
  ## Whether `key` was present. If it was not, it is added with `val`.
  withLock t.lock: result = hasKeyOrPut(t.table, key, val)

proc withKey*[A, B](t: var SharedTable[A, B], key: A, mapper: proc(key: A, val: var B, pairExists: var bool)) =
  ## Lets `mapper` change the value of `key` and whether it is present, in one step.
  withLock t.lock:
    var present = hasKey(t.table, key)
    var value = getOrDefault(t.table, key)
    mapper(key, value, present)
    if present: t.table[key] = value
    else: del(t.table, key)

proc `[]=`*[A, B](t: var SharedTable[A, B], key: A, val: B) =
  ## Sets the value of `key`, which is added if it is new.
  withLock t.lock: t.table[key] = val

proc add*[A, B](t: var SharedTable[A, B], key: A, val: B) =
  ## Adds a pair even if `key` is present already.
  {.push warning[Deprecated]: off.}
  withLock t.lock: add(t.table, key, val)
  {.pop.}

proc del*[A, B](t: var SharedTable[A, B], key: A) =
  ## Removes `key`, if it is present.
  withLock t.lock: del(t.table, key)

proc len*[A, B](t: var SharedTable[A, B]): int =
  ## The number of keys.
  withLock t.lock: result = len(t.table)
