/** `deepCopy`, which follows refs and keeps the shape of the graph that they form. */
import { convert, isNil, not, part, retype, viewOf } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { isPointerTo, representationOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import type { Builder } from "../builder.ts";
import { allocateItems } from "../seqs.ts";
import { duplicate } from "./copying.ts";
import { borrowed, derivedHook, forEachPart, referent, underlying, userHook } from "./structure.ts";

/** Stores a deep copy in a place that holds nothing yet. */
export function deepCopyInto(builder: Builder, target: Expression, source: Expression): void {
  const { type } = target;
  const hook = isPointerTo(type.kind) ? userHook(builder, type.element, "deepCopy") : undefined;
  if (hook && representationOf(hook.signature.result).kind === type.kind) {
    builder.assign(target, source);
    builder.when(not(isNil(source)), () => builder.assign(target, builder.invoke(hook, [source])));
  } else if (type.kind === TypeKind.String || !builder.lowering.traits.isManaged(type)) {
    duplicate(builder, target, source);
  } else if (type.kind === TypeKind.Distinct || type.kind === TypeKind.Proc) {
    builder.assign(target, source);
    deepCopyInto(builder, underlying(target), underlying(retype(source, type)));
  } else {
    const parameters = { target: viewOf(type), source: borrowed(type) };
    const write = type.kind === TypeKind.Ref ? copyReferent : copyParts;
    builder.invoke(derivedHook(builder, "deepCopy", type, parameters, write), [target, source]);
  }
}

function copyParts(builder: Builder, target: Expression, source: Expression): void {
  if (source.type.kind !== TypeKind.Seq) builder.assign(target, source);
  else allocateItems(builder, target, part(source, "length"), part(source, "length"));
  forEachPart(
    builder,
    source,
    (_type, isOwned) => isOwned,
    (select) => deepCopyInto(builder, select(target), select(source)),
  );
}

function copyReferent(builder: Builder, target: Expression, source: Expression): void {
  const { descriptors } = builder.lowering;
  descriptors.enableDeepCopy();
  builder.assign(target, source);
  builder.when(not(isNil(source)), () => {
    builder.assign(target, convert(builder.runtime("nimFindDeepCopy", source), target.type));
    const copyObject = (): void => {
      const descriptor = builder.copyOf(descriptors.dynamic(referent(source)));
      const [size, alignment] = [descriptors.read(descriptor, "size"), descriptors.read(descriptor, "alignment")];
      builder.assign(target, convert(builder.runtime("nimNewObject", size, alignment), target.type));
      builder.runtime("nimRememberDeepCopy", source, target);
      builder.call(descriptors.read(descriptor, "deepCopy"), [target, source]);
    };
    builder.when(isNil(target), copyObject, () => builder.runtime("nimIncRef", target));
  });
}
