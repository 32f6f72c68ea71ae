import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { coerce } from "../calls/coercion.ts";
import type { Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { effectfulTypeKey } from "../model/type-identity.ts";
import { isInteger, isOpenArray } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { applyTypePragmas } from "../pragmas/declarations.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { isNamed, splitDeclaredName } from "../scopes/names.ts";
import { Hidden, Scope } from "../scopes/scope.ts";
import { deferIfDependent } from "./deferred.ts";
import { definedPart, forwardType, isNominalDefinition, shapeOf, withForwardTypes } from "./definitions.ts";
import {
  boundSymbol,
  isDependent,
  isNominal,
  isPattern,
  isStaticParameter,
  somePart,
  staticType,
  substitute,
  type Bindings,
} from "./patterns.ts";
import { Match, Relation } from "./relation.ts";
import { typeArgumentFrom, typeFrom } from "./type-expressions.ts";
import { requireFiniteSize } from "./validity.ts";

/** A generic type's definition. An instance is made by checking the body again with the parameters bound. */
export interface GenericSource {
  readonly context: Context;
  readonly body: Node;
  readonly pragmas: Node | undefined;
  readonly instances: Map<string, Type>;
  /** The instances whose arguments were still being defined, and so will have another key. */
  early?: { readonly key: string; readonly types: readonly Type[] }[];
}

const defaultArguments = new WeakMap<Type, Type>();

export const defaultArgumentOf = (parameter: Type): Type | undefined => defaultArguments.get(parameter);

/** Declares the parameters of `[A, B: Class; C = Default]` in the context's scope. */
export function declareGenericParameters(context: Context, list: Node): Symbol[] {
  return list.children.flatMap((group) => {
    const isBare = group.kind !== NodeKind.IdentDefs;
    if (isBare && group.kind === NodeKind.Sym && group.symbol.type.has(TypeFlag.Implicit)) return [];
    const written = isBare ? undefined : group.children[group.children.length - 2];
    // A checked definition lists its parameters as symbols, which know their constraints.
    const earlier =
      group.kind === NodeKind.Sym && group.symbol.kind === SymbolKind.GenericParameter ? group.symbol.type : undefined;
    let constraint = written && !written.isEmpty ? typeFrom(context, written) : earlier?.element;
    if (constraint?.kind === TypeKind.Class && constraint.classKind === TypeKind.Static)
      constraint = new Type(TypeKind.Static);
    const namesType = constraint?.kind === TypeKind.TypeDesc || constraint?.classKind === TypeKind.TypeDesc;
    if (constraint?.kind === TypeKind.TypeDesc) constraint = constraint.element;
    else if (constraint?.kind === TypeKind.Class && constraint.classKind === TypeKind.TypeDesc) constraint = undefined;
    const expected = constraint?.kind === TypeKind.Static ? constraint.element : undefined;
    const fallback =
      isBare || group.last.isEmpty
        ? earlier && defaultArguments.get(earlier)
        : typeArgumentFrom(context, group.last, "argument", expected);
    return (isBare ? [group] : group.children.slice(0, -2)).map((declared) => {
      const name = declared.kind === NodeKind.Prefix ? declared.children[1] : splitDeclaredName(declared).node;
      const symbol = symbolFor(context, name, SymbolKind.GenericParameter);
      symbol.type = new Type(TypeKind.GenericParameter, constraint);
      Object.assign(symbol.type, { symbol, flags: namesType ? TypeFlag.NamesType : TypeFlag.None });
      if (fallback) defaultArguments.set(symbol.type, fallback);
      declare(context, symbol);
      return symbol;
    });
  });
}

/** Reads one explicit generic argument as the kind of thing that its parameter takes. */
export function genericArgumentFrom(
  context: Context,
  node: Node,
  parameter: Type | undefined,
  bindings: Bindings,
): Type {
  if (!parameter || !isStaticParameter(parameter)) return typeArgumentFrom(context, node);
  const expected = substitute(context, parameter.element.element, bindings, node.position);
  return typeArgumentFrom(context, node, "argument", expected);
}

/** Gives a static argument the exact type of its parameter, so that equal values make one instance. */
export function normalizedArgument(context: Context, parameter: Type, argument: Type): Type {
  if (!isStaticParameter(parameter) || argument.kind !== TypeKind.Static || !argument.expression) return argument;
  const wanted = parameter.element.element;
  // As in Nim, a plain integer stays one, and converts like a literal wherever it is used.
  if (isInteger(wanted.kind) && argument.element.kind === TypeKind.Int) return argument;
  if (wanted.kind === TypeKind.Void || isPattern(wanted) || isOpenArray(wanted.kind) || wanted === argument.element)
    return argument;
  return staticType(evaluateConstant(context, coerce(context, argument.expression, wanted)), wanted);
}

/** `Generic[arguments]` as written, with defaults filled in and constraints checked. */
export function applyGeneric(context: Context, generic: Type, given: readonly Node[], position: Position): Type {
  const relation = new Relation(context);
  const failure = (reason: string): never => fail(position, `cannot instantiate ${typeText(generic)}`, reason);
  if (given.length > generic.members.length)
    failure(`it takes ${generic.members.length} generic arguments, but got ${given.length}`);
  const types = generic.members.map(({ type: parameter, name }, index) => {
    const fallback = defaultArguments.get(parameter);
    const named = given.find((node) => node.kind === NodeKind.ExprEqExpr && isNamed(node.children[0], name.key));
    const written = named?.last ?? (given.at(index)?.kind === NodeKind.ExprEqExpr ? undefined : given.at(index));
    const argument = written
      ? genericArgumentFrom(context, written, parameter, relation.bindings)
      : fallback
        ? substitute(context, fallback, relation.bindings, position)
        : failure(`the argument for '${name.text}' is missing`);
    // A routine's plain `N` is static as soon as it is passed for a static parameter.
    if (
      isStaticParameter(parameter) &&
      argument.kind === TypeKind.GenericParameter &&
      argument.element.kind === TypeKind.Void &&
      !isDependent(parameter.element)
    )
      argument.element = parameter.element;
    const isCheckable =
      !isPattern(argument) && !argument.has(TypeFlag.Incomplete) && parameter.element.kind !== TypeKind.Void;
    if (isCheckable && relation.satisfies(parameter, argument) === Match.None) {
      failure(`got '${typeText(argument)}' for '${name.text}', but expected '${typeText(parameter.element)}'`);
    }
    const normalized = normalizedArgument(context, parameter, argument);
    relation.bindings.set(parameter, normalized);
    return normalized;
  });
  return instantiateType(context, generic, types, position);
}

/** Counts nested instantiations, since a generic that uses a larger instance of itself never ends. */
export function instantiating<T>(context: Context, position: Position, work: () => T): T {
  const { checker } = context;
  if (checker.instantiationDepth >= checker.options.limits.instantiationDepth) {
    throw new CompileError(
      position,
      "generic instantiation too nested",
      ["--maxInstantiationDepth raises the limit"],
      true,
    );
  }
  checker.instantiationDepth++;
  try {
    return checker.following(position, work);
  } finally {
    checker.instantiationDepth--;
  }
}

/** The generic's own context, with its parameters standing for the arguments. */
export function contextOfInstance(source: GenericSource, generic: Type, types: readonly Type[]): Context {
  const context = source.context.frozen().nested();
  generic.members.forEach((parameter, index) => {
    const bound = boundSymbol(parameter, types[index], parameter.owner);
    context.scope.add(bound);
    context.frame.replacements = new Map(context.frame.replacements).set(parameter, bound);
  });
  return context;
}

/** The instance of a generic `distinct` type whose base is the given type. */
export function distinctInstanceOver(site: Context, generic: Type, base: Type, position: Position): Type | undefined {
  const source = site.checker.generics.get(generic);
  const parameters = generic.members.map(({ type }) => type);
  const relation = new Relation(site);
  const pattern =
    source &&
    instantiating(site, position, () =>
      typeFrom(contextOfInstance(source, generic, parameters), source.body.children[0]),
    );
  if (
    !pattern ||
    relation.relate(pattern, base) === Match.None ||
    !parameters.every((parameter) => relation.bindings.has(parameter))
  )
    return undefined;
  return substitute(site, instantiateType(site, generic, parameters, position), relation.bindings, position);
}

const hasPassingKey = (type: Type): boolean =>
  somePart(type, (part) => part.has(TypeFlag.Incomplete) && !isNominal(part));

/** In a recursive definition, `Table[string, Node]` is met before `Node` has its key. It is one type all the same. */
function findEarlyInstance(source: GenericSource, key: string): Type | undefined {
  const { instances } = source;
  source.early = source.early?.filter((early) => {
    const [instance, settled] = [instances.get(early.key), early.types.map(effectfulTypeKey).join()];
    if (instance && instance.kind !== TypeKind.Invocation && !instances.has(settled)) instances.set(settled, instance);
    return early.types.some(hasPassingKey);
  });
  return instances.get(key);
}

export function instantiateType(site: Context, generic: Type, types: readonly Type[], position: Position): Type {
  const { checker } = site;
  const source = checker.generics.get(generic);
  if (!source || !generic.symbol) return fail(position, `cannot instantiate: '${typeText(generic)}'`);
  const origin = { generic, arguments: types };
  const invocation = (): Type => Object.assign(new Type(TypeKind.Invocation), { origin });
  // In the header of a template or a macro, `Box[typed]` is any `Box`.
  const isPartial =
    types.some(generic.classKind === TypeKind.Concept ? isDependent : isPattern) ||
    types.some(({ kind }) => kind === TypeKind.Typed || kind === TypeKind.Untyped);
  if (isPartial && isNominalDefinition(source.body)) return invocation();
  const key = types.map(effectfulTypeKey).join();
  const known = source.instances.get(key) ?? findEarlyInstance(source, key);
  if (known) {
    checker.ledger?.noteUse(known);
    return known;
  }
  if (types.some(hasPassingKey)) (source.early ??= []).push({ key, types });
  const noteInstance = isPartial ? undefined : checker.ledger?.noteInstantiation(generic, types);

  const { body, pragmas, instances } = source;
  const context = contextOfInstance(source, generic, types);
  context.scope.site = Object.assign(new Scope(site.scope), { hides: Hidden.Locals });
  const shape = shapeOf(body);
  const symbol = generic.symbol.clone();
  const depth = checker.instantiationDepth;
  const guarded = <T>(work: () => T): T => {
    const outer = checker.instantiationDepth;
    checker.instantiationDepth = Math.max(depth, outer);
    try {
      return instantiating(site, position, work);
    } catch (error) {
      instances.delete(key);
      noteInstance?.();
      throw error;
    } finally {
      checker.instantiationDepth = outer;
    }
  };
  if (shape !== undefined && !isPartial) {
    const type = withForwardTypes(checker, () => {
      symbol.type = forwardType(context, new Type(shape), body, symbol, guarded);
      symbol.type.origin = definedPart(symbol.type, body).origin = origin;
      instances.set(key, symbol.type);
      noteInstance?.(symbol.type);
      if (pragmas) applyTypePragmas(context, symbol, definedPart(symbol.type, body), pragmas);
      return symbol.type;
    });
    if (checker.typeSectionDepth === 0) requireFiniteSize(definedPart(type, body), position);
    return type;
  }

  // An alias is what it expands to. While it expands, a mention of itself stays an invocation.
  instances.set(key, invocation());
  const expansion = guarded(
    () =>
      (isPartial &&
      shape === undefined &&
      body.kind !== NodeKind.BracketExpr &&
      body.kind !== NodeKind.Infix &&
      body.kind !== NodeKind.Ident
        ? deferIfDependent(context, body, "type")
        : undefined) ?? typeFrom(context, body),
  );
  const keepsIdentity =
    isNominal(expansion) ||
    expansion.origin ||
    expansion.kind <= TypeKind.Empty ||
    expansion.kind === TypeKind.GenericParameter ||
    expansion.kind === TypeKind.Concept ||
    expansion.has(TypeFlag.Incomplete);
  const type =
    expansion.kind === TypeKind.Deferred
      ? invocation()
      : keepsIdentity && !symbol.has(SymbolFlag.ImportC)
        ? expansion
        : Object.assign(expansion.clone(), { origin, symbol });
  symbol.type = type;
  instances.set(key, type);
  noteInstance?.(type);
  return type;
}
