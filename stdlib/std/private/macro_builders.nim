# Constructors of trees. Part of `std/macros`.

func newNimNode*(kind: NimNodeKind, lineInfoFrom: NimNode = nil): NimNode {.compileTimeHook: "node.new".}
  ## A node without children, at the place of `lineInfoFrom`.
func newTree*(kind: NimNodeKind, children: varargs[NimNode]): NimNode {.compileTimeHook: "node.tree".}
  ## A node of that kind over the children.
func newEmptyNode*(): NimNode {.compileTimeHook: "node.empty".} ## The node that marks an absent part.
func newStmtList*(stmts: varargs[NimNode]): NimNode {.compileTimeHook: "node.list".} ## The statements as one list.
func newCall*(theProc: NimNode, args: varargs[NimNode]): NimNode {.compileTimeHook: "node.call".} ## `theProc(args)`
func newCall*(theProc: string, args: varargs[NimNode]): NimNode {.compileTimeHook: "node.call".} ## `theProc(args)`
func ident*(name: string): NimNode {.compileTimeHook: "node.identifier".}
  ## An identifier that is looked up where it ends up.
func newIdentNode*(i: string): NimNode {.compileTimeHook: "node.identifier".} ## The same as `ident`.
func newStrLitNode*(s: string): NimNode {.compileTimeHook: "node.string".} ## A string literal.
func newIntLitNode*(i: BiggestInt): NimNode {.compileTimeHook: "node.integer".} ## An `int` literal.
func newNilLit*(): NimNode =
  ## `nil`
  newNimNode(nnkNilLit)

func signedLiteral(value: int64, kind: NimNodeKind): NimNode {.compileTimeHook: "node.integer".}
func unsignedLiteral(value: uint64, kind: NimNodeKind): NimNode {.compileTimeHook: "node.integer".}

func floatLiteral(value: float, kind: NimNodeKind): NimNode =
  result = newNimNode(kind)
  result.floatVal = value

func newFloatLitNode*(f: BiggestFloat): NimNode =
  ## A `float` literal.
  floatLiteral(f, nnkFloatLit)

func newCommentStmtNode*(s: string): NimNode =
  ## A documentation comment with that text.
  result = newNimNode(nnkCommentStmt)
  result.strVal = s

func toStrLit*(n: NimNode): NimNode =
  ## A string literal that holds the code of `n`.
  newStrLitNode(n.repr)

func newPar*(exprs: NimNode): NimNode =
  ## The expressions in parentheses.
  newTree(nnkPar, exprs)
func newPar*(exprs: varargs[NimNode]): NimNode {.deprecated: "use `nnkTupleConstr` for a tuple".} =
  ## The expressions in parentheses.
  newTree(nnkPar, exprs)

func newBlockStmt*(label, body: NimNode): NimNode =
  ## A `block` around the body.
  newTree(nnkBlockStmt, label, body)
func newBlockStmt*(body: NimNode): NimNode =
  ## A `block` around the body.
  newTree(nnkBlockStmt, newEmptyNode(), body)
func newAssignment*(lhs, rhs: NimNode): NimNode =
  ## `lhs = rhs`
  newTree(nnkAsgn, lhs, rhs)
func newDotExpr*(a, b: NimNode): NimNode =
  ## `a.b`
  newTree(nnkDotExpr, a, b)
func newColonExpr*(a, b: NimNode): NimNode =
  ## `a: b`
  newTree(nnkExprColonExpr, a, b)

func newIdentDefs*(name, kind: NimNode; default = newEmptyNode()): NimNode =
  ## `name: kind = default`
  newTree(nnkIdentDefs, name, kind, default)

func newVarStmt*(name, value: NimNode): NimNode =
  ## `var name = value`
  newTree(nnkVarSection, newIdentDefs(name, newEmptyNode(), value))
func newLetStmt*(name, value: NimNode): NimNode =
  ## `let name = value`
  newTree(nnkLetSection, newIdentDefs(name, newEmptyNode(), value))
