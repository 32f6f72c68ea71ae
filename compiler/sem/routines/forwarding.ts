import { fail } from "../../diagnostics/diagnostic.ts";
import { RoutinePart } from "../../syntax/node-kind.ts";
import { takesTrees } from "../calls/candidate.ts";
import type { Context } from "../context.ts";
import { isRoutine, SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { constantKey, sameType, typeKey } from "../model/type-identity.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { forgetAnchors, possibleTwins } from "../scopes/anchors.ts";
import { failRedefinition } from "../scopes/declarations.ts";
import { placeText } from "../scopes/lookup-errors.ts";
import { isNamed, writtenName } from "../scopes/names.ts";
import { isPattern, partsOf } from "../types/patterns.ts";
import type { RoutineSource } from "./bodies.ts";
import { genericParametersOf } from "./instances.ts";

export const awaitsForwardedBody = (context: Context, key: string): boolean =>
  context.scope.symbols?.get(key)?.some((symbol) => symbol.has(SymbolFlag.Forward)) ?? false;

/** Compares the types of two headers, whose generic parameters correspond by place. */
function samePattern(first: Type, second: Type, own: readonly Symbol[], others: readonly Symbol[], depth = 0): boolean {
  if (first === second || depth > 12) return true;
  if (first.kind !== second.kind || isPattern(first) !== isPattern(second)) return false;
  if (!isPattern(first)) return sameType(first, second);
  if (first.kind === TypeKind.GenericParameter)
    return own.findIndex(({ type }) => type === first) === others.findIndex(({ type }) => type === second);
  if (first.kind === TypeKind.Deferred)
    return (
      first.expression !== undefined &&
      second.expression !== undefined &&
      constantKey(first.expression) === constantKey(second.expression)
    );
  if (first.kind === TypeKind.Class || first.kind === TypeKind.Generic || first.kind === TypeKind.Concept)
    return typeKey(first) === typeKey(second);
  if (first.origin?.generic !== second.origin?.generic || first.convention !== second.convention) return false;
  const [parts, otherParts] = [partsOf(first), partsOf(second)];
  return (
    parts.length === otherParts.length &&
    parts.every((part, index) => samePattern(part, otherParts[index], own, others, depth + 1))
  );
}

const constraintKey = ({ attributes: { constraint } }: Symbol): string => (constraint ? constantKey(constraint) : "");

function compareHeaders(context: Context, routine: Symbol, earlier: Symbol): "same" | "otherResult" | "different" {
  const parameters = routine.type.members;
  const earlierParameters = earlier.type.members;
  if (parameters.length !== earlierParameters.length) return "different";
  const own = genericParametersOf(context.checker, routine);
  const others = genericParametersOf(context.checker, earlier);
  const same = (first: Type, second: Type): boolean => samePattern(first, second, own, others);
  const isSame =
    own.length === others.length &&
    parameters.every((parameter, index) => {
      const other = earlierParameters[index];
      const hasSameName = writtenName(parameter.name).key === writtenName(other.name).key;
      return (
        hasSameName &&
        constraintKey(parameter) === constraintKey(other) &&
        parameter.has(SymbolFlag.Sink) === other.has(SymbolFlag.Sink) &&
        same(parameter.type, other.type) &&
        (parameter.type.kind !== TypeKind.Proc || exactEffects(parameter.type, other.type))
      );
    }) &&
    own.every(
      (parameter, index) =>
        parameter.has(SymbolFlag.Anonymous) === others[index].has(SymbolFlag.Anonymous) &&
        same(parameter.type.element, others[index].type.element),
    );
  // Nim compares headers before it infers a result, so an inferred one clashes with no other.
  const [written] = context.checker.routines.get(earlier)?.node.children[RoutinePart.Parameters].children ?? [];
  if (!isSame || (written && isNamed(written, "auto") && routine.type.result.kind !== TypeKind.Auto))
    return "different";
  return same(routine.type.result, earlier.type.result) ? "same" : "otherResult";
}

const exactEffects = (first: Type, second: Type): boolean =>
  ((first.flags ^ second.flags) & (TypeFlag.NoSideEffect | TypeFlag.GcSafe)) === 0;

/** The forward declaration keeps its symbol and its pragmas, and takes the implementation's parameters. */
function implement(context: Context, forward: Symbol, routine: Symbol, source: RoutineSource): void {
  const { type } = routine;
  const declared = forward.type;
  if (routine.has(SymbolFlag.Exported) && !forward.has(SymbolFlag.Exported)) {
    fail(
      routine.position,
      `public implementation '${routine.name.text}' has non-public forward declaration at ${placeText(forward.position)}`,
    );
  }
  type.members.forEach((parameter, index) => {
    const { value, flags } = declared.members[index];
    Object.assign(parameter, { owner: forward, value: parameter.value ?? value, flags: parameter.flags | flags });
  });
  for (const parameter of source.genericParameters) parameter.owner = forward;
  const convention = type.has(TypeFlag.ExplicitConvention) ? type.convention : declared.convention;
  Object.assign(declared, {
    members: type.members,
    result: type.result,
    flags: type.flags | declared.flags,
    convention,
    effects: declared.effects ?? type.effects,
    knownAsPattern: undefined,
  });
  forward.flags = (forward.flags | routine.flags) & ~SymbolFlag.Forward;
  forward.attributes = { ...forward.attributes, ...routine.attributes };
  forward.switches = routine.switches;
  const earlier = context.checker.routines.get(forward);
  Object.assign(source, { inner: source.inner.ownedBy(forward), instances: earlier?.instances });
  context.checker.routines.set(forward, source);
  context.checker.routines.delete(routine);
}

/** The symbol that a new header belongs to: that of its forward declaration if it has one, else its own. */
export function mergeWithEarlier(
  context: Context,
  routine: Symbol,
  source: RoutineSource,
  isRechecked: boolean,
): Symbol {
  const { scope, module } = context;
  const isIterator = routine.kind === SymbolKind.Iterator;
  if (isRechecked) forgetAnchors();
  if (routine.has(SymbolFlag.Generated)) return routine;
  const outer = scope.declaring === scope ? [] : possibleTwins(scope.declaring, routine);
  for (const earlier of possibleTwins(scope, routine).concat(outer)) {
    if (
      earlier === routine ||
      !isRoutine(earlier.kind) ||
      earlier.pending ||
      (earlier.kind === SymbolKind.Iterator) !== isIterator
    )
      continue;
    const comparison = compareHeaders(context, routine, earlier);
    if (comparison === "different" || ((takesTrees(earlier) || takesTrees(routine)) && earlier.kind !== routine.kind))
      continue;
    if (comparison === "same" && earlier.has(SymbolFlag.Forward)) {
      if (
        source.node.children[RoutinePart.Body].isEmpty &&
        !routine.has(SymbolFlag.ImportC) &&
        !routine.attributes.borrow
      )
        failRedefinition(routine.position, earlier);
      implement(context, earlier, routine, source);
      return earlier;
    }
    const replaces =
      routine.kind === SymbolKind.Template ||
      (routine.kind === SymbolKind.Macro && earlier.kind === routine.kind && isRechecked) ||
      (earlier.position === routine.position && isRechecked);
    if (!replaces) {
      if (comparison === "otherResult")
        fail(routine.position, `overloaded '${routine.name.text}' leads to ambiguous calls`);
      failRedefinition(routine.position, earlier);
    }
    if (routine.kind === SymbolKind.Template && !routine.attributes.redefine && earlier.position !== routine.position) {
      context.checker.reportIn(
        context,
        "warning",
        "ImplicitTemplateRedefinition",
        routine.position,
        `template '${routine.name.text}' is implicitly redefined; this is deprecated, add an explicit .redefine pragma`,
      );
    }
    scope.remove(earlier);
    scope.declaring.remove(earlier);
    module.exports.remove(earlier);
  }
  return routine;
}

/** At the end of a module or a routine, no routine that it declared may still lack its body. */
export function verifyImplemented(context: Context): void {
  for (const routine of context.checker.forwarded) {
    if (routine.owner !== context.owner) continue;
    context.checker.forwarded.delete(routine);
    fail(routine.position, `implementation of '${routine.name.text}' expected`);
  }
}
