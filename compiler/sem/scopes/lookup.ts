import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { isRoutine, isVariable, type Symbol, SymbolKind } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { SourceModule } from "../modules/source-module.ts";
import { placeText } from "./lookup-errors.ts";
import { nameIn, requireName } from "./names.ts";
import { Hidden, Scope } from "./scope.ts";

export const isOverloadable = (symbol: Symbol): boolean =>
  isRoutine(symbol.kind) || symbol.kind === SymbolKind.EnumField;

export function settle(symbol: Symbol): Symbol {
  const { pending } = symbol;
  if (pending) {
    symbol.pending = undefined;
    pending();
  }
  return symbol;
}

/** What a search makes of the symbols that one scope, or the imports, have under a name. */
interface Search {
  /** Whether the routines that came with an `{.attached.}` type are among them. */
  readonly attached: boolean;
  /** Leaves out symbols that cannot matter, before each is tested for being visible. */
  readonly narrow: ((level: readonly Symbol[]) => readonly Symbol[]) | undefined;
  /** Receives the symbols of all levels. Without it, the search ends at the first level that has any. */
  readonly found: Symbol[] | undefined;
  readonly test: (symbol: Symbol) => boolean;
}

const none: readonly Symbol[] = [];

function collect(found: Symbol[], level: readonly Symbol[], test: Search["test"]): void {
  const mayRepeat = found.length > 0;
  for (const symbol of level) if (test(symbol) && !(mayRepeat && found.includes(symbol))) found.push(symbol);
}

/** Goes through the symbols of one name, level by level from the innermost scope to the imports. */
function searchLevels(start: Scope, key: string, search: Search): readonly Symbol[] {
  const { attached, narrow, found, test } = search;
  let horizon = Infinity;
  let hidden = Hidden.Nothing;
  let site: Scope | undefined;
  let pure = none;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    let level = scope.symbols?.get(key);
    if (level) {
      if (narrow) level = narrow(level);
      if (hidden !== Hidden.Nothing || horizon !== Infinity) level = scope.visible(level, horizon, hidden);
      if (found) collect(found, level, test);
      else if (level.length > 0) return level;
    }
    if (scope.module) {
      const imported = scope.module.findImported(key, horizon, attached);
      if (found) collect(found, narrow ? narrow(imported) : imported, test);
      else if (imported.length > 0) return imported;
      pure = scope.module.findPureFields(key);
      if (found) collect(found, pure, test);
    }
    if (scope.horizon < horizon) horizon = scope.horizon;
    if (scope.hides > hidden) hidden = scope.hides;
    site ??= scope.site;
  }
  const atSite = site ? searchLevels(site, key, search) : none;
  return atSite.length > 0 ? atSite : pure;
}

const nearestLevel: Search = { attached: false, narrow: undefined, found: undefined, test: () => true };

/** The symbols of that name in the innermost scope that has any. */
export const lookupNearest = (scope: Scope, name: Name): readonly Symbol[] =>
  searchLevels(scope, name.key, nearestLevel);

/** Every visible symbol of that name that passes the test, innermost first. */
export function lookupAll(
  scope: Scope,
  name: Name,
  test: Search["test"],
  attached = false,
  narrow?: Search["narrow"],
): Symbol[] {
  const found: Symbol[] = [];
  searchLevels(scope, name.key, { attached, narrow, found, test });
  found.forEach(settle);
  return found;
}

const isLocal = ({ owner }: Symbol): boolean => owner !== undefined && (isRoutine(owner.kind) || isLocal(owner));

/** How deep the scope is that declares a symbol. Between equal overloads the deeper one wins. */
export function scopeDepth(start: Scope, symbol: Symbol): number {
  let depth = 0;
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    if (depth > 0 || scope.symbols?.get(symbol.name.key)?.includes(symbol)) depth++;
  }
  return depth === 0 && isLocal(symbol) ? 2 : depth;
}

export function failAmbiguous(node: Node, symbols: readonly Symbol[]): never {
  const choices = symbols.map(
    (symbol) => `${symbol.owner?.name.text ?? "system"}.${symbol.name.text}, declared at ${placeText(symbol.position)}`,
  );
  fail(node.position, `ambiguous identifier: '${symbols[0].name.text}' -- use one of the following:`, ...choices);
}

/** A module's name gives way to anything else that is called the same. */
function withoutModules(symbols: readonly Symbol[]): readonly Symbol[] {
  if (symbols.length < 2) return symbols;
  const others = symbols.filter((symbol) => symbol.kind !== SymbolKind.Module);
  return others.length > 0 ? others : symbols;
}

