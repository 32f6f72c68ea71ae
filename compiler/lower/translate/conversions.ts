/** Conversions, with their range and object checks, and `cast`. */
import {
  address,
  and,
  boolean,
  convert,
  dereference,
  float,
  integer,
  isNil,
  isPlace,
  less,
  nil,
  not,
  notEqual,
  operation,
  or,
  pair,
  part,
  pointerTo,
  retype,
  select,
  text,
} from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { isClosure, isCompound, isPointer, isSlice } from "../../ir/passing.ts";
import { Switch } from "../../options.ts";
import { floatType, int64Type, pointerType, uint64Type, uintType } from "../../sem/model/builtin-types.ts";
import { layoutOf } from "../../sem/model/layout.ts";
import { SymbolFlag } from "../../sem/model/symbol.ts";
import {
  hasTypeHeader,
  highOrdinal,
  inheritanceDistance,
  isDiscrete,
  isFloat,
  isOpenArray,
  isPointerTo,
  isUnsigned,
  isView,
  lowOrdinal,
  ordinalCount,
  representationOf,
  skipDistinct,
} from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { measureOf } from "../descriptors.ts";
import { isWithin } from "../variants.ts";
import type { Context } from "./context.ts";
import { prepareMutation, type Access } from "./expressions.ts";
import { convertSet } from "./sets.ts";

export function convertValue(context: Context, value: Expression, type: Type, access: Access = "read"): Expression {
  const [from, to] = [representationOf(value.type), representationOf(type)];
  if (isView(to.kind)) {
    const place = isView(from.kind) ? dereference(value) : value;
    return context.builder.addressOf(
      convertValue(context, place, to.element, to.kind === TypeKind.Var ? "write" : "read"),
      type,
    );
  }
  if (isView(from.kind)) return convertValue(context, dereference(value), type, access);
  if (to.kind === TypeKind.Void) return value;
  if (isOpenArray(to.kind)) return toOpenArray(context, value, type, access);
  if (isDiscrete(to.kind) || isFloat(to.kind)) return convertNumber(context, value, type, access);
  if (isClosure(to) && !isClosure(from))
    return pair(value.kind === "nil" ? nil() : convert(value, pointerType), nil(), type);
  if (isClosure(from) && !isClosure(to)) return convert(part(value, "code"), type);
  if (isPointer(to) && from.kind === TypeKind.String) {
    return value.kind === "text" && to.kind === TypeKind.CString
      ? text(value.value, type)
      : operation("toCString", type, value);
  }
  if (isPointer(to) && (from.kind === TypeKind.Array || from.kind === TypeKind.UncheckedArray)) {
    return context.builder.addressOf(value, type);
  }
  if (value.kind === "nil") return nil(type);
  if (from.kind === TypeKind.Set && to.kind === TypeKind.Set) return convertSet(context, value, type);
  if (from === to || to.kind === TypeKind.String || to.kind === TypeKind.Seq || isClosure(to))
    return retype(value, type);
  if (from.kind === TypeKind.Array && ordinalCount(from, context.lowering.target) === 0n)
    return context.builder.temporary(type);
  return convert(checkDescent(context, value, from, to), type);
}

function toOpenArray(context: Context, value: Expression, type: Type, access: Access): Expression {
  const from = representationOf(value.type);
  if (from.kind === TypeKind.Array) {
    const count = ordinalCount(from, context.lowering.target);
    return pair(integer(count), count === 0n ? nil() : context.builder.addressOf(value, pointerType), type);
  }
  if (from.kind === TypeKind.CString) return pair(context.builder.runtime("nimCStringLength", value), value, type);
  if (from.kind === TypeKind.String && access === "write") prepareMutation(context, value);
  return convert(value, type);
}

/** Checks a conversion down an inheritance chain. */
function checkDescent(context: Context, value: Expression, from: Type, to: Type): Expression {
  const isRef = isPointerTo(from.kind) && isPointerTo(to.kind);
  const [source, target] = isRef ? [representationOf(from.element), representationOf(to.element)] : [from, to];
  if (target.kind !== TypeKind.Object || inheritanceDistance(target, source) <= 0) return value;
  if (!context.checks(Switch.ObjectChecks) || !hasTypeHeader(target)) return value;
  const isOther = not(context.lowering.descriptors.isInstance(isRef ? dereference(value) : value, target));
  context.builder.failIf(isRef ? and(not(isNil(value)), isOther) : isOther, "nimRaiseObjectConversion");
  return value;
}

