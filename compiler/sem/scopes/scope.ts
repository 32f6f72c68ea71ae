import type { Module } from "../model/program.ts";
import { symbolHorizon, type Symbol } from "../model/symbol.ts";
import type { Type } from "../model/type.ts";
import type { SourceModule } from "../modules/source-module.ts";

/** Symbols by the key of their name. */
export class SymbolTable extends Map<string, Symbol[]> {
  add(symbol: Symbol, key = symbol.name.key): void {
    const known = this.get(key);
    if (!known) this.set(key, [symbol]);
    else if (!known.includes(symbol)) known.push(symbol);
  }

  *symbols(): Iterable<Symbol> {
    for (const list of this.values()) yield* list;
  }
}

export class Scope {
  symbols: SymbolTable | undefined = undefined;
  /** Symbols that `{.disabled.}` took out of lookup, kept for error messages. */
  disabled: Symbol[] | undefined = undefined;
  /** The types whose private fields `privateAccess` has opened. */
  opened: (Type | Module)[] | undefined = undefined;
  /** Symbols of the enclosing scopes with an id from this one on are not visible. */
  horizon = Infinity;
  /** An instance sees the routines and types around the call that made it, but not the local variables. */
  hidesLocals = false;
  /** Holds what a call's arguments declare, until it is known whether the call keeps them. */
  isProvisional = false;
  /** Set on a module's top-level scope. */
  module: SourceModule | undefined = undefined;

  constructor(readonly parent: Scope | undefined) {}

  /** The scope that a declaration made here ends up in. */
  get declaring(): Scope {
    return this.isProvisional && this.parent ? this.parent.declaring : this;
  }

  add(symbol: Symbol): void {
    (this.symbols ??= new SymbolTable()).add(symbol);
  }

  remove(symbol: Symbol): void {
    const { key } = symbol.name;
    const others = this.symbols?.get(key)?.filter((known) => known !== symbol);
    if (others) this.symbols?.set(key, others);
  }

  frozen(): Scope {
    const scope = new Scope(this);
    scope.horizon = symbolHorizon();
    return scope;
  }
}
