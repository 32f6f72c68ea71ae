// Each program breaks one rule. The pattern is the start of its first diagnostic: the line, then the message.
import test from "ava";
import { compile } from "../../compiler/index.ts";
import { defaultLimits } from "../../compiler/options.ts";
import { diagnose, memoryHost, optionsWith } from "./support.js";

const rejections = {
  "a misspelt name gets a suggestion": [
    "let total = 1\necho totel",
    /^2: undeclared identifier: 'totel'\ndid you mean 'total'/,
  ],
  "a name is declared once in a scope": ["var a = 1\nlet a = 2", /^2: redefinition of 'a'/],
  "a global cannot start from a local": ["proc f(a: int) =\n  let b {.global.} = a + 1", /^2: cannot assign local/],
  "an inferred result is no open array": ["proc f(a: openArray[int]): auto = a", /^1: invalid type: 'openArray/],
  "a plain proc gives no static value": ["proc f(a: int): static int = a", /^1: invalid type: 'static/],
  "an inline iterator is no value": ["let f = countup[int]", /^1: invalid type: 'iterator/],
  "a proc type takes no trees": ["template t(f: proc (a: untyped)) = discard", /^1: 'untyped' is only/],
  "an empty seq instantiates nothing": ["proc f[T](a: T) = discard\nf(@[])", /^2: type mismatch[^]*empty seq/],
  "a generic alias borrows no fields": ["type A[T] {.borrow: `.`.} = seq[T]", /^1: only a 'distinct' type/],
  "a parent needs its generic arguments": [
    "type A[T] = object of RootObj\ntype B[T] = object of A\nvar b: B[int]",
    /^2: inheritance only works/,
  ],
  "a cast keeps the type header of a ref": ["discard cast[RootRef](new int)", /^1: expression cannot be cast/],
  "a computed goto needs an enum without holes": [
    "type E = enum a = 1, b = 5\nvar e = a\nwhile true:\n  {.computedGoto.}\n  case e\n  of a, b: break",
    /^5: case statement cannot work on enums with holes/,
  ],
  "a discriminator may not select a field that lacks its value": [
    "type T = object\n  case on: bool\n  of true:\n    a {.requiresInit.}: int\n  else: discard\nvar b = true\ndiscard T(on: b)",
    /^7: the discriminator 'on' may select the field 'a'/,
  ],
  "the clock is a side effect": ["import std/times\nfunc f(): float = epochTime()", /^2: 'f' can have side effects/],
  "a macro cannot call itself for ever in a generic's signature": [
    'import std/macros\nmacro m() = parseStmt("proc f[N: static int](a: array[N, int] of m())")\nm()',
    /too nested/,
  ],
  "overrides cannot ask for ever larger types": [
    "type A[T] = ref object of RootObj\nmethod m[T](a: A[T]) {.base.} = discard A[seq[T]]()\nA[int]().m",
    /too nested/,
  ],
  "an override that fails for an instance is left out": [
    "type A[T] = ref object of RootObj\ntype B[T] = ref object of A[T]\nmethod m[T](a: A[T]) {.base.} = discard\nmethod m[T](a: B[T]) = echo T.size\nA[int](B[int]()).m",
    /^accepted$/,
  ],
  "explicit arguments that fit only faulty overloads": [
    "proc f[T](a: T) = echo a.size\nproc f[T](a, b: T) = echo a.size\nlet g = f[int]",
    /^1: undeclared field/,
  ],
  "compile-time code cannot read an array as a ref": [
    "static:\n  var items = [1, 2]\n  echo cast[ref UncheckedArray[int]](addr items[0])[1]",
    /^\d: cannot evaluate at compile time/,
  ],
  "a let is immutable": ["let a = 1\na = 2", /^2: 'a' cannot be assigned to/],
  "a var parameter needs a variable": ["proc f(x: var int) = discard\nf(1)", /^2: type mismatch[^]*immutable/],
  "equal overloads are ambiguous": [
    "proc f(a: int; b: auto) = discard\nproc f(a: auto; b: int) = discard\nf(1, 2)",
    /^3: ambiguous call/,
  ],
  "overloads cannot differ in the result alone": ['proc f(): int = 1\nproc f(): string = ""', /^2: overloaded 'f'/],
  "a forward declaration needs its body": ["proc f()", /^1: implementation of 'f' expected/],
  "a value must be used": ["proc f(): int = 1\nf()", /^2: expression 'f\(\)' is of type 'int' and has to be used/],
  "a value after an assignment to result is not the result": [
    "proc f(): int =\n  result = 1\n  2",
    /^3: expression '2'/,
  ],
  "an empty seq has no type to discard": ["discard @[]", /^1: statement returns no value/],
  "an empty array has no items to loop over": ["for x in []: discard", /^1: cannot infer/],
  "a case covers every value": [
    "type E = enum a, b\ncase a\nof a: discard",
    /^2: not all cases are covered; missing: \{b\}/,
  ],
  "a case label appears once": ["case 1\nof 1 .. 3: discard\nof 2: discard\nelse: discard", /^3: duplicate case label/],
  "strings have no ranges": ['case "a"\nof "a" .. "z": discard', /^2: range of string/],
  "an enum's values differ": ["type E = enum a = 1, b = 0, c = 1", /^1: duplicate value in enum 'c'/],
  "a type cannot hold itself": ["type Node = object\n  next: Node", /^1: illegal recursion in type 'Node'/],
  "a generic instance within a type cannot hold itself": [
    "type Chain[T] = object\n  next: Chain[int]\nvar chain: Chain[string]",
    /^3: illegal recursion in type 'Chain\[(system\.)?int\]'/,
  ],
  "a default value cannot use its own parameter": [
    "proc f[T](first: T; size: T = size) = discard\nf(1)",
    /^1: a default value cannot use 'size'/,
  ],
  "a discriminant is not void": ["type V = object\n  case on: void\n  else: discard", /^2: selector must be/],
  "a var result must be set, at compile time too": [
    "{.warning[ProveInit]: off.}\nproc place(a: var int): var int = discard\nstatic:\n  var n = 1\n  inc place(n)",
    /^5: attempt to access a nil address/,
  ],
  "compile-time code cannot read a seq as an object": [
    "type Parts = object\n  size: int\nstatic:\n  var items = @[1]\n  echo cast[ptr Parts](addr items).size + 1",
    /^\d: cannot evaluate at compile time: a value lacks the form/,
  ],
  "a final object has no children": ["type A = object\ntype B = object of A", /^2: inheritance only works/],
  "a variant's field needs its discriminant": [
    "type V = object\n  case on: bool\n  of false: n: int\n  else: discard\ndiscard V(n: 1)",
    /^5: cannot prove/,
  ],
  "a constant holds no reference": ["type R = ref object\nconst all = @[R()]", /^2: invalid type for const/],
  "a constant reads no variable": ["var n = 1\nconst c = n", /^2: cannot evaluate at compile time: n/],
  "a generic's names are known at its definition": [
    "proc f[T](x: T) = missing(x)",
    /^1: undeclared identifier: 'missing'/,
  ],
  "a generic argument meets its constraint": [
    "type Box[T: SomeFloat] = object\nvar b: Box[int]",
    /^2: cannot instantiate Box/,
  ],
  "a generic is no value": ["proc f[T](x: T) = discard\nlet g = f", /^1: cannot instantiate: 'T'/],
  "an unmet concept says where": [
    "type Sized = concept x\n  x.len is int\nproc f(x: Sized) = discard\nf(1)",
    /^4: type mismatch[^]*the concept is not met at app.nim\(2, /,
  ],
  "a fault in a library generic is shown at the call": [
    "import std/algorithm\ntype Opaque = distinct int\ndiscard sorted([Opaque(1)])",
    /^3: type mismatch[^]*found in the library, at /,
  ],
  "an alias has no C name": [
    "type A = object\ntype B {.exportc.} = A",
    /^2: \{.exportc.\} not allowed for type aliases/,
  ],
  "an unknown pragma": ["proc f() {.quick.} = discard", /^1: invalid pragma: quick/],
  "a guard that is no name cannot be held": [
    "type Jar = object\n  coins {.guard: object.}: int\nproc drop(jar: var Jar) = inc jar.coins",
    /^3: unguarded access/,
  ],
  "a pop needs a push": ["{.pop.}", /^1: \{.pop.\} without/],
  "finally comes last": ["try: discard\nfinally: discard\nfinally: discard", /^2: Only one finally/],
  "a C callback captures nothing": ["proc f() =\n  var n = 0\n  proc g() {.cdecl.} = inc n", /^3: illegal capture 'n'/],
  "a hook has its signature": ["type T = object\nproc `=copy`(a: T) = discard", /^2: signature for '=copy'/],
  "an endless template names the flag": ["template t() = t()\nt()", /too nested\n--max/],
  "an endless generic names the flag": ["proc f[T](x: T) = f((x,))\nf(1)", /too nested\n--max/],
  "the conversion of varargs is a name": ["proc f(x: varargs[int, f(1)]) = discard", /^1: the conversion of 'varargs'/],
  "a routine that is its own conversion": ["proc f(x: varargs[int, f]): int = 1\necho f('a')", /^2: type mismatch/],
  "a distinct type that converts to itself": ["type D[T] = distinct D(1)\nlet d = D(1)", /too nested\n--max/],
  "an empty list of modules": ["from std/[] import Table", /^1: a module is expected/],
  "a static block cannot yield": [
    "iterator f(): int =\n  static: yield 1",
    /^2: cannot evaluate at compile time: yield/,
  ],
  "a code pointer cannot turn out to be a closure": [
    "proc f() =\n  var n = 0\n  proc g()\n  proc h() = g()\n  let p: proc () {.nimcall.} = h\n  proc g() = inc n",
    /^5: illegal capture/,
  ],
  "an iterator's typed result is inferred": [
    "iterator f(): typed {.closure.} = yield 1\nfor x in f(): echo x & 'a'",
    /^2: type mismatch: got <int, char>/,
  ],
  "a converter does not act in its own body": ["converter c(x: char): string =\n  result = x", /^2: type mismatch/],
  "a var result is used before it is bound": ["proc f(): var seq[int] = result.add 1\nconst c = f()", /nil/],
  "a macro's tree contains itself": [
    "import std/macros\nmacro m(): untyped =\n  result = newStmtList()\n  result.add result\nm()",
    /^5: the tree that 'm' gave contains itself/,
  ],
  "a parameter that a concept constrains takes no type": [
    "type Any = concept x\n  true\nproc f[T: Any](x: T) = discard\nf(1)\nf(int)",
    /^5: type mismatch/,
  ],
  "a missing library module names the nearest": ["import std/strutil", /^1: cannot open file[^]*std\/strutils/],
  "system can be imported in part": ["import system except `+`\necho 1 + 2", /^2: undeclared/],
};

for (const [title, [source, expected]] of Object.entries(rejections)) {
  test(title, (t) => {
    const limits = { ...defaultLimits, expansionDepth: 40, instantiationDepth: 20 };
    t.regex(diagnose(source, { limits })[0] ?? "accepted", expected);
  });
}

test("a check reports the fault of each routine", (t) => {
  const lines = diagnose("proc f() = one()\nproc g() = two()\nf()\ng()").map((text) => text.split(":")[0]);
  t.deepEqual(lines, ["1", "2"]);
});

test("code after a return gets a warning", (t) => {
  t.regex(diagnose("proc f() =\n  return\n  echo 1")[0], /^3: unreachable code/);
});

test("a tree that a distinct type hides cannot be stored at run time", (t) => {
  const app = `import std/macros
type Wrapped = distinct NimNode
proc wrapped(): Wrapped {.compileTime.} = Wrapped(newLit 1)
var stored = wrapped()`;
  const { diagnostics } = compile(optionsWith({}), memoryHost({ "app.nim": app }));
  t.regex(diagnostics.at(-1).message, /a NimNode exists only at compile time/);
});

test("a quote spreads a list of arguments wherever it stands", (t) => {
  const app = `import std/macros
macro only(items: varargs[untyped]): untyped =
  quote do:
    for item in \`items\`: static: doAssert item is char
only("text")`;
  t.deepEqual(diagnose(app), []);
});

test("a concept in a quote keeps its placeholders", (t) => {
  const app = `import std/macros
macro sized() =
  let name = ident"Sized"
  quote do:
    type \`name\` = concept x
      x.len is int
sized()
static: doAssert string is Sized and int isnot Sized`;
  t.deepEqual(diagnose(app), []);
});
