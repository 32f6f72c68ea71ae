## Integers in one to nine bytes, in SQLite 4's format: smaller numbers take fewer
## bytes, and the encodings sort as the numbers do.

const maxVarIntLen* = 9 ## The most bytes that a number takes.

func lengthFor(lead: int): int = (if lead <= 240: 1 elif lead <= 248: 2 else: lead - 246)

proc readVu64*(z: openArray[byte]; pResult: var uint64): int =
  ## Reads a number into `pResult`, and returns its length; 0 if `z` is too short.
  if z.len == 0 or z.len < lengthFor(int(z[0])): return 0
  result = lengthFor(int(z[0]))
  pResult = 0
  for index in 1 ..< result: pResult = (pResult shl 8) or uint64(z[index])
  case result
  of 1: pResult = uint64(z[0])
  of 2: pResult += 240 + 256 * (uint64(z[0]) - 241)
  of 3: pResult += 2288
  else: discard

proc writeVu64*(z: var openArray[byte], x: uint64): int =
  ## Writes `x` at the start of `z`, and returns its length.
  var lead = 250
  var payload = x
  if x <= 240: lead = int(x)
  elif x <= 2287: (lead, payload) = (241 + int(x - 240) div 256, x - 240)
  elif x <= 67823: (lead, payload) = (249, x - 2288)
  else:
    while lead < 255 and (x shr (8 * (lead - 247))) != 0: inc lead
  result = lengthFor(lead)
  z[0] = byte(lead)
  for index in 1 ..< result: z[index] = byte((payload shr (8 * (result - 1 - index))) and 255)

proc encodeZigzag*(x: int64): uint64 {.inline.} =
  ## Maps 0, -1, 1, -2, ... to 0, 1, 2, 3, ..., so that small negative numbers stay short.
  (cast[uint64](x) shl 1) xor cast[uint64](ashr(x, 63))

proc decodeZigzag*(x: uint64): int64 {.inline.} =
  ## The inverse of `encodeZigzag`.
  cast[int64]((x shr 1) xor (0'u64 - (x and 1)))
