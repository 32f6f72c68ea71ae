## `async`, `await` and `multisync`.
##
## An async procedure's body becomes a closure iterator that yields each future it waits for.

import asyncfutures, macros, private/textbytes

type Rewrite = object
  exit: NimNode ## The label of the block around the body.
  returnsValue: bool

const procedureKinds = {nnkProcDef, nnkFuncDef, nnkMethodDef, nnkConverterDef, nnkIteratorDef, nnkMacroDef, nnkLambda, nnkDo}

macro rejectAwait(future: untyped): untyped =
  error("Can only 'await' inside a proc marked as 'async'. Use 'waitFor' when calling an 'async' proc in a non-async scope instead", future)

template await*(f: typed): untyped =
  ## Only futures can be awaited.
  {.error: "await expects Future[T], got " & $typeof(f).}

template await*[T](f: Future[T]): auto =
  ## In an async procedure, lets other work run until `f` has finished, and gives its value or raises its error.
  when not declared(insideAsyncBody): rejectAwait(f)
  let awaited = f
  yield FutureBase(awaited)
  read(awaited)

macro resultIfValue(last: typed): untyped =
  if last.typeKind in {ntyNone, ntyVoid, ntyStmt}: last else: newAssignment(ident"result", last)

proc withReturnsAsBreaks(node: NimNode, rewrite: Rewrite): NimNode =
  result = node
  if node.kind == nnkReturnStmt:
    result = newNimNode(nnkStmtList, node)
    if node[0].kind != nnkEmpty:
      let value = node[0].withReturnsAsBreaks(rewrite)
      result.add(if rewrite.returnsValue: newTree(nnkAsgn, ident"result", value) else: value)
      result[0].copyLineInfo value
    result.add newTree(nnkBreakStmt, rewrite.exit)
  elif node.kind notin procedureKinds:
    for index in 0 ..< node.len: node[index] = node[index].withReturnsAsBreaks(rewrite)

proc assignsResult(node: NimNode): bool =
  if node.kind == nnkAsgn and node[0].kind in {nnkIdent, nnkSym} and node[0].eqIdent("result"): return true
  result = false
  if node.kind notin procedureKinds + {nnkTemplateDef}:
    for child in node: result = result or child.assignsResult

proc withFinalValueKept(node: NimNode): NimNode =
  ## Follows the branches to each last statement, since one that has a value is the result.
  result = node
  case node.kind
  of nnkStmtList, nnkBlockStmt, nnkPragmaBlock, nnkElifBranch, nnkElse, nnkOfBranch, nnkExceptBranch:
    if node.len > 0: node[^1] = node[^1].withFinalValueKept
  of nnkIfStmt, nnkWhenStmt, nnkCaseStmt, nnkTryStmt:
    if node.kind != nnkIfStmt or node[^1].kind == nnkElse:
      for index in ord(node.kind == nnkCaseStmt) ..< node.len: node[index] = node[index].withFinalValueKept
  of nnkCall, nnkCommand, nnkInfix, nnkPrefix, nnkCallStrLit, nnkIdent, nnkSym, nnkOpenSymChoice, nnkClosedSymChoice,
      nnkDotExpr, nnkPar, nnkStmtListExpr, nnkBracketExpr:
    result = newCall(bindSym"resultIfValue", node)
  of nnkCharLit .. nnkNilLit, nnkObjConstr, nnkTupleConstr, nnkBracket, nnkCurly, nnkTableConstr, nnkCast,
      nnkIfExpr, nnkLambda, nnkCurlyExpr:
    result = newAssignment(ident"result", node)
  else: discard

proc typeArgument(node: NimNode, generic: string): NimNode =
  ## The `T` of `generic[T]`, also in the form that a template leaves; nil for any other type.
  result = nil
  if node.kind == nnkBracketExpr and node.len == 2 and node[0].eqIdent(generic): result = node[1]
  elif node.kind in {nnkCall, nnkCommand} and node.len == 2 and node[0].eqIdent("owned"): result = node[1].typeArgument(generic)
  elif node.kind == nnkCall and node.len == 3 and node[0].eqIdent("[]") and node[1].eqIdent(generic): result = node[2]

proc valueTypeOf(returnType: NimNode): NimNode =
  result = if returnType.kind == nnkEmpty or returnType.eqIdent("void"): ident"void" else: returnType.typeArgument("Future")
  if result == nil: error("Expected return type of 'Future' got '" & repr(returnType) & "'", returnType)

proc futureOf(valueType: NimNode): NimNode = newTree(nnkBracketExpr, bindSym"Future", valueType)

proc outputsOf(parameters: NimNode): NimNode =
  result = newNimNode(nnkBracket)
  for index in 1 ..< parameters.len:
    let held = parameters[index][^2].typeArgument("FutureVar")
    if held != nil:
      for name in parameters[index][0 .. ^3]: result.add newCall(bindSym"FutureBase", newCall(futureOf(held), name))

