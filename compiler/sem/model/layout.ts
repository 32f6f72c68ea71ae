import type { Profile } from "../../../targets/profile.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { SymbolFlag, type Symbol } from "./symbol.ts";
import { hasTypeHeader, highOrdinal, integerBits, isInteger, lowOrdinal, ordinalCount } from "./type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "./type.ts";

/** In bytes. */
export interface Layout {
  readonly size: number;
  readonly alignment: number;
}

interface RecordLayout extends Layout {
  readonly offsets: ReadonlyMap<Symbol, number>;
}

const alignUp = (offset: number, alignment: number): number => Math.ceil(offset / alignment) * alignment;
const integerLayout = (size: number, target: Profile): Layout => ({
  size,
  alignment: size === 8 ? target.int64Alignment : size,
});

/** The size of the integer that stores an enum. It is signed only if the enum has a negative value. */
export function enumSize(type: Type, target: Profile): number {
  const declared = type.symbol?.attributes.size;
  if (declared) return declared;
  const [low, high] = [lowOrdinal(type, target), highOrdinal(type, target)];
  if (low < 0n) return low >= -(1n << 31n) && high < 1n << 31n ? 4 : 8;
  return high < 1n << 8n ? 1 : high < 1n << 16n ? 2 : high < 1n << 31n ? 4 : 8;
}

/** A set of up to 8 bytes is an integer, and a larger one an array of bytes. Bit 0 is the element type's first value. */
export function setSize(type: Type, target: Profile): number {
  const bits = Number(ordinalCount(type.element, target));
  const size = bits <= 8 ? 1 : bits <= 16 ? 2 : bits <= 32 ? 4 : bits <= 64 ? 8 : Math.ceil(bits / 8);
  return Math.max(size, type.symbol?.attributes.size ?? 0);
}

/** The fields of a record as C nests them: a variant is its tag, then a union of one struct for each branch. */
function groupLayout(
  items: readonly (Symbol | Node)[],
  start: Layout,
  shape: { readonly isUnion: boolean; readonly isPacked: boolean },
  target: Profile,
): RecordLayout | undefined {
  const offsets = new Map<Symbol, number>();
  let { size, alignment } = start;
  const place = (member: Layout, requested = 1): number => {
    const wanted = Math.max(shape.isPacked ? 1 : member.alignment, requested);
    const offset = shape.isUnion ? 0 : alignUp(size, wanted);
    size = Math.max(size, offset + member.size);
    alignment = Math.max(alignment, wanted);
    return offset;
  };
  const addField = (field: Symbol): boolean => {
    const layout = field.attributes.bitSize ? undefined : layoutOf(field.type, target);
    if (layout) offsets.set(field, place(layout, field.attributes.alignment));
    return layout !== undefined;
  };
  const add = (item: Symbol | Node): boolean => {
    if (!("children" in item)) return addField(item);
    if (item.kind === NodeKind.Sym) return addField(item.symbol);
    if (item.kind !== NodeKind.RecCase) return item.children.every(add);
    if (!add(item.children[0])) return false;
    const branches: RecordLayout[] = [];
    for (const branch of item.children.slice(1)) {
      const layout = groupLayout([branch.last], { size: 0, alignment: 1 }, { ...shape, isUnion: false }, target);
      if (!layout) return false;
      branches.push(layout);
    }
    const widest = Math.max(1, ...branches.map((branch) => branch.alignment));
    const base = place({ size: alignUp(Math.max(0, ...branches.map((each) => each.size)), widest), alignment: widest });
    for (const branch of branches) for (const [field, offset] of branch.offsets) offsets.set(field, base + offset);
    return true;
  };
  return items.every(add) ? { size: alignUp(size, alignment), alignment, offsets } : undefined;
}

const records = new WeakMap<Type, RecordLayout>();
const inProgress = new Set<Type>();

function recordLayout(type: Type, target: Profile): RecordLayout | undefined {
  const known = records.get(type);
  if (known) return known;
  const isOpaque = type.symbol?.has(SymbolFlag.ImportC) && !type.has(TypeFlag.CompleteStruct);
  if (isOpaque || type.has(TypeFlag.Incomplete | TypeFlag.IncompleteStruct) || inProgress.has(type)) return undefined;
  inProgress.add(type);
  const header = type.kind === TypeKind.Object && hasTypeHeader(type) ? target.pointerSize : 0;
  const start = type.parent ? recordLayout(type.parent, target) : { size: header, alignment: header || 1 };
  const shape = { isUnion: type.has(TypeFlag.Union), isPacked: type.has(TypeFlag.Packed) };
  const items = type.kind === TypeKind.Object && type.record ? [type.record] : type.members;
  const layout = start && groupLayout(items, start, shape, target);
  inProgress.delete(type);
  if (!layout) return undefined;
  // C has no empty struct.
  const result = { ...layout, size: Math.max(layout.size, 1) };
  records.set(type, result);
  return result;
}

/** Absent where only the C compiler knows: for imported structs and bit fields, and what holds them. */
export function layoutOf(type: Type, target: Profile): Layout | undefined {
  const word = target.pointerSize;
  const attributes = type.symbol?.attributes;
  if (attributes?.externalName === "long double") {
    return { size: target.longDoubleSize, alignment: target.longDoubleAlignment };
  }
  if (isInteger(type.kind)) return integerLayout(integerBits(type.kind, target) / 8, target);
  switch (type.kind) {
    case TypeKind.Bool:
    case TypeKind.Char:
      return integerLayout(1, target);
    case TypeKind.Enum:
      return integerLayout(enumSize(type, target), target);
    case TypeKind.Float:
      return { size: 8, alignment: target.doubleAlignment };
    case TypeKind.Float32:
      return { size: 4, alignment: 4 };
    case TypeKind.String:
    case TypeKind.Seq:
    case TypeKind.OpenArray:
    case TypeKind.Varargs:
      return { size: 2 * word, alignment: word };
    case TypeKind.Proc:
      return { size: type.convention === "closure" ? 2 * word : word, alignment: word };
    case TypeKind.CString:
    case TypeKind.Pointer:
    case TypeKind.Nil:
    case TypeKind.Ref:
    case TypeKind.Ptr:
    case TypeKind.Var:
    case TypeKind.Lent:
      return { size: word, alignment: word };
    case TypeKind.Range:
    case TypeKind.Distinct:
    case TypeKind.Sink:
      return layoutOf(type.element, target);
    case TypeKind.Set: {
      const size = setSize(type, target);
      return size <= 8 ? integerLayout(size, target) : { size, alignment: 1 };
    }
    case TypeKind.Array:
    case TypeKind.UncheckedArray: {
      const item = layoutOf(type.element, target);
      const count = type.kind === TypeKind.Array ? Number(ordinalCount(type, target)) : 0;
      return item && { size: item.size * count, alignment: item.alignment };
    }
    case TypeKind.Tuple:
    case TypeKind.Object: {
      const layout = recordLayout(type, target);
      if (layout) return { size: layout.size, alignment: layout.alignment };
      return attributes?.size ? { size: attributes.size, alignment: Math.min(attributes.size, word) } : undefined;
    }
    case TypeKind.Void:
    case TypeKind.Empty:
      return { size: 0, alignment: 1 };
    default:
      return undefined;
  }
}

/** The offset of a field, which may be inherited, in an object or a tuple. */
export function offsetOf(type: Type, field: Symbol, target: Profile): number | undefined {
  const member = type.kind === TypeKind.Tuple ? type.members[field.index] : field;
  const offset = recordLayout(type, target)?.offsets.get(member);
  return offset ?? (type.parent && offsetOf(type.parent, field, target));
}
