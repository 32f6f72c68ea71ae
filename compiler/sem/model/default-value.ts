import { NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { noPosition } from "../../syntax/source.ts";
import { floatLiteral, ordinalLiteral, stringLiteral, symbolNode, typeNode } from "./literals.ts";
import type { Symbol } from "./symbol.ts";
import { isDiscrete, ordinalCount, representationOf, type WordSize } from "./type-queries.ts";
import { TypeKind, type Type } from "./type.ts";

/** The branch of a checked `case` or `RecCase` that a value selects. */
export function selectBranch(caseNode: Node, value: bigint): Node | undefined {
  const covers = (label: Node): boolean =>
    label.kind === NodeKind.Range
      ? label.children[0].integer <= value && value <= label.children[1].integer
      : label.integer === value;
  return caseNode.children
    .slice(1)
    .find((branch) => branch.kind === NodeKind.Else || branch.children.slice(0, -1).some(covers));
}

const fieldDefault = (field: Symbol, target: WordSize): Node | undefined =>
  field.value ?? defaultValueOf(field.type, target);

/** `ExprColonExpr(field, value)` for each active field that does not start as zero, less those in `given`. */
export function defaultFields(type: Type, target: WordSize, given?: ReadonlyMap<Symbol, Node>): Node[] {
  const entries = type.parent ? defaultFields(type.parent, target, given) : [];
  const visit = (record: Node): void => {
    if (record.kind === NodeKind.Sym) {
      const value = given?.has(record.symbol) ? undefined : fieldDefault(record.symbol, target);
      if (value) entries.push(tree(NodeKind.ExprColonExpr, noPosition, [symbolNode(record.symbol, noPosition), value]));
    } else if (record.kind === NodeKind.RecCase) {
      const tag = record.children[0];
      visit(tag);
      const value =
        (given?.get(tag.symbol) ?? fieldDefault(tag.symbol, target))?.payload ??
        (given?.has(tag.symbol) ? undefined : 0n);
      const branch = typeof value === "bigint" ? selectBranch(record, value) : undefined;
      if (branch) visit(branch.last);
    } else record.children.forEach(visit);
  };
  if (type.record) visit(type.record);
  return entries;
}

/**
 * The constant that `default(T)` gives, or nothing where that is all zero bits (type headers aside). `new`, `result` and
 * new items of a seq start with it too; a plain `var` does not.
 */
export function defaultValueOf(type: Type, target: WordSize): Node | undefined {
  switch (type.kind) {
    case TypeKind.Range: {
      const [low] = type.bounds;
      return Number(low.payload) === 0 ? undefined : Object.assign(low.withChildren([]), { type });
    }
    case TypeKind.Distinct: {
      const value = defaultValueOf(type.element, target);
      return value && Object.assign(value.withChildren(value.children), { type });
    }
    case TypeKind.Array: {
      const item = defaultValueOf(type.element, target);
      if (!item) return undefined;
      return tree(NodeKind.Bracket, noPosition, new Array<Node>(Number(ordinalCount(type, target))).fill(item), type);
    }
    case TypeKind.Tuple: {
      const items = type.members.map((field) => fieldDefault(field, target));
      if (items.every((item) => !item)) return undefined;
      const values = items.map((item, index) => item ?? zeroValueOf(type.members[index].type, target));
      return tree(NodeKind.TupleConstr, noPosition, values, type);
    }
    case TypeKind.Object: {
      const entries = defaultFields(type, target);
      if (entries.length === 0) return undefined;
      return tree(NodeKind.ObjConstr, noPosition, [typeNode(type, noPosition), ...entries], type);
    }
    default:
      return undefined;
  }
}

/** The constant whose bits are all zero. */
export function zeroValueOf(type: Type, target: WordSize): Node {
  const stored = representationOf(type);
  const constructed = (kind: NodeKind, items: Node[]): Node => tree(kind, noPosition, items, type);
  switch (stored.kind) {
    case TypeKind.Float:
    case TypeKind.Float32:
      return floatLiteral(0, type, noPosition);
    case TypeKind.String:
      return stringLiteral("", noPosition, type);
    case TypeKind.Seq:
    case TypeKind.OpenArray:
      return constructed(NodeKind.Bracket, []);
    case TypeKind.Set:
      return constructed(NodeKind.Curly, []);
    case TypeKind.Array: {
      const items = new Array<Node>(Number(ordinalCount(stored, target)));
      return constructed(NodeKind.Bracket, items.fill(zeroValueOf(stored.element, target)));
    }
    case TypeKind.Tuple:
      return constructed(
        NodeKind.TupleConstr,
        stored.members.map((field) => zeroValueOf(field.type, target)),
      );
    case TypeKind.Object:
      return constructed(NodeKind.ObjConstr, [typeNode(stored, noPosition)]);
    default:
      return isDiscrete(stored.kind) ? ordinalLiteral(0n, type, noPosition) : constructed(NodeKind.NilLit, []);
  }
}
