import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { checkAs, checkExpression, checkValue, Mode, requireValue } from "../expressions/dispatch.ts";
import { symbolNode } from "../model/literals.ts";
import { isInlineIterator, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { inheritanceDistance, skipDistinct, typeOf } from "../model/type-queries.ts";
import { TypeKind } from "../model/type.ts";
import { inferResult } from "../routines/bodies.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { expectChildren } from "../scopes/names.ts";
import { complete } from "../types/definitions.ts";
import { hasEmptyPart } from "../types/patterns.ts";
import { assignResult } from "./assignments.ts";
import { checkStatement } from "./lists.ts";
import { hasValue } from "./results.ts";

function operandOf(node: Node): Node | undefined {
  expectChildren(node, 0, 1);
  return node.children.length === 0 || node.children[0].isEmpty ? undefined : node.children[0];
}

const statement = (node: Node, operand?: Node): Node =>
  tree(node.kind, node.position, [operand ?? emptyNode(node.position)]);

export function checkReturn(context: Context, node: Node): Node {
  const { owner, frame } = context;
  if (!frame.isRoutine || isInlineIterator(owner)) fail(node.position, "'return' not allowed here");
  if (owner.has(SymbolFlag.NoReturn)) fail(node.position, "a {.noreturn.} routine cannot 'return'");
  const operand = operandOf(node);
  if (!operand) return statement(node);
  const written = operand.kind === NodeKind.Asgn ? operand.last : operand;
  if (!owner.result) {
    const call = checkExpression(context, written);
    if (hasValue(call)) fail(node.position, "no return type declared");
    return tree(NodeKind.StmtList, node.position, [call, statement(node)]);
  }
  const value = checkExpression(context, written, frame.infersResult ? undefined : owner.result.type, Mode.AllowChoice);
  if (frame.infersResult && !hasValue(value)) return tree(NodeKind.StmtList, node.position, [value, statement(node)]);
  return value.kind === NodeKind.Sym && value.symbol === owner.result
    ? statement(node)
    : statement(node, assignResult(context, owner.result, value));
}

export function checkYield(context: Context, node: Node): Node {
  const { owner, frame } = context;
  if (owner.kind !== SymbolKind.Iterator) fail(node.position, "'yield' only allowed in an iterator");
  const operand = operandOf(node);
  if (!operand)
    return owner.type.result.kind === TypeKind.Void
      ? statement(node)
      : fail(node.position, "'yield' needs a value here");
  if (owner.type.result.kind === TypeKind.Void)
    fail(node.position, "'yield' cannot give a value: the iterator has no return type");
  if (!frame.infersResult) return statement(node, checkAs(context, operand, owner.type.result));
  const value = checkValue(context, operand);
  inferResult(context, value);
  return statement(node, coerce(context, value, owner.type.result));
}

export function checkRaise(context: Context, node: Node): Node {
  const operand = operandOf(node);
  if (!operand) return statement(node);
  const value = checkValue(context, operand);
  const type = skipDistinct(typeOf(value));
  if (type.kind !== TypeKind.Ref) fail(node.position, "only a 'ref object' can be raised");
  if (
    inheritanceDistance(complete(context.checker, type.element), context.checker.systemSymbol("Exception").type) < 0
  ) {
    fail(node.position, "raised object of type does not inherit from Exception");
  }
  return statement(node, value);
}

export function checkBreak(context: Context, node: Node): Node {
  const operand = operandOf(node);
  if (!operand)
    return context.isWithin(Within.Loop | Within.Block)
      ? statement(node)
      : fail(node.position, "invalid control flow: break");
  const label = meaningsOf(context.scope, operand)
    ?.map((symbol) => currentSelf(context.frame, symbol))
    .at(0);
  if (!label) fail(operand.position, `undeclared identifier: '${printNode(operand)}'`);
  if (label.kind !== SymbolKind.Label || label.owner !== context.owner)
    fail(node.position, `invalid control flow: ${label.name.text}`);
  return statement(node, symbolNode(label, operand.position));
}

export function checkContinue(context: Context, node: Node): Node {
  if (operandOf(node)) fail(node.position, "'continue' cannot have a label");
  return context.isWithin(Within.Loop) ? statement(node) : fail(node.position, "invalid control flow: continue");
}

export function checkDiscard(context: Context, node: Node): Node {
  const operand = operandOf(node);
  if (!operand) return statement(node);
  const checked = checkExpression(context, operand);
  if (!hasValue(checked) || typeOf(checked).element.kind === TypeKind.Empty)
    fail(node.position, "statement returns no value that can be discarded");
  if (typeOf(checked).kind === TypeKind.Proc && checked.kind === NodeKind.Sym) {
    fail(node.position, `illegal discard proc, did you mean: ${printNode(checked)}()`);
  }
  const value = requireValue(context, checked);
  return statement(node, typeOf(value).kind === TypeKind.TypeDesc || hasEmptyPart(typeOf(value)) ? undefined : value);
}

export function checkDefer(context: Context, node: Node): Node {
  expectChildren(node, 1);
  if (context.isTopLevel) fail(node.position, "defer statement not supported at top level");
  return statement(node, checkStatement(context.nested(), node.children[0]));
}
