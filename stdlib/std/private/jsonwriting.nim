## JSON trees as text.

import ../tables, jsonnodes, textbytes

func escapeJsonUnquoted*(s: string; result: var string) =
  ## Appends `s` as it stands between the quotes of a JSON string.
  var plain = 0
  for index in 0 ..< s.len:
    let c = s[index]
    if c >= ' ' and c != '"' and c != '\\': continue
    result.addRange(s, plain, index)
    plain = index + 1
    case c
    of '"': result.add "\\\""
    of '\\': result.add "\\\\"
    of '\b': result.add "\\b"
    of '\t': result.add "\\t"
    of '\n': result.add "\\n"
    of '\v': result.add "\\u000b"
    of '\f': result.add "\\f"
    of '\r': result.add "\\r"
    else:
      result.add "\\u00"
      result.addHexByte c
  if plain == 0: result.add s else: result.addRange(s, plain, s.len)

func escapeJsonUnquoted*(s: string): string =
  ## `s` as it stands between the quotes of a JSON string.
  result = newStringOfCap(s.len)
  escapeJsonUnquoted(s, result)

func escapeJson*(s: string; result: var string) =
  ## Appends `s` as a JSON string.
  result.add '"'
  escapeJsonUnquoted(s, result)
  result.add '"'

func escapeJson*(s: string): string =
  ## `s` as a JSON string.
  result = newStringOfCap(s.len + 2)
  escapeJson(s, result)

func breakLine(text: var string, indent, depth: int) {.inline.} =
  if indent >= 0:
    text.add '\n'
    for _ in 1 .. indent * depth: text.add ' '

func addNode(text: var string, node: JsonNode, indent, depth: int) {.raises: [], gcsafe.} =
  ## A negative `indent` writes no white space at all.
  if node.isNil:
    text.add "null"
    return
  case node.kind
  of JNull: text.add "null"
  of JBool: text.add(if node.bval: "true" else: "false")
  of JInt: text.addInt node.num
  of JFloat: text.addFloat node.fnum
  of JString:
    if node.isRawNumber: text.add node.str else: escapeJson(node.str, text)
  of JArray:
    text.add '['
    for index in 0 ..< node.elems.len:
      if index > 0: text.add ','
      text.breakLine(indent, depth + 1)
      text.addNode(node.elems[index], indent, depth + 1)
    if node.elems.len > 0: text.breakLine(indent, depth)
    text.add ']'
  of JObject:
    text.add '{'
    var started = false
    for key, member in node.fields:
      if started: text.add ','
      started = true
      text.breakLine(indent, depth + 1)
      escapeJson(key, text)
      text.add ':'
      if indent >= 0: text.add ' '
      text.addNode(member, indent, depth + 1)
    if started: text.breakLine(indent, depth)
    text.add '}'

func toUgly*(result: var string, node: JsonNode) =
  ## Appends `node` without white space.
  result.addNode(node, -1, 0)

func pretty*(node: JsonNode, indent = 2): string =
  ## `node` with each element and member on a line of its own.
  result = ""
  result.addNode(node, max(indent, 0), 0)

func `$`*(node: JsonNode): string =
  ## `node` without white space.
  result = ""
  result.toUgly node
