import test from "ava";
import fc from "fast-check";
import { boolLiteral, typeDescOf } from "../../compiler/sem/model/literals.ts";
import { intType } from "../../compiler/sem/model/builtin-types.ts";
import { Type, TypeKind } from "../../compiler/sem/model/type.ts";
import { NodeKind } from "../../compiler/syntax/node-kind.ts";
import { emptyNode, identifierNode, Node, tree } from "../../compiler/syntax/node.ts";
import { printNode } from "../../compiler/syntax/printer.ts";
import { noPosition } from "../../compiler/syntax/source.ts";
import { parse, parseBytes, shape } from "./support.js";

const make = (kind, ...children) => tree(NodeKind[kind], noPosition, children);
const name = (text) => identifierNode(text, noPosition);
const empty = emptyNode(noPosition);

/** Each text is what Nim 2.2.0's `repr` gives. */
const reprs = {
  "x = [0xFF, 3'u8, 1e20, 'a', \"\\n\", 1..2]": "x = [0x000000FF, 3'u8, 1e+20, 'a', \"\\n\", 1 .. 2]",
  "if a: b else: c": "if a:\n  b\nelse:\n  c",
  "proc f*[T, U](a: T, b = 1): T {.p.} = a": "proc f*[T, U](a: T; b = 1): T {.p.} =\n  a\n",
  "const a = 1": "const\n  a = 1",
  "import a, b/c": "import\n  a, b / c\n",
  "type E = enum a, b": "type\n  E = enum\n    a, b",
  "x = quote: a": "x = quote do:\n  a",
  "f = () => (discard)": "f = () =>\n    (discard )",
  "{.inline.}": " {.inline.}",
  "x.y = someVeryLongFunctionName(argumentNumberOne, argumentNumberTwo, argumentNumberThree)": `x.y = someVeryLongFunctionName(argumentNumberOne, argumentNumberTwo,\n${" ".repeat(31)}argumentNumberThree)`,
};

test("parsed trees print as Nim's repr does", (t) => {
  for (const [text, expected] of Object.entries(reprs)) t.is(printNode(parse(text).last), expected);
  t.is(printNode(parse("a; b")), "\na\nb");
});

test("built and checked trees print as source", (t) => {
  const sum = make("Infix", name("+"), name("a"), name("b"));
  t.is(printNode(make("Infix", name("*"), make("HiddenStdConv", empty, sum), name("c"))), "(a + b) * c");
  t.is(printNode(make("Infix", name("-"), sum, sum)), "a + b - (a + b)");
  t.is(
    printNode(make("Call", name("+"), make("HiddenDeref", name("a")), boolLiteral(true, noPosition))),
    "`+`(a, true)",
  );
  t.is(printNode(tree(NodeKind.Type, noPosition, [], typeDescOf(new Type(TypeKind.Seq, intType)))), "seq[int]");
});

test("a node that lacks its children still prints", (t) => {
  for (let kind = NodeKind.ComesFrom; kind < NodeKind.DeferredBody; kind++) {
    for (const children of [[], [name("a")], [empty, empty]]) {
      t.is(typeof printNode(tree(kind, noPosition, children)), "string", NodeKind[kind]);
    }
  }
});

const atom = (kind, values) => values.map((value) => new Node(NodeKind[kind], noPosition, [], value));
const of = (kind, ...parts) => fc.tuple(...parts).map((children) => make(kind, ...children.flat()));
const some = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 4 });
const oneNamed = (...texts) => fc.constantFrom(...texts).map(name);
const word = oneNamed("a", "b2", "Value", "aRatherLongNameThatForcesLineBreaks");
const nothing = fc.constant(empty);

const { statements } = fc.letrec((tie) => {
  const [value, body] = [tie("value"), tie("statements")];
  // Grouping is part of a parsed tree, so operands that need it are generated with it.
  const operand = fc.oneof(word, of("Par", value));
  const orNothing = (item) => fc.oneof(nothing, item);
  const definitions = of("IdentDefs", some(word, 1), word, orNothing(value));
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        word,
        atom("IntLit", fc.bigInt(0n, 2n ** 31n - 1n)),
        atom("Int8Lit", fc.bigInt(0n, 127n)),
        atom("UInt64Lit", fc.bigInt(0n, 2n ** 64n - 1n)),
        atom("CharLit", fc.bigInt(0n, 255n)),
        atom("FloatLit", fc.double({ min: 0, noNaN: true, noDefaultInfinity: true })),
        atom(
          "StrLit",
          fc.uint8Array().map((bytes) => Buffer.from(bytes).toString("latin1")),
        ),
      ),
      of("Infix", oneNamed("+", "*", "^", "..", "and", "notin", "==", "->"), operand, operand),
      of("Prefix", oneNamed("-", "$", "not"), operand),
      of("Call", word, some(fc.oneof(value, of("ExprEqExpr", word, value)))),
      of("ObjConstr", word, some(of("ExprColonExpr", word, value), 1)),
      of("DotExpr", operand, word),
      of("BracketExpr", operand, some(value)),
      of("Cast", word, value),
      ...["Bracket", "Curly", "TupleConstr"].map((kind) => of(kind, some(value))),
    ),
    statement: fc.oneof(
      { maxDepth: 2 },
      of("Asgn", word, value),
      of("Command", word, word, some(value)),
      ...["ReturnStmt", "YieldStmt", "RaiseStmt"].map((kind) => of(kind, orNothing(value))),
      ...["VarSection", "LetSection"].map((kind) => of(kind, some(definitions, 1))),
      of("IfStmt", some(of("ElifBranch", value, body), 1), of("Else", body)),
      of("CaseStmt", value, some(of("OfBranch", some(value, 1), body), 1)),
      of("TryStmt", body, some(of("ExceptBranch", some(word), body)), of("Finally", body)),
      of("WhileStmt", value, body),
      of("ForStmt", some(word, 1), value, body),
      of("BlockStmt", orNothing(word), body),
      of(
        "ProcDef",
        word,
        nothing,
        nothing,
        of("FormalParams", orNothing(word), some(definitions)),
        nothing,
        nothing,
        body,
      ),
    ),
    statements: of("StmtList", some(tie("statement"), 1)),
  };
});

test("printing a tree and parsing the text gives the same tree", (t) => {
  const property = fc.property(statements, (list) => shape(parseBytes(printNode(list))) === shape(list));
  const { failed, counterexample } = fc.check(property, { seed: 22, numRuns: 400 });
  t.false(failed, counterexample ? printNode(counterexample[0]) : undefined);
});
