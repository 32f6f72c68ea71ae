/** Has a target's C compiler confirm the metadata, through one static assertion for each fact. */
import { Failure } from "../support/failure.ts";
import { isBuiltin } from "./c/scope.ts";
import type { CCompiler } from "./compiler.ts";
import {
  type Cpu,
  type CType,
  type Entry,
  factsFor,
  type Layout,
  type Metadata,
  type RecordFacts,
} from "./metadata.ts";
import { HeaderReader, includeLines, missingHeaders } from "./read.ts";

interface Claim {
  /** The fact in words. */
  text: string;
  condition: string;
  /** The member that it is about, as a path. */
  member?: string;
}

export interface Verification {
  confirmed: number;
  mismatches: string[];
  /** Names that this target's headers lack, so that its compiler can say nothing about them. */
  absent: string[];
}

const unsigned64 = (value: string | bigint) => `${BigInt.asUintN(64, BigInt(value))}ULL`;

/** An address is no integer constant to clang, unless it is asked to fold it. */
const foldMacro = `#if defined(__GNUC__) || defined(__clang__)
#define NIMTS_FOLD(x) (__builtin_constant_p(x) ? (x) : (x))
#else
#define NIMTS_FOLD(x) (x)
#endif`;

function layoutClaims(name: string, { size, alignment, signed }: Layout): Claim[] {
  const claims = [
    { text: `${name} has size ${size}`, condition: `sizeof(${name}) == ${size}` },
    { text: `${name} has alignment ${alignment}`, condition: `__alignof(${name}) == ${alignment}` },
  ];
  if (signed === undefined) return claims;
  const text = `${name} is ${signed ? "signed" : "unsigned"}`;
  return [...claims, { text, condition: `((${name})-1 < 0) == ${Number(signed)}` }];
}

class ClaimWriter {
  private readonly entries: Map<string, Entry>;

  constructor(
    metadata: Metadata,
    private readonly cpu: Cpu,
    private readonly declared: (name: string) => boolean,
  ) {
    this.entries = new Map(metadata.entries.map((entry) => [entry.name, entry]));
  }

  claims(entry: Entry): Claim[] {
    const { name } = entry;
    const facts = factsFor(entry, this.cpu);
    switch (facts?.kind) {
      case "alias":
      case "enum":
        return facts.layout ? layoutClaims(name, facts.layout) : [];
      case "struct":
      case "union":
        return [...layoutClaims(name, facts.layout), ...this.fieldClaims(name, facts, "", 0)];
      case "integer":
      case "address": {
        const number =
          facts.kind === "address" ? `NIMTS_FOLD((INT_PTR)(${name}))` : `(${this.comparedAs(facts.type)})(${name})`;
        const condition = `(unsigned long long)(${number}) == ${unsigned64(facts.value)}`;
        return [{ text: `${name} is ${facts.value}`, condition }];
      }
      case "limit":
        return [{ text: `${name} is ${facts.value}`, condition: limitCondition(facts) }];
      case "text": {
        const length = facts.value.length + 1;
        return [
          { text: `${name} has ${length} characters`, condition: `sizeof(${name}) == ${length} * sizeof(*${name})` },
        ];
      }
      default:
        return [];
    }
  }

  /** Header sets agree on a constant's bits, but not always on its type, so it is compared in the recorded one. */
  private comparedAs(type: CType): string {
    if (typeof type !== "string" || !(isBuiltin(type) || this.declared(type))) return "long long";
    return this.entries.get(type)?.variants[0].kind === "enum" ? "int" : type;
  }

  /** C cannot name a record declared inside another, so its fields are checked through the outermost one. */
  private fieldClaims(outermost: string, record: RecordFacts, prefix: string, base: number): Claim[] {
    return record.fields.flatMap((field) => {
      if (field.bits) return [];
      const member = prefix + field.name;
      const offset = base + field.offset;
      const entry = typeof field.type === "string" ? this.entries.get(field.type) : undefined;
      const inner = entry && (field.anonymous || entry.name.includes(".")) ? factsFor(entry, this.cpu) : undefined;
      const isRecord = inner?.kind === "struct" || inner?.kind === "union";
      const nested = isRecord
        ? this.fieldClaims(outermost, inner, field.anonymous ? prefix : `${member}.`, offset)
        : [];
      if (field.anonymous) return nested;
      const sized = field.size > 0 ? ` && sizeof(((${outermost}*)0)->${member}) == ${field.size}` : "";
      const text = `${outermost}.${member} has offset ${offset} and size ${field.size}`;
      return [{ text, condition: `offsetof(${outermost}, ${member}) == ${offset}${sized}`, member }, ...nested];
    });
  }
}

/** A limit fits its type, and one step beyond it wraps round. */
function limitCondition({ type, bound, value }: { type: string; bound: string; value: string }): string {
  const fits = `(unsigned long long)(${type})${unsigned64(value)} == ${unsigned64(value)}`;
  const cast = (step: bigint) => `(${type})${unsigned64(BigInt(value) + step)}`;
  if (bound === "max") return `${fits} && ${cast(0n)} > 0 && ${cast(1n)} <= 0`;
  if (bound === "min") return `${fits} && ${cast(0n)} < 0 && ${cast(-1n)} > 0`;
  return value === "0" ? fits : `${fits} && ${cast(1n)} == 0`;
}

export async function verifyMetadata(compiler: CCompiler, metadata: Metadata): Promise<Verification> {
  const missing = await missingHeaders(compiler, metadata.includes);
  const includes = metadata.includes.filter((header) => !missing.includes(header));
  const reader = await HeaderReader.open(compiler, includes);
  const names = new Set(metadata.entries.map((entry) => entry.name));
  const macros = reader.macrosOf(reader.files, (name) => names.has(name));
  const { declarations } = await reader.read(compiler.cpu, macros);

  const writer = new ClaimWriter(metadata, compiler.cpu, (name) => declarations.has(name));
  const claims: Claim[] = [];
  const absent: string[] = [];
  for (const entry of metadata.entries.filter(({ name }) => !name.includes("."))) {
    const own = writer.claims(entry);
    const [facts] = entry.variants;
    if (declarations.has(facts.kind === "limit" ? facts.type : entry.name)) claims.push(...own);
    else if (own.length > 0) absent.push(entry.name);
  }
  if (claims.length === 0) throw new Failure("the target's headers declare nothing that can be verified");

  // A later header may define a member's name as a macro. Members come last, as those macros must go for them.
  claims.sort((left, right) => Number("member" in left) - Number("member" in right));
  const assertions = claims.flatMap(({ condition, member }, index) => [
    ...(member?.split(".") ?? []).map((name) => `#undef ${name}`),
    `_Static_assert(${condition}, "nimts_claim_${index}_");`,
  ]);
  const source = [...includeLines(includes), "#include <stddef.h>", foldMacro, ...assertions, ""].join("\n");
  const { ok, stdout, stderr } = await compiler.check(source);
  const refuted = new Set([...(stdout + stderr).matchAll(/nimts_claim_(\d+)_/g)].map((match) => Number(match[1])));
  if (!ok && refuted.size === 0) throw new Failure(`the C compiler failed:\n${(stdout + stderr).trimEnd()}`);
  const mismatches = [...refuted].map((index) => claims[index].text);
  return { confirmed: claims.length - mismatches.length, mismatches, absent };
}
