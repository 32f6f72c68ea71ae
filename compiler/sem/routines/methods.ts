import { fail } from "../../diagnostics/diagnostic.ts";
import { Checker } from "../checker.ts";
import type { Context } from "../context.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { inheritanceDistance, skipPointers, skipView } from "../model/type-queries.ts";
import { type Type, TypeKind, voidType } from "../model/type.ts";
import { instantiating } from "../types/generic-types.ts";
import { Match } from "../types/match.ts";
import { isPattern } from "../types/patterns.ts";
import { Relation } from "../types/relation.ts";
import { instantiateRoutine } from "./instances.ts";

function refines(type: Type, base: Type): boolean {
  if (sameType(type, base)) return true;
  return (
    type.kind === base.kind &&
    skipPointers(type).kind === TypeKind.Object &&
    inheritanceDistance(skipPointers(type), skipPointers(base)) >= 0
  );
}

function overrides(method: Symbol, base: Symbol): boolean {
  const [own, inherited] = [method.type.members, base.type.members];
  return (
    method.name.key === base.name.key &&
    own.length === inherited.length &&
    own.every((parameter, index) => refines(parameter.type, inherited[index].type))
  );
}

export function registerMethod(context: Context, method: Symbol): void {
  const { checker } = context;
  if (method.has(SymbolFlag.Generic)) return void checker.genericMethods.set(method, context);
  if (checker.methods.includes(method)) return;
  if (!method.type.members.some(({ type }) => skipPointers(type).kind === TypeKind.Object)) {
    // A method that takes only types has nothing to dispatch on.
    if (method.origin || method.type.members.some(({ type }) => type.kind === TypeKind.TypeDesc)) {
      method.kind = SymbolKind.Proc;
      return;
    }
    fail(method.position, "'method' needs a parameter that has an object type");
  }
  // A method with another result type starts a family of its own.
  const { result } = method.type;
  const base = checker.methods.find(
    (other) => overrides(method, other) && (result.kind === TypeKind.Auto || sameType(result, other.type.result)),
  );
  if (base && method.has(SymbolFlag.BaseMethod) && !method.origin && !overrides(base, method))
    fail(method.position, "method is not a base");
  if (!base && !method.has(SymbolFlag.BaseMethod) && !method.origin) {
    checker.reportIn(
      context,
      "warning",
      "UseBase",
      method.position,
      "use {.base.} for base methods; baseless methods are deprecated",
    );
  }
  checker.methods.push(method);
}

/**
 * A call may be dispatched to the override for any instance of a generic type that the program has, so each of those is
 * instantiated along with a generic method that is called. As in Nim, a base that is not generic brings in none.
 */
export function instantiateOverrides(checker: Checker): void {
  if (checker.ledger && checker.genericMethods.size > 0) checker.ledger.obstacle = "the program has generic methods";
  const round = (): void => {
    const count = checker.methods.length;
    const called = new Set(checker.methods.filter(({ origin }) => origin).map(({ name }) => name.key));
    for (const [method, site] of checker.genericMethods)
      if (called.has(method.name.key)) instantiateForReceivers(site, method);
    // An override may make instances of its own, and so the rounds count as nested instantiations.
    const [[first, site] = []] = checker.genericMethods;
    if (first && site && checker.methods.length > count) instantiating(site, first.position, round);
  };
  round();
}

function instantiateForReceivers(site: Context, method: Symbol): void {
  const { checker } = site;
  const receiver = skipView(method.type.members.find(({ type }) => isPattern(type))?.type ?? voidType);
  const named = receiver.kind === TypeKind.GenericParameter ? receiver.element : receiver;
  for (const instance of [...(checker.generics.get(named.origin?.generic ?? named)?.instances.values() ?? [])]) {
    const relation = new Relation(site);
    if (isPattern(instance) || relation.relate(receiver, instance) === Match.None) continue;
    // As with any generic, the body need not make sense for an instance that it is never called with.
    const known = checker.methods.length;
    if (checker.trial(() => instantiateRoutine(site, method, relation.bindings, method.position))) continue;
    checker.methods.push(
      ...checker.methods.splice(known).filter((added) => checker.routines.get(added)?.state === "checked"),
    );
  }
}
