/**
 * Arrays, seqs, tuples and objects. One that is only looked at borrows its items; one that gets an owner takes them
 * over, as a call with `sink` parameters would.
 */
import { address, arrayOf, dereference, field, index, integer, nil, pair, part, times } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { pointerType } from "../../sem/model/builtin-types.ts";
import { defaultValueOf } from "../../sem/model/default-value.ts";
import { SymbolFlag } from "../../sem/model/symbol.ts";
import { isErased, isOpenArray, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { isStatic } from "../constants.ts";
import { allocate, measureOf } from "../descriptors.ts";
import { setHeaders } from "../hooks/empty-values.ts";
import { allocateItems, itemOf } from "../seqs.ts";
import { evaluateOperands } from "./calls.ts";
import type { Context } from "./context.ts";
import type { Access } from "./expressions.ts";
import { memberOf } from "./fields.ts";
import { store } from "./stores.ts";

/** Whether a constructor can be static data. With hooks of the user's, a copy of that would show. */
const fitsStaticData = ({ traits }: Context, node: Node, type: Type): boolean =>
  !traits.isObservable(type) && !traits.holdsSeq(type) && isStatic(node);

export function evaluateConstructor(context: Context, node: Node, access: Access): Expression {
  const { builder, lowering, traits } = context;
  const type = typeOf(node);
  const stored = representationOf(type);
  if (stored.kind === TypeKind.Seq) {
    const isBorrowable = node.children.length === 0 || (access === "read" && isStatic(node));
    return isBorrowable ? lowering.constants.value(node) : buildSeq(context, node, type);
  }
  const isList = node.kind === NodeKind.Bracket;
  const isWorthSharing = isList || node.children.length > 4;
  if (access !== "write" && isWorthSharing && fitsStaticData(context, node, isList ? stored.element : type)) {
    return lowering.constants.value(node);
  }
  if (isOpenArray(stored.kind)) {
    if (node.children.length === 0) return pair(integer(0), nil(), type);
    const items = buildArray(context, node, arrayOf(stored.element, node.children.length), false);
    return pair(integer(node.children.length), address(items, pointerType), type);
  }
  const owns = access !== "read" || stored.kind === TypeKind.Ref || traits.userHook(stored, "destroy") !== undefined;
  if (isList) return buildArray(context, node, type, owns);
  const record = stored.kind === TypeKind.Ref ? representationOf(stored.element) : stored;
  const entries = (
    node.kind === NodeKind.ObjConstr
      ? node.children
          .slice(1)
          .map((entry) => ({ member: memberOf(record, entry.children[0].symbol), node: entry.last }))
      : node.children.map((item, at) => ({ member: record.members[at], node: itemValue(item) }))
  ).filter(({ member }) => !isErased(member.type));
  const values = evaluateOperands(
    context,
    entries.map(({ member, node }) => ({
      node,
      access: owns && !member.has(SymbolFlag.Cursor) && !record.has(TypeFlag.Union) ? "own" : "read",
    })),
  );
  const result = stored.kind === TypeKind.Ref ? allocate(builder, type) : builder.temporary(type);
  const object = stored.kind === TypeKind.Ref ? dereference(result) : result;
  if (stored.kind !== TypeKind.Ref && (stored.kind === TypeKind.Object || entries.length === 0))
    builder.emit({ kind: "clear", target: object });
  const assignFields = (areTags: boolean): void =>
    entries.forEach(({ member }, at) => {
      if (member.has(SymbolFlag.Discriminant) === areTags) builder.assign(field(object, member), values[at]);
    });
  // The tags decide which fields have type headers.
  assignFields(true);
  if (record.kind === TypeKind.Object) setHeaders(builder, object);
  assignFields(false);
  return owns ? context.own(result) : result;
}

const evaluateItems = (context: Context, list: Node, owns: boolean): Expression[] =>
  evaluateOperands(
    context,
    list.children.map((item) => ({ node: itemValue(item), access: owns ? "own" : "read" })),
  );

function buildArray(context: Context, list: Node, type: Type, owns: boolean): Expression {
  const { builder } = context;
  const values = evaluateItems(context, list, owns);
  const result = builder.temporary(type);
  const { element } = representationOf(type);
  for (const [at, value] of values.entries()) builder.assign(index(result, integer(at), element), value);
  return owns ? context.own(result) : result;
}

/** A new seq with the items of a `Bracket`. */
export function buildSeq(context: Context, list: Node, type: Type): Expression {
  const { builder, lowering } = context;
  const { element } = representationOf(type);
  const count = list.children.length;
  if (count === 0) return pair(integer(0), nil(), type);
  const isCopied = count > 3 && fitsStaticData(context, list, element);
  const values = isCopied ? [] : evaluateItems(context, list, true);
  const result = builder.temporary(type);
  allocateItems(builder, result, integer(count), integer(count));
  for (const [at, value] of values.entries()) builder.assign(itemOf(result, integer(at)), value);
  if (isCopied) {
    const items = address(lowering.constants.value(list, arrayOf(element, count)));
    const size = times(integer(count), measureOf(lowering, "size", element));
    builder.emit({ kind: "copyBytes", operands: [part(result, "data"), items, size] });
  }
  return context.own(result);
}

/** Gives a place that holds nothing yet the value of `default(T)`. */
export function startWithDefaults(context: Context, place: Expression): void {
  const value = defaultValueOf(place.type, context.lowering.target);
  if (value) store(context, place, value, "initialize");
  else context.builder.emit({ kind: "start", target: place });
}
