## JSON as a tree of `JsonNode`: parsing, printing, building, and conversion from and to Nim types.
##
## ```nim
## let node = %*{"name": "Ada", "scores": [1, 2]}
## doAssert parseJson($node)["scores"].to(seq[int]) == @[1, 2]
## ```

import macros, options, parsejson, tables
import private/[jsonnodes, jsonreading, jsonwriting]
from strutils import nimIdentNormalize, parseBiggestUInt, parseEnum, parseFloat
from typetraits import distinctBase, isNamedTuple

export jsonreading, jsonwriting, tables.`$`, nimIdentNormalize
export jsonnodes except newRawNumber, isRawNumber
export parsejson except TokKind, errorMessages, parseEscapedUTF16, getTok, eat

func `%`*(s: string): JsonNode =
  ## `s` as a JSON string.
  newJString(s)

func `%`*(n: int): JsonNode =
  ## `n` as a JSON integer.
  newJInt(n)

func `%`*(n: BiggestInt): JsonNode =
  ## `n` as a JSON integer.
  newJInt(n)

func `%`*(n: BiggestUInt): JsonNode =
  ## `n` as a JSON integer; beyond `high(int64)` it is kept as text.
  if n > BiggestUInt(high(BiggestInt)): newRawNumber($n) else: newJInt(BiggestInt(n))

func `%`*(n: uint): JsonNode =
  ## `n` as a JSON integer; beyond `high(int64)` it is kept as text.
  %BiggestUInt(n)

func `%`*(n: float): JsonNode =
  ## `n` as a JSON number, or as one of the strings "nan", "inf" and "-inf".
  if n != n: newJString("nan") elif n == Inf: newJString("inf") elif n == NegInf: newJString("-inf") else: newJFloat(n)

func `%`*(b: bool): JsonNode =
  ## `b` as `true` or `false`.
  newJBool(b)

func `%`*(keyVals: openArray[tuple[key: string, val: JsonNode]]): JsonNode =
  ## An object with these members; an empty list gives an empty array.
  if keyVals.len == 0: return newJArray()
  result = newJObject()
  for index in 0 ..< keyVals.len: result.fields[keyVals[index].key] = keyVals[index].val

template `%`*(j: JsonNode): JsonNode =
  ## `j` itself.
  j

proc `%`*[T](elements: openArray[T]): JsonNode =
  ## An array of the converted elements.
  result = newJArray()
  for element in elements: result.add %element

proc `%`*[T](table: Table[string, T] | OrderedTable[string, T]): JsonNode =
  ## An object of the converted values.
  result = newJObject()
  for key, value in pairs(table): result[key] = %value

proc `%`*[T](opt: Option[T]): JsonNode =
  ## The converted value, or `null` if there is none.
  if isSome(opt): %get(opt) else: newJNull()

proc `%`*[T: object](o: T): JsonNode =
  ## An object with a member for each field.
  result = newJObject()
  for name, field in fieldPairs(o): result[name] = %field

proc `%`*(o: ref object): JsonNode =
  ## The converted object, or `null` for nil.
  if o.isNil: newJNull() else: %o[]

proc `%`*(o: enum): JsonNode =
  ## The name of `o` as a JSON string.
  newJString($o)

func arrayOf(elements: sink seq[JsonNode]): JsonNode = JsonNode(kind: JArray, elems: elements)

proc builderFor(literal: NimNode): NimNode =
  case literal.kind
  of nnkNilLit:
    result = newCall(bindSym"newJNull")
  of nnkPar:
    result = if literal.len == 1: builderFor(literal[0]) else: newCall(bindSym("%", brOpen), literal)
  of nnkCurly:
    if literal.len > 0: error("JSON has no sets; write an array in [], or an object as {key: value}", literal)
    result = newCall(bindSym"newJObject")
  of nnkBracket:
    let elements = newNimNode(nnkBracket)
    for element in literal: elements.add builderFor(element)
    result = if literal.len == 0: newCall(bindSym"newJArray") else: newCall(bindSym"arrayOf", newCall(ident"@", elements))
  of nnkTableConstr:
    let members = newNimNode(nnkTableConstr)
    for member in literal:
      member.expectKind nnkExprColonExpr
      members.add newTree(nnkExprColonExpr, member[0], builderFor(member[1]))
    result = if literal.len == 0: newCall(bindSym"newJObject") else: newCall(bindSym("%", brOpen), members)
  else:
    result = newCall(bindSym("%", brOpen), literal)

