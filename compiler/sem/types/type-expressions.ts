import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isCall, NodeKind } from "../../syntax/node-kind.ts";
import { tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Position } from "../../syntax/source.ts";
import { takesTrees } from "../calls/candidate.ts";
import { coerce } from "../calls/coercion.ts";
import { Within, type Context } from "../context.ts";
import { evaluateConstant } from "../expressions/constants.ts";
import { checkExpression, checkValue, Mode } from "../expressions/dispatch.ts";
import { noteUse } from "../expressions/symbols.ts";
import { classOf } from "../model/builtin-types.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { isInteger, isOpenArray, isPointerTo, ordinalCount, skipView, typeOf } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { failAmbiguous, lookupAll, lookupNearest, meaningsOf } from "../scopes/lookup.ts";
import { expectChildren, nameIn, requireName, splitDeclaredName } from "../scopes/names.ts";
import { bindDependentExpression } from "../templates/binding.ts";
import { expandEarly, substituteTemplate } from "../templates/expansion.ts";
import { deferIfDependent, unknownsIn, type Reading } from "./deferred.ts";
import { anonymousDefinition, complete } from "./definitions.ts";
import { applyGeneric } from "./generic-types.ts";
import { fieldTypeAndDefault } from "./objects.ts";
import { isPattern, isStaticParameter, staticType } from "./patterns.ts";
import { arrayType, indexTypeFor, isOrdinal, ordinalRange, rangeOperator, rangeTypeFrom } from "./ranges.ts";
import { procedureTypeFrom } from "./signatures.ts";

/** The type that a checked expression denotes, if it denotes one. */
export function denotedType(node: Node): Type | undefined {
  const { type } = node;
  if (type?.kind !== TypeKind.TypeDesc) return undefined;
  return type.element.kind === TypeKind.Void && type.symbol ? type : type.element;
}

export function tupleType(
  fields: readonly { name?: Node; type: Type; value?: Node }[],
  owner: Symbol,
  position: Position,
): Type {
  const tuple = new Type(TypeKind.Tuple);
  tuple.members = fields.map(({ name, type, value }, index) => {
    const field = new Symbol(
      SymbolKind.Field,
      name ? requireName(name) : nameOf(`Field${index}`),
      name?.position ?? position,
      owner,
    );
    return Object.assign(field, { type, value, index, flags: SymbolFlag.Exported });
  });
  if (fields.some(({ name }) => name)) {
    tuple.flags |= TypeFlag.Named;
    const repeated = tuple.members.find(
      (field, index) => tuple.members.findIndex((other) => other.name.key === field.name.key) < index,
    );
    if (repeated) fail(repeated.position, `attempt to redefine: '${repeated.name.text}'`);
  }
  return tuple;
}

function namedTupleFrom(context: Context, node: Node): Type {
  const fields = node.children
    .filter((group) => group.kind === NodeKind.IdentDefs)
    .flatMap((group) => {
      const { type, value } = fieldTypeAndDefault(context, group);
      return type.kind === TypeKind.Void
        ? []
        : group.children.slice(0, -2).map((name) => ({ name: splitDeclaredName(name).node, type, value }));
    });
  return tupleType(fields, context.owner, node.position);
}

function typeOfSymbol(symbol: Symbol): Type | undefined {
  if (symbol.kind === SymbolKind.Type || symbol.kind === SymbolKind.GenericParameter) return symbol.type;
  const isTypeParameter =
    symbol.kind === SymbolKind.Parameter &&
    symbol.type.kind === TypeKind.TypeDesc &&
    symbol.owner?.kind !== SymbolKind.Macro;
  return isTypeParameter ? symbol.type.element : undefined;
}

/** The type that a name stands for, if the node is a name and a type has it. */
export function typeNamedBy(context: Context, node: Node): Type | undefined {
  const meanings = meaningsOf(context.scope, node)?.map((symbol) => currentSelf(context.frame, symbol));
  const symbol = meanings?.find(typeOfSymbol);
  if (!meanings || !symbol) return undefined;
  if (meanings.length > 1 && meanings.some((other) => typeOfSymbol(other) && !sameType(other.type, symbol.type)))
    failAmbiguous(node, meanings.filter(typeOfSymbol));
  if (symbol.has(SymbolFlag.Forward)) fail(node.position, `illegal recursion in type '${symbol.name.text}'`);
  if (symbol.has(SymbolFlag.Generated) && !symbol.owner && symbol.type.kind === TypeKind.Void)
    fail(node.position, `type expected, but symbol '${symbol.name.text}' has no type.`);
  noteUse(context, symbol, node.position);
  return typeOfSymbol(symbol);
}

