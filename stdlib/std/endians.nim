## Copying numbers with a change of byte order. The addresses need no alignment,
## and may be the same.

func copyOrdered(outp, inp: pointer; size: static int; reverse: static bool) {.inline.} =
  var bytes = default(array[size, byte])
  copyMem(addr bytes, inp, size)
  for index in 0 ..< size:
    cast[ptr array[size, byte]](outp)[index] = bytes[when reverse: size - 1 - index else: index]

func swapEndian64*(outp, inp: pointer) {.inline.} =
  ## Copies 8 bytes in reverse order.
  copyOrdered(outp, inp, 8, true)

func littleEndian64*(outp, inp: pointer) {.inline.} =
  ## Copies 8 bytes between the machine's order and little-endian order.
  copyOrdered(outp, inp, 8, cpuEndian != littleEndian)

func bigEndian64*(outp, inp: pointer) {.inline.} =
  ## Copies 8 bytes between the machine's order and big-endian order.
  copyOrdered(outp, inp, 8, cpuEndian != bigEndian)

func swapEndian32*(outp, inp: pointer) {.inline.} =
  ## Copies 4 bytes in reverse order.
  copyOrdered(outp, inp, 4, true)

func littleEndian32*(outp, inp: pointer) {.inline.} =
  ## Copies 4 bytes between the machine's order and little-endian order.
  copyOrdered(outp, inp, 4, cpuEndian != littleEndian)

func bigEndian32*(outp, inp: pointer) {.inline.} =
  ## Copies 4 bytes between the machine's order and big-endian order.
  copyOrdered(outp, inp, 4, cpuEndian != bigEndian)

func swapEndian16*(outp, inp: pointer) {.inline.} =
  ## Copies 2 bytes in reverse order.
  copyOrdered(outp, inp, 2, true)

func littleEndian16*(outp, inp: pointer) {.inline.} =
  ## Copies 2 bytes between the machine's order and little-endian order.
  copyOrdered(outp, inp, 2, cpuEndian != littleEndian)

func bigEndian16*(outp, inp: pointer) {.inline.} =
  ## Copies 2 bytes between the machine's order and big-endian order.
  copyOrdered(outp, inp, 2, cpuEndian != bigEndian)
