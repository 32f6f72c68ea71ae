/** Calls and their arguments. */
import { boolean, code, dereference, isPlace } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import { isCompound, isPassedByPointer, isSlice } from "../../ir/passing.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { isErased, isView, representationOf, typeOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import { mayHaveEffects, mutatesRootOf, routineOf } from "../trees.ts";
import type { Context } from "./context.ts";
import { convertValue } from "./conversions.ts";
import { expandCall, shouldExpand } from "./expansion.ts";
import { evaluate } from "./expressions.ts";
import { evaluateIntrinsic } from "./intrinsics.ts";
import { calleeOf, takesEnvironment } from "./routines.ts";
import { ownedValue, takeOver } from "./stores.ts";
import { cstringType } from "../../sem/model/builtin-types.ts";

export interface Operand {
  readonly node: Node;
  /** `own`: the receiver takes the value over. `write`: it is a view that the receiver may write through. */
  readonly access: "read" | "write" | "own";
}

/** Evaluates from left to right, so that no operand changes the value of one before it. */
export function evaluateOperands(context: Context, operands: readonly Operand[]): Expression[] {
  const { builder, traits, lowering } = context;
  const lastWithEffects = operands.findLastIndex(
    ({ node, access }) => mayHaveEffects(node) || (access === "own" && traits.isManaged(typeOf(node))),
  );
  const taken: Expression[] = [];
  const values = operands.map(({ node, access }, at) => {
    const type = typeOf(node);
    const isExposed = at < lastWithEffects;
    const isOverwritten = (): boolean => operands.slice(at + 1).some((later) => mutatesRootOf(later.node, node));
    if (traits.isManaged(type)) {
      if (access !== "own")
        return isExposed && isOverwritten() && !traits.isObservable(type)
          ? ownedValue(context, node)
          : evaluate(context, node);
      const value = ownedValue(context, node);
      taken.push(value);
      return value;
    }
    const value = evaluate(context, node, access);
    if (!isExposed || isView(type.kind) || isSlice(type)) return value;
    return !isCompound(type, lowering.target) || isOverwritten() ? builder.snapshot(value) : value;
  });
  for (const value of taken) takeOver(context, value);
  return values;
}

function evaluateArguments(context: Context, signature: Type, call: Node): Expression[] {
  const { builder, lowering } = context;
  const parameters: (Symbol | undefined)[] = [];
  const operands: Operand[] = [];
  for (let at = 1; at < call.children.length; at++) {
    const parameter: Symbol | undefined = signature.members[at - 1];
    if (parameter && isErased(parameter.type)) continue;
    const access = parameter?.has(SymbolFlag.Sink) ? "own" : parameter?.type.kind === TypeKind.Var ? "write" : "read";
    parameters.push(parameter);
    operands.push({ node: call.children[at], access });
  }
  return evaluateOperands(context, operands).map((value, at) => {
    const parameter = parameters[at];
    const wantsView = parameter !== undefined && isView(parameter.type.kind);
    if (wantsView) return isView(value.type.kind) ? value : builder.addressOf(value);
    const plain = isView(value.type.kind) ? dereference(value) : value;
    if (!parameter) return plain.type.kind === TypeKind.String ? convertValue(context, plain, cstringType) : plain;
    if (!isPassedByPointer(parameter, signature, lowering.target)) return plain;
    // The callee may write to a `sink` parameter.
    return isPlace(plain) && !parameter.has(SymbolFlag.Sink) ? plain : builder.copyOf(plain);
  });
}

/** Calls a proc value with the arguments of `call`. Nothing owns the result yet. */
export function callValue(context: Context, callee: Expression, call: Node): Expression {
  const { builder } = context;
  const signature = representationOf(callee.type);
  const operands = evaluateArguments(context, signature, call);
  context.at(call);
  // The cycle collector calls hooks while an exception unwinds, and must not take that one for theirs.
  const isTrusted =
    signature.effects?.raises?.length === 0 && context.activation.owner.module === context.lowering.checker.modules[0];
  return builder.call(callee, operands, isTrusted ? undefined : builder.errorLabel());
}

/** Calls a routine by its name. A method is bound statically if `callee` is given. */
export function callRoutine(context: Context, routine: Symbol, call: Node, callee?: Expression): Expression {
  const { builder, lowering } = context;
  const operands = evaluateArguments(context, routine.type, call);
  const isForeign = routine.has(SymbolFlag.ImportC);
  if (!isForeign && takesEnvironment(lowering, routine)) {
    operands.push(context.environment(lowering.captures.homeOf(routine), call));
  }
  context.at(call);
  const onError = isForeign ? undefined : builder.errorLabel();
  const result = builder.call(callee ?? calleeOf(context, routine), operands, onError);
  if (routine.has(SymbolFlag.NoReturn)) builder.return();
  return context.own(result);
}

export function callStatically(context: Context, call: Node): Expression {
  const routine = routineOf(call.children[0]);
  if (routine?.kind !== SymbolKind.Method) return evaluate(context, call);
  return callRoutine(context, routine, call, code(context.lowering.routine(routine)));
}

export function evaluateCall(context: Context, call: Node, access: Operand["access"]): Expression {
  const [callee] = call.children;
  const routine = routineOf(callee);
  if (routine?.intrinsic) return evaluateIntrinsic(context, routine, call, access);
  // Nim generates these to look up a group of `dynlib` symbols. Here each symbol is looked up when it is first used.
  if (routine?.has(SymbolFlag.ImportC) && /^nimLoadProcs\d$/.test(routine.attributes.externalName ?? ""))
    return boolean(false);
  if (routine && routine.kind !== SymbolKind.Iterator) {
    return shouldExpand(context, routine) ? expandCall(context, routine, call) : callRoutine(context, routine, call);
  }
  const value = evaluate(context, callee);
  return context.own(callValue(context, isView(value.type.kind) ? dereference(value) : value, call));
}
