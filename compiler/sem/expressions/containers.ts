import { fail } from "../../diagnostics/diagnostic.ts";
import { isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { coerce, commonType, tryCoerce } from "../calls/coercion.ts";
import type { Context } from "../context.ts";
import { anyTypeDesc, emptyType, intType } from "../model/builtin-types.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { sameType } from "../model/type-identity.ts";
import {
  highOrdinal,
  isOpenArray,
  isView,
  lowOrdinal,
  ordinalCount,
  skipDistinct,
  skipRange,
  typeOf,
} from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeKind } from "../model/type.ts";
import { genericParametersOf, instantiateRoutine } from "../routines/instances.ts";
import { settle } from "../scopes/lookup.ts";
import { isPattern } from "../types/patterns.ts";
import { arrayType, isOrdinal, ordinalRange, rangeOperator, zeroBasedIndex } from "../types/ranges.ts";
import { denotedType, tupleType } from "../types/type-expressions.ts";
import { checkConstant } from "./constants.ts";
import { checkValue } from "./dispatch.ts";

const concrete = (type: Type | undefined): Type | undefined =>
  type && !isPattern(type) && type.kind < TypeKind.TypeDesc && type.kind !== TypeKind.Empty ? type : undefined;

/** Checks items that must share a type. Each is guided by the wanted type, or else by the first item's. */
function uniformItems(
  context: Context,
  written: readonly Node[],
  wanted: Type | undefined,
): { items: Node[]; element: Type } {
  let guide = wanted;
  const values = written.map((item) => {
    const value = checkValue(context, item, guide);
    guide ??= concrete(typeOf(value));
    return value;
  });
  if (values.length === 0) return { items: values, element: wanted ?? emptyType };
  if (values.every(denotedType)) return { items: values, element: anyTypeDesc };
  const converted = wanted && values.map((value) => tryCoerce(context, value, wanted));
  if (wanted && converted?.every((value) => value !== undefined)) return { items: converted, element: wanted };
  const element = commonType(context, values);
  return { items: values.map((value) => coerce(context, value, element)), element };
}

/** The index type of `[a: x, b: y]`, whose keys must count up by one. */
function indexFromKeys(context: Context, node: Node): Type {
  const first =
    node.children[0].kind === NodeKind.ExprColonExpr ? checkConstant(context, node.children[0].children[0]) : undefined;
  if (first && !isIntegerLiteral(first.kind))
    fail(first.position, `expected ordinal value for array index, got '${typeText(typeOf(first))}'`);
  const [base, low] = first ? [skipRange(typeOf(first)), first.integer] : [intType, 0n];
  node.children.forEach((item, offset) => {
    if (offset === 0 || item.kind !== NodeKind.ExprColonExpr) return;
    if (checkConstant(context, item.children[0], base).integer !== low + BigInt(offset))
      fail(item.position, "invalid order in array constructor");
  });
  const high = low + BigInt(node.children.length - 1);
  if (high > highOrdinal(base, context.target))
    fail(node.position, `size of array exceeds range of index type '${typeText(base)}'`);
  const isWhole =
    base.kind === TypeKind.Enum &&
    low === lowOrdinal(base, context.target) &&
    high === highOrdinal(base, context.target);
  return isWhole ? base : ordinalRange(base, low, high, node.position);
}

export function checkArray(context: Context, node: Node, expected: Type | undefined): Node {
  // A constant seq, gathered `varargs` and a converted array keep their types when they are checked again.
  const known =
    node.kind === NodeKind.Bracket &&
    node.type &&
    (node.type.kind !== TypeKind.Array || ordinalCount(node.type, context.target) === BigInt(node.children.length))
      ? node.type
      : undefined;
  const guide =
    known ?? (expected && (expected.kind === TypeKind.Array || isOpenArray(expected.kind)) ? expected : undefined);
  if (known && isOpenArray(known.kind) && known.element.kind >= TypeKind.TypeDesc) {
    return tree(
      NodeKind.Bracket,
      node.position,
      node.children.map((item) => checkValue(context, item)),
      known,
    );
  }
  const hasKeys = node.children.some((item) => item.kind === NodeKind.ExprColonExpr);
  const written = hasKeys ? node.children.map(itemValue) : node.children;
  const stored = known && skipDistinct(known);
  const { items, element } = uniformItems(context, written, concrete((stored ?? guide)?.element));

  if (known && stored && sameType(stored.element, element)) return tree(NodeKind.Bracket, node.position, items, known);
  if (stored?.kind === TypeKind.Seq)
    return tree(NodeKind.Bracket, node.position, items, new Type(TypeKind.Seq, element));
  const index = hasKeys ? indexFromKeys(context, node) : zeroBasedIndex(items.length, node.position);
  return tree(NodeKind.Bracket, node.position, items, arrayType(index, element));
}

