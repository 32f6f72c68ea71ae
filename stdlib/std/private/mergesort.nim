## The stable sort behind `std/algorithm`. It is a template so that the default
## comparison is compiled into the loops.
##
## Each `after` argument names a template that tells whether its first operand
## belongs strictly after its second. The merges choose elements by
## arithmetic, since a branch on unsorted data is mispredicted half of the time.

template mergeForward(a, spare: untyped; first, middle, stop: int; after: untyped) =
  ## Merges two neighbouring runs, with the first one moved out to `spare`.
  let count = middle - first
  for offset in 0 ..< count: spare[offset] = move(a[first + offset])
  var lower = 0
  var upper = middle
  var target = first
  while lower < count:
    if upper < stop and after(spare[lower], a[upper]):
      a[target] = move(a[upper])
      inc upper
    else:
      a[target] = move(spare[lower])
      inc lower
    inc target

template mergeFromBothEnds(a, spare: untyped; first, middle, stop: int; after: untyped): bool =
  ## Merges two runs whose lengths differ by one at most, as two independent
  ## chains of work. False, with `a` untouched, if `after` is no consistent order.
  var lowFront = first
  var highFront = middle
  var lowBack = middle - 1
  var highBack = stop - 1
  let count = stop - first
  for step in 0 ..< count shr 1:
    let takeHigh = ord(after(a[lowFront], a[highFront]))
    spare[step] = a[lowFront + ((highFront - lowFront) and -takeHigh)]
    highFront += takeHigh
    lowFront += 1 - takeHigh
    let takeLow = ord(after(a[lowBack], a[highBack]))
    spare[count - 1 - step] = a[highBack + ((lowBack - highBack) and -takeLow)]
    lowBack -= takeLow
    highBack -= 1 - takeLow
  let chainsMet = lowFront <= lowBack + 1 and highFront <= highBack + 1
  if chainsMet:
    if (count and 1) == 1: spare[count shr 1] = a[if lowFront <= lowBack: lowFront else: highFront]
    for offset in 0 ..< count: a[first + offset] = spare[offset]
  chainsMet

template mergeSort*(a: untyped; T: typedesc; after: untyped) =
  ## Sorts `a`, whose elements are of type `T`.
  const isScalar = T is (SomeNumber or enum or char or bool or pointer or ptr)
  let size = a.len
  if size > 1:
    # The array is cut into 2^depth leaves of one or two elements, evenly, so
    # that every merge joins runs of nearly equal length.
    var depth = 0
    while (2 shl depth) < size: inc depth
    template boundary(leaf: int): int = int((uint64(leaf) * uint64(size)) shr depth)
    var spare = newSeq[T](when isScalar: size else: size div 2 + 1)
    for leaf in 1 .. 1 shl depth:
      let stop = boundary(leaf)
      var middle = boundary(leaf - 1)
      if stop - middle == 2:
        let exchange = ord(after(a[middle], a[middle + 1]))
        when isScalar:
          let larger = a[middle + 1 - exchange]
          a[middle] = a[middle + exchange]
          a[middle + 1] = larger
        else:
          if exchange == 1: swap a[middle], a[middle + 1]
      var width = 1
      while (leaf and width) == 0:
        width *= 2
        let first = boundary(leaf - width)
        if (isScalar and width < 8) or after(a[middle - 1], a[middle]):
          let merged = when isScalar: mergeFromBothEnds(a, spare, first, middle, stop, after) else: false
          if not merged: mergeForward(a, spare, first, middle, stop, after)
        middle = first
