## `Future`: a value, or an error, that will be there later.

type
  Callback = proc () {.closure, gcsafe.}

  FutureBase* = ref object of RootObj ## What all futures have in common.
    error*: ref Exception ## Why the future failed; nil if it has not.
    errorStackTrace*: string ## Where `error` was raised.
    isFinished: bool
    firstCallback: Callback ## Most futures have just one, which needs no list.
    moreCallbacks: seq[Callback]
    origin: string

  Future*[T] = ref object of FutureBase ## Finishes once, with a `T` or an error.
    when T isnot void:
      value: T

  FutureVar*[T] = distinct Future[T] ## A future whose value can be changed in place, and which can be used again.

  FutureError* = object of Defect ## A future was finished twice.
    cause*: FutureBase

var scheduler {.threadvar.}: proc (cbproc: proc ()) {.gcsafe.}

proc getCallSoonProc*(): (proc (cbproc: proc ()) {.gcsafe.}) =
  ## What `callSoon` hands callbacks to in this thread; nil if it runs them itself.
  scheduler

proc setCallSoonProc*(p: (proc (cbproc: proc ()) {.gcsafe.})) =
  ## Sets what `callSoon` hands callbacks to. A dispatcher does this when it is created.
  scheduler = p

proc callSoon*(cbproc: proc () {.gcsafe.}) =
  ## Runs `cbproc` on the dispatcher's next turn, or at once if there is no dispatcher.
  if scheduler.isNil: cbproc() else: scheduler(cbproc)

proc newFuture*[T](fromProc: string = "unspecified"): Future[T] =
  ## An unfinished future. `fromProc` names its maker in messages.
  Future[T](origin: fromProc)

proc newFutureVar*[T](fromProc = "unspecified"): FutureVar[T] =
  ## An unfinished `FutureVar`.
  FutureVar[T](newFuture[T](fromProc))

proc finished*(future: FutureBase): bool {.inline.} =
  ## Whether `future` has a value or an error.
  future.isFinished

proc finished*[T](future: FutureVar[T]): bool =
  ## Whether `future` has a value or an error.
  Future[T](future).isFinished

proc failed*(future: FutureBase): bool {.inline.} =
  ## Whether `future` has finished with an error.
  future.error != nil

proc clearCallbacks*(future: FutureBase) =
  ## Forgets all callbacks.
  future.firstCallback = nil
  future.moreCallbacks.setLen 0

proc requireUnfinished(future: FutureBase) =
  if future.isFinished:
    raise (ref FutureError)(cause: future, msg: "An attempt was made to complete a Future more than once. Created in proc: " & future.origin)

proc conclude(future: FutureBase) =
  future.requireUnfinished
  future.isFinished = true
  let first = move(future.firstCallback)
  let more = move(future.moreCallbacks)
  if first != nil: callSoon first
  for callback in more: callSoon callback

proc complete*[T](future: Future[T], val: sink T) =
  ## Finishes `future` with `val`, and schedules its callbacks.
  requireUnfinished future
  future.value = val
  conclude future

proc complete*(future: Future[void]) =
  ## Finishes `future`, and schedules its callbacks.
  conclude future

proc complete*[T](future: FutureVar[T]) =
  ## Finishes `future` with the value that it holds.
  conclude Future[T](future)

proc complete*[T](future: FutureVar[T], val: sink T) =
  ## Finishes `future` with `val`.
  complete(Future[T](future), val)

proc fail*(future: FutureBase, error: ref Exception) =
  ## Finishes `future` with `error`, which `read` will raise.
  future.requireUnfinished
  future.error = error
  future.errorStackTrace = getStackTrace(error)
  conclude future

proc clean*[T](future: FutureVar[T]) =
  ## Makes `future` unfinished again, keeping its value.
  Future[T](future).isFinished = false
  Future[T](future).error = nil

proc addCallback*(future: FutureBase, cb: proc () {.closure, gcsafe.}) =
  ## Schedules `cb` for when `future` finishes, or now if it has.
  if future.isFinished: callSoon cb
  elif future.firstCallback == nil: future.firstCallback = cb
  else: future.moreCallbacks.add cb

proc addCallback*[T](future: Future[T], cb: proc (future: Future[T]) {.closure, gcsafe.}) =
  ## Schedules `cb(future)` for when `future` finishes, or now if it has.
  addCallback(FutureBase(future), proc () = cb(future))

proc `callback=`*(future: FutureBase, cb: proc () {.closure, gcsafe.}) =
  ## Makes `cb` the only callback.
  future.clearCallbacks
  future.addCallback cb

