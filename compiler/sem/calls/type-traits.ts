import { fail } from "../../diagnostics/diagnostic.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { lacksDefault } from "../expressions/objects.ts";
import { boolLiteral, intLiteral, stringLiteral, typeNode } from "../model/literals.ts";
import { SymbolFlag, type Symbol } from "../model/symbol.ts";
import { allFields, skipDistinct, skipRange, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { instanceAliasIn } from "../types/aliases.ts";
import { complete } from "../types/definitions.ts";
import { instantiateType } from "../types/generic-types.ts";
import { denotedType, tupleType } from "../types/type-expressions.ts";

/** The types that a value holds in itself, not behind a pointer. */
function inlineParts(context: Context, type: Type): Type[] {
  complete(context.checker, type);
  if (type.kind === TypeKind.Object || type.kind === TypeKind.Tuple) return allFields(type).map((field) => field.type);
  return type.kind === TypeKind.Array || type.kind === TypeKind.Distinct ? [type.element] : [];
}

function supportsCopyMem(context: Context, type: Type): boolean {
  const isManaged =
    type.kind === TypeKind.String ||
    type.kind === TypeKind.Seq ||
    type.kind === TypeKind.Ref ||
    (type.kind === TypeKind.Proc && type.convention === "closure");
  if (isManaged || (["destroy", "copy", "sink"] as const).some((kind) => context.checker.hookOf(type, kind)))
    return false;
  return inlineParts(context, type).every((part) => supportsCopyMem(context, part));
}

function isCyclic(context: Context, root: Type): boolean {
  const start = root.kind === TypeKind.Ref ? root.element : root;
  const seen = new Set<Type>();
  const leadsBack = (type: Type, throughReference: boolean): boolean => {
    if (type.has(TypeFlag.Acyclic)) return false;
    if (type.kind === TypeKind.Proc) return type.convention === "closure";
    if (throughReference && (type === start || (type.has(TypeFlag.Inheritable) && !type.has(TypeFlag.Final))))
      return true;
    if (seen.has(type)) return false;
    seen.add(type);
    if (type.kind === TypeKind.Ref || type.kind === TypeKind.Seq)
      return leadsBack(type.element, throughReference || type.kind === TypeKind.Ref);
    const counted =
      type.kind === TypeKind.Object
        ? allFields(type)
            .filter((field) => !field.has(SymbolFlag.Cursor))
            .map((field) => field.type)
        : inlineParts(context, type);
    return counted.some((part) => leadsBack(part, throughReference));
  };
  return (
    leadsBack(start, false) ||
    (root.kind === TypeKind.Ref && start.has(TypeFlag.Inheritable) && !start.has(TypeFlag.Final | TypeFlag.Acyclic))
  );
}

function genericArguments(type: Type): readonly Type[] {
  if (type.origin) return type.origin.arguments;
  if (type.kind === TypeKind.Array) return [type.index, type.element];
  return type.kind > TypeKind.Range && type.element.kind !== TypeKind.Void && type.kind !== TypeKind.Distinct
    ? [type.element]
    : [];
}

/** A static argument shows as `StaticParam[value]`, which the module of the trait declares. */
function genericParams(context: Context, routine: Symbol, type: Type, position: Position): Type {
  const wrapper = context.checker.loader.load(routine.position.file.path, position).find("Staticparam", true).at(0);
  const wrap = (argument: Type): Type =>
    argument.kind === TypeKind.Static && wrapper
      ? instantiateType(context, wrapper.type, [argument], position)
      : argument;
  return tupleType(
    genericArguments(type).map((argument) => ({ type: wrap(argument) })),
    context.owner,
    position,
  );
}

function withInferredEffects({ checker }: Context, type: Type): Type {
  if (!type.routine || type.routine.has(SymbolFlag.Generic)) return type;
  const { noSideEffect, gcSafe } = checker.analysis.effectsOf(type);
  const inferred = (noSideEffect ? TypeFlag.NoSideEffect : TypeFlag.None) | (gcSafe ? TypeFlag.GcSafe : TypeFlag.None);
  return Object.assign(type.clone(), { flags: type.flags | inferred });
}

/** Answers a question about a type. The library routine's name says which. */
export function checkTypeTrait(context: Context, routine: Symbol, operands: readonly Node[], position: Position): Node {
  const types = operands.map((operand) => complete(context.checker, denotedType(operand) ?? typeOf(operand)));
  const [type] = types;
  const trait = routine.name.text;
  switch (trait) {
    case "$":
    case "name":
    case "typeToString":
      return stringLiteral(
        instanceAliasIn(operands[0])?.name.text ?? typeText(withInferredEffects(context, type)),
        position,
      );
    case "or":
    case "|":
    case "and":
      return typeNode(
        Object.assign(new Type(trait === "and" ? TypeKind.And : TypeKind.Or), { operands: types }),
        position,
      );
    case "not":
      return typeNode(new Type(TypeKind.Not, type), position);
    case "arity":
      return intLiteral(
        type.kind === TypeKind.Tuple
          ? type.members.length
          : type.kind === TypeKind.Proc || type.kind === TypeKind.Generic
            ? type.members.length + 1
            : genericArguments(type).length,
        position,
      );
    case "genericHead":
    case "stripGenericParams": {
      const generic = type.kind === TypeKind.Generic ? type : type.origin?.generic;
      if (!generic && trait === "genericHead") fail(position, `expected generic type, got: ${typeText(type)}`);
      return typeNode(generic ?? type, position);
    }
    case "supportsCopyMem":
      return boolLiteral(supportsCopyMem(context, type), position);
    case "hasDefaultValue":
      return boolLiteral(!lacksDefault(context, type), position);
    case "isNamedTuple":
      return boolLiteral(type.kind === TypeKind.Tuple && type.has(TypeFlag.Named), position);
    case "tupleLen":
      return intLiteral(type.members.length, position);
    case "distinctBase": {
      const isRecursive = operands.length < 2 || evaluateConstant(context, operands[1]).integer !== 0n;
      return typeNode(
        isRecursive ? skipDistinct(type) : type.kind === TypeKind.Distinct ? type.element : type,
        position,
      );
    }
    case "rangeBase":
      return typeNode(skipRange(type), position);
    case "genericParams":
      return typeNode(genericParams(context, routine, type, position), position);
    case "isCyclic":
      return boolLiteral(isCyclic(context, type), position);
    default:
      return fail(position, `unknown type trait: '${trait}'`);
  }
}
