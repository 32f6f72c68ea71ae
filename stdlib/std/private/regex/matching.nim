## Runs a `Program` by backtracking. The choices wait on a stack of their own,
## so a long text cannot overflow the machine's.

import program
import ../textspans

type
  Waiting = object
    ## A choice to come back to, or with `next` -1 a register's value to restore.
    next: int
    position: int
    floor: int ## The least position that a run may shrink to, or the register's number.

  Matcher* = object
    ## The state of a search; it can be used for one search after another.
    registers: seq[int]
    stack: seq[Waiting]
    loops, origin, retreats: int
    tried: seq[uint32] ## A bit for each instruction and position, once retreats abound.

const
  retreatsBeforeMemory = 20_000
  maxMemoryBits = 1 shl 30
  maxCallDepth = 1000

{.push checks: off, stackTrace: off.}

template register(m: Matcher; number: int): untyped = m.registers[number + m.loops]

func store(m: var Matcher; number, value: int) {.inline.} =
  m.stack.add Waiting(next: -1, position: register(m, number), floor: number)
  register(m, number) = value

func holds(kind: Anchor; text: openArray[char]; at, origin: int): bool =
  case kind
  of textStart: at == 0
  of searchStart: at == origin
  of textEnd: at == text.len
  of lastLineEnd: at == text.len or (at == text.len - 1 and text[at] == '\n')
  of lineStart: at == 0 or (text[at - 1] == '\n' and at < text.len)
  of lineEnd: at == text.len or text[at] == '\n'
  of wordEdge, notWordEdge:
    ((at > 0 and text[at - 1] in wordBytes) != (at < text.len and text[at] in wordBytes)) == (kind == wordEdge)

func repeatsGroup(m: Matcher; text: openArray[char]; step: Instruction; at: var int): bool =
  let first = register(m, startRegister(step.a))
  let size = register(m, startRegister(step.a) + 1) - first
  if first < 0 or at + size > text.len: return false
  for offset in 0 ..< size:
    let (wanted, found) = (text[first + offset], text[at + offset])
    if wanted != found and (step.b == 0 or foldCase(wanted) != foldCase(found)): return false
  at += size
  true

func triedBefore(m: var Matcher; bit: int): bool {.inline.} =
  ## A choice that is reached again at the same position has failed already.
  ## Skipping it keeps patterns such as `(a+)+b` from taking exponential time.
  result = (m.tried[bit shr 5] and (1'u32 shl (bit and 31))) != 0
  m.tried[bit shr 5] = m.tried[bit shr 5] or (1'u32 shl (bit and 31))

func dropChoices(m: var Matcher; base: int) =
  ## Commits to a nested run. Its register changes stay undoable.
  var kept = base
  for index in base ..< m.stack.len:
    if m.stack[index].next < 0:
      m.stack[kept] = m.stack[index]
      inc kept
  m.stack.setLen kept

func undo(m: var Matcher; base: int) =
  while m.stack.len > base:
    let waiting = m.stack.pop()
    if waiting.next < 0: register(m, waiting.floor) = waiting.position

func run(m: var Matcher; program: Program; text: openArray[char]; entry, start, depth: int): int =
  ## The position at which the code from `entry` accepts, or -1.
  if depth > maxCallDepth: raise newException(StackOverflowDefect, "a regular expression recursed too deeply")
  let base = m.stack.len
  var next = entry
  var at = start
  while true:
    let step = program.code[next]
    var advance = 1
    var passed = true
    case step.operation
    of oneOf:
      passed = at < text.len and text[at] in program.sets[step.a]
      inc at
    of greedyRun, possessiveRun:
      let floor = at + step.b
      let limit = at + min(step.c, text.len - at)
      while at < limit and text[at] in program.sets[step.a]: inc at
      passed = at >= floor
      if at > floor and step.operation == greedyRun: m.stack.add Waiting(next: next + 1, position: at - 1, floor: floor)
    of tryNext, tryJump:
      passed = m.tried.len == 0 or depth > 0 or not m.triedBefore(next * (text.len + 1) + at)
      if step.operation == tryJump: advance = step.a
      if passed: m.stack.add Waiting(next: next + 1 + step.a - advance, position: at, floor: at)
    of jump: advance = step.a
    of mark: m.store(step.a, at)
    of closeGroup:
      m.store(startRegister(step.a), register(m, openingRegister(step.a)))
      m.store(startRegister(step.a) + 1, at)
    of leaveIfEmpty:
      if register(m, step.a) == at: advance = step.b
    of anchor: passed = holds(Anchor(step.a), text, at, m.origin)
    of sameAsGroup: passed = m.repeatsGroup(text, step, at)
    of ifGroup:
      if register(m, startRegister(step.a)) < 0: advance = step.b
    of stepBack:
      at -= step.a
      passed = at >= 0
    of atomic, lookFor, lookAgainst:
      let inner = m.stack.len
      let reached = m.run(program, text, next + 1, at, depth + 1)
      m.dropChoices(inner)
      passed = (reached >= 0) != (step.operation == lookAgainst)
      if step.operation == atomic: at = reached
      advance = step.a
    of callGroup:
      let inner = m.stack.len
      at = m.run(program, text, program.subroutines[step.a], at, depth + 1)
      m.undo(inner)
      passed = at >= 0
    of accept: return at
    next += advance
    while not passed:
      if m.stack.len == base: return -1
      let waiting = m.stack[m.stack.len - 1]
      passed = waiting.next >= 0
      if passed and waiting.position > waiting.floor: dec m.stack[m.stack.len - 1].position
      else: m.stack.setLen m.stack.len - 1
      if passed:
        (next, at) = (waiting.next, waiting.position)
        inc m.retreats
        if m.retreats == retreatsBeforeMemory + text.len and not program.readsGroups and
            text.len < maxMemoryBits div program.code.len:
          m.tried = newSeq[uint32](program.code.len * (text.len + 1) div 32 + 1)
      else:
        register(m, waiting.floor) = waiting.position

func search*(m: var Matcher; program: Program; text: openArray[char]; start: int; anchored: bool): bool =
  ## Looks for the leftmost match from `start` on, or if `anchored` just at `start`.
  if start notin 0 .. text.len: return false
  m.registers.setLen program.loops + 3 * program.groups
  for index in 0 ..< m.registers.len: m.registers[index] = -1
  m.stack.setLen 0
  m.tried.setLen 0
  (m.loops, m.origin, m.retreats) = (program.loops, start, 0)
  for at in start .. (if anchored: start else: text.len):
    if program.mayBeEmpty or (at < text.len and text[at] in program.openers):
      if m.run(program, text, 0, at, 0) >= 0: return true
  false

{.pop.}

func bounds*(m: Matcher; group: int): tuple[first, stop: int] =
  ## The span of `group` in the last match; both are -1 if it took no part.
  (register(m, startRegister(group)), register(m, startRegister(group) + 1))
