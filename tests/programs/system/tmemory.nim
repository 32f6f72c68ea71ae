discard """
targets: "windows linux"
output: "done"
"""
# The allocator and the cycle collector.

type
  Witness = object
    isLive: bool
  Node = ref object
    witness: Witness
    links: seq[Node]
    callback: proc ()
  Wide = object
    lanes {.align(64).}: array[3, float]

var destroyed = 0
proc `=destroy`(witness: Witness) =
  if witness.isLive: inc destroyed

proc newNode(): Node = Node(witness: Witness(isLive: true))

proc ring(size: int): Node =
  result = newNode()
  var last = result
  for _ in 2 .. size:
    last.links.add newNode()
    last = last.links[0]
  last.links.add result

proc blocksKeepTheirContent() =
  var blocks: array[200, tuple[data: ptr UncheckedArray[byte], size: int]]
  var state = 1'u32
  for round in 1 .. 20_000:
    state = state * 1664525 + 1013904223
    let slot = int(state shr 8) mod blocks.len
    let size = 1 + int(state shr 4) mod (if round mod 40 == 0: 3_000_000 else: 700)
    let (old, oldSize) = blocks[slot]
    if old != nil: doAssert old[0] == byte(slot) and old[oldSize - 1] == byte(slot)
    let data = cast[ptr UncheckedArray[byte]](realloc(old, size))
    doAssert cast[int](data) mod 16 == 0 and (old == nil or data[0] == byte(slot))
    data[0] = byte(slot)
    data[size - 1] = byte(slot)
    blocks[slot] = (data, size)
  for (data, _) in blocks: dealloc data

proc reusedBlocksAreZeroed() =
  for size in [100, 100_000, 5_000_000]:
    for _ in 1 .. 3:
      let data = cast[ptr UncheckedArray[byte]](alloc0(size))
      for index in countup(0, size - 1, 61):
        doAssert data[index] == 0
        data[index] = 1
      dealloc data

proc alignmentIsKept() =
  var many: seq[Wide]
  for index in 0 .. 20:
    many.add Wide(lanes: [float(index), 0, 0])
    doAssert cast[int](addr many[0]) mod 64 == 0 and cast[int](new Wide) mod 64 == 0
  doAssert many[7].lanes[0] == 7

proc onlyGarbageIsCollected() =
  let kept = ring(10)
  proc makeGarbage() =
    ring(100_000).links.add kept
    let node = newNode()
    node.callback = proc () = node.links.setLen 0
  makeGarbage()
  GC_fullCollect()
  doAssert destroyed == 100_001
  doAssert kept.links[0].links[0].witness.isLive

proc collectionIsAutomatic() =
  destroyed = 0
  for _ in 1 .. 10_000: discard ring(3)
  doAssert destroyed > 25_000

let before = getOccupiedMem()
reusedBlocksAreZeroed()
blocksKeepTheirContent()
alignmentIsKept()
onlyGarbageIsCollected()
collectionIsAutomatic()
GC_fullCollect()
doAssert getOccupiedMem() == before
echo "done"
