## `out` parameters in code that older compilers must accept too.

import macros

macro outParamsAt*(positions: static openArray[int]; n: untyped): untyped =
  ## As a routine's pragma: turns the `var` of the parameter groups at `positions`, counted from 1, into `out`.
  for position in positions:
    let group = n.params[position]
    group[^2].expectKind nnkVarTy
    group[^2] = newTree(nnkOutTy, group[^2][0])
  n
