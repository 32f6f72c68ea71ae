## The tree of JSON values, and access to it.

import ../hashes, ../tables

type
  JsonNodeKind* = enum ## The kinds of JSON value.
    JNull, JBool, JInt, JFloat, JString, JObject, JArray

  JsonNode* = ref JsonNodeObj ## A JSON value.
  JsonNodeObj* {.acyclic.} = object
    isUnquoted: bool ## The `JString` holds the text of a number.
    case kind*: JsonNodeKind
    of JNull: discard
    of JBool: bval*: bool
    of JInt: num*: BiggestInt
    of JFloat: fnum*: float
    of JString: str*: string
    of JObject: fields*: OrderedTable[string, JsonNode]
    of JArray: elems*: seq[JsonNode]

func newJString*(s: sink string): JsonNode =
  ## A new string value.
  JsonNode(kind: JString, str: s)

func newRawNumber*(digits: sink string): JsonNode =
  ## A number kept as its text.
  JsonNode(kind: JString, str: digits, isUnquoted: true)

func isRawNumber*(node: JsonNode): bool {.inline.} =
  ## Whether `node` is a number kept as its text.
  node.isUnquoted

func newJInt*(n: BiggestInt): JsonNode =
  ## A new integer value.
  JsonNode(kind: JInt, num: n)

func newJFloat*(n: float): JsonNode =
  ## A new floating-point value.
  JsonNode(kind: JFloat, fnum: n)

func newJBool*(b: bool): JsonNode =
  ## A new `true` or `false`.
  JsonNode(kind: JBool, bval: b)

func newJNull*(): JsonNode =
  ## A new `null`.
  JsonNode(kind: JNull)

func newJObject*(): JsonNode =
  ## A new empty object.
  JsonNode(kind: JObject)

func newJArray*(): JsonNode =
  ## A new empty array.
  JsonNode(kind: JArray)

func holds(node: JsonNode, kind: JsonNodeKind): bool {.inline.} = not node.isNil and node.kind == kind

func getStr*(n: JsonNode, default: string = ""): string =
  ## The string in `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JString): n.str else: default

func getInt*(n: JsonNode, default: int = 0): int =
  ## The integer in `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JInt): int(n.num) else: default

func getBiggestInt*(n: JsonNode, default: BiggestInt = 0): BiggestInt =
  ## The integer in `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JInt): n.num else: default

func getFloat*(n: JsonNode, default: float = 0.0): float =
  ## The float or integer in `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JFloat): n.fnum elif n.holds(JInt): float(n.num) else: default

func getBool*(n: JsonNode, default: bool = false): bool =
  ## The Boolean in `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JBool): n.bval else: default

func getFields*(n: JsonNode, default = OrderedTable[string, JsonNode]()): OrderedTable[string, JsonNode] =
  ## The members of the object `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JObject): n.fields else: default

func getElems*(n: JsonNode, default: seq[JsonNode] = @[]): seq[JsonNode] =
  ## The elements of the array `n`, or `default` if `n` is nil or of another kind.
  if n.holds(JArray): n.elems else: default

proc add*(father: JsonNode, child: sink JsonNode) =
  ## Appends `child` to an array.
  assert father.kind == JArray
  father.elems.add child

proc `[]=`*(obj: JsonNode, key: string, val: sink JsonNode) =
  ## Sets a member of an object.
  assert obj.kind == JObject
  obj.fields[key] = val

proc add*(obj: JsonNode, key: string, val: sink JsonNode) =
  ## Sets a member of an object.
  obj[key] = val

func len*(n: JsonNode): int =
  ## The number of elements or members; 0 for the other kinds.
  if n.kind == JArray: n.elems.len elif n.kind == JObject: n.fields.len else: 0

func `[]`*(node: JsonNode, name: string): JsonNode =
  ## A member of an object. Raises `KeyError` if it has none of that name.
  assert not node.isNil and node.kind == JObject
  node.fields[name]

func `[]`*(node: JsonNode, index: int): JsonNode =
  ## An element of an array.
  assert not node.isNil and node.kind == JArray
  node.elems[index]

func `[]`*(node: JsonNode, index: BackwardsIndex): JsonNode =
  ## An element of an array, counted from its end.
  node[node.len - int(index)]

func `[]`*[U, V](a: JsonNode, x: HSlice[U, V]): JsonNode =
  ## A new array with that range of elements.
  assert a.kind == JArray
  JsonNode(kind: JArray, elems: a.elems[x])

func hasKey*(node: JsonNode, key: string): bool =
  ## Whether the object has the member `key`.
  assert node.kind == JObject
  node.fields.hasKey(key)

func contains*(node: JsonNode, key: string): bool =
  ## Whether the object has the member `key`.
  node.hasKey(key)

