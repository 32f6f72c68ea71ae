## What MD5 and SHA-1 share: input in blocks of 64 bytes, padded with its length.

import textbytes

type BlockBuffer* = object ## The block that is being filled.
  bytes*: array[64, uint8]
  length*: int64 ## Of all input so far.

func push*(buffer: var BlockBuffer, value: uint8): bool {.inline.} =
  ## Adds a byte. True if that completed the block.
  buffer.bytes[buffer.length and 63] = value
  inc buffer.length
  (buffer.length and 63) == 0

func padding*(buffer: BlockBuffer, order: Endianness): seq[uint8] =
  ## The bytes that end the input.
  result = newSeq[uint8](1 + int((55 - buffer.length) and 63))
  result[0] = 0x80
  for index in 0 .. 7: result.add uint8(buffer.length * 8 shr (if order == bigEndian: 56 - 8 * index else: 8 * index) and 255)

func rotated*(value: uint32, count: int): uint32 {.inline.} =
  ## `value` rotated to the left.
  value shl count or value shr (32 - count)

func toHexText*(digest: openArray[uint8]): string =
  ## Two upper-case hexadecimal digits for each byte.
  result = ""
  for value in digest: result.addHexByte char(value)
