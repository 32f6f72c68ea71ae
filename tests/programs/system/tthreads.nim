discard """
targets: "windows linux"
output: "done"
"""
import std/[atomics, isolation, locks, rlocks, tasks]

block channelsCarryMemoryAcross:
  var channel {.global.}: Channel[seq[string]]
  var finished {.global.}: Atomic[int]
  proc produce(id: int) {.thread.} =
    onThreadDestruction(proc () = finished.atomicInc)
    for index in 1 .. 5000: channel.send @[$id, $index]
  channel.open(maxItems = 16)
  var producers: array[3, Thread[int]]
  for id, producer in producers.mpairs: createThread(producer, produce, id)
  var seen: array[3, int]
  for _ in 1 .. 15_000:
    let message = channel.recv
    let id = ord(message[0][0]) - ord('0')
    inc seen[id]
    doAssert message[1] == $seen[id]
  joinThreads(producers)
  doAssert finished.load == 3 and not producers[0].running and not channel.tryRecv.dataAvailable
  channel.close
  doAssert channel.peek == -1

block locksAndConditions:
  var lock {.global.}: Lock
  var arrived {.global.}: Cond
  var total {.global.}: int
  proc work() {.thread.} =
    for _ in 1 .. 10_000:
      withLock lock: inc total
    withLock lock: arrived.signal
  initLock lock
  initCond arrived
  var workers: array[2, Thread[void]]
  for worker in workers.mitems: createThread(worker, work)
  withLock lock:
    while total < 20_000: arrived.wait lock
  joinThreads(workers)
  doAssert total == 20_000
  deinitCond arrived
  deinitLock lock

  var nested: RLock
  initRLock nested
  withRLock nested:
    doAssert nested.tryAcquire
    nested.release
  deinitRLock nested

block atomicValues:
  var ratio: Atomic[float]
  var expected = 1.0
  doAssert not ratio.compareExchange(expected, 2.0) and expected == 0.0
  doAssert ratio.compareExchange(expected, 2.0) and ratio.exchange(3.0) == 2.0
  var pair: Atomic[(int, int)]
  pair.store (1, 2)
  doAssert pair.load == (1, 2)

block tasksKeepTheirArguments:
  proc weigh(words: openArray[string]; factor: int): int = words.len * factor
  var words = @["a", "b"]
  let task = toTask weigh(words, 21)
  words.setLen 0
  var answer: int
  task.invoke(addr answer)
  doAssert answer == 42
  var box = isolate(@[1])
  doAssert box.extract == @[1] and box.extract.len == 0

echo "done"
