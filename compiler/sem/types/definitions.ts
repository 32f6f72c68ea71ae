import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Checker } from "../checker.ts";
import type { Context } from "../context.ts";
import { classOf } from "../model/builtin-types.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { isPointerTo } from "../model/type-queries.ts";
import { place } from "../scopes/declarations.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { defineEnum } from "./enums.ts";
import { defineObject } from "./objects.ts";
import { isOpen } from "./patterns.ts";
import { typeFrom } from "./type-expressions.ts";

const shapes: Partial<Record<NodeKind, TypeKind>> = {
  [NodeKind.ObjectTy]: TypeKind.Object,
  [NodeKind.EnumTy]: TypeKind.Enum,
  [NodeKind.DistinctTy]: TypeKind.Distinct,
  [NodeKind.TypeClassTy]: TypeKind.Concept,
  [NodeKind.RefTy]: TypeKind.Ref,
  [NodeKind.PtrTy]: TypeKind.Ptr,
  [NodeKind.TupleTy]: TypeKind.Tuple,
  [NodeKind.ProcTy]: TypeKind.Proc,
  [NodeKind.IteratorTy]: TypeKind.Proc,
};

/** The kind of type that a definition's form promises. Such a type can be named before its body is checked. */
export function shapeOf(body: Node): TypeKind | undefined {
  const isClass = body.children.length === 0 || (shapes[body.kind] === TypeKind.Proc && body.children[0].isEmpty);
  return isClass ? undefined : shapes[body.kind];
}

export const pointsToNewObject = (body: Node): boolean =>
  (body.kind === NodeKind.RefTy || body.kind === NodeKind.PtrTy) &&
  body.children.length > 0 &&
  shapeOf(body.last) === TypeKind.Object;

/** Whether each definition of this form is a type of its own, whatever its structure. */
export function isNominalDefinition(body: Node): boolean {
  const shape = shapeOf(body);
  return (
    pointsToNewObject(body) ||
    shape === TypeKind.Object ||
    shape === TypeKind.Enum ||
    shape === TypeKind.Distinct ||
    shape === TypeKind.Concept
  );
}

/** Checks a type's body now, if that is still to do. */
export function complete(checker: Checker, type: Type): Type {
  const work = type.has(TypeFlag.Incomplete) ? checker.incomplete.get(type) : undefined;
  if (work) {
    checker.incomplete.delete(type);
    work();
    type.flags &= ~TypeFlag.Incomplete;
  }
  return type;
}

/** Code that runs, or is measured, in the middle of a type section needs the bodies of the instances made so far. */
export function completeInstances(checker: Checker): void {
  for (const type of checker.incomplete.keys()) if (type.origin) complete(checker, type);
}

/** Runs work whose types may name each other in any order, and then checks the bodies that it put off. */
export function withForwardTypes<T>(checker: Checker, work: () => T): T {
  const earlier = checker.incomplete.size === 0 ? undefined : new Set(checker.incomplete.keys());
  const isOutermost = checker.typeSectionDepth++ === 0;
  try {
    const result = work();
    if (isOutermost) for (const type of checker.incomplete.keys()) if (!earlier?.has(type)) complete(checker, type);
    return result;
  } catch (error) {
    for (const type of checker.incomplete.keys()) if (!earlier?.has(type)) checker.incomplete.delete(type);
    throw error;
  } finally {
    checker.typeSectionDepth--;
  }
}

function defineBody(context: Context, type: Type, body: Node): void {
  switch (type.kind) {
    case TypeKind.Object:
      return defineObject(context, type, body);
    case TypeKind.Enum:
      return defineEnum(context, type, body);
    case TypeKind.Concept:
      type.expression = body.withChildren(body.children);
      context.checker.homes.set(type.expression, context);
      return;
    case TypeKind.Distinct:
      type.element = typeFrom(context, body.children[0]);
      return;
    default: {
      const built = typeFrom(context, body);
      const { element, members, result, convention, effects } = built;
      Object.assign(type, { element, members, result, convention, effects, flags: type.flags | built.flags });
    }
  }
}

/** Makes an empty type one whose body is checked by `complete`. `around` wraps that check. */
export function forwardType(
  context: Context,
  type: Type,
  body: Node,
  symbol: Symbol,
  around?: (work: () => void) => void,
): Type {
  type.symbol = symbol;
  if (pointsToNewObject(body)) {
    const inner = new Symbol(SymbolKind.Type, nameOf(`${symbol.name.text}:ObjectType`), symbol.position, symbol.owner);
    place(context, inner);
    inner.type = type.element = forwardType(context, new Type(TypeKind.Object), body.last, inner, around);
    inner.declaration = symbol.declaration;
    return type;
  }
  const work = (): void => defineBody(context, type, body);
  type.flags |= TypeFlag.Incomplete;
  context.checker.incomplete.set(type, around ? (): void => around(work) : work);
  return type;
}

/** The object behind `ref object`, or else the type itself: what a definition's pragmas are about. */
export const definedPart = (type: Type, body: Node): Type =>
  isPointerTo(type.kind) && pointsToNewObject(body) ? type.element : type;

/** `distinct T`, `object` and their kin outside a type section. */
export function anonymousDefinition(context: Context, node: Node): Type {
  const shape = shapeOf(node);
  if (shape === undefined) return classOf(shapes[node.kind] ?? TypeKind.Object);
  if (shape === TypeKind.Distinct) {
    const base = typeFrom(context, node.children[0]);
    if (!isOpen(base) || base.kind === TypeKind.GenericParameter) return new Type(shape, base);
    const bindsMany = new Type(TypeKind.Or);
    return Object.assign(bindsMany, { operands: [base], flags: TypeFlag.BindsMany });
  }
  const symbol = place(context, new Symbol(SymbolKind.Type, nameOf("Anonymous"), node.position, context.owner));
  symbol.flags |= SymbolFlag.Anonymous;
  symbol.type = forwardType(context, new Type(shape), node, symbol);
  return complete(context.checker, symbol.type);
}