/** `@array` for a checked array. */
export function seqFrom(context: Context, array: Node): Node {
  const { position } = array;
  const { index, element } = typeOf(array);
  if (array.kind === NodeKind.Bracket && array.children.length === 0)
    return tree(NodeKind.Bracket, position, [], new Type(TypeKind.Seq, element));
  const { checker } = context;
  const generic =
    checker.loader.system
      .find("@", false)
      .map(settle)
      .find((routine) => routine.intrinsic === "arrayToSeq") ?? checker.systemSymbol("arrayToSeq");
  const bindings = new Map(
    genericParametersOf(checker, generic).map((parameter, place) => [parameter.type, [index, element][place]]),
  );
  const instance = instantiateRoutine(context, generic, bindings, position);
  return tree(NodeKind.Prefix, position, [symbolNode(instance, position), array], instance.type.result);
}

/** `@[...]` where a seq is wanted, so that its items are guided by the element type. */
export function checkSeqLiteral(context: Context, items: Node, expected: Type): Node {
  const check = items.kind === NodeKind.TableConstr ? checkTable : checkArray;
  const array = check(context, items, new Type(TypeKind.OpenArray, expected.element));
  return typeOf(array).kind === TypeKind.Seq ? array : seqFrom(context, array);
}

export function checkSet(context: Context, node: Node, expected: Type | undefined): Node {
  const known = node.type && skipDistinct(node.type).kind === TypeKind.Set ? node.type : undefined;
  const guide = known ? skipDistinct(known) : expected;
  const wanted = guide?.kind === TypeKind.Set ? concrete(guide.element) : undefined;
  const isRange = (item: Node): boolean => item.kind === NodeKind.Range || rangeOperator(item) === "..";
  const bounds = node.children.flatMap((item) => (isRange(item) ? item.children.slice(-2) : [item]));
  let { items, element } = uniformItems(context, bounds, wanted);
  if (items.length > 0 && !isOrdinal(element, true))
    fail(node.position, `ordinal type expected; given: ${typeText(element)}`);
  if (items.length > 0 && ordinalCount(element, context.target) > 65536n) {
    const needsWideRange = items.some((item) => !isIntegerLiteral(item.kind) || item.integer > 255n);
    element = ordinalRange(skipRange(element), 0n, needsWideRange ? 65535n : 255n, node.position);
    items = items.map((item) => coerce(context, item, element));
  }
  let next = 0;
  const members = node.children.map((item) =>
    isRange(item) ? tree(NodeKind.Range, item.position, [items[next++], items[next++]], element) : items[next++],
  );
  return tree(
    NodeKind.Curly,
    node.position,
    members,
    known && element === wanted ? known : new Type(TypeKind.Set, element),
  );
}

/** `{a: 1, b, c: 2}` is an array of pairs. */
export function checkTable(context: Context, node: Node, expected: Type | undefined): Node {
  const pairs: Node[] = [];
  let keys: Node[] = [];
  for (const item of node.children) {
    keys.push(item.kind === NodeKind.ExprColonExpr ? item.children[0] : item);
    if (item.kind !== NodeKind.ExprColonExpr) continue;
    for (const key of keys) pairs.push(tree(NodeKind.TupleConstr, key.position, [key, item.last]));
    keys = [];
  }
  if (keys.length > 0) fail(keys[0].position, "a key of a table constructor has no value");
  return checkArray(context, tree(NodeKind.Bracket, node.position, pairs), expected);
}

export function tupleFrom(
  context: Context,
  values: readonly Node[],
  names: readonly Node[] | undefined,
  position: Position,
): Node {
  const type = tupleType(
    values.map((value, index) => ({ name: names?.[index], type: typeOf(value) })),
    context.owner,
    position,
  );
  const items = values.map((value, index) =>
    names
      ? tree(NodeKind.ExprColonExpr, value.position, [symbolNode(type.members[index], names[index].position), value])
      : value,
  );
  return tree(NodeKind.TupleConstr, position, items, type);
}

export function checkTuple(context: Context, node: Node, expected: Type | undefined): Node {
  const isNamed = (item: Node): boolean => item.kind === NodeKind.ExprColonExpr;
  const named = node.children.filter(isNamed);
  if (named.length > 0 && named.length < node.children.length)
    fail(node.position, "a tuple constructor names either all of its fields or none");
  const known = node.type && skipDistinct(node.type).members.length === node.children.length ? node.type : undefined;
  const guide = known ? skipDistinct(known) : expected;
  const fields =
    guide?.kind === TypeKind.Tuple && guide.members.length === node.children.length ? guide.members : undefined;
  const values = node.children.map((item, index) => {
    const wanted = concrete(fields?.[index].type);
    const value = checkValue(
      context,
      isNamed(item) ? item.last : item,
      wanted && isView(wanted.kind) ? wanted.element : wanted,
    );
    return (wanted && !denotedType(value) ? tryCoerce(context, value, wanted) : undefined) ?? value;
  });
  const names = named.length > 0 ? named.map((item) => item.children[0]) : undefined;
  const types = values.map(denotedType);
  if (types.length > 0 && types.every((type) => type !== undefined)) {
    return typeNode(
      tupleType(
        types.map((type, index) => ({ name: names?.[index], type })),
        context.owner,
        node.position,
      ),
      node.position,
    );
  }
  if (types.some(Boolean)) fail(node.position, "Mixing types and values in tuples is not allowed.");
  const tuple = tupleFrom(context, values, names, node.position);
  const keepsType = known && fields?.every((field, index) => sameType(field.type, typeOf(values[index])));
  return keepsType ? Object.assign(tuple, { type: known }) : tuple;
}
