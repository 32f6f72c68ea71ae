/** Gives C names Nim identifiers that are valid, and distinct under Nim's style insensitivity. */
import { type Entry, isType } from "../metadata.ts";

const keywords = new Set(
  `addr and as asm bind block break case cast concept const continue converter defer discard distinct div do elif else
   end enum except export finally for from func if import in include interface is isnot iterator let macro method mixin
   mod nil not notin object of or out proc ptr raise ref return shl shr static template try tuple type using var when
   while xor yield`.split(/\s+/),
);

/** Nim's own names that generated code uses, and so must not redefine. */
const builtinNames = `bool char cchar cschar cshort cushort cint cuint clong culong clonglong culonglong cfloat cdouble
  cstring int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 float32 float64 pointer array void sizeof defined
  untyped result wintypes`.split(/\s+/);

/** Two identifiers are the same to Nim when this is. */
export function identity(identifier: string): string {
  return identifier[0] + identifier.slice(1).replaceAll("_", "").toLowerCase();
}

/** Drops the underscores that Nim forbids: leading, trailing and repeated ones. */
export function spell(name: string): string {
  const words = name.replace(/^(struct|union|enum) /, "").split(/[_.$]+/);
  const spelling = words.filter((word) => word !== "").join("_");
  return /^[A-Za-z]/.test(spelling) ? spelling : `n${spelling}`;
}

export function quote(identifier: string): string {
  return keywords.has(identity(identifier)) ? `\`${identifier}\`` : identifier;
}

/** One Nim scope. */
export class Namespace {
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set([...reserved].map(identity));
  }

  static withBuiltins(): Namespace {
    return new Namespace(builtinNames);
  }

  has(identifier: string): boolean {
    return this.taken.has(identity(identifier));
  }

  /** The name itself if it is free; otherwise with `suffix`, and then with a number too. */
  claim(name: string, suffix = ""): string {
    const spelling = spell(name);
    let candidate = spelling;
    for (let attempt = 1; this.has(candidate); attempt++) candidate = spelling + suffix + (attempt > 1 ? attempt : "");
    this.taken.add(identity(candidate));
    return quote(candidate);
  }
}

const suffixes = ["Type", "Proc", "Const"];

function rankOf({ variants: [facts] }: Entry): number {
  return isType(facts) ? 0 : facts.kind === "function" || facts.kind === "checked" ? 1 : 2;
}

/**
 * Names that Nim spells unchanged choose first; among them types go before routines, and routines before constants.
 * A name that is taken gets the suffix of its kind.
 */
export function assignNames(entries: readonly Entry[], namespace: Namespace): Map<string, string> {
  const order = (entry: Entry) => rankOf(entry) + (spell(entry.name) === entry.name ? 0 : suffixes.length);
  const sorted = entries.toSorted((left, right) => order(left) - order(right));
  return new Map(sorted.map((entry) => [entry.name, namespace.claim(entry.name, suffixes[rankOf(entry)])]));
}
