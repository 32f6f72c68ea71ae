## Converts between JSON trees and any Nim type. A type takes over its own conversion by
## defining `toJsonHook` and `fromJsonHook`, with or without the options parameter.

import json, options, sets, strtabs, tables
from enumutils import symbolName
from strutils import parseEnum
from typetraits import distinctBase, isNamedTuple, OrdinalEnum

type
  Joptions* = object ## What `fromJson` tolerates in objects.
    allowExtraKeys*: bool
    allowMissingKeys*: bool ## The fields concerned keep their values.

  EnumMode* = enum ## Whether an enum is written as its ordinal, its identifier or its `$`.
    joptEnumOrd, joptEnumSymbol, joptEnumString

  JsonNodeMode* = enum ## Whether a `JsonNode` is shared, copied, or converted like any other object.
    joptJsonNodeAsRef, joptJsonNodeAsCopy, joptJsonNodeAsObject

  ToJsonOptions* = object ## How `toJson` writes.
    enumMode*: EnumMode
    jsonNodeMode*: JsonNodeMode

proc initToJsonOptions*(): ToJsonOptions =
  ## The defaults: enums as ordinals, nodes shared.
  ToJsonOptions()

proc demand(condition: bool, expected: string, found: JsonNode) =
  if not condition: raise newException(ValueError, expected & " expected, but found: " & $found)

proc fromJson*[T](a: var T, b: JsonNode, opt = Joptions())

proc readFields[T](a: var T, b: JsonNode, opt: Joptions) =
  demand(b.kind == JObject, "an object", b)
  # Setting a discriminator is safe only while its branch is blank, so the value is built afresh.
  var previous = move(a)
  a = zeroDefault(T)
  var used = 0
  for name, field in fieldPairs(a):
    var value = zeroDefault(typeof(field))
    for previousName, previousField in fieldPairs(previous):
      when previousName == name: value = previousField
    if hasKey(b, name):
      fromJson(value, b[name], opt)
      inc used
    else:
      demand(opt.allowMissingKeys, "the key '" & name & "'", b)
    {.cast(uncheckedAssign).}:
      field = value
  demand(opt.allowExtraKeys or used == len(b), "no key beyond the fields of " & $T, b)

proc fromJson*[T](a: var T, b: JsonNode, opt = Joptions()) =
  ## Overwrites `a` with the value in `b`. Raises `ValueError` if that does not fit.
  mixin fromJsonHook
  if b.isNil: raise newException(ValueError, "a JSON value expected, but found nil")
  when compiles(fromJsonHook(a, b, opt)): fromJsonHook(a, b, opt)
  elif compiles(fromJsonHook(a, b)): fromJsonHook(a, b)
  elif T is JsonNode: a = b
  elif T is distinct: fromJson(distinctBase(T)(a), b, opt)
  elif T is enum: a = if b.kind == JInt: T(b.num) else: parseEnum[T](to(b, string))
  elif T is bool | string | SomeNumber: a = to(b, T)
  elif T is Ordinal: a = T(to(b, int))
  elif T is pointer: a = cast[pointer](to(b, int))
  elif T is cstring: a = if b.kind == JNull: nil else: cstring(b.str)
  elif T is ref | ptr:
    a = nil
    if b.kind != JNull:
      when T is ref: new a
      else: a = create(typeof(a[]))
      fromJson(a[], b, opt)
  elif T is set:
    a = {}
    for element in items(b):
      var value = default(typeof(items(a)))
      fromJson(value, element, opt)
      a.incl value
  elif T is seq | array:
    when T is seq: a.setLen len(b)
    demand(b.kind == JArray and len(b) == a.len, "an array of " & $a.len, b)
    var index = 0
    for element in mitems(a):
      fromJson(element, b[index], opt)
      inc index
  elif T is tuple and not isNamedTuple(T):
    var index = 0
    for field in fields(a):
      demand(b.kind == JArray and index < len(b), "an array for " & $T, b)
      fromJson(field, b[index], opt)
      inc index
    demand(index == len(b), "an array of " & $index, b)
  elif T is object | tuple: readFields(a, b, opt)
  else: {.error: "JSON cannot be converted to " & $T.}

