/**
 * Keys for symbols and types that are the same in every build of a program, whichever bodies that build checks and in
 * whatever order it meets them. C names are made from them, and one build finds another's work by them.
 */
import type { Node } from "../../syntax/node.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "./symbol.ts";
import { keysUnder } from "./type-identity.ts";
import type { Type } from "./type.ts";

/** A 53-bit hash, in letters and digits. */
export function digest(text: string): string {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x85ebca6b);
    low ^= low >>> 13;
    high = Math.imul(high ^ low, 0xc2b2ae35);
    high ^= high >>> 16;
  }
  return ((high >>> 11) * 2 ** 32 + (low >>> 0)).toString(36);
}

/** The symbols that one routine or module has declared. They get their places when one is asked for. */
interface Members {
  readonly waiting: Symbol[];
  counts?: Map<string, number>;
}

interface Place {
  /** Unique among the symbols of one owner. */
  readonly label: string;
  readonly isFirstOfName: boolean;
}

export class StableKeys {
  /** False once something got a key that holds for this build only. */
  areReliable = true;
  private readonly members = new Map<Symbol, Members>();
  private readonly places = new Map<Symbol, Place>();
  private readonly bodyTexts = new Map<Symbol, string>();
  private readonly known = new Map<Symbol | Type, string>();
  private readonly taken = new Set<string>();
  private readonly types = keysUnder({
    type: (type) => this.ofNominal(type),
    symbol: (symbol) => this.of(symbol),
    importedType: ({ origin }, symbol) =>
      origin ? this.ofTypeInstance(origin.generic, origin.arguments) : this.of(symbol),
  });

  /** Gives a new symbol its place among those of its owner. */
  declare(symbol: Symbol): void {
    if (!symbol.owner) return;
    const members = this.members.get(symbol.owner);
    if (members) members.waiting.push(symbol);
    else this.members.set(symbol.owner, { waiting: [symbol] });
  }

  /** What a routine declares gets other keys when this text changes, so nothing takes it for its earlier self. */
  setBodyText(routine: Symbol, text: string): void {
    this.bodyTexts.set(routine, text);
  }

  /** Gives a key to a type that the compiler makes up, for a routine or for all. */
  adopt(type: Type, role: string, routine?: Symbol): void {
    this.assign(type, `${routine ? this.inside(routine) : ""} ${role}`);
  }

  of(symbol: Symbol): string {
    const known = this.known.get(symbol);
    if (known) return known;
    const { origin, owner, name } = symbol;
    if (origin) return this.assign(symbol, this.routineInstanceText(origin.generic, origin.arguments));
    if (symbol.kind === SymbolKind.Module) return digest(`module ${symbol.imported?.stableName}`);
    if (!owner) return this.assign(symbol, `built-in ${name.text}`);
    const place = this.placeOf(symbol);
    return this.assign(symbol, place && `${this.inside(owner)} ${place.label}`);
  }

  /** The key of a symbol that a declaration or an instantiation has made. */
  ifPlaced(symbol: Symbol): string | undefined {
    return this.known.get(symbol) ?? (symbol.origin || this.placeOf(symbol) ? this.of(symbol) : undefined);
  }

  /** It tells apart all that `exactTypeKey` does. */
  ofType(type: Type): string {
    return this.types.exact(type);
  }

  /** Equal for two checked expressions that have the same form and name the same symbols. */
  ofTree(node: Node): string {
    return this.types.value(node);
  }

  /** The key that this instance of a generic routine has, or would have. */
  ofRoutineInstance(generic: Symbol, types: readonly Type[]): string {
    return digest(this.routineInstanceText(generic, types));
  }

  ofTypeInstance(generic: Type, types: readonly Type[]): string {
    return digest(`${this.ofNominal(generic)}[${types.map(this.types.effectful).join()}]`);
  }

  /** Whether the module's name and the symbol's own are enough to tell it from all others. */
  isKnownByName(symbol: Symbol): boolean {
    if (symbol.origin || symbol.owner?.kind !== SymbolKind.Module || symbol.has(SymbolFlag.Generated)) return false;
    return /^[A-Za-z]\w*$/.test(symbol.name.text) && this.placeOf(symbol)?.isFirstOfName === true;
  }

  private routineInstanceText(generic: Symbol, types: readonly Type[]): string {
    return `${this.of(generic)}[${types.map(this.types.exact).join()}]`;
  }

  private ofNominal(type: Type): string {
    const { origin, symbol, kind } = type;
    const text = (): string | undefined =>
      origin
        ? `${kind} ${this.ofTypeInstance(origin.generic, origin.arguments)}`
        : symbol && `${kind} ${this.of(symbol)}`;
    return this.known.get(type) ?? this.assign(type, text());
  }

  private inside(owner: Symbol): string {
    return `${this.of(owner)} ${digest(this.bodyTexts.get(owner) ?? "")}`;
  }

  private assign(subject: Symbol | Type, text: string | undefined): string {
    let key = text && digest(text);
    if (!key || this.taken.has(key)) {
      this.areReliable = false;
      key = digest(`unplaced ${this.taken.size}`);
    }
    this.taken.add(key);
    this.known.set(subject, key);
    return key;
  }

  private placeOf(symbol: Symbol): Place | undefined {
    const { owner } = symbol;
    const members = owner && this.members.get(owner);
    if (!members) return undefined;
    const counts = (members.counts ??= new Map<string, number>());
    const next = (label: string): number => {
      const count = counts.get(label) ?? 0;
      counts.set(label, count + 1);
      return count;
    };
    // A library's top level is checked in the order of use, but its text stays where it is.
    const goesByPosition = owner.kind === SymbolKind.Module && owner.module?.isLibrary;
    for (const member of members.waiting.splice(0)) {
      const name = member.name.text.replace(/`gensym\d+$/, "`");
      const count = next(name);
      const position = `${name} ${member.position.line}:${member.position.column}`;
      const label = goesByPosition ? `${position} ${next(position)}` : `${name} ${count}`;
      this.places.set(member, { label, isFirstOfName: count === 0 });
    }
    return this.places.get(symbol);
  }
}
