import { nameOf } from "../../syntax/name.ts";
import type { Node } from "../../syntax/node.ts";
import type { ByteString, SourceFile } from "../../syntax/source.ts";
import type { Module } from "../model/program.ts";
import { Symbol, SymbolFlag, SymbolKind } from "../model/symbol.ts";
import { Scope } from "../scopes/scope.ts";
import { crowd, noteLength, SymbolTable } from "../scopes/symbol-table.ts";

/** One `import` or `from` of one module. */
export interface Import {
  readonly module: SourceModule;
  /** The symbol horizon at the import: code that is checked late does not see the imports below it. */
  readonly order: number;
  /** `{.all.}` */
  readonly seesPrivate: boolean;
  /** The symbols that `from` names. Absent for a whole module. */
  readonly only?: SymbolTable;
  readonly except?: ReadonlySet<string>;
  /** Routines that came with an `{.attached.}` type. */
  readonly attached?: SymbolTable;
}

const none: readonly Symbol[] = [];

function union(first: readonly Symbol[], second: readonly Symbol[] | undefined): readonly Symbol[] {
  if (!second || second.length === 0) return first;
  if (first.length === 0) return second;
  return second.length < crowd
    ? first.concat(second.filter((symbol) => !first.includes(symbol)))
    : [...new Set(first.concat(second))];
}

export class SourceModule implements Module {
  readonly symbol: Symbol;
  readonly statements: Node[] = [];
  readonly scope = new Scope(undefined);
  readonly exports = new SymbolTable();
  readonly imports: Import[] = [];
  /** Fields of `{.pure.}` enums, which are found only when nothing else has their name. */
  readonly pureFields = new SymbolTable();
  readonly exportedPureFields = new SymbolTable();
  /** The converters and term-rewriting routines that are in force here. */
  readonly converters: Symbol[] = [];
  readonly rewriteRules: Symbol[] = [];
  /** Those of them that the module hands on. */
  readonly exportedImplicits: Symbol[] = [];
  /** `using` declarations: a parameter's name and its type expression. */
  readonly usings = new Map<string, Node>();
  /** What `{.pragma: name, ....}` has defined. */
  readonly pragmaAliases = new Map<string, readonly Node[]>();
  /** The module symbols through which this module's private symbols can be named. */
  readonly openers = new Set<Symbol>();
  /** The files being included, to notice a cycle. */
  readonly including: string[] = [];
  deprecation: ByteString | undefined = undefined;
  /** Whether the module has been checked to its end, so that its interface stays as it is. */
  isFinished = false;
  /** What all the imports up to `last` give for each name that was asked for. Absent where that may still change. */
  private known: { readonly last: Import; readonly symbols?: Map<string, readonly Symbol[]> } | undefined = undefined;

  constructor(
    readonly file: SourceFile,
    name: ByteString,
    readonly stableName: string,
    readonly isLibrary: boolean,
  ) {
    this.symbol = new Symbol(SymbolKind.Module, nameOf(name), { file, line: 1, column: 0 }, undefined);
    this.symbol.imported = this;
    this.scope.module = this;
    this.scope.add(this.symbol);
    this.openers.add(this.symbol);
  }

  isOpenedBy(qualifier: Symbol): boolean {
    return this.openers.has(qualifier);
  }

  find(key: string, seesPrivate: boolean): readonly Symbol[] {
    const exported = this.exports.get(key) ?? none;
    if (!seesPrivate) return exported;
    return union(
      exported,
      this.scope.symbols?.get(key)?.filter((symbol) => symbol.kind !== SymbolKind.Module),
    );
  }

  /** What `qualifier.name` means. */
  findThrough(qualifier: Symbol, key: string): readonly Symbol[] {
    const found = this.find(key, this.isOpenedBy(qualifier));
    return found.length > 0 ? found : (this.exportedPureFields.get(key) ?? none);
  }

  findImported(key: string, horizon: number, withAttached: boolean): readonly Symbol[] {
    const known = this.knownImports(horizon);
    let found = known?.get(key);
    if (!found) {
      found = this.searchImports(key, horizon, withAttached);
      noteLength(key, found);
      known?.set(key, found);
    }
    return found;
  }

  private knownImports(horizon: number): Map<string, readonly Symbol[]> | undefined {
    const { imports } = this;
    const last = imports.at(-1);
    if (!last || last.order > horizon) return undefined;
    if (this.known?.last !== last) {
      const isSettled = imports.every(({ module, attached }) => module.isFinished && !attached?.size);
      this.known = { last, symbols: isSettled ? new Map() : undefined };
    }
    return this.known.symbols;
  }

  private searchImports(key: string, horizon: number, withAttached: boolean): readonly Symbol[] {
    let found = none;
    for (const entry of this.imports) {
      if (entry.order > horizon) break;
      if (withAttached) found = union(found, entry.attached?.get(key));
      if (entry.only) found = union(found, entry.only.get(key));
      else if (!entry.except?.has(key)) found = union(found, entry.module.find(key, entry.seesPrivate));
    }
    return found;
  }

  findPureFields(key: string): readonly Symbol[] {
    let found: readonly Symbol[] = this.pureFields.get(key) ?? none;
    for (const { module, only, except } of this.imports)
      if (module.exportedPureFields.size > 0 && !only && !except?.has(key))
        found = union(found, module.exportedPureFields.get(key));
    return found;
  }

  findPrivate(key: string): Symbol | undefined {
    return this.find(key, true).find((symbol) => !symbol.has(SymbolFlag.Exported));
  }

  findPrivateInImports(key: string): Symbol | undefined {
    for (const { module } of this.imports) {
      const symbol = module.isLibrary ? undefined : module.findPrivate(key);
      if (symbol) return symbol;
    }
    return undefined;
  }

  seesPrivateFieldsOf(module: Module | undefined): boolean {
    return module === this || this.imports.some((entry) => entry.seesPrivate && entry.module === module);
  }
}
