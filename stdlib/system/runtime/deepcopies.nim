# What `deepCopy` has copied so far: an open hash table from an object to its copy.

type CopyTable = object
  count, capacity: int
  entries: ptr UncheckedArray[tuple[source, copy: pointer]]

var deepCopies {.threadvar.}: CopyTable

proc copyPlace(source: pointer): int =
  result = int((cast[uint64](source) * 0x9E3779B97F4A7C15'u64) shr 33)
  while true:
    result = result and (deepCopies.capacity - 1)
    let found = deepCopies.entries[result].source
    if found == nil or found == source: return
    inc result

proc nimFindDeepCopy(source: pointer): pointer =
  if deepCopies.count > 0: result = deepCopies.entries[copyPlace(source)].copy

proc nimRememberDeepCopy(source, copy: pointer) =
  if deepCopies.count * 2 >= deepCopies.capacity:
    let old = deepCopies
    deepCopies.capacity = max(2 * old.capacity, 16)
    deepCopies.entries = cast[typeof(old.entries)](alloc0(deepCopies.capacity * 2 * sizeof(pointer)))
    for index in 0 ..< old.capacity:
      let entry = old.entries[index]
      if entry.source != nil: deepCopies.entries[copyPlace(entry.source)] = entry
    dealloc(old.entries)
  deepCopies.entries[copyPlace(source)] = (source, copy)
  inc deepCopies.count

proc nimEndDeepCopy() =
  dealloc(deepCopies.entries)
  deepCopies = CopyTable()
