import { fail } from "../../diagnostics/diagnostic.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import type { Context, Frame } from "../context.ts";
import { isRoutine, isVariable, Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { possibleTwins } from "./anchors.ts";
import { placeText } from "./lookup-errors.ts";
import { isOverloadable } from "./lookup.ts";
import { requireName, writtenName, type DeclaredName } from "./names.ts";

/** Whether a `Sym` in the place of a declared name is that symbol's own declaration, not just a way to spell a name. */
export function declaresItself(node: Node, kind: SymbolKind): boolean {
  if (node.kind !== NodeKind.Sym) return false;
  const { symbol } = node;
  if (symbol.has(SymbolFlag.Generated)) return true;
  return (
    symbol.position === node.position &&
    (symbol.kind === kind ||
      (isVariable(kind) && isVariable(symbol.kind)) ||
      (isRoutine(kind) && isRoutine(symbol.kind)))
  );
}

/** Gives a symbol that may need a C name its place among those of its owner. */
export function place({ checker }: Context, symbol: Symbol): Symbol {
  const { kind, owner } = symbol;
  if (kind === SymbolKind.Parameter || kind === SymbolKind.Label) return symbol;
  // A generic type's instances are checked at the top level of its module, but in no fixed order.
  const isOutOfOrder = checker.instantiationDepth > 0 && owner?.imported?.isLibrary === false;
  if (!isOutOfOrder) checker.keys.declare(symbol);
  return symbol;
}

export const symbolFor = (context: Context, node: Node, kind: SymbolKind): Symbol =>
  place(context, declaredSymbol(context, node, kind));

/**
 * The symbol that a declaration introduces. One from `genSym` is adopted. When a checked tree is checked again, a
 * local gets a successor, because the first tree may still be in use; anything else keeps its symbol.
 */
function declaredSymbol(context: Context, node: Node, kind: SymbolKind): Symbol {
  const { owner, frame } = context;

  if (!declaresItself(node, kind)) return new Symbol(kind, requireName(node), node.position, owner);
  const { symbol } = node;
  const isLocal =
    (frame.isRoutine && symbol.owner !== owner) ||
    kind === SymbolKind.Label ||
    kind === SymbolKind.GenericParameter ||
    (isVariable(kind) && (frame.isRoutine || !symbol.has(SymbolFlag.Global)));
  if (!symbol.owner || !isLocal) {
    frame.replacements?.delete(symbol);
    if (!symbol.owner) symbol.position = node.position;
    return Object.assign(symbol, { kind, owner });
  }
  const successor = new Symbol(kind, symbol.name, node.position, owner);
  successor.flags = symbol.flags & SymbolFlag.Generated;
  (frame.replacements ??= new Map()).set(symbol, successor);
  context.checker.checkedArguments.forget();
  return successor;
}

export function currentSelf(start: Frame, symbol: Symbol): Symbol {
  for (let frame: Frame | undefined = start; frame; frame = frame.parent) {
    const successor = frame.replacements?.get(symbol);
    if (successor) return successor;
  }
  return symbol;
}

/** The symbol for `name*`, marked as exported but not in scope yet. */
export function symbolForName(context: Context, name: DeclaredName, kind: SymbolKind): Symbol {
  const symbol = symbolFor(context, name.node, kind);
  if (name.isExported) {
    if (!context.isTopLevel) fail(name.node.position, "'export' is only allowed at top level");
    symbol.flags |= SymbolFlag.Exported;
  }
  return symbol;
}

export function failRedefinition(position: Position, previous: Symbol): never {
  fail(position, `redefinition of '${previous.name.text}'; previous declaration here: ${placeText(previous.position)}`);
}

/** Whether a declaration is only checked again, as each use of a template's typed argument is. */
const isRepeated = (context: Context, known: Symbol, symbol: Symbol): boolean =>
  currentSelf(context.frame, known) === symbol || writtenName(symbol.name).key !== symbol.name.key;

/** Puts a symbol into the current scope, and into the module's interface if it is exported. */
export function declare(context: Context, symbol: Symbol): void {
  const { scope, module } = context;
  if (symbol.attributes.disabled) {
    (scope.declaring.disabled ??= []).push(symbol);
    return;
  }
  if (symbol.name.text === "_") return;
  if (!module.isLibrary) context.checker.usage?.noteDeclaration(context, symbol);
  if (!symbol.has(SymbolFlag.Generated)) {
    for (const known of possibleTwins(scope, symbol)) {
      if (known === symbol || known.kind === SymbolKind.Module || symbol.kind === SymbolKind.Module) continue;
      // A typed argument declares a type again, after the expansion has made another of that name.
      if (known.kind === SymbolKind.Type && symbol.kind === SymbolKind.Type && symbol.id < known.id) return;
      if (known.position === symbol.position && isRepeated(context, known, symbol)) scope.remove(known);
      else if (!isOverloadable(known) || !isOverloadable(symbol)) failRedefinition(symbol.position, known);
    }
    scope.add(symbol);
  } else if (symbol.kind === SymbolKind.Template) {
    // A template is found by its name even if `genSym` made it, and the latest such one counts.
    for (const known of scope.symbols?.get(symbol.name.key) ?? [])
      if (known.has(SymbolFlag.Generated)) scope.remove(known);
    scope.add(symbol);
  }
  if (symbol.has(SymbolFlag.Exported) && scope === module.scope) module.exports.add(symbol);
}
