import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import { typeNode } from "../model/literals.ts";
import { Symbol, SymbolKind } from "../model/symbol.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { indexTypeOf } from "./ranges.ts";
import { resolveDeferred } from "./deferred.ts";
import { instantiateType } from "./generic-types.ts";

/** What generic parameters stand for. A static one is bound to a `Static` type that holds its value. */
export type Bindings = Map<Type, Type>;

export const isNominal = (type: Type): boolean =>
  type.kind === TypeKind.Object || type.kind === TypeKind.Enum || type.kind === TypeKind.Distinct;

/** The types that a structural type is made of. */
export function partsOf(type: Type): readonly Type[] {
  if (type.origin && (isNominal(type) || type.kind === TypeKind.Invocation)) return type.origin.arguments;
  switch (type.kind) {
    case TypeKind.Void:
    case TypeKind.Enum:
    case TypeKind.Bool:
    case TypeKind.Object:
    case TypeKind.Generic:
    case TypeKind.GenericParameter:
      return [];
    case TypeKind.Distinct:
      return type.symbol ? [] : [type.element];
    case TypeKind.Array:
      return [type.index, type.element];
    case TypeKind.Tuple:
    case TypeKind.Proc:
      return [...type.members.map((member) => member.type), type.result];
    case TypeKind.Or:
    case TypeKind.And:
      return type.operands;
    default:
      return type.origin ? [...type.origin.arguments, type.element] : [type.element];
  }
}

/** Whether a type, or any part of it, passes a test. */
export function somePart(type: Type, test: (part: Type) => boolean, seen?: Type[]): boolean {
  if (test(type)) return true;
  if (type.kind <= TypeKind.Empty || (type.kind === TypeKind.Object && !type.origin) || seen?.includes(type))
    return false;
  seen?.push(type);
  const visited = seen ?? [type];
  return partsOf(type).some((part) => somePart(part, test, visited));
}

/** Whether the type itself stands for many types. */
export function isOpen(type: Type): boolean {
  if (type.kind === TypeKind.Static) return !type.expression;
  if (type.kind === TypeKind.TypeDesc) return type.element.kind === TypeKind.Void && type.symbol !== undefined;
  return type.kind >= TypeKind.GenericParameter || type.kind === TypeKind.Auto;
}

/** A pattern is a type with a generic parameter or a type class in it: something to match, not to store. */
export function isPattern(type: Type): boolean {
  if (type.kind <= TypeKind.Empty) return false;
  if (type.knownAsPattern !== undefined) return type.knownAsPattern;
  let isSettled = true;
  const answer = somePart(type, (part) => {
    if (part.routine || (part.has(TypeFlag.Incomplete) && !isNominal(part))) isSettled = false;
    return isOpen(part);
  });
  if (isSettled) type.knownAsPattern = answer;
  return answer;
}

/** Whether a type mentions a generic parameter, and so cannot be known before an instantiation. */
export const isDependent = (type: Type): boolean =>
  isPattern(type) &&
  somePart(type, (part) => part.kind === TypeKind.GenericParameter || part.kind === TypeKind.Deferred);

export const hasEmptyPart = (type: Type): boolean =>
  type.kind > TypeKind.Pointer && somePart(type, (part) => part.kind === TypeKind.Empty || part.kind === TypeKind.Nil);

export const isStaticParameter = (type: Type): boolean =>
  type.kind === TypeKind.GenericParameter && type.element.kind === TypeKind.Static;

export function staticType(value: Node, element: Type): Type {
  const type = new Type(TypeKind.Static, element);
  type.expression = value;
  return type;
}

function mapMembers(members: Symbol[], map: (part: Type) => Type): Symbol[] {
  const mapped = members.map((member) => {
    const type = map(member.type);
    return type === member.type ? member : Object.assign(member.clone(), { type });
  });
  if (mapped.every((member, index) => member === members[index])) return members;
  // A parameter or a field whose type turns out to be void does not exist.
  const kept = mapped.filter((member) => member.type.kind !== TypeKind.Void);
  return kept.map((member, index) => (member.index === index ? member : Object.assign(member.clone(), { index })));
}

