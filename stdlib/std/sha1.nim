## The SHA-1 hash (FIPS 180-4). Collisions are known, so it is not for new uses in security.

import private/[blockhash, textbytes]

type
  Sha1Digest* = array[0..19, uint8] ## The bytes of a hash.
  SecureHash* = distinct Sha1Digest ## A hash.

  Sha1State* = object ## A hash in the making.
    state: array[5, uint32]
    buffer: BlockBuffer

func newSha1State*(): Sha1State =
  ## Starts a hash.
  Sha1State(state: [0x67452301'u32, 0xEFCDAB89'u32, 0x98BADCFE'u32, 0x10325476'u32, 0xC3D2E1F0'u32])

func compress(ctx: var Sha1State) =
  var words: array[80, uint32]
  for index, value in ctx.buffer.bytes: words[index div 4] = words[index div 4] shl 8 or uint32(value)
  for index in 16 .. 79: words[index] = rotated(words[index - 3] xor words[index - 8] xor words[index - 14] xor words[index - 16], 1)
  var s = ctx.state
  for step, word in words:
    let mixed = case step div 20
      of 0: ((s[1] and s[2]) or (not s[1] and s[3])) + 0x5A827999'u32
      of 1: (s[1] xor s[2] xor s[3]) + 0x6ED9EBA1'u32
      of 2: ((s[1] and s[2]) or (s[3] and (s[1] or s[2]))) + 0x8F1BBCDC'u32
      else: (s[1] xor s[2] xor s[3]) + 0xCA62C1D6'u32
    let previous = s
    s = [rotated(previous[0], 5) + mixed + previous[4] + word, previous[0], rotated(previous[1], 30), previous[2], previous[3]]
  for index in 0 .. 4: ctx.state[index] += s[index]

func update*(ctx: var Sha1State, data: openArray[char]) =
  ## Adds bytes to the hash.
  for c in data:
    if ctx.buffer.push(uint8(c)): ctx.compress

func finalize*(ctx: var Sha1State): Sha1Digest =
  ## Ends the hash, and returns it.
  let padding = ctx.buffer.padding(bigEndian)
  for value in padding:
    if ctx.buffer.push(value): ctx.compress
  for index in 0 .. 19: result[index] = uint8(ctx.state[index div 4] shr (24 - index mod 4 * 8) and 255)

func secureHash*(str: openArray[char]): SecureHash =
  ## The hash of `str`.
  var state = newSha1State()
  state.update str
  SecureHash(state.finalize)

proc secureHashFile*(filename: string): SecureHash =
  ## The hash of a file. Raises `IOError` if that cannot be read.
  let file = open(filename)
  defer: close file
  var state = newSha1State()
  var piece = newString(65536)
  while piece.len > 0:
    piece.setLen file.readBuffer(addr piece[0], piece.len)
    state.update piece
  SecureHash(state.finalize)

func `$`*(self: SecureHash): string =
  ## The hash in upper-case hexadecimal.
  Sha1Digest(self).toHexText

func `==`*(a, b: SecureHash): bool =
  ## Whether the hashes are the same.
  Sha1Digest(a) == Sha1Digest(b)

func isValidSha1Hash*(s: string): bool =
  ## Whether `s` is 40 hexadecimal digits.
  result = s.len == 40
  for c in s: result = result and hexValue(c) >= 0

func parseSecureHash*(hash: string): SecureHash =
  ## The hash that `$` wrote as `hash`. Raises `ValueError` if that is malformed.
  if not hash.isValidSha1Hash: raise newException(ValueError, "a SHA-1 hash has 40 hexadecimal digits: " & hash)
  var digest: Sha1Digest
  for index in 0 .. 19: digest[index] = uint8(hexValue(hash[index * 2]) * 16 + hexValue(hash[index * 2 + 1]))
  SecureHash(digest)
