## `?.a.b.c`: a chain of accesses that survives nil references and fields of the
## wrong object variant.

import std/[macros, options]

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
    let owner = genSym(nskLet, "owner")
    let value = guarded(node[0][0], exit, steps)
    let isPlace = value.kind notin nnkCallKinds
    steps.add newLetStmt(owner, if isPlace: newCall("addr", value) else: value)
    let place = if isPlace: newTree(nnkDerefExpr, owner) else: owner
    for check in node[1 .. ^1]:
      let negated = check.len == 2
      let membership = if negated: check[1] else: check
      let member = newCall(bindSym"contains", membership[1], newDotExpr(place, membership[2]))
      steps.add newIfStmt(((if negated: member else: prefix(member, "not")), newTree(nnkBreakStmt, exit)))
    result = newDotExpr(place, node[0][1])
  of nnkHiddenAddr, nnkHiddenStdConv, nnkHiddenSubConv:
    result = guarded(node[^1], exit, steps)
  of nnkAddr:
    result = newCall("addr", guarded(node[0], exit, steps))
  of nnkDotExpr, nnkBracketExpr, nnkCallKinds, nnkConv:
    let subject = ord(node.kind notin {nnkDotExpr, nnkBracketExpr})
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
