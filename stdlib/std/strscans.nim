## Extracting values from text with `scanf` patterns, or with `scanp` grammars.
##
## In a `scanf` pattern, text stands for itself, and:
##
## | place | reads |
## |---|---|
## | `$i`, `$b`, `$o`, `$h` | a decimal, binary, octal or hexadecimal integer |
## | `$f`, `$w`, `$c` | a float, an identifier, one character |
## | `$*`, `$+` | text up to the pattern's next literal; `$+` at least one character |
## | `$s`, `$$`, `$.` | skips white space; a dollar sign; the end of the input |
## | `${name}` | by `name(input, variable, start)`, which returns the length, or 0 to fail |
## | `$[name]` | skips what `name(input, start)` returns |
##
## Nothing is retried, and variables keep what was read before a failure.

import std/[macros, parseutils]
import private/textspans

type Piece = object
  ## A part of a `scanf` pattern: the letter after `$`, or `'\0'` for a literal.
  kind: char
  text: string

proc piecesOf(pattern: string): seq[Piece] =
  result = @[]
  var at = 0
  while at < pattern.len:
    let kind = if pattern[at] == '$' and at + 1 < pattern.len: pattern[at + 1] else: '\0'
    if kind in {'\0', '$'}:
      if result.len == 0 or result[^1].kind != '\0': result.add Piece()
      result[^1].text.add pattern[at]
      at += 1 + ord(kind == '$')
      continue
    if kind notin {'i', 'b', 'o', 'h', 'f', 'w', 'c', '*', '+', 's', '.', '{', '['}: error("invalid format string: " & pattern)
    at += 2
    let first = at
    var depth = ord(kind in {'{', '['})
    while depth > 0:
      if at == pattern.len: error("a matcher is not closed in the format string: " & pattern)
      depth += ord(pattern[at] == kind) - ord(pattern[at] == succ(kind, 2))
      inc at
    result.add Piece(kind: kind, text: span(pattern, first, at - 1))

func moved(at: var int; length: int; required = true): bool {.inline.} =
  at += length
  length > 0 or not required

func takeRest(input: string; token: var string; start: int): int =
  token = span(input, start, input.len)
  token.len

proc matcherCall(source: string; arguments: openArray[NimNode]): NimNode =
  let written = parseExpr(source)
  result = newCall(if written.kind in nnkCallKinds: written[0] else: written, arguments)
  if written.kind in nnkCallKinds: result.add written[1 .. ^1]

proc scanning(input: NimNode; pieces: seq[Piece]; variables: seq[NimNode]): NimNode =
  let (text, at) = (genSym(nskLet, "text"), genSym(nskVar, "at"))
  var condition = newLit(true)
  var used = 0
  for index, piece in pieces:
    var target: NimNode = nil
    if piece.kind notin {'\0', 's', '.', '['}:
      if used == variables.len: error("no variable given for the pattern's $" & piece.kind, input)
      target = variables[used]
      inc used
    let delimited = index < pieces.high and pieces[index + 1].kind == '\0'
    let length = case piece.kind
      of '\0': newCall(bindSym"skip", text, newLit(piece.text), at)
      of 'i': newCall(bindSym"parseInt", text, target, at)
      of 'b': newCall(bindSym"parseBin", text, target, at)
      of 'o': newCall(bindSym"parseOct", text, target, at)
      of 'h': newCall(bindSym"parseHex", text, target, at)
      of 'f': newCall(bindSym"parseFloat", text, target, at)
      of 'w': newCall(bindSym"parseIdent", text, target, at)
      of 'c': newCall(bindSym"parseChar", text, target, at)
      of 's': newCall(bindSym"skipWhitespace", text, at)
      of '{': matcherCall(piece.text, [text, target, at])
      of '[': matcherCall(piece.text, [text, at])
      of '.': newCall(bindSym"ord", infix(at, ">=", newCall(bindSym"len", text)))
      elif delimited: newCall(bindSym"parseUntil", text, target, newLit(pieces[index + 1].text), at)
      else: newCall(bindSym"takeRest", text, target, at)
    condition = infix(condition, "and", newCall(bindSym"moved", at, length, newLit(piece.kind notin {'*', 's', '['})))
  newTree(nnkStmtListExpr, newLetStmt(text, input), newVarStmt(at, newLit(0)), condition)

macro scanf*(input: string; pattern: static[string]; results: varargs[typed]): bool =
  ## Whether `input` starts with `pattern`; what its places read goes to `results`.
  var variables: seq[NimNode] = @[]
  for variable in results: variables.add variable
  scanning(input, piecesOf(pattern), variables)