macro `%*`*(x: untyped): untyped =
  ## Builds a tree from a literal in JSON's shape, with `nil` for null. Other expressions in it go through `%`.
  builderFor(x)

func require(node: JsonNode, kinds: set[JsonNodeKind], path: string) =
  if node.isNil: raise newException(KeyError, "key not found: " & path)
  if node.kind notin kinds:
    raise newException(JsonKindError, "Incorrect JSON kind. Wanted '" & $kinds & "' in '" & path & "' but got '" & $node.kind & "'.")

func floatAt(node: JsonNode, path: string): float =
  if not node.isNil and node.kind == JString and (node.isRawNumber or node.str in ["nan", "inf", "-inf"]):
    return parseFloat(node.str)
  require(node, {JInt, JFloat}, path)
  node.getFloat

func unsignedAt(node: JsonNode, path: string): BiggestUInt =
  require(node, {JInt, JString}, path)
  if node.kind == JString: parseBiggestUInt(node.str) else: cast[BiggestUInt](node.num)

func enter(path: var string, outer: int, step: string) =
  path.setLen outer
  path.add step

macro rejectField(owner: typed, name: static string, message: static string) =
  var place = owner
  for definition in owner.getTypeImpl[^1]:
    if definition.kind == nnkIdentDefs and definition[0].eqIdent(name): place = definition[0]
  error(message, place)

proc decode[T](node: JsonNode, t: typedesc[T], path: var string): T =
  ## `node` is nil for a missing member. `path` leads to it, for messages.
  when T is JsonNode:
    if node.isNil: require(node, {}, path)
    result = copy(node)
  elif T is distinct:
    result = T(decode(node, distinctBase(T), path))
  elif T is Option:
    if not node.isNil and node.kind != JNull: result = some(decode(node, typeof(get(result)), path))
  elif T is string:
    require(node, {JString, JNull}, path)
    result = getStr(node)
  elif T is bool:
    require(node, {JBool}, path)
    result = node.bval
  elif T is uint | uint64:
    result = T(unsignedAt(node, path))
  elif T is SomeInteger:
    require(node, {JInt}, path)
    result = T(node.num)
  elif T is SomeFloat:
    result = T(floatAt(node, path))
  elif T is enum:
    require(node, {JString}, path)
    result = parseEnum[T](node.str)
  elif T is seq | array:
    require(node, {JArray}, path)
    let outer = path.len
    when T is seq:
      result.setLen node.elems.len
    else:
      if node.elems.len > result.len: raise newException(JsonKindError, "Too many elements in '" & path & "'.")
    var index = 0
    for element in mitems(result):
      if index == node.elems.len: break
      enter(path, outer, '[' & $index & ']')
      element = decode(node.elems[index], typeof(element), path)
      inc index
  elif T is Table | OrderedTable:
    require(node, {JObject}, path)
    let outer = path.len
    for key, member in pairs(node.fields):
      enter(path, outer, '.' & key)
      `[]=`(result, key, decode(member, typeof(values(result)), path))
  elif T is ref:
    require(node, {JObject, JNull}, path)
    if node.kind != JNull:
      new result
      result[] = decode(node, typeof(result[]), path)
  elif T is object | tuple:
    when T is tuple and not isNamedTuple(T):
      {.error: "Use a named tuple instead of: " & $T.}
    let outer = path.len
    # A variant's branch is still blank when its discriminator, which comes first, is set.
    result = zeroDefault(T)
    for name, field in fieldPairs(result):
      when field is tuple:
        when T is object and not isNamedTuple(typeof(field)):
          rejectField(result, name, "Use a named tuple instead of: " & $typeof(field))
      enter(path, outer, "." & name)
      let value = decode(getOrDefault(node, name), typeof(field), path)
      {.cast(uncheckedAssign).}:
        field = value
  else:
    {.error: "JSON cannot be converted to " & $T.}

proc to*[T](node: JsonNode, t: typedesc[T]): T =
  ## Converts `node` to `T`. Raises `KeyError` for a missing member, unless its field is an
  ## `Option`, and `JsonKindError` for a value of the wrong kind.
  var path = ""
  decode(node, T, path)
