/** The intrinsics on strings, seqs and open arrays. */
import {
  address,
  and,
  boolean,
  index,
  integer,
  less,
  lessOrEqual,
  minus,
  notEqual,
  operation,
  or,
  pair,
  part,
  plus,
  pointerTo,
  times,
} from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { Switch } from "../../options.ts";
import { charType } from "../../sem/model/builtin-types.ts";
import { lowOrdinal, ordinalCount, representationOf, skipView, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { measureOf } from "../descriptors.ts";
import { allocateItems, appendItem } from "../seqs.ts";
import { isConversion, routineOf } from "../trees.ts";
import { evaluateOperands } from "./calls.ts";
import { buildSeq } from "./constructors.ts";
import type { Context } from "./context.ts";
import { asInt, evaluate, prepareMutation, throughViews, type Access } from "./expressions.ts";
import { ownedValue, takeOver } from "./stores.ts";

export const isString = (type: Type): boolean => representationOf(skipView(type)).kind === TypeKind.String;

export function lengthOf(context: Context, container: Expression): Expression {
  const type = representationOf(container.type);
  if (type.kind === TypeKind.CString) return context.builder.runtime("nimCStringLength", container);
  return type.kind === TypeKind.Array
    ? integer(ordinalCount(type, context.lowering.target))
    : part(container, "length");
}

const piecesOf = (node: Node): Node[] =>
  isCall(node.kind) && routineOf(node.children[0])?.intrinsic === "concatenate"
    ? node.children.slice(1).flatMap(piecesOf)
    : [node];

const evaluatePieces = (context: Context, node: Node): Expression[] =>
  evaluateOperands(
    context,
    piecesOf(node).map((piece) => ({ node: piece, access: "read" })),
  );

function appendPiece({ builder }: Context, target: Expression, piece: Expression): void {
  builder.runtime(isString(piece.type) ? "nimAppendString" : "nimAppendChar", target, piece);
}

/** A chain of `&`, with one allocation. */
export function concatenate(context: Context, node: Node): Expression {
  const pieces = evaluatePieces(context, node);
  const lengths = pieces.map((piece) => (isString(piece.type) ? part(piece, "length") : integer(1)));
  const constantsFirst = lengths.toSorted(
    (first, second) => Number(second.kind === "integer") - Number(first.kind === "integer"),
  );
  const result = context.builder.runtime("nimNewStringOfCapacity", constantsFirst.reduce(plus));
  for (const piece of pieces) appendPiece(context, result, piece);
  return context.own(result);
}

export function append(context: Context, target: Expression, item: Node): void {
  if (isString(target.type)) return appendPiece(context, target, evaluate(context, item));
  const value = ownedValue(context, item);
  takeOver(context, value);
  appendItem(context.builder, target, value);
}

export function arrayToSeq(context: Context, operand: Node, type: Type): Expression {
  const { builder, lowering } = context;
  if (operand.kind === NodeKind.Bracket) return buildSeq(context, operand, type);
  const array = ownedValue(context, operand);
  takeOver(context, array);
  const length = lengthOf(context, array);
  const result = builder.temporary(type);
  allocateItems(builder, result, length, length);
  const size = times(length, measureOf(lowering, "size", representationOf(type).element));
  builder.emit({ kind: "copyBytes", operands: [part(result, "data"), builder.addressOf(array), size] });
  return context.own(result);
}

/** `toOpenArray` */
export function slice(context: Context, call: Node, access: Access): Expression {
  const { builder, lowering } = context;
  const [, containerNode, ...boundNodes] = call.children;
  const isHidden = isConversion(containerNode) && containerNode.kind !== NodeKind.Conv;
  const container = throughViews(
    evaluate(context, isHidden ? containerNode.last : containerNode, access === "write" ? "write" : "read"),
  );
  const type = representationOf(container.type);
  const origin = type.kind === TypeKind.Array ? lowOrdinal(type, lowering.target) : 0n;
  const boundOf = (node: Node): Node =>
    type.kind === TypeKind.Array && isConversion(node) && node.kind !== NodeKind.Conv ? node.last : node;
  const [first, last] = boundNodes.map((node) =>
    builder.snapshot(minus(asInt(evaluate(context, boundOf(node))), integer(origin))),
  );
  const length = builder.simple(plus(minus(last, first), integer(1)));
  context.at(call);
  if (context.checks(Switch.BoundChecks) && type.kind !== TypeKind.UncheckedArray && type.kind !== TypeKind.CString) {
    const limit = lengthOf(context, container);
    const isBelow = less(first, integer(0));
    const isOutside = and(
      notEqual(length, integer(0)),
      [isBelow, lessOrEqual(limit, last), less(length, integer(0))].reduce(or, boolean(false)),
    );
    const culprit = operation("select", first.type, or(isBelow, lessOrEqual(limit, first)), first, last);
    builder.failIf(
      isOutside,
      "nimRaiseIndex",
      plus(culprit, integer(origin)),
      integer(origin),
      plus(limit, integer(origin - 1n)),
    );
  }
  if (type.kind === TypeKind.String && access === "write") prepareMutation(context, container);
  const element = type.kind === TypeKind.String || type.kind === TypeKind.CString ? charType : type.element;
  const start = address(index(container, first, element), pointerTo(element));
  return pair(length, start, typeOf(call));
}
