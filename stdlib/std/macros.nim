## Syntax trees for macros: reading them, building them, and asking what the checker knows about them.
##
## A routine with a `compileTimeHook` is a function of the compiler.

include private/macro_kinds

type
  BindSymRule* = enum ## Whether the symbols that `bindSym` finds may be joined by overloads at the place of use.
    brClosed,   ## They may not.
    brOpen,     ## They may, if the name is overloaded already.
    brForceOpen ## They always may.

  LineInfo* = object ## A place in a source file. Lines count from 1, and columns from 0.
    filename*: string
    line*, column*: int

# Reading and changing nodes

func kind*(n: NimNode): NimNodeKind {.compileTimeHook: "node.kind".} ## What sort of node this is.
func len*(n: NimNode): int {.compileTimeHook: "node.length".} ## The number of children.
func `==`*(a, b: NimNode): bool {.intrinsic: "equal".} ## Whether two trees have the same structure.
func `[]`*(n: NimNode, i: int): NimNode {.compileTimeHook: "node.child".} ## The child at that place.
func `[]=`*(n: NimNode, i: int, child: NimNode) {.compileTimeHook: "node.setChild".}
  ## Replaces the child at that place.
func last*(node: NimNode): NimNode {.compileTimeHook: "node.last".} ## The last child.
func `[]`*(n: NimNode, i: BackwardsIndex): NimNode =
  ## The child at that place.
  n[n.len - int(i)]
func `[]=`*(n: NimNode, i: BackwardsIndex, child: NimNode) =
  ## Replaces the child at that place.
  n[n.len - int(i)] = child

func `[]`*[T, U: Ordinal](n: NimNode, x: HSlice[T, U]): seq[NimNode] =
  ## The children from `x.a` to `x.b`.
  let first = when T is BackwardsIndex: n.len - int(x.a) else: int(x.a)
  let final = when U is BackwardsIndex: n.len - int(x.b) else: int(x.b)
  for index in first .. final:
    result.add n[index]

func add*(father, child: NimNode): NimNode {.discardable, compileTimeHook: "node.add".}
  ## Appends a child, and returns `father`.
func add*(father: NimNode, children: varargs[NimNode]): NimNode {.discardable, compileTimeHook: "node.addAll".}
  ## Appends the children, and returns `father`.
func insert*(a: NimNode; pos: int; b: NimNode) {.compileTimeHook: "node.insert".}
  ## Makes `b` child number `pos`. A gap before it is filled with empty nodes.
func del*(father: NimNode, idx = 0, n = 1) {.compileTimeHook: "node.delete".} ## Removes `n` children from `idx` on.

iterator items*(n: NimNode): NimNode {.inline.} =
  ## Each child, in order.
  for index in 0 ..< n.len:
    yield n[index]

iterator pairs*(n: NimNode): (int, NimNode) {.inline.} =
  ## Each child with its index.
  for index in 0 ..< n.len:
    yield (index, n[index])

iterator children*(n: NimNode): NimNode {.inline.} =
  ## The same as `items`.
  for index in 0 ..< n.len:
    yield n[index]

template findChild*(n: NimNode; cond: untyped): NimNode {.dirty.} =
  ## The first child, called `it`, for which `cond` holds, or `nil`.
  block:
    var firstMatchingChild: NimNode
    for it in n.children:
      if cond:
        firstMatchingChild = it
        break
    firstMatchingChild

template `or`*(x, y: NimNode): NimNode =
  ## `x`, unless it is `nil` or an empty node. Only then is `y` evaluated.
  let preferred = x
  if preferred.isNil or preferred.kind == nnkEmpty: y else: preferred

func intVal*(n: NimNode): BiggestInt {.compileTimeHook: "node.intValue".}
  ## The value of an integer or character literal, or of an enum field.
func floatVal*(n: NimNode): BiggestFloat {.compileTimeHook: "node.floatValue".} ## The value of a float literal.
func strVal*(n: NimNode): string {.compileTimeHook: "node.text".}
  ## The text of a string literal, a comment, an identifier or a symbol.
func `intVal=`*(n: NimNode, val: BiggestInt) {.compileTimeHook: "node.setIntValue".}
  ## Changes the value of an integer or character literal.
func `floatVal=`*(n: NimNode, val: BiggestFloat) {.compileTimeHook: "node.setFloatValue".}
  ## Changes the value of a float literal.
func `strVal=`*(n: NimNode, val: string) {.compileTimeHook: "node.setText".}
  ## Changes a string literal or a comment.

