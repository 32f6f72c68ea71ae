import { fail } from "../../diagnostics/diagnostic.ts";
import { nameOf, type Name } from "../../syntax/name.ts";
import { isAtom, NodeKind } from "../../syntax/node-kind.ts";
import { identifierNode, Node, NodeFlag } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import type { Context } from "../context.ts";
import { symbolNode } from "../model/literals.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { currentSelf } from "../scopes/declarations.ts";
import { lookupMeanings } from "../scopes/lookup.ts";
import { Scope } from "../scopes/scope.ts";
import { Binder } from "./binder.ts";
import { boundName } from "./bound-names.ts";

/** `inner` is the inside of the template, with its parameters in scope. */
export function bindTemplateBody(inner: Context, body: Node): Node {
  const isQuote = inner.owner.has(SymbolFlag.Anonymous);
  // `result` in a quote means that of the generated code, not the macro's own.
  // A parameter of a routine around the template is looked up again where the template is used.
  const staysOpen = (symbol: Symbol): boolean =>
    (isQuote && symbol.kind === SymbolKind.Result) ||
    (symbol.kind === SymbolKind.Parameter && symbol.owner !== inner.owner);
  const bound = new Binder(inner, { template: inner.owner, staysOpen }).bind(body);
  return bound.kind === NodeKind.StmtList && bound.children.length === 1 ? bound.children[0] : bound;
}

export function bindGenericBody(inner: Context, body: Node): Node {
  const isStrict = !inner.module.isLibrary && !inner.owner.has(SymbolFlag.Anonymous);
  const binder = new Binder(inner, { staysOpen: (symbol) => symbol.owner === inner.owner, isStrict });
  binder.names.declareLocal(nameOf("result"));
  return binder.bind(body);
}

/** Binds an expression of a signature, which is checked later with the unknowns declared by name. */
export function bindDependentExpression(
  context: Context,
  node: Node,
  unknowns: readonly Symbol[],
  opensRoutines = false,
): Node {
  const isUnknown = (symbol: Symbol): boolean =>
    unknowns.some(({ name, position }) => name === symbol.name && position === symbol.position);
  const named = (part: Node): Node => {
    if (part.kind === NodeKind.Sym && isUnknown(currentSelf(context.frame, part.symbol)))
      return identifierNode(part.symbol.name, part.position);
    return isAtom(part.kind) ? part : part.withChildren(part.children.map(named));
  };
  return new Binder(context, { staysOpen: isUnknown, opensRoutines }).bind(unknowns.length > 0 ? named(node) : node);
}

/** A concept sees its own module's routines as well as those where it is matched. */
export function bindConceptBody(home: Context, body: Node, locals: readonly Symbol[]): Node {
  const binder = new Binder(home, { staysOpen: () => false, opensRoutines: true });
  for (const local of locals) binder.names.declareLocal(local.name);
  return binder.bind(body);
}

/** A generic type's body is checked only in its instances, but a misspelt name in it shows at once. */
export function verifyGenericTypeBody(context: Context, parameters: readonly Symbol[], body: Node): void {
  const binder = new Binder(context, { staysOpen: () => true, isStrict: true });
  for (const parameter of parameters) binder.names.declareLocal(parameter.name);
  binder.bind(body);
}

export function bindSymbol(
  context: Context,
  name: Name,
  rule: "closed" | "open" | "forceOpen",
  position: Position,
): Node {
  const meanings = lookupMeanings(context.scope, name);
  if (meanings.length === 0) fail(position, `undeclared identifier: '${name.text}'`);
  for (const symbol of meanings) markUsed(context, symbol);
  const bound = boundName(meanings, rule, position);
  return bound.kind === NodeKind.Sym
    ? Object.assign(symbolNode(bound.symbol, position), { type: bound.symbol.type })
    : bound.withChildren(meanings.map((symbol) => symbolNode(symbol, position)));
}

/** `genericsOpenSym` also acts where bound code is used: there a name gives way to a local that has been injected. */
export function reopened(context: Context, name: Node): Node {
  if (!(name.flags & NodeFlag.BoundByDefault) || !context.isEnabled("genericsOpenSym")) return name;
  const bound = name.kind === NodeKind.Sym ? name : name.children[0];
  return new Node(
    NodeKind.OpenSym,
    name.position,
    [name],
    Object.assign(new Scope(undefined), { horizon: bound.symbol.id + 1 }),
  );
}
