import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { Argument } from "../calls/call-site.ts";
import { callOrFail, routinesFor, syntheticSite } from "../calls/calls.ts";
import { takesTrees } from "../calls/candidate.ts";
import { Within, type Context } from "../context.ts";
import { checkAs, checkExpression, Mode, requireValue } from "../expressions/dispatch.ts";
import { boolType } from "../model/builtin-types.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { isView, skipView, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { applyPragmas } from "../pragmas/declarations.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { expectChildren, isNamed, splitDeclaredName } from "../scopes/names.ts";
import { expandMacroOn } from "../templates/expansion.ts";
import { hasEmptyPart } from "../types/patterns.ts";
import { isOrdinal } from "../types/ranges.ts";
import { checkFieldLoop } from "./field-loops.ts";
import { checkStatement } from "./lists.ts";
import { storageFlags } from "./variables.ts";

/** For `typeof`, a loop has the type of its body. */
const checkLoopBody = (context: Context, body: Node): Node =>
  context.isWithin(Within.TypeOperand) ? checkExpression(context, body) : checkStatement(context, body);

/** `{.computedGoto.}` changes no code here, but a loop that Nim could not make a table of jumps for is still refused. */
function verifyComputedGoto(written: Node, body: Node): void {
  const asksForTable = ({ kind, children }: Node): boolean =>
    kind === NodeKind.Pragma && children.some((pragma) => isNamed(pragma, "computedgoto"));
  const dispatch = written.children.some(asksForTable)
    ? [body, ...body.children].find(({ kind }) => kind === NodeKind.CaseStmt)
    : undefined;
  if (dispatch && !isOrdinal(typeOf(dispatch.children[0])))
    fail(dispatch.position, "case statement cannot work on enums with holes for computed goto");
}

export function checkWhile(context: Context, node: Node): Node {
  expectChildren(node, 2);
  const inner = context.nested();
  const condition = checkAs(inner, node.children[0], boolType);
  const body = checkLoopBody(inner.nested(Within.Loop), node.last);
  verifyComputedGoto(node.last, body);
  return tree(NodeKind.WhileStmt, node.position, [condition, body], body.type);
}

/** The macro that takes the whole loop, where the loop runs over a call of one. */
function loopMacro(context: Context, source: Node): Symbol | undefined {
  if (!isCall(source.kind)) return undefined;
  const [callee] = source.children;
  const meanings =
    meaningsOf(context.scope, callee) ??
    (callee.kind === NodeKind.DotExpr ? meaningsOf(context.scope, callee.last) : undefined);
  const takesLoop = ({ type }: Symbol): boolean =>
    type.members.length === 1 && type.members[0].type === context.checker.findSystemSymbol("ForLoopStmt")?.type;
  return meanings?.find((symbol) => takesTrees(symbol) && takesLoop(symbol));
}

/** The iterator call that a loop runs over: the expression itself, or `items` or `pairs` of it. */
function iteratorCall(context: Context, node: Node, source: Node): Node {
  const checked = checkExpression(context, source, undefined, Mode.PreferIterator);
  if (typeOf(checked).kind === TypeKind.Iterable) return checked;
  const value = requireValue(context, checked);
  const type = typeOf(value);
  if (type.has(TypeFlag.Iterator) && type.members.length === 0 && type.convention === "closure") {
    return tree(NodeKind.Call, source.position, [value], new Type(TypeKind.Iterable, type.result));
  }
  const name = nameOf(node.children.length === 3 ? "items" : "pairs");
  const call = callOrFail(
    syntheticSite(context, name, source, [Argument.of(value)], undefined, Mode.PreferIterator),
    name,
    routinesFor(context, name, node),
  );
  return typeOf(call).kind === TypeKind.Iterable
    ? call
    : fail(source.position, `'${name.text}' of '${typeText(type)}' is not an iterator`);
}

function declareVariables(context: Context, names: readonly Node[], yielded: Type, owner: Node): Node[] {
  const tuple = skipView(yielded);
  if (tuple.kind !== TypeKind.Tuple || tuple.members.length !== names.length)
    fail(owner.position, "wrong number of variables");
  return names.map((name, index) => {
    const { type } = tuple.members[index];
    return declareVariable(
      context,
      name,
      isView(yielded.kind) && !isView(type.kind) ? new Type(yielded.kind, type) : type,
    );
  });
}

function declareVariable(context: Context, written: Node, type: Type): Node {
  if (written.kind === NodeKind.VarTuple) {
    return written.withChildren([
      ...declareVariables(
        context,
        written.children.filter((name) => !name.isEmpty),
        type,
        written,
      ),
      emptyNode(written.position),
    ]);
  }
  const name = splitDeclaredName(written);
  const symbol = symbolFor(context, name.node, SymbolKind.ForVariable);
  symbol.type = type;
  symbol.flags |= storageFlags(context);
  if (name.pragmas) applyPragmas(context, symbol, name.pragmas);
  declare(context, symbol);
  return symbolNode(symbol, name.node.position);
}

export function checkFor(outer: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 3, Infinity);
  const names = node.children.slice(0, -2);
  const source = node.children[names.length];
  const macro = loopMacro(outer, source);
  if (macro) return expandMacroOn(outer, macro, node, expected);
  const context = outer.nested();
  let call = iteratorCall(context, node, source);
  const preparations: Node[] = [];
  for (; !isCall(call.kind); call = call.last) preparations.push(...call.children.slice(0, -1));
  const intrinsic = call.children[0].kind === NodeKind.Sym ? call.children[0].symbol.intrinsic : undefined;
  let loop: Node;
  if (intrinsic) loop = checkFieldLoop(context, node, call.children.slice(1), intrinsic === "fieldPairs");
  else {
    const yielded = typeOf(call).element;
    if (hasEmptyPart(yielded)) fail(source.position, "cannot infer the type of the items of an empty container");
    if (yielded.kind === TypeKind.Void) fail(source.position, "the iterator yields no value for a 'for' loop to take");
    const inner = context.nested(Within.Loop);
    const variables =
      names.length === 1 ? [declareVariable(inner, names[0], yielded)] : declareVariables(inner, names, yielded, node);
    const body = checkLoopBody(inner.nested(), node.last);
    loop = tree(
      NodeKind.ForStmt,
      node.position,
      [...variables, Object.assign(call.withChildren(call.children), { type: yielded }), body],
      body.type,
    );
  }
  return preparations.length === 0 ? loop : tree(NodeKind.StmtList, node.position, [...preparations, loop]);
}
