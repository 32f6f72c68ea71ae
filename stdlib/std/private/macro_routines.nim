# The parts of routine definitions, and of names. Part of `std/macros`.

func name*(someProc: NimNode): NimNode =
  ## A routine's name, without its export marker or backticks.
  someProc.expectKind RoutineNodes
  result = someProc[0]
  if result.kind == nnkPostfix: result = result[1]
  if result.kind == nnkAccQuoted: result = result[0]

func `name=`*(someProc: NimNode; val: NimNode) =
  ## Renames a routine. Its export marker stays.
  someProc.expectKind RoutineNodes
  if someProc[0].kind == nnkPostfix: someProc[0][1] = val
  else: someProc[0] = val

func paramsIndex(routine: NimNode): int =
  if routine.kind in {nnkProcTy, nnkIteratorTy}: return 0
  routine.expectKind RoutineNodes
  3

func params*(someProc: NimNode): NimNode =
  ## The `nnkFormalParams` of a routine or a proc type.
  someProc[someProc.paramsIndex]

func `params=`*(someProc: NimNode; params: NimNode) =
  ## Replaces a routine's result type and parameters.
  params.expectKind nnkFormalParams
  someProc[someProc.paramsIndex] = params

func pragma*(someProc: NimNode): NimNode =
  ## The pragmas of a routine or a proc type.
  someProc[someProc.paramsIndex + 1]

func `pragma=`*(someProc: NimNode; val: NimNode) =
  ## Replaces a routine's pragma list.
  val.expectKind {nnkEmpty, nnkPragma}
  someProc[someProc.paramsIndex + 1] = val

func addPragma*(someProc, pragma: NimNode) =
  ## Appends one pragma to a routine's list.
  let index = someProc.paramsIndex + 1
  if someProc[index].kind == nnkEmpty: someProc[index] = newNimNode(nnkPragma, someProc)
  someProc[index].add pragma

func bodyIndex(node: NimNode): int =
  case node.kind
  of RoutineNodes: 6
  of nnkBlockStmt, nnkWhileStmt, nnkForStmt: node.len - 1
  else: error("Invalid node kind " & $node.kind & " for macros.`body`", node)

func body*(someProc: NimNode): NimNode =
  ## The body of a routine, a block or a loop.
  someProc[someProc.bodyIndex]

func `body=`*(someProc: NimNode, val: NimNode) =
  ## Replaces the body of a routine, a loop or a block.
  someProc[someProc.bodyIndex] = val

func basename*(a: NimNode): NimNode =
  ## The identifier inside a name that has an export marker, a prefix or pragmas.
  case a.kind
  of nnkIdent, nnkSym, nnkAccQuoted: a
  of nnkPostfix, nnkPrefix: a[1]
  of nnkPragmaExpr: a[0].basename
  else: error("Do not know how to get basename of (" & a.treeRepr & ")\n" & a.repr, a)

func rename(node, model: NimNode) {.compileTimeHook: "node.setName".}

func `basename=`*(a: NimNode; val: string) =
  ## Changes the name inside an export marker or a pragma expression.
  case a.kind
  of nnkIdent: a.rename ident(val)
  of nnkPostfix, nnkPrefix: a[1] = ident(val)
  of nnkPragmaExpr: `basename=`(a[0], val)
  else: error("Do not know how to get basename of (" & a.treeRepr & ")\n" & a.repr, a)

func hasArgOfName*(params: NimNode; name: string): bool =
  ## Whether an `nnkFormalParams` has a parameter of that name.
  params.expectKind nnkFormalParams
  for group in 1 ..< params.len:
    for index in 0 ..< params[group].len - 2:
      if params[group][index].basename.eqIdent(name): return true

func addIdentIfAbsent*(dest: NimNode, ident: string) =
  ## Appends a name to a list of pragmas that does not have it, alone or with a value.
  for entry in dest:
    if (if entry.kind == nnkExprColonExpr: entry[0] else: entry).eqIdent(ident): return
  dest.add newIdentNode(ident)

func extractDocCommentsAndRunnables*(n: NimNode): NimNode =
  ## A list of the documentation comments and `runnableExamples` that `n` starts with.
  result = newStmtList()
  for child in n:
    let isExample = child.kind in {nnkCall, nnkCommand} and child[0].eqIdent("runnableExamples")
    if child.kind != nnkCommentStmt and not isExample: break
    result.add child