/** The type of an expression that is not run. An iterator call counts, unless `prefersProcedures`. */
export function typeOfExpression(context: Context, node: Node, prefersProcedures = false): Type {
  const mode = prefersProcedures ? Mode.AllowIterable : Mode.PreferIterator;
  const checked = checkExpression(context.nested(Within.Unevaluated | Within.TypeOperand), node, undefined, mode);
  const type = typeOf(checked);
  if (type.kind === TypeKind.Static) return type.element;
  // The type of a type is that type again.
  return denotedType(checked) ?? skipView(type.kind === TypeKind.Iterable ? type.element : type);
}

function setType(context: Context, written: Node): Type {
  let element = typeFrom(context, written);
  complete(context.checker, element);
  if (!isPattern(element)) {
    if (!isOrdinal(element, true)) fail(written.position, `ordinal type expected; given: ${typeText(element)}`);
    if (ordinalCount(element, context.target) > 65536n)
      fail(written.position, "set is too large; use `std/sets` for ordinal types with more than 2^16 elements");
  } else if (element.kind === TypeKind.Int) element = ordinalRange(element, 0n, 65535n, written.position);
  return new Type(TypeKind.Set, element);
}

/** `seq[T]`, `array[I, T]` and the other built-in constructors. */
function construct(context: Context, kind: TypeKind, name: string, given: readonly Node[], position: Position): Type {
  const [least, most] = kind === TypeKind.Array ? [2, 2] : kind === TypeKind.Varargs ? [1, 2] : [1, 1];
  if (given.length < least || given.length > most) {
    fail(position, `'${name}' expects ${least === 2 ? "two type parameters" : "one type parameter"}`);
  }
  switch (kind) {
    case TypeKind.Array:
      return arrayType(indexTypeFor(context, given[0]), typeFrom(context, given[1]));
    case TypeKind.Set:
      return setType(context, given[0]);
    case TypeKind.Range: {
      if (rangeOperator(given[0])) return rangeTypeFrom(context, given[0]);
      const inner = typeNamedBy(context, given[0]);
      if (!inner || (inner.kind !== TypeKind.Range && !isPattern(inner))) fail(position, "expected range");
      return inner.kind === TypeKind.Range ? inner : new Type(TypeKind.Range, inner);
    }
    case TypeKind.Varargs: {
      const type = new Type(kind, typeFrom(context, given[0]));
      if (given.length < 2) return type;
      if (!meaningsOf(context.scope, given[1])) fail(given[1].position, "the conversion of 'varargs' must be a name");
      type.expression = bindDependentExpression(context, given[1], [], true);
      return type;
    }
    default:
      return new Type(kind, typeFrom(context, given[0]));
  }
}

function applied(context: Context, head: Type, node: Node): Type | undefined {
  const given = node.children.slice(1);
  if (head.kind === TypeKind.Generic) return applyGeneric(context, head, given, node.position);
  if (head.kind === TypeKind.Class && head.symbol)
    return construct(context, head.classKind, head.symbol.name.text, given, node.position);
  if ((head.kind === TypeKind.TypeDesc || head.kind === TypeKind.Ordinal) && head.symbol) {
    return construct(context, head.kind, head.symbol.name.text, given, node.position);
  }
  return undefined;
}

/** `Head[arguments]` as a type, if the head is something that takes type arguments. */
export function applyTypeArguments(
  context: Context,
  node: Node,
  head = typeNamedBy(context, node.children[0]),
): Type | undefined {
  return head && applied(context, head, node);
}

function classOperation(kind: TypeKind.Or | TypeKind.And, operands: readonly Type[]): Type {
  const type = new Type(kind);
  type.operands = operands.flatMap((operand) => (operand.kind === kind ? operand.operands : [operand]));
  return type;
}

