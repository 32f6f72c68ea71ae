import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { NodeFlag, tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { takesTrees } from "../calls/candidate.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { checkValue } from "../expressions/dispatch.ts";
import { anyTypeDesc, autoType, classOf, untypedType } from "../model/builtin-types.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { skipPointers, typeOf } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { applyPragmas, applyProcedureTypePragmas } from "../pragmas/declarations.ts";
import { expandProcedureTypeMacroPragma } from "../pragmas/macro-pragmas.ts";
import { declare, symbolFor } from "../scopes/declarations.ts";
import { meaningsOf } from "../scopes/lookup.ts";
import { requireName, splitDeclaredName } from "../scopes/names.ts";
import { Scope } from "../scopes/scope.ts";
import { bindDependentExpression } from "../templates/binding.ts";
import { noteAlias } from "./aliases.ts";
import { deferIfDependent, unknownsIn } from "./deferred.ts";
import { complete } from "./definitions.ts";
import { isDependent, isOpen, isPattern, mapParts, somePart } from "./patterns.ts";
import { typeFrom } from "./type-expressions.ts";
import { requireStorable } from "./validity.ts";

/** The generic parameters and earlier parameters that an unchecked default value mentions. */
export const defaultUnknowns = new WeakMap<Node, readonly Symbol[]>();

const isAnyType = (type: Type): boolean =>
  type === anyTypeDesc || (type.kind === TypeKind.Class && type.classKind === TypeKind.TypeDesc);

/** Turns each type class in a routine's parameters into a generic parameter of the routine. */
export class ImplicitGenerics {
  readonly parameters: Symbol[] = [];
  /** A named class stands for one type throughout a signature. */
  private readonly byClass = new Map<Type, Type>();

  constructor(private readonly context: Context) {
    context.frame.classParameters = this.byClass;
  }

  private fresh(constraint: Type | undefined, position: Position): Type {
    const symbol = new Symbol(
      SymbolKind.GenericParameter,
      nameOf(`:${this.parameters.length}`),
      position,
      this.context.owner,
    );
    symbol.flags |= SymbolFlag.Anonymous;
    symbol.type = Object.assign(new Type(TypeKind.GenericParameter, constraint), { symbol, flags: TypeFlag.Implicit });
    this.parameters.push(symbol);
    return symbol.type;
  }

  lift(type: Type, position: Position): Type {
    // `typedesc[Base]` also takes the types that inherit from it, and then means the one that was passed.
    if (
      type.kind === TypeKind.TypeDesc &&
      !isPattern(type) &&
      complete(this.context.checker, skipPointers(type.element)).has(TypeFlag.Inheritable)
    )
      return new Type(TypeKind.TypeDesc, this.fresh(type.element, position));
    if (!isPattern(type) || type.kind === TypeKind.GenericParameter || type.kind === TypeKind.Deferred) return type;
    if (isAnyType(type)) {
      return new Type(TypeKind.TypeDesc, this.fresh(undefined, position));
    }
    if (type.kind === TypeKind.Auto) return this.fresh(undefined, position);
    if (type.kind === TypeKind.Class && type.classKind === TypeKind.Static)
      return this.fresh(new Type(TypeKind.Static), position);
    if (type.kind === TypeKind.Class && type.classKind === TypeKind.Var)
      return new Type(TypeKind.Var, this.fresh(undefined, position));
    if (type.kind === TypeKind.Class && type.classKind === TypeKind.OpenArray)
      return new Type(TypeKind.OpenArray, this.fresh(undefined, position));
    if (type.has(TypeFlag.BindsMany))
      return isAnyType(type.operands[0])
        ? this.lift(type.operands[0], position)
        : this.fresh(type.operands[0], position);
    if (type.kind === TypeKind.TypeDesc && type.element.kind === TypeKind.Or)
      return new Type(TypeKind.TypeDesc, this.fresh(type.element, position));
    if (type.kind === TypeKind.TypeDesc && isOpen(type)) {
      const named = this.byClass.get(type) ?? new Type(TypeKind.TypeDesc, this.fresh(undefined, position));
      this.byClass.set(type, named);
      return named;
    }
    const isConcept = type.origin?.generic.classKind === TypeKind.Concept;
    if (!isOpen(type) || (type.kind === TypeKind.Invocation && !isConcept))
      return mapParts(this.context, type, position, (part) => this.lift(part, position));
    const parameter = this.byClass.get(type) ?? this.fresh(type, position);
    if (type.symbol && !type.origin) this.byClass.set(type, parameter);
    return parameter;
  }

  /** A result type can name a class that a parameter has already bound. */
  resolve(type: Type, position: Position): Type {
    const parameter = this.byClass.get(type);
    if (parameter) return parameter;
    return !isOpen(type) && somePart(type, (part) => this.byClass.has(part))
      ? mapParts(this.context, type, position, (part) => this.resolve(part, position))
      : type;
  }
}

export function checkDefault(context: Context, written: Node, type: Type | undefined): Node {
  const inner = context.nested();
  const value = checkValue(inner, written, type);
  const converted =
    type && type.kind !== TypeKind.Var && type.kind !== TypeKind.Static ? coerce(inner, value, type) : value;
  return Object.assign(converted.withChildren(converted.children), { flags: converted.flags | NodeFlag.Checked });
}

/** The type and the default value of one group of parameters. A default stays unchecked while it depends on the call. */
const needsOperands = (symbol: Symbol): boolean => takesTrees(symbol) && symbol.type.members.length > 0;

function typeAndDefault(context: Context, group: Node, written: Node): { type: Type | undefined; value?: Node } {
  let type = written.isEmpty ? undefined : typeFrom(context, written);
  if (group.last.isEmpty) return { type };
  const unknowns = unknownsIn(context, group.last);
  const isExpanded = context.owner.kind === SymbolKind.Template || context.owner.kind === SymbolKind.Macro;
  if (unknowns.length === 0 && !isExpanded && !(type && isPattern(type))) {
    const value = checkDefault(
      context,
      group.last,
      type?.kind === TypeKind.Sink ? type.element : type && complete(context.checker, type),
    );
    if (!type && typeOf(value).element.kind === TypeKind.Empty)
      fail(group.position, "cannot infer the type of the parameter from an empty container");
    if (type || typeOf(value).kind !== TypeKind.TypeDesc) return { type: type ?? typeOf(value), value };
  }
  const bound = bindDependentExpression(context, group.last, unknowns, true);
  const value = bound.withChildren(bound.children);
  defaultUnknowns.set(value, unknowns);
  // The name of a template is no value, but another template can take it.
  if (isExpanded && meaningsOf(context.scope, group.last)?.some(needsOperands)) type ??= untypedType;
  type ??=
    deferIfDependent(context, tree(NodeKind.TypeOfExpr, group.position, [group.last]), "type") ??
    typeOf(checkValue(context.nested(Within.Unevaluated), group.last));
  return { type: type.kind === TypeKind.TypeDesc && written.isEmpty ? anyTypeDesc : type, value };
}

function untypedParameter(context: Context, name: Node): Type {
  const using = context.module.usings.get(requireName(name).key);
  if (using) return typeFrom(context, using);
  const { kind, flags } = context.owner;
  if (kind === SymbolKind.Template || kind === SymbolKind.Macro) return untypedType;
  return flags & SymbolFlag.Anonymous
    ? autoType
    : fail(name.position, `parameter '${requireName(name).text}' requires a type`);
}

/** The proc type that `FormalParams` spells. Its parameters are declared in the context's scope. */
export function signatureFrom(context: Context, list: Node, implicit?: ImplicitGenerics): Type {
  const signature = new Type(TypeKind.Proc);
  const isExpanded = context.owner.kind === SymbolKind.Template || context.owner.kind === SymbolKind.Macro;
  signature.members = [];
  for (const group of list.children.slice(1)) {
    if (group.kind !== NodeKind.IdentDefs || group.children.length < 3)
      fail(group.position, "illformed AST: a parameter group is expected");
    const written = group.children[group.children.length - 2];
    const constraint = written.kind === NodeKind.CurlyExpr ? written.last : undefined;
    const { type: shared, value } = typeAndDefault(context, group, constraint ? written.children[0] : written);
    for (const declared of group.children.slice(0, -2)) {
      const name = splitDeclaredName(declared);
      let type = shared ?? untypedParameter(context, name.node);
      if (type.kind === TypeKind.Void) continue;
      if (type.has(TypeFlag.NamesType)) type = new Type(TypeKind.TypeDesc, type);
      const parameter = symbolFor(context, name.node, SymbolKind.Parameter);
      if (type.kind === TypeKind.Sink) {
        parameter.flags |= SymbolFlag.Sink;
        type = type.element;
      }
      if (
        implicit &&
        !isExpanded &&
        !implicitlyUntyped(context) &&
        somePart(
          type,
          (part) =>
            part.kind === TypeKind.Untyped ||
            part.kind === TypeKind.Typed ||
            part.kind === TypeKind.Iterable ||
            part.classKind === TypeKind.Iterable,
        )
      ) {
        fail(group.position, "'untyped', 'typed' and 'iterable' are only allowed in templates and macros");
      }
      if (implicit && !isExpanded && (type.kind === TypeKind.Lent || !isPattern(type)) && !implicitlyUntyped(context))
        requireStorable(context, type, group.position, "param");
      parameter.type = implicit?.lift(type, name.node.position) ?? type;
      parameter.value = value;
      parameter.index = signature.members.length;
      parameter.declaration = group;
      if (constraint) parameter.annotate({ constraint });
      noteAlias(context, parameter, written);
      if (name.pragmas) applyPragmas(context, parameter, name.pragmas);
      if (
        parameter.name.text !== "_" &&
        !parameter.has(SymbolFlag.Generated) &&
        signature.members.some((other) => other.name.key === parameter.name.key)
      ) {
        fail(parameter.position, `attempt to redefine: '${parameter.name.text}'`);
      }
      signature.members.push(parameter);
      declare(context, parameter);
    }
  }
  // The copy has no spare room, and a signature lasts.
  signature.members = signature.members.slice();
  const written = list.children.at(0);
  if (written && !written.isEmpty) {
    const declared = typeFrom(context, written);
    const result = isAnyType(declared) ? anyTypeDesc : declared;
    signature.result =
      implicit && isPattern(result) && !isDependent(result) ? implicit.resolve(result, written.position) : result;
    if (signature.result.kind === TypeKind.Sink) fail(written.position, "'sink' is only allowed for parameters");
  }
  return signature;
}

/** The library's intrinsics take trees, as templates do. */
const implicitlyUntyped = (context: Context): boolean => context.module.isLibrary;

/** `proc (a: int): bool {.pragmas.}` as a type, or the class `proc`. */
export function procedureTypeFrom(context: Context, node: Node): Type {
  const expanded = expandProcedureTypeMacroPragma(context, node);
  if (expanded) return typeFrom(context, expanded);
  const [list, pragmas] = node.children;
  const inner = context.withScope(new Scope(context.scope));
  const type = list && !list.isEmpty ? signatureFrom(inner, list) : classOf(TypeKind.Proc);
  if (type.members.some((parameter) => parameter.type.kind === TypeKind.Untyped))
    fail(node.position, "'untyped' is only allowed in templates and macros");
  type.convention = "closure";
  if (node.kind === NodeKind.IteratorTy) type.flags |= TypeFlag.Iterator;
  applyProcedureTypePragmas(inner, type, pragmas);
  return type;
}
