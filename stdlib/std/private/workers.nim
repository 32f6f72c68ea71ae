## The threads and the queues behind `std/threadpool`.
##
## A job gets a new thread when none is idle, so a job that blocks holds up no other. Once the pool is full, jobs
## queue up, and a worker that waits for one runs the queued ones meanwhile.

import std/[cpuinfo, deques, locks, typetraits]

const
  MaxThreadPoolSize* {.intdefine.} = 256 ## The most threads that the pool can have.
  MaxDistinguishedThread* {.intdefine.} = 32 ## The number of threads that `pinnedSpawn` can name.
  anyThread* = -1

type
  ThreadId* = range[0 .. MaxDistinguishedThread - 1] ## Names a thread of `pinnedSpawn`.

  Job = object
    run: proc (arguments, answer: pointer) {.nimcall, gcsafe.}
    release: proc (arguments: pointer) {.nimcall, gcsafe, raises: [].}
    arguments, answer: pointer
    pending: ptr int ## A count of unfinished jobs that includes this one.
    isDone: bool

  Crew = object
    queue: Deque[ptr Job]
    hasWork: Cond
    size, idle: int

  Pool = object
    lock: Lock
    progress: Cond
    crews: array[anyThread .. high(ThreadId), Crew]
    unfinished, limit: int

# The workers outlive the program's globals, so nothing of theirs has a destructor that would run.
let pool = createShared(Pool)
initLock pool.lock
initCond pool.progress
for crew in pool.crews.mitems: initCond crew.hasWork
pool.limit = MaxThreadPoolSize

var
  isWorker {.threadvar.}: bool
  submitted {.threadvar.}: Deque[ptr Job]

template locked(body: untyped) =
  {.cast(gcsafe).}:
    withLock pool.lock: body

template prepareHandOver*(Value: typedesc) =
  ## An object that goes to another thread must not stay among this thread's suspects.
  when Value isnot string and not supportsCopyMem(Value): GC_runOrc()

proc releaseFinished() =
  ## Reference counts are not atomic, so arguments are dropped by the thread that copied them.
  while submitted.len > 0 and atomicLoadN(addr submitted[0].isDone, ATOMIC_ACQUIRE):
    let job = submitted.popFirst()
    job.release(job.arguments)
    deallocShared(job)

proc runNext(crew: var Crew) =
  let job = crew.queue.popFirst()
  release pool.lock
  job.run(job.arguments, job.answer)
  acquire pool.lock
  if job.pending != nil: dec job.pending[]
  dec pool.unfinished
  atomicStoreN(addr job.isDone, true, ATOMIC_RELEASE)
  broadcast pool.progress

proc work(crew: ptr Crew) {.thread.} =
  isWorker = true
  locked:
    while true:
      while crew.queue.len == 0:
        inc crew.idle
        wait(crew.hasWork, pool.lock)
        dec crew.idle
      runNext(crew[])

proc hire(crew: var Crew) =
  createThread(createShared(Thread[ptr Crew])[], work, addr crew)
  inc crew.size

proc releaseArguments[T](arguments: pointer) {.nimcall, gcsafe, raises: [].} =
  {.cast(gcsafe), cast(raises: []).}:
    `=destroy`(cast[ptr T](arguments)[])
  deallocShared(arguments)

proc enqueue(job: ptr Job; thread: int) =
  submitted.addLast job
  locked:
    let crew = addr pool.crews[thread]
    if crew.queue.len >= crew.idle and crew.size < (if thread == anyThread: pool.limit else: 1): hire(crew[])
    crew.queue.addLast job
    inc pool.unfinished
    if job.pending != nil: inc job.pending[]
    signal crew.hasWork

proc submit*[T](run: pointer; arguments: sink T; thread: int; pending: ptr int; answer: pointer) =
  ## Has `run(addr arguments, answer)` called on a worker. `pending`, if given, counts the job until it has ended.
  releaseFinished()
  let (job, stored) = (createShared(Job), createShared(T))
  stored[] = arguments
  prepareHandOver(T)
  job[] = Job(run: cast[typeof(job.run)](run), release: releaseArguments[T], arguments: stored, answer: answer,
    pending: pending)
  enqueue(job, thread)

proc isFinished*(pending: ptr int): bool =
  ## Whether the jobs that `pending` counts have ended.
  locked: result = pending[] == 0

proc waitForAny*(counters: openArray[ptr int]): int =
  ## Waits until one of the counts is zero, and gives its index.
  result = -1
  locked:
    while result < 0:
      for index, pending in counters:
        if result < 0 and pending[] == 0: result = index
      if result >= 0: discard
      elif isWorker and pool.crews[anyThread].queue.len > 0: runNext(pool.crews[anyThread])
      else: wait(pool.progress, pool.lock)
  releaseFinished()

proc waitFor*(pending: ptr int) =
  ## Waits until the count is zero.
  discard waitForAny([pending])

proc sync*() =
  ## Waits until every spawned call has ended. A spawned call must not do so.
  {.cast(gcsafe).}: waitFor(addr pool.unfinished)

proc preferSpawn*(): bool =
  ## Whether a processor is free for another call.
  locked: result = pool.unfinished < min(countProcessors(), pool.limit)

proc setMinPoolSize*(size: range[1 .. MaxThreadPoolSize]) =
  ## Starts threads until the pool has `size` of them, or as many as it may have.
  locked:
    while pool.crews[anyThread].size < min(size, pool.limit): hire(pool.crews[anyThread])

proc setMaxPoolSize*(size: range[1 .. MaxThreadPoolSize]) =
  ## Lets the pool grow to `size` threads at most. Threads that it has already stay.
  locked: pool.limit = size
