## Pragmas for declarations.

import std/macros

macro byaddr*(sect) =
  ## `var name {.byaddr.} = place` makes `name` an alias of `place`, which is
  ## evaluated once. The alias is a bare pointer: `place` must outlive it.
  expectLen sect, 1
  let definition = sect[0]
  let address = genSym(nskLet, "address")
  let pointerType = if definition[1].kind == nnkEmpty: definition[1] else: newTree(nnkPtrTy, definition[1])
  let alias = newProc(definition[0], [ident"untyped"], newStmtList(newTree(nnkBracketExpr, address)), nnkTemplateDef)
  copyLineInfo(alias, definition[0])
  newStmtList(newTree(nnkLetSection, newIdentDefs(address, pointerType, newCall("addr", definition[2]))), alias)
