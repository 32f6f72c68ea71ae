import std/macros

proc rebuilt(node: NimNode): NimNode =
  if node.len == 0: return node
  result = node.kind.newTree()
  for child in node: result.add rebuilt(child)

macro copied(times: static int; body: untyped): untyped = rebuilt(body)

proc hiddenDouble(n: int): int = n * 2

proc doubleThrough*[T](value: T): T =
  copied 1:
    result = value.hiddenDouble()

template slotCount(T: typedesc): int =
  mixin slotsOf
  slotsOf(T)

type Slots*[T] = object
  items*: array[slotCount(T), T]
