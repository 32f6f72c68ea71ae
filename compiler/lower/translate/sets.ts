/** Sets. One of up to 64 elements is an integer, and a larger one an array of bytes. */
import {
  and,
  boolean,
  convert,
  equal,
  index,
  integer,
  lessOrEqual,
  minus,
  not,
  notEqual,
  operation,
  or,
  plus,
  retype,
} from "../../ir/build.ts";
import type { Expression, Operator } from "../../ir/ir.ts";
import { isLargeSet } from "../../ir/passing.ts";
import { boolType, intType, uint64Type, uint8Type } from "../../sem/model/builtin-types.ts";
import { setSize } from "../../sem/model/layout.ts";
import { highOrdinal, lowOrdinal, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { isStatic } from "../constants.ts";
import { isConversion } from "../trees.ts";
import { isWithin } from "../variants.ts";
import type { Context } from "./context.ts";
import { isOutside } from "./conversions.ts";
import { asInt, evaluate } from "./expressions.ts";

const isLarge = (context: Context, set: Expression): boolean =>
  isLargeSet(representationOf(set.type), context.lowering.target);

/** The word of a set that holds an element, and the element's bit in it. */
function locate(context: Context, set: Expression, element: Expression): { word: Expression; mask: Expression } {
  const first = lowOrdinal(representationOf(set.type), context.lowering.target);
  const bit = minus(asInt(element), integer(first));
  const maskOf = (type: Type, shift: Expression): Expression => operation("shiftLeft", type, integer(1, type), shift);
  if (!isLarge(context, set)) return { word: set, mask: maskOf(set.type, bit) };
  const simple = context.builder.simple(bit);
  const word = index(set, operation("shiftRight", intType, simple, integer(3)), uint8Type);
  return { word, mask: maskOf(uint8Type, operation("bitAnd", intType, simple, integer(7))) };
}

export function changeElement(context: Context, set: Expression, element: Expression, isPresent: boolean): void {
  const { word, mask } = locate(context, set, element);
  const changed = isPresent
    ? operation("bitOr", word.type, word, mask)
    : operation("bitAnd", word.type, word, operation("bitNot", word.type, mask));
  context.builder.assign(word, changed);
}

function hasElement(context: Context, set: Expression, element: Expression): Expression {
  const { word, mask } = locate(context, set, element);
  return notEqual(operation("bitAnd", word.type, word, mask), integer(0, word.type));
}

/** Runs `write` on the words of sets of one type. */
function forEachWord(context: Context, sets: Expression[], write: (...words: Expression[]) => void): void {
  if (!isLarge(context, sets[0])) return write(...sets);
  const size = setSize(representationOf(sets[0].type), context.lowering.target);
  context.builder.count(integer(size), (at) => write(...sets.map((set) => index(set, at, uint8Type))));
}

export function evaluateSet(context: Context, node: Node): Expression {
  const { builder, lowering } = context;
  const fixed = node.children.filter(isStatic);
  if (fixed.length === node.children.length) return lowering.constants.value(node);
  const result = builder.copyOf(lowering.constants.value(node.withChildren(fixed)));
  for (const item of node.children.filter((each) => !isStatic(each))) {
    if (item.kind !== NodeKind.Range) changeElement(context, result, evaluate(context, item), true);
    else {
      const [first, last] = item.children.map((bound) => builder.snapshot(asInt(evaluate(context, bound))));
      builder.count(plus(last, integer(1)), (element) => changeElement(context, result, element, true), first);
    }
  }
  return result;
}

/** The most items in a literal that are compared one by one. */
const comparedItems = 4;

export function evaluateContains(context: Context, setNode: Node, elementNode: Node): Expression {
  const { builder } = context;
  // An element outside the set's range is simply absent.
  const isNarrowed = isConversion(elementNode) && elementNode.kind !== NodeKind.Conv;
  const operand = isNarrowed ? elementNode.last : elementNode;
  if (setNode.kind === NodeKind.Curly && (setNode.children.length <= comparedItems || !isStatic(setNode))) {
    const element = builder.simple(asInt(evaluate(context, operand)));
    const valueOf = (node: Node): Expression => asInt(evaluate(context, node));
    return setNode.children
      .map((item) =>
        item.kind === NodeKind.Range
          ? isWithin(element, valueOf(item.children[0]), valueOf(item.last))
          : equal(element, valueOf(item)),
      )
      .reduce(or, boolean(false));
  }
  const set = evaluate(context, setNode);
  const element = builder.simple(evaluate(context, operand));
  const { element: elementType } = representationOf(typeOf(setNode));
  if (elementType.kind === TypeKind.Empty) return boolean(false);
  return and(not(isOutside(context, element, elementType)), hasElement(context, set, element));
}

export function combineSets(
  context: Context,
  operator: Operator | "difference",
  first: Expression,
  second: Expression,
): Expression {
  const combine = (left: Expression, right: Expression): Expression =>
    operator === "difference"
      ? operation("bitAnd", left.type, left, operation("bitNot", left.type, right))
      : operation(operator, left.type, left, right);
  if (!isLarge(context, first)) return combine(first, second);
  const result = context.builder.temporary(first.type);
  forEachWord(context, [result, first, second], (word, left, right) =>
    context.builder.assign(word, combine(left, right)),
  );
  return result;
}

function allWords(context: Context, sets: Expression[], test: (...words: Expression[]) => Expression): Expression {
  if (!isLarge(context, sets[0])) return test(...sets);
  const result = context.builder.copyOf(boolean(true));
  forEachWord(context, sets, (...words) =>
    context.builder.assign(result, operation("and", boolType, result, test(...words))),
  );
  return result;
}

export function compareSets(
  context: Context,
  relation: "equal" | "less" | "lessOrEqual",
  first: Expression,
  second: Expression,
): Expression {
  const areEqual = (): Expression => allWords(context, [first, second], equal);
  if (relation === "equal") return areEqual();
  const isSubset = allWords(context, [first, second], (left, right) =>
    equal(operation("bitAnd", left.type, left, right), left),
  );
  return relation === "less" ? and(isSubset, not(areEqual())) : isSubset;
}

export function cardinality(context: Context, set: Expression): Expression {
  const count = context.builder.copyOf(integer(0));
  forEachWord(context, [set], (word) =>
    context.builder.assign(count, plus(count, operation("countBits", intType, convert(word, uint64Type)))),
  );
  return count;
}

/** A set as one of another type, whose bits may start elsewhere. */
export function convertSet(context: Context, set: Expression, type: Type): Expression {
  const { builder, lowering } = context;
  const { target } = lowering;
  const [from, to] = [representationOf(set.type), representationOf(type)];
  if (setSize(from, target) === setSize(to, target) && lowOrdinal(from, target) === lowOrdinal(to, target))
    return retype(set, type);
  const result = builder.temporary(type);
  builder.emit({ kind: "clear", target: result });
  const [low, high] = [lowOrdinal, highOrdinal].map((bound) => [bound(from, target), bound(to, target)]);
  const [first, last] = [integer(low[0] > low[1] ? low[0] : low[1]), integer(high[0] < high[1] ? high[0] : high[1])];
  builder.when(lessOrEqual(first, last), () =>
    builder.count(
      plus(last, integer(1)),
      (element) => builder.when(hasElement(context, set, element), () => changeElement(context, result, element, true)),
      first,
    ),
  );
  return result;
}
