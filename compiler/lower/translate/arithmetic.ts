/** Arithmetic and comparisons, with their overflow and float checks. */
import {
  and,
  convert,
  equal,
  float,
  integer,
  isNil,
  less,
  lessOrEqual,
  notEqual,
  operation,
  part,
  retype,
  select,
} from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { isClosure } from "../../ir/passing.ts";
import { Switch } from "../../options.ts";
import { int64Type } from "../../sem/model/builtin-types.ts";
import {
  highOrdinal,
  integerBits,
  isFloat,
  isSigned,
  isUnsigned,
  lowOrdinal,
  representationOf,
  skipDistinct,
} from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Context } from "./context.ts";
import { isOutside } from "./conversions.ts";
import { compareSets } from "./sets.ts";

type Basic = "add" | "subtract" | "multiply";

function fold(operator: Basic, first: bigint, second: bigint): bigint {
  return operator === "add" ? first + second : operator === "subtract" ? first - second : first * second;
}

export function floatOperation(
  context: Context,
  operator: Basic | "divide",
  type: Type,
  first: Expression,
  second: Expression,
): Expression {
  const value = operation(operator, type, first, second);
  if (!context.checks(Switch.NanChecks | Switch.InfChecks)) return value;
  const { builder } = context;
  const result = builder.copyOf(value);
  if (context.checks(Switch.NanChecks)) builder.failIf(notEqual(result, result), "nimRaiseFloatInvalid");
  if (context.checks(Switch.InfChecks)) {
    const isInfinite = equal(operation("multiply", type, result, float(0.5, type)), result);
    builder.failIf(and(notEqual(result, float(0, type)), isInfinite), "nimRaiseFloatOverflow");
  }
  return result;
}

export function basicOperation(
  context: Context,
  operator: Basic,
  type: Type,
  first: Expression,
  second: Expression,
): Expression {
  const { builder, lowering } = context;
  const stored = representationOf(type);
  if (isFloat(stored.kind)) return floatOperation(context, operator, type, first, second);
  if (first.kind === "integer" && second.kind === "integer") {
    const value = fold(operator, first.value, second.value);
    if (value >= lowOrdinal(stored, lowering.target) && value <= highOrdinal(stored, lowering.target))
      return integer(value, type);
  }
  if (!isSigned(stored.kind) || !context.checks(Switch.OverflowChecks)) return operation(operator, type, first, second);
  const target = builder.temporary(stored);
  const operands = [first, second].map((operand) =>
    lowering.target.c.overflowBuiltins ? operand : builder.simple(operand),
  );
  builder.emit({ kind: "checked", target, operator, operands, failure: builder.failureOf("nimRaiseOverflow") });
  return retype(target, type);
}

/** `succ`, `pred`, `inc` and `dec`, on any ordinal type. */
export function step(context: Context, operator: Basic, value: Expression, amount: Expression): Expression {
  const { type } = value;
  const { target } = context.lowering;
  const stored = representationOf(type);
  const isExact = isUnsigned(stored.kind) || isFloat(stored.kind) || !context.checks(Switch.OverflowChecks);
  if (isExact)
    return basicOperation(context, operator, type, value, amount.kind === "integer" ? amount : convert(amount, stored));
  const amountFits = isOutside(context, amount, stored);
  if (isSigned(skipDistinct(type).kind) && amountFits.kind === "integer" && !amountFits.value) {
    return basicOperation(context, operator, type, value, amount);
  }
  const isNarrow = (each: Expression): boolean =>
    each.kind === "integer"
      ? each.value < 1n << 31n && each.value > -(1n << 31n)
      : integerBits(representationOf(each.type).kind, target) <= 16 &&
        representationOf(each.type).kind !== TypeKind.Enum;
  const operands = [convert(value, int64Type), convert(amount, int64Type)] as const;
  const wide =
    isNarrow(value) && isNarrow(amount)
      ? context.builder.copyOf(operation(operator, int64Type, ...operands))
      : basicOperation(context, operator, int64Type, ...operands);
  context.builder.failIf(isOutside(context, wide, type), "nimRaiseOverflow");
  return convert(wide, type);
}

