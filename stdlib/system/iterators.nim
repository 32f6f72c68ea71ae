# Iterators over the built-in containers. They keep their own index in range, so it is not checked.

func failLengthChange(container: string) {.noinline.} =
  raiseAssert("the length of the " & container & " changed while iterating over it")

const guardsLength = compileOption("assertions") or compileOption("boundChecks")

{.push boundChecks: off, overflowChecks: off, rangeChecks: off.}

template eachIndex(container: typed; index, body: untyped) =
  var index = 0
  while index < container.len:
    body
    inc index

template eachStableIndex(container: typed; kind: string; index, body: untyped) =
  let count = container.len
  var index = 0
  while index < count:
    body
    inc index
    when guardsLength:
      if container.len != count: failLengthChange(kind)

template eachArrayIndex(container: typed; Index: typedesc; index, body: untyped) =
  when container.len > 0:
    var offset = 0
    while offset < container.len:
      let index = Index(ord(low(container)) + offset)
      body
      inc offset

template eachCharIndex(text: cstring; index, body: untyped) =
  let count = text.len
  var index = 0
  while index < count:
    body
    inc index

iterator items*[T: not char](a: openArray[T]): lent T =
  ## Each item in order.
  eachIndex(a, index): yield a[index]

iterator items*[T: char](a: openArray[T]): T =
  ## Each character in order.
  eachIndex(a, index): yield a[index]

iterator items*[IX, T](a: array[IX, T]): T =
  ## Each item in order.
  eachArrayIndex(a, IX, index): yield a[index]

iterator items*[T](a: seq[T]): lent T =
  ## Each item in order. The loop must not change the length.
  eachStableIndex(a, "seq", index): yield a[index]

iterator items*(a: string): char =
  ## Each character in order. The loop must not change the length.
  eachStableIndex(a, "string", index): yield a[index]

iterator items*(a: cstring): char =
  ## Each character before the terminating zero.
  eachCharIndex(a, index): yield a[index]

iterator items*[T](a: set[T]): T =
  ## Each member, from the smallest up.
  when compiles(low(T)): # The type of `{}` has no values.
    for ordinal in int(low(T)) .. int(high(T)):
      let member = when T is enum and T isnot Ordinal: cast[T](ordinal) else: T(ordinal)
      if member in a: yield member

iterator items*[T: enum and Ordinal](E: typedesc[T]): T =
  ## Each value of an enum without holes.
  for value in low(T) .. high(T): yield value

iterator items*[T: Ordinal](s: Slice[T]): T =
  ## Each value from the lower bound to the upper.
  for value in s.a .. s.b: yield value

iterator mitems*[T](a: var openArray[T]): var T =
  ## Each item in order, as a location.
  eachIndex(a, index): yield a[index]

iterator mitems*[IX, T](a: var array[IX, T]): var T =
  ## Each item in order, as a location.
  eachArrayIndex(a, IX, index): yield a[index]

iterator mitems*[T](a: var seq[T]): var T =
  ## Each item in order, as a location. The loop must not change the length.
  eachStableIndex(a, "seq", index): yield a[index]

iterator mitems*(a: var string): var char =
  ## Each character in order, as a location. The loop must not change the length.
  eachStableIndex(a, "string", index): yield a[index]

iterator mitems*(a: var cstring): var char =
  ## Each character before the terminating zero, as a location.
  eachCharIndex(a, index): yield a[index]

iterator pairs*[T](a: openArray[T]): tuple[key: int, val: T] =
  ## Each index with its item.
  eachIndex(a, index): yield (index, a[index])

iterator pairs*[IX, T](a: array[IX, T]): tuple[key: IX, val: T] =
  ## Each index with its item.
  eachArrayIndex(a, IX, index): yield (index, a[index])

iterator pairs*[T](a: seq[T]): tuple[key: int, val: T] =
  ## Each index with its item. The loop must not change the length.
  eachStableIndex(a, "seq", index): yield (index, a[index])

iterator pairs*(a: string): tuple[key: int, val: char] =
  ## Each index with its character. The loop must not change the length.
  eachStableIndex(a, "string", index): yield (index, a[index])

iterator pairs*(a: cstring): tuple[key: int, val: char] =
  ## Each index with its character.
  eachCharIndex(a, index): yield (index, a[index])

iterator mpairs*[T](a: var openArray[T]): tuple[key: int, val: var T] =
  ## Each index with its item as a location.
  eachIndex(a, index): yield (index, a[index])

iterator mpairs*[IX, T](a: var array[IX, T]): tuple[key: IX, val: var T] =
  ## Each index with its item as a location.
  eachArrayIndex(a, IX, index): yield (index, a[index])

iterator mpairs*[T](a: var seq[T]): tuple[key: int, val: var T] =
  ## Each index with its item as a location. The loop must not change the length.
  eachStableIndex(a, "seq", index): yield (index, a[index])

iterator mpairs*(a: var string): tuple[key: int, val: var char] =
  ## Each index with its character as a location. The loop must not change the length.
  eachStableIndex(a, "string", index): yield (index, a[index])

iterator mpairs*(a: var cstring): tuple[key: int, val: var char] =
  ## Each index with its character as a location.
  eachCharIndex(a, index): yield (index, a[index])

{.pop.}

iterator fields*[T: tuple | object](x: T): RootObj {.intrinsic: "fields".}
  ## Each field in turn. The loop is unrolled, so the variable has each field's own type.
iterator fields*[S: tuple | object, T: tuple | object](x: S, y: T): tuple[key: string, val: RootObj] {.
    intrinsic: "fields".}
  ## Each field of `x` with the same field of `y`.
iterator fieldPairs*[T: tuple | object](x: T): tuple[key: string, val: RootObj] {.intrinsic: "fieldPairs".}
  ## The name of each field, as a constant, with the field.
iterator fieldPairs*[S: tuple | object, T: tuple | object](x: S, y: T): tuple[key: string, a, b: RootObj] {.
    intrinsic: "fieldPairs".}
  ## The name of each field, with that field of `x` and of `y`.
