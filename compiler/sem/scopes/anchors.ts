// A parameter of type `Shape`, `var Shape` or `ptr Shape` takes only what is built on `Shape` or on one of its heirs.
// That nominal type is the parameter's anchor. Filing routines under their first parameter's anchor keeps a search
// among thousands of overloads or converters as short as one among a few.
import { isRoutine, type Symbol } from "../model/symbol.ts";
import { isPointerTo, isView } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import type { Scope } from "./scope.ts";
import { crowd } from "./symbol-table.ts";

const isNominal = (kind: TypeKind): boolean =>
  kind === TypeKind.Object || kind === TypeKind.Enum || kind === TypeKind.Distinct;

/** A pointer type can lead back to itself, so the search gives up at this depth. */
const deepestPointer = 8;

/** Absent where no one type decides what the first parameter takes, or the signature has not been checked yet. */
function anchorOf({ type: signature }: Symbol): Type | undefined {
  let type = signature.kind === TypeKind.Proc ? signature.members.at(0)?.type : undefined;
  for (let depth = 0; type && !type.origin && depth < deepestPointer; depth++, type = type.element) {
    if (!isView(type.kind) && !isPointerTo(type.kind)) return isNominal(type.kind) && type.symbol ? type : undefined;
  }
  return undefined;
}

/** The anchors of the parameters that a value of this type can fit without a converter. Absent if that may be any. */
export function anchorsFitting(actual: Type): Type[] | undefined {
  let type = actual;
  for (let depth = 0; isView(type.kind) || isPointerTo(type.kind) || type.kind === TypeKind.Range; depth++) {
    if (depth === deepestPointer) return undefined;
    type = type.element;
  }
  if (type.kind === TypeKind.Nil || type.kind === TypeKind.Empty || type.kind >= TypeKind.TypeDesc) return undefined;
  const anchors: Type[] = [];
  for (let part: Type | undefined = type; part && isNominal(part.kind); part = part.parent) {
    if (part.has(TypeFlag.Incomplete)) return undefined;
    anchors.push(part);
  }
  return anchors;
}

/** The places in one list of symbols, by anchor. */
export class AnchorIndex {
  /** Whether the list holds nothing but routines. */
  isAllRoutines = true;
  private readonly anchored = new Map<Type, number[]>();
  private readonly unanchored: number[] = [];
  private count = 0;

  constructor(private readonly symbols: readonly Symbol[]) {}

  get hasAnchors(): boolean {
    return this.anchored.size > 0;
  }

  /** Files what the list has gained. */
  update(): this {
    for (; this.count < this.symbols.length; this.count++) {
      const symbol = this.symbols[this.count];
      this.isAllRoutines &&= isRoutine(symbol.kind);
      const anchor = isRoutine(symbol.kind) ? anchorOf(symbol) : undefined;
      const places = anchor ? this.anchored.get(anchor) : this.unanchored;
      if (places) places.push(this.count);
      else if (anchor) this.anchored.set(anchor, [this.count]);
    }
    return this;
  }

  select(anchors: readonly Type[]): Symbol[] {
    let places = this.unanchored;
    for (const anchor of anchors) {
      const more = this.anchored.get(anchor);
      if (more) places = [...new Set([...places, ...more])].sort((first, second) => first - second);
    }
    return places.map((place) => this.symbols[place]);
  }
}

let indexes = new WeakMap<readonly Symbol[], AnchorIndex>();

/** Call it when a routine that may have been filed gets another signature. */
export function forgetAnchors(): void {
  indexes = new WeakMap();
}

/** The list may grow between calls, but not change otherwise. */
export function indexOf(symbols: readonly Symbol[]): AnchorIndex {
  let index = indexes.get(symbols);
  if (!index) indexes.set(symbols, (index = new AnchorIndex(symbols)));
  return index.update();
}

/** In their order, the symbols without those whose anchor is some other type. A short list comes back whole. */
export const withAnchorAmong = (symbols: readonly Symbol[], anchors: readonly Type[] | undefined): readonly Symbol[] =>
  anchors && symbols.length >= crowd ? indexOf(symbols).select(anchors) : symbols;

/** The scope's symbols of the same name, without routines that surely have another signature. */
export function possibleTwins({ symbols }: Scope, symbol: Symbol): readonly Symbol[] {
  const named = symbols?.get(symbol.name.key) ?? [];
  const anchor = named.length >= crowd && isRoutine(symbol.kind) ? anchorOf(symbol) : undefined;
  return anchor ? indexOf(named).select([anchor]) : named;
}
