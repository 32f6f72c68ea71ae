## Converts between Nim's values and JavaScript's, and names Nim's types in TypeScript.

import std/options
import nodeapi

type
  ArgumentError* = object of ValueError
    ## JavaScript passed a value of the wrong type.
    path*: string ## From the argument to the value at fault, such as `[2].name`.
  ArgumentRangeError* = object of ArgumentError
    ## JavaScript passed a value that the Nim type does not have.
  NodeError* = object of CatchableError
    ## A call into Node failed, as when a getter throws.

const
  maxSafeInteger = 9007199254740991
  maxDepth = 200 ## A cycle of references would otherwise overflow the stack.

proc check*(status: Status) =
  if status != 0: raise newException(NodeError, "a Node-API call failed with status " & $status)

proc kindOf(env: Environment; value: Value): ValueType =
  check node.`typeof`(env, value, result)

proc mismatch(env: Environment; value: Value; wanted: string) {.noreturn.} =
  raise newException(ArgumentError, "must be " & wanted & ", not " & $kindOf(env, value))

proc outOfRange(wanted: string) {.noreturn.} =
  raise newException(ArgumentRangeError, "must be " & wanted)

proc require(env: Environment; value: Value; kind: ValueType) =
  if kindOf(env, value) != kind: mismatch(env, value, $kind)

template within*(step: string; body: untyped) =
  ## Adds `step` to the path of an `ArgumentError` that leaves `body`.
  try:
    body
  except ArgumentError as error:
    error.path = step & error.path
    raise

proc readNumber(env: Environment; value: Value): float64 =
  require(env, value, jsNumber)
  check node.get_value_double(env, value, result)

proc readInteger(env: Environment; value: Value; lowest, highest: int64): int64 =
  let number = readNumber(env, value)
  let (first, last) = (max(lowest, -maxSafeInteger), min(highest, maxSafeInteger))
  if number >= float64(first) and number <= float64(last) and float64(int64(number)) == number: return int64(number)
  outOfRange("an integer from " & $first & " to " & $last)

proc readBigInt[T: int64 | uint64](env: Environment; value: Value): T =
  if kindOf(env, value) == jsNumber: return T(readInteger(env, value, int64(low(T)), high(int64)))
  require(env, value, jsBigInt)
  var lossless: bool
  when T is int64: check node.get_value_bigint_int64(env, value, result, lossless)
  else: check node.get_value_bigint_uint64(env, value, result, lossless)
  if not lossless: outOfRange("an integer from " & $low(T) & " to " & $high(T))

proc readString(env: Environment; value: Value): string =
  require(env, value, jsString)
  var length: csize_t
  check node.get_value_string_utf8(env, value, nil, 0, length)
  result = newString(int(length) + 1)
  check node.get_value_string_utf8(env, value, addr result[0], length + 1, length)
  result.setLen int(length)

proc readLength(env: Environment; value: Value): int =
  var isArray: bool
  var length: uint32
  check node.is_array(env, value, isArray)
  if not isArray: mismatch(env, value, "an array")
  check node.get_array_length(env, value, length)
  int(length)

proc isMissing*(env: Environment; value: Value): bool =
  kindOf(env, value) == jsUndefined

template unsupported(T: typedesc) =
  {.error: "std/napi cannot pass a value of type " & $T & " to or from JavaScript".}

proc fromNode*[T](env: Environment; value: Value; output: var T; depth = 0) =
  if depth > maxDepth: outOfRange("nested less deeply")
  when T is bool:
    require(env, value, jsBoolean)
    check node.get_value_bool(env, value, output)
  elif T is enum:
    let name = readString(env, value)
    var names = ""
    for member in T:
      if $member == name:
        output = member
        return
      names.add (if names.len > 0: ", " else: "") & $member
    outOfRange("one of " & names)
  elif T is range and T is SomeInteger:
    output = T(readInteger(env, value, int64(low(T)), int64(high(T))))
  elif T is int64: output = readBigInt[int64](env, value)
  elif T is uint64: output = readBigInt[uint64](env, value)
  elif T is uint: output = T(readInteger(env, value, 0, int64(min(uint64(high(T)), uint64(maxSafeInteger)))))
  elif T is SomeInteger: output = T(readInteger(env, value, int64(low(T)), int64(high(T))))
  elif T is SomeFloat: output = T(readNumber(env, value))
  elif T is string: output = readString(env, value)
  elif T is seq | array:
    let length = readLength(env, value)
    when T is seq: output.setLen length
    if length != output.len: outOfRange("an array of " & $output.len & " items")
    var index = 0'u32
    for item in output.mitems:
      var element: Value
      check node.get_element(env, value, index, element)
      within "[" & $index & "]": fromNode(env, element, item, depth + 1)
      inc index
  elif T is Option:
    if kindOf(env, value) notin {jsUndefined, jsNull}:
      var inner: typeof(output.get)
      fromNode(env, value, inner, depth)
      output = some(inner)
  elif T is ref object:
    if kindOf(env, value) != jsNull:
      new output
      fromNode(env, value, output[], depth)
  elif T is object | tuple:
    require(env, value, jsObject)
    for name, field in output.fieldPairs:
      var property: Value
      check node.get_named_property(env, value, name, property)
      within "." & name: fromNode(env, property, field, depth + 1)
  else: unsupported(T)