proc jsonTo*(b: JsonNode, T: typedesc, opt = Joptions()): T =
  ## The `T` in `b`. Raises `ValueError` if that does not fit.
  result = default(T)
  fromJson(result, b, opt)

proc toJson*[T](a: T, opt = initToJsonOptions()): JsonNode =
  ## `a` as a JSON tree. Tuples without names become arrays.
  mixin toJsonHook
  when compiles(toJsonHook(a, opt)): result = toJsonHook(a, opt)
  elif compiles(toJsonHook(a)): result = toJsonHook(a)
  elif T is ref | ptr:
    when T is JsonNode:
      if opt.jsonNodeMode == joptJsonNodeAsRef: return a
      if opt.jsonNodeMode == joptJsonNodeAsCopy: return copy(a)
    result = if a.isNil: newJNull() else: toJson(a[], opt)
  elif T is distinct: result = toJson(distinctBase(a), opt)
  elif T is enum:
    result = if opt.enumMode == joptEnumString: %($a) else: %ord(a)
    when T is OrdinalEnum:
      if opt.enumMode == joptEnumSymbol: result = %symbolName(a)
  elif T is bool | string | SomeNumber: result = %a
  elif T is Ordinal: result = %ord(a)
  elif T is pointer: result = %cast[int](a)
  elif T is cstring: result = if a == nil: newJNull() else: %($a)
  elif T is seq | array | set:
    result = newJArray()
    for element in a: result.add toJson(element, opt)
  elif T is tuple and not isNamedTuple(T):
    result = newJArray()
    for field in fields(a): result.add toJson(field, opt)
  elif T is object | tuple:
    result = newJObject()
    for name, field in fieldPairs(a): result[name] = toJson(field, opt)
  else: result = %a

proc fromJsonHook*[K: string | cstring, V](t: var (Table[K, V] | OrderedTable[K, V]), jsonNode: JsonNode, opt = Joptions()) =
  ## Reads a table from an object.
  demand(jsonNode.kind == JObject, "an object", jsonNode)
  clear t
  for key, member in pairs(jsonNode): t[key] = jsonTo(member, V, opt)

proc toJsonHook*[K: string | cstring, V](t: Table[K, V] | OrderedTable[K, V], opt = initToJsonOptions()): JsonNode =
  ## Writes a table as an object.
  result = newJObject()
  for key, value in pairs(t): result[$key] = toJson(value, opt)

proc fromJsonHook*[A](s: var SomeSet[A], jsonNode: JsonNode, opt = Joptions()) =
  ## Reads a hash set from an array.
  demand(jsonNode.kind == JArray, "an array", jsonNode)
  clear s
  for element in items(jsonNode): incl(s, jsonTo(element, A, opt))

proc toJsonHook*[A](s: SomeSet[A], opt = initToJsonOptions()): JsonNode =
  ## Writes a hash set as an array.
  result = newJArray()
  for element in items(s): result.add toJson(element, opt)

proc fromJsonHook*[T](self: var Option[T], jsonNode: JsonNode, opt = Joptions()) =
  ## Reads an option; `null` is none.
  self = if jsonNode.kind == JNull: none(T) else: some(jsonTo(jsonNode, T, opt))

proc toJsonHook*[T](self: Option[T], opt = initToJsonOptions()): JsonNode =
  ## Writes an option as its value, or `null`.
  if isSome(self): toJson(get(self), opt) else: newJNull()

proc fromJsonHook*(a: var StringTableRef, b: JsonNode) =
  ## Reads a string table from `{"mode": ..., "table": {...}}`.
  a = newStringTable(parseEnum[StringTableMode](b["mode"].getStr))
  for key, member in b["table"]: a[key] = member.getStr

proc toJsonHook*(a: StringTableRef): JsonNode =
  ## Writes a string table as `{"mode": ..., "table": {...}}`.
  result = %{"mode": %a.mode, "table": newJObject()}
  for key, value in a: result["table"][key] = %value
