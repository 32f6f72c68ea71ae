/** Values that own nothing: new ones, and those that have been moved from. */
import { part, retype, viewOf } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { hasTypeHeader, representationOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Builder } from "../builder.ts";
import { hasVariants } from "../variants.ts";
import { derivedHook, forEachPart, underlying, userHook } from "./structure.ts";

export const hasOwnHeader = (type: Type): boolean => type.kind === TypeKind.Object && hasTypeHeader(type);

/** Sets the type headers in a zeroed value. */
export function setHeaders(builder: Builder, place: Expression): void {
  const { traits, descriptors } = builder.lowering;
  if (!traits.hasHeaders(place.type)) return;
  const value = retype(place, representationOf(place.type));
  const setInner = (whole: Expression): void =>
    forEachPart(builder, whole, traits.hasHeaders, (select) => {
      const inner = select(whole);
      if (inner.kind === "convert") setInner(inner);
      else setHeaders(builder, inner);
    });
  if (hasOwnHeader(value.type)) builder.assign(part(value, "header"), descriptors.of(value.type));
  setInner(value);
}

/** Gives a place that holds nothing yet the zero value of its type. */
export function start(builder: Builder, place: Expression): void {
  builder.emit({ kind: "clear", target: place });
  setHeaders(builder, place);
}

/** `=wasMoved` */
export function reset(builder: Builder, place: Expression): void {
  const { type } = place;
  const hook = userHook(builder, type, "wasMoved");
  if (hook) builder.invoke(hook, [place]);
  else if (type.kind === TypeKind.Distinct) reset(builder, underlying(place));
  else if (builder.lowering.traits.containsHook(type, "wasMoved") && !hasVariants(type)) {
    builder.invoke(derivedHook(builder, "wasMoved", type, { value: viewOf(type) }, resetParts), [place]);
  } else if (hasOwnHeader(type) && place.kind !== "local") {
    // The place may hold an object of a descendant type.
    const header = builder.copyOf(part(place, "header"));
    start(builder, place);
    builder.assign(part(place, "header"), header);
  } else start(builder, place);
}

function resetParts(builder: Builder, value: Expression): void {
  forEachPart(
    builder,
    value,
    () => true,
    (select, isOwned) => (isOwned ? reset : start)(builder, select(value)),
  );
}
