## The 32-bit Mersenne Twister, MT19937 (Matsumoto and Nishimura, 1998). New code
## should use `std/random`.

const words = 624

type MersenneTwister* = object
  ## The state of a generator.
  state: array[words, uint32]
  position: int

proc newMersenneTwister*(seed: uint32): MersenneTwister =
  ## A generator whose numbers follow from `seed`.
  result = MersenneTwister()
  var word = seed
  for index in 0 ..< words:
    result.state[index] = word
    word = 1812433253'u32 * (word xor (word shr 30)) + uint32(index + 1)

proc getNum*(m: var MersenneTwister): uint32 =
  ## The next 32 random bits.
  let following = (m.position + 1) mod words
  let joined = (m.state[m.position] and 0x80000000'u32) or (m.state[following] and 0x7fffffff'u32)
  result = m.state[(m.position + 397) mod words] xor (joined shr 1) xor ((joined and 1) * 0x9908b0df'u32)
  m.state[m.position] = result
  m.position = following
  result = result xor (result shr 11)
  result = result xor ((result shl 7) and 0x9d2c5680'u32)
  result = result xor ((result shl 15) and 0xefc60000'u32)
  result = result xor (result shr 18)