function notNil(context: Context, node: Node): Type {
  const base = complete(context.checker, typeFrom(context, node.children[1]));
  const deferred = base.kind === TypeKind.GenericParameter ? deferIfDependent(context, node, "type") : undefined;
  if (deferred) return deferred;
  const isNilable =
    isPointerTo(base.kind) ||
    [TypeKind.Proc, TypeKind.Pointer, TypeKind.CString].includes(base.kind) ||
    isPattern(base);
  if (!isNilable) fail(node.position, `'${typeText(base)}' can never be nil`);
  if (!context.isEnabled("notnil") && !context.isEnabled("strictNotNil")) {
    fail(node.position, `enable the 'not nil' annotation with {.experimental: "notnil".}`);
  }
  return Object.assign(base.clone(), { flags: base.flags | TypeFlag.NotNil, symbol: undefined });
}

/** The type operators that are spelled as calls: `A | B`, `not A`, `a .. b`, `sink T`. */
function typeFromCall(context: Context, node: Node): Type | undefined {
  const [callee, first, second] = node.children;
  const count = node.children.length - 1;
  const operator = nameIn(callee)?.text;
  if (rangeOperator(node)) return rangeTypeFrom(context, node);
  if (count === 2 && (operator === "|" || operator === "or" || operator === "and")) {
    // An enum's field does not hide a type of its name here.
    const isField = (operand: Node): boolean =>
      meaningsOf(context.scope, operand)?.at(0)?.kind === SymbolKind.EnumField;
    const operands = [first, second].map(
      (operand) =>
        (isField(operand) ? context.checker.trial(() => typeFrom(context, operand)) : undefined) ??
        typeArgumentFrom(context, operand),
    );
    if (operands.some(({ kind, expression }) => kind === TypeKind.Static && expression)) return undefined;
    return classOperation(operator === "and" ? TypeKind.And : TypeKind.Or, operands);
  }
  if (operator === "not" && count === 2 && second.kind === NodeKind.NilLit) return notNil(context, node);
  if (operator === "not" && count === 1) return new Type(TypeKind.Not, typeFrom(context, first));
  if (operator === "[]" && count > 1)
    return applyTypeArguments(context, tree(NodeKind.BracketExpr, node.position, node.children.slice(1)));
  // `Region ptr T`: as in Nim 2, the region means nothing.
  if (operator === "ptr" && count === 2) return new Type(TypeKind.Ptr, typeFrom(context, second));
  if (count !== 1) return undefined;

  if (operator === "owned") return typeFrom(context, first);
  const isConstructor =
    operator === "sink" ||
    operator === "lent" ||
    operator === "static" ||
    (operator === "type" && node.kind === NodeKind.Command) ||
    operator === "typedesc";
  if (!isConstructor) return undefined;
  if (operator === "type") {
    const inner = context.isWithin(Within.Concept) ? undefined : context.checker.trial(() => typeFrom(context, first));
    return inner && inner.kind !== TypeKind.Deferred ? new Type(TypeKind.TypeDesc, inner) : undefined;
  }
  return applyTypeArguments(context, node);
}

/** Whether a node can only be a type, whatever its names mean. */
export function isTypeSyntax(node: Node): boolean {
  return (
    (node.kind >= NodeKind.TypeOfExpr && node.kind <= NodeKind.EnumTy && node.kind !== NodeKind.SinkAsgn) ||
    node.kind === NodeKind.Type
  );
}

function wrapped(context: Context, node: Node, kind: TypeKind): Type {
  if (node.children.length === 0 || node.last.isEmpty) return classOf(kind);
  const element = typeFrom(
    context,
    node.last.kind === NodeKind.Bracket && node.last.children.length === 1 ? node.last.last : node.last,
  );
  if (element.kind === TypeKind.Var && kind === TypeKind.Ptr && node.last.kind === NodeKind.VarTy)
    return new Type(kind, element.element);
  if (element.kind === TypeKind.Var || (element.kind === TypeKind.Void && kind === TypeKind.Ref)) {
    fail(
      node.position,
      `type '${kind === TypeKind.Var ? "var" : kind === TypeKind.Ref ? "ref" : "ptr"} ${typeText(element)}' is not allowed`,
    );
  }
  const type = new Type(kind, element);
  if (node.kind === NodeKind.OutTy) type.flags |= TypeFlag.Out;
  return type;
}

