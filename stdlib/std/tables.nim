## Hash tables: `Table` (unordered), `OrderedTable` (in order of insertion) and
## `CountTable` (occurrences by key). Each is a value that is copied on
## assignment and is ready for use when zeroed; the `...Ref` types share one table.
##
## A key type needs `hash` and `==`.

import std/[algorithm, hashes]
import private/[orderedslots, slots]

const defaultInitialSize* = 32 ## How many keys a new table takes before it grows.

template codeOf(key: untyped): Hash =
  mixin hash
  occupied(hash(key))

template renderPairs(table: untyped) =
  result = "{"
  for key, value in pairs(table):
    if result.len > 1: result.add ", "
    result.addQuoted key
    result.add ": "
    result.addQuoted value
  result.add(if table.len == 0: ":}" else: "}")

include private/tables/storage
include private/tables/plain
include private/tables/ordered
include private/tables/counting
include private/tables/references
