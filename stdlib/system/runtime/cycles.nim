# The cycle collector, by trial deletion. It discounts every reference among the objects that the suspects reach. An
# object that still has one is held from outside, so it lives, with all that it reaches; the others are garbage.
# Work lists stand in for recursion, so a long chain needs no stack.

const underTrial = -1'i32

type
  TrialPhase = enum
    discounting, acquitting, severing

  Trial = object
    phase: TrialPhase
    accused, acquitted: CellList

proc nimTraceRef(slot: ptr pointer; descriptor: ptr TypeDescriptor; environment: pointer) =
  # An object that refers to nothing cyclic takes no part: its owner's destructor releases it as usual.
  if descriptor.trace == nil: return
  let trial = cast[ptr Trial](environment)
  let value = slot[]
  case trial.phase
  of discounting:
    dec value.header.others
    if value.header.mark != underTrial:
      value.header.mark = underTrial
      trial.accused.push(value, descriptor)
  of acquitting:
    inc value.header.others
    if value.header.mark == underTrial:
      value.header.mark = 0
      trial.acquitted.push(value, descriptor)
  of severing:
    slot[] = nil

proc acquit(trial: var Trial; held: Cell) =
  held.value.header.mark = 0
  var cell = held
  while true:
    cell.descriptor.trace(cell.value, addr trial)
    if trial.acquitted.length == 0: break
    dec trial.acquitted.length
    cell = trial.acquitted.cells[trial.acquitted.length]

template eachAccused(trial: Trial; cell, body: untyped) =
  # The list may grow meanwhile.
  var index = 0
  while index < trial.accused.length:
    let cell = trial.accused.cells[index]
    body
    inc index

proc collectCycles() {.raises: [], tags: [], gcsafe.} =
  cycles.isDue = false
  if cycles.isRunning: return
  cycles.isRunning = true
  # Destructors must not take an exception in flight for one of their own.
  let inFlight = nimRaised
  nimRaised = nil

  var trial = Trial(phase: discounting, accused: cycles.suspects)
  cycles.suspects = CellList()
  trial.eachAccused(cell): cell.value.header.mark = underTrial
  trial.eachAccused(cell): cell.descriptor.trace(cell.value, addr trial)

  trial.phase = acquitting
  trial.eachAccused(cell):
    if cell.value.header.mark == underTrial and cell.value.header.others >= 0: trial.acquit(cell)

  trial.phase = severing
  var garbage = 0
  trial.eachAccused(cell):
    if cell.value.header.mark == underTrial:
      cell.descriptor.trace(cell.value, addr trial)
      trial.accused.cells[garbage] = cell
      inc garbage
  # Waiting in proportion to the survivors keeps the cost of walking them again constant for each suspect.
  cycles.patience = (trial.accused.length - garbage) div 2
  cycles.freedObjects += garbage
  trial.accused.length = garbage

  trial.eachAccused(cell):
    if cell.descriptor.destroy != nil: cell.descriptor.destroy(cell.value)
  trial.eachAccused(cell): nimFreeObject(cell.value, cell.descriptor.alignment)
  dispose(trial.accused)
  dispose(trial.acquitted)
  nimRaised = inFlight
  cycles.isRunning = false
