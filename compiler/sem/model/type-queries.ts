import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Symbol } from "./symbol.ts";
import { TypeFlag, TypeKind, voidType, Type } from "./type.ts";

/** The one fact about the target that the value range of a type depends on. */
export interface WordSize {
  /** In bytes. */
  readonly pointerSize: number;
}

export const typeOf = (node: Node): Type => node.type ?? voidType;

export const isSigned = (kind: TypeKind): boolean => kind >= TypeKind.Int && kind <= TypeKind.Int64;
export const isUnsigned = (kind: TypeKind): boolean => kind >= TypeKind.UInt && kind <= TypeKind.UInt64;
export const isInteger = (kind: TypeKind): boolean => kind >= TypeKind.Int && kind <= TypeKind.UInt64;
export const isFloat = (kind: TypeKind): boolean => kind === TypeKind.Float || kind === TypeKind.Float32;
/** Integers, `bool`, `char` and enums, with or without holes. */
export const isDiscrete = (kind: TypeKind): boolean => kind >= TypeKind.Bool && kind <= TypeKind.UInt64;
export const isOpenArray = (kind: TypeKind): boolean => kind === TypeKind.OpenArray || kind === TypeKind.Varargs;
export const isPointerTo = (kind: TypeKind): boolean => kind === TypeKind.Ref || kind === TypeKind.Ptr;
export const isView = (kind: TypeKind): boolean => kind === TypeKind.Var || kind === TypeKind.Lent;
/** A parameter of such a type stays in signatures and calls, but nothing is passed for it at run time. */
export const isErased = (type: Type): boolean => type.kind >= TypeKind.TypeDesc || type.kind === TypeKind.Void;

export const skipView = (type: Type): Type => (isView(type.kind) ? type.element : type);
export const skipRange = (type: Type): Type => (type.kind === TypeKind.Range ? skipRange(type.element) : type);
export const skipDistinct = (type: Type): Type => (type.kind === TypeKind.Distinct ? skipDistinct(type.element) : type);
export const skipPointers = (type: Type): Type =>
  isPointerTo(type.kind) || isView(type.kind) ? skipPointers(type.element) : type;
/** The type that a value is stored as: without `distinct` and `range`. */
export const representationOf = (type: Type): Type =>
  type.kind === TypeKind.Distinct || type.kind === TypeKind.Range ? representationOf(type.element) : type;

export function integerBits(kind: TypeKind, target: WordSize): number {
  switch (kind) {
    case TypeKind.Int:
    case TypeKind.UInt:
      return target.pointerSize * 8;
    case TypeKind.Int64:
    case TypeKind.UInt64:
      return 64;
    case TypeKind.Int32:
    case TypeKind.UInt32:
      return 32;
    case TypeKind.Int16:
    case TypeKind.UInt16:
      return 16;
    default:
      return 8;
  }
}

/** The fields of an enum with holes may come in any order. */
function extremeOrdinal(
  type: Type,
  usualPlace: number,
  beats: (first: bigint, second: bigint) => boolean,
): bigint | undefined {
  const usual = type.members.at(usualPlace)?.ordinal;
  return usual === undefined || !type.has(TypeFlag.Holes)
    ? usual
    : type.members.reduce((best, { ordinal }) => (beats(ordinal, best) ? ordinal : best), usual);
}

/** The first value of an ordinal type, or the first index or element of an array or a set. */
export function lowOrdinal(type: Type, target: WordSize): bigint {
  switch (type.kind) {
    case TypeKind.Range:
      return type.bounds[0].integer;
    case TypeKind.Array:
      return lowOrdinal(type.index, target);
    case TypeKind.Set:
    case TypeKind.Distinct:
      return lowOrdinal(type.element, target);
    case TypeKind.Enum:
      return extremeOrdinal(type, 0, (first, second) => first < second) ?? 0n;
    default:
      return isSigned(type.kind) ? -(1n << BigInt(integerBits(type.kind, target) - 1)) : 0n;
  }
}

export function highOrdinal(type: Type, target: WordSize): bigint {
  switch (type.kind) {
    case TypeKind.Range:
      return type.bounds[1].integer;
    case TypeKind.Array:
      return highOrdinal(type.index, target);
    case TypeKind.Set:
    case TypeKind.Distinct:
      return highOrdinal(type.element, target);
    case TypeKind.Bool:
    case TypeKind.Enum:
      return extremeOrdinal(type, -1, (first, second) => first > second) ?? 0n;
    case TypeKind.Empty:
      return -1n;
    default:
      return (1n << BigInt(integerBits(type.kind, target) - (isSigned(type.kind) ? 1 : 0))) - 1n;
  }
}

/** How many values an ordinal type spans, or how many items an array has. */
export const ordinalCount = (type: Type, target: WordSize): bigint =>
  highOrdinal(type, target) - lowOrdinal(type, target) + 1n;

/** An object's fields, the inherited ones first. */
export const allFields = (type: Type): Symbol[] =>
  type.parent ? [...allFields(type.parent), ...type.members] : type.members;

/** How many steps of inheritance lead from `child` up to `ancestor`, or -1. Both are object types. */
export function inheritanceDistance(child: Type, ancestor: Type): number {
  let distance = 0;
  for (let type: Type | undefined = child; type; type = type.parent, distance++) if (type === ancestor) return distance;
  return -1;
}

/** Whether objects of this type know their dynamic type. */
export const hasTypeHeader = (type: Type): boolean =>
  type.parent ? hasTypeHeader(type.parent) : type.has(TypeFlag.Inheritable) && !type.has(TypeFlag.Pure);

/** Whether it is the object behind a `ref object` or a `ptr object`, which has no name in the source. */
export const isInnerObject = (type: Type): boolean => type.symbol?.name.text.endsWith(":ObjectType") ?? false;

/** The type whose declaration made an object: for the object behind `ref object`, that `ref`. */
export function declaredAs(object: Type): Type {
  const declaration = object.symbol?.declaration;
  if (!declaration || !isInnerObject(object)) return object;
  let name = declaration.children[0];
  while (name.kind !== NodeKind.Sym && name.children.length > 0)
    name = name.kind === NodeKind.Postfix ? name.last : name.children[0];
  if (name.kind !== NodeKind.Sym) return object;
  if (name.symbol.type.element === object) return name.symbol.type;
  return Object.assign(new Type(TypeKind.Ref, object), { origin: object.origin, symbol: name.symbol });
}
