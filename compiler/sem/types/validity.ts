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

/** The types that a value of this one has in its own memory. */
function inlinePartsOf(type: Type): Type[] {
  const { kind, element, members, parent } = type;
  if (kind === TypeKind.Array || kind === TypeKind.Distinct || kind === TypeKind.UncheckedArray) return [element];
  const fields = kind === TypeKind.Tuple || kind === TypeKind.Object ? members.map((field) => field.type) : [];
  return parent ? [...fields, parent] : fields;
}

/** What a structural type is spelled with. An object ends it, since it goes by its name. */
function spelledPartsOf(type: Type): Type[] {
  if (type.kind === TypeKind.Seq || type.kind === TypeKind.Ref || type.kind === TypeKind.Ptr) return [type.element];
  return type.kind === TypeKind.Object ? [] : inlinePartsOf(type);
}

/** The type, if it is its own part. Or else such a generic instance within it, which has no definition to be checked at. */
function recursivePart(type: Type, innerOf: (type: Type) => Type[]): Type | undefined {
  const isEntered = new Map<Type, boolean>();
  const visit = (part: Type): Type | undefined => {
    if (isEntered.has(part)) return isEntered.get(part) && (part === type || part.origin) ? part : undefined;
    isEntered.set(part, true);
    for (const next of innerOf(part)) {
      const found = visit(next);
      if (found) return found;
    }
    isEntered.set(part, false);
    return undefined;
  };
  return visit(type);
}

/** A type may not hold itself except behind a pointer, a seq or a proc; a structural one needs an object in between. */
export function requireFiniteSize(type: Type, position: Position): void {
  const recursive =
    recursivePart(type, inlinePartsOf) ?? (isNominal(type) ? undefined : recursivePart(type, spelledPartsOf));
  if (recursive) fail(position, `illegal recursion in type '${typeText(recursive)}'`);
}
