import type { Name } from "../../syntax/name.ts";
import { isAtom, isSymbolChoice, NodeKind } from "../../syntax/node-kind.ts";
import { Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { Position } from "../../syntax/source.ts";
import { markUsed } from "../analysis/unused.ts";
import type { Context } from "../context.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { TypeFlag } from "../model/type.ts";
import { failUndeclared } from "../scopes/lookup-errors.ts";
import { isOverloadable, lookupAll, lookupMeanings } from "../scopes/lookup.ts";
import { requireName } from "../scopes/names.ts";
import type { Scope } from "../scopes/scope.ts";

export interface BinderRules {
  /** The template whose body is bound. Its parameters become symbols, and what it declares gets names of its own. */
  readonly template?: Symbol;
  /** Whether a symbol gets its meaning anew in each instance, so that its name must stay a name. */
  readonly staysOpen: (symbol: Symbol) => boolean;
  /** Whether a name that means nothing is an error. */
  readonly isStrict?: boolean;
  /** Whether even a routine without overloads may gain some where the code is used. */
  readonly opensRoutines?: boolean;
}

/** A name that the bound code declares itself. */
interface Local {
  /** What stands for the name until each expansion makes it unique. */
  readonly placeholder?: Symbol;
  readonly isRoutine: boolean;
  /** A parameter of an inner template, which replaces even the name of a field. */
  standsForNames?: boolean;
}

const bareSymbol = (symbol: Symbol, position: Position): Node => new Node(NodeKind.Sym, position, [], symbol);

/** A bound name: one symbol, or a choice that is open to the overloads at the place of use, or closed to them. */
export function boundName(symbols: readonly Symbol[], rule: "closed" | "open" | "forceOpen", position: Position): Node {
  if (symbols.length === 1 && (rule !== "forceOpen" || !isOverloadable(symbols[0])))
    return bareSymbol(symbols[0], position);
  return tree(
    rule === "closed" ? NodeKind.ClosedSymChoice : NodeKind.OpenSymChoice,
    position,
    symbols.map((symbol) => bareSymbol(symbol, position)),
  );
}

/** The field of a pure enum is bound only where its name means nothing else. */
function withoutPureFields(meanings: readonly Symbol[]): readonly Symbol[] {
  const others = meanings.filter(({ kind, type }) => kind !== SymbolKind.EnumField || !type.has(TypeFlag.Pure));
  return others.length > 0 ? others : meanings;
}

/** The names that a template or a generic can see at one point of its body, and what each is bound to there. */
export class BoundNames {
  private readonly scopes: Map<string, Local>[] = [new Map()];
  readonly mixins = new Set<string>();
  readonly binds = new Set<string>();
  readonly home: Scope;
  readonly isDirty: boolean;
  /** Under `openSym`, a bound name gives way to a local that a template or a macro declares later. */
  private readonly yieldsToInjected: boolean;
  private lenience = 0;
  /** A template or a macro that has not been expanded may have declared anything. */
  mayHaveInjected = false;

  constructor(
    private readonly context: Context,
    private readonly rules: BinderRules,
  ) {
    this.home = context.scope.frozen();
    this.yieldsToInjected = context.isEnabled("openSym") || (!rules.template && context.isEnabled("genericsOpenSym"));
    this.isDirty = rules.template?.has(SymbolFlag.Dirty) ?? false;
  }

  declareLocal(name: Name): void {
    this.innermost.set(name.key, { isRoutine: false });
  }

  /** Declares a name of the bound code. If each expansion renames it, the result stands for it until then. */
  declare(name: Name, position: Position, isRenamed: boolean, isRoutine: boolean): Node | undefined {
    const { template } = this.rules;
    const placeholder =
      isRenamed && template && !this.isDirty
        ? (this.innermost.get(name.key)?.placeholder ?? new Symbol(SymbolKind.Temporary, name, position, template))
        : undefined;
    this.innermost.set(name.key, { placeholder, isRoutine });
    return placeholder && bareSymbol(placeholder, position);
  }

  /** Says that what the innermost scope has declared so far are the parameters of an inner template. */
  noteTemplateParameters(): void {
    for (const local of this.innermost.values()) local.standsForNames = true;
  }

  private get innermost(): Map<string, Local> {
    return this.scopes[this.scopes.length - 1];
  }

  local(name: Name): Local | undefined {
    return this.scopes.findLast((scope) => scope.has(name.key))?.get(name.key);
  }

  scoped<T>(work: () => T): T {
    this.scopes.push(new Map());
    const result = work();
    this.scopes.pop();
    return result;
  }

  leniently<T>(work: () => T): T {
    this.lenience++;
    const result = work();
    this.lenience--;
    return result;
  }

  templateParameter(node: Node): Node | undefined {
    const { template } = this.rules;
    if (!template || (node.kind !== NodeKind.Ident && node.kind !== NodeKind.Sym && !isSymbolChoice(node.kind)))
      return undefined;
    if (node.kind === NodeKind.Sym) {
      const self = this.context.frame.replacements?.get(node.symbol) ?? node.symbol;
      if (self.owner === template) return bareSymbol(self, node.position);
      if (self.has(SymbolFlag.Generated)) return undefined;
    }
    const inner = this.local(requireName(node));
    if (inner?.standsForNames && inner.placeholder) return bareSymbol(inner.placeholder, node.position);
    const parameter = this.context.scope.symbols?.get(requireName(node).key)?.at(0);
    return parameter?.owner === template ? bareSymbol(parameter, node.position) : undefined;
  }

  /** A field's name, say, is never looked up, but a template's parameter can still stand for it. */
  parametersOnly = (node: Node): Node => {
    if (!this.rules.template) return node;
    return (
      this.templateParameter(node) ??
      (isAtom(node.kind) || isSymbolChoice(node.kind)
        ? node
        : node.withChildren(node.children.map(this.parametersOnly)))
    );
  };

  /** Bound code may never be checked, so whatever it may mean by a name counts as used. */
  markMentioned(name: Name): void {
    const { context } = this;
    if (context.module.isLibrary || !context.checker.usage) return;
    lookupAll(this.home, name, (symbol) => (markUsed(context, symbol), false));
  }

  bind(node: Node, name: Name): Node {
    const { position } = node;
    const local = this.local(name);
    if (local?.placeholder) return bareSymbol(local.placeholder, position);
    this.markMentioned(name);
    const isForced = this.binds.has(name.key);
    if ((local && !local.isRoutine) || (this.isDirty && !isForced) || name.text === "_") return node;
    const meanings = withoutPureFields(
      local ? lookupAll(this.home, name, isOverloadable) : lookupMeanings(this.home, name),
    );
    if (meanings.length === 0) {
      const isExpected =
        local ||
        this.mixins.has(name.key) ||
        name.key === "nimvm" ||
        name.key === "ismainmodule" ||
        name.key === "result";
      if (this.rules.isStrict && !isExpected && this.lenience === 0 && !this.mayHaveInjected)
        failUndeclared(this.home, name, position, false);
      return node;
    }
    if (meanings.some(this.rules.staysOpen) || meanings[0].kind === SymbolKind.Module) return node;

    if (this.mixins.has(name.key) && !meanings.every(isOverloadable)) return node;
    const isOpen =
      local !== undefined ||
      // A template that names itself may mean an overload that only its user can see.
      meanings[0] === this.rules.template ||
      this.mixins.has(name.key) ||
      this.rules.opensRoutines ||
      (meanings[0].kind === SymbolKind.EnumField && meanings.length > 1);
    const bound = boundName(
      meanings,
      isForced || !meanings.every(isOverloadable) ? "closed" : isOpen ? "forceOpen" : "open",
      position,
    );
    if (isForced) return bound;
    bound.flags |= NodeFlag.BoundByDefault;
    return this.yieldsToInjected ? new Node(NodeKind.OpenSym, position, [bound], this.home) : bound;
  }

  /** An enclosing template may have bound a name that this code declares for itself. */
  rebind(node: Node): Node {
    const { template } = this.rules;
    if (node.kind === NodeKind.OpenSymChoice && !template) return this.withLocalRoutines(node, requireName(node));
    if (node.kind !== NodeKind.Sym || node.symbol.owner === template) return node;
    if (node.symbol.has(SymbolFlag.Generated)) return this.templateParameter(node) ?? node;
    const placeholder = this.local(requireName(node))?.placeholder;
    return placeholder?.position === node.symbol.position ? bareSymbol(placeholder, node.position) : node;
  }

  /** A generic inside a generic can call the routines that were declared after the outer one was bound. */
  private withLocalRoutines(choice: Node, name: Name): Node {
    const isNew = (symbol: Symbol): boolean =>
      isOverloadable(symbol) &&
      symbol.owner?.kind !== SymbolKind.Module &&
      !choice.children.some((known) => known.symbol === symbol);
    const added = this.context.frame.parent?.isRoutine ? lookupAll(this.home, name, isNew) : [];
    return choice.withChildren([...added.map((symbol) => bareSymbol(symbol, choice.position)), ...choice.children]);
  }
}
