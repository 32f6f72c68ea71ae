import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { callWithReceiver } from "../calls/calls.ts";
import { convertExplicitly } from "../calls/conversions.ts";
import { Within, type Context } from "../context.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { isRoutine, SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { skipPointers, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { SourceModule } from "../modules/source-module.ts";
import { failPrivate, failUndeclared, findDisabled, placeText } from "../scopes/lookup-errors.ts";
import { lookupAll, lookupNearest, lookupQualified, moduleNamedBy } from "../scopes/lookup.ts";
import { expectChildren, nameIn, requireName, writtenName } from "../scopes/names.ts";
import { Scope } from "../scopes/scope.ts";
import { associatedSymbol, standIn } from "../types/concepts.ts";
import { complete } from "../types/definitions.ts";
import { argumentNode } from "../types/patterns.ts";
import { denotedType, typeFrom, typeOfExpression } from "../types/type-expressions.ts";
import { fold } from "./constants.ts";
import { checkExpression, Mode } from "./dispatch.ts";
import { throughPointers, throughView } from "./locations.ts";
import { checkMeanings, checkSymbol, noteUse } from "./symbols.ts";

/** Whether the code that is being checked was written where the field is visible anyway. */
function isOwnField(context: Context, field: Symbol, origin: Node): boolean {
  const { module } = field;
  if (field.has(SymbolFlag.Exported) || module === context.module || (module && context.friends.includes(module)))
    return true;
  // The fields of an object that is declared for a whole package are visible wherever it is.
  if (field.owner && context.checker.announcedObjects.get(field.owner.name.key) === field.owner.type) return true;
  let scope = origin.payload instanceof Scope ? origin.payload : undefined;
  while (scope?.parent) scope = scope.parent;
  return scope !== undefined && scope.module === module;
}

/** Whether `{.all.}` or `privateAccess` has opened the field. */
function isOpenedField(context: Context, field: Symbol, object: Type): boolean {
  if (
    context.module.seesPrivateFieldsOf(field.module) ||
    context.friends.some((friend) => friend instanceof SourceModule && friend.seesPrivateFieldsOf(field.module))
  )
    return true;
  for (let scope: Scope | undefined = context.scope; scope; scope = scope.parent) {
    if (scope.opened?.some((type) => type === object || type === object.origin?.generic)) return true;
  }
  return false;
}

function* fieldsNamed(context: Context, start: Type, name: Name): Iterable<[Symbol, Type]> {
  const { key } = writtenName(name);
  for (let type: Type | undefined = start; type; type = type.parent) {
    const field = complete(context.checker, type).members.find(
      (member) => member.name.key === key || member.name.key === name.key,
    );
    if (field) yield [field, type];
  }
}

/** The field of that name that the code may use. `member` is the name's node, which may already be the field. */
export function visibleField(
  context: Context,
  object: Type,
  member: Node,
  origin: Node,
  yieldsTo?: Name,
): Symbol | undefined {
  const isResolved = member.kind === NodeKind.Sym && member.symbol.kind === SymbolKind.Field;
  for (const [field, holder] of fieldsNamed(context, object, requireName(member))) {
    if (isResolved || isOwnField(context, field, origin)) return field;
    if (!isOpenedField(context, field, holder)) continue;
    // Opening a module must not turn a call of its public accessor into a plain field access.
    const isAccessor = (routine: Symbol): boolean =>
      routine.module === field.module && routine.has(SymbolFlag.Exported) && routine.kind !== SymbolKind.Type;
    const accessors =
      yieldsTo && context.module.seesPrivateFieldsOf(field.module)
        ? lookupAll(context.scope, yieldsTo, isAccessor)
        : [];
    const takesHolder = ({ type }: Symbol): boolean => {
      const first = type.members.length > 0 ? skipPointers(type.members[0].type) : undefined;
      return (
        first === holder ||
        (holder.origin !== undefined && (first?.origin ?? first?.element.origin)?.generic === holder.origin.generic)
      );
    };
    if (!accessors.some(takesHolder)) return field;
  }
  return undefined;
}

/** `x.T`: the argument that a generic type's parameter has in this instance. */
function genericArgument(context: Context, start: Type, name: Name, origin: Node): Node | undefined {
  const { key } = writtenName(name);
  const bound = start.kind === TypeKind.Generic ? context.frame.boundClass(start) : undefined;
  if (bound) return genericArgument(context, bound, name, origin);
  for (
    let type: Type | undefined = start;
    type;
    type = type.parent ?? (skipPointers(type) === type ? undefined : type.element)
  ) {
    const index = type.origin?.generic.members.findIndex((parameter) => writtenName(parameter.name).key === key) ?? -1;
    if (type.origin && index >= 0) return argumentNode(type.origin.arguments[index], origin.position);
  }
  const symbol = lookupNearest(context.scope, name).some(({ type }) => !type.routine)
    ? undefined
    : associatedSymbol(context, start, key);
  if (symbol) return checkSymbol(context, symbol, origin.position, undefined, Mode.None);
  const isContainer = start.kind >= TypeKind.Array && start.kind <= TypeKind.Set;
  if (isContainer && key === "T") return typeNode(start.element, origin.position);
  return start.kind === TypeKind.Array && key === "I" ? typeNode(start.index, origin.position) : undefined;
}

