import { fail } from "../../diagnostics/diagnostic.ts";
import { isCall, isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { coerce } from "../calls/coercion.ts";
import type { Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { checkValue } from "../expressions/dispatch.ts";
import { intType } from "../model/builtin-types.ts";
import { ordinalLiteral } from "../model/literals.ts";
import { isDiscrete, isFloat, isInteger, representationOf, skipRange, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { nameIn } from "../scopes/names.ts";
import { deferIfDependent } from "./deferred.ts";
import { isPattern } from "./patterns.ts";
import { typeArgumentFrom } from "./type-expressions.ts";

/** An ordinal type in the manual's sense: an enum with holes is not one. */
export function isOrdinal(type: Type, allowHoles = false): boolean {
  const stored = representationOf(type);
  return isDiscrete(stored.kind) && (allowHoles || type.kind === TypeKind.Range || !stored.has(TypeFlag.Holes));
}

export function ordinalRange(base: Type, low: bigint, high: bigint, position: Position): Type {
  const type = new Type(TypeKind.Range, base);
  type.bounds = [ordinalLiteral(low, base, position), ordinalLiteral(high, base, position)];
  return type;
}

export const zeroBasedIndex = (length: bigint | number, position: Position): Type =>
  ordinalRange(intType, 0n, BigInt(length) - 1n, position);

export function arrayType(index: Type, element: Type): Type {
  const type = new Type(TypeKind.Array, element);
  type.index = index;
  return type;
}

/** The operator of `a .. b` or `a ..< b`, if the node is one of those. */
export function rangeOperator(node: Node): string | undefined {
  const operator = isCall(node.kind) && node.children.length === 3 ? nameIn(node.children[0])?.text : undefined;
  return operator === ".." || operator === "..<" ? operator : undefined;
}

/** The type that `a .. b` stands for. */
export function rangeTypeFrom(context: Context, node: Node, mayBeEmpty = false): Type {
  const deferred = deferIfDependent(context, node, mayBeEmpty ? "index" : "type");
  if (deferred) return deferred;
  const [first, second] = node.children.slice(-2).map((bound) => evaluateConstant(context, checkValue(context, bound)));
  const base = skipRange(
    typeOf(first).kind === TypeKind.Int && isFloat(typeOf(second).kind) ? typeOf(second) : typeOf(first),
  );
  if (!isOrdinal(base, true) && !isFloat(representationOf(base).kind)) {
    fail(node.position, `ordinal or float type expected, but got '${typeText(base)}'`);
  }
  const common =
    base.kind === TypeKind.Int && isInteger(skipRange(typeOf(second)).kind) ? skipRange(typeOf(second)) : base;
  const bounds = [first, second].map((bound) => evaluateConstant(context, coerce(context, bound, common)));
  if (rangeOperator(node) === "..<") bounds[1] = ordinalLiteral(bounds[1].integer - 1n, common, node.position);
  const [low, high] = bounds.map((bound) => (isIntegerLiteral(bound.kind) ? bound.integer : bound.float));
  if (Number.isNaN(low) || Number.isNaN(high)) fail(node.position, "NaN is not a valid bound of a range");
  if (low > high && !mayBeEmpty) fail(node.position, "range is empty");
  return Object.assign(new Type(TypeKind.Range, common), { bounds });
}

/** The index type that a constant stands for in `array[constant, T]`: a length, or a slice. */
export function indexTypeOf(context: Context, value: Node): Type {
  if (
    value.kind === NodeKind.ObjConstr &&
    typeOf(value).origin?.generic === context.checker.findSystemSymbol("HSlice")?.type
  ) {
    const [low, high] = value.children.slice(1).map((field) => field.last);
    return ordinalRange(typeOf(low), low.integer, high.integer, value.position);
  }
  if (!isIntegerLiteral(value.kind)) fail(value.position, `ordinal type expected; given: ${typeText(typeOf(value))}`);
  if (value.integer < 0n) fail(value.position, `Array length can't be negative, but was ${value.integer}`);
  return zeroBasedIndex(value.integer, value.position);
}

export function indexTypeFor(context: Context, node: Node): Type {
  if (rangeOperator(node)) return rangeTypeFrom(context, node, true);
  const argument = typeArgumentFrom(context, node, "index");
  if (argument.kind === TypeKind.Static && argument.expression) {
    return indexTypeOf(
      context,
      Object.assign(argument.expression.withChildren(argument.expression.children), { position: node.position }),
    );
  }
  if (isPattern(argument) || argument.has(TypeFlag.Incomplete)) return argument;
  if (!isOrdinal(argument)) {
    fail(
      node.position,
      argument.has(TypeFlag.Holes)
        ? `enum '${typeText(argument)}' has holes`
        : `ordinal type expected; given: ${typeText(argument)}`,
    );
  }
  return argument;
}