/** The type that a node spells by its form alone, or nothing where it has to be checked as an expression. */
function structuralType(context: Context, node: Node): Type | undefined {
  switch (node.kind) {
    case NodeKind.Type:
      return denotedType(node) ?? typeOf(node);
    case NodeKind.RefTy:
      return wrapped(context, node, TypeKind.Ref);
    case NodeKind.PtrTy:
      return wrapped(context, node, TypeKind.Ptr);
    case NodeKind.VarTy:
    case NodeKind.OutTy:
      return wrapped(context, node, TypeKind.Var);
    case NodeKind.StaticTy:
      return wrapped(context, node, TypeKind.Static);
    case NodeKind.TupleClassTy:
      return classOf(TypeKind.Tuple);
    case NodeKind.TupleTy:
      return namedTupleFrom(context, node);
    case NodeKind.ProcTy:
    case NodeKind.IteratorTy:
      return procedureTypeFrom(context, node);
    case NodeKind.DistinctTy:
    case NodeKind.ObjectTy:
    case NodeKind.EnumTy:
    case NodeKind.TypeClassTy:
      return anonymousDefinition(context, node);
    case NodeKind.TypeOfExpr:
      expectChildren(node, 1);
      return deferIfDependent(context, node, "type") ?? typeOfExpression(context, node.children[0]);
    case NodeKind.BracketExpr:
      return applyTypeArguments(context, node);
    case NodeKind.PragmaExpr:
      return typeFrom(context, node.children[0]);
    default:
      return isCall(node.kind) ? typeFromCall(context, node) : typeNamedBy(context, node);
  }
}

/** Where only a type can stand, a variable or a proc does not hide the type of its name. */
function hiddenType(context: Context, node: Node): Type | undefined {
  const head = node.kind === NodeKind.BracketExpr ? node.children[0] : node;
  const [nearest] = head.kind === NodeKind.Ident ? lookupNearest(context.scope, head.name) : [];
  if (!nearest || takesTrees(nearest) || context.isWithin(Within.Concept)) return undefined;
  const type = lookupAll(context.scope, nearest.name, ({ kind }) => kind === SymbolKind.Type).at(0)?.type;
  return type && head !== node ? applied(context, type, node) : type;
}

/** A template that stands for `sink T` cannot wait for `T`: a parameter owns its argument from its declaration on. */
function expandedSink(context: Context, template: Symbol, call: Node): Node | undefined {
  const given = call.children.slice(1);
  if (template.kind !== SymbolKind.Template || template.type.members.length !== given.length) return undefined;
  let expansion = context.checker.trial(() =>
    substituteTemplate(context.checker, template, given, undefined, call.position),
  );
  while (expansion?.kind === NodeKind.StmtList && expansion.children.length === 1) expansion = expansion.last;
  return expansion && isCall(expansion.kind) && nameIn(expansion.children[0])?.text === "sink" ? expansion : undefined;
}

/** A macro such as `T -> T` takes its generic parameters as mere names, and what it gives can be matched. */
function expandedPattern(context: Context, node: Node): Type | undefined {
  const meanings =
    isCall(node.kind) && unknownsIn(context, node).length > 0 ? meaningsOf(context.scope, node.children[0]) : undefined;
  const expansion =
    meanings?.length === 1
      ? (expandEarly(context, meanings[0], node) ?? expandedSink(context, meanings[0], node))
      : undefined;
  return expansion
    ? context.checker.trial(() => typeFrom(context, expansion))
    : meanings?.map((meaning) => expandedShorthand(context, meaning, node)).find(Boolean);
}

