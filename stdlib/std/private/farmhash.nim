## FarmHash's 64-bit fingerprint (Pike, 2014): the function that fixes the hash
## of a string, and through it the order of a table with string keys.

{.push checks: off, stackTrace: off.}

const
  prime0 = 0xc3a5c85c97cb3127'u64
  prime1 = 0xb492b66fbe98f273'u64
  prime2 = 0x9ae16a3b2f90404f'u64

func assemble(text: openArray[char]; at, width: int): uint64 {.inline.} =
  result = 0
  for offset in 0 ..< width:
    result = result or (uint64(ord(text[at + offset])) shl (8 * offset))

func word(text: openArray[char]; at: int): uint64 {.inline.} =
  when nimvm:
    result = assemble(text, at, 8)
  else:
    when cpuEndian == littleEndian:
      result = 0
      copyMem(addr result, addr text[at], 8)
    else:
      result = assemble(text, at, 8)

func halfWord(text: openArray[char]; at: int): uint64 {.inline.} =
  uint64(ord(text[at])) or (uint64(ord(text[at + 1])) shl 8) or
    (uint64(ord(text[at + 2])) shl 16) or (uint64(ord(text[at + 3])) shl 24)

func turn(bits: uint64; by: int): uint64 {.inline.} = (bits shr by) or (bits shl (64 - by))

func fold(bits: uint64): uint64 {.inline.} = bits xor (bits shr 47)

func blend(left, right, factor: uint64): uint64 {.inline.} =
  fold((right xor fold((left xor right) * factor)) * factor) * factor

func blendFour(first, second, third, fourth, salt, factor: uint64): uint64 {.inline.} =
  blend(turn(first + second, 43) + turn(third, 30) + fourth,
        first + turn(second + salt, 18) + third, factor)

func absorb(text: openArray[char]; at: int; seed, salt: uint64): array[2, uint64] {.inline.} =
  ## Takes in the 32 bytes from `at`.
  let opening = seed + text.word(at)
  let middle = opening + text.word(at + 8) + text.word(at + 16)
  let closing = text.word(at + 24)
  [middle + closing, turn(salt + opening + closing, 21) + turn(middle, 44) + opening]

type Lanes = object
  x, y, z: uint64
  front, back: array[2, uint64]

func mixBlock(lanes: var Lanes; text: openArray[char]; at: int; factor, weight: uint64) {.inline.} =
  ## Takes in the 64 bytes from `at`.
  let x = (turn(lanes.x + lanes.y + lanes.front[0] + text.word(at + 8), 37) * factor) xor
    (lanes.back[1] * weight)
  let z = turn(lanes.z + lanes.back[0], 33) * factor
  lanes.y = turn(lanes.y + lanes.front[1] + text.word(at + 48), 42) * factor +
    lanes.front[0] * weight + text.word(at + 40)
  lanes.front = absorb(text, at, lanes.front[1] * factor, x + lanes.back[0])
  lanes.back = absorb(text, at + 32, z + lanes.back[1], lanes.y + text.word(at + 16))
  lanes.x = z
  lanes.z = x

func longFingerprint(text: openArray[char]): uint64 =
  var lanes = Lanes(x: 81'u64 * prime2 + text.word(0), y: 81'u64 * prime1 + 113)
  lanes.z = fold(lanes.y * prime2 + 113) * prime2
  for index in 0 ..< (text.len - 1) div 64:
    lanes.mixBlock(text, index * 64, prime1, 1)
  let factor = prime1 + ((lanes.z and 0xff) shl 1)
  lanes.back[0] += uint64((text.len - 1) and 63)
  lanes.front[0] += lanes.back[0]
  lanes.back[0] += lanes.front[0]
  lanes.mixBlock(text, text.len - 64, factor, 9)
  blend(blend(lanes.front[0], lanes.back[0], factor) + fold(lanes.y) * prime0 + lanes.z,
        blend(lanes.front[1], lanes.back[1], factor) + lanes.x, factor)

func mediumFingerprint(text: openArray[char]; factor: uint64): uint64 =
  let size = text.len
  let first = text.word(0) * (if size <= 32: prime1 else: prime2)
  let second = text.word(8)
  let third = text.word(size - 8) * factor
  let fourth = text.word(size - 16) * prime2
  result = blendFour(first, second, third, fourth, prime2, factor)
  if size > 32:
    let carried = turn(first + second, 43) + turn(third, 30) + fourth
    result = blendFour(text.word(16) * factor, text.word(24), (carried + text.word(size - 32)) * factor,
                       (result + text.word(size - 24)) * factor, first, factor)

func fingerprint*(text: openArray[char]): uint64 =
  ## The 64-bit fingerprint of `text`.
  let size = text.len
  let factor = prime2 + uint64(size) * 2
  if size > 64:
    longFingerprint(text)
  elif size > 16:
    mediumFingerprint(text, factor)
  elif size >= 8:
    let head = text.word(0) + prime2
    let tail = text.word(size - 8)
    blend(turn(tail, 37) * factor + head, (turn(head, 25) + tail) * factor, factor)
  elif size >= 4:
    blend(uint64(size) + (text.halfWord(0) shl 3), text.halfWord(size - 4), factor)
  elif size > 0:
    let head = uint64(ord(text[0]) + (ord(text[size shr 1]) shl 8))
    let tail = uint64(size + (ord(text[size - 1]) shl 2))
    fold((head * prime2) xor (tail * prime0)) * prime2
  else:
    prime2

{.pop.}