proc toNode*[T](env: Environment; value: T; depth = 0): Value =
  if depth > maxDepth: raise newException(ValueError, "the result is nested too deeply, or refers to itself")
  when T is bool: check node.get_boolean(env, value, result)
  elif T is enum: result = toNode(env, $value)
  elif T is int64 and T isnot range: check node.create_bigint_int64(env, value, result)
  elif T is uint64 and T isnot range: check node.create_bigint_uint64(env, value, result)
  elif T is SomeInteger:
    if abs(float64(value)) > float64(maxSafeInteger):
      raise newException(ValueError, $value & " does not fit a JavaScript number; return an int64, which is a bigint")
    check node.create_double(env, float64(value), result)
  elif T is SomeFloat: check node.create_double(env, float64(value), result)
  elif T is string: check node.create_string_utf8(env, cstring(value), csize_t(value.len), result)
  elif T is seq | array:
    check node.create_array(env, result)
    var index = 0'u32
    for item in value:
      check node.set_element(env, result, index, toNode(env, item, depth + 1))
      inc index
  elif T is Option:
    if value.isSome: result = toNode(env, value.get, depth)
    else: check node.get_null(env, result)
  elif T is ref object:
    if value != nil: result = toNode(env, value[], depth)
    else: check node.get_null(env, result)
  elif T is object | tuple:
    check node.create_object(env, result)
    for name, field in value.fieldPairs:
      check node.set_named_property(env, result, name, toNode(env, field, depth + 1))
  else: unsupported(T)

type Interfaces* = object
  ## The TypeScript interfaces that a signature needs.
  names: seq[string]
  text*: string

proc interfaceName(nimName: string): string =
  for character in nimName:
    if character in {'a'..'z', 'A'..'Z', '0'..'9', '_', '\x80'..'\xff'}: result.add character
    elif character in {'[', ','}: result.add '_'

proc quoted*(text: string): string =
  result = "\""
  for character in text:
    if character in {'"', '\\'}: result.add '\\'
    if character == '\n': result.add "\\n" else: result.add character
  result.add '"'

proc typeScriptName*[T](_: typedesc[T]; interfaces: var Interfaces): string =
  when T is bool: "boolean"
  elif T is enum:
    for member in T: result.add (if result.len > 0: " | " else: "") & quoted($member)
  elif T is int64 | uint64 and T isnot range: "bigint"
  elif T is SomeNumber: "number"
  elif T is string: "string"
  elif T is seq | array:
    var sample: T
    let item = typeScriptName(typeof(sample[low(sample)]), interfaces)
    if '|' in item: "(" & item & ")[]" else: item & "[]"
  elif T is Option:
    var sample: T
    typeScriptName(typeof(sample.get), interfaces) & " | null"
  elif T is tuple:
    var sample: T
    result = "{"
    for name, field in sample.fieldPairs:
      result.add " " & name & ": " & typeScriptName(typeof(field), interfaces) & ";"
    result.add " }"
  elif T is object | ref object:
    let own = interfaceName($T)
    if own notin interfaces.names:
      interfaces.names.add own
      when T is ref:
        var sample: typeof(default(T)[])
      else:
        var sample: T
      var body = "export interface " & own & " {\n"
      for name, field in sample.fieldPairs:
        body.add "  " & name & ": " & typeScriptName(typeof(field), interfaces) & ";\n"
      interfaces.text.add body & "}\n\n"
    when T is ref: own & " | null" else: own
  else: unsupported(T)
