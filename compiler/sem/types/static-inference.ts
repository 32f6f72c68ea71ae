import { isCall, isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { intType } from "../model/builtin-types.ts";
import { intLiteral } from "../model/literals.ts";
import { SymbolKind } from "../model/symbol.ts";
import { highOrdinal, lowOrdinal, ordinalCount } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { nameIn } from "../scopes/names.ts";
import { unknownsOf } from "./deferred.ts";
import { Match } from "./match.ts";
import { isPattern, staticType } from "./patterns.ts";
import { isOrdinal, rangeOperator } from "./ranges.ts";
import type { Relation } from "./relation.ts";

const integerArgument = (context: Context, value: bigint): Type =>
  staticType(intLiteral(value, context.checker.position), intType);

/** The `N` that makes `array[N, T]` an array with this index type. */
export const lengthArgument = (context: Context, index: Type): Type =>
  integerArgument(context, ordinalCount(index, context.target));

/** Finds the one unbound parameter in an expression such as `N + 1` or `0 .. 2 * N` from the type that it must give. */
export function inferStatic(relation: Relation, formal: Type, actual: Type): Match {
  const { context, bindings } = relation;
  const parameterAt = (node: Node): Type | undefined =>
    unknownsOf(formal).find((unknown) => unknown.name.key === nameIn(node)?.key)?.type;

  function known(node: Node): bigint | undefined {
    if (isIntegerLiteral(node.kind)) return node.integer;
    if (node.kind === NodeKind.Par && node.children.length === 1) return known(node.children[0]);
    const parameter = parameterAt(node);
    const value = parameter
      ? bindings.get(parameter)?.expression
      : node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Const
        ? node.symbol.value
        : undefined;
    return value && isIntegerLiteral(value.kind) ? value.integer : undefined;
  }

  function solve(node: Node, value: bigint): boolean {
    const fixed = known(node);
    if (fixed !== undefined) return fixed === value;
    const parameter = parameterAt(node);
    if (parameter) return relation.relate(parameter, integerArgument(context, value)) !== Match.None;
    if (node.kind === NodeKind.Par && node.children.length === 1) return solve(node.children[0], value);
    if (!isCall(node.kind) || node.children.length !== 3) return false;
    const [operator, left, right] = node.children;
    const [first, second] = [known(left), known(right)];
    const [other, operand] = first === undefined ? [left, second] : [right, first];
    if (operand === undefined) return false;
    switch (nameIn(operator)?.text) {
      case "+":
        return solve(other, value - operand);
      case "-":
        return solve(other, first === undefined ? value + operand : operand - value);
      case "*":
        return operand !== 0n && value % operand === 0n && solve(other, value / operand);
      case "div":
        return first === undefined && solve(other, value * operand);
      case "shl":
        return first === undefined && solve(other, value >> operand);
      default:
        return false;
    }
  }

  const { expression } = formal;
  if (!expression || isPattern(actual)) return Match.None;
  const operator = rangeOperator(expression);
  let isSolved = false;
  if (actual.kind === TypeKind.Static) {
    isSolved =
      actual.expression !== undefined &&
      isIntegerLiteral(actual.expression.kind) &&
      solve(expression, actual.expression.integer);
  } else if (isOrdinal(actual) && operator) {
    const high = highOrdinal(actual, context.target) + (operator === "..<" ? 1n : 0n);
    isSolved = solve(expression.children[1], lowOrdinal(actual, context.target)) && solve(expression.children[2], high);
  } else if (isOrdinal(actual)) isSolved = solve(expression, ordinalCount(actual, context.target));
  return isSolved ? Match.Generic : Match.None;
}
