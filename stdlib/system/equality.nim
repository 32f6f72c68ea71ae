# Equality and order of compound values.

func cmp*(x, y: string): int =
  ## Negative, zero or positive as `x` sorts before, with or after `y`, byte by byte.
  when nimvm:
    if x < y: -1 elif x == y: 0 else: 1
  else:
    nimCompareStrings(x, y)

proc `==`*[T](x, y: openArray[T]): bool =
  ## Whether the two have equal items in the same order.
  if x.len != y.len: return false
  for index in 0 ..< x.len:
    if x[index] != y[index]: return false
  true

proc `==`*[I, T](x, y: array[I, T]): bool =
  ## Whether the items at each index are equal.
  when x.len > 0:
    for index in low(x) .. high(x):
      if x[index] != y[index]: return false
  true

proc `==`*[T](x, y: seq[T]): bool =
  ## Whether the two have equal items in the same order.
  if x.len != y.len: return false
  for index in 0 ..< x.len:
    if x[index] != y[index]: return false
  true

proc `==`*[T: tuple | object](x, y: T): bool =
  ## Whether all fields are equal.
  for left, right in fields(x, y):
    if left != right: return false
  true

proc compareFields[T: tuple](x, y: T): int =
  for left, right in fields(x, y):
    result = cmp(left, right)
    if result != 0: return

proc `<=`*[T: tuple](x, y: T): bool =
  ## The order of the first fields that differ by `cmp`; true if none do.
  compareFields(x, y) <= 0

proc `<`*[T: tuple](x, y: T): bool =
  ## The order of the first fields that differ by `cmp`.
  compareFields(x, y) < 0
