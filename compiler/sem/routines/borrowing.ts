import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, tree, type Node } from "../../syntax/node.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { isView, skipView } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";

/** The type with one layer of `distinct` taken off, also inside a pointer or a container. */
function baseOf(type: Type): Type {
  if (type.kind === TypeKind.Distinct) return type.element;
  const hasElement = (type.kind >= TypeKind.Array && type.kind <= TypeKind.Ptr) || type.kind === TypeKind.TypeDesc;
  const element = hasElement ? baseOf(type.element) : type.element;
  return element === type.element
    ? type
    : Object.assign(type.clone(), { element, symbol: undefined, origin: undefined });
}

/** The body of a `{.borrow.}` routine: a call of the same name on the base types. */
export function borrowedBody(routine: Symbol): Node {
  const { position, type } = routine;
  const converted = (value: Node, target: Type): Node =>
    tree(NodeKind.Conv, position, [typeNode(target, position), value]);
  if (type.members.every((parameter) => baseOf(skipView(parameter.type)) === skipView(parameter.type)))
    fail(position, "no symbol to borrow from found");
  const operands = type.members.map((parameter) => {
    const own = skipView(parameter.type);
    const base = baseOf(own);
    if (base === own) return symbolNode(parameter, position);
    return base.kind === TypeKind.TypeDesc
      ? typeNode(base.element, position)
      : converted(symbolNode(parameter, position), base);
  });
  const call = tree(NodeKind.Call, position, [identifierNode(routine.name, position), ...operands]);
  const result = isView(type.result.kind) ? type.result.element : type.result;
  const asResult = (value: Node): Node => (baseOf(result) === result ? value : converted(value, result));
  if (routine.kind !== SymbolKind.Iterator) return asResult(call);
  const item = identifierNode("item`borrowed", position);
  return tree(NodeKind.ForStmt, position, [item, call, tree(NodeKind.YieldStmt, position, [asResult(item)])]);
}