func eqIdent*(a: string; b: string): bool {.compileTimeHook: "node.sameName".}
  ## Whether two names are the same to Nim. A node may have an export marker or backticks.
func eqIdent*(a: NimNode; b: string): bool {.compileTimeHook: "node.sameName".}
  ## Whether both spell one name, by Nim's rules of style.
func eqIdent*(a: string; b: NimNode): bool {.compileTimeHook: "node.sameName".}
  ## Whether both spell one name, by Nim's rules of style.
func eqIdent*(a: NimNode; b: NimNode): bool {.compileTimeHook: "node.sameName".}
  ## Whether both spell one name, by Nim's rules of style.

func boolVal*(n: NimNode): bool =
  ## The truth that a `true`, a `false` or an integer literal stands for.
  if n.kind in {nnkIdent, nnkSym}: n.eqIdent("true") else: n.intVal != 0

func nodeID*(n: NimNode): int {.compileTimeHook: "node.identity".} ## A number that no other node has.

func copyNimNode*(n: NimNode): NimNode {.compileTimeHook: "node.copy".} ## A copy without children.
func copyNimTree*(n: NimNode): NimNode {.compileTimeHook: "node.copyTree".} ## A copy of the whole tree.
func copy*(node: NimNode): NimNode {.compileTimeHook: "node.copyTree".} ## The same as `copyNimTree`.

func copyChildrenTo*(src, dest: NimNode) =
  ## Appends a copy of each child of `src` to `dest`.
  for child in src:
    dest.add child.copyNimTree

# Places and messages

func lineInfoObj*(n: NimNode): LineInfo {.compileTimeHook: "node.place".} ## Where the node was written.
func copyLineInfo*(arg: NimNode, info: NimNode) {.compileTimeHook: "node.copyPlace".}
  ## Moves `arg` to the place of `info`.
func setLineInfo*(arg: NimNode, file: string, line: int, column: int) {.compileTimeHook: "node.setPlace".}
  ## Makes the node appear to be written at that place.
func setLineInfo*(arg: NimNode, lineInfo: LineInfo) =
  ## Makes the node appear to be written at that place.
  arg.setLineInfo(lineInfo.filename, lineInfo.line, lineInfo.column)

func `$`*(arg: LineInfo): string =
  ## `file(line, column)`
  arg.filename & "(" & $arg.line & ", " & $arg.column & ")"

func lineInfo*(arg: NimNode): string =
  ## Where the node was written, as `file(line, column)`.
  $arg.lineInfoObj

func error*(msg: string, n: NimNode = nil) {.noreturn, compileTimeHook: "node.error".}
  ## Ends the build with an error at the place of `n`.
func warning*(msg: string, n: NimNode = nil) {.compileTimeHook: "node.warning".}
  ## Reports a warning, at `n` if it is given.
func hint*(msg: string, n: NimNode = nil) {.compileTimeHook: "node.hint".} ## Reports a hint, at `n` if it is given.

func expectKind*(n: NimNode, k: NimNodeKind) =
  ## Stops the build with an error at `n` if it is of another kind.
  if n.kind != k: error("Expected a node of kind " & $k & ", got " & $n.kind, n)

func expectKind*(n: NimNode; k: set[NimNodeKind]) =
  ## Stops the build with an error at `n` if it is of another kind.
  if n.kind notin k: error("Expected one of " & $k & ", got " & $n.kind, n)

func expectMinLen*(n: NimNode, min: int) =
  ## Stops the build with an error at `n` if it has fewer children.
  if n.len < min: error("Expected a node with at least " & $min & " children, got " & $n.len, n)

func expectLen*(n: NimNode, len: int) =
  ## Stops the build with an error at `n` if it has too few or too many children.
  if n.len != len: error("Expected a node with " & $len & " children, got " & $n.len, n)

func expectLen*(n: NimNode, min, max: int) =
  ## Stops the build with an error at `n` if it has too few or too many children.
  if n.len < min or n.len > max:
    error("Expected a node with " & $min & ".." & $max & " children, got " & $n.len, n)

func expectIdent*(n: NimNode, name: string) =
  ## Stops the build with an error at `n` if it is not that name.
  if not n.eqIdent(name): error("Expected identifier to be `" & name & "` here", n)

# Symbols and types

func symKind*(symbol: NimNode): NimSymKind {.compileTimeHook: "symbol.kind".} ## What sort of thing a symbol names.
func isExported*(n: NimNode): bool {.compileTimeHook: "symbol.isExported".} ## Whether a symbol was declared with `*`.
func getImpl*(symbol: NimNode): NimNode {.compileTimeHook: "symbol.implementation".}
  ## A copy of the symbol's declaration, or a `nil` literal.
