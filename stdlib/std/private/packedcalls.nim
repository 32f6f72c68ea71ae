## For macros that evaluate a call's arguments now, and make the call later from a tuple of them.

import std/macros

type Packing* = object
  stored*: NimNode ## The variable that holds the tuple.
  run*: NimNode    ## A procedure that takes the tuple's address, and where the result goes.
  replay*: NimNode ## The call that `run` makes. What is added to it directly is not stored.
  arguments, values: NimNode

proc initPacking*(call: NimNode): Packing =
  ## An empty packing, at the place of `call`.
  Packing(stored: genSym(nskVar, "stored"), run: genSym(nskProc, "run"), replay: newNimNode(nnkCall, call),
          arguments: genSym(nskParam, "arguments"), values: newTree(nnkTupleConstr))

proc asSeq*(view: NimNode): NimNode =
  ## A copy of what was passed as an open array.
  prefix(if view.kind in {nnkHiddenStdConv, nnkHiddenSubConv}: view[1] else: view, "@")

proc store*(packing: Packing; value: NimNode) =
  ## Adds an argument that goes through the tuple.
  let (stored, arguments, index) = (packing.stored, packing.arguments, packing.values.len)
  packing.values.add value
  packing.replay.add quote do: cast[ptr typeof(`stored`)](`arguments`)[][`index`]

template deliver*(answer: pointer; call: typed) =
  ## Makes the call, and stores its result at `answer` unless that is nil.
  when typeof(call) is void:
    call
  else:
    if answer == nil: discard call
    else: cast[ptr typeof(call)](answer)[] = call

proc around*(packing: Packing; delivery, use: NimNode): NimNode =
  ## A block that declares `stored` and `run`, and ends with `use`. `delivery` is `deliver`, or its like.
  let (stored, run, replay) = (packing.stored, packing.run, packing.replay)
  let (arguments, values, answer) = (packing.arguments, packing.values, genSym(nskParam, "answer"))
  quote do:
    block:
      var `stored` = `values`
      proc `run`(`arguments`, `answer`: pointer) {.nimcall.} =
        `delivery`(`answer`, `replay`)
      `use`
