/** Chooses what goes into `std/wintypes`. Only names are listed here: every definition comes from the headers. */
import { Failure } from "../support/failure.ts";
import type { Declaration, Scope } from "./c/scope.ts";
import { Unsupported } from "./c/tokens.ts";
import { EntryTable } from "./extract.ts";
import { type CheckedRoutineFacts, cpus, type CType, type Metadata, metadataVersion } from "./metadata.ts";
import type { CCompiler } from "./compiler.ts";
import { headerName, HeaderReader } from "./read.ts";

const includes = ["windows.h", "intsafe.h", "winternl.h", "windns.h"];

/** Headers whose every typedef is taken. */
const wholeHeaders = ["basetsd.h", "minwindef.h", "windef.h"];

/** The rest of Microsoft's "Windows Data Types" page, and the records and constants that go with its types. */
const furtherNames = new Set(
  `VOID QWORD HCONV HCONVLIST HDDEDATA HSZ HDROP HDWP LCTYPE LGRPID SC_HANDLE SC_LOCK SERVICE_STATUS_HANDLE
   UNICODE_STRING PUNICODE_STRING LARGE_INTEGER PLARGE_INTEGER ULARGE_INTEGER PULARGE_INTEGER
   TRUE FALSE MAX_PATH INVALID_HANDLE_VALUE S_OK INTSAFE_E_ARITHMETIC_OVERFLOW`.split(/\s+/),
);

/** A number, or a pointer to one. */
function isBasic(type: CType, scope: Scope): boolean {
  const resolved = scope.resolve(type);
  if (typeof resolved === "string") return !/^(struct|union|enum) /.test(resolved);
  return "pointer" in resolved && isBasic(resolved.pointer, scope);
}

function isLimit(name: string, header: string): boolean {
  return header === "basetsd.h" && /^(MAX|MIN)/.test(name);
}

function isChosen(name: string, declaration: Declaration, scope: Scope): boolean {
  if (furtherNames.has(name)) return true;
  const header = headerName(declaration.file);
  if (declaration.kind === "integer") return isLimit(name, header);
  if (declaration.kind !== "alias") return false;
  return wholeHeaders.includes(header) || (header === "winnt.h" && isBasic(declaration.type, scope));
}

/** Reads what an IntSafe routine does from its inline body. */
function checkedRoutine(name: string, declaration: Declaration & { kind: "function" }): CheckedRoutineFacts {
  const { parameters } = declaration.signature;
  const body = (declaration.body ?? []).map((token) => token.text).join("");
  const builtin = /__builtin_(add|sub|mul)_overflow/.exec(body)?.[1];
  const stored = /\*result=(~?)0;/.exec(body);
  const operand = parameters[0]?.type;
  const output = parameters.at(-1)?.type;
  const result = typeof output === "object" && "pointer" in output ? output.pointer : undefined;
  if (!builtin || !stored || typeof operand !== "string" || typeof result !== "string") {
    throw new Failure(`cannot tell what ${name} does; std/wintypes is generated from mingw-w64's intsafe.h`);
  }
  const operation = parameters.length === 2 ? "convert" : (builtin as CheckedRoutineFacts["operation"]);
  return { kind: "checked", operation, operand, result, onOverflow: stored[1] ? -1 : 0 };
}

/** mingw-w64's intsafe.h lacks the limits that Microsoft's has, so they follow from each type's size and sign. */
function addLimits(table: EntryTable, scope: Scope, types: Iterable<string>, zeroOnOverflow: Set<string>): void {
  const byPrefix = new Map([...types].map((type) => [type.toUpperCase(), type]));
  for (const [prefix, type] of byPrefix) {
    const { size, signed } = scope.sizedLayoutOf(type);
    if (signed === undefined || scope.resolve(type) === "char") continue;
    const max = (1n << BigInt(size * 8 - (signed ? 1 : 0))) - 1n;
    const error = zeroOnOverflow.has(type) ? 0n : signed ? -1n : max;
    for (const [bound, value] of [
      ["min", -max - 1n],
      ["max", max],
      ["error", error],
    ] as const) {
      if (bound === "min" && !signed) continue;
      table.add(`${prefix}_${bound.toUpperCase()}`, "intsafe.h", scope, {
        kind: "limit",
        type,
        bound,
        value: `${value}`,
      });
    }
  }
}

function addIntSafe(table: EntryTable, scope: Scope): void {
  const routines = new Map<string, CheckedRoutineFacts>();
  const types = new Set(["DWORDLONG"]);
  for (const [name, declaration] of scope.declarations) {
    const header = headerName(declaration.file);
    if (declaration.kind === "function" && header === "intsafe.h")
      routines.set(name, checkedRoutine(name, declaration));
    if (declaration.kind === "alias" && header === "basetsd.h" && /\d$|_PTR$|_T$/.test(name)) types.add(name);
  }
  const zeroOnOverflow = new Set<string>();
  for (const { operand, result, onOverflow } of routines.values()) {
    types.add(operand).add(result);
    if (onOverflow === 0) zeroOnOverflow.add(result);
  }
  table.extract(scope, types);
  addLimits(table, scope, types, zeroOnOverflow);
  for (const [name, facts] of routines) table.add(name, "intsafe.h", scope, facts);
}

export async function readStandardMetadata(compiler: CCompiler): Promise<Metadata> {
  const reader = await HeaderReader.open(compiler, includes);
  const macros = reader.macrosOf(reader.files, (name, header) => furtherNames.has(name) || isLimit(name, header));
  const scopes = await Promise.all(cpus.map((cpu) => reader.read(cpu, macros)));
  const table = new EntryTable();
  for (const scope of scopes) {
    const chosen = [...scope.declarations]
      .filter(([name, declaration]) => isChosen(name, declaration, scope))
      .map(([name]) => name)
      .filter((name) => scopes.every((other) => other.declarations.has(name)));
    table.extract(scope, chosen);
    try {
      addIntSafe(table, scope);
    } catch (error) {
      throw error instanceof Unsupported ? new Failure(`cannot read intsafe.h: ${error.message}`) : error;
    }
  }
  const { entries } = table;
  const missing = [...furtherNames].filter((name) => !entries.some((entry) => entry.name === name));
  if (missing.length > 0) throw new Failure(`the target's headers do not define ${missing.join(", ")}`);
  return { version: metadataVersion, includes, entries };
}
