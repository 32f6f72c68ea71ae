import test from "ava";
import { NodeKind, RoutinePart } from "../../compiler/syntax/node-kind.ts";
import { parseDeferredBody, parseText } from "../../compiler/syntax/parser.ts";
import { printNode } from "../../compiler/syntax/printer.ts";
import { faultIn, parse, shape } from "./support.js";

/** Each tree is the one that Nim 2.2.0 gives a macro. */
const trees = {
  "a + b * c ^ d ^ e": "Infix(+ a Infix(* b Infix(^ c Infix(^ d e))))",
  "f -a, b": "Command(f Prefix(- a) b)",
  "f - a": "Infix(- f a)",
  "f (a, b)": "Command(f TupleConstr(a b))",
  "x = f g a": "Asgn(x Command(f Command(g a)))",
  "x = @a.b & $a.b": "Asgn(x Infix(& DotExpr(Prefix(@ a) b) Prefix($ DotExpr(a b))))",
  "a.f[:T](b)": "Call(BracketExpr(f T) a b)",
  "T(a: b)": "ObjConstr(T ExprColonExpr(a b))",
  "a\n  .b\n  .c()": "Call(DotExpr(DotExpr(a b) c))",
  "x = (a; b)": "Asgn(x StmtListExpr(a _ b))",
  "x = if a: b else: c": "Asgn(x IfExpr(ElifExpr(a StmtList(b)) ElseExpr(StmtList(c))))",
  "f a:\n  b\nelse: c": "Command(f a StmtList(b) Else(StmtList(c)))",
  "f do (a: T) -> U: b": "Call(f Do(_ _ _ FormalParams(U IdentDefs(a T _)) _ _ StmtList(b)))",
  "for i, (a, b) in c: d": "ForStmt(i VarTuple(a b _) c StmtList(d))",
  "let (a, (b, c)) = d": "LetSection(VarTuple(a VarTuple(b c _ _) _ d))",
  "try: a\nexcept E as e: b": "TryStmt(StmtList(a) ExceptBranch(Infix(as E e) StmtList(b)))",
  "proc `[]=`*[T](a: var T) {.p.}":
    "ProcDef(Postfix(* AccQuoted([]=)) _ GenericParams(IdentDefs(T _ _)) FormalParams(_ IdentDefs(a VarTy(T) _)) Pragma(p) _ _)",
  "type A = ref object of B\n  case k: K\n  of c: d: T\n  else: discard":
    "TypeSection(TypeDef(A _ RefTy(ObjectTy(_ OfInherit(B) RecList(RecCase(IdentDefs(k K _) OfBranch(c IdentDefs(d T _)) Else(NilLit())))))))",
  "type E = enum a, b = c": "TypeSection(TypeDef(E _ EnumTy(_ a EnumFieldDef(b c))))",
  "type P = ref | ptr": "TypeSection(TypeDef(P _ Infix(| RefTy() PtrTy())))",
  "var a: ref T not nil": "VarSection(IdentDefs(a Infix(not RefTy(T) NilLit()) _))",
  "{.cast(gcsafe).}: a": "PragmaBlock(Pragma(Cast(_ gcsafe)) StmtList(a))",
  "from m {.all.} as v import x": "FromStmt(Infix(as PragmaExpr(m Pragma(all)) v) x)",
  "export m {.all.}": "ExportStmt(PragmaExpr(m Pragma(all)))",
  '{.push("l"): inline.}': "Pragma(ExprColonExpr(Call(push StrLit(l)) inline))",
  "{.push disabled.}": "Pragma(push disabled)",
};

test("trees have the form that macros expect", (t) => {
  for (const [text, expected] of Object.entries(trees)) t.is(shape(parse(text).last), expected, text);
});

test("an operation is placed at its sign", (t) => {
  t.is(
    shape(parse("\nx = a.f(b) + c").last, true),
    "Asgn@2:2(x@2:0 Infix@2:11(+@2:11 Call@2:7(DotExpr@2:5(a@2:4 f@2:6) b@2:8) c@2:13))",
  );
});

test("dot-like operators bind tightly only when asked to", (t) => {
  t.is(shape(parse("a.?b.c").last), "Infix(.? a DotExpr(b c))");
  t.is(shape(parse("a.?b.c", { dotLikeOperators: true }).last), "DotExpr(Infix(.? a b) c)");
});