export function divide(
  context: Context,
  operator: "divide" | "remainder",
  type: Type,
  dividend: Expression,
  divisor: Expression,
): Expression {
  const { builder } = context;
  const stored = representationOf(type);
  const isSafe = divisor.kind === "integer" && divisor.value > 0n;
  if (isSafe || !context.checks(Switch.OverflowChecks)) return operation(operator, type, dividend, divisor);
  const [first, second] = [builder.simple(dividend), builder.simple(divisor)];
  builder.failIf(equal(second, integer(0, stored)), "nimRaiseDivisionByZero");
  if (isSigned(stored.kind)) {
    const isMinusOne = equal(second, integer(-1, stored));
    // The processor traps on the smallest number modulo -1, although the result fits.
    if (operator === "remainder") return select(isMinusOne, integer(0, type), operation(operator, type, first, second));
    builder.failIf(
      and(isMinusOne, equal(first, integer(lowOrdinal(stored, context.lowering.target), stored))),
      "nimRaiseOverflow",
    );
  }
  return operation(operator, type, first, second);
}

export function negate(context: Context, type: Type, value: Expression): Expression {
  if (isFloat(representationOf(type).kind)) return operation("negate", type, value);
  return basicOperation(context, "subtract", type, integer(0, type), value);
}

export function absolute(context: Context, type: Type, operand: Expression): Expression {
  const { builder } = context;
  const stored = representationOf(type);
  const value = builder.simple(operand);
  if (isFloat(stored.kind)) {
    // Zero minus the value, unlike its negation, turns both zeros into the positive one.
    return select(lessOrEqual(value, float(0, type)), operation("subtract", type, float(0, type), value), value);
  }
  if (isSigned(stored.kind) && context.checks(Switch.OverflowChecks)) {
    builder.failIf(equal(value, integer(lowOrdinal(stored, context.lowering.target), stored)), "nimRaiseOverflow");
  }
  return select(less(value, integer(0, type)), operation("subtract", type, integer(0, type), value), value);
}

export function compare(
  context: Context,
  relation: "equal" | "less" | "lessOrEqual",
  first: Expression,
  second: Expression,
): Expression {
  const { builder } = context;
  const type = representationOf(first.kind === "nil" ? second.type : first.type);
  const test = relation === "equal" ? equal : relation === "less" ? less : lessOrEqual;
  if (type.kind === TypeKind.Set) return compareSets(context, relation, first, second);
  if (type.kind === TypeKind.String) {
    if (relation !== "equal") return test(builder.runtime("nimCompareStrings", first, second), integer(0));
    const isEmpty = (value: Expression): boolean => value.kind === "text" && value.value === "";
    if (isEmpty(first) || isEmpty(second)) return equal(part(first, "length"), part(second, "length"));
    return builder.runtime("nimEqualStrings", first, second);
  }
  if (first.kind === "nil" || second.kind === "nil") {
    if (relation === "equal") return isNilValue(first.kind === "nil" ? second : first);
  } else if (type.kind === TypeKind.CString && relation === "equal")
    return builder.runtime("nimEqualCStrings", first, second);
  if (!isClosure(type)) return test(first, second);
  return and(
    equal(part(first, "code"), part(second, "code")),
    equal(part(first, "environment"), part(second, "environment")),
  );
}

export const isNilValue = (value: Expression): Expression => isNil(isClosure(value.type) ? part(value, "code") : value);

export function extreme(context: Context, which: "min" | "max", left: Expression, right: Expression): Expression {
  const [first, second] = [context.builder.simple(left), context.builder.simple(right)];
  return select(which === "min" ? lessOrEqual(first, second) : lessOrEqual(second, first), first, second);
}