proc `callback=`*[T](future: Future[T], cb: proc (future: Future[T]) {.closure, gcsafe.}) =
  ## Makes `cb(future)` the only callback.
  clearCallbacks future
  addCallback(future, cb)

proc requireValue(future: FutureBase) =
  if not future.isFinished: raise newException(ValueError, "Future still in progress.")
  if future.error != nil: raise future.error

proc read*[T](future: Future[T]): lent T =
  ## The value. Raises the error if `future` failed, and `ValueError` if it has not finished.
  requireValue future
  future.value

proc read*[T](future: FutureVar[T]): lent T =
  ## The value. Raises the error if `future` failed, and `ValueError` if it has not finished.
  requireValue Future[T](future)
  Future[T](future).value

proc read*(future: Future[void]) =
  ## Raises the error if `future` failed, and `ValueError` if it has not finished.
  requireValue future

proc readError*(future: FutureBase): ref Exception =
  ## The error. Raises `ValueError` if `future` has not failed.
  if future.error == nil: raise newException(ValueError, "No error in future.")
  future.error

proc mget*[T](future: FutureVar[T]): var T =
  ## The value, whether or not `future` has finished.
  Future[T](future).value

proc asyncCheck*(future: FutureBase) =
  ## Lets `future` run unawaited. If it fails, its error is raised from the dispatcher.
  assert future != nil, "Future is nil"
  future.callback = proc () = requireValue future

proc passOn(source, target: FutureBase) =
  if target.isFinished: discard
  elif source.failed: target.fail source.error
  else: conclude target

proc afterAll(futures: seq[FutureBase], target: FutureBase, collect: Callback) =
  var waiting = futures.len
  proc watch(future: FutureBase) =
    future.addCallback proc () =
      dec waiting
      if waiting == 0 and collect != nil and not target.isFinished and not future.failed: collect()
      if waiting == 0 or future.failed: future.passOn target
  if waiting == 0: conclude target
  for future in futures: watch future

proc `and`*(fut1, fut2: FutureBase): Future[void] =
  ## Finishes when both have, or fails when either does.
  result = newFuture[void]("asyncfutures.`and`")
  afterAll(@[fut1, fut2], result, nil)

proc `or`*(fut1, fut2: FutureBase): Future[void] =
  ## Finishes, or fails, as the first of the two does.
  let either = newFuture[void]("asyncfutures.`or`")
  fut1.addCallback proc () = fut1.passOn either
  fut2.addCallback proc () = fut2.passOn either
  either

proc all*[T](futs: varargs[Future[T]]): auto =
  ## Finishes when all have, with their values in order unless they are `Future[void]`.
  ## Fails when the first of them does.
  var futures: seq[FutureBase] = @[]
  for future in futs: futures.add future
  when T is void:
    let joined = newFuture[void]("asyncfutures.all")
    afterAll(futures, joined, nil)
  else:
    let joined = newFuture[seq[T]]("asyncfutures.all")
    proc collect() =
      for future in futures: joined.value.add Future[T](future).value
    afterAll(futures, joined, collect)
  joined

proc `$`*(stackTraceEntries: seq[StackTraceEntry]): string =
  ## A stack trace with one indented line for each call.
  result = ""
  for entry in stackTraceEntries:
    if entry.procname != nil: result.add "  " & $entry.filename & '(' & $entry.line & ") " & $entry.procname & '\n'

type AsyncTask = ref object
  steps: iterator (): FutureBase
  future: FutureBase
  outputs: seq[FutureBase]

proc resume(task: AsyncTask) {.gcsafe.} =
  var error: ref Exception = nil
  try:
    while true:
      var awaited: FutureBase = nil
      {.cast(gcsafe).}:
        awaited = task.steps()
      if system.finished(task.steps): break
      doAssert awaited != nil, "Async procedure (" & task.future.origin & ") yielded `nil`, are you await'ing a `nil` Future?"
      if not awaited.isFinished:
        awaited.addCallback proc () = resume task
        return
  except Exception as raised:
    error = raised
  for output in task.outputs:
    if not output.isFinished: conclude output
  if error == nil: conclude task.future else: task.future.fail error

proc runAsyncBody*(future: FutureBase, steps: iterator (): FutureBase, outputs: seq[FutureBase] = @[]) =
  ## For the `async` macro: runs `steps`, waiting for each future that it yields, and then
  ## finishes `future` and those of `outputs` that are unfinished.
  resume AsyncTask(steps: steps, future: future, outputs: outputs)

proc storeAsyncResult*[T](future: Future[T], value: sink T) {.inline.} =
  ## For the `async` macro: sets the value that `future` will finish with.
  future.value = value
