/** Writes C types, and the entries that declare types, in Nim. */
import type { Cpu, CType, Entry, Field, RecordFacts, Signature, Variant } from "../metadata.ts";
import { cpus, factsFor } from "../metadata.ts";
import { Namespace } from "./names.ts";

/** `long` is a type of its own in C, so it keeps its C spelling behind a pointer. */
const builtins: Record<string, string> = {
  void: "void",
  _Bool: "bool",
  char: "char",
  "signed char": "int8",
  "unsigned char": "uint8",
  short: "int16",
  "unsigned short": "uint16",
  int: "int32",
  "unsigned int": "uint32",
  long: "clong",
  "unsigned long": "culong",
  "long long": "int64",
  "unsigned long long": "uint64",
  float: "float32",
  double: "float64",
};

/** The `when` condition that holds on just these CPUs. */
export function conditionFor(chosen: readonly Cpu[]): string {
  if (chosen.includes("x64") && chosen.includes("arm64")) return "sizeof(pointer) == 8";
  const conditions = { x86: "sizeof(pointer) == 4", x64: "defined(amd64)", arm64: "defined(arm64)" };
  return chosen.map((cpu) => conditions[cpu]).join(" or ");
}

export interface Branch {
  cpus: Cpu[];
  text: string;
}

/** Writes each variant, and joins those that come out the same. */
export function branchesOf(entry: Entry, write: (variant: Variant) => string): Branch[] {
  const branches = new Map<string, Cpu[]>();
  for (const variant of entry.variants) {
    const text = write(variant);
    branches.set(text, [...(branches.get(text) ?? []), ...variant.cpus]);
  }
  return [...branches].map(([text, chosen]) => ({ text, cpus: chosen }));
}

/** The `when`, `elif` or `else` that opens a branch of a chain which covers every CPU. */
function opener(branches: Branch[], index: number): string {
  if (index === branches.length - 1) return "else:";
  return `${index === 0 ? "when" : "elif"} ${conditionFor(branches[index].cpus)}:`;
}

