## Helpers for the built-in `set` type.

from std/enumutils import items

type SetElement* = char|byte|bool|int16|uint16|enum|uint8|int8
  ## The types that a bit set can hold.

template toSet*(iter: untyped): untyped =
  ## The bit set of the elements of a collection or an iterator call.
  when compiles((for _ in items(iter): discard)):
    var members: set[typeof(items(iter))] = {}
  else:
    var members: set[typeof(iter)] = {}
  for element in iter: incl(members, element)
  members

func fullSet*[T](U: typedesc[T]): set[T] {.inline.} =
  ## The set of all values of `T`.
  when T is Ordinal:
    result = {low(T) .. high(T)}
  else:
    result = {}
    for value in items(T): result.incl value

func complement*[T](s: set[T]): set[T] {.inline.} =
  ## The values of `T` that are not in `s`.
  fullSet(T) - s

func `[]=`*[T](t: var set[T], key: T, val: bool) {.inline.} =
  ## Includes `key` if `val` is true, and excludes it otherwise.
  if val: incl(t, key)
  else: excl(t, key)
