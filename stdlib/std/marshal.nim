## Saves any value as JSON and loads it back, shared and cyclic references included.
##
## An object is saved as its static type. A `ref` is `[address, value]` where it first occurs
## and just the address afterwards. Pointers and procedures are saved as addresses, which mean
## something in the same run only; a closure loses its environment.

import parsejson, streams, tables
from private/jsonwriting import escapeJson
from strutils import parseBiggestUInt, parseFloat
from typetraits import distinctBase
from unicode import validateUtf8

type Visited = Table[int, pointer] ## By saved address, where each `ref` is now.

func addSeparator(text: var string) =
  if text[^1] notin {'[', '{'}: text.add ", "

func addText(text: var string, value: string) =
  if validateUtf8(value) == -1:
    escapeJson(value, text)
    return
  text.add '['
  for c in value:
    text.addSeparator
    text.addInt ord(c)
  text.add ']'

func addAddress(text: var string, address: pointer) =
  text.add(if address == nil: "null" else: $cast[int](address))

proc save[T](text: var string, value: T, visited: var Visited) =
  when T is distinct:
    save(text, distinctBase(value), visited)
  elif T is string:
    addText(text, value)
  elif T is cstring:
    if value == nil: text.add "null" else: addText(text, $value)
  elif T is char:
    if ord(value) < 128: escapeJson($value, text) else: text.addInt ord(value)
  elif T is enum:
    escapeJson($value, text)
  elif T is SomeFloat:
    # JSON has no numbers for the infinities and NaN.
    if value - value == 0: text.add $value else: escapeJson($value, text)
  elif T is bool | SomeInteger:
    text.add $value
  elif T is seq | array | set:
    text.add '['
    for element in value:
      addSeparator text
      when T is set: text.addInt ord(element)
      else: save(text, element, visited)
    text.add ']'
  elif T is object | tuple:
    text.add '{'
    var index = 0
    for name, field in fieldPairs(value):
      addSeparator text
      text.add '"' & (when T is tuple: "Field" & $index else: name) & "\": "
      save(text, field, visited)
      inc index
    text.add '}'
  elif T is ref:
    if value.isNil: text.add "null"
    elif hasKeyOrPut(visited, cast[int](value), nil): text.addInt cast[int](value)
    else:
      text.add '[' & $cast[int](value) & ", "
      save(text, value[], visited)
      text.add ']'
  elif T is (proc) and sizeof(T) > sizeof(pointer):
    addAddress(text, rawProc(value))
  else:
    addAddress(text, cast[pointer](value))

proc skipEvent(parser: var JsonParser, kind: JsonEventKind): bool =
  result = parser.kind == kind
  if result: parser.next

proc pass(parser: var JsonParser, kind: JsonEventKind, expected: string) =
  if not parser.skipEvent(kind): parser.raiseParseErr expected

proc takeText(parser: var JsonParser, kinds: set[JsonEventKind], expected: string): string =
  if parser.kind notin kinds: parser.raiseParseErr expected
  result = parser.str
  parser.next

proc takeInteger(parser: var JsonParser): BiggestInt =
  if parser.kind != jsonInt: parser.raiseParseErr "int"
  result = parser.getInt
  parser.next

proc takeString(parser: var JsonParser): string =
  result = ""
  if parser.skipEvent(jsonArrayStart):
    while not parser.skipEvent(jsonArrayEnd): result.add char(parser.takeInteger)
  elif not parser.skipEvent(jsonNull):
    result = parser.takeText({jsonString}, "string")

proc takeFloat(parser: var JsonParser): float =
  parseFloat(parser.takeText({jsonInt, jsonFloat, jsonString}, "float"))

proc takeAddress(parser: var JsonParser): pointer =
  if parser.skipEvent(jsonNull): nil else: cast[pointer](int(parser.takeInteger))

proc restore[T](parser: var JsonParser, value: var T, visited: var Visited) =
  when T is distinct:
    restore(parser, distinctBase(T)(value), visited)
  elif T is string:
    value = takeString(parser)
  elif T is cstring:
    value = nil
    if not skipEvent(parser, jsonNull):
      let text = takeString(parser)
      value = cast[cstring](alloc0(text.len + 1))
      copyMem(value, cstring(text), text.len)
  elif T is char:
    value = T(if kind(parser) == jsonInt: char(takeInteger(parser)) else: (takeString(parser) & '\0')[0])
  elif T is bool:
    value = skipEvent(parser, jsonTrue)
    if not value: pass(parser, jsonFalse, "'true' or 'false'")
  elif T is enum:
    let name = takeText(parser, {jsonString}, "string for an enum")
    for code in ord(low(T)) .. ord(high(T)):
      value = cast[T](code)
      if $value == name: return
    raiseParseErr(parser, "a value of " & $T)
  elif T is SomeUnsignedInt:
    value = T(parseBiggestUInt(takeText(parser, {jsonInt}, "int")))
  elif T is SomeInteger:
    value = T(takeInteger(parser))
  elif T is SomeFloat:
    value = T(takeFloat(parser))
  elif T is seq | set:
    value = default(T)
    if skipEvent(parser, jsonNull): return
    pass(parser, jsonArrayStart, "'['")
    while not skipEvent(parser, jsonArrayEnd):
      when T is set:
        value.incl typeof(items(value))(takeInteger(parser))
      else:
        value.setLen value.len + 1
        restore(parser, value[value.high], visited)
  elif T is array:
    pass(parser, jsonArrayStart, "'['")
    for element in mitems(value): restore(parser, element, visited)
    pass(parser, jsonArrayEnd, "']'")
  elif T is object | tuple:
    pass(parser, jsonObjectStart, "'{'")
    value = zeroDefault(T)
    while not skipEvent(parser, jsonObjectEnd):
      let key = takeText(parser, {jsonString}, "string for a field name")
      var index = 0
      var known = false
      for name, field in fieldPairs(value):
        if not known and key == (when T is tuple: "Field" & $index else: name):
          known = true
          var loaded = zeroDefault(typeof(field))
          restore(parser, loaded, visited)
          {.cast(uncheckedAssign).}:
            field = move(loaded)
        inc index
      if not known: raise newException(ValueError, "invalid field name: " & key)
  elif T is ref:
    if skipEvent(parser, jsonNull):
      value = nil
    elif skipEvent(parser, jsonArrayStart):
      new value
      `[]=`(visited, int(takeInteger(parser)), cast[pointer](value))
      restore(parser, value[], visited)
      pass(parser, jsonArrayEnd, "']'")
    else:
      value = cast[T](getOrDefault(visited, int(takeInteger(parser))))
  elif T is (proc) and sizeof(T) > sizeof(pointer):
    value = nil
    cast[ptr pointer](addr value)[] = takeAddress(parser)
  else:
    value = cast[T](takeAddress(parser))

proc load*[T](s: Stream, data: var T) =
  ## Reads `data` from `s`. Raises `JsonParsingError` if the text does not fit its type.
  var parser = JsonParser()
  var visited = Visited()
  open(parser, s, "unknown file")
  next parser
  restore(parser, data, visited)

proc `$$`*[T](x: T): string =
  ## The text that `to` turns back into `x`.
  result = ""
  var visited = Visited()
  save(result, x, visited)

proc store*[T](s: Stream, data: T) =
  ## Writes `data` to `s`.
  write(s, $$data)

proc to*[T](data: string): T =
  ## The value that `$$` saved as `data`.
  result = zeroDefault(T)
  load(newStringStream(data), result)
