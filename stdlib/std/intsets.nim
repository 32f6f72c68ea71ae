## `IntSet`: the `PackedSet` of `int`.

import std/packedsets

export packedsets

type IntSet* = PackedSet[int] ## A sparse bit set of integers.

proc initIntSet*(): IntSet {.inline.} =
  ## An empty set.
  initPackedSet[int]()

proc toIntSet*(x: openArray[int]): IntSet {.inline.} =
  ## The set of the elements of `x`.
  toPackedSet[int](x)
