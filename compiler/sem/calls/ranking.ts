import type { Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { skipView } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { lookupAll, scopeDepth } from "../scopes/lookup.ts";
import { Scope } from "../scopes/scope.ts";
import { isPattern, isStaticParameter } from "../types/patterns.ts";
import { Match, Relation } from "../types/relation.ts";
import type { CallSite } from "./call-site.ts";
import type { Candidate } from "./candidate.ts";

/** A literal that fits counts as an integer conversion, and outweighs any number of real ones. */
const integerConversions = (counts: readonly number[]): number =>
  counts[Match.Literal] * 256 + counts[Match.IntConversion];

const compareCategories = (first: readonly number[], second: readonly number[]): number =>
  first[Match.Equal] - second[Match.Equal] ||
  first[Match.Generic] - second[Match.Generic] ||
  first[Match.Subtype] - second[Match.Subtype] ||
  integerConversions(first) - integerConversions(second) ||
  first[Match.Convertible] - second[Match.Convertible];

/** How much structure a parameter type spells out. */
function complexity(type: Type, depth = 0): number {
  if (depth > 8) return 0;
  const of = (part: Type): number => complexity(part, depth + 1);
  const sum = (parts: readonly Type[]): number => parts.reduce((total, part) => total + of(part), 0);
  if (type.origin && isPattern(type))
    return 1 + sum(type.origin.arguments) + (type.kind === TypeKind.Invocation ? 1 : of(type.element));
  switch (type.kind) {
    case TypeKind.Void:
    case TypeKind.Untyped:
    case TypeKind.Auto:
      return 0;
    case TypeKind.GenericParameter:
      if (type.element.kind === TypeKind.Void) return type.has(TypeFlag.Implicit) && depth > 0 ? 0 : 1;
      return of(type.element) + (type.element.kind === TypeKind.Static ? 0 : 1);
    case TypeKind.Or:
      return Math.max(...type.operands.map(of));
    case TypeKind.And:
      return sum(type.operands);
    case TypeKind.Array:
      return 1 + of(type.index) + of(type.element);
    case TypeKind.Tuple:
    case TypeKind.Proc:
      return 1 + sum(type.members.map((member) => member.type)) + of(type.result);
    case TypeKind.OpenArray:
      return 2 + of(type.element);
    case TypeKind.Typed:
    case TypeKind.Class:
    case TypeKind.Ordinal:
    case TypeKind.Concept:
      return 1;
    case TypeKind.Generic:
      // An alias stands for at least a constructor and its argument.
      return type.classKind === TypeKind.Void ? 3 : 2;
    case TypeKind.Range:
    case TypeKind.Distinct:
      return 2;
    default:
      return type.element.kind === TypeKind.Void ? 2 : 1 + of(type.element);
  }
}

/** The pairs of parameter types that got an argument in both candidates. */
function passedTypes(first: Candidate, second: Candidate): [Type, Type][] {
  const others = second.signature.members;
  return first.signature.members.flatMap((parameter, index) =>
    first.slots[index] && second.slots[index] ? [[parameter.type, others[index].type]] : [],
  );
}

const isConcept = (type: Type): boolean =>
  type.kind === TypeKind.GenericParameter
    ? isConcept(type.element)
    : (type.origin?.generic.classKind ?? type.kind) === TypeKind.Concept;

const isSpelledOut = (type: Type): boolean =>
  type.kind < TypeKind.TypeDesc || (type.kind === TypeKind.Invocation && !isConcept(type));

/** A parameter type is the more specific one when the other accepts it, but not the reverse. */
function compareSpecificity(context: Context, pairs: readonly [Type, Type][]): number {
  const takesTree = ({ kind }: Type): boolean => kind === TypeKind.Typed || kind === TypeKind.Untyped;
  const accepts = (formal: Type, actual: Type): boolean =>
    takesTree(formal) || takesTree(actual)
      ? !takesTree(actual)
      : (isConcept(skipView(formal)) && isSpelledOut(skipView(actual))) ||
        (isPattern(formal) && new Relation(context).relate(formal, actual) === Match.Generic);

  const votes = pairs.map(([first, second]) => Number(accepts(second, first)) - Number(accepts(first, second)));
  return Number(votes.includes(1)) - Number(votes.includes(-1));
}

/** In a template or a generic, a routine that its author could see beats an equal one from the place of use. */
function wasInSight({ payload: home }: Node, { routine }: Candidate): number {
  return routine && home instanceof Scope ? lookupAll(home, routine.name, (symbol) => symbol === routine).length : 0;
}

function parametersAfterVarargs({ slots, signature }: Candidate): number {
  const index = slots.findIndex((slot) => slot?.isSpread);
  return index < 0 ? 0 : signature.members.length - index;
}

/** Positive when the first candidate is the better one, and zero when the call is ambiguous. */
export function compareCandidates({ context, node }: CallSite, first: Candidate, second: Candidate): number {
  const byCategory = compareCategories(first.counts, second.counts);
  if (byCategory) return byCategory;
  const pairs = passedTypes(first, second);
  const depthOf = ({ routine }: Candidate): number => (routine ? scopeDepth(context.scope, routine) : 0);
  return (
    second.relation.inheritance - first.relation.inheritance ||
    compareSpecificity(context, pairs) ||
    pairs.reduce((total, [one, other]) => total + complexity(one) - complexity(other), 0) ||
    pairs.reduce(
      (total, [one, other]) => total + Number(isStaticParameter(one)) - Number(isStaticParameter(other)),
      0,
    ) ||
    second.relation.inheritanceInConstraints - first.relation.inheritanceInConstraints ||
    depthOf(first) - depthOf(second) ||
    wasInSight(node, first) - wasInSight(node, second) ||
    parametersAfterVarargs(second) - parametersAfterVarargs(first)
  );
}
