## `?.a.b.c`: a chain of accesses that survives nil references and fields of the
## wrong object variant.

import std/[macros, options]

proc variantGuard(part, field, owner, exit: NimNode): NimNode =
  ## For a part of an object's definition: nil if `field` is not in it, and else a
  ## statement that breaks out of `exit` unless `owner` is of the field's variant.
  result = nil
  case part.kind
  of nnkIdentDefs:
    if part[0].eqIdent(field): result = newTree(nnkDiscardStmt, newEmptyNode())
  of nnkObjectTy, nnkRecList:
    for child in part:
      if result == nil: result = variantGuard(child, field, owner, exit)
  of nnkOfInherit, nnkRefTy, nnkPtrTy:
    result = variantGuard(getTypeImpl(part[0]), field, owner, exit)
  of nnkRecCase:
    let dispatch = newTree(nnkCaseStmt, newDotExpr(owner, part[0][0]))
    for branch in part[1 .. ^1]:
      let inner = variantGuard(branch[^1], field, owner, exit)
      if inner != nil: result = dispatch
      dispatch.add newTree(branch.kind, branch[0 .. ^2]).add(if inner == nil: newTree(nnkBreakStmt, exit) else: inner)
  else: discard

proc guarded(node, exit, steps: NimNode): NimNode =
  ## The chain `node`, rewritten to be safe after `steps`, which break out of
  ## `exit` where it is not. Places stay places, so that `addr` works on them.
  case node.kind
  of nnkHiddenDeref, nnkDerefExpr:
    let inner = guarded(node[0], exit, steps)
    if node[0].typeKind notin {ntyRef, ntyPtr} and node.kind == nnkHiddenDeref: return inner
    let reference = genSym(nskLet, "reference")
    steps.add newLetStmt(reference, inner)
    steps.add newIfStmt((newCall(bindSym"isNil", reference), newTree(nnkBreakStmt, exit)))
    result = newTree(nnkDerefExpr, reference)
  of nnkCheckedFieldExpr:
    result = guarded(node[0], exit, steps)
  of nnkDotExpr:
    var owner = guarded(node[0], exit, steps)
    let holder = genSym(nskLet, "owner")
    let isPlace = owner.kind notin nnkCallKinds
    let held = if isPlace: newTree(nnkDerefExpr, holder) else: holder
    let guard = variantGuard(getTypeImpl(node[0]), node[1], held, exit)
    if guard != nil and guard.kind == nnkCaseStmt:
      steps.add newLetStmt(holder, if isPlace: newCall("addr", owner) else: owner), guard
      owner = held
    result = newDotExpr(owner, node[1])
  of nnkHiddenAddr, nnkHiddenStdConv, nnkHiddenSubConv:
    result = guarded(node[^1], exit, steps)
  of nnkAddr:
    result = newCall("addr", guarded(node[0], exit, steps))
  of nnkBracketExpr, nnkCallKinds, nnkConv:
    let subject = ord(node.kind != nnkBracketExpr)
    result = newNimNode(if subject == 1: nnkCall else: node.kind, node)
    for index, child in node: result.add(if index == subject: guarded(child, exit, steps) else: child)
  else:
    result = node

proc safely(chain, fallback: NimNode; wrapper: NimNode = nil): NimNode =
  let outcome = genSym(nskVar, "outcome")
  let exit = genSym(nskLabel, "chain")
  let steps = newStmtList()
  let value = guarded(chain, exit, steps)
  steps.add newAssignment(outcome, if wrapper == nil: value else: newCall(wrapper, value))
  newTree(nnkStmtListExpr, newVarStmt(outcome, fallback), newBlockStmt(exit, steps), outcome)

macro `?.`*(a: typed): auto =
  ## The value of the chain `a`, or the default of its type if the chain meets a
  ## nil or a field of another variant.
  safely(a, newCall(bindSym"default", newCall("typeof", a)))

macro `??.`*(a: typed): Option =
  ## Like `?.`, but the result is an `Option`, which is `none` for a broken chain.
  safely(a, newCall(bindSym"none", newCall("typeof", a)), bindSym"option")

template fakeDot*(a: Option, b): untyped =
  ## The field `b` of the value of `a`, as an option.
  let source = a
  if isSome(source): option(unsafeGet(source).b) else: none(typeof(unsafeGet(source).b))

func `[]`*[T, I](a: Option[T], i: I): auto {.inline.} =
  ## Element `i` of the value of `a`, as an option.
  if isSome(a): option(unsafeGet(a)[i]) else: none(typeof(unsafeGet(a)[i]))

func `[]`*[U](a: Option[U]): auto {.inline.} =
  ## What the pointer in `a` points at, as an option.
  if isSome(a): option(unsafeGet(a)[]) else: none(typeof(unsafeGet(a)[]))
