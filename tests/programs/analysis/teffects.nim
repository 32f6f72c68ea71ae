discard """
  output: "ok"
"""
import std/[algorithm, strutils, tables]
import verdicts

type
  Paint = object of RootEffect
  Varnish = object of Paint
  Shape = ref object of RootObj
  Square = ref object of Shape

var
  counter = 0
  log = ""
  perThread {.threadvar.}: string

proc failsWithKey() = raise newException(KeyError, "key")
proc varnish() {.tags: [Varnish].} = discard
proc count(): int = counter
proc note() = log.add "x"
proc twice(action: proc ()) {.effectsOf: action.} = (action(); action())
proc keep(action: proc ()) = discard
proc notYet()

block exceptions:
  accepts:
    proc f() {.raises: [ValueError].} = failsWithKey()
  rejects:
    proc f() {.raises: [IOError].} = failsWithKey()
  accepts:
    proc f() {.raises: [].} =
      try: failsWithKey()
      except ValueError: discard
  rejects:
    proc f() {.raises: [].} =
      try: discard
      except ValueError: failsWithKey()
  rejects:
    proc f() {.raises: [KeyError].} =
      try: failsWithKey()
      except KeyError: raise
  accepts:
    proc f() {.raises: [].} = raise newException(IndexDefect, "a defect")
  accepts:
    proc f(depth: int) {.raises: [].} =
      if depth > 0: f(depth - 1)
  rejects:
    proc f(action: proc ()) {.raises: [].} = action()
  rejects:
    proc f() {.raises: [].} = notYet()
  accepts:
    proc f() {.raises: [].} =
      {.cast(raises: []).}: failsWithKey()

block library:
  rejects:
    proc f(): int {.raises: [].} = parseInt("1")
  accepts:
    func f(text: string): int {.raises: [ValueError].} = parseInt(text.strip)
  rejects:
    proc f(table: Table[int, int]): int {.raises: [].} = table[1]
  accepts:
    func f(items: seq[int]): string {.raises: [].} = $items.sorted

block callbacks:
  accepts:
    proc f() {.raises: [].} = twice(proc () = discard)
  rejects:
    proc f() {.raises: [].} = twice(failsWithKey)
  accepts:
    proc f() {.raises: [].} = keep(failsWithKey)
  rejects:
    let action: proc () {.raises: [].} = failsWithKey
  rejects:
    let action: proc () {.gcsafe.} = note
  rejects:
    let action: proc () {.forbids: [Paint].} = varnish
  accepts:
    let action: proc () {.raises: [], gcsafe, tags: [Paint].} = varnish

block tags:
  accepts:
    proc f() {.tags: [Paint].} = varnish()
  rejects:
    proc f() {.tags: [].} = varnish()
  rejects:
    proc f() {.forbids: [Paint].} = varnish()

block sideEffects:
  rejects:
    func f(): int = count()
  rejects:
    func f() = echo "x"
  accepts:
    func f() = debugEcho "x"
  accepts:
    func f(): int =
      {.cast(noSideEffect).}: count()

block gcSafety:
  accepts:
    proc f(): int {.gcsafe.} = count() + perThread.len
  rejects:
    proc f() {.gcsafe.} = note()
  rejects:
    proc f() {.thread.} = note()
  accepts:
    proc f() {.gcsafe.} =
      {.cast(gcsafe).}: note()

method area(shape: Shape): int {.base.} = 0
method sides(shape: Shape): int {.base, raises: [].} = 0
method sides(shape: Square): int = 4

block methods:
  rejects:
    proc f(shape: Shape): int {.raises: [].} = shape.area
  accepts:
    proc f(shape: Shape): int {.raises: [].} = shape.sides

proc notYet() = discard
echo "ok"