/** The same type constructor over other parts. */
export function mapParts(context: Context, type: Type, position: Position, map: (part: Type) => Type): Type {
  if (type.origin) {
    const { generic, arguments: given } = type.origin;
    const mapped = given.map(map);
    if (mapped.some((argument, index) => argument !== given[index]))
      return keepNotNil(type, instantiateType(context, generic, mapped, position));
    if (type.kind === TypeKind.Invocation || isNominal(type)) return type;
  }
  const copy = type.clone();
  copy.element = map(type.element);
  copy.index = map(type.index);
  copy.result = map(type.result);
  copy.operands = type.operands.map(map);
  if (type.kind === TypeKind.Tuple || type.kind === TypeKind.Proc) copy.members = mapMembers(type.members, map);
  if (copy.index.kind === TypeKind.Static && copy.index.expression)
    copy.index = indexTypeOf(context, copy.index.expression);
  if (copy.element.kind === TypeKind.Var && copy.kind === TypeKind.Var) return copy.element;
  if (
    copy.element.kind === TypeKind.TypeDesc &&
    copy.kind === TypeKind.TypeDesc &&
    copy.element.element.kind !== TypeKind.Void
  )
    return copy.element;
  return Object.assign(copy, { symbol: undefined, routine: undefined });
}

function keepNotNil(written: Type, instance: Type): Type {
  if (!written.has(TypeFlag.NotNil) || instance.has(TypeFlag.NotNil)) return instance;
  return Object.assign(instance.clone(), { flags: instance.flags | TypeFlag.NotNil, symbol: undefined });
}

/** Replaces the generic parameters that are bound, and leaves the others. */
export function substitute(context: Context, type: Type, bindings: Bindings, position: Position): Type {
  if (type.kind <= TypeKind.Empty) return type;
  const visit = (part: Type): Type => {
    if (part.kind === TypeKind.GenericParameter) return bindings.get(part) ?? part;
    if (part.kind === TypeKind.Deferred) return resolveDeferred(context, part, bindings, position) ?? part;
    return isDependent(part) ? mapParts(context, part, position, visit) : part;
  };
  return visit(type);
}

/** The symbol that gives a generic parameter's name its meaning in an instance. */
export function boundSymbol(parameter: Symbol, argument: Type, owner: Symbol | undefined): Symbol {
  const value = argument.kind === TypeKind.Static ? argument.expression : undefined;
  const isUnknownValue =
    isStaticParameter(argument) || (argument.kind === TypeKind.Deferred && isStaticParameter(parameter.type));
  const kind = value ? SymbolKind.Const : isUnknownValue ? SymbolKind.GenericParameter : SymbolKind.Type;
  const symbol = new Symbol(kind, parameter.name, parameter.position, owner);
  symbol.type = value ? argument.element : argument;
  symbol.value = value;
  return symbol;
}

/** A generic argument as an expression: a type, or the value of a static one. */
export function argumentNode(argument: Type, position: Position): Node {
  const value = argument.kind === TypeKind.Static ? argument.expression : undefined;
  if (!value) return typeNode(argument, position);
  return Object.assign(
    value.withChildren(value.children),
    { position },
    value.kind === NodeKind.Sym ? {} : { type: value.type ?? argument.element },
  );
}

/** In a routine with a parameter of a named class, that class stands for the parameter's type where only one will do. */
export function withBoundClasses(context: Context, type: Type, position: Position): Type {
  if (!isPattern(type)) return type;
  const map = (part: Type): Type => withBoundClasses(context, part, position);
  return (
    context.frame.boundClass(type) ?? (isOpen(type) && !type.origin ? type : mapParts(context, type, position, map))
  );
}
