/** `=copy`, `=dup` and `=sink`. */
import { address, equal, isNil, not, part, retype, times, viewOf } from "../../ir/build.ts";
import type { Expression, Label } from "../../ir/ir.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Builder } from "../builder.ts";
import { measureOf } from "../descriptors.ts";
import { allocateItems, resizeSeq } from "../seqs.ts";
import { hasVariants } from "../variants.ts";
import { destroy } from "./dropping.ts";
import { hasOwnHeader, start } from "./empty-values.ts";
import { borrowed, derivedHook, forEachPart, underlying, userHook } from "./structure.ts";

/** Where a derived hook goes if a hook that it calls raises. */
const errorLabelFor = (builder: Builder, type: Type): Label | undefined =>
  builder.lowering.traits.isObservable(type) ? builder.errorLabel() : undefined;

/** Stores a copy in a place that holds nothing yet. */
export function duplicate(builder: Builder, target: Expression, source: Expression, onError?: Label): void {
  const { type } = target;
  if (!builder.lowering.traits.isManaged(type)) return builder.assign(target, source);
  const hook = userHook(builder, type, "duplicate");
  if (hook) builder.assign(target, builder.invoke(hook, [source], onError));
  else if (userHook(builder, type, "copy")) {
    start(builder, target);
    copy(builder, target, source, onError);
  } else if (type.kind === TypeKind.Distinct) {
    duplicate(builder, underlying(target), retype(source, type.element), onError);
  } else if (type.kind === TypeKind.String) builder.assign(target, builder.runtime("nimDuplicateString", source));
  else if (type.kind === TypeKind.Ref || type.kind === TypeKind.Proc) {
    builder.assign(target, source);
    const ref = type.kind === TypeKind.Ref ? target : part(target, "environment");
    builder.when(not(isNil(ref)), () => builder.runtime("nimIncRef", ref));
  } else {
    const derived = derivedHook(builder, "duplicate", type, { source: borrowed(type) }, duplicateParts, type);
    builder.assign(target, builder.invoke(derived, [source], onError));
  }
}

function duplicateParts(builder: Builder, source: Expression): Expression {
  const { lowering } = builder;
  const { type } = source;
  const result = builder.temporary(type);
  if (type.kind === TypeKind.Seq) {
    const length = part(source, "length");
    allocateItems(builder, result, length, length);
    if (!lowering.traits.isManaged(type.element)) {
      const size = times(length, measureOf(lowering, "size", type.element));
      builder.emit({ kind: "copyBytes", operands: [part(result, "data"), part(source, "data"), size] });
    }
  } else builder.assign(result, source);
  forEachPart(
    builder,
    source,
    (each, isOwned) => isOwned && lowering.traits.isManaged(each),
    (select) => duplicate(builder, select(result), select(source), errorLabelFor(builder, type)),
  );
  // The source may be the inherited part of a larger object.
  if (hasOwnHeader(type)) builder.assign(part(result, "header"), lowering.descriptors.of(type));
  return result;
}

/** Replaces the value of a place by a copy of another, which may be a part of it. */
export function copy(builder: Builder, target: Expression, source: Expression, onError?: Label): void {
  const { traits } = builder.lowering;
  const { type } = target;
  if (!traits.isManaged(type)) return builder.assign(target, source);
  const hook = userHook(builder, type, "copy");
  if (hook) builder.invoke(hook, [target, source], onError);
  else if (type.kind === TypeKind.Distinct) copy(builder, underlying(target), retype(source, type.element), onError);
  else if (type.kind === TypeKind.String) builder.runtime("nimCopyString", target, source);
  else {
    const parameters = { target: viewOf(type), source: borrowed(type) };
    const derived = derivedHook(builder, "copy", type, parameters, traits.isObservable(type) ? copyParts : replace);
    builder.invoke(derived, [target, source], onError);
  }
}

function replace(builder: Builder, target: Expression, source: Expression): void {
  const fresh = builder.temporary(target.type);
  duplicate(builder, fresh, source);
  sink(builder, target, fresh);
}

function copyParts(builder: Builder, target: Expression, source: Expression): void {
  const { type } = target;
  const copyEach = (): void => assignParts(builder, target, source, copy);
  if (type.kind === TypeKind.Seq) {
    builder.when(not(equal(part(target, "data"), part(source, "data"))), () => {
      resizeSeq(builder, target, part(source, "length"), "zero");
      copyEach();
    });
  } else if (hasVariants(type)) {
    builder.when(not(equal(address(target), address(source))), () => {
      const old = builder.copyOf(target);
      start(builder, target);
      copyEach();
      destroy(builder, old);
    });
  } else copyEach();
}

/** Replaces the value of a place by one that nothing else owns. */
export function sink(builder: Builder, target: Expression, source: Expression, onError?: Label): void {
  const { traits } = builder.lowering;
  const { type } = target;
  const hook = userHook(builder, type, "sink");
  if (hook) builder.invoke(hook, [target, source], onError);
  else if (traits.containsHook(type, "sink") && !traits.userHook(type, "destroy") && !hasVariants(type)) {
    if (type.kind === TypeKind.Distinct)
      return sink(builder, underlying(target), retype(source, type.element), onError);
    const derived = derivedHook(builder, "sink", type, { target: viewOf(type), source: viewOf(type) }, sinkParts);
    builder.invoke(derived, [target, source], onError);
  } else if (type.kind === TypeKind.Ref || traits.isTraced(type)) {
    // A destructor or the cycle collector may look at the place while the old value is being destroyed.
    const old = builder.copyOf(target);
    builder.assign(target, source);
    destroy(builder, old);
  } else {
    destroy(builder, target);
    builder.assign(target, source);
  }
}

function sinkParts(builder: Builder, target: Expression, source: Expression): void {
  assignParts(builder, target, source, sink);
}

/** Gives each part that owns something to `transfer`, and assigns the others as they are. */
function assignParts(builder: Builder, target: Expression, source: Expression, transfer: typeof sink): void {
  forEachPart(
    builder,
    source,
    () => true,
    (select, isOwned) =>
      isOwned
        ? transfer(builder, select(target), select(source), builder.errorLabel())
        : builder.assign(select(target), select(source)),
  );
}
