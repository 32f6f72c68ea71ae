/** What all derived hooks share: their signatures, and the walk over the parts of a value. */
import {
  convert,
  dereference,
  field,
  index,
  integer,
  part,
  pointee,
  refTo,
  retype,
  signatureOf,
  viewOf,
} from "../../ir/build.ts";
import type { Expression, Routine } from "../../ir/ir.ts";
import type { HookKind } from "../../sem/model/program.ts";
import { SymbolFlag, type Symbol } from "../../sem/model/symbol.ts";
import { ordinalCount } from "../../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../../sem/model/type.ts";
import type { Builder } from "../builder.ts";
import { anyEnvironment } from "../captures.ts";
import { forActiveFields } from "../variants.ts";

export function userHook(builder: Builder, type: Type, kind: HookKind): Routine | undefined {
  const symbol = builder.lowering.traits.userHook(type, kind);
  return symbol && symbol.attributes.error === undefined ? builder.lowering.routine(symbol) : undefined;
}

/** A distinct value as its base type, or a closure as the ref to its environment. */
export const underlying = (value: Expression): Expression =>
  value.type.kind === TypeKind.Proc
    ? convert(part(value, "environment"), refTo(anyEnvironment))
    : retype(value, value.type.element);

/** The object that a ref points at. */
export const referent = (ref: Expression): Expression =>
  ref.kind === "convert" ? pointee(ref.operands[0], ref.type.element) : dereference(ref);

/** A parameter type that spares the copy of a large value. */
export const borrowed = (type: Type): Type =>
  type.kind === TypeKind.Ref || type.kind === TypeKind.Seq ? type : viewOf(type);

/** The hook that the compiler writes for a type. `write` gets places, not their addresses. */
export function derivedHook(
  builder: Builder,
  name: string,
  type: Type,
  parameters: Record<string, Type>,
  write: (builder: Builder, ...parameters: Expression[]) => Expression | void,
  result?: Type,
): Routine {
  return builder.lowering.derive(
    { verb: name, type },
    () => signatureOf(parameters, result),
    (inner, ...values) =>
      write(inner, ...values.map((value) => (value.type.kind === TypeKind.Var ? dereference(value) : value))),
  );
}

/** Picks the same part out of any value of one type. */
export type Selector = (whole: Expression) => Expression;

/**
 * Runs `write` for each wanted part of an array, a seq, a tuple or an object, the inherited part first. Lengths and
 * tags are read from `guide`. A part is not owned if it is a cursor or in a union.
 */
export function forEachPart(
  builder: Builder,
  guide: Expression,
  isWanted: (type: Type, isOwned: boolean) => boolean,
  write: (select: Selector, isOwned: boolean) => void,
): void {
  const { type } = guide;
  if (type.kind === TypeKind.Array || type.kind === TypeKind.Seq) {
    if (!isWanted(type.element, true)) return;
    const count =
      type.kind === TypeKind.Seq ? part(guide, "length") : integer(ordinalCount(type, builder.lowering.target));
    builder.count(count, (at) => write((whole) => index(whole, at, type.element), true));
    return;
  }
  const { parent } = type;
  if (parent && isWanted(parent, true)) write((whole) => convert(whole, parent), true);
  const isOwned = (member: Symbol): boolean => !member.has(SymbolFlag.Cursor) && !type.has(TypeFlag.Union);
  const wants = (member: Symbol): boolean =>
    member.type.kind !== TypeKind.Void && isWanted(member.type, isOwned(member));
  const writeField = (member: Symbol): void => write((whole) => field(whole, member), isOwned(member));
  if (type.kind === TypeKind.Object && type.record) {
    forActiveFields(builder, type.record, (tag) => field(guide, tag), wants, writeField);
  } else type.members.filter(wants).forEach(writeField);
}
