# Reference counts, and the list of objects that may have become part of a garbage cycle.

type
  TypeDescriptor = object
    destroy: proc (value: pointer) {.nimcall, raises: [], tags: [], gcsafe.}
    trace: proc (value, environment: pointer) {.nimcall, raises: [], tags: [], gcsafe.}
    deepCopy: proc (target, source: pointer) {.nimcall, raises: [], tags: [], gcsafe.}
    size, alignment: int
    depth: int
    ancestors: ptr UncheckedArray[ptr TypeDescriptor]
    name: cstring

  RefHeader = object
    others: int32 # The references beyond the first.
    mark: int32 # 0, or one more than its place among the suspects, or `underTrial`.

  Cell = object
    value: pointer
    descriptor: ptr TypeDescriptor

  CellList = object
    length, capacity: int
    cells: ptr UncheckedArray[Cell]

  CycleState = object
    isDue, isRunning, isDisabled: bool
    suspects: CellList # Objects that lost a reference and lived: only such a loss can leave a cycle unreachable.
    patience: int # How many suspects, beyond `fewestSuspects`, make a collection due.
    freedObjects: int

const fewestSuspects = 128

var
  cycles {.threadvar.}: CycleState
  nimRaised {.threadvar.}: pointer
  nimHandled {.threadvar.}: pointer

template header(value: pointer): ptr RefHeader =
  cast[ptr RefHeader](value.shifted(-payloadHeaderSize))

proc enlarge(list: var CellList) {.noinline.} =
  list.capacity = max(2 * list.capacity, 2 * fewestSuspects)
  let size = list.capacity * sizeof(Cell)
  list.cells = cast[ptr UncheckedArray[Cell]](
    if list.cells == nil: allocateBlock(size) else: resizeBlock(list.cells, list.length * sizeof(Cell), size))

proc push(list: var CellList; value: pointer; descriptor: ptr TypeDescriptor) {.inline.} =
  if list.length == list.capacity: enlarge(list)
  list.cells[list.length] = Cell(value: value, descriptor: descriptor)
  inc list.length

proc dispose(list: var CellList) =
  if list.cells != nil: freeBlock(list.cells)
  list = CellList()

proc nimNewObjectUninitialized(size, alignment: int): pointer {.inline.} =
  when defined(gcOrc):
    # Collections start here, and not where a count drops: there, a field may still hold the reference being given up.
    if cycles.isDue: cycleCollector()
  result = allocatePayload(size, alignment)
  result.header[] = RefHeader()

proc nimNewObject(size, alignment: int): pointer {.inline.} =
  result = nimNewObjectUninitialized(size, alignment)
  cMemset(result, 0, csize_t(size))

proc nimFreeObject(p: pointer; alignment: int) {.inline.} =
  freePayload(p, alignment)

include cycles

proc addSuspect(value: pointer; descriptor: ptr TypeDescriptor) {.noinline.} =
  cycles.suspects.push(value, descriptor)
  value.header.mark = int32(cycles.suspects.length)
  if cycles.suspects.length >= fewestSuspects + cycles.patience and not cycles.isDisabled:
    cycleCollector = collectCycles
    cycles.isDue = true

proc dropSuspect(value: pointer) {.noinline.} =
  let place = int(value.header.mark) - 1
  # An object that came from another thread is not in this thread's list.
  if place >= 0 and place < cycles.suspects.length and cycles.suspects.cells[place].value == value:
    dec cycles.suspects.length
    let last = cycles.suspects.cells[cycles.suspects.length]
    cycles.suspects.cells[place] = last
    last.value.header.mark = int32(place + 1)
  value.header.mark = 0

proc nimIncRef(p: pointer) {.inline.} =
  inc p.header.others

proc nimDecRefIsLast(p: pointer): bool {.inline.} =
  result = p.header.others == 0
  if not result:
    dec p.header.others
  else:
    when defined(gcOrc):
      # Another reference to it may have had a type that allows cycles.
      if p.header.mark != 0: dropSuspect(p)

proc nimDecRefIsLastCyclic(p: pointer; descriptor: ptr TypeDescriptor): bool {.inline.} =
  result = nimDecRefIsLast(p)
  if not result and p.header.mark == 0 and descriptor.trace != nil: addSuspect(p, descriptor)