macro scanTuple*(input: untyped; pattern: static[string]; matcherTypes: varargs[untyped]): untyped =
  ## Like `scanf`, but returns a tuple of the success and the values.
  ## `matcherTypes` are the types that the `${...}` places read.
  let pieces = piecesOf(pattern)
  var variables: seq[NimNode] = @[]
  var matchers = 0
  result = newNimNode(nnkStmtListExpr)
  for piece in pieces:
    var valueType: NimNode
    case piece.kind
    of 'i', 'b', 'o', 'h': valueType = ident"int"
    of 'f': valueType = ident"float"
    of 'c': valueType = ident"char"
    of 'w', '*', '+': valueType = ident"string"
    of '{':
      if matchers == matcherTypes.len: error("no type given for the matcher " & piece.text, input)
      valueType = matcherTypes[matchers]
      inc matchers
    else: continue
    variables.add genSym(nskVar, "value")
    result.add newVarStmt(variables[^1], newCall(bindSym"default", valueType))
  let success = genSym(nskLet, "success")
  result.add newLetStmt(success, scanning(input, pieces, variables)), newTree(nnkTupleConstr, success).add(variables)

template atom*(input: string; idx: int; c: char): bool =
  ## Whether `c` is next. Overload it, `hasNxt` and `nxt` to use `scanp` on another kind of input.
  idx < input.len and input[idx] == c

template atom*(input: string; idx: int; s: set[char]): bool =
  ## Whether one of `s` is next.
  idx < input.len and input[idx] in s

template hasNxt*(input: string; idx: int): bool =
  ## Whether any input is left.
  idx < input.len

template success*(x: int): bool =
  ## Whether the result of a matcher that `scanp` called means a match.
  x != 0

template nxt*(input: string; idx: int; step: int = 1) =
  ## Moves on by `step` characters.
  inc(idx, step)

proc filledIn(code, input, idx: NimNode): NimNode =
  if code.kind == nnkPrefix and code[0].repr == "$":
    if code[1].repr == "_": return newTree(nnkBracketExpr, input, idx)
    if code[1].eqIdent("input"): return input
    if code[1].eqIdent("index") or code[1].eqIdent("i"): return idx
  result = copyNimNode(code)
  for child in code: result.add filledIn(child, input, idx)

proc matching(rule, input, idx, action: NimNode): NimNode =
  ## An expression that consumes `rule` and tells whether that worked. `action`
  ## runs before each character is passed.
  proc sub(part: NimNode): NimNode = matching(part, input, idx, action)
  proc passing(test, step: NimNode): NimNode =
    let act = action.copy
    quote do:
      if `test`:
        `act`
        nxt(`input`, `idx`, `step`)
        true
      else: false
  proc repeating(part, least, most: NimNode): NimNode =
    let once = sub(part)
    quote do:
      block:
        var count = 0
        while count < `most` and hasNxt(`input`, `idx`):
          let before = `idx`
          if not `once`: break
          inc count
          if `idx` == before: break
        count >= `least`
  let unlimited = newLit(high(int))
  let operator = if rule.kind in {nnkPrefix, nnkInfix}: rule[0].repr else: ""
  case rule.kind
  of nnkCharLit, nnkCurly, nnkAccQuoted, nnkIdent, nnkSym:
    result = passing(newCall("atom", input, idx, rule), newLit(1))
  of nnkStrLit .. nnkTripleStrLit:
    result = newLit(true)
    for c in rule.strVal: result = infix(result, "and", sub(newLit(c)))
  of nnkPar, nnkTupleConstr, nnkArgList, nnkStmtList, nnkStmtListExpr:
    result = newLit(true)
    for part in rule: result = infix(result, "and", sub(part))
  of nnkCurlyExpr:
    result = repeating(rule[0], rule[1], rule[^1])
  of nnkCall, nnkCommand:
    let length = genSym(nskLet, "length")
    result = newTree(nnkStmtListExpr, newLetStmt(length, filledIn(rule, input, idx)), passing(newCall("success", length), length))
  elif rule.kind == nnkPrefix and operator in ["*", "+", "?"]:
    result = repeating(rule[1], newLit(ord(operator == "+")), if operator == "?": newLit(1) else: unlimited)
  elif rule.kind == nnkPrefix and operator == "~":
    let ahead = matching(rule[1], input, idx, newStmtList())
    let step = passing(newCall("hasNxt", input, idx), newLit(1))
    result = quote do:
      block:
        let before = `idx`
        let found = `ahead`
        if `idx` != before: nxt(`input`, `idx`, before - `idx`)
        if not found: discard `step`
        not found
  elif rule.kind == nnkInfix and operator == "->":
    result = matching(rule[1], input, idx, newStmtList(filledIn(rule[2], input, idx), action))
  elif rule.kind == nnkInfix and operator in ["^*", "^+"]:
    let later = prefix(newTree(nnkTupleConstr, rule[2], rule[1]), if operator == "^*": "*" else: "+")
    result = sub(prefix(newTree(nnkTupleConstr, rule[1], later), "?"))
  else:
    error("invalid pattern", rule)

macro scanp*(input, idx: typed; pattern: varargs[untyped]): bool =
  ## Whether `input` goes on at `idx` with `pattern`; `idx` moves past what matched.
  ##
  ## A pattern is made of characters, sets, strings and calls of matchers, with
  ## `*E`, `+E`, `?E`, `E{n, m}`, `~E` (one character where `E` does not match),
  ## `a ^* b` (`a`s separated by `b`) and `E -> action`. Actions and calls can use
  ## `$_` for the current character, `$input` and `$index`.
  var parts = newNimNode(nnkTupleConstr)
  for part in pattern: parts.add part
  matching(parts, input, idx, newStmtList())
