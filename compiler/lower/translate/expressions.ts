/** Expressions. Evaluating one emits the statements that it needs, and gives an expression without effects. */
import { fail, InternalError } from "../../diagnostics/diagnostic.ts";
import {
  boolean,
  convert,
  dereference,
  field,
  index,
  integer,
  isPlace,
  lessOrEqual,
  minus,
  part,
  viewOf,
} from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { Switch } from "../../options.ts";
import { intType, uintType } from "../../sem/model/builtin-types.ts";
import { isVariable, SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { highOrdinal, isErased, isView, lowOrdinal, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import { isCall, isLiteral, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { declaredSymbols, hasValue, rootSymbol, routineOf, someNode } from "../trees.ts";
import { evaluateCall, type Operand } from "./calls.ts";
import { evaluateConstructor } from "./constructors.ts";
import type { Context } from "./context.ts";
import { castValue, convertValue } from "./conversions.ts";
import { evaluateField } from "./fields.ts";
import { routineValue } from "./routines.ts";
import { evaluateSet } from "./sets.ts";
import { execute, hasDefer, isControlFlow } from "./statements.ts";
import { store } from "./stores.ts";

/** What the value is wanted for: to look at, as a place to change, or to be taken over by a new owner. */
export type Access = Operand["access"];

export function evaluate(context: Context, node: Node, access: Access = "read"): Expression {
  const { kind } = node;
  if (isCall(kind)) return evaluateCall(context, node, access);
  if (isLiteral(kind)) return context.lowering.constants.value(node);
  const routine = routineOf(node);
  if (routine) return routineValue(context, routine, node.type ?? routine.type, node);
  if (isControlFlow(node)) return evaluateControlFlow(context, node, access);
  const [first] = node.children;
  switch (kind) {
    case NodeKind.Sym:
      return evaluateSymbol(context, node);
    case NodeKind.DotExpr:
      return evaluateField(context, node, access);
    case NodeKind.CheckedFieldExpr:
      return evaluate(context, first, access);
    case NodeKind.BracketExpr:
      return evaluateItem(context, node, access);
    case NodeKind.HiddenDeref:
    case NodeKind.DerefExpr:
      return dereference(evaluate(context, first), representationOf(typeOf(first)).element);
    case NodeKind.HiddenAddr: {
      const place = evaluate(context, first, typeOf(node).kind === TypeKind.Lent ? "read" : "write");
      return isView(place.type.kind) ? place : context.builder.addressOf(place, typeOf(node));
    }
    case NodeKind.Addr:
      return evaluateAddress(context, node);
    case NodeKind.Conv:
    case NodeKind.HiddenStdConv:
    case NodeKind.HiddenSubConv:
      return convertValue(context, evaluateOperandOf(context, node, access), typeOf(node), access);
    case NodeKind.Cast:
      return evaluateCast(context, node, access);
    case NodeKind.Curly:
      return evaluateSet(context, node);
    case NodeKind.Bracket:
    case NodeKind.TupleConstr:
    case NodeKind.ObjConstr:
      return evaluateConstructor(context, node, access);
    case NodeKind.Par:
    case NodeKind.ExprColonExpr:
    case NodeKind.ExprEqExpr:
    case NodeKind.StaticExpr:
      return evaluate(context, node.last, access);
    case NodeKind.ComesFrom:
      return fail(node.position, "a NimNode exists only at compile time");
    default:
      throw new InternalError(node.position, `cannot generate code for a node of kind ${NodeKind[kind]}`);
  }
}

/** The operand of a conversion. A view of it, such as an open array, does not take it over. */
function evaluateOperandOf(context: Context, conversion: Node, access: Access): Expression {
  const isView = access === "own" && !context.traits.isManaged(typeOf(conversion));
  const value = evaluate(context, conversion.last, isView ? "read" : access);
  context.at(conversion);
  return value;
}

function evaluateSymbol(context: Context, node: Node): Expression {
  const { symbol } = node;
  const { constants } = context.lowering;
  if (symbol.kind === SymbolKind.EnumField) return integer(symbol.ordinal, node.type ?? symbol.type);
  if (
    isVariable(symbol.kind) &&
    symbol.has(SymbolFlag.CompileTime) &&
    symbol.has(SymbolFlag.Global) &&
    symbol.declaration
  ) {
    // At run time it is another variable, which starts from the same expression.
    context.lowering.initializeAtStart(symbol, symbol.declaration.last);
    return context.variable(node);
  }
  const isConstant = !isVariable(symbol.kind) || symbol.has(SymbolFlag.CompileTime) || isErased(symbol.type);
  if (!isConstant || symbol.has(SymbolFlag.ImportC)) return context.variable(node);
  if (symbol.value) return constants.value(symbol.value, symbol.kind === SymbolKind.Const ? symbol.type : undefined);
  return fail(node.position, `'${symbol.name.text}' exists only at compile time`);
}

function evaluateAddress(context: Context, node: Node): Expression {
  const [operand] = node.children;
  const isMutable = rootSymbol(operand)?.kind === SymbolKind.Var || rootSymbol(operand)?.kind === SymbolKind.Result;
  const place = evaluate(context, operand, isMutable || isControlFlow(operand) ? "write" : "read");
  markEscaping(place);
  if (isView(place.type.kind) && typeOf(node).element.kind !== place.type.kind) return convert(place, typeOf(node));
  return context.builder.addressOf(place, typeOf(node));
}

/** Notes that the variable which a place lies in can change without being named. */
export function markEscaping(place: Expression): void {
  if (place.kind === "local") place.local.escapes = true;
  else if (place.kind !== "dereference" && place.operands.length > 0) markEscaping(place.operands[0]);
}

/** The expressions that may give a construct its value. */
function leavesOf(node: Node): Node[] {
  if (!isControlFlow(node)) return hasValue(node) ? [node] : [];
  const { kind, children } = node;
  if (kind === NodeKind.IfStmt || kind === NodeKind.IfExpr) return children.flatMap((branch) => leavesOf(branch.last));
  if (kind === NodeKind.CaseStmt) return children.slice(1).flatMap((branch) => leavesOf(branch.last));
  if (kind === NodeKind.TryStmt || kind === NodeKind.HiddenTryStmt) return [node];
  return children.length > 0 ? leavesOf(node.last) : [];
}

/** Whether every branch gives a literal, or a part of a variable that is declared outside the construct. */
function yieldsLastingValues(node: Node): boolean {
  return leavesOf(node).every((leaf) => {
    const root = rootSymbol(leaf);
    if (!root || !isVariable(root.kind)) return isLiteral(leaf.kind);
    return !someNode(node, (each) => each.kind === NodeKind.Defer || declaredSymbols(each).includes(root));
  });
}

function evaluateControlFlow(context: Context, node: Node, access: Access): Expression {
  const { builder } = context;
  const type = typeOf(node);
  if (!hasValue(node)) {
    execute(context, node);
    return boolean(false);
  }
  const isList = node.kind === NodeKind.StmtListExpr || node.kind === NodeKind.StmtList;
  const isStraight = isList ? !hasDefer(node) : node.kind === NodeKind.PragmaBlock || node.kind === NodeKind.WhenStmt;
  if (isStraight && (hasValue(node.last) || !isList)) {
    let value: Expression | undefined;
    const inner = node.kind === NodeKind.WhenStmt ? node.last.last : node.last;
    if (!isControlFlow(inner)) execute(context, node, (each, leaf) => (value = evaluate(each, leaf, access)));
    else {
      if (isList) for (const statement of node.children.slice(0, -1)) execute(context, statement);
      value = evaluate(context, inner, access);
    }
    return value ?? builder.temporary(type);
  }
  if (access === "write" && !isView(type.kind)) {
    const pointer = builder.temporary(viewOf(type));
    execute(context, node, (inner, leaf) => builder.assign(pointer, builder.addressOf(evaluate(inner, leaf, "write"))));
    return dereference(pointer);
  }
  const result = builder.temporary(type);
  if (access === "read" && context.traits.isManaged(type) && yieldsLastingValues(node)) {
    execute(context, node, (inner, leaf) => builder.assign(result, evaluate(inner, leaf)));
    return result;
  }
  store(context, result, node, "initialize");
  return context.own(result);
}

/** Fails unless `0 <= offset < length`. Messages count from `first`. */
export function checkIndex(context: Context, offset: Expression, length: Expression, first = 0n): void {
  if (!context.checks(Switch.BoundChecks)) return;
  const isOutside = lessOrEqual(convert(length, uintType), convert(offset, uintType));
  const shown = (value: Expression, less: bigint): Expression => minus(value, integer(less - first));
  context.builder.failIf(isOutside, "nimRaiseIndex", shown(offset, 0n), integer(first), shown(length, 1n));
}

export const asInt = (value: Expression): Expression =>
  value.kind === "integer" ? integer(value.value) : convert(value, intType);

function fitsIndex(context: Context, value: Expression, array: Type): boolean {
  const { target } = context.lowering;
  const [low, high] =
    value.kind === "integer"
      ? [value.value, value.value]
      : [lowOrdinal(value.type, target), highOrdinal(value.type, target)];
  return low >= lowOrdinal(array, target) && high <= highOrdinal(array, target);
}

function evaluateItem(context: Context, node: Node, access: Access): Expression {
  const { builder, lowering } = context;
  const [containerNode, written] = node.children;
  const container = throughViews(evaluate(context, containerNode, access === "write" ? "write" : "read"));
  const type = representationOf(container.type);
  if (type.kind === TypeKind.Tuple) return field(container, type.members[Number(written.integer)]);
  // An index outside an array is an IndexDefect, not a failed conversion to the index type.
  const isConverted = written.kind === NodeKind.HiddenStdConv || written.kind === NodeKind.HiddenSubConv;
  const value = evaluate(context, isConverted && type.kind === TypeKind.Array ? written.last : written);
  context.at(node);
  const itemType = typeOf(node);
  if (type.kind === TypeKind.UncheckedArray || type.kind === TypeKind.CString) {
    return index(container, asInt(value), itemType);
  }
  if (type.kind === TypeKind.Array) {
    const first = lowOrdinal(type, lowering.target);
    const offset = minus(asInt(value), integer(first));
    if (fitsIndex(context, value, type) || !context.checks(Switch.BoundChecks))
      return index(container, offset, itemType);
    const checked = builder.simple(offset);
    checkIndex(context, checked, integer(highOrdinal(type, lowering.target) - first + 1n), first);
    return index(container, checked, itemType);
  }
  const offset = value.kind === "local" || !context.checks(Switch.BoundChecks) ? value : builder.simple(asInt(value));
  checkIndex(context, offset, part(container, "length"));
  if (access === "write" && type.kind === TypeKind.String) prepareMutation(context, container);
  return index(container, offset, itemType);
}

export function prepareMutation({ builder }: Context, string: Expression): void {
  if (isPlace(string) && !(string.kind === "global" && string.global.storage === "data"))
    builder.runtime("nimPrepareMutation", string);
}

/** The value behind any `var`, `lent`, `ref` or `ptr` that the checker left implicit. */
export function throughViews(value: Expression): Expression {
  const { kind } = representationOf(value.type);
  return isView(kind) || kind === TypeKind.Ptr || kind === TypeKind.Ref ? throughViews(dereference(value)) : value;
}

function evaluateCast(context: Context, node: Node, access: Access): Expression {
  const type = typeOf(node);
  const makesSeq = typeOf(node.last).kind === TypeKind.String && type.kind === TypeKind.Seq;
  if (access !== "own" || !makesSeq || !context.injectsHooks) {
    return castValue(context, evaluate(context, node.last, access === "write" ? "write" : "read"), type);
  }
  // The length counts characters, so a copy is made as a string: one of wider items would read past the end.
  const text = context.builder.temporary(typeOf(node.last));
  store(context, text, node.last, "argument");
  prepareMutation(context, text);
  return context.own(context.builder.copyOf(castValue(context, text, type)));
}
