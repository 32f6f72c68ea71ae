## Puts a subject into the calls of a block, for `dup` and `with`.

import std/macros

proc isPlaceholder(node: NimNode): bool =
  node.kind in {nnkIdent, nnkSym} and node.repr == "_"

proc replaceRoot(path, subject: NimNode; implicit: bool): NimNode =
  ## `_.a[i]` becomes `subject.a[i]`; with `implicit`, so does `a[i]`.
  if isPlaceholder(path): return subject
  if path.kind in {nnkDotExpr, nnkBracketExpr}:
    result = copyNimTree(path)
    result[0] = replaceRoot(path[0], subject, implicit)
  else:
    result = if implicit: newDotExpr(subject, path) else: path

proc withSubject*(step, subject: NimNode): NimNode =
  ## `step` applied to `subject`, which takes the place of a `_` argument, or else comes first.
  case step.kind
  of nnkStmtList, nnkArgList:
    result = newStmtList()
    for child in step: result.add withSubject(child, subject)
  of nnkCommentStmt:
    result = step
  of nnkAsgn, nnkExprEqExpr:
    result = newAssignment(replaceRoot(step[0], subject, true), step[1])
  of nnkCallKinds:
    if step[0].eqIdent("with") and step.len > 2:
      result = copyNimTree(step)
      result[1] = replaceRoot(step[1], subject, true)
      return
    result = newNimNode(nnkCall, step).add(step[0])
    var placed = false
    for index in 1 ..< step.len:
      let marked = not placed and isPlaceholder(step[index])
      result.add(if marked: subject else: step[index])
      placed = placed or marked
    if not placed: result.insert(1, subject)
  else:
    result = newNimNode(nnkCall, step).add(step, subject)