func newConstStmt*(name, value: NimNode): NimNode =
  ## `const name = value`
  newTree(nnkConstSection, newTree(nnkConstDef, name, newEmptyNode(), value))

func postfix*(node: NimNode; op: string): NimNode =
  ## The node with an operator after it, as in `name*`.
  newTree(nnkPostfix, ident(op), node)
func prefix*(node: NimNode; op: string): NimNode =
  ## The node with an operator before it.
  newTree(nnkPrefix, ident(op), node)
func infix*(a: NimNode; op: string; b: NimNode): NimNode =
  ## `a op b`
  newTree(nnkInfix, ident(op), a, b)

func unpackPostfix*(node: NimNode): tuple[node: NimNode; op: string] =
  ## The operand and the operator of a postfix node.
  node.expectKind nnkPostfix
  (node[1], $node[0])

func unpackPrefix*(node: NimNode): tuple[node: NimNode; op: string] =
  ## The operand and the operator of a prefix node.
  node.expectKind nnkPrefix
  (node[1], $node[0])

func unpackInfix*(node: NimNode): tuple[left: NimNode; op: string; right: NimNode] =
  ## The operands and the operator of an infix node.
  node.expectKind nnkInfix
  (node[1], $node[0], node[2])

func newIfStmt*(branches: varargs[tuple[cond, body: NimNode]]): NimNode =
  ## An `if` with one branch for each condition and body.
  if branches.len == 0: error("If statement must have at least one branch")
  result = newNimNode(nnkIfStmt)
  for branch in branches:
    result.add newTree(nnkElifBranch, branch.cond, branch.body)

func newProc*(name = newEmptyNode(); params: openArray[NimNode] = [newEmptyNode()]; body: NimNode = newStmtList();
    procType = nnkProcDef; pragmas: NimNode = newEmptyNode()): NimNode =
  ## A routine definition. `params` holds the result type, and then an `nnkIdentDefs` for each parameter.
  if procType notin RoutineNodes: error("Expected one of " & $RoutineNodes & ", got " & $procType)
  pragmas.expectKind {nnkEmpty, nnkPragma}
  let signature = newTree(nnkFormalParams, params)
  newTree(procType, name, newEmptyNode(), newEmptyNode(), signature, pragmas, newEmptyNode(), body)

func newEnum*(name: NimNode, fields: openArray[NimNode], public, pure: bool): NimNode =
  ## A type section with one enum. Each field is an identifier or an `nnkEnumFieldDef`.
  name.expectKind nnkIdent
  if fields.len == 0: error("Enum must contain at least one field")
  for field in fields:
    field.expectKind {nnkIdent, nnkEnumFieldDef}
  var head = if public: name.postfix("*") else: name
  if pure: head = newTree(nnkPragmaExpr, head, newTree(nnkPragma, ident"pure"))
  newTree(nnkTypeSection, newTree(nnkTypeDef, head, newEmptyNode(), newTree(nnkEnumTy, newEmptyNode()).add(fields)))

func nestFrom(op, pack: NimNode; count: int; innermost: NimNode): NimNode =
  result = innermost
  for index in countdown(count - 1, 0):
    result = newCall(op, pack[index], result)

func nestList*(op: NimNode; pack: NimNode): NimNode =
  ## `op(a, op(b, c))`, for the children `a`, `b` and `c` of `pack`.
  pack.expectMinLen 1
  nestFrom(op, pack, pack.len - 1, pack.last)

func nestList*(op: NimNode; pack: NimNode; init: NimNode): NimNode =
  ## `op(a, op(b, init))`, for the children `a` and `b` of `pack`.
  nestFrom(op, pack, pack.len, init)

# `newLit` gives an expression whose value is its argument.

