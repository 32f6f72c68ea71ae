/** `isolate(x)` of `std/isolation`: nothing else may refer to what `x` refers to. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, isLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { typeOf } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { isSubtype, type EffectInference } from "./effect-inference.ts";
import { forEachNode, operandsOf, routineOf, skipWrappers } from "./trees.ts";

/** The `ref` and closure types that a value of this type can lead to. */
function referencesIn(root: Type): Type[] {
  const reached = new Set([root]);
  for (const type of reached) {
    const isOpaque = type.kind === TypeKind.Proc || type.kind === TypeKind.Ptr || type.has(TypeFlag.Sendable);
    if (isOpaque) continue;
    reached.add(type.element).add(type.parent ?? type);
    for (const field of type.members) reached.add(field.type);
  }
  return [...reached].filter(
    ({ kind, convention }) => kind === TypeKind.Ref || (kind === TypeKind.Proc && convention === "closure"),
  );
}

/** A closure can hold anything. */
const mayAlias = (first: Type, second: Type): boolean =>
  first.kind === TypeKind.Proc ||
  second.kind === TypeKind.Proc ||
  sameType(first, second) ||
  isSubtype(first, second) ||
  isSubtype(second, first);

function isIsolated(inference: EffectInference, written: Node): boolean {
  const node = skipWrappers(written);
  const references = referencesIn(typeOf(node));
  if (references.length === 0 || isLiteral(node.kind)) return true;
  const isFine = (part: Node): boolean => isIsolated(inference, part);
  if (isCall(node.kind)) {
    const [callee, ...operands] = node.children;
    // A callee with side effects may give what a global holds.
    if (inference.ofType(typeOf(callee), "sideEffect", routineOf(callee)).length > 0) return false;
    const mayPassThrough = (operand: Node): boolean =>
      referencesIn(typeOf(operand)).some((given) => references.some((wanted) => mayAlias(given, wanted)));
    return operands.every(
      (operand) => operand.type?.kind === TypeKind.TypeDesc || !mayPassThrough(operand) || isFine(operand),
    );
  }
  switch (node.kind) {
    case NodeKind.Sym:
      return (
        node.symbol.kind === SymbolKind.Const ||
        (node.symbol.type.convention !== "closure" && routineOf(node) !== undefined)
      );
    case NodeKind.Lambda:
      return typeOf(node).convention !== "closure";
    case NodeKind.ObjConstr:
      return node.children.slice(1).every((field) => isFine(field.last));
    case NodeKind.TupleConstr:
    case NodeKind.Bracket:
      return node.children.every((item) => isFine(itemValue(item)));
    case NodeKind.IfExpr:
    case NodeKind.IfStmt:
      return node.children.every((branch) => isFine(branch.last));
    case NodeKind.CaseStmt:
      return node.children.slice(1).every((branch) => isFine(branch.last));
    case NodeKind.BlockExpr:
    case NodeKind.Cast:
      return isFine(node.last);
    case NodeKind.DotExpr:
    case NodeKind.BracketExpr:
    case NodeKind.HiddenDeref:
    case NodeKind.DerefExpr:
      return isFine(operandsOf(node)[0]);
    default:
      return false;
  }
}

export function checkIsolation(inference: EffectInference, body: Node): void {
  forEachNode(body, (node) => {
    const callee = isCall(node.kind) ? routineOf(node.children[0]) : undefined;
    if (callee?.name.key !== "isolate" || callee.module?.stableName !== "std/isolation") return;
    if (!isIsolated(inference, node.last))
      fail(node.position, `expression cannot be isolated: ${printNode(node.last)}`);
  });
}
