import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { coerce, commonType, tryCoerce } from "../calls/coercion.ts";
import { isUnresolvedValue } from "../calls/routine-values.ts";
import { Within, type Context } from "../context.ts";
import { requireValue } from "../expressions/dispatch.ts";
import { SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { isPattern } from "../types/patterns.ts";

export const hasValue = (node: Node): boolean => node.type !== undefined && node.type.kind !== TypeKind.Void;

const isWrapper = (kind: NodeKind): boolean =>
  kind === NodeKind.StmtList ||
  kind === NodeKind.StmtListExpr ||
  kind === NodeKind.BlockStmt ||
  kind === NodeKind.BlockExpr ||
  kind === NodeKind.PragmaBlock;
const isBranching = (kind: NodeKind): boolean =>
  kind === NodeKind.IfStmt ||
  kind === NodeKind.IfExpr ||
  kind === NodeKind.CaseStmt ||
  kind === NodeKind.TryStmt ||
  kind === NodeKind.WhenStmt;

const replaceLast = (node: Node, last: Node): Node => node.withChildren([...node.children.slice(0, -1), last]);

/** Applies `map` to the body of each branch of an `if`, `case`, `try` or `when nimvm`. */
export function mapBranches(node: Node, map: (body: Node) => Node): Node {
  return node.withChildren(
    node.children.map((child, index) => {
      if (index === 0 && node.kind === NodeKind.TryStmt) return map(child);
      return (index === 0 && node.kind === NodeKind.CaseStmt) || child.kind === NodeKind.Finally
        ? child
        : replaceLast(child, map(child.last));
    }),
  );
}

function branchBodies(node: Node): Node[] {
  const bodies: Node[] = [];
  mapBranches(node, (body) => (bodies.push(body), body));
  return bodies;
}

const statementKinds: Partial<Record<NodeKind, NodeKind>> = {
  [NodeKind.StmtListExpr]: NodeKind.StmtList,
  [NodeKind.BlockExpr]: NodeKind.BlockStmt,
  [NodeKind.IfExpr]: NodeKind.IfStmt,
};

/** Applies `map` to each expression whose value a compound expression can take, or gives nothing for a simple one. */
export function mapResults(node: Node, type: Type | undefined, map: (result: Node) => Node): Node | undefined {
  const visit = (body: Node): Node => (hasValue(body) ? map(body) : body);
  const mapped =
    isWrapper(node.kind) && node.children.length > 0
      ? replaceLast(node, visit(node.last))
      : isBranching(node.kind)
        ? mapBranches(node, visit)
        : undefined;
  return (
    mapped && Object.assign(mapped, { type, kind: type ? mapped.kind : (statementKinds[mapped.kind] ?? mapped.kind) })
  );
}

const calleeHas = (node: Node, flag: SymbolFlag): boolean =>
  isCall(node.kind) && node.children[0].kind === NodeKind.Sym && node.children[0].symbol.has(flag);

function breaksOut(node: Node, label: Node, isInnermost: boolean): boolean {
  if (node.kind === NodeKind.BreakStmt)
    return node.children[0].isEmpty ? isInnermost : !label.isEmpty && node.children[0].symbol === label.symbol;
  const nests =
    node.kind === NodeKind.WhileStmt ||
    node.kind === NodeKind.ForStmt ||
    node.kind === NodeKind.BlockStmt ||
    node.kind === NodeKind.BlockExpr;
  return node.children.some((child) => breaksOut(child, label, isInnermost && !nests));
}

/** Whether control never reaches the end of a checked statement. */
export function neverEnds(node: Node): boolean {
  switch (node.kind) {
    case NodeKind.ReturnStmt:
    case NodeKind.RaiseStmt:
    case NodeKind.BreakStmt:
    case NodeKind.ContinueStmt:
      return true;
    case NodeKind.BlockStmt:
      return neverEnds(node.last) && !breaksOut(node.last, node.children[0], true);
    case NodeKind.StmtList:
    case NodeKind.PragmaBlock: {
      const last = node.children.findLast(
        (child) =>
          child.kind !== NodeKind.CommentStmt && child.kind !== NodeKind.Empty && child.kind !== NodeKind.Pragma,
      );
      return last !== undefined && neverEnds(last);
    }
    case NodeKind.IfStmt:
    case NodeKind.WhenStmt:
      return node.last.children.length === 1 && branchBodies(node).every(neverEnds);
    case NodeKind.CaseStmt:
      return (
        (node.last.kind === NodeKind.Else || typeOf(node.children[0]).kind !== TypeKind.String) &&
        branchBodies(node).every(neverEnds)
      );
    case NodeKind.TryStmt:
      return branchBodies(node).every(neverEnds);
    default:
      return calleeHas(node, SymbolFlag.NoReturn);
  }
}

export function isDiscardable(node: Node): boolean {
  if (isWrapper(node.kind) || node.kind === NodeKind.HiddenDeref || node.kind === NodeKind.HiddenStdConv)
    return node.children.length > 0 && isDiscardable(node.last);
  if (isBranching(node.kind)) return branchBodies(node).every((body) => !hasValue(body) || isDiscardable(body));
  return calleeHas(node, SymbolFlag.Discardable);
}

/** A checked node in a place that wants no value. */
export function asStatement(node: Node): Node {
  if (!hasValue(node)) return node;
  const compound = mapResults(node, undefined, asStatement);
  if (compound) return compound;
  if (node.kind === NodeKind.ForStmt)
    return Object.assign(replaceLast(node, asStatement(node.last)), { type: undefined });
  if (isDiscardable(node)) return tree(NodeKind.DiscardStmt, node.position, [node]);
  if (node.kind === NodeKind.NilLit && typeOf(node).kind === TypeKind.Nil)
    return tree(NodeKind.Empty, node.position, []);
  const isRoutineName =
    node.kind === NodeKind.Sym && node.symbol.kind >= SymbolKind.Proc && node.symbol.kind <= SymbolKind.Template;
  fail(
    node.position,
    `expression '${printNode(node)}' is of type '${typeText(typeOf(node))}' and has to be used (or discarded)`,
    ...(isRoutineName ? ["to call it, add '()'"] : []),
  );
}

/** Gives a checked `if`, `case` or `try` its type, or makes it a statement where a branch has no value. */
export function unifyBranches(context: Context, node: Node, isExhaustive: boolean, expected: Type | undefined): Node {
  const bodies = branchBodies(node);
  const values = bodies.filter(hasValue);
  // For `typeof`, the branches that have a value give the type, whatever the others do.
  const isTotal = isExhaustive && bodies.every((body) => hasValue(body) || neverEnds(body));
  const isQueried = context.isWithin(Within.TypeOperand) && !values.every(isDiscardable);
  if (values.length === 0 || !(isTotal || isQueried)) {
    return Object.assign(mapBranches(node, asStatement), {
      kind: statementKinds[node.kind] ?? node.kind,
      type: undefined,
    });
  }
  const isWanted =
    expected &&
    expected.kind < TypeKind.Var &&
    !isPattern(expected) &&
    values.every((value) => tryCoerce(context, value, expected));
  const type = isWanted ? expected : commonType(context, values);
  if (!isWanted && values.every(isDiscardable) && !values.every((value) => sameType(typeOf(value), type)))
    return unifyBranches(context, node, false, undefined);
  if (isUnresolvedValue(values[0]) && !isWanted) requireValue(context, values[0]);
  const unified = mapBranches(node, (body) => (hasValue(body) ? coerce(context, body, type) : body));
  return Object.assign(unified, { type, kind: node.kind === NodeKind.IfStmt ? NodeKind.IfExpr : node.kind });
}
