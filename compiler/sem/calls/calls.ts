import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf, type Name } from "../../syntax/name.ts";
import { isOperatorCall, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, NodeFlag, tree, type Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Context } from "../context.ts";
import { checkSeqLiteral } from "../expressions/containers.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import { checkReceiver, failNoMember, findMember } from "../expressions/members.ts";
import { checkObjectConstruction } from "../expressions/objects.ts";
import { checkSymbol } from "../expressions/symbols.ts";
import type { Intrinsic } from "../model/intrinsics.ts";
import { typeNode } from "../model/literals.ts";
import { isRoutine, isVariable, SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { skipDistinct, typeOf } from "../model/type-queries.ts";
import { Type, TypeKind } from "../model/type.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { failUndeclared } from "../scopes/lookup-errors.ts";
import { lookupAll, lookupNearest, lookupQualified, meaningsOf, settle } from "../scopes/lookup.ts";
import { isNamed, nameIn, requireName } from "../scopes/names.ts";
import { reopened } from "../templates/binding.ts";
import { homeOf } from "../templates/homes.ts";
import { checkTypeOf } from "../types/aliases.ts";
import { denotedType, typeFrom, typeNamedBy } from "../types/type-expressions.ts";
import { Argument, CallSite } from "./call-site.ts";
import { checkConversion, convertExplicitly } from "./conversions.ts";
import { completeCall } from "./completion.ts";
import { narrowingBy, narrowingFor, type Narrowing } from "./narrowing.ts";
import { failMismatch, matchSignature, resolveOverload, throwArgumentError } from "./resolution.ts";

const isCallable = (symbol: Symbol): boolean => isRoutine(symbol.kind);

/**
 * The routines that an operation without a callee of its own may mean: `a.f`, `a[i]`, a `for` loop's `items`. A node
 * from a template or a generic carries the scope that it was written in, and that scope counts too.
 */
export function routinesFor(context: Context, name: Name, origin: Node, narrow?: Narrowing): Symbol[] {
  const here = lookupAll(context.scope, name, isCallable, true, narrow);
  const home = homeOf(context, origin);
  return home ? [...new Set([...here, ...lookupAll(home, name, isCallable, true, narrow)])] : here;
}

/** The call, if one of the routines takes these arguments. */
export function tryCall(site: CallSite, routines: readonly Symbol[]): Node | undefined {
  const candidate = resolveOverload(site, routines);
  return candidate && completeCall(site, candidate);
}

export function callOrFail(site: CallSite, name: Name, routines: readonly Symbol[]): Node {
  if (routines.length === 0) {
    throwArgumentError(site);
    failUndeclared(site.context.scope, name, site.node.position, site.context.checker.isTrial, "routine");
  }
  return tryCall(site, routines) ?? failMismatch(site, name, routines);
}

/** A call that the checker makes up. Its node is what a macro's `callsite` shows. */
export function syntheticSite(
  context: Context,
  name: Name,
  origin: Node,
  operands: Argument[],
  expected?: Type,
  mode = Mode.None,
): CallSite {
  const call = tree(NodeKind.Call, origin.position, [
    identifierNode(name, origin.position),
    ...operands.map(({ written }) => written),
  ]);
  return new CallSite(context, call, operands, expected, mode);
}

/** A call of one of the experimental operators `.`, `.()`, `.=` and `()`, if the user has one that fits. */
export function tryOperator(
  context: Context,
  operator: string,
  origin: Node,
  operands: Argument[],
  expected?: Type,
  mode?: Mode,
): Node | undefined {
  const name = nameOf(operator);
  const routines = routinesFor(context, name, origin);
  return routines.length === 0
    ? undefined
    : tryCall(syntheticSite(context, name, origin, operands, expected, mode), routines);
}

/** `receiver.name(rest)` or `receiver.name` where the name is not a field. `call` is absent in the second form. */
export function callWithReceiver(
  context: Context,
  dot: Node,
  receiver: Node,
  call: Node | undefined,
  expected: Type | undefined,
  mode: Mode,
  genericArguments?: readonly Node[],
): Node {
  const member = dot.children[1];
  const name = requireName(member);
  const home = homeOf(context, dot);
  const first = Argument.of(receiver);
  const rest = call?.children.slice(1).map(Argument.from) ?? [];
  const isBound = member.kind === NodeKind.Sym || isSymbolChoice(member.kind);
  const bound = isBound ? (meaningsOf(context.scope, member) ?? []).filter(isCallable) : [];
  const isClosed =
    member.kind === NodeKind.ClosedSymChoice ||
    (member.kind === NodeKind.Sym && member.symbol.has(SymbolFlag.Generated));
  const overloads = (narrow?: Narrowing): Symbol[] => {
    if (bound.length === 0) return routinesFor(context, name, dot, narrow);
    return isClosed ? bound : [...new Set([...bound, ...routinesFor(context, name, dot, narrow)])];
  };
  const node = tree(NodeKind.Call, (call ?? dot).position, [member, receiver, ...(call?.children.slice(1) ?? [])]);
  node.flags = NodeFlag.DotCall;
  node.payload = home;
  const site = new CallSite(context, node, [first, ...rest], expected, mode, genericArguments);
  const nearest = rest.length === 0 && !isBound ? lookupNearest(context.scope, name).at(0) : undefined;
  const isHidden = nearest?.kind === SymbolKind.Type && isRoutine(nearest.owner?.kind ?? SymbolKind.Module);
  const called = isHidden ? undefined : tryCall(site, overloads(narrowingBy(context, name, first)));
  if (called) return called;

  const routines = overloads();
  const places = home && !isBound ? [context, context.withScope(home)] : [context];
  for (const place of places) {
    const target = rest.length === 0 ? typeNamedBy(place, member) : undefined;
    if (target) return convertExplicitly(context, target, receiver, dot.position);
    const [value] = (meaningsOf(place.scope, member) ?? []).map((symbol) => currentSelf(context.frame, symbol));
    const isProcedureValue =
      value &&
      !isCallable(value) &&
      value.kind !== SymbolKind.Type &&
      (value.type.kind === TypeKind.Proc || value.type.element.kind === TypeKind.Proc);
    if (isProcedureValue)
      return callValue(site, checkSymbol(context, value, member.position, undefined, Mode.None), routines);
  }
  const operands = [first, new Argument(identifierNode(name, member.position)), ...rest];
  const variable = meaningsOf(context.scope, member)?.find(({ kind }) => isVariable(kind));
  const applied = variable && tryOperator(context, "()", dot, [new Argument(member), first, ...rest], expected, mode);
  if (applied) return applied;
  const dotted =
    (call && tryOperator(context, ".()", dot, operands, expected, mode)) ??
    tryOperator(context, ".", dot, operands, expected, mode);
  if (dotted) return dotted;
  return routines.length > 0 && (call || !context.checker.isTrial)
    ? failNoMember(context, dot, receiver, () => failMismatch(site, name, routines))
    : failNoMember(context, dot, receiver);
}

/** A call through a value. Routines of the same name get their turn if it does not fit. */
function callValue(site: CallSite, callee: Node, fallbacks: readonly Symbol[]): Node {
  const { context, node } = site;
  const type = typeOf(callee);
  const candidate = type.kind === TypeKind.Proc ? matchSignature(site, type) : undefined;
  if (candidate) return completeCall(site, candidate, callee);
  const called =
    tryCall(site, fallbacks) ??
    tryOperator(context, "()", node, [Argument.of(callee), ...site.operands], site.expected, site.mode);
  if (called) return called;
  if (type.kind === TypeKind.Proc || fallbacks.length > 0)
    failMismatch(site, undefined, type.kind === TypeKind.Proc ? [type] : fallbacks);
  return fail(node.position, `expression '${printNode(callee)}' cannot be called`);
}

function construct(context: Context, type: Type, node: Node): Node {
  const operands = node.children.slice(1);
  if (operands.length === 0 || operands[0].kind === NodeKind.ExprColonExpr)
    return checkObjectConstruction(context, type, node);
  if (operands.length > 1) fail(node.position, "a type conversion takes exactly one argument");
  if (operands[0].kind === NodeKind.ExprEqExpr) fail(operands[0].position, "object construction uses ':', not '='");
  if (type.kind === TypeKind.Class && type.classKind === TypeKind.TypeDesc)
    return checkTypeOf(context, operands[0], node.position);
  if (type.kind === TypeKind.Class && type.classKind === TypeKind.Static)
    return checkExpression(context, tree(NodeKind.StaticExpr, node.position, operands));
  if (type.kind === TypeKind.Class && (type.classKind === TypeKind.Lent || type.classKind === TypeKind.Sink))
    return typeNode(new Type(type.classKind, typeFrom(context, operands[0])), node.position);
  return checkConversion(context, type, operands[0], node.position);
}

function callExpression(site: CallSite, callee: Node): Node {
  const type = denotedType(callee);
  if (type) return construct(site.context, type, site.node);
  const symbols = isSymbolChoice(callee.kind)
    ? callee.children.map((child) => child.symbol)
    : callee.kind === NodeKind.Sym && isCallable(callee.symbol)
      ? [callee.symbol]
      : undefined;
  return symbols ? callOrFail(site, symbols[0].name, symbols.filter(isCallable)) : callValue(site, callee, []);
}

function callDotted(site: CallSite, dot: Node): Node {
  const { context, node, expected, mode, genericArguments } = site;
  const receiver = checkReceiver(context, dot);
  const member = genericArguments ? undefined : findMember(context, receiver, dot);
  if (member && denotedType(member)) return callExpression(site, member);
  const signature = member && typeOf(member).kind === TypeKind.Proc ? matchSignature(site, typeOf(member)) : undefined;
  if (signature) return completeCall(site, signature, member);
  const hasRoutines =
    !member ||
    dot.children[1].kind !== NodeKind.Ident ||
    routinesFor(context, requireName(dot.children[1]), dot).length > 0;
  if (member && skipDistinct(typeOf(member)).kind !== TypeKind.Proc) {
    const called = tryOperator(context, "()", node, [Argument.of(member), ...site.operands], expected, mode);
    if (called) return called;
  }
  return hasRoutines
    ? callWithReceiver(context, dot, receiver, node, expected, mode, genericArguments)
    : callValue(site, member, []);
}

function callNamed(site: CallSite, callee: Node, meanings: readonly Symbol[]): Node {
  const { context, node } = site;
  const name = requireName(callee.kind === NodeKind.DotExpr ? callee.children[1] : callee);
  const isLookedUp = callee.kind === NodeKind.Ident || callee.kind === NodeKind.AccQuoted;
  const visible = (): Symbol[] =>
    isLookedUp || callee.kind === NodeKind.Sym
      ? lookupAll(context.scope, name, isCallable, isOperatorCall(node.kind))
      : [];
  const value = meanings.find(
    (symbol) => !isCallable(symbol) && symbol.kind !== SymbolKind.EnumField && symbol.kind !== SymbolKind.Module,
  );
  if (!value) {
    const isOperator = isLookedUp && isOperatorCall(node.kind);
    const routines = isOperator || (isLookedUp && !meanings.some(isCallable)) ? visible() : meanings.filter(isCallable);
    if (routines.length === 0 && meanings.length === 0)
      failUndeclared(context.scope, name, callee.position, context.checker.isTrial);
    return callOrFail(site, name, routines.length === 0 ? visible() : routines);
  }
  const routines = meanings.length > 1 ? meanings.filter(isCallable) : [];
  const called = routines.length > 0 ? tryCall(site, routines) : undefined;
  if (called) return called;
  const type = typeNamedBy(context, callee);
  if (type && (node.children.length <= 2 || visible().length === 0)) return construct(context, type, node);
  const checked = checkSymbol(context, value, callee.position, undefined, Mode.None);
  return checked.kind === NodeKind.Sym && isCallable(checked.symbol)
    ? callExpression(site, checked)
    : callValue(site, checked, visible());
}

/** A shortcut for a name with many overloads. If none of those that it tries fits, all are tried for the error. */
function tryCrowdedCall(site: CallSite, name: Name): Node | undefined {
  const { context, node } = site;
  const narrow = narrowingFor(site, name);
  if (!narrow) return undefined;
  const routines = lookupAll(context.scope, name, isCallable, isOperatorCall(node.kind), narrow);
  return tryCall(
    site,
    isOperatorCall(node.kind) ? routines : routines.map((routine) => currentSelf(context.frame, routine)),
  );
}

function argumentsOf({ scope }: Context, call: Node): Argument[] {
  const written = call.children.slice(1);
  const calls = (intrinsic: Intrinsic): boolean => meaningsOf(scope, call.children[0])?.at(0)?.intrinsic === intrinsic;
  // What `compiles` is asked about may be no valid expression, as `a = b` between parentheses is not.
  if (written.length === 1 && written[0].kind === NodeKind.ExprEqExpr && calls("compiles"))
    return [new Argument(written[0])];
  // `quote("@") do: ...` writes the block last, though it is the first parameter.
  if (written.length === 2 && written[1].kind === NodeKind.StmtList && calls("quote")) written.reverse();
  return written.map(Argument.from);
}

export function checkCall(context: Context, node: Node, expected: Type | undefined, mode: Mode): Node {
  if (node.children.length === 0) fail(node.position, "illformed AST: a call without a callee");
  let [callee] = node.children;
  const isInSystem = callee.kind === NodeKind.DotExpr && isNamed(callee.children[0], "system");
  const operator = nameIn(isInSystem ? callee.last : callee)?.text;
  if (
    operator === "@" &&
    node.children.length === 2 &&
    (node.last.kind === NodeKind.Bracket || node.last.kind === NodeKind.TableConstr) &&
    expected?.kind === TypeKind.Seq
  ) {
    return checkSeqLiteral(context, node.last, expected);
  }
  if (operator === "[]" && node.children.length > 1) {
    const spelled = subscriptSpelledAsCall(context, node, expected, mode);
    if (spelled) return spelled;
  }
  const operands = argumentsOf(context, node);
  const plain = new CallSite(context, node, operands, expected, mode);
  const early = callee.kind === NodeKind.Ident ? tryCrowdedCall(plain, callee.name) : undefined;
  if (early) return early;
  let genericArguments: Node[] | undefined;
  let meanings = meaningsOf(context.scope, reopened(context, callee));
  if (callee.kind === NodeKind.BracketExpr) {
    const [head] = callee.children;
    const named = meaningsOf(context.scope, head);
    const isMethod = !named && head.kind === NodeKind.DotExpr && isGenericMethod(context, head);
    if (
      isMethod ||
      (named?.some((symbol) => isCallable(symbol) && settle(symbol).has(SymbolFlag.Generic) && !symbol.origin) &&
        named.every((symbol) => symbol.kind !== SymbolKind.Type))
    ) {
      [genericArguments, callee, meanings] = [callee.children.slice(1), head, named];
    }
  }
  const site = genericArguments ? new CallSite(context, node, operands, expected, mode, genericArguments) : plain;
  if (meanings) {
    const current = meanings.map((symbol) => currentSelf(context.frame, symbol));
    const mayBeMethod =
      callee.kind === NodeKind.DotExpr &&
      current.every(isCallable) &&
      sharesNameWithModule(context, callee.children[0]);
    return mayBeMethod ? (tryCall(site, current) ?? callDotted(site, callee)) : callNamed(site, callee, current);
  }
  if (callee.kind === NodeKind.DotExpr && !lookupQualified(context.scope, callee) && !denotedType(callee))
    return callDotted(site, callee);
  return callExpression(site, checkExpression(context, callee, undefined, Mode.AllowChoice));
}

/** `name.f(x)` can be a method call even though `name` is a module, if the same scope has a routine of that name. */
function sharesNameWithModule({ scope }: Context, left: Node): boolean {
  const nearest = left.kind === NodeKind.Ident ? lookupNearest(scope, left.name) : [];
  return nearest.some(isCallable) && nearest.some(({ kind }) => kind === SymbolKind.Module);
}

/** `x.f[T](y)`, where `f` is a generic routine and no field of `x`. */
function isGenericMethod(context: Context, dot: Node): boolean {
  const name = nameIn(dot.children[1]);
  if (!name || !routinesFor(context, name, dot).some((routine) => routine.has(SymbolFlag.Generic))) return false;
  return context.checker.trial(() => checkExpression(context.nested(), dot)) === undefined;
}

/** `` `[]`(T, int) `` can also mean a generic instance, which no routine gives. */
function subscriptSpelledAsCall(
  context: Context,
  node: Node,
  expected: Type | undefined,
  mode: Mode,
): Node | undefined {
  if (node.children[0].kind === NodeKind.Sym) return undefined;
  const head = meaningsOf(context.scope, node.children[1])?.at(0);
  const isGeneric = head && (head.kind === SymbolKind.Type || head.has(SymbolFlag.Generic));
  return isGeneric || node.children.length === 2
    ? checkExpression(context, tree(NodeKind.BracketExpr, node.position, node.children.slice(1)), expected, mode)
    : undefined;
}
