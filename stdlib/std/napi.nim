## Turns Nim procs into a Node-API addon. Mark them with `exportNode`, and build with `nimts c --app:addon`.
##
## ```nim
## import std/napi
##
## proc greet(name: string): string {.exportNode.} =
##   "Hello, " & name
## ```
##
## An argument of the wrong type is a `TypeError` or a `RangeError` in JavaScript. An exception that leaves the proc
## is an `Error`, with the exception's name as its `code`.

import std/macros
import private/[nodeapi, nodevalues]

type
  Body = proc (env: Environment; arguments: openArray[Value]): Value {.nimcall.}

  Export = object
    name: string
    declaration: string ## Kept so that it is in the library, where nimts finds it to write the `.d.ts` file.
    parameterCount: int
    body: Body

var exported: seq[Export]

proc register(name, declaration: string; parameterCount: int; body: Body) =
  exported.add Export(name: name, declaration: declaration, parameterCount: parameterCount, body: body)

proc throw(env: Environment; make: ErrorMaker; code, message: string) =
  ## Does nothing where JavaScript has an exception pending, which is then the one that the caller sees.
  var codeValue, messageValue, error: Value
  if node.create_string_utf8(env, cstring(code), csize_t(code.len), codeValue) == 0 and
      node.create_string_utf8(env, cstring(message), csize_t(message.len), messageValue) == 0 and
      make(env, codeValue, messageValue, error) == 0:
    discard node.throw(env, error)

proc call(env: Environment; info: CallInfo): Value {.cdecl.} =
  var entry: ptr Export
  try:
    var count: csize_t = 0
    check node.get_cb_info(env, info, count, nil, nil, addr entry)
    # Node fills the places of missing arguments with `undefined`.
    var arguments = newSeq[Value](entry.parameterCount + 1)
    count = csize_t(arguments.len)
    check node.get_cb_info(env, info, count, addr arguments[0], nil, nil)
    result = entry.body(env, arguments)
  except ArgumentRangeError as error:
    throw(env, node.create_range_error, "ERR_OUT_OF_RANGE", entry.name & ": " & error.path & " " & error.msg)
  except ArgumentError as error:
    throw(env, node.create_type_error, "ERR_INVALID_ARG_TYPE", entry.name & ": " & error.path & " " & error.msg)
  except Exception as error:
    throw(env, node.create_error, $error.name, error.msg)

proc initialize(env: Environment; exports: Value): Value {.exportc: "napi_register_module_v1", dynlib, cdecl.} =
  for entry in exported.mitems:
    var function: Value
    if node.create_function(env, cstring(entry.name), csize_t(entry.name.len), call, addr entry, function) != 0 or
        node.set_named_property(env, exports, cstring(entry.name), function) != 0:
      return Value(nil)
  exports

proc readArgument[T](env: Environment; value: Value; name: string; output: var T) =
  within name: fromNode(env, value, output)

proc undefined(env: Environment): Value =
  check node.get_undefined(env, result)

const reservedInJavaScript = ["arguments", "await", "catch", "class", "debugger", "default", "delete", "eval",
  "extends", "false", "function", "instanceof", "new", "null", "package", "private", "protected", "public", "super",
  "switch", "this", "throw", "true", "typeof", "void", "with"]

proc declarationOf(name: string; parameters: seq[string]; returned: string; interfaces: Interfaces): string =
  let isReserved = name in reservedInJavaScript
  result = "<nimts-declaration>" & interfaces.text
  result.add (if isReserved: "declare function _" else: "export function ") & name & "("
  for index, parameter in parameters:
    result.add (if index > 0: ", " else: "") & parameter
  result.add "): " & returned & ";"
  if isReserved: result.add "\nexport { _" & name & " as " & name & " };"
  result.add "</nimts-declaration>"

proc storedType(parameter: NimNode): NimNode =
  ## The type of the variable that holds an argument.
  let written = parameter[^2]
  if written.kind == nnkEmpty: return newCall(ident"typeof", parameter[^1].copyNimTree)
  if written.kind == nnkVarTy: error("JavaScript cannot pass a var parameter", written)
  if written.kind == nnkBracketExpr and (written[0].eqIdent("openArray") or written[0].eqIdent("varargs")):
    return nnkBracketExpr.newTree(ident"seq", written[1].copyNimTree)
  if written.kind == nnkCommand and written[0].eqIdent("sink"): written[1].copyNimTree else: written.copyNimTree

var names {.compileTime.}: seq[string]

macro exportNode*(routine: untyped): untyped =
  ## Makes a top-level `proc` or `func` a function of the addon, under the same name.
  routine.expectKind {nnkProcDef, nnkFuncDef}
  if routine[2].kind != nnkEmpty: error("a generic proc cannot be exported to Node", routine)
  let name = $routine.name
  if name in names: error("the addon has a function '" & name & "' already, and JavaScript has no overloads", routine)
  names.add name

  let env = genSym(nskParam, "env")
  let arguments = genSym(nskParam, "arguments")
  let interfaces = genSym(nskVar, "interfaces")
  let parameters = genSym(nskVar, "parameters")
  let reading = newStmtList()
  let describing = newStmtList()
  let invocation = newCall(routine.name.copyNimTree)
  for group in routine.params[1 .. ^1]:
    for parameter in group[0 .. ^3]:
      let label = $parameter.basename
      let index = invocation.len - 1
      let variable = genSym(nskVar, "argument")
      let isOptional = group[^1].kind != nnkEmpty
      reading.add nnkVarSection.newTree(newIdentDefs(variable, storedType(group)))
      let read = newCall(bindSym"readArgument", env, nnkBracketExpr.newTree(arguments, newLit(index)), newLit(label), variable)
      if isOptional:
        let fallback = group[^1].copyNimTree
        reading.add quote do:
          if isMissing(`env`, `arguments`[`index`]): `variable` = `fallback`
          else: `read`
      else:
        reading.add read
      invocation.add variable
      let heading = (if label in reservedInJavaScript: "_" else: "") & label & (if isOptional: "?: " else: ": ")
      let kind = storedType(group)
      describing.add quote do:
        `parameters`.add `heading` & typeScriptName(`kind`, `interfaces`)

  let returnType = routine.params[0]
  let returnsNothing = returnType.kind == nnkEmpty or returnType.eqIdent("void")
  let returned =
    if returnsNothing: newLit("void")
    else: newCall(bindSym"typeScriptName", returnType.copyNimTree, interfaces)
  let answer =
    if returnsNothing: newStmtList(invocation, newCall(bindSym"undefined", env))
    else: newCall(bindSym"toNode", env, invocation)
  let count = invocation.len - 1
  result = quote do:
    `routine`
    proc body(`env`: Environment; `arguments`: openArray[Value]): Value {.nimcall, gensym.} =
      `reading`
      `answer`
    proc describe(): string {.gensym.} =
      var `interfaces`: Interfaces
      var `parameters`: seq[string]
      `describing`
      let returned = `returned`
      declarationOf(`name`, `parameters`, returned, `interfaces`)
    const declaration {.gensym.} = describe()
    register(`name`, declaration, `count`, body)
