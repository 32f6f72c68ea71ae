/** Putting values into places, which is where they change owners. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { dereference, part, retype } from "../../ir/build.ts";
import type { Expression, Local } from "../../ir/ir.ts";
import { isSlice } from "../../ir/passing.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isView, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeFlag, TypeKind } from "../../sem/model/type.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { hasOwnHeader } from "../hooks/empty-values.ts";
import { isSlicing, keepsOwnership } from "../places.ts";
import { isConversion, mayHaveEffects, routineOf } from "../trees.ts";
import { variantOf } from "../variants.ts";
import type { Context } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { assignTag } from "./fields.ts";
import { execute, isControlFlow } from "./statements.ts";

/** How a transfer treats its target, or `bits` for a place that does not own what it holds. */
export type Mode = "initialize" | "argument" | "assign" | "bits";

export function store(context: Context, target: Expression, node: Node, mode: Mode): void {
  if (isControlFlow(node) && (mode !== "bits" || !context.traits.isManaged(target.type))) {
    return execute(context, node, (inner, leaf) => store(inner, target, leaf, mode));
  }
  const mustMove = isCall(node.kind) && routineOf(node.children[0])?.intrinsic === "ensureMove";
  const source = mustMove ? node.last : node;
  if (mustMove && isControlFlow(source))
    fail(source.position, `Nested expressions cannot be moved: '${printNode(source)}'`);
  // A view in a `var` can be written through.
  const isMutableView = isSlice(target.type) && declaredSymbolOf(target)?.kind === SymbolKind.Var;
  const value = evaluate(context, source, isMutableView ? "write" : mode === "bits" ? "read" : "own");
  storeValue(context, target, value, mode, source, mustMove);
}

const declaredSymbolOf = (place: Expression): Symbol | undefined =>
  place.kind === "local" ? place.local.symbol : place.kind === "global" ? place.global.symbol : undefined;

/** The temporary that a value is the whole of. */
function temporaryOf(value: Expression): Local | undefined {
  if (keepsOwnership(value)) return temporaryOf(value.operands[0]);
  return value.kind === "local" && !value.local.symbol && !value.local.isParameter ? value.local : undefined;
}

/** Whether a value of a managed type holds nothing that an owner would free. */
function ownsNothing({ traits }: Context, value: Expression): boolean {
  if (traits.isObservable(value.type) && value.kind !== "pair") return false;
  if (value.kind === "global") return value.global.storage === "data" && !traits.holdsSeq(value.type);
  return value.kind === "text" || value.kind === "nil" || (value.kind === "pair" && value.operands[1].kind === "nil");
}

/** Takes a value over from the scope that would destroy it. False if it belongs to something else. */
export function takeOver(context: Context, value: Expression): boolean {
  const temporary = temporaryOf(value);
  return (temporary !== undefined && context.builder.disown(temporary)) || ownsNothing(context, value);
}

export function storeValue(
  context: Context,
  target: Expression,
  value: Expression,
  mode: Mode,
  node: Node,
  mustMove = false,
): void {
  const { builder, traits } = context;
  if (mode === "bits" || !context.injectsHooks || !traits.isManaged(target.type)) {
    builder.assign(target, value);
    if (isSlicing(value) && hasOwnHeader(target.type)) {
      builder.assign(part(target, "header"), context.lowering.descriptors.of(target.type));
    }
    return;
  }
  const isTaken = takeOver(context, value);
  if (isTaken && mode !== "assign") return builder.assign(target, value);
  builder.emit({
    kind: "transfer",
    target,
    source: value,
    mode,
    method: isTaken ? "take" : mustMove ? "ensureMove" : "copy",
    onError: traits.isObservable(target.type) ? builder.errorLabel() : undefined,
    position: node.position,
    describe: () => printNode(node),
  });
}

/** A value that the scope owns for now, and that `takeOver` will succeed on. */
export function ownedValue(context: Context, node: Node): Expression {
  const { builder } = context;
  const type = typeOf(node);
  if (!context.injectsHooks || !context.traits.isManaged(type)) return evaluate(context, node, "own");
  const temporary = builder.temporary(type);
  if (isControlFlow(node) || (isCall(node.kind) && routineOf(node.children[0])?.intrinsic === "ensureMove")) {
    store(context, temporary, node, "argument");
  } else {
    const value = evaluate(context, node, "own");
    if (ownsNothing(context, value)) return value;
    if (takeOver(context, value)) return context.own(value.kind === "local" ? value : builder.copyOf(value));
    storeValue(context, temporary, value, "argument", node);
  }
  return context.own(temporary);
}

function isBorrowing(location: Node): boolean {
  if (isConversion(location)) return isBorrowing(location.last);
  if (location.kind === NodeKind.Sym) return location.symbol.has(SymbolFlag.Cursor);
  if (location.kind !== NodeKind.DotExpr) return false;
  return location.last.symbol.has(SymbolFlag.Cursor) || typeOf(location.children[0]).has(TypeFlag.Union);
}

/** The same place, with its indices fixed at their present values. */
function withSettledIndices(context: Context, place: Expression): Expression {
  if (place.operands.length === 0) return place;
  const [base, ...rest] = place.operands;
  return {
    ...place,
    operands: [withSettledIndices(context, base), ...rest.map((each) => context.builder.snapshot(each))],
  };
}

export function executeAssignment(context: Context, node: Node): void {
  const [location, value] = node.children;
  if (typeOf(location).kind === TypeKind.Void) return execute(context, value);
  let target = evaluate(context, location, "write");
  if (isView(target.type.kind) && !isView(typeOf(value).kind)) target = dereference(target);
  if (mayHaveEffects(value)) target = withSettledIndices(context, target);
  if (target.kind === "field" && target.field.has(SymbolFlag.Discriminant)) {
    const object = retype(target.operands[0], representationOf(target.operands[0].type));
    const variant = variantOf(object.type, target.field);
    if (variant) return assignTag(context, object, variant, evaluate(context, value));
  }
  store(context, target, value, isBorrowing(location) ? "bits" : "assign");
}
