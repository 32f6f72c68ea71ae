import { CompileError, fail } from "../../diagnostics/diagnostic.ts";
import { isRoutineDefinition, NodeKind, RoutinePart } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, tree, type Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { checkCall } from "../calls/calls.ts";
import { Within, type Context } from "../context.ts";
import { checkConstant, tryConstant } from "../expressions/constants.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { typeKey } from "../model/type-identity.ts";
import { skipView, typeOf } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { placeText } from "../scopes/lookup-errors.ts";
import { nameIn, requireName, splitDeclaredName } from "../scopes/names.ts";
import { Hidden, Scope } from "../scopes/scope.ts";
import { bindConceptBody } from "../templates/binding.ts";
import { unknownsIn } from "./deferred.ts";
import { complete } from "./definitions.ts";
import { Match } from "./match.ts";
import { boundSymbol, isPattern, staticType, substitute } from "./patterns.ts";
import { Relation } from "./relation.ts";
import { signatureFrom } from "./signatures.ts";
import { typeArgumentFrom, typeFrom } from "./type-expressions.ts";

/** A value that exists only to be passed to the calls that a concept requires. */
function placeholder(context: Context, name: Node, type: Type, kind = SymbolKind.Var): Symbol {
  const symbol = new Symbol(kind, requireName(name), name.position, context.owner);
  return Object.assign(symbol, { type, flags: SymbolFlag.Used });
}

function typeAlias(context: Context, name: Node, type: Type): Symbol {
  return Object.assign(new Symbol(SymbolKind.Type, requireName(name), name.position, context.owner), { type });
}

const wrappers: Partial<Record<NodeKind, TypeKind>> = {
  [NodeKind.RefTy]: TypeKind.Ref,
  [NodeKind.PtrTy]: TypeKind.Ptr,
  [NodeKind.VarTy]: TypeKind.Var,
  [NodeKind.StaticTy]: TypeKind.Static,
};

/** `concept x, var v, type T`: each name stands for the candidate type, or for a value of it. */
function declarePlaceholders(context: Context, names: Node, actual: Type): void {
  for (const written of names.children) {
    const name = nameIn(written) ? written : written.last;
    const modifier = written.kind === NodeKind.Command ? nameIn(written.children[0])?.text : undefined;
    const wrapper = modifier === "static" ? TypeKind.Static : wrappers[written.kind];
    const type = wrapper === undefined ? actual : new Type(wrapper, actual);
    // A name with `var` or `static` is a demand on the routines that take it, just as `f(var T)` is.
    const isType = written.kind === NodeKind.TypeOfExpr || modifier === "type" || wrapper === TypeKind.Static;
    context.scope.add(isType ? typeAlias(context, name, type) : placeholder(context, name, type));
  }
}

/** `N == value` gives a static parameter of the concept its value. Returns whether the statement was that. */
function infersByEquality(context: Context, statement: Node): boolean {
  const { inference } = context.checker;
  if (!inference || statement.kind !== NodeKind.Infix || nameIn(statement.children[0])?.text !== "==") return false;
  const sides = statement.children.slice(1);
  const index = sides.findIndex((side) => unknownsIn(context, side).length > 0);
  if (index < 0) return false;
  const value = checkConstant(context, sides[1 - index]);
  if (inference.relate(typeArgumentFrom(context, sides[index]), staticType(value, typeOf(value))) === Match.None)
    fail(statement.position, "concept predicate failed");
  return true;
}

/** In a concept, every statement has to compile, and every constant boolean has to be true. */
export function checkRequirement(context: Context, statement: Node): Node {
  if (!infersByEquality(context, statement)) {
    let value = checkExpression(context, statement, undefined, Mode.AllowIterable);
    while (value.kind === NodeKind.StmtListExpr) value = value.last;
    if (typeOf(value).kind === TypeKind.Bool && tryConstant(context, value)?.integer === 0n)
      fail(statement.position, "concept predicate failed");
  }
  return tree(NodeKind.DiscardStmt, statement.position, [emptyNode(statement.position)]);
}

/** A routine header in a concept asks for a routine that can be called with such arguments. */
function requireRoutine(context: Context, header: Node, inference: Relation): void {
  const { position } = header;
  const inner = context.nested();
  const signature = signatureFrom(inner, header.children[RoutinePart.Parameters]);
  const operands = signature.members.map((parameter) => {
    const type = substitute(inner, parameter.type, inference.bindings, position);
    if (type.kind === TypeKind.TypeDesc) return typeNode(type.element, position);
    return standIn(inner, type, position);
  });
  const call = tree(NodeKind.Call, position, [splitDeclaredName(header.children[RoutinePart.Name]).node, ...operands]);
  const isIterator = header.kind === NodeKind.IteratorDef;
  const type = typeOf(checkCall(context, call, undefined, isIterator ? Mode.PreferIterator : Mode.None));
  const result = skipView(type.kind === TypeKind.Iterable ? type.element : type);
  const isRight =
    signature.result.kind === TypeKind.Void
      ? result.kind === TypeKind.Void
      : inference.relate(skipView(signature.result), result) >= Match.Subtype;
  if (!isRight || isIterator !== (type.kind === TypeKind.Iterable)) fail(position, "concept predicate failed");
}