proc hasPragma(routine: NimNode, name: string): bool =
  result = false
  for pragma in routine.pragma: result = result or (pragma.kind in {nnkIdent, nnkSym} and pragma.eqIdent(name))

template declareResult(valueType: untyped) =
  when valueType isnot void:
    {.push warning[ResultShadowed]: off.}
    var result {.inject.}: valueType
    {.pop.}

template storeResult(future, valueType, value: untyped) =
  when valueType isnot void: storeAsyncResult(future, move(value))

proc asyncBody(routine, valueType: NimNode): NimNode =
  let name = if routine.kind in {nnkLambda, nnkDo}: "anonymous" else: repr(routine.name)
  let rewrite = Rewrite(exit: genSym(nskLabel, "body"), returnsValue: not valueType.eqIdent("void"))
  let future = genSym(nskLet, "future")
  let steps = genSym(nskIterator, name & " (Async)")
  var body = routine.body
  result = newStmtList()
  if body.kind == nnkStmtList and body.len > 0 and body[0].kind == nnkCommentStmt: result.add body[0]
  if rewrite.returnsValue and not body.assignsResult: body = body.withFinalValueKept
  let scope = newStmtList(newConstStmt(newTree(nnkPragmaExpr, ident"insideAsyncBody", newTree(nnkPragma, ident"used")), newLit(true)))
  if rewrite.returnsValue: scope.add getAst(declareResult(valueType))
  scope.add newBlockStmt(rewrite.exit, body.withReturnsAsBreaks(rewrite))
  if rewrite.returnsValue: scope.add getAst(storeResult(future, valueType, ident"result"))
  let pragmas = newTree(nnkPragma, ident"closure")
  if routine.hasPragma("gcsafe"): pragmas.add ident"gcsafe"
  let start = newCall(bindSym"runAsyncBody", future, steps)
  let outputs = outputsOf(routine.params)
  if outputs.len > 0: start.add newCall(ident"@", outputs)
  result.add newLetStmt(future, newCall(newTree(nnkBracketExpr, bindSym"newFuture", valueType), newLit(name)))
  result.add newProc(steps, [bindSym"FutureBase"], newBlockStmt(scope), nnkIteratorDef, pragmas)
  result.add start, newTree(nnkReturnStmt, future)

proc asAsync(routine: NimNode): NimNode =
  result = routine
  if routine.kind == nnkStmtList:
    for index in 0 ..< routine.len: routine[index] = asAsync(routine[index])
    return
  if routine.kind notin {nnkProcTy, nnkProcDef, nnkMethodDef, nnkLambda, nnkDo}:
    error("Cannot transform this node kind into an async proc. proc/method definition or lambda node expected.", routine)
  let parameters = if routine.kind == nnkProcTy: routine[0] else: routine.params
  let valueType = valueTypeOf(parameters[0])
  if parameters[0].typeArgument("Future") == nil: parameters[0] = futureOf(valueType)
  if routine.kind == nnkProcTy: return
  if routine.hasPragma("discardable"):
    error("Cannot make async proc discardable. Futures have to be checked with `asyncCheck` instead of discarded", routine)
  if routine.body.kind != nnkEmpty: routine.body = asyncBody(routine, valueType)

macro async*(prc: untyped): untyped =
  ## Makes a procedure that returns a `Future` and may `await` others. It runs up to the first
  ## unfinished one when it is called. Its `result`, `return` and exceptions go to the future.
  asAsync(prc)

proc namesAsync(typeNode: NimNode): bool =
  let text = repr(typeNode).lowerAscii
  result = false
  for start in 0 ..< text.len: result = result or "async".standsAt(text, start)

proc alternative(typeNode: NimNode, wantsAsync: bool): NimNode =
  result = typeNode
  if typeNode.kind == nnkInfix and (typeNode[0].eqIdent("|") or typeNode[0].eqIdent("or")) and
      typeNode[1].namesAsync != typeNode[2].namesAsync:
    result = if typeNode[1].namesAsync == wantsAsync: typeNode[1] else: typeNode[2]

template declarePlainAwait() =
  template await(value: typed): untyped {.used, inject.} = value

proc variant(routine: NimNode, wantsAsync: bool): NimNode =
  result = copyNimTree(routine)
  let parameters = result.params
  let valueType = valueTypeOf(parameters[0]).alternative(wantsAsync)
  parameters[0] = if wantsAsync: futureOf(valueType) elif valueType.eqIdent("void"): newEmptyNode() else: valueType
  for index in 1 ..< parameters.len: parameters[index][^2] = parameters[index][^2].alternative(wantsAsync)
  if wantsAsync: result = asAsync(result)
  elif result.body.kind != nnkEmpty: result.body = newStmtList(getAst(declarePlainAwait()), result.body)

macro multisync*(prc: untyped): untyped =
  ## Makes two procedures from one whose parameters have types like `Socket | AsyncSocket`:
  ## an async one, and a blocking one in which `await` does nothing.
  newStmtList(prc.variant(wantsAsync = true), prc.variant(wantsAsync = false))
