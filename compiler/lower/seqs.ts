/** The storage of seqs. The runtime only allocates it; what concerns the items is written here. */
import {
  address,
  index,
  integer,
  less,
  minus,
  nil,
  operation,
  part,
  plus,
  retype,
  times,
  viewOf,
} from "../ir/build.ts";
import type { Expression } from "../ir/ir.ts";
import { intType } from "../sem/model/builtin-types.ts";
import { defaultValueOf } from "../sem/model/default-value.ts";
import { representationOf } from "../sem/model/type-queries.ts";
import type { Builder } from "./builder.ts";
import { measureOf } from "./descriptors.ts";
import { duplicate } from "./hooks/copying.ts";
import { destroy } from "./hooks/dropping.ts";
import { setHeaders } from "./hooks/empty-values.ts";
import { derivedHook } from "./hooks/structure.ts";

export const itemOf = (seq: Expression, at: Expression): Expression =>
  index(seq, at, representationOf(seq.type).element);

export const capacityOf = (seq: Expression): Expression => operation("capacity", intType, seq);

function grow(builder: Builder, seq: Expression, data: Expression, length: Expression, needed: Expression): void {
  const { element } = representationOf(seq.type);
  const [size, alignment] = [
    measureOf(builder.lowering, "size", element),
    measureOf(builder.lowering, "alignment", element),
  ];
  builder.assign(part(seq, "data"), builder.runtime("nimGrowSeq", data, length, needed, size, alignment));
}

/** Makes a place that holds nothing yet a seq whose items are not initialised. */
export function allocateItems(builder: Builder, seq: Expression, length: Expression, capacity: Expression): void {
  builder.assign(part(seq, "length"), length);
  const allocate = (): void => grow(builder, seq, nil(), integer(0), capacity);
  if (capacity.kind === "integer" && capacity.value > 0n) allocate();
  else builder.when(less(integer(0), capacity), allocate, () => builder.assign(part(seq, "data"), nil()));
}

function reserve(builder: Builder, seq: Expression, needed: Expression): void {
  builder.when(less(capacityOf(seq), needed), () => grow(builder, seq, part(seq, "data"), part(seq, "length"), needed));
}

/** Adds an item that nothing else owns. */
export function appendItem(builder: Builder, seq: Expression, item: Expression): void {
  const type = representationOf(seq.type);
  const parameters = { target: viewOf(type), item: type.element };
  const routine = derivedHook(builder, "append", type, parameters, (inner, target, value) => {
    const length = inner.copyOf(part(target, "length"));
    // A large item comes by address, and may lie in the storage that is about to move.
    const kept = inner.copyOf(value);
    reserve(inner, target, plus(length, integer(1)));
    inner.assign(itemOf(target, length), kept);
    inner.assign(part(target, "length"), plus(length, integer(1)));
  });
  routine.inlining = "hint";
  builder.invoke(routine, [retype(seq, type), item]);
}

/** Destroys the items beyond `length`, the last one first, or adds items that start as `fill` says. */
export function resizeSeq(
  builder: Builder,
  seq: Expression,
  length: Expression,
  fill: "default" | "zero" | "none",
): void {
  const { lowering } = builder;
  const type = representationOf(seq.type);
  const { element } = type;
  const initial = fill === "default" ? defaultValueOf(element, lowering.target) : undefined;
  const name = fill === "none" ? "resizeUninitialized" : initial ? "resizeWithDefaults" : "resize";
  const routine = derivedHook(
    builder,
    name,
    type,
    { target: viewOf(type), length: intType },
    (inner, target, wanted) => {
      const current = part(target, "length");
      if (lowering.traits.isManaged(element)) {
        inner.loop(less(wanted, current), () => {
          inner.assign(current, minus(current, integer(1)));
          destroy(inner, itemOf(target, current));
        });
      }
      inner.when(less(current, wanted), () => {
        reserve(inner, target, wanted);
        if (initial) {
          const value = lowering.constants.value(initial);
          inner.count(wanted, (at) => duplicate(inner, itemOf(target, at), value), current);
        } else if (fill !== "none") {
          const size = times(minus(wanted, current), measureOf(lowering, "size", element));
          inner.emit({ kind: "clearBytes", operands: [address(itemOf(target, current)), size] });
          if (lowering.traits.hasHeaders(element))
            inner.count(wanted, (at) => setHeaders(inner, itemOf(target, at)), current);
        }
      });
      inner.assign(current, wanted);
    },
  );
  builder.invoke(routine, [retype(seq, type), length]);
}