test("syntax errors are on the offending token", (t) => {
  const cases = {
    "if a:\n  b\n c": "3:1 invalid indentation",
    "if a\n  b": "2:2 expected: ':', but got: 'b'",
    "proc f()\n  g()": "2:2 invalid indentation",
    "f(a,\n  b\nx = 1": "3:0 expected: ')', but got: 'x'",
    "var if = 1": "1:4 identifier expected, but found 'keyword if'",
    "if a: if b: c": "1:6 nestable statement requires indentation",
    "try: a\nb": "2:0 expected 'except'",
    "x = ": "1:4 invalid indentation",
  };
  for (const [text, expected] of Object.entries(cases)) t.is(faultIn(text), expected, text);
});

test("parseText counts lines from its position", (t) => {
  const list = parseText("a\r\nb", { file: { path: "/m.nim", text: "" }, line: 7, column: 3 });
  t.is(shape(list, true), "StmtList@7:0(a@7:0 b@8:0)");
});

const library = `proc one(): int = 1
when a:
  func two(): int =
    ## Documented.
# A comment at the margin.

    proc inner() = discard
    result = 2
else:
  template two(): int = f(a,
    b
  )
proc three(): string =
  """
proc notReal() = 3
"""
wrap:
  proc four() = discard
proc five() =
#[
old code
]#
  discard
`;

test("deferred bodies parse to the same trees and positions", (t) => {
  const deferred = parse(library, { deferBodies: true });
  t.is(shape(deferred, true), shape(parse(library), true));
  const [one, choice, , wrapped] = deferred.children;
  const kindOfBody = (routine) => routine.children[RoutinePart.Body].kind;
  t.is(kindOfBody(one), NodeKind.DeferredBody);
  t.is(kindOfBody(choice.children[0].last.last), NodeKind.DeferredBody);
  t.is(kindOfBody(wrapped.last.last), NodeKind.StmtList);
});

test("an error in a deferred body shows when it is parsed", (t) => {
  const body = parse("proc f() =\n  a\n    b\nc", { deferBodies: true }).children[0].children[RoutinePart.Body];
  t.is(t.throws(() => parseDeferredBody(body), { any: true }).position.line, 3);
});

test("deep nesting of any kind meets the limit, not the end of the stack", (t) => {
  const openers = ["(", "[", "{", "f(", "- ", "f ", "a ^ ", "ref ", "if ", "case ", "bind ", "proc(a: ", "tuple[a: "];
  const texts = [...openers, "cast[", "a {.", "(if ", "(while ", "(var a = ", "for a in "].map(
    (opener) => `x = ${opener.repeat(50_000)}a`,
  );
  texts.push(
    `let ${"(".repeat(50_000)}`,
    `type T = ${"ref ".repeat(50_000)}`,
    `type T = object\n  ${"when a: ".repeat(50_000)}`,
  );
  texts.push(Array.from({ length: 600 }, (_, depth) => `${" ".repeat(depth)}block:`).join("\n"), "a: ".repeat(50_000));
  for (const text of texts) t.regex(faultIn(text), /nested more than 500 levels deep/, text.slice(0, 30));
  t.is(faultIn(`x = ${"(".repeat(490)}a${")".repeat(490)}`), undefined);
});

test("long chains parse and print", (t) => {
  const items = Array.from({ length: 10_000 }, (_, index) => `a${index}`);
  const branches = `if a: b\n${items.map((item) => `elif ${item}: b\n`).join("")}`;
  for (const text of [`x = ${items.join(" & ")}`, `x = [${items.join(", ")}]`, branches]) {
    t.is(printNode(parse(text)).replace(/\s/g, ""), text.replace(/\s/g, ""));
  }
});

test("source filters rewrite the text and keep its lines", (t) => {
  const page = parse(
    '#? strip(startswith = "<") | stdtmpl(emit = "put")\n#proc page(a: T) =\n  <b>$a.b ${f(1)} $$</b>\n# if a:\n"x"\n# else:\ny\nz\n# end if\n',
  );
  const expected = parse(
    'proc page(a: T) =\n  put("<b>" & $(a.b) & " " & $(f(1)) & " $</b>\\n")\n  if a:\n    put("\\"x\\"\\n")\n  else:\n    put("y\\n" & "z\\n")',
  );
  t.is(shape(page), shape(expected));
  t.is(page.last.last.last.position.line, 4);
  t.is(shape(parse('#? replace(sub = "\\t", by = "  ")\nif a:\n\tb')), shape(parse("if a:\n  b")));
  t.is(faultIn("#? shout\n"), "1:3 invalid filter: 'shout'");
});
