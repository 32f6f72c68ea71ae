# Queues of messages between threads.

type
  MessageQueue = object
    mutex: SystemMutex
    changed: SystemCondition
    slots: pointer # A ring of `capacity` messages, which it owns as bytes.
    capacity, first, count, limit, receivers: int
    isOpen: bool

  Channel*[TMsg] {.gcsafe, byref.} = object ## A queue between threads. Keep it in a global or behind a `ptr`.
    queue: MessageQueue

template slot(queue: MessageQueue; index, size: int): pointer =
  queue.slots.shifted(((queue.first + index) and (queue.capacity - 1)) * size)

proc enqueue(queue: var MessageQueue; message: pointer; size: int; waits: bool): bool =
  if not queue.isOpen: raiseDefect(DeadThreadDefect, "cannot send message; thread died")
  lockMutex(addr queue.mutex)
  while waits and queue.limit > 0 and queue.count >= queue.limit: awaitCondition(addr queue.changed, addr queue.mutex)
  result = queue.limit <= 0 or queue.count < queue.limit
  if result:
    if queue.count == queue.capacity:
      let capacity = max(2 * queue.capacity, 8)
      let slots = alloc(capacity * size)
      for index in 0 ..< queue.count: copyMem(slots.shifted(index * size), queue.slot(index, size), size)
      dealloc(queue.slots)
      queue.slots = slots
      queue.capacity = capacity
      queue.first = 0
    copyMem(queue.slot(queue.count, size), message, size)
    inc queue.count
    if queue.receivers > 0: wakeAll(addr queue.changed)
  unlockMutex(addr queue.mutex)

proc dequeue(queue: var MessageQueue; message: pointer; size: int; waits: bool): bool =
  if not queue.isOpen and not waits: return false
  if not queue.isOpen: raiseDefect(DeadThreadDefect, "cannot receive message; the channel is not open")
  lockMutex(addr queue.mutex)
  inc queue.receivers
  while waits and queue.count == 0: awaitCondition(addr queue.changed, addr queue.mutex)
  dec queue.receivers
  result = queue.count > 0
  if result:
    copyMem(message, queue.slot(0, size), size)
    queue.first = (queue.first + 1) and (queue.capacity - 1)
    dec queue.count
    if queue.limit > 0: wakeAll(addr queue.changed)
  unlockMutex(addr queue.mutex)

proc open*[TMsg](c: var Channel[TMsg], maxItems: int = 0) =
  ## Prepares a channel. With a `maxItems` above 0, `send` waits while that many messages are pending.
  c.queue = MessageQueue(limit: maxItems, isOpen: true)
  initMutex(addr c.queue.mutex, false)
  initCondition(addr c.queue.changed)

proc send*[TMsg](c: var Channel[TMsg], msg: sink TMsg) =
  ## Moves `msg` into the channel. The sender should keep no reference into it, since counts are not atomic.
  prepareHandOver(TMsg)
  if c.queue.enqueue(addr msg, sizeof(TMsg), true): wasMoved(msg)

proc trySend*[TMsg](c: var Channel[TMsg], msg: sink TMsg): bool =
  ## `send` that gives up, and returns false, if the channel is full.
  prepareHandOver(TMsg)
  result = c.queue.enqueue(addr msg, sizeof(TMsg), false)
  if result: wasMoved(msg)

proc recv*[TMsg](c: var Channel[TMsg]): TMsg =
  ## The oldest message. It waits for one.
  discard c.queue.dequeue(addr result, sizeof(TMsg), true)

proc tryRecv*[TMsg](c: var Channel[TMsg]): tuple[dataAvailable: bool, msg: TMsg] =
  ## The oldest message, if there is one.
  result.dataAvailable = c.queue.dequeue(addr result.msg, sizeof(TMsg), false)

proc peek*[TMsg](c: var Channel[TMsg]): int =
  ## How many messages are pending, or -1 if the channel is not open. Other threads may change that at once.
  if c.queue.isOpen: atomicLoadN(addr c.queue.count, ATOMIC_ACQUIRE) else: -1

proc ready*[TMsg](c: var Channel[TMsg]): bool =
  ## Whether a thread is waiting in `recv`.
  atomicLoadN(addr c.queue.receivers, ATOMIC_ACQUIRE) > 0

proc close*[TMsg](c: var Channel[TMsg]) =
  ## Destroys the pending messages and frees the channel. No thread may be using it.
  if c.queue.isOpen:
    while c.tryRecv().dataAvailable: discard
    dealloc(c.queue.slots)
    destroyCondition(addr c.queue.changed)
    destroyMutex(addr c.queue.mutex)
    c.queue = MessageQueue()
