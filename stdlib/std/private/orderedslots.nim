## Storage for `OrderedTable` and `OrderedSet`: entries side by side in order of
## insertion, and a hash index over them once a scan would be slower.

import std/hashes
import slots

const scanLimit = 8

type OrderedSlots*[S] = object
  entries*: seq[S]  ## A removed entry has code 0 until the next compaction.
  lookup: seq[int32] ## Entry numbers plus one, by linear probing; 0 is free.
  removed: int

{.push checks: off, stackTrace: off.}

func size*[S](store: OrderedSlots[S]): int {.inline.} =
  ## The number of live entries.
  store.entries.len - store.removed

func link(lookup: var seq[int32]; code: Hash; entry: int) {.inline.} =
  var at = code and (lookup.len - 1)
  while lookup[at] != 0: at = (at + 1) and (lookup.len - 1)
  lookup[at] = int32(entry + 1)

proc compact*[S](store: var OrderedSlots[S]) =
  ## Drops the removed entries and builds the index anew.
  if store.removed > 0:
    var kept = 0
    for index in 0 ..< store.entries.len:
      if store.entries[index].code != 0:
        if kept != index: swap store.entries[kept], store.entries[index]
        inc kept
    store.entries.shrink kept
    store.removed = 0
  if store.entries.len <= scanLimit:
    store.lookup = @[]
  else:
    store.lookup = newSeq[int32](slotCountFor(store.entries.len * 2))
    for index in 0 ..< store.entries.len:
      store.lookup.link(store.entries[index].code, index)

proc locate*[S, K](store: OrderedSlots[S]; key: K; code: Hash): int =
  ## The entry that holds `key`, or -1.
  mixin `==`
  if store.lookup.len == 0:
    for index in 0 ..< store.entries.len:
      if store.entries[index].code == code and store.entries[index].key == key: return index
  else:
    var at = code and (store.lookup.len - 1)
    while store.lookup[at] != 0:
      let index = int(store.lookup[at]) - 1
      if store.entries[index].code == code and store.entries[index].key == key: return index
      at = (at + 1) and (store.lookup.len - 1)
  -1

proc append*[S](store: var OrderedSlots[S]; entry: sink S): int =
  ## Adds an entry at the end and returns its number.
  let code = entry.code
  store.entries.add entry
  if store.entries.len > scanLimit and store.entries.len * 2 > store.lookup.len:
    store.compact()
  elif store.lookup.len > 0:
    store.lookup.link(code, store.entries.len - 1)
  store.entries.len - 1

proc remove*[S](store: var OrderedSlots[S]; index: int) =
  ## Removes an entry in amortised constant time.
  reset store.entries[index]
  inc store.removed
  if store.removed * 2 > store.entries.len: store.compact()

proc removeAll*[S](store: var OrderedSlots[S]) =
  ## Removes every entry.
  store.entries.shrink 0
  store.lookup = @[]
  store.removed = 0

{.pop.}
