## Hash values for the built-in types, equal to Nim 2.2's.
##
## To hash a type of your own, chain its parts with `!&` and end with `!$`:
##
## ```nim
## proc hash(user: User): Hash = !$(hash(user.name) !& hash(user.id))
## ```

import private/farmhash

type Hash* = int
  ## A hash value. Every bit of it is usable as a table index.

{.push checks: off, stackTrace: off.}

proc `!&`*(h: Hash, val: int): Hash {.inline.} =
  ## Stirs `val` into the unfinished hash `h`.
  let spread = (cast[uint](h) + cast[uint](val)) * 1025
  cast[Hash](spread xor (spread shr 6))

proc `!$`*(h: Hash): Hash {.inline.} =
  ## Finishes a hash that was built with `!&`.
  let spread = cast[uint](h) * 9
  cast[Hash]((spread xor (spread shr 11)) * 32769)

func foldedProductByHalves(a, b: uint64): uint64 {.inline.} =
  const half = 0xffff_ffff'u64
  let lower = (a shr 32) * (b and half) + (((a and half) * (b and half)) shr 32)
  let middle = (a and half) * (b shr 32) + (lower and half)
  ((a shr 32) * (b shr 32) + (lower shr 32) + (middle shr 32)) xor (a * b)

func foldedProduct(a, b: uint64): uint64 {.inline.} =
  ## The two halves of the 128-bit product, joined by `xor`.
  when nimvm:
    result = foldedProductByHalves(a, b)
  else:
    when (defined(gcc) or defined(clang)) and sizeof(int) == 8:
      var upper = 0'u64
      {.emit: [upper, " = (unsigned long long)(((unsigned __int128)", a, " * ", b, ") >> 64);"].}
      result = upper xor (a * b)
    else:
      result = foldedProductByHalves(a, b)

func scramble(bits: uint64): Hash {.inline.} =
  let once = foldedProduct(bits xor 0xe7037ed1a0b428db'u64, 0xa0761d6478bd642f'u64)
  cast[Hash](foldedProduct(once, 0xeb44accab455d16d'u64))

proc hashWangYi1*(x: int64|uint64|Hash): Hash {.inline.} =
  ## Wang Yi's integer hash, in which each input bit affects each output bit.
  when x is uint64: scramble(x) else: scramble(cast[uint64](int64(x)))

proc hashData*(data: pointer, size: int): Hash =
  ## Hashes the `size` bytes at `data`.
  result = 0
  for index in 0 ..< size:
    result = result !& int(cast[ptr UncheckedArray[uint8]](data)[index])
  result = !$result

proc hashIdentity*[T: Ordinal|enum](x: T): Hash {.inline.} =
  ## The ordinal value of `x`, for keys that are already well spread.
  cast[Hash](ord(x))

proc hash*[T: Ordinal|enum](x: T): Hash {.inline.} =
  ## Hashes an integer, character, boolean or enum value.
  when defined(nimIntHash1): cast[Hash](ord(x))
  elif T is uint64 or T is uint: scramble(uint64(x))
  elif T is int64: scramble(cast[uint64](x))
  else: scramble(cast[uint64](int64(ord(x))))

proc hash*(x: pointer): Hash {.inline.} =
  ## Hashes an address.
  scramble(uint64(cast[uint](x)))

proc hash*[T](x: ptr[T]): Hash {.inline.} =
  ## Hashes the address, not the value behind it.
  hash(cast[pointer](x))

when defined(nimPreviewHashRef):
  proc hash*[T](x: ref[T]): Hash {.inline.} =
    ## Hashes the identity of a reference.
    hash(cast[pointer](x))

proc hash*(x: float): Hash {.inline.} =
  ## Hashes a float. Both zeros hash alike, since they are equal.
  scramble(if x == 0.0: 0'u64 else: cast[uint64](x))

proc hash*(x: string): Hash {.inline.} =
  ## Hashes the bytes of `x`.
  cast[Hash](fingerprint(x))

proc hash*(x: cstring): Hash =
  ## Hashes the bytes before the terminator, as the equal string would.
  when nimvm:
    var text = ""
    for c in $x:
      if c == '\0': break
      text.add c
    result = hash(text)
  else:
    result = if x.isNil: hash("") else: cast[Hash](fingerprint(x.toOpenArray(0, x.len - 1)))

{.pop.}

func hashFolded(text: string; first, last: int; skipUnderscores: bool): Hash =
  result = 0
  for index in first .. last:
    let c = text[index]
    if c in {'A'..'Z'}: result = result !& (ord(c) + 32)
    elif c != '_' or not skipUnderscores: result = result !& ord(c)
  result = !$result

proc hash*(sBuf: string, sPos, ePos: int): Hash =
  ## Hashes `sBuf[sPos .. ePos]` without copying it.
  cast[Hash](fingerprint(sBuf.toOpenArray(sPos, ePos)))

proc hashIgnoreStyle*(x: string): Hash =
  ## Hashes `x` without regard to underscores and ASCII case.
  hashFolded(x, 0, x.high, true)

proc hashIgnoreStyle*(sBuf: string, sPos, ePos: int): Hash =
  ## Hashes `sBuf[sPos .. ePos]` without regard to underscores and ASCII case.
  hashFolded(sBuf, sPos, ePos, true)

proc hashIgnoreCase*(x: string): Hash =
  ## Hashes `x` without regard to ASCII case.
  hashFolded(x, 0, x.high, false)

proc hashIgnoreCase*(sBuf: string, sPos, ePos: int): Hash =
  ## Hashes `sBuf[sPos .. ePos]` without regard to ASCII case.
  hashFolded(sBuf, sPos, ePos, false)

proc hash*[A](x: openArray[A]): Hash
proc hash*[A](x: set[A]): Hash

proc hash*[T: tuple | object | proc | iterator {.closure.}](x: T): Hash =
  ## Hashes the fields of a tuple or object, or the identity of a routine.
  mixin hash
  when T is (tuple or object):
    result = 0
    for part in fields(x): result = result !& hash(part)
    result = !$result
  elif sizeof(T) > sizeof(pointer): # A closure.
    result = !$(0 !& hash(rawProc(x)) !& hash(rawEnv(x)))
  else:
    result = hash(cast[pointer](x))

proc hash*[A](x: openArray[A]): Hash =
  ## Hashes the elements in order. Bytes and characters hash as a string does.
  mixin hash
  when A is char:
    result = cast[Hash](fingerprint(x))
  elif A is byte:
    when nimvm:
      var text = newString(x.len)
      for index in 0 ..< x.len: text[index] = char(x[index])
      result = hash(text)
    else:
      if x.len == 0: return hash("")
      result = cast[Hash](fingerprint(cast[ptr UncheckedArray[char]](addr x[0]).toOpenArray(0, x.len - 1)))
  else:
    result = 0
    for index in 0 ..< x.len: result = result !& hash(x[index])
    result = !$result

proc hash*[A](aBuf: openArray[A], sPos, ePos: int): Hash =
  ## Hashes `aBuf[sPos .. ePos]` without copying it.
  hash(aBuf.toOpenArray(sPos, ePos))

proc hash*[A](x: set[A]): Hash =
  ## Hashes the members of a bit set.
  mixin hash
  result = 0
  for member in items(x): result = result !& hash(member)
  result = !$result
