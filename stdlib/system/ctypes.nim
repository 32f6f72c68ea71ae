# The types of C.

when defined(windows):
  type
    clong* {.importc: "long", nodecl.} = int32 ## C's `long`.
    culong* {.importc: "unsigned long", nodecl.} = uint32 ## C's `unsigned long`.
else:
  type
    clong* {.importc: "long", nodecl.} = int ## C's `long`.
    culong* {.importc: "unsigned long", nodecl.} = uint ## C's `unsigned long`.

type
  cchar* {.importc: "char", nodecl.} = char ## C's `char`.
  cschar* {.importc: "signed char", nodecl.} = int8 ## C's `signed char`.
  cshort* {.importc: "short", nodecl.} = int16 ## C's `short`.
  cint* {.importc: "int", nodecl.} = int32 ## C's `int`.
  clonglong* {.importc: "long long", nodecl.} = int64 ## C's `long long`.
  cuchar* {.importc: "unsigned char", nodecl, deprecated: "use `char` or `uint8` instead".} = char
  csize* {.importc: "size_t", nodecl, deprecated: "use `csize_t` instead".} = int
  cushort* {.importc: "unsigned short", nodecl.} = uint16 ## C's `unsigned short`.
  cuint* {.importc: "unsigned int", nodecl.} = uint32 ## C's `unsigned int`.
  culonglong* {.importc: "unsigned long long", nodecl.} = uint64 ## C's `unsigned long long`.
  csize_t* {.importc: "size_t", nodecl.} = uint ## C's `size_t`.
  cfloat* {.importc: "float", nodecl.} = float32 ## C's `float`.
  cdouble* {.importc: "double", nodecl.} = float64 ## C's `double`.
  clongdouble* {.importc: "long double", nodecl.} = BiggestFloat
    ## C's `long double`, used with the precision of `float`.
  cstringArray* {.importc: "char**", nodecl.} = ptr UncheckedArray[cstring] ## C's `char**`.

  ByteAddress* {.deprecated: "use `uint`".} = int
  PFloat32* {.deprecated: "use `ptr float32`".} = ptr float32
  PFloat64* {.deprecated: "use `ptr float64`".} = ptr float64
  PInt32* {.deprecated: "use `ptr int32`".} = ptr int32
  PInt64* {.deprecated: "use `ptr int64`".} = ptr int64
