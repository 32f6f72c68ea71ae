## `enumerate`: a counter for any `for` loop.

import std/macros

macro enumerate*(x: ForLoopStmt): untyped =
  ## `for i, item in enumerate(source)` counts the items from 0, and
  ## `enumerate(start, source)` from `start`.
  var variables: seq[NimNode] = @[]
  let packed = x.len == 3 and x[0].kind == nnkVarTuple
  for variable in (if packed: x[0][0 .. ^2] else: x[0 .. ^3]): variables.add variable
  if variables.len < 2: error("Missing second for loop variable", x[0])
  let call = x[^2]
  if call.len notin 2 .. 3: error("enumerate takes a source, after an optional start", call)
  let counter = genSym(nskVar, "counter")
  let loop = newNimNode(nnkForStmt, x).add(variables[1 .. ^1]).add(call[^1])
  # The counter moves on before the body, so that `continue` does not skip it.
  loop.add newStmtList(newLetStmt(variables[0], counter), newCall(bindSym"inc", counter), x[^1])
  newBlockStmt(newStmtList(newVarStmt(counter, if call.len == 3: call[1] else: newLit(0)), loop))
