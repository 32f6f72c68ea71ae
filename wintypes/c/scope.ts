/** The declarations that one CPU sees, and their layout under the Windows ABI. */
import type { Cpu, CType, Field, Layout, RecordFacts, Signature } from "../metadata.ts";
import { type Token, Unsupported } from "./tokens.ts";

export interface Member {
  name: string;
  type: CType;
  bits?: number;
  anonymous?: true;
  alignment?: number;
}

export interface RecordDeclaration {
  kind: "struct" | "union";
  members: Member[];
  pack: number;
  alignment?: number;
}

/** An integer, address, floating-point or string constant. */
export type Constant =
  | { kind: "integer" | "address"; type: CType; value: bigint }
  | { kind: "float"; value: number }
  | { kind: "text"; value: string; wide: boolean };

export type Declaration = { file: string } & (
  | { kind: "alias"; type: CType }
  | RecordDeclaration
  | { kind: "opaque" }
  | { kind: "enum"; members: string[] }
  | { kind: "function"; symbol: string; signature: Signature; body?: Token[]; library?: string }
  | { kind: "unsupported"; reason: string }
  | Constant
);

/** Windows is LLP64: these sizes are the same on every CPU, and each is also the alignment. */
const builtins = new Map<string, { size: number; signed?: boolean }>([
  ["_Bool", { size: 1, signed: false }],
  ["char", { size: 1, signed: true }],
  ["signed char", { size: 1, signed: true }],
  ["unsigned char", { size: 1, signed: false }],
  ["short", { size: 2, signed: true }],
  ["unsigned short", { size: 2, signed: false }],
  ["int", { size: 4, signed: true }],
  ["unsigned int", { size: 4, signed: false }],
  ["long", { size: 4, signed: true }],
  ["unsigned long", { size: 4, signed: false }],
  ["long long", { size: 8, signed: true }],
  ["unsigned long long", { size: 8, signed: false }],
  ["float", { size: 4 }],
  ["double", { size: 8 }],
]);

export function isBuiltin(name: string): boolean {
  return name === "void" || builtins.has(name);
}

function roundUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

export class Scope {
  /** Tags are keyed as C spells them (`struct tagRECT`); those without a name get a number (`struct #7`). */
  readonly declarations = new Map<string, Declaration>();
  /** For a tag without a name: the member or typedef that it was declared for. */
  readonly owners = new Map<string, { parent: string; member: string }>();
  readonly pointerSize: number;
  private readonly records = new Map<RecordDeclaration, RecordFacts>();
  private readonly arranging = new Set<RecordDeclaration>();

  constructor(readonly cpu: Cpu) {
    this.pointerSize = cpu === "x86" ? 4 : 8;
  }

  /** Follows typedefs down to a built-in type, a tag or a derived type. */
  resolve(type: CType): CType {
    for (;;) {
      const declaration = typeof type === "string" ? this.declarations.get(type) : undefined;
      if (declaration?.kind !== "alias") return type;
      type = declaration.type;
    }
  }

  /** Follows typedefs and arrays down to what they are made of. */
  innermost(type: CType): CType {
    const resolved = this.resolve(type);
    return typeof resolved !== "string" && "array" in resolved ? this.innermost(resolved.array) : resolved;
  }

  /** Undefined for the types that have no size: void, functions and undefined records. */
  layoutOf(type: CType): Layout | undefined {
    const resolved = this.resolve(type);
    if (typeof resolved !== "string") {
      if ("signature" in resolved) return undefined;
      if ("pointer" in resolved) return { size: this.pointerSize, alignment: this.pointerSize };
      const element = this.sizedLayoutOf(resolved.array);
      return { size: element.size * resolved.length, alignment: element.alignment };
    }
    const builtin = builtins.get(resolved);
    if (builtin) return { size: builtin.size, alignment: builtin.size, signed: builtin.signed };
    const declaration = this.declarations.get(resolved);
    if (resolved === "void" || declaration?.kind === "opaque") return undefined;
    // Compilers disagree on whether an enum is signed, so that is no fact of the header.
    if (declaration?.kind === "enum") return { size: 4, alignment: 4 };
    if (declaration?.kind === "struct" || declaration?.kind === "union") return this.arrange(declaration).layout;
    throw new Unsupported(`it uses '${resolved}', which has no counterpart in Nim`);
  }

  sizedLayoutOf(type: CType): Layout {
    const layout = this.layoutOf(type);
    if (!layout) throw new Unsupported("it needs the size of an incomplete type");
    return layout;
  }

  arrange(record: RecordDeclaration): RecordFacts {
    const known = this.records.get(record);
    if (known) return known;
    if (this.arranging.has(record)) throw new Unsupported("it contains itself");
    this.arranging.add(record);
    try {
      const facts = this.placeMembers(record);
      this.records.set(record, facts);
      return facts;
    } finally {
      this.arranging.delete(record);
    }
  }

  /** Bit fields share a unit only with neighbours of the same size, as Microsoft's do. */
  private placeMembers(record: RecordDeclaration): RecordFacts {
    const fields: Field[] = [];
    let end = 0;
    let strictest = 1;
    let packed = false;
    let unit: { offset: number; size: number; used: number } | undefined;
    for (const { alignment: requested, ...member } of record.members) {
      const { size, alignment: natural } = this.sizedLayoutOf(member.type);
      if (member.bits === 0) throw new Unsupported("it has a bit field of no width");
      if (member.bits && unit?.size === size && unit.used + member.bits <= size * 8 && record.kind === "struct") {
        unit.used += member.bits;
        fields.push({ ...member, offset: unit.offset, size });
        continue;
      }
      const alignment = Math.max(Math.min(natural, record.pack), requested ?? 1);
      packed ||= alignment !== natural;
      const offset = record.kind === "union" ? 0 : roundUp(end, alignment);
      unit = member.bits ? { offset, size, used: member.bits } : undefined;
      fields.push({ ...member, offset, size });
      end = Math.max(end, offset + size);
      strictest = Math.max(strictest, alignment);
    }
    const alignment = Math.max(strictest, record.alignment ?? 1);
    const facts: RecordFacts = { kind: record.kind, fields, layout: { size: roundUp(end, alignment), alignment } };
    if (packed) facts.packed = true;
    if (alignment > strictest) facts.overaligned = true;
    return facts;
  }
}
