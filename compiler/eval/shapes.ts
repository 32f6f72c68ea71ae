import type { Symbol } from "../sem/model/symbol.ts";
import {
  allFields,
  hasTypeHeader,
  highOrdinal,
  isDiscrete,
  isFloat,
  isOpenArray,
  lowOrdinal,
  ordinalCount,
  type WordSize,
} from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { List, Slice, Text, viewOf, type Indexed } from "./runtime/containers.ts";
import { link } from "./runtime/index.ts";
import { takeSet, type Bits } from "./runtime/sets.ts";
import { isAggregate, storedType } from "./type-facts.ts";

/** How the values of one type are made, copied and overwritten. */
export interface Shape<T = unknown> {
  readonly zero: () => T;
  copy(value: T): T;
  /** Overwrites an aggregate, so that pointers into it stay good. It may take over the storage of `source`. */
  take(target: T, source: T): void;
}

/** The property that holds a field of an object or a tuple. */
export const fieldKey = (owner: Type, field: Symbol): string =>
  owner.kind === TypeKind.Tuple
    ? `_${field.index}`
    : `_${field.name.key.replace(/\W/g, (character) => `$${character.charCodeAt(0)}`)}_${field.index}`;

/** The ordinal that bit 0 of a set stands for. It is 0 where it can be, so that sets of subranges mix. */
export function setOrigin(type: Type, target: WordSize): number {
  const { element } = storedType(type);
  const low = lowOrdinal(element, target);
  // A set of plain `int` literals holds 0..65535.
  if (ordinalCount(element, target) > 65536n) return 0;
  return low >= 0n && highOrdinal(element, target) < 65536n ? 0 : Number(low);
}

/** The zero of a type that is not an aggregate. */
export function simpleZero(type: Type): false | 0 | null {
  const { kind } = storedType(type);
  if (kind === TypeKind.Bool) return false;
  return isDiscrete(kind) || isFloat(kind) ? 0 : null;
}

const textShape: Shape<Text> = {
  zero: () => new Text(""),
  copy: (value) => value.copy(),
  take: (target, source) => target.take(source),
};

const setShape: Shape<Bits> = { zero: () => [], copy: (value) => value.slice(), take: takeSet };

/** An open array is a view: a copy of one shows the same items. */
const viewShape: Shape<Indexed> = {
  zero: () => viewOf(new List([])),
  copy: viewOf,
  take: (target, source) => void (target instanceof Slice && Object.assign(target, viewOf(source))),
};

export class Shapes {
  private readonly known = new WeakMap<Type, Shape>();

  constructor(private readonly target: WordSize) {}

  of(type: Type): Shape {
    const stored = storedType(type);
    let shape = this.known.get(stored);
    if (!shape) this.known.set(stored, (shape = this.create(stored)));
    return shape;
  }

  private create(type: Type): Shape {
    if (isOpenArray(type.kind)) return viewShape;
    switch (type.kind) {
      case TypeKind.String:
        return textShape;
      case TypeKind.Set:
        return setShape;
      case TypeKind.Seq:
      case TypeKind.UncheckedArray:
        return this.listShape(type.element, 0);
      case TypeKind.Array:
        return this.listShape(type.element, Number(ordinalCount(type, this.target)));
      case TypeKind.Tuple:
      case TypeKind.Object:
        return this.recordShape(type);
      default: {
        const zero = simpleZero(type);
        return { zero: () => zero, copy: (value) => value, take: () => undefined };
      }
    }
  }

  private listShape(element: Type, length: number): Shape<List> {
    const isNested = isAggregate(element);
    // A type may hold a seq of itself, so the shape of an item is looked up on first use.
    let shape: Shape | undefined;
    const item = (): Shape => (shape ??= this.of(element));
    return {
      zero: () => (length === 0 ? new List([]) : new List([]).resize(length, item().zero, 0)),
      copy: ({ items }) => new List(isNested ? items.map((value) => item().copy(value)) : items.slice()),
      take(target, source) {
        if (isNested && length > 0) target.items.forEach((value, index) => item().take(value, source.items[index]));
        else target.items = source.items;
      },
    };
  }

  private recordShape(type: Type): Shape {
    const constants: unknown[] = [type];
    const header = type.kind === TypeKind.Object && hasTypeHeader(type) ? "type:k0," : "";
    let [zero, copy, take] = [header, header, ""];
    for (const field of allFields(type)) {
      const key = fieldKey(type, field);
      if (isAggregate(field.type)) {
        const shape = `k${constants.push(this.of(field.type)) - 1}`;
        zero += `${key}:${shape}.zero(),`;
        copy += `${key}:${shape}.copy(from.${key}),`;
        take += `${shape}.take(to.${key},from.${key});`;
      } else {
        zero += `${key}:${simpleZero(field.type)},`;
        copy += `${key}:from.${key},`;
        take += `to.${key}=from.${key};`;
      }
    }
    return link(`return{zero:()=>({${zero}}),copy:from=>({${copy}}),take(to,from){${take}}}`, constants);
  }
}