func owner*(sym: NimNode): NimNode {.deprecated, compileTimeHook: "symbol.owner".}
  ## The module, routine or type that declares a symbol.
func isInstantiationOf*(instanceProcSym, genProcSym: NimNode): bool {.compileTimeHook: "symbol.isInstanceOf".}
  ## Whether the first routine was made from the second, a generic.
func signatureHash*(n: NimNode): string {.compileTimeHook: "symbol.signatureHash".}
  ## A digest of a symbol's name, owner and type, which is the same in every build.
func symBodyHash*(s: NimNode): string {.compileTimeHook: "symbol.bodyHash".}
  ## A digest that also covers the symbol's implementation, and all that it uses.

func genSym*(kind: NimSymKind = nskLet; ident = ""): NimNode {.compileTimeHook: "symbol.generate".}
  ## A new symbol, which no name can refer to. The tree that it is used in must declare it.
func bindSym*(ident: string | NimNode, rule: BindSymRule = brClosed): NimNode {.intrinsic: "bindSym".}
  ## The symbol, or the choice of symbols, that a name has here.

func lookUp(name: string, rule: BindSymRule): NimNode {.compileTimeHook: "symbol.bind".}
func dynamicBindSym(name: string | NimNode, rule: BindSymRule): NimNode {.used.} =
  # The checker calls this for `bindSym` of a name that is not constant.
  lookUp(when name is string: name else: name.strVal, rule)

func getType*(n: NimNode): NimNode {.compileTimeHook: "type.outline".}
  ## The outline of a node's type. A type inside it may be a symbol, whose outline another call gives.
func getType*(n: typedesc): NimNode {.compileTimeHook: "typedesc.outline".}
  ## The outline of the type. It is inside `typeDesc[...]` unless `n` is one name.
func getTypeInst*(n: NimNode): NimNode {.compileTimeHook: "type.instance".} ## A node's type, as code would name it.
func getTypeInst*(n: typedesc): NimNode {.compileTimeHook: "typedesc.instance".}
  ## The type as it is named. It is inside `typeDesc[...]` unless `n` is one name.
func getTypeImpl*(n: NimNode): NimNode {.compileTimeHook: "type.implementation".}
  ## A node's type, as its definition would spell it out.
func getTypeImpl*(n: typedesc): NimNode {.compileTimeHook: "typedesc.implementation".}
  ## The structure of the type. It is inside `typeDesc[...]` unless `n` is one name.
func typeKind*(n: NimNode): NimTypeKind {.compileTimeHook: "type.kind".} ## The sort of type that a checked node has.

func contains*(kinds: set[NimTypeKind], kind: NimTypeKind): bool =
  ## A node that has not been checked may still be a type, so `ntyNone` counts as `in {ntyTypeDesc}`. Nim answers the
  ## same for such a node, and macros that take apart untyped operands depend on it.
  system.contains(kinds, kind) or (kind == ntyNone and kinds == {ntyTypeDesc})

func sameType*(a, b: NimNode): bool {.compileTimeHook: "type.same".} ## Whether two nodes have the same type.
func getSize*(arg: NimNode): int {.compileTimeHook: "type.size".} ## Negative if only the C compiler knows it.
func getAlign*(arg: NimNode): int {.compileTimeHook: "type.alignment".} ## Negative if only the C compiler knows it.
func getOffset*(arg: NimNode): int {.compileTimeHook: "type.offset".}
  ## The offset of a field's symbol. Negative if only the C compiler knows it.

# Trees from code and text, and text from trees

func getAst*(macroOrTemplate: untyped): NimNode {.intrinsic: "getAst".}
  ## The expansion of a call of a template or a macro.
func quote*(bl: typed, op = "``"): NimNode {.intrinsic: "quote".}
  ## The tree of a block of code. An expression in backticks, or after the prefix operator `op`, is replaced by its
  ## value. Writing `op` twice gives the operator itself.
func callsite*(): NimNode {.deprecated: "use a `varargs[untyped]` parameter", compileTimeHook: "node.callSite".}
  ## The call of the macro that is running.

func parseExpr*(s: string; filename: string = ""): NimNode {.raises: [ValueError],
    compileTimeHook: "node.parseExpression".}
  ## The tree of one expression. Raises `ValueError` for anything else.
