## Short forms for lambdas, procedure types, comprehensions and debugging.

import std/macros
import private/threading

proc splitPragmas(head: NimNode): tuple[bare, pragmas: NimNode] =
  if head.kind == nnkPragmaExpr: (head[0], head[1]) else: (head, newEmptyNode())

proc listed(node: NimNode): seq[NimNode] =
  if node.kind in {nnkPar, nnkTupleConstr}: node[0 .. ^1] else: @[node]

proc lambdaParameters(list, returnType: NimNode): NimNode =
  ## A name without a type takes that of the next name that has one, or else `auto`.
  result = newTree(nnkFormalParams, returnType)
  var shared = ident"auto"
  let entries = listed(list)
  for index in countdown(entries.high, 0):
    var name = entries[index]
    if name.kind == nnkExprColonExpr:
      shared = name[1]
      name = name[0]
    if name.kind in {nnkOpenSymChoice, nnkClosedSymChoice, nnkOpenSym}: name = name[0]
    if name.kind notin {nnkIdent, nnkSym, nnkAccQuoted}: error("Incorrect procedure parameter.", name)
    result.insert(1, newIdentDefs(if name.kind == nnkSym: ident(name.strVal) else: name, shared))

macro `=>`*(p, b: untyped): untyped =
  ## An anonymous procedure: `x => x + 1`, `(a, b: int) => a + b`, or with a
  ## result type and pragmas, `(a: int) -> int {.noSideEffect.} => a`.
  var (head, pragmas) = splitPragmas(p)
  var returnType = ident"auto"
  if head.kind == nnkPar and head.len == 1 and head[0].kind == nnkInfix: head = head[0]
  if head.kind == nnkInfix and head[0].eqIdent("->"):
    returnType = head[2]
    head = head[1]
    if returnType.kind == nnkPragmaExpr: (returnType, pragmas) = splitPragmas(returnType)
    if head.kind == nnkPragmaExpr: (head, pragmas) = splitPragmas(head)
  newNimNode(nnkLambda, b).add(newEmptyNode(), newEmptyNode(), newEmptyNode(),
    lambdaParameters(head, returnType), pragmas, newEmptyNode(), b)

macro `->`*(p, b: untyped): untyped =
  ## A procedure type: `(int, string) -> bool`, or with pragmas, `int {.nimcall.} -> int`.
  let (head, pragmas) = splitPragmas(p)
  let parameters = newTree(nnkFormalParams, b)
  for index, entry in listed(head):
    parameters.add(if entry.kind == nnkExprColonExpr: newIdentDefs(entry[0], entry[1])
                   else: newIdentDefs(ident("i" & $index), entry))
  newTree(nnkProcTy, parameters, pragmas)

macro dump*(x: untyped): untyped =
  ## Prints the source of the expression `x` and its value.
  newCall(bindSym"debugEcho", newLit(x.repr & " = "), x)

macro describeExpansion(source: static string; expanded: typed): string =
  let label = source & ": " & expanded.repr
  if expanded.typeKind in {ntyVoid, ntyNone, ntyStmt}: newLit(label)
  else: infix(newLit(label & " = "), "&", prefix(expanded, "$"))

macro dumpToString*(x: untyped): string =
  ## The source of `x`, what it expands to, and its value if it has one.
  newCall(bindSym"describeExpansion", newLit(x.repr), x)

macro capture*(locals: varargs[typed], body: untyped): untyped =
  ## Runs `body` with its own copies of `locals`, so that a closure made in a
  ## loop keeps the values of its iteration.
  var parameters = @[ident"auto"]
  var values: seq[NimNode] = @[]
  for local in (if locals.len == 1 and locals[0].kind == nnkBracket: locals[0] else: locals):
    let symbol = if local.kind == nnkHiddenDeref: local[0] else: local
    if symbol.kind != nnkSym: error("The argument to be captured `" & local.repr & "` is not a pure identifier.", local)
    if symbol.eqIdent("result"): error("The variable name cannot be `result`!", local)
    parameters.add newIdentDefs(ident(symbol.strVal), newCall("typeof", local))
    values.add local
  newCall(newProc(newEmptyNode(), parameters, body, nnkLambda), values)

macro dup*[T](arg: T, calls: varargs[untyped]): T =
  ## A copy of `arg` after the in-place `calls`. The copy is their first
  ## argument, or stands where a `_` does; `name = value` sets a field.
  let copy = genSym(nskVar, "dupResult")
  result = newTree(nnkStmtListExpr, newVarStmt(copy, arg))
  for step in calls: result.add withSubject(step, copy)
  result.add copy

type Collected = enum
  intoSeq, intoSet, intoTable

proc rewriteTails(node: NimNode; leaf: proc (value: NimNode): NimNode): NimNode =
  ## A copy of `node` with `leaf` applied to each expression that ends a path through it.
  result = copyNimNode(node)
  case node.kind
  of nnkStmtList, nnkStmtListExpr, nnkBlockStmt, nnkBlockExpr, nnkForStmt, nnkWhileStmt, nnkPar,
     nnkElifBranch, nnkElifExpr, nnkElse, nnkElseExpr, nnkOfBranch, nnkExceptBranch:
    for index, child in node: result.add(if index == node.len - 1: rewriteTails(child, leaf) else: child)
  of nnkIfStmt, nnkIfExpr, nnkWhenStmt, nnkTryStmt, nnkCaseStmt:
    for index, child in node: result.add(if index == 0 and node.kind == nnkCaseStmt: child else: rewriteTails(child, leaf))
  of nnkFinally, nnkContinueStmt, nnkBreakStmt, nnkRaiseStmt, nnkReturnStmt, nnkDiscardStmt:
    result = node
  else:
    result = leaf(node)

proc collectedKind(value: NimNode): Collected =
  if value.kind == nnkTableConstr and value.len == 1: intoTable
  elif value.kind == nnkCurly and value.len == 1: intoSet
  else: intoSeq

proc partsOf(value: NimNode): seq[NimNode] =
  case collectedKind(value)
  of intoTable: value[0][0 .. 1]
  of intoSet: @[value[0]]
  of intoSeq: @[value]

proc comprehension(init, body: NimNode): NimNode =
  const adders: array[Collected, string] = ["add", "incl", "[]="]
  const makers: array[Collected, string] = ["newSeq", "initHashSet", "initTable"]
  let target = genSym(nskVar, "collectResult")
  var kind = intoSeq
  let filling = rewriteTails(body) do (value: NimNode) -> NimNode:
    kind = collectedKind(value)
    newCall(adders[kind], target).add(partsOf(value))
  let maker = if init == nil: ident(makers[kind]) elif init.kind in nnkCallKinds: init[0] else: init
  let instance = newTree(nnkBracketExpr, maker)
  # Inside `typeof`, a loop or an `if` without `else` has the type of its last expression.
  for part in 0 .. ord(kind == intoTable):
    let wanted = part
    instance.add newCall("typeof", copyNimTree(rewriteTails(body, proc (value: NimNode): NimNode = partsOf(value)[wanted])))
  let creation = newCall(instance)
  if init != nil and init.kind in nnkCallKinds: creation.add init[1 .. ^1]
  newTree(nnkStmtListExpr, newVarStmt(target, creation), filling, target)

macro collect*(init, body: untyped): untyped =
  ## Builds the collection that `init` makes from what the loops of `body` end
  ## in: `value` is added, `{value}` is included, and `{key: value}` is assigned.
  comprehension(init, body)

macro collect*(body: untyped): untyped =
  ## `collect` into a `seq`, a `HashSet` or a `Table`, by the form of the last expression.
  comprehension(nil, body)
