## Runs calls on a pool of threads.
##
## ```nim
## let answer = spawn slowSum(numbers)
## echo ^answer
## ```
##
## A call's arguments are evaluated and copied when it is spawned; a `ref` among them is shared. An exception that
## leaves a spawned call ends the program.

when not compileOption("threads"): {.error: "std/threadpool needs --threads:on".}

import std/[effecttraits, macros]
import private/[packedcalls, workers]

export MaxThreadPoolSize, MaxDistinguishedThread, ThreadId, preferSpawn, setMaxPoolSize, setMinPoolSize, sync

type
  FlowVarBaseObj = object of RootObj
    pending: int
    isClaimed: bool ## `blockUntilAny` has named it.
  FlowVarObj[T] = object of FlowVarBaseObj
    value: T

  FlowVarBase* = ref FlowVarBaseObj ## A `FlowVar` of any type.
  FlowVar*[T] = ref FlowVarObj[T] ## The result of a spawned call. Dropping it waits for that call.

proc `=destroy`[T](fv: FlowVarObj[T]) =
  {.cast(raises: []).}:
    waitFor(addr fv.pending)
    `=destroy`(addr(fv.value)[])

proc blockUntil*(fv: var FlowVarBaseObj) =
  ## Waits for the value.
  waitFor(addr fv.pending)

proc isReady*(fv: FlowVarBase): bool =
  ## Whether the value has arrived.
  isFinished(addr fv.pending)

proc `^`*[T](fv: FlowVar[T]): T =
  ## The value, once it has arrived.
  blockUntil(fv[])
  fv.value

proc unsafeRead*[T](fv: FlowVar[ref T]): ptr T =
  ## The object, once it has arrived. It lives as long as `fv` does.
  blockUntil(fv[])
  cast[ptr T](fv.value)

proc awaitAndThen*[T](fv: FlowVar[T]; action: proc (x: T) {.closure.}) =
  ## Passes the value to `action` without copying it, once it has arrived.
  blockUntil(fv[])
  action(fv.value)

proc blockUntilAny*(flowVars: openArray[FlowVarBase]): int =
  ## The index of one whose value has arrived, and that no earlier call has named; -1 if none is left.
  var places: seq[int] = @[]
  var counters: seq[ptr int] = @[]
  for place, fv in flowVars:
    if fv != nil and not fv.isClaimed:
      places.add place
      counters.add addr fv.pending
  if places.len == 0: return -1
  result = places[waitForAny(counters)]
  flowVars[result].isClaimed = true

template handOver(answer: pointer; call: typed) =
  deliver(answer, call)
  when typeof(call) isnot void: prepareHandOver(typeof(call))

macro launch(call: typed; thread: int; pending: ptr int; answer: pointer) =
  let call = if call.kind in {nnkStmtList, nnkStmtListExpr, nnkDiscardStmt} and call.len == 1: call[0] else: call
  if call.kind notin nnkCallKinds: error("'spawn' takes a call", call)
  let packing = initPacking(call)
  for position, part in call:
    let isRoutine = part.kind == nnkSym and part.symKind in {nskProc, nskFunc, nskMethod}
    if position == 0 and isRoutine and not part.isGcSafe: error("'spawn' takes a GC safe call expression", call)
    if part.kind == nnkHiddenAddr: error("'spawn'ed function cannot have a 'var' parameter", part)
    if isRoutine or part.kind in nnkLiterals or part.typeKind == ntyTypeDesc:
      packing.replay.add part
      continue
    packing.store(if part.typeKind in {ntyOpenArray, ntyVarargs}: asSeq(part) else: part)
  let (run, stored) = (packing.run, packing.stored)
  let submission = quote do:
    submit(cast[pointer](`run`), move `stored`, `thread`, `pending`, `answer`)
  packing.around(bindSym"handOver", submission)

template spawnOn(thread: int; call: typed): untyped =
  when typeof(call) is void:
    launch(call, thread, nil, nil)
  else:
    let flow = FlowVar[typeof(call)]()
    launch(call, thread, addr flow.pending, addr flow.value)
    flow

template spawn*(call: untyped): untyped =
  ## Runs `call` on another thread. If it has a result, gives a `FlowVar` for that.
  spawnOn(anyThread, call)

template pinnedSpawn*(id: ThreadId; call: untyped): untyped =
  ## Like `spawn`, on the one thread that belongs to `id`.
  spawnOn(id, call)

template spawnX*(call) =
  ## Spawns `call` if a processor is free, and makes it here if not.
  if preferSpawn(): spawn call else: call

template assignSpawned(pending: ptr int; target, call: untyped) =
  when target is FlowVar:
    target = spawn call
  else:
    when typeof(call) isnot typeof(target): {.error: "the spawned call's result must have the type of its target".}
    launch(call, anyThread, pending, addr target)

proc joiningSpawns(node, pending: NimNode): NimNode =
  proc isSpawn(node: NimNode): bool = node.kind in {nnkCall, nnkCommand} and node.len == 2 and node[0].eqIdent("spawn")
  if node.kind == nnkAsgn and node[1].isSpawn: return newCall(bindSym"assignSpawned", pending, node[0], node[1][1])
  result = copyNimNode(node)
  for child in node:
    if node.kind == nnkStmtList and child.isSpawn:
      result.add newCall(bindSym"launch", child[1], newLit(anyThread), pending, newNilLit())
    else:
      result.add joiningSpawns(child, pending)

macro parallel*(body: untyped) =
  ## Runs `body`, and waits for the calls that it spawns. In it, `a[i] = spawn f(x)` stores the result itself.
  ## It is not checked that the calls write to different places.
  let pending = genSym(nskVar, "pending")
  let joined = joiningSpawns(body, newCall("addr", pending))
  quote do:
    block:
      var `pending` = 0
      try: `joined`
      finally: waitFor(addr `pending`)
