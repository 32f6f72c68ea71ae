import type { Module } from "../model/program.ts";
import { isVariable, symbolHorizon, type Symbol } from "../model/symbol.ts";
import type { Type } from "../model/type.ts";
import type { SourceModule } from "../modules/source-module.ts";
import { SymbolTable } from "./symbol-table.ts";

export { SymbolTable };

export enum Hidden {
  Nothing,
  /** A concept's body sees the routines and types around its use, but not the local variables. */
  Variables,
  /** An instance sees only the top level of the module whose call made it. */
  Locals,
}

export class Scope {
  symbols: SymbolTable | undefined = undefined;
  /** Symbols that `{.disabled.}` took out of lookup, kept for error messages. */
  disabled: Symbol[] | undefined = undefined;
  /** The types whose private fields `privateAccess` has opened. */
  opened: (Type | Module)[] | undefined = undefined;
  /** Symbols of the enclosing scopes with an id from this one on are not visible. */
  horizon = Infinity;
  /** What of the enclosing scopes cannot be seen from here. */
  hides = Hidden.Nothing;
  /** The routines that a `bind` statement here passes on to the instances that are made below it. */
  bound: Symbol[] | undefined = undefined;
  /** In a generic type's instance: the place that asked for it, whose top level is searched last. */
  site: Scope | undefined = undefined;
  /** Holds what a call's arguments declare, until it is known whether the call keeps them. */
  isProvisional = false;
  /** Set on a module's top-level scope. */
  module: SourceModule | undefined = undefined;

  constructor(readonly parent: Scope | undefined) {}

  /** The scope that a declaration made here ends up in. */
  get declaring(): Scope {
    return this.isProvisional && this.parent ? this.parent.declaring : this;
  }

  /** Those of this scope's symbols that an inner scope can see. */
  visible(symbols: readonly Symbol[], horizon: number, hidden: Hidden): Symbol[] {
    const isHidden = (symbol: Symbol): boolean =>
      hidden === Hidden.Locals ? !this.bound?.includes(symbol) : hidden === Hidden.Variables && isVariable(symbol.kind);
    return symbols.filter((symbol) => symbol.id < horizon && (this.module !== undefined || !isHidden(symbol)));
  }

  add(symbol: Symbol): void {
    (this.symbols ??= new SymbolTable()).add(symbol);
  }

  remove(symbol: Symbol): void {
    this.symbols?.remove(symbol);
  }

  frozen(): Scope {
    const scope = new Scope(this);
    scope.horizon = symbolHorizon();
    return scope;
  }
}
