## Identifiers of 12 bytes that are unique without coordination: a time, a random number and a counter.

import hashes, sysrand, private/[clocks, instants, textbytes]

type Oid* = object ## An identifier.
  bytes: array[12, uint8]

var sequence {.threadvar.}: uint64

func `==`*(oid1: Oid, oid2: Oid): bool =
  ## Whether the identifiers are the same.
  oid1.bytes == oid2.bytes

func hash*(oid: Oid): Hash =
  ## A hash for tables.
  hash(oid.bytes)

func hexbyte*(hex: char): int =
  ## The value of a hexadecimal digit; 0 for another character.
  max(hexValue(hex), 0)

func parseOid*(str: cstring): Oid =
  ## The identifier that `$` wrote as `str`. Raises `ValueError` if that is too short.
  if str.len < 24: raise newException(ValueError, "an Oid has 24 hexadecimal digits: " & $str)
  result = Oid()
  for index in 0 .. 11: result.bytes[index] = uint8(hexbyte(str[index * 2]) * 16 + hexbyte(str[index * 2 + 1]))

func `$`*(oid: Oid): string =
  ## The 24 hexadecimal digits.
  result = ""
  for value in oid.bytes: result.addHexByte char(value)
  result = result.lowerAscii

proc genOid*(): Oid =
  ## A new identifier. It is unique, but can be guessed from an earlier one.
  if sequence == 0:
    for value in urandom(8): sequence = sequence shl 8 or value
  inc sequence
  let seconds = getTime().toUnix
  result = Oid()
  for index in 0 .. 3: result.bytes[index] = uint8(seconds shr (24 - 8 * index) and 255)
  for index in 0 .. 7: result.bytes[4 + index] = uint8(sequence shr (56 - 8 * index) and 255)

func generatedTime*(oid: Oid): Time =
  ## The second in which `oid` was made.
  var seconds = 0'i64
  for index in 0 .. 3: seconds = seconds * 256 + int64(oid.bytes[index])
  fromUnix(seconds)
