## Builds a tree from a block of code in which only the listed names are replaced. Unlike `quote`, it leaves backticks
## alone, and keeps the types of the values that it inserts.
##
## ```nim
## macro twice(action: untyped): untyped =
##   genAst(action, count = 2):
##     for _ in 1 .. count: action
## ```

import std/macros

type GenAstOpt* = enum
  kDirtyTemplate, ## Leave every name that is not listed to the place of use.
  kNoNewLit       ## Insert values as they are, without `newLit`.

template asTree(value: typed): untyped =
  mixin newLit
  when typeof(value) is NimNode | proc | iterator or value is typedesc: value
  else: newLit(value)

macro genAstOpt*(options: static set[GenAstOpt], args: varargs[untyped]): untyped =
  ## The tree of the last argument. Each one before it is `name = value`, or a `name` that stands for itself.
  args.expectMinLen 1
  let
    expander = genSym(nskTemplate, "generated")
    expansion = newCall(expander)
    pragmas = if kDirtyTemplate in options: newTree(nnkPragma, ident"dirty") else: newEmptyNode()
  var parameters = @[ident"untyped"]
  for capture in args[0 .. ^2]:
    let (name, value) = if capture.kind == nnkExprEqExpr: (capture[0], capture[1]) else: (capture, capture)
    if name.kind notin {nnkIdent, nnkSym, nnkAccQuoted, nnkOpenSymChoice, nnkClosedSymChoice}:
      error("expected `name` or `name = value`, got: " & capture.repr, capture)
    parameters.add newIdentDefs(name, ident"untyped")
    expansion.add(if kNoNewLit in options: value else: newCall(bindSym"asTree", value))
  newStmtList(newProc(expander, parameters, args.last, nnkTemplateDef, pragmas), newCall(bindSym"getAst", expansion))

template genAst*(args: varargs[untyped]): untyped =
  ## `genAstOpt` without options.
  genAstOpt({}, args)
