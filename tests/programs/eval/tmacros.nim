discard """
  output: "ok"
"""
import std/[genasts, macrocache, macros]

block: # dumps
  macro dumps(code: untyped): untyped = newLit([code.treeRepr, code.lispRepr, code.astGenRepr])
  const texts = dumps(f(1, "a\n"))
  doAssert texts[0] == "Call\n  Ident \"f\"\n  IntLit 1\n  StrLit \"a\\n\""
  doAssert texts[1] == """(Call (Ident "f") (IntLit 1) (StrLit "a\n"))"""
  doAssert texts[2] == "nnkCall.newTree(\n  newIdentNode(\"f\"),\n  newLit(1),\n  newLit(\"a\\n\")\n)"

static: # building and changing trees
  let call = newCall("f", newLit(1), ident"b")
  let copy = call.copy
  call.insert(1, newLit('c'))
  call.del(2)
  call[^1] = infix(newFloatLitNode(2.5), "+", newLit(3'u8))
  doAssert call.repr == "f('c', 2.5 + 3'u8)" and copy == parseExpr("f(1, b)") and copy != call
  doAssert eqIdent(postfix(ident"foo_bar", "*"), "fooBar") and not eqIdent("Foo", "foo")
  doAssert copy.findChild(it.kind == nnkIntLit).intVal == 1 and (newEmptyNode() or copy) == copy
  doAssert nestList(ident"g", parseExpr("[a, b, c]")).repr == "g(a, g(b, c))"
  doAssertRaises(ValueError): discard parseStmt("let = (")
  let routine = parseStmt("proc run*(a, b: int) = discard")[0]
  routine.name = ident"walk"
  routine.addPragma ident"inline"
  doAssert routine[0].repr == "walk*" and routine.params.hasArgOfName("b") and routine.pragma.len == 1

type
  Level = enum low, high
  Pair[T] = object
    first, second: T
  Record = ref object of RootObj
    level: Level
    pairs: seq[Pair[float]]

block: # newLit gives the value back
  macro literals(): untyped =
    newLit((a: @[Pair[int](first: 1)], b: {Level.high}, c: newSeq[char](), d: (true, 18446744073709551615'u64)))
  let value = literals()
  doAssert value.a[0].first == 1 and value.b == {Level.high} and value.c.len == 0 and value.d == (true, not 0'u64)

block: # types
  macro views(value: typed): untyped =
    newLit([value.getType.lispRepr, value.getTypeInst.repr, value.getTypeImpl.lispRepr, $value.typeKind])
  var pair: Pair[char]
  var table: array[2, (int, Record)]
  doAssert views(pair) == ["""(ObjectTy (Empty) (Empty) (RecList (Sym "first") (Sym "second")))""", "Pair[char]",
    """(ObjectTy (Empty) (Empty) (RecList (IdentDefs (Sym "first") (Sym "char") (Empty)) """ &
    """(IdentDefs (Sym "second") (Sym "char") (Empty))))""", "ntyGenericInst"]
  doAssert views(table)[1] == "array[0 .. 1, (int, Record)]"
  macro fieldNames(T: typedesc): untyped =
    var names: seq[string]
    for field in T.getTypeImpl[1].getTypeImpl[0].getTypeImpl[2]: names.add field[0].strVal & ":" & field[1].repr
    newLit(names)
  doAssert fieldNames(Record) == @["level:Level", "pairs:seq[Pair[float]]"]
  macro another(value: typed): untyped = newCall("default", value.getTypeInst)
  doAssert another(pair) is Pair[char]

block: # quote, genSym, bindSym, getAst and static parameters
  proc hidden(value: int): int = value + 1
  template doubled(value: untyped): untyped = value * 2
  macro sumOf(values: static seq[int]; extra: varargs[untyped]): int =
    let (total, step) = (genSym(nskVar, "total"), bindSym"hidden")
    result = newStmtList(newVarStmt(total, newLit(0)))
    for value in values:
      result.add quote do: `total` += `step`(`value`)
    for item in extra:
      result.add infix(total, "+=", getAst(doubled(item)))
    result.add total
  let total = 5
  doAssert sumOf(@[1, 2], total, 10) == 35

block: # typed trees have the documented form
  macro shown(code: typed): string = newLit(code.lispRepr)
  macro defined(name: typed): string = newLit(name.getImpl.lispRepr)
  const greeting = "hi"
  doAssert shown(greeting) == """(Sym "greeting")"""
  doAssert shown(Pair[int]) == """(BracketExpr (Sym "Pair") (Sym "int"))"""
  proc log(parts: varargs[string]) = discard
  doAssert shown(log "a") == """(Command (Sym "log") (HiddenStdConv (Empty) (Bracket (StrLit "a"))))"""
  doAssert defined(Record) == """(TypeDef (Sym "Record") (Empty) (RefTy (ObjectTy (Empty) (OfInherit (Sym "RootObj")) """ &
    """(RecList (IdentDefs (Ident "level") (Sym "Level") (Empty)) (IdentDefs (Ident "pairs") """ &
    """(BracketExpr (Sym "seq") (BracketExpr (Sym "Pair") (Sym "float"))) (Empty))))))"""
  macro firstKind(body: typed): string = newLit($body.kind & " " & $body[0].kind)
  let kinds = firstKind:
    let one = 1
  doAssert kinds == "nnkStmtList nnkLetSection"

block: # a quoted tree is the macro's own, and getAst takes arguments as a call does
  template listed(first: untyped; rest: varargs[untyped]): untyped = [first, rest]
  template divided(top, bottom: untyped): untyped = top div bottom
  macro growing(): untyped =
    let terms = newTree(nnkBracket)
    result = newTree(nnkTupleConstr, getAst(listed(1, 2, 3)), getAst(divided(bottom = 2, top = 8)))
    for size in 1 .. 2:
      terms.add newLit(size)
      result.add quote do: len(`terms`)
  doAssert growing() == ([1, 2, 3], 4, 1, 2)

var seen {.compileTime.}: seq[string]
proc remember(name: string): int =
  if name == "": error("a name is needed")
  seen.add name
  seen.len

block: # a plain proc may serve a macro
  macro numbered(name: static string): int = newLit(remember(name))
  doAssert (numbered"a", numbered"b") == (1, 2)

block: # a template's generic parameter may stand for a statement
  template ignoring[T](code: T) =
    when T is void: code
    else: discard code
  var runs = 0
  ignoring(inc runs)
  ignoring(runs)
  doAssert runs == 1

block: # genAst
  macro describe(value: untyped): string =
    let level = Level.high
    genAst(value, level, twice = 2): $level & $(value * twice)
  doAssert describe(4) == "high8"

template column(name: string) {.pragma.}
template limits(least, most: int) {.pragma.}
template stored() {.pragma.}

type
  Row {.stored.} = object of RootObj
    id {.column: "row_id".}: int
  Person = ref object of Row
    case isAdult: bool
    of true: age {.limits(18, 150).}: int
    of false: discard

block: # custom pragmas
  let person = Person(isAdult: true)
  doAssert Row.hasCustomPragma(stored) and not person.id.hasCustomPragma(stored)
  doAssert person.id.getCustomPragmaVal(column) == "row_id"
  doAssert person.age.getCustomPragmaVal(limits) == (least: 18, most: 150)

const
  names = CacheSeq"tmacros.names"
  values = CacheTable"tmacros.values"
  count = CacheCounter"tmacros.count"

macro register(name, value: untyped) =
  names.incl name
  values[$name & $count.value] = value
  inc count

register(b, 1)
register(a, 2)
register(b, 3)

static:
  var keys: seq[string]
  for key, _ in values: keys.add key
  doAssert names.len == 2 and keys == @["a1", "b0", "b2"] and values["b2"].intVal == 3 and "c" notin values

echo "ok"