function memberOfType(context: Context, type: Type, dot: Node, name: Name): Node | undefined {
  complete(context.checker, type);
  const base = type.kind === TypeKind.Range ? type.element : type;
  const field =
    base.kind === TypeKind.Enum || base.kind === TypeKind.Bool
      ? base.members.find((member) => writtenName(member.name).key === writtenName(name).key)
      : undefined;
  if (field) return checkSymbol(context, field, dot.position, undefined, Mode.None);
  const argument = genericArgument(context, type, name, dot);
  if (argument) return argument;
  const object = skipPointers(type);
  const member =
    object.kind === TypeKind.Object || object.kind === TypeKind.Tuple
      ? visibleField(context, object, dot.children[1], dot)
      : undefined;
  // Only `typeof` and its kin look at a field of a type, so the node stands for no real place.
  const isInspected = context.isWithin(Within.Unevaluated);
  return (
    member &&
    (isInspected
      ? standIn(context, member.type, dot.position)
      : !lookupAll(context.scope, name, (symbol) => isRoutine(symbol.kind)).length
        ? typeNode(member.type, dot.position)
        : undefined)
  );
}

/** `receiver.name` where the language itself gives it a meaning: a field, an enum value or a generic argument. */
export function findMember(context: Context, receiver: Node, dot: Node, accessor?: Name): Node | undefined {
  const name = nameIn(dot.children[1]);
  if (!name) return undefined;
  const denoted = denotedType(receiver);
  if (denoted) return memberOfType(context, denoted, dot, name);
  let holder = receiver;
  let type = complete(context.checker, skipPointers(typeOf(holder)));
  while (type.kind === TypeKind.Distinct && type.has(TypeFlag.BorrowsFields)) {
    holder = tree(
      NodeKind.Conv,
      dot.position,
      [typeNode(type.element, dot.position), throughPointers(holder)],
      type.element,
    );
    type = complete(context.checker, skipPointers(type.element));
  }
  const hasFields =
    type.kind === TypeKind.Object ||
    (type.kind === TypeKind.Tuple && (type.has(TypeFlag.Named) || dot.children[1].kind === NodeKind.Sym));
  const field = hasFields ? visibleField(context, type, dot.children[1], dot, accessor ?? name) : undefined;
  if (!field) return genericArgument(context, typeOf(receiver), name, dot);
  noteUse(context, field, dot.position);
  const access = tree(
    NodeKind.DotExpr,
    dot.position,
    [throughPointers(holder), symbolNode(field, dot.children[1].position)],
    field.type,
  );
  return throughView(fold(context, access));
}

/** `otherwise` reports the routines of that name, if there are any and the trouble is not a private field. */
export function failNoMember(context: Context, dot: Node, receiver: Node, otherwise?: () => never): never {
  const name = requireName(dot.children[1]);
  const type = skipPointers(typeOf(receiver));
  const [[hidden] = []] = type.kind === TypeKind.Object ? fieldsNamed(context, type, name) : [];
  if (hidden && !isOwnField(context, hidden, dot)) failPrivate(dot.position, hidden);
  if (otherwise) otherwise();
  const declaration = type.symbol?.module ? [`the type is declared at ${placeText(type.symbol.position)}`] : [];
  if (
    !context.checker.isTrial &&
    (context.module.findPrivateInImports(name.key) || findDisabled(context.scope, name).length > 0)
  )
    failUndeclared(context.scope, name, dot.position, false);
  fail(
    dot.position,
    `undeclared field: '${name.text}' for type ${typeText(denotedType(receiver) ?? typeOf(receiver))}`,
    ...declaration,
  );
}

/** `module.name`, or nothing where the left side is not a module. */
export function checkQualified(context: Context, dot: Node, expected: Type | undefined, mode: Mode): Node | undefined {
  const meanings = lookupQualified(context.scope, dot);
  if (!meanings) return undefined;
  if (meanings.length > 0) return checkMeanings(context, dot, meanings, expected, mode);
  const name = requireName(dot.children[1]);
  const module = moduleNamedBy(context.scope, dot.children[0])?.imported;
  const hidden = module instanceof SourceModule ? module.findPrivate(name.key) : undefined;
  if (hidden) failPrivate(dot.position, hidden);
  return name.key === "ismainmodule"
    ? checkExpression(context, dot.children[1])
    : fail(dot.position, `undeclared identifier: '${name.text}'`);
}

export function checkReceiver(context: Context, dot: Node): Node {
  const receiver = checkExpression(context, dot.children[0], undefined, Mode.AllowChoice | Mode.AllowIterable);
  // `Row.len`, in a routine that takes a `Row`, asks about that argument's type.
  const denoted = denotedType(receiver);
  const bound = denoted?.kind === TypeKind.Generic ? context.frame.boundClass(denoted) : undefined;
  return bound ? typeNode(bound, receiver.position) : receiver;
}

function hasVisibleField(context: Context, type: Type, dot: Node): boolean {
  const holder = skipPointers(type);
  const hasFields = holder.kind === TypeKind.Object || holder.kind === TypeKind.Tuple;
  return hasFields && visibleField(context, holder, dot.children[1], dot) !== undefined;
}

export function checkDot(context: Context, dot: Node, expected: Type | undefined, mode: Mode): Node {
  expectChildren(dot, 2);
  const qualified = checkQualified(context, dot, expected, mode);
  if (qualified) return qualified;
  const name = nameIn(dot.children[1]);
  if (name?.key === "type" || name?.key === "typeof") {
    const type = typeOfExpression(context, dot.children[0]);
    if (!hasVisibleField(context, type, dot)) return typeNode(type, dot.position);
  }
  const receiver = checkReceiver(context, dot);
  if (!name) return convertExplicitly(context, typeFrom(context, dot.children[1]), receiver, dot.position);
  return findMember(context, receiver, dot) ?? callWithReceiver(context, dot, receiver, undefined, expected, mode);
}