func newLit*(s: string): NimNode {.compileTimeHook: "node.string".} ## Code that gives this value.
func newLit*(i: int): NimNode {.compileTimeHook: "node.integer".} ## Code that gives this value.
func newLit*(c: char): NimNode =
  ## Code that gives this value.
  signedLiteral(ord(c), nnkCharLit)
func newLit*(i: int8): NimNode =
  ## Code that gives this value.
  signedLiteral(i, nnkInt8Lit)
func newLit*(i: int16): NimNode =
  ## Code that gives this value.
  signedLiteral(i, nnkInt16Lit)
func newLit*(i: int32): NimNode =
  ## Code that gives this value.
  signedLiteral(i, nnkInt32Lit)
func newLit*(i: int64): NimNode =
  ## Code that gives this value.
  signedLiteral(i, nnkInt64Lit)
func newLit*(i: uint): NimNode =
  ## Code that gives this value.
  unsignedLiteral(uint64(i), nnkUIntLit)
func newLit*(i: uint8): NimNode =
  ## Code that gives this value.
  unsignedLiteral(i, nnkUInt8Lit)
func newLit*(i: uint16): NimNode =
  ## Code that gives this value.
  unsignedLiteral(i, nnkUInt16Lit)
func newLit*(i: uint32): NimNode =
  ## Code that gives this value.
  unsignedLiteral(i, nnkUInt32Lit)
func newLit*(i: uint64): NimNode =
  ## Code that gives this value.
  unsignedLiteral(i, nnkUInt64Lit)
func newLit*(f: float32): NimNode =
  ## Code that gives this value.
  floatLiteral(f, nnkFloat32Lit)
func newLit*(f: float64): NimNode =
  ## Code that gives this value.
  floatLiteral(f, nnkFloat64Lit)
func newLit*(b: bool): NimNode =
  ## Code that gives this value.
  (if b: bindSym"true" else: bindSym"false")

func newLit*(arg: enum): NimNode =
  ## Code that gives this value.
  newCall(getTypeInst(typeof(arg))[1], newLit(ord(arg)))

proc newLit*[N, T](arg: array[N, T]): NimNode
proc newLit*[T](arg: seq[T]): NimNode
proc newLit*[T](s: set[T]): NimNode
proc newLit*[T: tuple](arg: T): NimNode
proc newLit*(arg: ref object): NimNode

proc addFields(constructor: NimNode, value: object | tuple): NimNode =
  mixin newLit
  result = constructor
  for name, field in value.fieldPairs:
    result.add newColonExpr(ident(name), newLit(field))

proc newLit*(arg: object): NimNode =
  ## Code that gives this value.
  newTree(nnkObjConstr, getTypeInst(typeof(arg))[1]).addFields(arg)

proc newLit*(arg: ref object): NimNode =
  ## Code that gives this value.
  if arg.isNil: newNilLit() else: newTree(nnkObjConstr, getTypeInst(typeof(arg))[1]).addFields(arg[])

proc newLit*[N, T](arg: array[N, T]): NimNode =
  ## Code that gives this value.
  mixin newLit
  result = newNimNode(nnkBracket)
  for item in arg:
    result.add newLit(item)

proc newLit*[T](arg: seq[T]): NimNode =
  ## Code that gives this value.
  mixin newLit
  let list = newNimNode(nnkBracket)
  for item in arg:
    list.add newLit(item)
  result = newTree(nnkPrefix, bindSym"@", list)
  if arg.len == 0: result = newCall(getTypeInst(seq[T])[1], result)

proc newLit*[T](s: set[T]): NimNode =
  ## Code that gives this value.
  result = newNimNode(nnkCurly)
  for member in s:
    result.add newLit(member)
  if result.len == 0: result = newCall(getTypeInst(set[T])[1], result)

proc newLit*[T: tuple](arg: T): NimNode =
  ## Code that gives this value.
  result = newNimNode(nnkTupleConstr).addFields(arg)
  if getTypeImpl(T).kind == nnkTupleConstr:
    for index in 0 ..< result.len:
      result[index] = result[index][1]