/** What the body of a concept that the type has matched declares under a name, for `x.Name`. */
export function associatedSymbol({ checker }: Context, type: Type, key: string): Symbol | undefined {
  const isAssociated = ({ kind }: Symbol): boolean => kind === SymbolKind.Type || kind === SymbolKind.Const;
  return checker.conceptScopes
    .get(type)
    ?.flatMap((scope) => scope.symbols?.get(key) ?? [])
    .findLast(isAssociated);
}

/** Checks the body for one candidate, and gives the concept's arguments, which it may have inferred. */
function checkBody(site: Context, formal: Type, given: readonly Type[], actual: Type): readonly Type[] {
  const { checker } = site;
  const generic = formal.origin?.generic;
  const source = generic && checker.generics.get(generic);
  const definition = source?.body ?? formal.expression;
  const home = source?.context ?? (definition && checker.homes.get(definition));
  if (!definition || !home) return fail(checker.position, "the concept has no body");
  const [names, , bases, body] = definition.children;
  const scope = Object.assign(new Scope(site.scope), { hides: Hidden.Variables });
  const context = site
    .withScope(new Scope(scope))
    .entering(Within.Concept | Within.Unevaluated)
    .befriending(home.module);
  const inference = new Relation(context);
  const parameters = generic?.members ?? [];
  const types = parameters.map((parameter, index) => {
    if (!isPattern(given[index])) return given[index];
    return Object.assign(parameter.type.clone(), { flags: TypeFlag.Inferred });
  });
  const bind = (): void => {
    parameters.forEach((parameter, index) => {
      context.scope.symbols?.delete(parameter.name.key);
      context.scope.add(boundSymbol(parameter, inference.bindings.get(types[index]) ?? types[index], site.owner));
    });
  };
  const outer = checker.inference;
  checker.inference = inference;
  try {
    bind();
    if (names.isEmpty) context.scope.add(typeAlias(context, identifierNode("Self", names.position), actual));
    else declarePlaceholders(context, names, actual);
    const locals = [...(context.scope.symbols?.symbols() ?? [])];
    for (const base of bases.children) {
      if (inference.relate(typeFrom(context, bindConceptBody(home, base, locals)), actual) === Match.None)
        fail(base.position, "concept predicate failed");
    }
    const statements = bindConceptBody(home, body, locals);
    for (const statement of statements.kind === NodeKind.StmtList ? statements.children : [statements]) {
      if (names.isEmpty && isRoutineDefinition(statement.kind)) requireRoutine(context, statement, inference);
      else checkRequirement(context, statement);
      bind();
    }
  } finally {
    checker.inference = outer;
  }
  checker.conceptScopes.set(actual, [...(checker.conceptScopes.get(actual) ?? []), context.scope]);
  return types.map((type) => inference.bindings.get(type) ?? type);
}

export function matchConcept(relation: Relation, formal: Type, actual: Type): Match {
  const { context } = relation;
  const { checker } = context;
  if (actual.kind === TypeKind.Concept) {
    const home = actual.expression && checker.homes.get(actual.expression);
    const refines =
      home &&
      actual.expression?.children[2].children.some(
        (base) => relation.relate(formal, typeFrom(home, base)) !== Match.None,
      );
    return refines ? Match.Generic : Match.None;
  }
  if (isPattern(actual)) return Match.None;
  const wanted = complete(checker, formal).origin?.arguments ?? [];
  const given = wanted.map((argument) => substitute(context, argument, relation.bindings, checker.position));
  const key = `${(formal.origin?.generic ?? formal).id}[${given.map((type) => (isPattern(type) ? "?" : typeKey(type))).join()}]${typeKey(actual)}`;
  // A concept that asks for itself is taken to hold while it is being worked out.
  if (checker.conceptMatches.has(key) && !checker.conceptMatches.get(key)) return Match.Generic;
  let found = checker.conceptMatches.get(key);
  if (!found) {
    checker.conceptMatches.set(key, undefined);
    const check = (): readonly Type[] =>
      checker.following(checker.position, () => checkBody(context, formal, given, actual));
    const { outcome } = checker.trial(() => ({ outcome: checker.attempt(check) })) ?? {};
    if (!outcome || outcome instanceof CompileError) {
      checker.conceptMatches.delete(key);
      relation.reason = outcome && `the concept is not met at ${placeText(outcome.position)}: ${outcome.message}`;
      return Match.None;
    }
    found = outcome;
    checker.conceptMatches.set(key, found);
  }
  const inferred = found;
  const agrees = wanted.every(
    (argument, index) => isPattern(inferred[index]) || relation.relate(argument, inferred[index]) !== Match.None,
  );
  return agrees ? Match.Generic : Match.None;
}

/** In a concept's body, a type passed to a routine stands for a value of that type. */
export function standIn(context: Context, type: Type, position: Position): Node {
  const kind = type.kind === TypeKind.Var ? SymbolKind.Var : SymbolKind.Let;
  return symbolNode(placeholder(context, identifierNode("value", position), skipView(type), kind), position);
}
