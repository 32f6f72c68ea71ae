/** Translating a routine's body in the place of its call: for inline iterators, and for small inline routines. */
import { boolean, dereference, isPlace, local } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { isCompound, isSlice } from "../../ir/passing.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isErased, isView, representationOf } from "../../sem/model/type-queries.ts";
import { TypeKind } from "../../sem/model/type.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Lowering } from "../lowering.ts";
import { declaredSymbols, isNamedPlace, mayHaveEffects, rootSymbol, someNode } from "../trees.ts";
import { Activation, Context } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { declareResult, isInline, keepsFrame, runBody, takesEnvironment } from "./routines.ts";
import { store } from "./stores.ts";
import { namedLocal } from "./variables.ts";

/** Whether a place is the same whatever runs later. */
function isFixed(place: Expression): boolean {
  if (place.kind === "field" || place.kind === "convert") return isFixed(place.operands[0]);
  if (place.kind !== "dereference") return place.operands.length === 0;
  const [pointer] = place.operands;
  return pointer.kind === "local" && isView(pointer.type.kind) && pointer.local.symbol?.kind !== SymbolKind.Result;
}

function isImmutable(value: Expression): boolean {
  if (value.kind === "convert") return isImmutable(value.operands[0]);
  if (value.kind !== "local") return value.operands.length === 0 && value.kind !== "global";
  const { symbol } = value.local;
  return (
    !symbol || (symbol.kind !== SymbolKind.Var && symbol.kind !== SymbolKind.Result && !symbol.has(SymbolFlag.Sink))
  );
}

/** Evaluates an argument, and gives what the parameter stands for while `loopBody` and the routine's own code run. */
function bindArgument(context: Context, parameter: Symbol, argument: Node, loopBody?: Node): Expression {
  const { builder } = context;
  const { type } = parameter;
  const { kind } = representationOf(type);
  // The loop may drop the last other reference to the argument.
  const mayBeReplaced =
    loopBody !== undefined && (kind === TypeKind.Ref || kind === TypeKind.Proc) && rootSymbol(argument) !== undefined;
  if (parameter.has(SymbolFlag.Sink) || mayBeReplaced) {
    const variable = local(namedLocal(parameter));
    store(context, variable, argument, parameter.has(SymbolFlag.Sink) ? "argument" : "initialize");
    return context.own(variable);
  }
  const value = evaluate(context, argument, type.kind === TypeKind.Var ? "write" : "read");
  if (value.kind === "address" && isFixed(value.operands[0])) return value;
  if (isImmutable(value)) return value;
  if (isSlice(type) || !isCompound(type, context.lowering.target) || !isPlace(value)) return builder.copyOf(value);
  return isFixed(value) ? value : dereference(builder.copyOf(builder.addressOf(value)));
}

/** The context for a routine's body, with its parameters bound to the arguments of a call. */
export function enterExpansion(context: Context, routine: Symbol, call: Node, loopBody?: Node): Context {
  const activation = new Activation(routine, context.activation);
  context.lowering.noteCodeOf(routine);
  const operands = call.children.slice(1);
  // A routine that only computes cannot change a variable between the call and its use of the parameter.
  const body = loopBody ? undefined : context.lowering.checker.bodyOf(routine);
  const isCalm = body !== undefined && onlyComputes(routine, body) && !operands.some(mayHaveEffects);
  for (const [at, parameter] of routine.type.members.entries()) {
    if (isErased(parameter.type)) continue;
    const operand = operands[at];
    // As in Nim, an iterator sees what the loop does to a variable or a field that it was given.
    const isDirect =
      !parameter.has(SymbolFlag.Sink) && (loopBody ? isNamedPlace(operand) : isCalm && operand.kind === NodeKind.Sym);
    activation.variables.set(
      parameter,
      isDirect ? evaluate(context, operand) : bindArgument(context, parameter, operand, loopBody),
    );
  }
  context.at(call);
  return new Context(context.builder, activation, routine.switches, loopBody && context.file);
}

/** The expression that is all of a routine's body. */
function soleExpression(routine: Symbol, body: Node): Node | undefined {
  const statements = body.children.filter((each) => each.kind !== NodeKind.CommentStmt && !each.isEmpty);
  const isWrapper =
    body.kind === NodeKind.StmtList || body.kind === NodeKind.StmtListExpr || body.kind === NodeKind.ReturnStmt;
  if (isWrapper) return statements.length === 1 ? soleExpression(routine, statements[0]) : undefined;
  const isResult = (node: Node): boolean => node.kind === NodeKind.Sym && node.symbol === routine.result;
  return body.kind === NodeKind.Asgn && isResult(body.children[0]) && !someNode(body.last, isResult)
    ? body.last
    : undefined;
}

function onlyComputes(routine: Symbol, body: Node): boolean {
  const value = soleExpression(routine, body);
  return value !== undefined && !mayHaveEffects(value);
}

/** In nodes. A C compiler that does not optimise inlines nothing, but much inlined code slows it down. */
const expansionLimit = { library: 16, user: 48 };
const expandable = new WeakMap<Symbol, boolean>();

function isSmallAndPlain(lowering: Lowering, routine: Symbol): boolean {
  if (!isInline(routine) || keepsFrame(lowering, routine) || routine.attributes.codegenDecl) return false;
  if (routine.kind === SymbolKind.Method || routine.has(SymbolFlag.ImportC | SymbolFlag.NoDestroy)) return false;
  if (routine.name.text.startsWith("=") && routine.name.text !== "==") return false;
  if (lowering.traits.isManaged(routine.type.result) || takesEnvironment(lowering, routine)) return false;
  if (routine.type.members.some((parameter) => parameter.has(SymbolFlag.Sink))) return false;
  const body = lowering.checker.bodyOf(routine);
  let budget = routine.module?.isLibrary ? expansionLimit.library : expansionLimit.user;
  const isUnfit = (node: Node): boolean =>
    --budget < 0 ||
    node.kind === NodeKind.Pragma ||
    node.kind === NodeKind.AsmStmt ||
    node.kind === NodeKind.Addr ||
    node.kind === NodeKind.ForStmt ||
    declaredSymbols(node).some((each) => each.has(SymbolFlag.Global));
  return body !== undefined && !someNode(body, isUnfit) && !lowering.captures.environmentOf(routine);
}

export function shouldExpand({ lowering, activation }: Context, routine: Symbol): boolean {
  // An optimising C compiler inlines for itself, except where native traces forbid that.
  if (!routine.attributes.inlining || (lowering.options.optimize !== "none" && !lowering.tracesNatively)) return false;
  if (lowering.options.profile) return false;
  if (!expandable.has(routine)) expandable.set(routine, isSmallAndPlain(lowering, routine));
  return expandable.get(routine) === true && !activation.isInside(routine);
}

export function expandCall(context: Context, routine: Symbol, call: Node): Expression {
  const { builder, lowering } = context;
  const body = lowering.checker.bodyOf(routine) as Node;
  const expansion = enterExpansion(context, routine, call);
  const value = soleExpression(routine, body);
  if (value) return builder.snapshot(evaluate(expansion, value));
  const result = declareResult(expansion, routine);
  runBody(expansion, body);
  return result ?? boolean(false);
}
