import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { NodeFlag, tree, type Node } from "../../syntax/node.ts";
import { parseDeferredBody } from "../../syntax/parser.ts";
import type { Position } from "../../syntax/source.ts";
import { CallSite } from "../calls/call-site.ts";
import { tryCall } from "../calls/calls.ts";
import { takesTrees } from "../calls/candidate.ts";
import { routineValue } from "../calls/routine-values.ts";
import type { Checker } from "../checker.ts";
import { Context, Frame, Within } from "../context.ts";
import { Mode } from "../expressions/dispatch.ts";
import { choiceOf, settleChoice } from "../expressions/symbols.ts";
import { autoType } from "../model/builtin-types.ts";
import { typeNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { exactTypeKey } from "../model/type-identity.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { applyInstancePragmas } from "../pragmas/declarations.ts";
import { nameIn } from "../scopes/names.ts";
import { Hidden, Scope } from "../scopes/scope.ts";
import { defaultArgumentOf, genericArgumentFrom, instantiating, normalizedArgument } from "../types/generic-types.ts";
import {
  boundSymbol,
  isDependent,
  isPattern,
  isStaticParameter,
  substitute,
  type Bindings,
} from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import { checkDefault } from "../types/signatures.ts";
import { boundBodyOf, checkBody, hasImplementation, type RoutineSource } from "./bodies.ts";
import { noteCompileTimeSignature } from "./definitions.ts";
import { registerMethod } from "./methods.ts";

export const genericParametersOf = (checker: Checker, routine: Symbol): readonly Symbol[] =>
  routine.has(SymbolFlag.Generic) ? (checker.routines.get(routine)?.genericParameters ?? []) : [];

/** What each generic parameter stands for, with defaults for those that the call left open. */
export function genericArguments(
  site: Context,
  parameters: readonly Symbol[],
  bindings: Bindings,
  position: Position,
): Type[] {
  return parameters.map(({ type: parameter, name, flags }) => {
    const fallback = defaultArgumentOf(parameter);
    const argument = bindings.get(parameter) ?? (fallback && substitute(site, fallback, bindings, position));
    if (!argument || (isDependent(argument) && !site.isWithin(Within.Concept)))
      fail(
        position,
        `cannot instantiate: '${flags & SymbolFlag.Anonymous ? "auto" : name.text}'`,
        "no argument says what it is; give it in square brackets",
      );
    const normalized = normalizedArgument(site, parameter, argument);
    bindings.set(parameter, normalized);
    return normalized;
  });
}

/** In a macro, a generic parameter that stands for a type is that type's tree. */
function parameterSymbol(site: Context, instance: Symbol, parameter: Symbol, argument: Type): Symbol {
  const symbol = boundSymbol(parameter, argument, instance);
  if (instance.kind !== SymbolKind.Macro || symbol.kind !== SymbolKind.Type) return symbol;
  const { type } = site.checker.systemSymbol("NimNode");
  return Object.assign(symbol, {
    kind: SymbolKind.Const,
    type,
    value: tree(NodeKind.ComesFrom, parameter.position, [typeNode(argument, parameter.position)], type),
  });
}

/** Gives an instance its signature, and a scope in which the generic's names have their new meanings. */
function prepare(
  site: Context,
  instance: Symbol,
  generic: Symbol,
  source: RoutineSource,
  position: Position,
): RoutineSource {
  const types = instance.origin?.arguments ?? [];
  const bindings: Bindings = new Map(
    source.genericParameters.map((parameter, index) => [parameter.type, types[index]]),
  );
  const home = source.inner.frame;
  const frame = Object.assign(new Frame(instance, home.module, home.parent, home.settings), { bindings });
  // A macro is checked where it was declared, and its body has not been bound.
  const hides = generic.kind === SymbolKind.Macro ? Hidden.Variables : Hidden.Locals;
  const scope = new Scope(Object.assign(new Scope(site.scope), { hides }));
  const inner = new Context(site.checker, scope, frame, source.inner.within, [
    ...new Set([...source.inner.friends, site.module, ...site.friends]),
  ]);
  const successors = new Map<Symbol, Symbol>();
  source.genericParameters.forEach((parameter, index) =>
    successors.set(parameter, parameterSymbol(site, instance, parameter, types[index])),
  );
  // To a macro, whatever is not static is a tree, so its type need not be worked out.
  const substituted = (type: Type): Type =>
    generic.kind === SymbolKind.Macro && !isStaticParameter(type) && type.kind !== TypeKind.Static
      ? type
      : substitute(site, type, bindings, position);
  const members: Symbol[] = [];
  for (const parameter of generic.type.members) {
    const type = substituted(parameter.type);
    const own = Object.assign(parameter.clone(), { type, owner: instance, index: members.length });
    successors.set(parameter, own);
    if (type.kind !== TypeKind.Void) members.push(own);
  }
  for (const symbol of successors.values()) if (symbol.name.text !== "_") scope.add(symbol);
  for (const [written, declared] of home.replacements ?? [])
    successors.set(written, successors.get(declared) ?? declared);
  frame.replacements = successors;
  const result = substituted(generic.type.result);
  // An instance that waited for its body keeps its type, which calls already refer to.
  instance.type = Object.assign(instance.type === generic.type ? generic.type.clone() : instance.type, {
    members,
    result,
    routine: instance,
  });
  noteCompileTimeSignature(instance);
  applyInstancePragmas(inner, instance);
  const own: RoutineSource = {
    node: source.node,
    inner,
    genericParameters: [],
    pragmas: source.pragmas,
    state: "unchecked",
  };
  site.checker.routines.set(instance, own);
  return own;
}

/** `aliases` says how the type of each argument was spelled. The call that makes an instance decides its spelling. */
export function instantiateRoutine(
  site: Context,
  generic: Symbol,
  bindings: Bindings,
  position: Position,
  aliases: readonly (Symbol | undefined)[] = [],
): Symbol {
  const { checker } = site;
  const source = checker.routines.get(generic) ?? fail(position, `cannot instantiate: '${generic.name.text}'`);
  const types = genericArguments(site, source.genericParameters, bindings, position);
  const key = types.map(exactTypeKey).join();
  const instances = (source.instances ??= new Map());
  const known = instances.get(key);
  if (known) {
    checker.ledger?.noteUse(known);
    return known;
  }
  const instance = generic.clone();
  const noteInstance = types.some(isDependent) ? undefined : checker.ledger?.noteInstantiation(generic, types);
  // Its body is checked where the generic gets one.
  if (generic.has(SymbolFlag.Forward)) checker.ledger?.noteEffect();
  instance.flags &= ~SymbolFlag.Generic;
  instance.origin = { generic, arguments: types };
  try {
    instantiating(site, position, () => {
      const own = prepare(site, instance, generic, source, position);
      instance.type.members.forEach((parameter, index) => {
        if (aliases[index]?.type === parameter.type) parameter.annotate({ typeAlias: aliases[index] });
      });
      instances.set(key, instance);
      if (generic.kind === SymbolKind.Method) registerMethod(site, instance);
      // A concept may call a routine with an argument whose type it is still inferring.
      if (hasImplementation(generic, source) && !types.some(isDependent))
        checkInstance(checker, instance, own, generic, source);
      // Only a default value or a body to come still needs the instance's scope, which keeps its caller's alive.
      if (!instance.has(SymbolFlag.Forward) && instance.type.members.every(({ value }) => !value))
        own.inner = source.inner;
    });
  } catch (error) {
    instances.delete(key);
    throw error;
  }
  noteInstance?.(instance);
  return instance;
}

function checkInstance(
  checker: Checker,
  instance: Symbol,
  own: RoutineSource,
  generic: Symbol,
  source: RoutineSource,
): void {
  const { inference, typeSectionDepth } = checker;
  Object.assign(checker, { inference: undefined, typeSectionDepth: 0 });
  try {
    checkBody(checker, instance, own, boundBodyOf(generic, source));
  } finally {
    Object.assign(checker, { inference, typeSectionDepth });
  }
}

/**
 * A macro that is generic only through its parameters' types takes trees and plain values, so one checked body serves
 * all its calls. Nothing where the body needs a static value to be checked.
 */
export function sharedMacro(checker: Checker, macro: Symbol): Symbol | undefined {
  const source = checker.routines.get(macro);
  if (macro.kind !== SymbolKind.Macro || !source || !hasImplementation(macro, source)) return undefined;
  if (!macro.has(SymbolFlag.Generic)) return macro;
  if (source.shared !== undefined) return source.shared ?? undefined;
  source.shared = null;
  const types = source.genericParameters.map(({ type }) => (isStaticParameter(type) ? type.element : autoType));
  const isKnown = ({ kind, element }: Type): boolean =>
    kind !== TypeKind.Static || (element.kind !== TypeKind.Void && !isPattern(element));
  const named = source.genericParameters.filter((parameter) => !parameter.has(SymbolFlag.Anonymous));
  const mentionsNamed = (node: Node): boolean =>
    named.some(({ name }) => nameIn(node)?.key === name.key) || node.children.some(mentionsNamed);
  const body = parseDeferredBody(source.node.children[RoutinePart.Body]);
  if (!types.every(isKnown) || (named.length > 0 && mentionsNamed(body))) return undefined;
  const instance = Object.assign(macro.clone(), {
    origin: { generic: macro, arguments: types },
    flags: macro.flags & ~SymbolFlag.Generic,
  });
  const site = source.inner.withScope(source.inner.scope.parent ?? source.inner.scope);
  const check = (): Symbol => {
    const own = prepare(site, instance, macro, source, macro.position);

    checkBody(checker, instance, own, body);
    return instance;
  };
  source.shared =
    checker.isolated(() => (types.every((type) => type === autoType) ? check() : checker.trial(check))) ?? null;
  return source.shared ?? undefined;
}

/** Instances that were made from a forward declaration get their bodies once there is one. */
export function checkWaitingInstances(checker: Checker, generic: Symbol, source: RoutineSource): void {
  for (const instance of [...(source.instances?.values() ?? [])]) {
    const earlier = checker.routines.get(instance);
    if (!earlier || !instance.has(SymbolFlag.Forward)) continue;
    instance.flags &= ~SymbolFlag.Forward;
    const site = source.inner.withScope(
      generic.module === earlier.inner.module && earlier.inner.scope.parent?.parent
        ? earlier.inner.scope.parent.parent
        : source.inner.scope,
    );
    checkInstance(checker, instance, prepare(site, instance, generic, source, generic.position), generic, source);
  }
}

/** A parameter's default value. An instance's is checked when a call first needs it. */
export function defaultValueFor(checker: Checker, routine: Symbol | undefined, parameter: Symbol): Node {
  const value = parameter.value ?? fail(checker.position, `missing parameter: ${parameter.name.text}`);
  const source = routine && checker.routines.get(routine);
  if (value.flags & NodeFlag.Checked || !source) return value;
  return (parameter.value = checkDefault(source.inner, value, parameter.type));
}

/** `f[A, B]` without a call. Nothing where no routine takes those arguments. */
export function instantiateExplicitly(
  context: Context,
  generics: readonly Symbol[],
  node: Node,
  expected: Type | undefined,
  mode: Mode,
): Node | undefined {
  const { position } = node;
  const written = node.children.slice(1);
  const expanded = generics.filter(
    (generic) => takesTrees(generic) && generic.type.members.every(({ value }) => value),
  );
  if (expanded.length > 0)
    return tryCall(new CallSite(context, tree(NodeKind.Call, position, [node]), [], expected, mode, written), expanded);
  const fitting = generics.flatMap((generic) => {
    const parameters = genericParametersOf(context.checker, generic);
    const relation = new Relation(context);
    const isComplete =
      written.length <= parameters.length &&
      parameters.slice(written.length).every(({ type }) => defaultArgumentOf(type));
    const fits =
      isComplete &&
      !takesTrees(generic) &&
      written.every((argument, index) => {
        const { type: parameter } = parameters[index];
        const type = context.checker.trial(() => genericArgumentFrom(context, argument, parameter, relation.bindings));
        if (!type || relation.satisfies(parameter, type) === Match.None) return false;
        relation.bindings.set(parameter, type);
        return true;
      });
    return fits ? [(): Symbol => instantiateRoutine(context, generic, relation.bindings, position)] : [];
  });
  if (fitting.length === 0)
    fail(position, `cannot instantiate: '${generics[0].name.text}' with these generic arguments`);
  if (fitting.length === 1) return routineValue(context, fitting[0](), position);
  const instances = fitting.flatMap((instantiate) => context.checker.trial(instantiate) ?? []);
  // Where none can be instantiated, the first says why.
  const choice = choiceOf(instances.length > 0 ? instances : [fitting[0]()], position);
  return mode & Mode.AllowChoice ? choice : settleChoice(context, choice);
}