/** A deprecated alias gives way to another of the same type, as system's `PInt32` does to wintypes' `PINT32`. */
function withoutDeprecatedTwins(symbols: readonly Symbol[]): readonly Symbol[] {
  if (symbols.length < 2 || symbols.some((symbol) => symbol.kind !== SymbolKind.Type)) return symbols;
  const current = symbols.filter((symbol) => symbol.attributes.deprecated === undefined);
  const isTwin = (symbol: Symbol) => symbol.type && current[0].type && sameType(symbol.type, current[0].type);
  return current.length === 1 && symbols.every(isTwin) ? current : symbols;
}

/** What a name means on its own: the nearest symbols, or every overload where the nearest can be overloaded. */
export function lookupMeanings(scope: Scope, name: Name): readonly Symbol[] {
  const nearest = lookupNearest(scope, name);
  if (nearest.length === 0) return nearest;
  if (withoutModules(nearest).every(isOverloadable)) return lookupAll(scope, name, isOverloadable);
  if (nearest[0].kind === SymbolKind.Module && nearest.length === 1) {
    const others = lookupAll(scope, name, (symbol) => symbol.kind !== SymbolKind.Module);
    if (others.length > 0) return isOverloadable(others[0]) ? others.filter(isOverloadable) : [others[0]];
  }
  return withoutDeprecatedTwins(withoutModules(nearest).map(settle));
}

/** The module symbol that a node names, if it does. */
export function moduleNamedBy(scope: Scope, node: Node): Symbol | undefined {
  if (node.kind === NodeKind.Sym) return node.symbol.kind === SymbolKind.Module ? node.symbol : undefined;
  const name = node.kind === NodeKind.Ident || node.kind === NodeKind.AccQuoted ? nameIn(node) : undefined;
  const nearest = name ? lookupNearest(scope, name) : none;
  // A module may give its own name to a variable.
  if (nearest.some(({ kind }) => isVariable(kind))) return undefined;
  const modules = nearest.filter((symbol) => symbol.kind === SymbolKind.Module);
  if (modules.some((module) => module.imported !== modules[0].imported)) failAmbiguous(node, modules);
  return (
    modules.find((module) => module.imported instanceof SourceModule && module.imported.isOpenedBy(module)) ??
    modules[0]
  );
}

/** The meanings of `module.name`, or nothing where the left side is not a module. */
export function lookupQualified(scope: Scope, node: Node): readonly Symbol[] | undefined {
  const qualifier = moduleNamedBy(scope, node.children[0]);
  const name = qualifier && nameIn(node.children[1]);
  if (!name || !(qualifier.imported instanceof SourceModule)) return undefined;
  const found = qualifier.imported.findThrough(qualifier, name.key);
  // Something else of the module's name may have that member.
  if (found.length === 0 && node.children[0].kind !== NodeKind.Sym) {
    if (lookupMeanings(scope, qualifier.name).some((symbol) => symbol.kind !== SymbolKind.Module)) return undefined;
  }
  return withoutModules(found).map(settle);
}

/** The symbols that a name in any of its forms stands for, or nothing where the node is not a name. */
export function meaningsOf(scope: Scope, node: Node): readonly Symbol[] | undefined {
  if (node.kind === NodeKind.Ident) return lookupMeanings(scope, node.name);
  if (node.kind === NodeKind.Sym) return [settle(node.symbol)];
  if (node.kind === NodeKind.OpenSym) {
    const horizon = node.payload instanceof Scope ? node.payload.horizon : Infinity;
    const [nearest] = lookupNearest(scope, requireName(node));
    const isInjected =
      nearest && nearest.id >= horizon && (nearest.owner?.kind !== SymbolKind.Module || scopeDepth(scope, nearest) > 1);
    return isInjected ? lookupMeanings(scope, nearest.name) : meaningsOf(scope, node.children[0]);
  }
  if (node.kind === NodeKind.DotExpr) return lookupQualified(scope, node);
  const name = nameIn(node);
  if (!name) return undefined;
  if (!isSymbolChoice(node.kind)) return lookupMeanings(scope, name);
  const bound = node.children.map((child) => settle(child.symbol));
  if (node.kind === NodeKind.ClosedSymChoice) return bound;
  return [...new Set([...bound, ...lookupAll(scope, name, isOverloadable)])];
}
