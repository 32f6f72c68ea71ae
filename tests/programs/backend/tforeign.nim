discard """
targets: "windows linux"
"""
# The C interface.

{.emit: """/*TYPESECTION*/
typedef struct { int cells[3]; const char *label; } Row;
static int rowSum(const Row *row) { return row->cells[0] + row->cells[1] + row->cells[2]; }
""".}

type
  Row {.importc, nodecl.} = object
    cells: array[3, cint]
    label: cstring
  Flags = object
    low {.bitsize: 3.}: cuint
    high {.bitsize: 5.}: cuint
  Word {.union.} = object
    whole: uint16
    halves: array[2, uint8]
  Tight {.packed.} = object
    tag: uint8
    value: uint32
  Spaced = object
    tag: uint8
    value {.align: 32.}: uint8

proc rowSum(row: ptr Row): cint {.importc, nodecl.}

# One C function under three declarations that C would not accept together.
proc toNumber(text: cstring): cint {.importc: "atoi", header: "<stdlib.h>".}
proc bytesToNumber(text: ptr uint8): uint32 {.importc: "atoi".}
proc addressToNumber(text: uint): int32 {.importc: "atoi".}

proc qsort(items: pointer; count, size: csize_t; order: proc (a, b: pointer): cint {.cdecl.}) {.importc, header: "<stdlib.h>".}
proc cosine(x: cdouble): cdouble {.importc: "cos", cdecl, dynlib: (when defined(windows): "msvcrt" else: "libm.so(|.6)").}

proc doubled(x: cint): cint =
  {.emit: [result, " = ", x, " * 2;"].}

block importedStructs:
  var row = Row(cells: [1, 2, 3], label: "row")
  row.cells[1] = 20
  let cells = row.cells
  doAssert rowSum(addr row) == 24 and cells[1] == 20 and $row.label == "row"

block declarationsDoNotClash:
  let text: cstring = "42"
  doAssert toNumber(text) == 42 and bytesToNumber(cast[ptr uint8](text)) == 42
  doAssert addressToNumber(cast[uint](text)) == 42

block callbacks:
  var items = [3'i32, 1, 2]
  qsort(addr items, 3, 4, proc (a, b: pointer): cint {.cdecl.} = cast[ptr int32](a)[] - cast[ptr int32](b)[])
  doAssert items == [1'i32, 2, 3]

block layouts:
  var flags = Flags(low: 7, high: 1)
  inc flags.high
  doAssert flags.low == 7 and flags.high == 2 and sizeof(Flags) == 4
  doAssert Word(whole: 0x0102).halves == [2'u8, 1]
  var tight: Tight
  doAssert cast[uint](addr tight.value) - cast[uint](addr tight) == 1
  let spaced = (ref Spaced)()
  doAssert cast[uint](addr spaced.value) mod 32 == 0

doAssert cosine(0) == 1 and doubled(21) == 42
