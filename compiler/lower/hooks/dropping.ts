/** `=destroy` and `=trace`. */
import { isNil, nil, not, part, viewOf } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { pointerType } from "../../sem/model/builtin-types.ts";
import { TypeKind } from "../../sem/model/type.ts";
import type { Builder } from "../builder.ts";
import { measureOf } from "../descriptors.ts";
import { isPolymorphic } from "../traits.ts";
import { borrowed, derivedHook, forEachPart, referent, underlying, userHook } from "./structure.ts";

export function destroy(builder: Builder, value: Expression): void {
  const { type } = value;
  if (!builder.lowering.traits.isManaged(type)) return;
  const hook = userHook(builder, type, "destroy");
  if (hook) builder.invoke(hook, [value]);
  else if (type.kind === TypeKind.Distinct || type.kind === TypeKind.Proc) destroy(builder, underlying(value));
  else if (type.kind === TypeKind.String) builder.runtime("nimDestroyString", value);
  else if (type.kind === TypeKind.Ref) {
    const release = derivedHook(builder, "release", type, { value: type }, releaseRef);
    builder.when(not(isNil(value)), () => builder.invoke(release, [value]));
  } else builder.invoke(derivedHook(builder, "destroy", type, { value: borrowed(type) }, destroyParts), [value]);
}

function destroyParts(builder: Builder, value: Expression): void {
  const { lowering } = builder;
  forEachPart(
    builder,
    value,
    (type, isOwned) => isOwned && lowering.traits.isManaged(type),
    (select) => destroy(builder, select(value)),
  );
  if (value.type.kind !== TypeKind.Seq) return;
  const data = part(value, "data");
  builder.when(not(isNil(data)), () =>
    builder.runtime("nimFreeSeq", data, measureOf(lowering, "alignment", value.type.element)),
  );
}

/** A destructor also runs while an exception unwinds, and its own calls must not see that one. */
export function shieldFromException(builder: Builder): void {
  const raised = builder.lowering.runtimeVariable("nimRaised");
  const saved = builder.copyOf(raised);
  builder.assign(raised, nil());
  builder.defer({ run: () => builder.when(not(isNil(saved)), () => builder.assign(raised, saved)) });
}

function releaseRef(builder: Builder, ref: Expression): void {
  const { lowering } = builder;
  const { descriptors } = lowering;
  const object = referent(ref);
  const isLast = lowering.traits.isCyclic(ref.type)
    ? builder.runtime("nimDecRefIsLastCyclic", ref, descriptors.dynamic(object))
    : builder.runtime("nimDecRefIsLast", ref);
  builder.when(isLast, () => {
    // The header knows the object's type, but not the distinct type whose hook is meant.
    if (
      !isPolymorphic(object.type) ||
      (object.type.kind === TypeKind.Distinct && userHook(builder, object.type, "destroy"))
    ) {
      destroy(builder, object);
      builder.runtime("nimFreeObject", ref, measureOf(lowering, "alignment", object.type));
      return;
    }
    const descriptor = builder.copyOf(descriptors.dynamic(object));
    const hook = descriptors.read(descriptor, "destroy");
    builder.when(not(isNil(hook)), () => builder.call(hook, [ref]));
    builder.runtime("nimFreeObject", ref, descriptors.read(descriptor, "alignment"));
  });
}

export function trace(builder: Builder, value: Expression, environment: Expression): void {
  const { traits, descriptors } = builder.lowering;
  const { type } = value;
  if (!traits.isTraced(type)) return;
  const hook = userHook(builder, type, "trace");
  if (hook) builder.invoke(hook, [value, environment]);
  else if (type.kind === TypeKind.Distinct || type.kind === TypeKind.Proc)
    trace(builder, underlying(value), environment);
  else if (type.kind === TypeKind.Ref) {
    builder.when(not(isNil(value)), () =>
      builder.runtime("nimTraceRef", builder.addressOf(value), descriptors.dynamic(referent(value)), environment),
    );
  } else {
    const parameters = { value: viewOf(type), environment: pointerType };
    builder.invoke(derivedHook(builder, "trace", type, parameters, traceParts), [value, environment]);
  }
}

function traceParts(builder: Builder, value: Expression, environment: Expression): void {
  forEachPart(
    builder,
    value,
    (type, isOwned) => isOwned && builder.lowering.traits.isTraced(type),
    (select) => trace(builder, select(value), environment),
  );
}