export function whenExpression(branches: Branch[]): string {
  if (branches.length === 1) return branches[0].text;
  // After a colon, a bare `proc` would start a declaration.
  const operand = (text: string) => (text.startsWith("proc ") ? `(${text})` : text);
  return `(${branches.map((branch, index) => `${opener(branches, index)} ${operand(branch.text)}`).join(" ")})`;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

export function isRecord(variant: Variant): variant is Variant & RecordFacts {
  return variant.kind === "struct" || variant.kind === "union";
}

export class TypeWriter {
  constructor(
    private readonly entries: ReadonlyMap<string, Entry>,
    private readonly names: ReadonlyMap<string, string>,
    private readonly spellings: Record<string, string> = {},
  ) {}

  /** Follows aliases. What matters here, being void, char or a function, is the same on every CPU. */
  resolve(type: CType): CType {
    const facts = typeof type === "string" ? this.entries.get(type)?.variants[0] : undefined;
    return facts?.kind === "alias" ? this.resolve(facts.type) : type;
  }

  type(type: CType): string {
    if (typeof type === "string") return this.names.get(type) ?? this.spellings[type] ?? builtins[type];
    if ("signature" in type) return this.procType(type.signature);
    if ("array" in type) {
      const element = this.type(type.array);
      return type.length > 0 ? `array[${type.length}, ${element}]` : `UncheckedArray[${element}]`;
    }
    const target = this.resolve(type.pointer);
    if (target === "void") return "pointer";
    if (target === "char") return "cstring";
    // A Nim proc type is a pointer already.
    if (typeof target !== "string" && "signature" in target) return this.type(type.pointer);
    return `ptr ${this.type(type.pointer)}`;
  }

  /** Parameters start in lower case, so that `Size` cannot hide the type `SIZE` from those after it. */
  parametersAndResult({ parameters, returns }: Signature): string {
    const namespace = Namespace.withBuiltins();
    const written = parameters.map(({ name, type }, index) => {
      const lowered = name.replace(/[A-Za-z]/, (letter) => letter.toLowerCase());
      return `${namespace.claim(lowered || `argument${index + 1}`, "Argument")}: ${this.type(type)}`;
    });
    return `(${written.join("; ")})${this.resolve(returns) === "void" ? "" : `: ${this.type(returns)}`}`;
  }

  pragmas(signature: Signature): string {
    return signature.convention + (signature.variadic ? ", varargs" : "");
  }

  private procType(signature: Signature): string {
    return `proc ${this.parametersAndResult(signature)} {.${this.pragmas(signature)}.}`;
  }

  /** The entry as a member of a `type` section. */
  declaration(entry: Entry): string {
    const name = `${this.type(entry.name)}*`;
    const comment = `## \`${entry.header}\``;
    const records = entry.variants.filter(isRecord);
    if (records.length > 0) return this.record(name, comment, { ...entry, variants: records });
    if (entry.variants[0].kind === "opaque") return `${name} = object ${comment}`;
    const branches = branchesOf(entry, (variant) =>
      variant.kind === "alias" ? this.aliased(entry, variant) : "int32",
    );
    return `${name} = ${(branches.length > 1 && pointerSizedInteger(entry)) || whenExpression(branches)} ${comment}`;
  }

  /** A typedef is a `cstring` where its name says that it is a string, and otherwise points to one character. */
  private aliased({ name }: Entry, { type }: { type: CType }): string {
    const isCharacterPointer = typeof type !== "string" && "pointer" in type && this.resolve(type.pointer) === "char";
    return isCharacterPointer && /CHAR$/.test(name) ? `ptr ${this.type(type.pointer)}` : this.type(type);
  }

  private record(name: string, comment: string, entry: Entry): string {
    const records = entry.variants.filter(isRecord);
    const packed = records.some((record) => record.packed);
    const pragmas = ["bycopy", ...(records[0].kind === "union" ? ["union"] : []), ...(packed ? ["packed"] : [])];
    const branches = branchesOf(entry, (variant) => (isRecord(variant) ? this.fields(variant, packed) : ""));
    const body =
      branches.length === 1
        ? branches[0].text
        : branches.map((branch, index) => `${opener(branches, index)}\n${indent(branch.text || "discard")}`).join("\n");
    return `${name} {.${pragmas.join(", ")}.} = object ${comment}\n${indent(body)}`.trimEnd();
  }

  /** Nim packs to one byte or not at all, so any other packing is written out as padding and an alignment. */
  private fields(record: RecordFacts, packed: boolean): string {
    const lines: string[] = [];
    const names = fieldNames(record);
    let end = 0;
    record.fields.forEach((field, index) => {
      if (packed && field.offset > end) lines.push(`paddingAt${end}: array[${field.offset - end}, uint8]`);
      end = field.offset + field.size;
      const pragmas = field.bits ? [`bitsize: ${field.bits}`] : [];
      const setsAlignment = index === 0 && (packed || record.overaligned) && record.layout.alignment > 1;
      if (setsAlignment) pragmas.push(`align: ${record.layout.alignment}`);
      const suffix = pragmas.length > 0 ? ` {.${pragmas.join(", ")}.}` : "";
      lines.push(`${names.get(field)}*${suffix}: ${this.type(field.type)}`);
    });
    return lines.join("\n");
  }

  /** The path from a record to each member that C reaches through anonymous members. */
  anonymousMembers(record: RecordFacts, cpu: Cpu, prefix = ""): { name: string; path: string }[] {
    const names = fieldNames(record);
    return record.fields.flatMap((field) => {
      const name = names.get(field) ?? field.name;
      if (!field.anonymous) return prefix && !field.name.startsWith("anonymous") ? [{ name, path: prefix + name }] : [];
      const resolved = this.resolve(field.type);
      const entry = typeof resolved === "string" ? this.entries.get(resolved) : undefined;
      const inner = entry && factsFor(entry, cpu);
      return inner && isRecord(inner) ? this.anonymousMembers(inner, cpu, `${prefix}${name}.`) : [];
    });
  }
}

export function fieldNames(record: RecordFacts): Map<Field, string> {
  const namespace = new Namespace();
  return new Map(record.fields.map((field) => [field, namespace.claim(field.name, "Field")]));
}

function pointerSizedInteger(entry: Entry): string | undefined {
  const signs = cpus.map((cpu) => {
    const facts = factsFor(entry, cpu);
    const layout = facts?.kind === "alias" ? facts.layout : undefined;
    return layout?.size === (cpu === "x86" ? 4 : 8) ? layout.signed : undefined;
  });
  if (signs.every((signed) => signed === true)) return "int";
  return signs.every((signed) => signed === false) ? "uint" : undefined;
}