/** A template that only spells a type from other types, as `?T` does `Option[T]`, gives a pattern too. */
function expandedShorthand(context: Context, template: Symbol, call: Node): Type | undefined {
  const given = call.children.slice(1);
  const { members } = template.type;
  const takesType = ({ type }: Symbol): boolean => type.kind === TypeKind.Typed || type.kind === TypeKind.TypeDesc;
  if (template.kind !== SymbolKind.Template || members.length !== given.length || !members.every(takesType))
    return undefined;
  return context.checker.trial(() => {
    if (!given.every((operand) => typeNamedBy(context, operand))) return undefined;
    let expansion = substituteTemplate(context.checker, template, given, undefined, call.position);
    while (expansion.kind === NodeKind.StmtList && expansion.children.length === 1) expansion = expansion.last;
    return expansion.kind === NodeKind.BracketExpr ? applyTypeArguments(context, expansion) : undefined;
  });
}

function checkedAsType(context: Context, node: Node): Node {
  return checkExpression(context.entering(Within.Static), node, undefined, Mode.InType);
}

export function typeFrom(context: Context, node: Node): Type {
  if (node.type?.kind === TypeKind.TypeDesc && node.kind !== NodeKind.Sym) return denotedType(node) ?? node.type;
  if (node.children.length === 1 && (node.kind === NodeKind.Par || node.kind === NodeKind.StmtList))
    return typeFrom(context, node.children[0]);
  if (node.kind === NodeKind.TupleConstr || node.kind === NodeKind.Par) {
    const fields = node.children.map((item) =>
      item.kind === NodeKind.ExprColonExpr
        ? { name: item.children[0], type: typeFrom(context, item.last) }
        : { type: typeFrom(context, item) },
    );
    return tupleType(fields, context.owner, node.position);
  }
  const type =
    structuralType(context, node) ??
    hiddenType(context, node) ??
    expandedPattern(context, node) ??
    deferIfDependent(context, node, "type");
  if (type) return type;
  const checked = checkedAsType(context, node);
  if (checked.kind === NodeKind.NilLit) return typeOf(checked);
  if (context.isWithin(Within.Concept) && !denotedType(checked)) return typeOf(checked);
  // What `getType` and its kin return stands for the type that it carries.
  const described = node.kind === NodeKind.Sym && node.symbol.kind === SymbolKind.Field ? node.symbol.type : undefined;
  const denoted = denotedType(checked);
  return (
    (denoted?.kind === TypeKind.TypeDesc && !denoted.symbol ? denoted.element : denoted) ??
    described ??
    fail(node.position, `type expected, but got: ${printNode(node)}`)
  );
}

/** A generic argument: a type, or a constant as a `Static` type. */
export function typeArgumentFrom(context: Context, node: Node, reading: Reading = "argument", expected?: Type): Type {
  if (node.type?.kind === TypeKind.TypeDesc && node.kind !== NodeKind.Sym) return typeFrom(context, node);
  if (node.kind === NodeKind.Par && node.children.length === 1 && node.last.kind !== NodeKind.ExprColonExpr)
    return typeArgumentFrom(context, node.last, reading, expected);
  const mayBeValue = expected !== undefined && (isCall(node.kind) || node.kind === NodeKind.TupleConstr);
  const isOperator = isCall(node.kind) && ["not", "and", "or"].includes(nameIn(node.children[0])?.text ?? "");
  if (node.kind === NodeKind.TupleConstr && !mayBeValue) {
    const tuple = context.checker.trial(() => typeFrom(context, node));
    if (tuple) return tuple;
  }
  const type = mayBeValue
    ? undefined
    : isOperator
      ? context.checker.trial(() => structuralType(context, node))
      : structuralType(context, node);
  if (type) return type;
  const symbol = meaningsOf(context.scope, node)?.at(0);
  if (symbol && isStaticParameter(symbol.type)) return symbol.type;
  const deferred = deferIfDependent(context, node, reading);
  if (deferred) return deferred;
  const inner = context.nested(Within.Static | Within.StaticBlock);
  const concrete = expected && !isPattern(expected) && !isInteger(expected.kind) ? expected : undefined;
  const checked = checkValue(inner, node, concrete, Mode.InType);
  const denoted = denotedType(checked);
  if (denoted) return denoted;
  const value = evaluateConstant(
    inner,
    concrete && !isOpenArray(concrete.kind) ? coerce(inner, checked, concrete) : checked,
  );
  return staticType(value, typeOf(value));
}
