import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf } from "../../syntax/name.ts";
import { isLambda, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { emptyNode, identifierNode, lambdaNode, type Node, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { checkSymbol, noteRoutineUse } from "../expressions/symbols.ts";
import { symbolNode, typeNode } from "../model/literals.ts";
import { isProcedure, isRoutine, SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { isErased, typeOf } from "../model/type-queries.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { genericParametersOf, instantiateRoutine } from "../routines/instances.ts";
import { placeText } from "../scopes/lookup-errors.ts";
import { scopeDepth } from "../scopes/lookup.ts";
import { isPattern, isStaticParameter, staticType, substitute } from "../types/patterns.ts";
import { relateSignatures } from "../types/concrete-relation.ts";
import { Match, Relation } from "../types/relation.ts";

/** The routine that an expression names or defines, if it is just that. */
function routineIn(node: Node): Symbol | undefined {
  const name = isLambda(node.kind) ? node.children[0] : node.kind === NodeKind.StmtListExpr ? undefined : node;
  return name?.kind === NodeKind.Sym && isRoutine(name.symbol.kind) ? name.symbol : undefined;
}

/** An overloaded name, a generic routine or a template: it has no type until it is known where it goes. */
export function isUnresolvedValue(node: Node): boolean {
  if (isSymbolChoice(node.kind)) return true;
  const routine = node.type?.kind === TypeKind.Proc ? routineIn(node) : undefined;
  return routine !== undefined && (routine.has(SymbolFlag.Generic) || !isProcedure(routine.kind));
}

export function failUnresolved(context: Context, node: Node): never {
  const routine = routineIn(node);
  const parameter =
    routine && genericParametersOf(context.checker, routine).find((symbol) => !symbol.has(SymbolFlag.Anonymous));
  if (parameter && isProcedure(routine.kind) && routine.type.members.length > 0) {
    fail(
      parameter.position,
      `cannot instantiate: '${parameter.name.text}'`,
      `'${routine.name.text}' is used as a value at ${placeText(node.position)}, where nothing says what it is`,
    );
  }
  const reason =
    routine && !isProcedure(routine.kind)
      ? "a template or a macro cannot be a value"
      : "it has unspecified generic parameters";
  fail(node.position, `'${routine?.name.text}' doesn't have a concrete type: ${reason}`);
}

export const mayBeAdapted = (node: Node): boolean => isSymbolChoice(node.kind) || routineIn(node) !== undefined;

/** A new routine of the given signature that only calls `callee`. */
function forwarder(context: Context, signature: Type, callee: Node, position: Position): Node {
  const empty = emptyNode(position);
  const names = signature.members.map((_, index) => identifierNode(nameOf(`argument\`${index}`), position));
  const groups = signature.members.map((parameter, index) => {
    const type = parameter.has(SymbolFlag.Sink) ? new Type(TypeKind.Sink, parameter.type) : parameter.type;
    return tree(NodeKind.IdentDefs, position, [names[index], typeNode(type, position), empty]);
  });
  const result = isPattern(signature.result) ? identifierNode("auto", position) : typeNode(signature.result, position);
  const pragmas =
    signature.convention === "closure"
      ? empty
      : tree(NodeKind.Pragma, position, [identifierNode(signature.convention, position)]);
  const body = tree(NodeKind.Call, position, [callee, ...names]);
  return checkExpression(context, lambdaNode(position, [result, ...groups], body, pragmas));
}

/** A routine as a value. An intrinsic has no address, so it gets a routine around it. */
export function routineValue(context: Context, routine: Symbol, position: Position): Node {
  if (routine.intrinsic) {
    if (routine.type.members.some((parameter) => isErased(parameter.type)) || routine.intrinsic === "echo")
      fail(position, `'${routine.name.text}' is a built-in and cannot be used as a first-class procedure`);
    return forwarder(context, routine.type, symbolNode(routine, position), position);
  }
  noteRoutineUse(context, routine, position);
  return symbolNode(routine, position);
}

/** The instance of a generic routine whose parameters are those of a proc type. */
function instanceFor(
  relation: Relation,
  formal: Type,
  generic: Symbol,
  position: Position,
  isOnlyChoice: boolean,
): Symbol | undefined {
  const { context } = relation;
  const wanted = substitute(context, formal, relation.bindings, position);
  const { members, result } = generic.type;
  if (wanted.kind !== TypeKind.Proc || wanted.members.length !== members.length) return undefined;
  const own = new Relation(context);
  for (const [index, parameter] of wanted.members.entries()) {
    if (!isPattern(parameter.type) && own.exactly(members[index].type, parameter.type) === Match.None) return undefined;
  }
  if (!isPattern(wanted.result) && isPattern(result)) own.relate(result, wanted.result);
  const instantiate = (): Symbol => instantiateRoutine(context, generic, own.bindings, position);
  const isDetermined = wanted.members.every((parameter) => !isPattern(parameter.type));
  return isOnlyChoice && isDetermined && generic.has(SymbolFlag.Anonymous)
    ? instantiate()
    : context.checker.trial(instantiate);
}

/** The one meaning of an overloaded or generic name that fits a type. */
export function chooseValue(relation: Relation, formal: Type, node: Node): { node: Node; match: Match } | undefined {
  const { context } = relation;
  const { position } = node;
  const symbols = isSymbolChoice(node.kind) ? node.children.map((child) => child.symbol) : [routineIn(node)];
  const wanted =
    formal.kind === TypeKind.GenericParameter && formal.element.kind !== TypeKind.Void
      ? formal.element.kind === TypeKind.Static
        ? formal.element.element
        : formal.element
      : formal;
  let best: { symbol: Symbol; rank: number }[] = [];
  for (const symbol of symbols) {
    if (!symbol || (isRoutine(symbol.kind) && !isProcedure(symbol.kind))) continue;
    const isGeneric = symbol.has(SymbolFlag.Generic);
    const value = isGeneric ? instanceFor(relation, wanted, symbol, position, symbols.length === 1) : symbol;
    if (!value) continue;
    const probe = new Relation(context);
    for (const [parameter, type] of relation.bindings) probe.bindings.set(parameter, type);
    const match = probe.relate(
      isStaticParameter(formal) ? wanted : formal,
      symbolNode(value, position).type ?? value.type,
    );
    if (match === Match.None) continue;
    // A plain routine comes before a generic one, and a proc before an iterator.
    const rank =
      match +
      (isGeneric ? 0 : 10) +
      (symbol.kind === SymbolKind.Iterator ? 0 : 20) +
      (symbol.kind === SymbolKind.EnumField ? 40 : 0);
    if (best.length === 0 || rank > best[0].rank) best = [{ symbol: value, rank }];
    else if (rank === best[0].rank) best.push({ symbol: value, rank });
  }
  // The choices are listed from the innermost scope outwards, and an inner one hides the others.
  if (best.length === 0 || (best.length > 1 && !hides(context, best[0].symbol, best[1].symbol))) return undefined;
  const [{ symbol }] = best;
  const value = checkSymbol(
    context,
    symbol,
    position,
    undefined,
    symbol.kind === SymbolKind.Iterator ? Mode.PreferIterator : Mode.None,
  );
  const type =
    wanted !== formal && formal.element.kind === TypeKind.Static ? staticType(value, typeOf(value)) : typeOf(value);
  const match = relation.relate(formal, type, value);
  return match === Match.None ? undefined : { node: value, match };
}

export const hides = (context: Context, inner: Symbol, outer: Symbol): boolean =>
  scopeDepth(context.scope, inner.origin?.generic ?? inner) > scopeDepth(context.scope, outer.origin?.generic ?? outer);

/** Wraps a routine of another calling convention, a template or an overloaded name, so that it fits a proc type. */
export function adaptRoutine(relation: Relation, formal: Type, node: Node): Node | undefined {
  const { context } = relation;
  if (formal.kind !== TypeKind.Proc || formal.has(TypeFlag.Iterator) || !mayBeAdapted(node)) return undefined;
  const wanted = substitute(context, formal, relation.bindings, node.position);
  if (wanted.members.some((parameter) => isPattern(parameter.type))) return undefined;
  if (!isUnresolvedValue(node)) {
    const actual = typeOf(node);
    // A routine that asks for Nim's convention by name is not handed to C.
    const isOtherConvention =
      actual.convention !== wanted.convention &&
      actual.convention !== "closure" &&
      (wanted.convention === "closure" || wanted.convention === "nimcall" || !actual.has(TypeFlag.ExplicitConvention));
    if (!isOtherConvention || relateSignatures(new Relation(context), wanted, actual) === Match.None) return undefined;
  }
  const wrapper = context.checker.trial(() =>
    forwarder(context, wanted, isLambda(node.kind) ? node.children[0] : node, node.position),
  );
  return wrapper && relation.relate(formal, typeOf(wrapper), wrapper) !== Match.None ? wrapper : undefined;
}
