## The MD5 checksum (RFC 1321). Collisions can be made at will, so it is not for security.

import private/[blockhash, textbytes]

type
  MD5Digest* = array[0..15, uint8] ## A checksum.

  MD5Context* = object ## A checksum in the making.
    state: array[4, uint32]
    buffer: BlockBuffer

const
  rotations = [7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21]
  sines = [
    0xD76AA478'u32, 0xE8C7B756'u32, 0x242070DB'u32, 0xC1BDCEEE'u32, 0xF57C0FAF'u32, 0x4787C62A'u32, 0xA8304613'u32,
    0xFD469501'u32, 0x698098D8'u32, 0x8B44F7AF'u32, 0xFFFF5BB1'u32, 0x895CD7BE'u32, 0x6B901122'u32, 0xFD987193'u32,
    0xA679438E'u32, 0x49B40821'u32, 0xF61E2562'u32, 0xC040B340'u32, 0x265E5A51'u32, 0xE9B6C7AA'u32, 0xD62F105D'u32,
    0x02441453'u32, 0xD8A1E681'u32, 0xE7D3FBC8'u32, 0x21E1CDE6'u32, 0xC33707D6'u32, 0xF4D50D87'u32, 0x455A14ED'u32,
    0xA9E3E905'u32, 0xFCEFA3F8'u32, 0x676F02D9'u32, 0x8D2A4C8A'u32, 0xFFFA3942'u32, 0x8771F681'u32, 0x6D9D6122'u32,
    0xFDE5380C'u32, 0xA4BEEA44'u32, 0x4BDECFA9'u32, 0xF6BB4B60'u32, 0xBEBFBC70'u32, 0x289B7EC6'u32, 0xEAA127FA'u32,
    0xD4EF3085'u32, 0x04881D05'u32, 0xD9D4D039'u32, 0xE6DB99E5'u32, 0x1FA27CF8'u32, 0xC4AC5665'u32, 0xF4292244'u32,
    0x432AFF97'u32, 0xAB9423A7'u32, 0xFC93A039'u32, 0x655B59C3'u32, 0x8F0CCC92'u32, 0xFFEFF47D'u32, 0x85845DD1'u32,
    0x6FA87E4F'u32, 0xFE2CE6E0'u32, 0xA3014314'u32, 0x4E0811A1'u32, 0xF7537E82'u32, 0xBD3AF235'u32, 0x2AD7D2BB'u32,
    0xEB86D391'u32]

func compress(c: var MD5Context) =
  var s = c.state
  for step in 0 .. 63:
    let (mixed, index) = case step div 16
      of 0: ((s[1] and s[2]) or (not s[1] and s[3]), step)
      of 1: ((s[3] and s[1]) or (not s[3] and s[2]), 5 * step + 1)
      of 2: (s[1] xor s[2] xor s[3], 3 * step + 5)
      else: (s[2] xor (s[1] or not s[3]), 7 * step)
    var word = 0'u32
    for place in 0 .. 3: word = word or uint32(c.buffer.bytes[index mod 16 * 4 + place]) shl (8 * place)
    let next = s[1] + rotated(s[0] + mixed + sines[step] + word, rotations[step div 16 * 4 + step mod 4])
    let previous = s
    s = [previous[3], next, previous[1], previous[2]]
  for index in 0 .. 3: c.state[index] += s[index]

func md5Init*(c: var MD5Context) =
  ## Starts a checksum.
  c = MD5Context(state: [0x67452301'u32, 0xEFCDAB89'u32, 0x98BADCFE'u32, 0x10325476'u32])

func md5Update*(c: var MD5Context, input: openArray[uint8]) =
  ## Adds bytes to the checksum.
  for value in input:
    if c.buffer.push(value): c.compress

func md5Update*(c: var MD5Context, input: cstring, len: int) =
  ## Adds the first `len` bytes of `input` to the checksum.
  for index in 0 ..< len:
    if c.buffer.push(uint8(input[index])): c.compress

func md5Final*(c: var MD5Context, digest: var MD5Digest) =
  ## Ends the checksum, and writes it to `digest`.
  c.md5Update c.buffer.padding(littleEndian)
  for index in 0 .. 15: digest[index] = uint8(c.state[index div 4] shr (index mod 4 * 8) and 255)

func toMD5*(s: string): MD5Digest =
  ## The checksum of `s`.
  var context = MD5Context()
  context.md5Init
  for c in s:
    if context.buffer.push(uint8(c)): context.compress
  context.md5Final result

func `$`*(d: MD5Digest): string =
  ## The checksum in lower-case hexadecimal.
  d.toHexText.lowerAscii

func getMD5*(s: string): string =
  ## The checksum of `s` in lower-case hexadecimal.
  $toMD5(s)
