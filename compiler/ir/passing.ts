/** How values are stored and passed. Foreign routines see these rules, so they are Nim's. */
import type { Profile } from "../../targets/profile.ts";
import { layoutOf, setSize } from "../sem/model/layout.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { hasTypeHeader, isErased, isOpenArray, isView, representationOf, skipView } from "../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";

export const isClosure = (type: Type): boolean => {
  const stored = representationOf(type);
  return stored.kind === TypeKind.Proc && stored.convention === "closure";
};

/** An open array, or a view of one. It is passed as two arguments: its data and its length. */
export const isSlice = (type: Type): boolean => isOpenArray(representationOf(skipView(type)).kind);

export const isLargeSet = (type: Type, target: Profile): boolean =>
  type.kind === TypeKind.Set && setSize(type, target) > 8;

/** Whether C holds the type in a struct, as opposed to a number or a pointer. */
export function isCompound(type: Type, target: Profile): boolean {
  const stored = representationOf(type);
  switch (stored.kind) {
    case TypeKind.String:
    case TypeKind.Seq:
    case TypeKind.Array:
    case TypeKind.UncheckedArray:
    case TypeKind.Tuple:
    case TypeKind.Object:
      return true;
    default:
      return isClosure(stored) || isSlice(stored) || isLargeSet(stored, target);
  }
}

export function isPointer(type: Type): boolean {
  const stored = representationOf(type);
  switch (stored.kind) {
    case TypeKind.Pointer:
    case TypeKind.CString:
    case TypeKind.Nil:
    case TypeKind.Ref:
    case TypeKind.Ptr:
      return true;
    case TypeKind.Proc:
      return stored.convention !== "closure";
    default:
      return isView(stored.kind) && !isSlice(stored);
  }
}

export const passedParameters = (signature: Type): Symbol[] =>
  signature.members.filter((parameter) => !isErased(parameter.type));

/** Whether the callee gets the address of an argument that Nim passes by value. */
export function isPassedByPointer(parameter: Symbol, signature: Type, target: Profile): boolean {
  const type = representationOf(parameter.type);
  if (isView(type.kind) || isSlice(type)) return false;
  if (type.kind === TypeKind.Array || type.kind === TypeKind.UncheckedArray || isLargeSet(type, target)) return true;
  if (parameter.has(SymbolFlag.ByRef) || type.has(TypeFlag.ByRef)) return true;
  if (parameter.has(SymbolFlag.ByCopy | SymbolFlag.Sink) || type.has(TypeFlag.ByCopy)) return false;
  // The result may point into the argument.
  if (signature.result.kind === TypeKind.Lent && !isPointer(type)) return true;
  if (type.kind !== TypeKind.Object && type.kind !== TypeKind.Tuple) return false;
  if (type.kind === TypeKind.Object && hasTypeHeader(type) && !type.has(TypeFlag.Final)) return true;
  return (layoutOf(type, target)?.size ?? 0) > 24;
}
