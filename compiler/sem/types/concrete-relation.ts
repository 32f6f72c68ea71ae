/** How a type fits one that values can have: by its structure, by inheritance or by a built-in conversion. */
import { isFloatLiteral, isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { itemValue, type Node } from "../../syntax/node.ts";
import { SymbolFlag } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import {
  inheritanceDistance,
  isFloat,
  isInteger,
  isOpenArray,
  isView,
  ordinalCount,
  skipRange,
  skipView,
} from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { resolveDeferred } from "./deferred.ts";
import { complete } from "./definitions.ts";
import { Match, weakest } from "./match.ts";
import type { Relation } from "./relation.ts";
import { leadingIntegerLiteral, relateNumbers, relateToRange } from "./numeric-relation.ts";
import { hasEmptyPart, isDependent, isPattern, isStaticParameter } from "./patterns.ts";
import { inferStatic, lengthArgument } from "./static-inference.ts";

function relateIndex(relation: Relation, formal: Type, actual: Type): Match {
  const { target } = relation.context;
  const { inference } = relation.context.checker;
  if (inference && actual.kind === TypeKind.Deferred && !isPattern(formal))
    return inferStatic(inference, actual, formal);
  if (isPattern(actual)) return relation.relate(formal, actual);
  const bound = relation.boundTo(formal);
  if (isStaticParameter(formal) || bound?.kind === TypeKind.Static)
    return weakest(Match.Generic, relation.relate(formal, lengthArgument(relation.context, actual)));
  if (bound) return weakest(Match.Generic, relateIndex(relation, bound, actual));
  if (formal.kind === TypeKind.Deferred) {
    const resolved = relation.context.checker.trial(() =>
      resolveDeferred(relation.context, formal, relation.bindings, relation.context.checker.position),
    );
    return resolved && resolved.kind !== TypeKind.Deferred
      ? relateIndex(relation, resolved, actual)
      : inferStatic(relation, formal, actual);
  }
  if (isPattern(formal)) return relation.relate(formal, actual);
  return ordinalCount(formal, target) === ordinalCount(actual, target) ? Match.Equal : Match.None;
}

function relateTuples(relation: Relation, formal: Type, actual: Type, node: Node | undefined): Match {
  if (formal.members.length !== actual.members.length) return Match.None;
  const comparesNames = formal.has(TypeFlag.Named) && actual.has(TypeFlag.Named);
  const items = node?.kind === NodeKind.TupleConstr ? node.children : undefined;
  let result = Match.Equal;
  for (const [index, field] of formal.members.entries()) {
    const other = actual.members[index];
    if (comparesNames && field.name.key !== other.name.key) return Match.None;
    // A range is stored as its base type is, so a tuple of ranges passes for one of their bases.
    const isSubrange = other.type.kind === TypeKind.Range && other.type.element === field.type;
    const match = items
      ? relation.relate(field.type, other.type, itemValue(items[index]))
      : isSubrange
        ? Match.Subtype
        : relation.exactly(field.type, other.type);
    const isConvertibleItem =
      items &&
      (hasEmptyPart(other.type) ||
        (itemValue(items[index]).kind <= NodeKind.NilLit && itemValue(items[index]).kind >= NodeKind.CharLit) ||
        field.type.kind === TypeKind.Proc);
    if (match === Match.None || (match < Match.Subtype && !isConvertibleItem)) return Match.None;
    result = weakest(result, match);
  }
  return result;
}

function relateObjects(relation: Relation, formal: Type, actual: Type): Match {
  if (actual.kind !== TypeKind.Object) return Match.None;
  const distance = inheritanceDistance(complete(relation.context.checker, actual), formal);
  if (distance < 0) return Match.None;
  relation.inheritance += distance;
  return distance === 0 ? Match.Equal : Match.Subtype;
}

function relatePointers(relation: Relation, formal: Type, actual: Type): Match {
  if (actual.kind === TypeKind.Nil) return formal.has(TypeFlag.NotNil) ? Match.None : Match.Subtype;
  if (actual.kind !== formal.kind) return Match.None;
  const match = relation.relate(formal.element, actual.element);
  if (match < Match.Generic && (match !== Match.Subtype || actual.element.kind !== TypeKind.Object)) return Match.None;
  return formal.has(TypeFlag.NotNil) && !actual.has(TypeFlag.NotNil) ? weakest(match, Match.Subtype) : match;
}

/** Parameters and results, without regard to conventions and effects. */
export function relateSignatures(relation: Relation, formal: Type, actual: Type): Match {
  const wanted = formal.members.filter((parameter) => relation.boundTo(parameter.type)?.kind !== TypeKind.Void);
  if (wanted.length !== actual.members.length || formal.has(TypeFlag.Iterator) !== actual.has(TypeFlag.Iterator))
    return Match.None;
  const part = (first: Type, second: Type): Match => {
    if ((isView(first.kind) || isView(second.kind)) && first.kind !== second.kind) return Match.None;
    if (second.kind === TypeKind.Void)
      return first.kind === TypeKind.Void
        ? Match.Equal
        : isDependent(first)
          ? relation.relate(first, second)
          : Match.None;
    return relation.exactly(first, second);
  };
  let result = Match.Equal;
  for (const [index, parameter] of wanted.entries()) {
    const other = actual.members[index];
    if (parameter.has(SymbolFlag.Sink) !== other.has(SymbolFlag.Sink)) return Match.None;
    result = weakest(result, part(parameter.type, other.type));
    if (result === Match.None) return result;
  }
  return weakest(result, part(formal.result, actual.result));
}

function relateProcedures(relation: Relation, formal: Type, actual: Type): Match {
  if (actual.kind === TypeKind.Nil) return formal.has(TypeFlag.NotNil) ? Match.None : Match.Subtype;
  if (actual.kind !== TypeKind.Proc) return Match.None;
  const match = relateSignatures(relation, formal, actual);
  if (match === Match.None) return match;
  const becomesClosure =
    formal.convention === "closure" && actual.convention === "nimcall" && !actual.has(TypeFlag.Iterator);
  if (formal.convention !== actual.convention && !becomesClosure) {
    relation.reason = `calling convention mismatch: got '{.${actual.convention}.}', but expected '{.${formal.convention}.}'`;
    return Match.None;
  }
  const demandsEffects = formal.effects !== undefined || formal.has(TypeFlag.NoSideEffect | TypeFlag.GcSafe);
  relation.reason = demandsEffects ? relation.context.checker.analysis.effectMismatch(formal, actual) : undefined;
  if (relation.reason !== undefined) return Match.None;
  return becomesClosure ? weakest(match, Match.Convertible) : match;
}

function relateToOpenArray(relation: Relation, formal: Type, actual: Type): Match {
  if (isOpenArray(actual.kind)) return relation.exactly(formal.element, actual.element);
  if (actual.kind === TypeKind.String) {
    const char = relation.context.checker.systemSymbol("char").type;
    return formal.element.kind === TypeKind.Char ||
      (isPattern(formal.element) && relation.exactly(formal.element, char) !== Match.None)
      ? Match.Convertible
      : Match.None;
  }
  if (actual.kind !== TypeKind.Seq && actual.kind !== TypeKind.Array) return Match.None;
  return relation.exactly(formal.element, actual.element) === Match.None ? Match.None : Match.Convertible;
}

function relateSets(relation: Relation, formal: Type, actual: Type, node: Node | undefined): Match {
  const match = relation.tentatively(() => relation.exactly(formal.element, actual.element));
  if (match !== Match.None || node?.kind !== NodeKind.Curly) return match;
  const element = relation.boundTo(formal.element) ?? formal.element;
  const fits = (item: Node): boolean =>
    item.kind === NodeKind.Range
      ? item.children.every(fits)
      : relation.relate(element, skipRange(actual.element), item) !== Match.None;
  return node.children.every(fits) ? Match.Convertible : Match.None;
}

export function relateConcrete(relation: Relation, formal: Type, actual: Type, node: Node | undefined): Match {
  const { kind } = formal;
  const literal =
    node && (isIntegerLiteral(node.kind) || isFloatLiteral(node.kind)) ? node : leadingIntegerLiteral(node);
  if (isInteger(kind) || isFloat(kind)) return relateNumbers(formal, actual, literal, relation.context.target);
  switch (kind) {
    case TypeKind.Bool:
    case TypeKind.Char:
    case TypeKind.Enum:
      if (actual.kind === TypeKind.Range) return sameType(formal, skipRange(actual)) ? Match.Subtype : Match.None;
      return sameType(formal, actual) ? Match.Equal : Match.None;
    case TypeKind.Range:
      if (formal.bounds.length === 0)
        return actual.kind === kind && relation.relate(formal.element, actual) !== Match.None
          ? Match.Generic
          : Match.None;
      return relateToRange(formal, actual, literal, relation.context.target);
    case TypeKind.CString: {
      if (actual.kind === kind) return Match.Equal;
      if (actual.kind === TypeKind.Nil) return Match.Subtype;
      const target = actual.kind === TypeKind.Ptr ? actual.element : undefined;
      const isArray = target?.kind === TypeKind.Array || target?.kind === TypeKind.UncheckedArray;
      const pointsToText = (isArray ? target.element : target)?.kind === TypeKind.Char;
      return actual.kind === TypeKind.String || pointsToText ? Match.Convertible : Match.None;
    }
    case TypeKind.Pointer:
      if (actual.kind === kind) return Match.Equal;
      if (actual.kind === TypeKind.Nil) return Match.Subtype;
      return actual.kind === TypeKind.Ptr ||
        actual.kind === TypeKind.CString ||
        (actual.kind === TypeKind.Proc && actual.convention !== "closure")
        ? Match.Convertible
        : Match.None;
    case TypeKind.Array: {
      if (actual.kind !== kind) return Match.None;
      const element = relation.exactly(formal.element, actual.element);
      return element === Match.None ? element : weakest(element, relateIndex(relation, formal.index, actual.index));
    }
    case TypeKind.OpenArray:
    case TypeKind.Varargs:
      return relateToOpenArray(relation, formal, actual);
    case TypeKind.Seq:
    case TypeKind.UncheckedArray:
      return actual.kind === kind ? relation.exactly(formal.element, actual.element) : Match.None;
    case TypeKind.Set:
      return actual.kind === kind ? relateSets(relation, formal, actual, node) : Match.None;
    case TypeKind.Distinct:
      if (actual.kind === TypeKind.Range && skipRange(actual) === formal) return Match.Subtype;
      return actual.kind === kind && !formal.symbol && isPattern(formal)
        ? weakest(Match.Generic, relation.exactly(formal.element, actual.element))
        : Match.None;
    case TypeKind.Ref:
    case TypeKind.Ptr:
      return relatePointers(relation, formal, actual);
    case TypeKind.Var:
    case TypeKind.Lent:
      return relation.relate(formal.element, skipView(actual), node);
    case TypeKind.Tuple:
      return actual.kind === kind ? relateTuples(relation, formal, actual, node) : Match.None;
    case TypeKind.Object:
      return relateObjects(relation, formal, actual);
    case TypeKind.Proc:
      return relateProcedures(relation, formal, actual);
    default:
      return actual.kind === kind ? Match.Equal : Match.None;
  }
}