function convertNumber(context: Context, operand: Expression, type: Type, access: Access): Expression {
  const { builder } = context;
  const [from, to] = [representationOf(operand.type), representationOf(type)];
  if (to.kind === TypeKind.Bool && from.kind !== TypeKind.Bool)
    return retype(notEqual(operand, integer(0, from)), type);
  let value = operand;
  const range = skipDistinct(type);
  // `R(x)` as a `var` argument is still the variable, so it is checked aside.
  if (context.checks(Switch.RangeChecks) && access === "write" && range.kind === TypeKind.Range && isDiscrete(to.kind))
    checkRange(context, operand, type);
  if (context.checks(Switch.RangeChecks) && access !== "write") {
    if (isDiscrete(to.kind) && isDiscrete(from.kind)) value = checkRange(context, value, type);
    else if (isDiscrete(to.kind) && range.kind === TypeKind.Range)
      value = checkRange(context, convert(value, int64Type), type);
    else if (range.kind === TypeKind.Range) {
      value = builder.simple(convert(value, floatType));
      const [low, high] = range.bounds.map((bound) => float(bound.float, floatType));
      builder.failIf(not(isWithin(value, low, high)), "nimRaiseRangeFloat", value, low, high);
    }
  }
  if (value.kind === "integer" && isDiscrete(to.kind) && fits(context, value.value, to))
    return integer(value.value, type);
  // C leaves the conversion of a negative float to an unsigned type undefined.
  if (isFloat(from.kind) && isUnsigned(to.kind) && value === operand) {
    value = builder.simple(value);
    return select(less(value, float(0, from)), convert(convert(value, int64Type), type), convert(value, type));
  }
  const isSameInC =
    representationOf(value.type) === to &&
    !type.symbol?.has(SymbolFlag.ImportC) &&
    !value.type.symbol?.has(SymbolFlag.ImportC);
  return isSameInC ? retype(value, type) : convert(value, type);
}

const fits = ({ lowering: { target } }: Context, value: bigint, type: Type): boolean =>
  value >= lowOrdinal(type, target) && value <= highOrdinal(type, target);

/** Whether a value lies outside an ordinal type. It tests only the bounds that its own type does not guarantee. */
export function isOutside(context: Context, value: Expression, type: Type): Expression {
  const { target } = context.lowering;
  if (value.kind === "integer") return boolean(!fits(context, value.value, type));
  const [low, high] = [lowOrdinal(type, target), highOrdinal(type, target)];
  if (
    low > highOrdinal(representationOf(value.type), target) ||
    high < lowOrdinal(representationOf(value.type), target)
  )
    return boolean(true);
  return or(
    low > lowOrdinal(value.type, target) ? less(value, integer(low, value.type)) : boolean(false),
    high < highOrdinal(value.type, target) ? less(integer(high, value.type), value) : boolean(false),
  );
}

function checkRange(context: Context, operand: Expression, type: Type): Expression {
  const { builder, lowering } = context;
  // A conversion to an unsigned type wraps.
  if (isUnsigned(skipDistinct(type).kind)) return operand;
  const verdict = isOutside(context, operand, type);
  if (verdict.kind === "integer" && !verdict.value) return operand;
  const value = builder.simple(operand);
  const [low, high] = [lowOrdinal(type, lowering.target), highOrdinal(type, lowering.target)];
  const isLarge = low >= 0n && (high >= 1n << 63n || isUnsigned(representationOf(value.type).kind));
  const shown = isLarge ? uint64Type : int64Type;
  const raise = isLarge ? "nimRaiseRangeUnsigned" : "nimRaiseRange";
  builder.failIf(
    isOutside(context, value, type),
    raise,
    convert(value, shown),
    integer(low, shown),
    integer(high, shown),
  );
  return value;
}

export function castValue(context: Context, operand: Expression, type: Type): Expression {
  const { builder, lowering } = context;
  const value = isView(operand.type.kind) && !isPointer(type) ? dereference(operand) : operand;
  const [from, to] = [representationOf(value.type), representationOf(type)];
  if (to.kind === TypeKind.Void) return value;
  if (isPointer(to) && isSlice(from)) return convert(part(value, "data"), type);
  if (isPointer(to) && isClosure(from)) return convert(part(value, "code"), type);
  if (isClosure(to) && isPointer(from)) return pair(convert(value, pointerType), nil(), type);
  const isScalar = (each: Type): boolean => !isCompound(each, lowering.target);
  if (
    isScalar(from) &&
    isScalar(to) &&
    isFloat(from.kind) === isFloat(to.kind) &&
    (!isFloat(to.kind) || from.kind === to.kind)
  ) {
    return convert(isPointer(from) === isPointer(to) ? value : convert(value, uintType), type);
  }
  const [fromSize, toSize] = [layoutOf(from, lowering.target)?.size, layoutOf(to, lowering.target)?.size];
  const source = isPlace(value) ? value : builder.copyOf(value);
  if (fromSize !== undefined && fromSize === toSize && !isScalar(from) && !isScalar(to)) {
    return convert(source, type);
  }
  const result = builder.temporary(type);
  if (fromSize === undefined || toSize === undefined || fromSize < toSize)
    builder.emit({ kind: "clear", target: result });
  const sizes = [measureOf(lowering, "size", from), measureOf(lowering, "size", to)];
  const size =
    fromSize !== undefined && toSize !== undefined
      ? integer(Math.min(fromSize, toSize))
      : select(less(sizes[0], sizes[1]), sizes[0], sizes[1]);
  builder.emit({
    kind: "copyBytes",
    operands: [address(result, pointerTo(type)), address(source, pointerTo(from)), size],
  });
  return result;
}
