import { fail } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../syntax/source.ts";
import { type Context, Within } from "../context.ts";
import { isOpenArray, isView } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { isNominal, partsOf } from "./patterns.ts";

export type Storage = "var" | "let" | "const" | "field" | "param" | "result";

/** The part of a type that cannot be stored in such a place. */
function invalidPart(
  type: Type,
  storage: Storage,
  allowsViews: boolean,
  isOutermost: boolean,
  seen: Type[],
): Type | undefined {
  if (type.kind === TypeKind.Nil) return storage === "const" || storage === "param" ? undefined : type;
  if (type.kind === TypeKind.Empty) return storage === "const" || storage === "param" ? undefined : type;
  if (type.kind <= TypeKind.Range || isNominal(type) || seen.includes(type) || type.has(TypeFlag.Incomplete))
    return undefined;
  if (type.kind >= TypeKind.TypeDesc) {
    if (storage === "result") return type.kind === TypeKind.TypeDesc ? undefined : type;
    return storage === "param" && (type.kind === TypeKind.TypeDesc || type.kind === TypeKind.Static) ? undefined : type;
  }
  if (type.kind === TypeKind.Proc)
    return type.has(TypeFlag.Iterator) && type.convention !== "closure" && storage !== "param" ? type : undefined;
  if (type.kind === TypeKind.Lent && storage === "param" && isOutermost) return type;
  if (!allowsViews) {
    if (isOpenArray(type.kind) && !(storage === "param" && isOutermost)) return type;
    if (isView(type.kind) && storage !== "result" && !(storage === "param" && isOutermost)) return type;
  }
  if (type.kind === TypeKind.UncheckedArray && isOutermost && storage !== "field" && storage !== "param") return type;
  const holdsItems = type.kind === TypeKind.Seq || type.kind === TypeKind.Array || type.kind === TypeKind.OpenArray;
  if (holdsItems && type.element.kind === TypeKind.Void) return type.element;
  if (type.kind === TypeKind.Ptr && type.element.kind === TypeKind.Void && storage === "param") return type;
  if (type.kind === TypeKind.Ptr && isOpenArray(type.element.kind)) return undefined;
  seen.push(type);
  const parts = type.kind === TypeKind.Tuple || type.kind === TypeKind.Array ? partsOf(type) : [type.element];
  for (const part of parts) {
    const invalid = invalidPart(part, storage, allowsViews, isOutermost && isView(type.kind), seen);
    if (invalid) return invalid;
  }
  return undefined;
}

export function requireStorable(context: Context, type: Type, position: Position, storage: Storage): void {
  if (type.kind === TypeKind.Concept && context.isWithin(Within.Concept)) return;
  const allowsViews = context.isEnabled("views") || context.module.isLibrary;
  const invalid = type.kind === TypeKind.Void ? type : invalidPart(type, storage, allowsViews, true, []);
  if (!invalid) return;
  const whole = invalid === type ? "" : ` in this context: '${typeText(type)}'`;
  fail(position, `invalid type: '${typeText(invalid)}'${whole} for ${storage}`);
}

/** A type may not hold itself except behind a pointer, a seq or a proc; a structural one needs an object in between. */
export function requireFiniteSize(type: Type, position: Position): void {
  const seen = new Set<Type>();
  const holds = (part: Type): boolean => {
    if (seen.has(part)) return false;
    seen.add(part);
    const isInline =
      part.kind === TypeKind.Array || part.kind === TypeKind.Distinct || part.kind === TypeKind.UncheckedArray;
    const followsPointers =
      !isNominal(type) && (part.kind === TypeKind.Seq || part.kind === TypeKind.Ref || part.kind === TypeKind.Ptr);
    const hasFields = part.kind === TypeKind.Tuple || (part.kind === TypeKind.Object && isNominal(type));
    const inner =
      isInline || followsPointers ? [part.element] : hasFields ? part.members.map((field) => field.type) : [];
    if (part.parent && isNominal(type)) inner.push(part.parent);
    return inner.some((next) => next === type || holds(next));
  };
  if (holds(type)) fail(position, `illegal recursion in type '${typeText(type)}'`);
}
