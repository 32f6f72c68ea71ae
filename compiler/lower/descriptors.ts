/** Run-time type descriptors, and the tests and allocations that use them. */
import {
  address,
  aggregate,
  code,
  convert,
  dereference,
  field,
  global,
  integer,
  measure,
  operation,
  part,
  pointee,
  pointerTo,
  signatureOf,
  text,
  uncheckedArrayOf,
} from "../ir/build.ts";
import { Global, type Expression } from "../ir/ir.ts";
import { boolType, cstringType, pointerType } from "../sem/model/builtin-types.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { digest } from "../sem/model/stable-keys.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { exactTypeKey } from "../sem/model/type-identity.ts";
import { hasTypeHeader, representationOf } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { Builder } from "./builder.ts";
import { deepCopyInto } from "./hooks/deep-copy.ts";
import { destroy, trace } from "./hooks/dropping.ts";
import { typeWord, type Lowering } from "./lowering.ts";
import { isPolymorphic } from "./traits.ts";

type DescriptorField = "destroy" | "trace" | "deepCopy" | "size" | "alignment" | "depth" | "ancestors" | "name";

const ancestry = (type: Type): Type[] => (type.parent ? [...ancestry(type.parent), type] : [type]);

export class Descriptors {
  private readonly made = new Map<string, { type: Type; variable: Global }>();

  constructor(private readonly lowering: Lowering) {}

  get type(): Type {
    return this.lowering.runtimeType("TypeDescriptor");
  }

  /** The address of a type's descriptor. */
  of(type: Type): Expression {
    const name = `type_${typeWord(type)}`;
    const key = `${name} ${exactTypeKey(type)}`;
    let entry = this.made.get(key);
    if (!entry) {
      const stableKey = digest(`${name} ${this.lowering.checker.keys.ofType(type)}`);
      const variable = new Global(name, this.type, "constant", type.symbol?.module, stableKey);
      this.made.set(key, (entry = { type, variable }));
      this.lowering.later(() => this.fill(type, variable));
    }
    return address(global(entry.variable), pointerTo(this.type));
  }

  /** The descriptor of the object that a place holds, whatever its static type. */
  dynamic(object: Expression): Expression {
    return isPolymorphic(object.type) ? convert(part(object, "header"), pointerTo(this.type)) : this.of(object.type);
  }

  read(descriptor: Expression, name: DescriptorField): Expression {
    return field(dereference(descriptor), this.field(name));
  }

  /** Whether an object with a type header is of `type` or one of its descendants. */
  isInstance(object: Expression, type: Type): Expression {
    const descriptor = convert(part(object, "header"), pointerTo(this.type));
    return operation("inherits", boolType, descriptor, this.of(type), integer(ancestry(type).length - 1));
  }

  /** From now on, descriptors can copy their objects. */
  enableDeepCopy(): void {
    const wasEnabled = this.lowering.demands.has("deepCopy");
    this.lowering.demand("deepCopy");
    if (wasEnabled) return;
    for (const { type, variable } of this.made.values()) this.lowering.later(() => this.fill(type, variable));
  }

  private field(name: DescriptorField): Symbol {
    const found = this.type.members.find((each) => each.name.text === name);
    if (!found) throw new Error(`TypeDescriptor lacks the field '${name}'`);
    return found;
  }

  private fill(type: Type, variable: Global): void {
    const { traits } = this.lowering;
    const entries = new Map<DescriptorField, Expression>();
    const addHook = (
      name: DescriptorField,
      parameters: Record<string, Type>,
      write: (builder: Builder, value: Expression, other: Expression) => void,
    ): void => {
      const routine = this.lowering.derive(
        { verb: `${name}Any`, type },
        () => signatureOf(parameters),
        (builder, value, other) => write(builder, pointee(value, type), other),
      );
      entries.set(name, code(routine));
    };
    if (traits.isManaged(type)) addHook("destroy", { value: pointerType }, destroy);
    if (traits.isTraced(type)) addHook("trace", { value: pointerType, environment: pointerType }, trace);
    if (this.lowering.demands.has("deepCopy")) {
      addHook("deepCopy", { target: pointerType, source: pointerType }, (builder, target, source) =>
        deepCopyInto(builder, target, pointee(source, type)),
      );
    }
    entries.set("size", measure("size", type)).set("alignment", measure("alignment", type));
    if (type.kind === TypeKind.Object && hasTypeHeader(type)) {
      const chain = ancestry(type).map((each) => this.of(each));
      const list = new Global("ancestors", uncheckedArrayOf(pointerType), "data", undefined);
      list.initializer = aggregate(list.type, chain);
      entries.set("depth", integer(chain.length - 1)).set("ancestors", address(global(list), pointerType));
    }
    if (type.symbol) entries.set("name", text(typeText(type).replace(":ObjectType", ""), cstringType));
    const members = [...entries.keys()].map((name) => this.field(name));
    variable.initializer = aggregate(this.type, [...entries.values()], members);
  }
}

/** A size or an alignment, as a number where that is known and cannot change. */
export function measureOf(lowering: Lowering, what: "size" | "alignment", type: Type): Expression {
  const stored = representationOf(type);
  // The state of a closure iterator gains fields when the iterator is lowered.
  const known = stored.kind === TypeKind.Object && !stored.symbol ? undefined : layoutOf(type, lowering.target);
  return known ? integer(known[what]) : measure(what, type);
}

/** A new, zeroed object with one reference. The caller must see to its type headers and its ownership. */
export function allocate(builder: Builder, refType: Type, size?: Expression): Expression {
  const { lowering } = builder;
  const type = representationOf(refType).element;
  const created = builder.temporary(refType);
  builder.emit({
    kind: "call",
    target: created,
    callee: code(lowering.runtimeRoutine("nimNewObject")),
    operands: [size ?? measureOf(lowering, "size", type), measureOf(lowering, "alignment", type)],
    onError: undefined,
    position: builder.position,
  });
  return created;
}
