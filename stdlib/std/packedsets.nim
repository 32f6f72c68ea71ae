## `PackedSet`: a set of ordinal values as a sparse bit set, compact where the
## values lie close together.

import private/[bitcounts, slots]

const
  pageShift = 9
  smallLimit = 34

type
  Page = array[8, uint64] ## The members among 512 neighbouring values.

  PackedSet*[A: Ordinal] = object
    ## A set of ordinals, ready for use when zeroed. A small one is a list, and
    ## iterates in order of insertion; a larger one goes page by page.
    bits: SparseBits

  SparseBits = object
    few: seq[int]
    directory: seq[Slot[int, int]] ## From page number to index in `pages`.
    pages: seq[tuple[number: int, words: Page]]
    size: int

func pageCode(number: int): int {.inline.} = int((cast[uint64](int64(number)) * 0x9e3779b97f4a7c15'u64) shr 34) or (1 shl 30)

func pageOf(bits: SparseBits; value: int): int {.inline.} =
  let slot = locate(bits.directory, value shr pageShift, pageCode(value shr pageShift))
  if slot < 0: -1 else: bits.directory[slot].value

template wordOf(bits: SparseBits; page, value: int): untyped = bits.pages[page].words[(value shr 6) and 7]

func bitOf(value: int): uint64 {.inline.} = 1'u64 shl (value and 63)

func has(bits: SparseBits; value: int): bool =
  if bits.pages.len == 0: return find(bits.few, value) >= 0
  let page = bits.pageOf(value)
  page >= 0 and (wordOf(bits, page, value) and bitOf(value)) != 0

func setBit(bits: var SparseBits; value: int) =
  var page = bits.pageOf(value)
  if page < 0:
    page = bits.pages.len
    let number = value shr pageShift
    var entries = page
    discard place(bits.directory, entries, Slot[int, int](code: pageCode(number), key: number, value: page), 4)
    bits.pages.add (number, default(Page))
  wordOf(bits, page, value) = wordOf(bits, page, value) or bitOf(value)

func put(bits: var SparseBits; value: int): bool =
  ## Returns whether `value` was there before.
  if bits.has(value): return true
  inc bits.size
  if bits.pages.len == 0 and bits.few.len < smallLimit:
    bits.few.add value
  else:
    for earlier in move(bits.few): bits.setBit(earlier)
    bits.setBit(value)
  false

func take(bits: var SparseBits; value: int): bool =
  ## Returns whether `value` was there before.
  if not bits.has(value): return false
  dec bits.size
  if bits.pages.len == 0:
    bits.few.del find(bits.few, value)
  else:
    let page = bits.pageOf(value)
    wordOf(bits, page, value) = wordOf(bits, page, value) xor bitOf(value)
  true

iterator members(bits: SparseBits): int =
  var position = 0 # In `few`, or else in the words of all pages, the newest page first.
  var pending = 0'u64
  var base = 0
  let pageCount = bits.pages.len
  while true:
    while pending == 0 and position < pageCount * 8:
      let page = pageCount - 1 - position div 8
      pending = bits.pages[page].words[position mod 8]
      base = (bits.pages[page].number shl pageShift) + (position mod 8) * 64
      inc position
    var value = 0
    if pending != 0:
      value = base + lowestOne(pending)
      pending = pending and (pending - 1)
    elif position < bits.few.len:
      value = bits.few[position]
      inc position
    else: break
    yield value

func countShared(first, second: SparseBits): int =
  result = 0
  for value in members(first): result += ord(second.has(value))

func filtered(source, other: SparseBits; inOther: bool): SparseBits =
  result = SparseBits()
  for value in members(source):
    if other.has(value) == inOther: discard result.put(value)

template ordinal(key: untyped): int =
  when sizeof(key) == sizeof(int): cast[int](key) else: ord(key)

iterator items*[A](s: PackedSet[A]): A {.inline.} =
  ## Each element.
  for value in members(s.bits): yield cast[A](value)

proc initPackedSet*[A]: PackedSet[A] =
  ## An empty set.
  default(PackedSet[A])

proc contains*[A](s: PackedSet[A], key: A): bool =
  ## Whether `key` is in the set.
  has(s.bits, ordinal(key))

proc containsOrIncl*[A](s: var PackedSet[A], key: A): bool =
  ## Adds `key`, and tells whether it was there before.
  put(s.bits, ordinal(key))

proc incl*[A](s: var PackedSet[A], key: A) =
  ## Adds `key`, unless it is present.
  discard put(s.bits, ordinal(key))

proc incl*[A](s: var PackedSet[A], other: PackedSet[A]) =
  ## Adds every element of `other`.
  for value in members(other.bits): discard put(s.bits, value)

proc toPackedSet*[A](x: openArray[A]): PackedSet[A] =
  ## The set of the elements of `x`.
  result = default(PackedSet[A])
  for index in 0 ..< x.len: discard put(result.bits, ordinal(x[index]))

proc missingOrExcl*[A](s: var PackedSet[A], key: A): bool =
  ## Removes `key`, and tells whether it was absent already.
  not take(s.bits, ordinal(key))

proc excl*[A](s: var PackedSet[A], key: A) =
  ## Removes `key`, if it is present.
  discard take(s.bits, ordinal(key))

proc excl*[A](s: var PackedSet[A], other: PackedSet[A]) =
  ## Removes every element of `other`.
  for value in members(other.bits): discard take(s.bits, value)

proc len*[A](s: PackedSet[A]): int {.inline.} =
  ## The number of elements.
  s.bits.size

proc card*[A](s: PackedSet[A]): int {.inline.} =
  ## Another name for `len`.
  s.bits.size

proc clear*[A](result: var PackedSet[A]) =
  ## Removes every element.
  reset result.bits

proc isNil*[A](x: PackedSet[A]): bool {.inline.} =
  ## Whether the set is empty.
  x.bits.size == 0

proc assign*[A](dest: var PackedSet[A], src: PackedSet[A]) {.inline, deprecated.} =
  ## `dest = src`.
  dest = src

proc union*[A](s1, s2: PackedSet[A]): PackedSet[A] =
  ## The elements that are in either set.
  result = s1
  incl(result, s2)

proc intersection*[A](s1, s2: PackedSet[A]): PackedSet[A] =
  ## The elements that are in both sets.
  PackedSet[A](bits: filtered(s1.bits, s2.bits, true))

proc difference*[A](s1, s2: PackedSet[A]): PackedSet[A] =
  ## The elements of `s1` that are not in `s2`.
  PackedSet[A](bits: filtered(s1.bits, s2.bits, false))

proc symmetricDifference*[A](s1, s2: PackedSet[A]): PackedSet[A] =
  ## The elements that are in exactly one of the sets.
  result = s1
  for value in members(s2.bits):
    if put(result.bits, value): discard take(result.bits, value)

proc `+`*[A](s1, s2: PackedSet[A]): PackedSet[A] {.inline.} =
  ## The `union`.
  union(s1, s2)

proc `*`*[A](s1, s2: PackedSet[A]): PackedSet[A] {.inline.} =
  ## The `intersection`.
  intersection(s1, s2)

proc `-`*[A](s1, s2: PackedSet[A]): PackedSet[A] {.inline.} =
  ## The `difference`.
  difference(s1, s2)

proc disjoint*[A](s1, s2: PackedSet[A]): bool =
  ## Whether no element is in both sets.
  countShared(s1.bits, s2.bits) == 0

proc `<=`*[A](s1, s2: PackedSet[A]): bool =
  ## Whether every element of `s1` is in `s2`.
  s1.bits.size <= s2.bits.size and countShared(s1.bits, s2.bits) == s1.bits.size

proc `<`*[A](s1, s2: PackedSet[A]): bool =
  ## Whether `s2` has every element of `s1`, and more.
  s1.bits.size < s2.bits.size and s1 <= s2

proc `==`*[A](s1, s2: PackedSet[A]): bool =
  ## Whether both have the same elements.
  s1.bits.size == s2.bits.size and s1 <= s2

proc `$`*[A](s: PackedSet[A]): string =
  ## The set in the form `{a, b}`.
  result = "{"
  for element in items(s):
    if result.len > 1: result.add ", "
    result.add $element
  result.add '}'
