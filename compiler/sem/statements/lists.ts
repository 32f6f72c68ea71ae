import { isRoutineDefinition, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, tree, type Node } from "../../syntax/node.ts";
import { isUnresolvedValue } from "../calls/routine-values.ts";
import { Within, type Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { checkExpression, Mode, requireValue } from "../expressions/dispatch.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolKind } from "../model/symbol.ts";
import { isView, typeOf } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { expectChildren } from "../scopes/names.ts";
import { checkRequirement } from "../types/concepts.ts";
import { asStatement, hasValue, isDiscardable, neverEnds } from "./results.ts";

export function checkStatement(context: Context, node: Node): Node {
  return context.isWithin(Within.Concept)
    ? checkRequirement(context, node)
    : asStatement(checkExpression(context, node));
}

/** After `result = x`, the rest of the list is not the routine's value. */
function assignsResult(statement: Node): boolean {
  if (statement.kind === NodeKind.StmtList) return statement.children.some(assignsResult);
  return statement.kind === NodeKind.Asgn && isResult(statement.children[0]);
}

const mayAssignResult = (node: Node): boolean =>
  !isRoutineDefinition(node.kind) && !hasValue(node) && (assignsResult(node) || node.children.some(mayAssignResult));

const isResult = (node: Node): boolean => node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Result;

export function checkStatementList(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  const { children } = node;
  const lastIndex = children.findLastIndex((child) => child.kind !== NodeKind.CommentStmt && !child.isEmpty);
  const checked: Node[] = [];
  for (let index = 0; index < lastIndex; index++) {
    const statement = checkStatement(context, children[index]);
    if (!statement.isEmpty) checked.push(statement);
    if (!context.module.isLibrary && neverEnds(statement) && children[index + 1].kind !== NodeKind.Pragma) {
      context.checker.reportIn(
        context,
        "warning",
        "UnreachableCode",
        children[index + 1].position,
        "unreachable code after 'return' statement or '{.noReturn.}' proc",
      );
    }
  }
  if (lastIndex < 0)
    return tree(
      NodeKind.StmtList,
      node.position,
      children.filter((child) => !child.isEmpty),
    );
  let last = checkExpression(context, children[lastIndex], expected, mode);
  if (
    hasValue(last) &&
    (isDiscardable(last)
      ? checked.some(mayAssignResult)
      : checked.some(assignsResult) && !isResult(last) && !isView(context.owner.type.result.kind))
  )
    last = asStatement(last);
  // A list has no part in a type, or in a name that is still to be resolved.
  const standsAlone =
    typeOf(last).kind === TypeKind.TypeDesc ||
    (isUnresolvedValue(last) && checked.every((statement) => statement.kind === NodeKind.CommentStmt));
  if ((checked.length === 0 && last.kind !== NodeKind.Defer) || standsAlone) return last;
  checked.push(last);
  return hasValue(last)
    ? tree(NodeKind.StmtListExpr, node.position, checked, last.type)
    : tree(NodeKind.StmtList, node.position, checked);
}

export function checkBlock(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 2);
  const inner = context.nested(Within.Block);
  let [label] = node.children;
  if (!label.isEmpty) {
    const symbol = symbolFor(inner, label, SymbolKind.Label);
    declare(inner, symbol);
    label = symbolNode(symbol, label.position);
  }
  const body = checkExpression(inner.nested(), node.last, expected);
  if (typeOf(body).kind === TypeKind.TypeDesc) return body;
  return hasValue(body)
    ? tree(NodeKind.BlockExpr, node.position, [label, body], body.type)
    : tree(NodeKind.BlockStmt, node.position, [label, body]);
}

/** `static: ...` runs now. As an expression it is replaced by its value. */
export function checkStaticBlock(context: Context, node: Node, expected: Type | undefined): Node {
  expectChildren(node, 1);
  if (node.children[0].isEmpty) return node;
  const inner = context.nested(Within.Static | Within.StaticBlock);
  const body = checkExpression(inner, node.children[0], expected, Mode.None);
  if (typeOf(body).kind === TypeKind.TypeDesc) return body;
  if (hasValue(body) && (node.kind === NodeKind.StaticExpr || !isDiscardable(body)))
    return evaluateConstant(inner, requireValue(inner, body));
  context.checker.evaluateIn(inner, (evaluator) => evaluator.execute(asStatement(body)));
  return emptyNode(node.position);
}
