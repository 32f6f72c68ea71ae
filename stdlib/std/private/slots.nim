## Open addressing for `Table`, `CountTable`, `HashSet` and `StringTableRef`.
##
## Programs print these containers, so the place of each key is part of their
## behaviour. It follows from four rules that must stay as they are: the sizes
## of `slotCountFor`, the load limit of `isCrowded`, linear probing from the low
## bits of the hash, and regrowing in slot order.

import std/hashes

type
  Slot*[K, V] = object
    code*: Hash ## The key's hash; 0 marks a free slot.
    key*: K
    value*: V

  KeySlot*[K] = object
    code*: Hash
    key*: K

{.push checks: off, stackTrace: off.}

func slotCountFor*(entries: int): int =
  ## The power of two that holds `entries` keys without growing.
  result = 4
  while result < entries + entries div 2 + 4: result *= 2

func isCrowded*(slotCount, entries: int): bool {.inline.} =
  ## Whether the slots must double before another key goes in.
  entries * 3 > slotCount * 2 or entries + 4 > slotCount

func occupied*(code: Hash): Hash {.inline.} =
  ## `code`, moved off the value that marks a free slot.
  if code == 0: 314159265 else: code

proc locate*[S, K](slots: seq[S]; key: K; code: Hash): int {.inline.} =
  ## The slot that holds `key`, or -1.
  mixin `==`
  if slots.len > 0:
    let mask = slots.len - 1
    result = code and mask
    while slots[result].code != 0:
      if slots[result].code == code and slots[result].key == key: return
      result = (result + 1) and mask
  result = -1

func vacancy*[S](slots: seq[S]; code: Hash): int {.inline.} =
  ## The first free slot on the probe path of `code`.
  result = code and (slots.len - 1)
  while slots[result].code != 0: result = (result + 1) and (slots.len - 1)

proc rehash*[S](slots: var seq[S]; slotCount: int) =
  ## Moves every key to its place among `slotCount` new slots.
  var old = newSeq[S](slotCount)
  swap old, slots
  for index in 0 ..< old.len:
    if old[index].code != 0:
      let target = slots.vacancy(old[index].code)
      swap slots[target], old[index]

proc place*[S](slots: var seq[S]; entries: var int; slot: sink S; firstSize: int): int =
  ## Stores a new key and returns its slot. A container that has no slots yet
  ## gets room for `firstSize` keys.
  if isCrowded(slots.len, entries):
    slots.rehash(if slots.len == 0: slotCountFor(firstSize) else: slots.len * 2)
  result = slots.vacancy(slot.code)
  slots[result] = slot
  inc entries

proc vacate*[S](slots: var seq[S]; entries: var int; index: int) =
  ## Frees a slot, and closes the gap that this leaves in other keys' probe paths.
  let mask = slots.len - 1
  var gap = index
  var probe = (index + 1) and mask
  while slots[probe].code != 0:
    let travelled = (probe - (slots[probe].code and mask)) and mask
    if travelled >= ((probe - gap) and mask):
      swap slots[gap], slots[probe]
      gap = probe
    probe = (probe + 1) and mask
  reset slots[gap]
  dec entries

proc vacateAll*[S](slots: var seq[S]; entries: var int) =
  ## Frees every slot and keeps their number.
  for index in 0 ..< slots.len:
    if slots[index].code != 0: reset slots[index]
  entries = 0

func nextUsed*[S](slots: seq[S]; start: int): int {.inline.} =
  ## The first slot in use from `start` on, or `slots.len`.
  result = start
  while result < slots.len and slots[result].code == 0: inc result

{.pop.}

proc failChanged*(container: string) {.noinline, noreturn.} =
  ## Reports that a loop's body added to or removed from what it iterates over.
  raise newException(AssertionDefect, "the length of the " & container & " changed while iterating over it")

template eachUsed*(slots, size: untyped; container: string; index, body: untyped) =
  ## Runs `body` for the `index` of each slot in use; `size` must not change meanwhile.
  let expected = size
  var index = nextUsed(slots, 0)
  while index < slots.len:
    body
    when compileOption("assertions"):
      if size != expected: failChanged(container)
    index = nextUsed(slots, index + 1)

proc failMissing*[K](key: K) {.noinline, noreturn.} =
  ## Raises the `KeyError` for `key`, and shows the key if it can be printed.
  mixin `$`
  when compiles($key): raise newException(KeyError, "key not found: " & $key)
  else: raise newException(KeyError, "key not found")
