## Counting and finding bits in a 64-bit word, with the C compiler's built-ins where it has them.

const hasBuiltins = (defined(gcc) or defined(clang)) and not defined(noIntrinsicsBitOpts)

when hasBuiltins:
  func builtinTrailingZeros(bits: culonglong): cint {.importc: "__builtin_ctzll", nodecl.}
  func builtinLeadingZeros(bits: culonglong): cint {.importc: "__builtin_clzll", nodecl.}

func countOnes*(bits: uint64): int {.inline.} =
  ## The number of set bits. C compilers know this idiom, and use one instruction where they may.
  let pairs = bits - ((bits shr 1) and 0x5555555555555555'u64)
  let nibbles = (pairs and 0x3333333333333333'u64) + ((pairs shr 2) and 0x3333333333333333'u64)
  int((((nibbles + (nibbles shr 4)) and 0x0f0f0f0f0f0f0f0f'u64) * 0x0101010101010101'u64) shr 56)

func highestOnePortably(bits: uint64): int =
  result = 0
  for width in [32, 16, 8, 4, 2, 1]:
    if (bits shr (result + width)) != 0: result += width

func lowestOne*(bits: uint64): int {.inline.} =
  ## The position of the lowest set bit; `bits` must not be 0.
  when nimvm:
    result = countOnes(not bits and (bits - 1))
  else:
    when hasBuiltins: result = int(builtinTrailingZeros(bits))
    else: result = countOnes(not bits and (bits - 1))

func highestOne*(bits: uint64): int {.inline.} =
  ## The position of the highest set bit; `bits` must not be 0.
  when nimvm:
    result = highestOnePortably(bits)
  else:
    when hasBuiltins: result = 63 - int(builtinLeadingZeros(bits))
    else: result = highestOnePortably(bits)
