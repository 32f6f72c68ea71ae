discard """
matrix: "-d:nimtsVerifyIr; -d:release"
"""
# Which hooks run, and in which order.
import std/strutils

var events: seq[string]

type Tracked = object
  id: int

proc `=destroy`(t: Tracked) =
  if t.id != 0: events.add "drop " & $t.id

proc `=copy`(target: var Tracked; source: Tracked) =
  `=destroy`(target)
  events.add "copy " & $source.id
  target.id = source.id + 100

proc make(id: int): Tracked = Tracked(id: id)
proc consume(t: sink Tracked) = events.add "consume " & $t.id
proc look(t: Tracked) = events.add "look " & $t.id
proc fail() = raise newException(ValueError, "stop")

template expect(wanted: string; body: untyped) =
  block:
    proc scenario() = body
    events.setLen 0
    try: scenario()
    except ValueError: events.add "caught"
    doAssert events.join(", ") == wanted, events.join(", ")

expect "drop 2, look 1, drop 3, drop 1":
  let first = make(1)
  block:
    let second = make(2)
  let third = make(3)
  look first

expect "consume 1, drop 1, after":
  var t = make(1)
  consume t
  events.add "after"

expect "copy 1, consume 101, drop 101, look 1, drop 1":
  var t = make(1)
  consume t
  look t

expect "copy 1, consume 101, drop 101, copy 1, consume 101, drop 101, drop 1":
  var t = make(1)
  for _ in 1 .. 2: consume t

expect "consume 1, drop 1, consume 2, drop 2, drop 3":
  var t = make(1)
  for next in 2 .. 3:
    consume t
    t = make(next)

expect "consume 1, drop 1, look 2, drop 2":
  let both = (make(1), make(2))
  consume both[0]
  look both[1]

expect "drop 1, look 2, drop 2":
  var t = make(1)
  t = t
  t = make(2)
  look t

expect "look 1, look 1, drop 1":
  let owner = make(1)
  let borrowed = owner
  look borrowed
  look owner

expect "look 1, look 2, drop 1, drop 2":
  var owner = make(1)
  let kept = owner
  owner = make(2)
  look kept
  look owner

expect "drop 2, deferred, drop 1, caught":
  let first = make(1)
  defer: events.add "deferred"
  let second = make(2)
  fail()

expect "look 1, end, drop 1":
  look make(1)
  events.add "end"

expect "drop 3, drop 2, shorter, drop 1":
  var items = @[make(1), make(2), make(3)]
  items.setLen 1
  events.add "shorter"

expect "look 1, drop 1, look 2, drop 2, out":
  for id in 1 .. 5:
    let t = make(id)
    look t
    if id == 2: break
  events.add "out"

expect "look 1, drop 1":
  var t = make(1)
  let show = proc () = look t
  show()

expect "consume 1, drop 1, look 0":
  var t = make(1)
  consume move(t)
  look t

block aValueMayReplaceTheOneThatHoldsIt:
  type Tree = object
    name: string
    children: seq[Tree]
  proc descend(): string =
    var tree = Tree(name: "a" & $1, children: @[Tree(name: "b" & $2, children: @[Tree(name: "c" & $3)])])
    tree = tree.children[0]
    tree.children.add tree
    tree.name & tree.children[0].name & tree.children[1].name
  doAssert descend() == "b2c3b2"

block aViewKeepsItsSourceFromBeingMoved:
  proc head(items: seq[string]): lent string = items[0]
  proc pair(first: string; all: sink seq[string]): string =
    all.setLen 0
    first
  proc run(): string =
    var items = @["x" & $1]
    pair(items.head, items)
  doAssert run() == "x1"

block aVariableOutlivesAChangeToTheHeap:
  type Box = ref object
    text: string
  proc clear(box: Box) = box.text = "other" & $2
  proc run(box: Box): string =
    let before = box.text
    box.clear()
    before & box.text
  doAssert run(Box(text: "first" & $1)) == "first1other2"

block finalizers:
  type Handle = ref object
    id: int
  proc close(handle: Handle) = events.add "closed " & $handle.id
  proc run() =
    var handle: Handle
    new(handle, close)
    handle.id = 7
  events.setLen 0
  run()
  doAssert events == @["closed 7"]

expect "look 1, look 1, drop 1":
  iterator peek(): int {.closure.} =
    let owner = make(1)
    let borrowed = owner
    look borrowed
    look owner
    yield 0
  for _ in peek(): break