func getOrDefault*(node: JsonNode, key: string): JsonNode =
  ## The member `key`, or nil if `node` is nil, is no object, or lacks it.
  if node.holds(JObject): node.fields.getOrDefault(key) else: nil

func `==`*(a, b: JsonNode): bool {.raises: [], gcsafe.} =
  ## Compares by content. The order of an object's members does not count.
  if a.isNil or b.isNil: return a.isNil == b.isNil
  if a.kind != b.kind or a.len != b.len: return false
  case a.kind
  of JNull: discard
  of JBool: return a.bval == b.bval
  of JInt: return a.num == b.num
  of JFloat: return a.fnum == b.fnum
  of JString: return a.str == b.str
  of JArray:
    for index in 0 ..< a.elems.len:
      if a.elems[index] != b.elems[index]: return false
  of JObject:
    for key, member in a.fields:
      if not b.hasKey(key) or member != b.getOrDefault(key): return false
  true

func contains*(node: JsonNode, val: JsonNode): bool =
  ## Whether the array has an element equal to `val`.
  assert node.kind == JArray
  for element in node.elems:
    if element == val: return true
  false

func hash*(n: JsonNode): Hash {.raises: [], gcsafe.}

func hash*(n: OrderedTable[string, JsonNode]): Hash {.raises: [], gcsafe.} =
  ## A hash of the members that does not depend on their order.
  result = 0
  for key, member in n: result = result xor !$(hash(key) !& hash(member))

func hash*(n: JsonNode): Hash =
  ## A hash that is the same for values that compare equal.
  case n.kind
  of JNull: result = 0
  of JBool: result = hash(ord(n.bval))
  of JInt: result = hash(n.num)
  of JFloat: result = hash(n.fnum)
  of JString: result = hash(n.str)
  of JObject: result = hash(n.fields)
  of JArray:
    result = 0
    for element in n.elems: result = result !& hash(element)
    result = !$result

func `{}`*(node: JsonNode, key: string): JsonNode =
  ## The member `key`, or nil.
  node.getOrDefault(key)

func `{}`*(node: JsonNode, keys: varargs[string]): JsonNode =
  ## Follows `keys` through nested objects; nil if the way ends early.
  result = node
  for key in keys: result = result.getOrDefault(key)

func `{}`*(node: JsonNode, index: varargs[int]): JsonNode =
  ## Follows indices through nested arrays; nil if the way ends early.
  result = node
  for position in index:
    result = if result.holds(JArray) and position in 0 ..< result.len: result[position] else: nil

proc `{}=`*(node: JsonNode, keys: varargs[string], value: JsonNode) =
  ## Sets a nested member, creating the objects on the way that are missing.
  var owner = node
  for depth in 0 ..< keys.high:
    if keys[depth] notin owner: owner[keys[depth]] = newJObject()
    owner = owner[keys[depth]]
  owner[keys[^1]] = value

proc delete*(obj: JsonNode, key: string) =
  ## Removes a member of an object. Raises `KeyError` if it has none of that name.
  if key notin obj: raise newException(KeyError, "key not in object")
  obj.fields.del key

proc copy*(p: JsonNode): JsonNode {.raises: [], gcsafe.} =
  ## A copy that shares no node with `p`.
  if p.isNil: return nil
  new result
  result[] = p[]
  if p.kind == JArray:
    for element in result.elems.mitems: element = copy(element)
  elif p.kind == JObject:
    for member in result.fields.mvalues: member = copy(member)

func expect(node: JsonNode, kind: JsonNodeKind, iteration: string) {.inline.} =
  assert node.kind == kind, ": " & iteration & "() can not iterate a JsonNode of kind " & $node.kind

iterator items*(node: JsonNode): JsonNode =
  ## The elements of an array.
  expect(node, JArray, "items")
  for element in node.elems: yield element

iterator mitems*(node: var JsonNode): var JsonNode =
  ## The elements of an array, to be replaced.
  expect(node, JArray, "mitems")
  for element in node.elems.mitems: yield element

iterator pairs*(node: JsonNode): tuple[key: string, val: JsonNode] =
  ## The members of an object, in the order in which they were added.
  expect(node, JObject, "pairs")
  for key, member in pairs(node.fields): yield (key, member)

iterator keys*(node: JsonNode): string =
  ## The names of an object's members.
  expect(node, JObject, "keys")
  for key in keys(node.fields): yield key

iterator mpairs*(node: var JsonNode): tuple[key: string, val: var JsonNode] =
  ## The members of an object, with values to be replaced.
  expect(node, JObject, "mpairs")
  for key, member in mpairs(node.fields): yield (key, member)