func parseStmt*(s: string; filename: string = ""): NimNode {.raises: [ValueError],
    compileTimeHook: "node.parseStatements".}
  ## A statement list. Raises `ValueError` for bad syntax.

func internalErrorFlag*(): string =
  ## Always empty: `parseExpr` and `parseStmt` raise their errors themselves.
  ""

func treeRepr*(n: NimNode): string {.compileTimeHook: "node.treeText".} ## One node a line, indented by depth.
func lispRepr*(n: NimNode; indented = false): string {.compileTimeHook: "node.lispText".} ## Each node in parentheses.
func astGenRepr*(n: NimNode): string {.compileTimeHook: "node.generatorText".} ## The code that builds the tree.

func `$`*(node: NimNode): string =
  ## The text of a name, a string literal or a comment.
  case node.kind
  of nnkIdent, nnkSym, nnkStrLit .. nnkTripleStrLit, nnkCommentStmt:
    result = node.strVal
  of nnkPostfix:
    result = $node[1] & "*"
  of nnkOpenSymChoice, nnkClosedSymChoice, nnkOpenSym:
    result = $node[0]
  of nnkAccQuoted:
    for part in node:
      result.add $part
  else:
    error("Invalid node kind " & $node.kind & " for macros.`$`", node)

func setting(name: string): string {.compileTimeHook: "querySetting".}
proc getProjectPath*(): string {.compileTime.} =
  ## The folder of the program's main file.
  setting("projectPath")

include private/macro_builders, private/macro_routines, private/macro_legacy

func withoutDefer(tree: NimNode; first = 0): NimNode =
  result = tree.copyNimNode
  for index in first ..< tree.len:
    if tree[index].kind == nnkDefer and tree.kind in {nnkStmtList, nnkStmtListExpr}:
      let cleanup = newTree(nnkFinally, tree[index][0].withoutDefer)
      return result.add(newTree(nnkTryStmt, tree.withoutDefer(index + 1), cleanup))
    result.add tree[index].withoutDefer

func getImplTransformed*(symbol: NimNode): NimNode =
  ## `getImpl`, with each `defer` written as `try` and `finally`.
  symbol.getImpl.withoutDefer

# Macros

macro dumpTree*(s: untyped): untyped =
  ## Prints the `treeRepr` of code during the build.
  echo s.treeRepr

macro dumpLisp*(s: untyped): untyped =
  ## Prints the `lispRepr` of code during the build.
  echo s.lispRepr(indented = true)

macro dumpAstGen*(s: untyped): untyped =
  ## Prints the `astGenRepr` of code during the build.
  echo s.astGenRepr

macro expandMacros*(body: typed): untyped =
  ## Prints code during the build, with its macros and templates expanded, and keeps it in the program.
  echo body.repr
  body

macro unpackVarargs*(callee: untyped; args: varargs[untyped]): untyped =
  ## Calls `callee` with each item of `args` as an argument of its own.
  result = newCall(callee)
  for argument in args:
    result.add argument

func pragmasOf(n: NimNode): seq[NimNode] {.compileTimeHook: "symbol.pragmas".}

func findPragma(n, wanted: NimNode): NimNode =
  for entry in pragmasOf(n):
    var name = if entry.kind in nnkCallKinds + {nnkExprColonExpr}: entry[0] else: entry
    if name.kind == nnkBracketExpr: name = name[0]
    if name.kind == nnkDotExpr: name = name[1]
    if name.eqIdent(wanted): return entry

macro hasCustomPragma*(n: typed, cp: typed{nkSym}): untyped =
  ## Whether a field, a variable, a routine or a type is marked with the `{.pragma.}` template `cp`.
  newLit(not findPragma(n, cp).isNil)

macro getCustomPragmaVal*(n: typed, cp: typed{nkSym}): untyped =
  ## The argument of the pragma `cp` on `n`, or a named tuple of them if it takes several.
  let entry = findPragma(n, cp)
  if entry.isNil: error(n.repr & " doesn't have a pragma named " & cp.repr, n)
  result = newTree(nnkTupleConstr)
  for group in cp.getImpl.params[1 .. ^1]:
    for name in group[0 .. ^3]:
      var value = group[^1]
      let place = result.len + 1
      if place < entry.len and entry[place].kind != nnkExprEqExpr: value = entry[place]
      for argument in entry:
        if argument.kind == nnkExprEqExpr and argument[0].eqIdent(name): value = argument[1]
      result.add newColonExpr(ident($name), value)
  if result.len == 1: result = result[0][1]
