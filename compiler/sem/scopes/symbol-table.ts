import type { Symbol } from "../model/symbol.ts";

/** From this many symbols on, a list is worth an index. */
export const crowd = 24;

const crowdedKeys = new Set<string>();

/** Whether some list of symbols of this name has been long, in any scope. It is only ever a hint. */
export const isCrowded = (key: string): boolean => crowdedKeys.has(key);

export function noteLength(key: string, symbols: readonly Symbol[]): void {
  if (symbols.length >= crowd) crowdedKeys.add(key);
}

const asList = (entry: Symbol | Symbol[]): Symbol[] => (Array.isArray(entry) ? entry : [entry]);

/** Symbols by the key of their name. A list that it has handed out may grow, but changes in no other way. */
export class SymbolTable {
  /** Most names have one symbol, which is kept without a list. */
  private readonly entries = new Map<string, Symbol | Symbol[]>();

  get size(): number {
    return this.entries.size;
  }

  get(key: string): readonly Symbol[] | undefined {
    const entry = this.entries.get(key);
    return entry && asList(entry);
  }

  add(symbol: Symbol, key = symbol.name.key): void {
    const known = this.entries.get(key);
    if (known === undefined) this.entries.set(key, symbol);
    else if (!Array.isArray(known)) this.entries.set(key, known === symbol ? known : [known, symbol]);
    else if (!known.includes(symbol)) {
      known.push(symbol);
      noteLength(key, known);
    }
  }

  addAll(other: SymbolTable, except?: ReadonlySet<string>): void {
    other.entries.forEach((entry, key) => {
      if (except?.has(key)) return;
      if (Array.isArray(entry)) for (const symbol of entry) this.add(symbol, key);
      else this.add(entry, key);
    });
  }

  remove(symbol: Symbol): void {
    const { key } = symbol.name;
    const others = this.get(key)?.filter((known) => known !== symbol);
    if (others) this.entries.set(key, others);
  }

  delete(key: string): void {
    this.entries.delete(key);
  }

  keys(): Iterable<string> {
    return this.entries.keys();
  }

  symbols(): Symbol[] {
    return [...this.entries.values()].flat();
  }
}
