/** The frame around a routine's body: parameters, `result` and the environment. Also routines as values. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { code, convert, dereference, field, local, pair, refTo } from "../../ir/build.ts";
import { Local, type Expression, type Statement } from "../../ir/ir.ts";
import { isClosure, passedParameters } from "../../ir/passing.ts";
import { Switch } from "../../options.ts";
import { pointerType } from "../../sem/model/builtin-types.ts";
import { isInlineIterator, type Symbol, SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { representationOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import type { Builder } from "../builder.ts";
import type { Environment } from "../captures.ts";
import { allocate } from "../descriptors.ts";
import { isLoadedAtRunTime } from "../dynamic-libraries.ts";
import { duplicate } from "../hooks/copying.ts";
import { shieldFromException } from "../hooks/dropping.ts";
import { setHeaders } from "../hooks/empty-values.ts";
import type { Lowering } from "../lowering.ts";
import { startWithDefaults } from "./constructors.ts";
import { Context } from "./context.ts";
import { execute } from "./statements.ts";
import { storeValue } from "./stores.ts";
import { capturedPlace, namedLocal } from "./variables.ts";

export const takesEnvironment = (lowering: Lowering, routine: Symbol): boolean =>
  routine.type.convention === "closure" || lowering.captures.homeOf(routine) !== undefined;

export function keepsFrame(lowering: Lowering, routine: Symbol): boolean {
  const { stackTrace } = lowering.options;
  if (!(routine.switches & Switch.StackTrace) || routine.attributes.naked) return false;
  return stackTrace === "inline" || !isInline(routine);
}

export function isInline(routine: Symbol): boolean {
  const { inlining } = routine.attributes;
  return (inlining === "hint" || inlining === "force") && !(routine.switches & Switch.IgnoreInline);
}

export function translateRoutine(builder: Builder, symbol: Symbol, body: Node): Statement[] {
  const { routine, lowering } = builder;
  const context = Context.outermost(builder, symbol);
  const { activation } = context;
  const isIterator = symbol.kind === SymbolKind.Iterator;
  if (keepsFrame(lowering, symbol)) routine.frame = { name: symbol.name.text, position: symbol.position };
  const parameters = passedParameters(symbol.type);
  routine.parameters = parameters.map((parameter) => Object.assign(namedLocal(parameter), { isParameter: true }));
  if (takesEnvironment(lowering, symbol)) receiveEnvironment(context, symbol);

  const result = declareResult(context, symbol);
  builder.scope(() => {
    if (symbol.name.key === "=destroy") shieldFromException(builder);
    for (const [at, parameter] of parameters.entries()) {
      const value = local(routine.parameters[at]);
      activation.variables.set(parameter, value);
      if (parameter.has(SymbolFlag.Sink) && !isIterator) context.own(value);
    }
    runBody(context, body);
  });
  builder.return(result);
  return builder.finish();
}

function receiveEnvironment(context: Context, symbol: Symbol): void {
  const { routine, lowering } = context.builder;
  const parameter = Object.assign(new Local("environment", pointerType), { isParameter: true });
  routine.parameters.push(parameter);
  if (symbol.kind === SymbolKind.Iterator) {
    const { type, outer } = lowering.captures.stateOf(symbol);
    const state = dereference(convert(local(parameter), refTo(type)));
    context.activation.home = outer && { environment: outer.environment, ref: field(state, outer.field) };
  } else {
    const environment = lowering.captures.homeOf(symbol);
    context.activation.home = environment && { environment, ref: convert(local(parameter), refTo(environment.type)) };
  }
}

/** Declares `result`, which the routine destroys if an exception leaves it. */
export function declareResult(context: Context, routine: Symbol): Expression | undefined {
  const { builder, traits } = context;
  const type = routine.type.result;
  if (type.kind === TypeKind.Void || isInlineIterator(routine)) return undefined;
  const variable = Object.assign(new Local("result", type), { symbol: routine.result });
  const result = local(variable);
  if (routine.result) context.activation.variables.set(routine.result, result);
  const isManaged = traits.isManaged(type);
  if (isManaged || traits.hasHeaders(type) || !routine.has(SymbolFlag.NoInit)) startWithDefaults(context, result);
  if (isManaged && context.injectsHooks) {
    variable.owns = true;
    builder.defer({ onError: () => builder.emit({ kind: "destroy", target: result }) });
  }
  return result;
}

/** Runs the body of an activation whose parameters are bound. */
export function runBody(context: Context, body: Node): void {
  const { builder, activation, lowering } = context;
  const environment = lowering.captures.environmentOf(activation.owner);
  if (environment) {
    activation.own = { environment, ref: builder.own(newEnvironment(context, environment, body)) };
    for (const parameter of activation.owner.type.members) {
      const [value, place] = [activation.variables.get(parameter), capturedPlace(context, parameter)];
      if (!value || !place) continue;
      storeValue(context, place, value, "initialize", body);
      activation.variables.set(parameter, place);
    }
  }
  const end = (activation.end = builder.newExit());
  builder.scope(() => execute(context, body));
  builder.place(end.label);
}

function newEnvironment(
  context: Context,
  { type, outer }: Pick<Environment, "type" | "outer">,
  user: Node,
): Expression {
  const created = allocate(context.builder, refTo(type));
  setHeaders(context.builder, dereference(created));
  if (outer) {
    duplicate(context.builder, field(dereference(created), outer.field), context.environment(outer.environment, user));
  }
  return created;
}

/** What a call of a routine by its name calls. */
export function calleeOf(context: Context, routine: Symbol): Expression {
  const { lowering } = context;
  if (routine.has(SymbolFlag.CompileTime)) {
    fail(context.builder.position, `request to generate code for .compileTime proc: ${routine.name.text}`);
  }
  if (isLoadedAtRunTime(routine)) return lowering.libraries.addressOf(context.builder, routine, routine.type);
  return code(routine.kind === SymbolKind.Method ? lowering.methods.dispatcher(routine) : lowering.routine(routine));
}

/** A routine as a value of `type`. Naming a closure iterator makes a new instance of it. */
export function routineValue(context: Context, routine: Symbol, type: Type, node: Node): Expression {
  const { builder, lowering } = context;
  if (isInlineIterator(routine) || routine.intrinsic) {
    fail(node.position, `'${routine.name.text}' cannot be used as a value`);
  }
  const called = calleeOf(context, routine);
  const callee = called.kind === "routine" ? lowering.addressOf(called.routine) : called;
  if (routine.kind === SymbolKind.Iterator) {
    const state = newEnvironment(context, lowering.captures.stateOf(routine), node);
    return context.own(builder.copyOf(pair(callee, state, type)));
  }
  const home = lowering.captures.homeOf(routine);
  if (isClosure(type)) return pair(callee, context.environment(home, node), type);
  if (home)
    fail(
      node.position,
      `illegal capture because '${routine.name.text}' has the calling convention: <${routine.type.convention}>`,
    );
  const isForC = representationOf(type).convention !== "nimcall" && !routine.has(SymbolFlag.ImportC);
  if (isForC && !routine.module?.isLibrary) lowering.demand("callbacks");
  return convert(callee, type);
}
