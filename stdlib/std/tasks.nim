## A call with its arguments, packed up so that it can run later or on another thread.

import std/[effecttraits, isolation, macros, typetraits]
import private/packedcalls

export isolation

type
  TaskCall = proc (arguments, answer: pointer) {.nimcall, gcsafe.}

  Task* = object ## A pending call. It owns the arguments, and can be moved but not copied.
    call: TaskCall
    arguments: pointer
    release: proc (arguments: pointer) {.nimcall, gcsafe, raises: [].}

proc `=copy`*(x: var Task, y: Task) {.error.} ## A task cannot be copied.

proc `=destroy`*(t: Task) {.inline, gcsafe.} =
  ## Frees the arguments.
  if t.arguments != nil: t.release(t.arguments)

proc invoke*(task: Task; res: pointer = nil) {.inline, gcsafe.} =
  ## Makes the call. If it has a result, that goes to `res`, which points to a variable of its type or is `nil`.
  doAssert task.call != nil, "the task is empty"
  task.call(task.arguments, res)

proc releaseArguments[T](arguments: pointer) {.nimcall, gcsafe, raises: [].} =
  {.cast(gcsafe), cast(raises: []).}:
    `=destroy`(cast[ptr T](arguments)[])
  dealloc(arguments)

proc newTask[T](call: pointer; arguments: sink T): Task =
  let stored = create(T)
  stored[] = arguments
  Task(call: cast[TaskCall](call), arguments: stored, release: releaseArguments[T])

template isolated(argument: typed): untyped =
  var checked = isolate(argument)
  extract(checked)

macro toTask*(e: typed{nkCall | nkInfix | nkPrefix | nkPostfix | nkCommand | nkCallStrLit}): Task =
  ## Packs up the call `e`. Its arguments are evaluated now, and must be isolated; the routine must not be a closure.
  let callee = e[0]
  let signature = callee.getTypeImpl
  if callee.kind != nnkSym or callee.hasClosure: error("closure call is not allowed", e)
  when compileOption("threads"):
    if not callee.isGcSafe: error("'toTask' takes a GC safe call expression", e)

  let packing = initPacking(e)
  packing.replay.add callee
  var position = 0
  for group in signature[0][1 .. ^1]:
    let parameterType = group[^2]
    for _ in 0 ..< group.len - 2:
      inc position
      let argument = e[position]
      if parameterType.typeKind == ntyVar: error("'toTask'ed function cannot have a 'var' parameter", e)
      if parameterType.typeKind in {ntyStatic, ntyTypeDesc} or argument.kind in nnkLiterals:
        packing.replay.add argument
        continue
      let isView = parameterType.typeKind in {ntyOpenArray, ntyVarargs}
      packing.store newCall(bindSym"isolated", if isView: asSeq(argument) else: argument)

  let (run, stored) = (packing.run, packing.stored)
  let task = quote do:
    newTask(cast[pointer](`run`), move `stored`)
  packing.around(bindSym"deliver", task)
