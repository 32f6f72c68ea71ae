## The part of Node-API that `std/napi` calls.
##
## Each function is looked up in the running program. So an addon needs no header and no import library, and loads
## into any host of Node-API, whatever its executable is called.

type
  Environment* = distinct pointer
  Value* = distinct pointer
  CallInfo* = distinct pointer
  Status* = cint
  Callback* = proc (env: Environment; info: CallInfo): Value {.cdecl.}

  ValueType* {.size: sizeof(cint).} = enum
    jsUndefined = "undefined", jsNull = "null", jsBoolean = "a boolean", jsNumber = "a number",
    jsString = "a string", jsSymbol = "a symbol", jsObject = "an object", jsFunction = "a function",
    jsExternal = "an external", jsBigInt = "a bigint"

  Reader[T] = proc (env: Environment; value: Value; output: var T): Status {.cdecl.}
  Maker[T] = proc (env: Environment; value: T; output: var Value): Status {.cdecl.}
  BigIntReader[T] = proc (env: Environment; value: Value; output: var T; lossless: var bool): Status {.cdecl.}
  Constant = proc (env: Environment; output: var Value): Status {.cdecl.}
  ErrorMaker* = proc (env: Environment; code, message: Value; output: var Value): Status {.cdecl.}

  Functions = object
    ## A field's name is that of its C function, without `napi_`.
    `typeof`*: Reader[ValueType]
    is_array*, get_value_bool*: Reader[bool]
    get_value_double*: Reader[float64]
    get_array_length*: Reader[uint32]
    get_value_bigint_int64*: BigIntReader[int64]
    get_value_bigint_uint64*: BigIntReader[uint64]
    get_value_string_utf8*: proc (env: Environment; value: Value; buffer: pointer; size: csize_t;
                                  length: var csize_t): Status {.cdecl.}
    get_element*: proc (env: Environment; list: Value; index: uint32; output: var Value): Status {.cdecl.}
    set_element*: proc (env: Environment; list: Value; index: uint32; value: Value): Status {.cdecl.}
    get_named_property*: proc (env: Environment; owner: Value; name: cstring; output: var Value): Status {.cdecl.}
    set_named_property*: proc (env: Environment; owner: Value; name: cstring; value: Value): Status {.cdecl.}
    get_undefined*, get_null*, create_object*, create_array*: Constant
    get_boolean*: Maker[bool]
    create_double*: Maker[float64]
    create_bigint_int64*: Maker[int64]
    create_bigint_uint64*: Maker[uint64]
    create_string_utf8*: proc (env: Environment; text: cstring; length: csize_t; output: var Value): Status {.cdecl.}
    create_error*, create_type_error*, create_range_error*: ErrorMaker
    create_function*: proc (env: Environment; name: cstring; length: csize_t; callback: Callback; data: pointer;
                            output: var Value): Status {.cdecl.}
    get_cb_info*: proc (env: Environment; info: CallInfo; count: var csize_t; arguments: ptr Value;
                        this, data: pointer): Status {.cdecl.}
    throw*: proc (env: Environment; error: Value): Status {.cdecl.}

when defined(windows):
  proc getModuleHandle(name: pointer): pointer {.importc: "GetModuleHandleW", stdcall, dynlib: "kernel32".}
  proc getProcAddress(module: pointer; name: cstring): pointer {.importc: "GetProcAddress", stdcall,
      dynlib: "kernel32".}

  proc hostSymbol(name: cstring): pointer =
    getProcAddress(getModuleHandle(nil), name)
else:
  proc dlsym(library: pointer; name: cstring): pointer {.importc, header: "<dlfcn.h>".}

  proc hostSymbol(name: cstring): pointer =
    dlsym(nil, name)

proc findFunctions(): Functions =
  for name, function in result.fieldPairs:
    function = cast[typeof(function)](hostSymbol(cstring("napi_" & name)))

let node* = findFunctions()
