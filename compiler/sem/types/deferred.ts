import { isAtom, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context } from "../context.ts";
import type { Module } from "../model/program.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { Type, TypeKind } from "../model/type.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { lookupNearest, meaningsOf } from "../scopes/lookup.ts";
import { Scope } from "../scopes/scope.ts";
import { bindDependentExpression } from "../templates/binding.ts";
import { boundSymbol, isDependent, isOpen, substitute, type Bindings } from "./patterns.ts";
import { indexTypeFor } from "./ranges.ts";
import { typeArgumentFrom, typeFrom } from "./type-expressions.ts";

/** What the expression of a deferred type is read as, once it can be. */
export type Reading = "type" | "index" | "argument";

interface Deferral {
  readonly reading: Reading;
  readonly unknowns: readonly Symbol[];
  readonly module: Module;
}

const deferrals = new WeakMap<Node, Deferral>();

function isUnknown(symbol: Symbol): boolean {
  if (symbol.kind === SymbolKind.GenericParameter) return true;
  if (symbol.kind === SymbolKind.Type) return symbol.type.symbol !== symbol && isDependent(symbol.type);
  if (symbol.kind !== SymbolKind.Parameter || symbol.owner?.type.kind === TypeKind.Proc) return false;
  return isDependent(symbol.type) || symbol.type.kind === TypeKind.Untyped || symbol.type.kind === TypeKind.Typed;
}

/** The generic parameters in an expression, and the parameters whose types depend on one. */
export function unknownsIn(context: Context, node: Node, found: Symbol[] = []): Symbol[] {
  if (node.kind === NodeKind.Ident || node.kind === NodeKind.Sym) {
    const symbol =
      node.kind === NodeKind.Sym
        ? currentSelf(context.frame, node.symbol)
        : lookupNearest(context.scope, node.name).at(0);
    if (symbol && isUnknown(symbol) && !found.includes(symbol)) found.push(symbol);
  } else if (node.kind === NodeKind.DotExpr) {
    // `Matrix.T` in a signature means the `T` of the parameter that is a `Matrix`.
    const named = context.frame.classParameters?.size ? meaningsOf(context.scope, node.children[0])?.at(0) : undefined;
    const type = named?.kind === SymbolKind.Type ? context.frame.classParameters?.get(named.type) : undefined;
    if (named && type) found.push(Object.assign(named.clone(), { kind: SymbolKind.GenericParameter, type }));
    else unknownsIn(context, node.children[0], found);
  } else if (node.kind === NodeKind.ExprColonExpr || node.kind === NodeKind.ExprEqExpr)
    unknownsIn(context, node.last, found);
  else if (!isAtom(node.kind) && !isSymbolChoice(node.kind))
    for (const child of node.children) unknownsIn(context, child, found);
  return found;
}

/** The deferred type for an expression that has unknowns in it, or nothing where it can be checked now. */
export function deferIfDependent(context: Context, node: Node, reading: Reading): Type | undefined {
  const unknowns = unknownsIn(context, node);
  if (unknowns.length === 0) return undefined;
  const type = new Type(TypeKind.Deferred);
  const bound = bindDependentExpression(context, node, unknowns);
  type.expression = bound.withChildren(bound.children);
  deferrals.set(type.expression, { reading, unknowns, module: context.module });
  return type;
}

export const unknownsOf = (type: Type): readonly Symbol[] =>
  (type.expression && deferrals.get(type.expression)?.unknowns) ?? [];

/** A scope below the site's in which the unknowns have their meanings, or nothing while one is unbound. */
export function contextWithUnknowns(
  site: Context,
  unknowns: readonly Symbol[],
  bindings: Bindings,
  position: Position,
): Context | undefined {
  const scope = new Scope(site.scope);
  for (const unknown of unknowns) {
    const type = bindings.get(unknown.type) ?? substitute(site, unknown.type, bindings, position);
    if (type === unknown.type || (isDependent(type) && unknown.kind === SymbolKind.Parameter)) return undefined;
    const isValue = unknown.kind === SymbolKind.Parameter && (type.kind !== TypeKind.Static || isOpen(type));
    // A parameter of a macro would count as a tree.
    const kind = site.owner.kind === SymbolKind.Macro && type.kind < TypeKind.TypeDesc ? SymbolKind.Let : unknown.kind;
    scope.add(
      isValue
        ? Object.assign(unknown.clone(), { type, kind, owner: site.owner })
        : boundSymbol(unknown, type, site.owner),
    );
  }
  return site.withScope(scope);
}

export function resolveDeferred(site: Context, type: Type, bindings: Bindings, position: Position): Type | undefined {
  const { expression } = type;
  const deferral = expression && deferrals.get(expression);
  const context =
    deferral && contextWithUnknowns(site, deferral.unknowns, bindings, position)?.befriending(deferral.module);
  if (!context) return undefined;
  const read = { type: typeFrom, index: indexTypeFor, argument: typeArgumentFrom }[deferral.reading];
  return site.checker.following(position, () => read(context, expression));
}
