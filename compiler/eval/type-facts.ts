import type { Symbol } from "../sem/model/symbol.ts";
import { isOpenArray, representationOf, typeOf } from "../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import { isStringLiteral, NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import type { ByteString } from "../syntax/source.ts";

/** The type that decides how the evaluator holds a value. */
export function storedType(type: Type): Type {
  const stored = representationOf(type);
  return stored.kind === TypeKind.Static || stored.kind === TypeKind.Sink ? storedType(stored.element) : stored;
}

export const storedTypeOf = (node: Node): Type => storedType(typeOf(node));

/** Whether values of a type are syntax trees. */
export function isTreeType(type: Type): boolean {
  const stored = storedType(type);
  return stored.has(TypeFlag.NimNode) || stored.kind === TypeKind.Untyped || stored.kind === TypeKind.Typed;
}

/** An aggregate is a JavaScript object that stays the same one while its variable lives, and so is its own address. */
export function isAggregate(type: Type): boolean {
  const { kind } = storedType(type);
  switch (kind) {
    case TypeKind.String:
    case TypeKind.Seq:
    case TypeKind.Array:
    case TypeKind.UncheckedArray:
    case TypeKind.Set:
    case TypeKind.Tuple:
    case TypeKind.Object:
      return true;
    default:
      return isOpenArray(kind);
  }
}

/** What `$` gives for an ordinal of an enum. */
export function enumText(type: Type, ordinal: bigint): ByteString {
  const field = type.members.find((member) => member.ordinal === ordinal);
  if (!field) return `${ordinal} (invalid data!)`;
  return field.value && isStringLiteral(field.value.kind) ? field.value.text : field.name.text;
}

/** A `RecCase`, and the branch of it that must be selected for a field to exist. */
export interface VariantGuard {
  readonly variant: Node;
  readonly branch: Node;
}

const guardsByType = new WeakMap<Type, Map<string, readonly VariantGuard[]>>();

/** The variant branches around a field of an object type, outermost first. */
export function variantGuards(type: Type, field: Symbol): readonly VariantGuard[] {
  let guards = guardsByType.get(type);
  if (!guards) {
    const found = new Map<string, readonly VariantGuard[]>();
    const visit = (record: Node, path: readonly VariantGuard[]): void => {
      if (record.kind === NodeKind.Sym) found.set(record.symbol.name.key, path);
      else if (record.kind === NodeKind.RecCase) {
        visit(record.children[0], path);
        for (const branch of record.children.slice(1)) visit(branch.last, [...path, { variant: record, branch }]);
      } else for (const child of record.children) visit(child, path);
    };
    if (type.record) visit(type.record, []);
    guardsByType.set(type, (guards = found));
  }
  return guards.get(field.name.key) ?? (type.parent ? variantGuards(type.parent, field) : []);
}
