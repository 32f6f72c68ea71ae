/** The metadata format: what stage one learns from the headers, and all that stage two may use. */

export const metadataVersion = 1;

export const cpus = ["x86", "x64", "arm64"] as const;
export type Cpu = (typeof cpus)[number];

/** A C type. A string is a built-in type such as `unsigned long`, or the name of another entry. */
export type CType = string | { pointer: CType } | { array: CType; length: number } | { signature: Signature };

export interface Signature {
  returns: CType;
  parameters: { name: string; type: CType }[];
  convention: "cdecl" | "stdcall" | "fastcall";
  variadic?: true;
}

/** `signed` is present for integer types alone. */
export interface Layout {
  size: number;
  alignment: number;
  signed?: boolean;
}

export interface Field {
  name: string;
  type: CType;
  offset: number;
  size: number;
  bits?: number;
  /** C reaches the members of this field as if they were the parent's own. Its name is made up. */
  anonymous?: true;
}

export interface RecordFacts {
  kind: "struct" | "union";
  fields: Field[];
  layout: Layout;
  /** `#pragma pack` lowered the alignment of a field. */
  packed?: true;
  /** The record is aligned more strictly than its fields ask for. */
  overaligned?: true;
}

export interface CheckedRoutineFacts {
  kind: "checked";
  operation: "convert" | "add" | "sub" | "mul";
  operand: string;
  result: string;
  /** What the routine stores on overflow; -1 is every bit set. */
  onOverflow: 0 | -1;
}

/** Integer values are decimal text, as JSON numbers do not hold 64 bits. */
export type Facts =
  | { kind: "alias"; type: CType; layout?: Layout }
  | RecordFacts
  | { kind: "opaque" }
  | { kind: "enum"; members: string[]; layout: Layout }
  | { kind: "integer"; type: CType; value: string }
  | { kind: "address"; type: CType; value: string }
  | { kind: "float"; value: number }
  | { kind: "text"; value: string; wide: boolean }
  | { kind: "limit"; type: string; bound: "min" | "max" | "error"; value: string }
  | { kind: "function"; symbol: string; signature: Signature; library?: string }
  | CheckedRoutineFacts;

/** Facts that hold on the listed CPUs. */
export type Variant = Facts & { cpus: Cpu[] };

/** A record that C declares inside another, without a name, is called `PARENT.field`. */
export interface Entry {
  name: string;
  header: string;
  variants: Variant[];
}

export interface Metadata {
  version: typeof metadataVersion;
  /** The header that a user asked for. The metadata of `std/wintypes` has none. */
  bindingsOf?: string;
  /** The headers to include, in order, to see every entry. */
  includes: string[];
  entries: Entry[];
}

export function factsFor(entry: Entry, cpu: Cpu): Variant | undefined {
  return entry.variants.find((variant) => variant.cpus.includes(cpu));
}

export function isType(facts: Facts): boolean {
  return ["alias", "struct", "union", "opaque", "enum"].includes(facts.kind);
}

/** Rebuilds a type with each name in it replaced. */
export function mapNames(type: CType, replace: (name: string) => string): CType {
  if (typeof type === "string") return replace(type);
  if ("pointer" in type) return { pointer: mapNames(type.pointer, replace) };
  if ("array" in type) return { array: mapNames(type.array, replace), length: type.length };
  return { signature: mapSignature(type.signature, replace) };
}

export function mapSignature(signature: Signature, replace: (name: string) => string): Signature {
  return {
    ...signature,
    returns: mapNames(signature.returns, replace),
    parameters: signature.parameters.map(({ name, type }) => ({ name, type: mapNames(type, replace) })),
  };
}
