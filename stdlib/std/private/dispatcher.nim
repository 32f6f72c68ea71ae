## The loop that runs a thread's callbacks, timers and completed operations.

import ../asyncfutures except callSoon
import ../deques, ../heapqueue, ../monotimes, instants

when defined(windows):
  import pollerwindows
else:
  import pollerlinux

type PDispatcher* = ref object ## The state of one thread's loop.
  timers*: HeapQueue[tuple[finishAt: MonoTime, fut: Future[void]]]
  callbacks*: Deque[proc () {.gcsafe.}]
  poller: Poller

var threadDispatcher {.threadvar.}: PDispatcher

proc newDispatcher*(): PDispatcher =
  ## A dispatcher with nothing to do.
  PDispatcher(poller: newPoller())

proc enqueue(callback: proc ()) {.gcsafe.} =
  threadDispatcher.callbacks.addLast cast[proc () {.gcsafe.}](callback)

proc setGlobalDispatcher*(disp: sink PDispatcher) =
  ## Replaces this thread's dispatcher.
  threadDispatcher = disp
  if threadDispatcher == nil: setCallSoonProc nil else: setCallSoonProc enqueue

proc getGlobalDispatcher*(): PDispatcher =
  ## This thread's dispatcher, which is created on first use.
  if threadDispatcher == nil: setGlobalDispatcher newDispatcher()
  threadDispatcher

proc threadPoller*(): Poller =
  ## What this thread's operations are submitted to.
  getGlobalDispatcher().poller

when not defined(windows):
  export getFd

  proc getIoHandler*(disp: PDispatcher): Poller =
    ## What watches the dispatcher's descriptors; see `getFd`.
    disp.poller

proc contains*(disp: PDispatcher, fd: AsyncFD): bool =
  ## Whether `fd` is registered with `disp`.
  fd in disp.poller

proc callSoon*(cbproc: proc () {.gcsafe.}) {.gcsafe.} =
  ## Runs `cbproc` on the dispatcher's next turn.
  getGlobalDispatcher().callbacks.addLast cbproc

proc hasPendingOperations*(): bool =
  ## Whether any operation, timer or callback is outstanding.
  let dispatcher = getGlobalDispatcher()
  dispatcher.poller.pending > 0 or dispatcher.timers.len > 0 or dispatcher.callbacks.len > 0

proc millisecondsUntil(moment: MonoTime): int =
  int(clamp((moment.ticks - getMonoTime().ticks + 999_999) div 1_000_000, 0, 0x7FFF_FFFF))

proc expireTimers(dispatcher: PDispatcher): bool =
  result = false
  let now = getMonoTime()
  while dispatcher.timers.len > 0 and dispatcher.timers[0].finishAt <= now:
    dispatcher.timers.pop.fut.complete
    result = true

proc poll*(timeout = 500) =
  ## Waits up to `timeout` milliseconds, or with -1 for ever, until something happens, and runs
  ## what was waiting for it. Raises `ValueError` if nothing is outstanding.
  if not hasPendingOperations(): raise newException(ValueError, "No handles or timers registered in dispatcher.")
  let dispatcher = getGlobalDispatcher()
  var limit = if dispatcher.expireTimers or dispatcher.callbacks.len > 0: 0 else: min(timeout, 0x7FFF_FFFF)
  if dispatcher.timers.len > 0:
    let next = millisecondsUntil(dispatcher.timers[0].finishAt)
    limit = if limit < 0: next else: min(limit, next)
  discard dispatcher.poller.wait(limit)
  discard dispatcher.expireTimers
  while dispatcher.callbacks.len > 0:
    let callback = dispatcher.callbacks.popFirst
    callback()

proc drain*(timeout = 500) =
  ## Polls until nothing is outstanding, or `timeout` milliseconds have passed.
  let deadline = getMonoTime() + initDuration(milliseconds = timeout)
  while hasPendingOperations():
    poll millisecondsUntil(deadline)
    if deadline <= getMonoTime(): break

proc runForever*() =
  ## Polls without end. Raises `ValueError` once nothing is outstanding.
  while true: poll()

proc waitFor*[T](fut: Future[T]): T =
  ## Polls until `fut` has finished, and gives its value or raises its error.
  while not finished(fut): poll()
  read(fut)

proc timer(nanoseconds: int64): Future[void] =
  result = newFuture[void]("sleepAsync")
  getGlobalDispatcher().timers.push (getMonoTime() + initDuration(nanoseconds = nanoseconds), result)

proc sleepAsync*(ms: int | float): Future[void] =
  ## Finishes after `ms` milliseconds.
  timer(int64(min(float(ms), 1e12) * 1e6))

proc withTimeout*(fut: FutureBase, timeout: int): Future[bool] =
  ## True if `fut` finishes within `timeout` milliseconds, and false after them; `fut` then runs on.
  ## Fails if `fut` does in time.
  let inTime = newFuture[bool]("withTimeout")
  let limit = sleepAsync(timeout)
  fut.addCallback proc () =
    limit.clearCallbacks
    if inTime.finished: discard
    elif fut.failed: inTime.fail fut.error
    else: inTime.complete true
  limit.addCallback proc () =
    if not inTime.finished: inTime.complete false
  inTime
