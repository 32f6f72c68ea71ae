/** Chooses a user's bindings from one header, by name patterns. */
import { Failure } from "../support/failure.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Scope } from "./c/scope.ts";
import type { CCompiler } from "./compiler.ts";
import { EntryTable, type Skipped } from "./extract.ts";
import { findLibraries } from "./libraries.ts";
import { cpus, type Metadata, metadataVersion } from "./metadata.ts";
import { headerName, HeaderReader } from "./read.ts";

export interface BindingRequest {
  header: string;
  /** Names, in which `*` is any text and `?` one character. Without any, all that the header itself declares. */
  patterns: readonly string[];
  /** The DLL that exports the functions, where no import library of the target says so. */
  library?: string;
}

/** A wildcard does not match a leading underscore: such names are the C implementation's own. */
function compilePattern(pattern: string): RegExp {
  const source = pattern.replace(/\W/g, (symbol) => (symbol === "*" ? ".*" : symbol === "?" ? "." : `\\${symbol}`));
  return new RegExp(`^${pattern.startsWith("_") ? "" : "(?!_)"}${source}$`);
}

/** Most headers need windows.h first, and Winsock 2 must precede that, or it brings in Winsock 1. */
function includesFor(header: string): string[] {
  const isWinsock1 = header === "winsock.h" || header === "windows.h";
  return [...new Set([...(isWinsock1 ? [] : ["winsock2.h"]), "windows.h", header])];
}

function namesFrom(scope: Scope, files: ReadonlySet<string>): string[] {
  return [...scope.declarations]
    .filter(([name, { file }]) => files.has(file) && !name.includes("#"))
    .map(([name]) => name);
}

const withoutKeyword = (name: string) => name.replace(/^\w+ /, "");

export async function readBindings(
  compiler: CCompiler,
  { header, patterns, library }: BindingRequest,
): Promise<{ metadata: Metadata; skipped: Skipped[] }> {
  const includes = includesFor(header);
  const reader = await HeaderReader.open(compiler, includes);
  const reachable = reader.reachableFrom([header]);
  const files = patterns.length > 0 ? reachable : reachable.filter((file) => headerName(file) === headerName(header));
  const expressions = (patterns.length > 0 ? patterns : ["*"]).map(compilePattern);
  const matches = (name: string) => expressions.some((expression) => expression.test(withoutKeyword(name)));
  const macros = reader.macrosOf(files, matches);
  const scopes = await Promise.all(cpus.map((cpu) => reader.read(cpu, macros)));

  const candidates = scopes.map((scope) => namesFrom(scope, new Set(files)));
  const allNames = candidates.flat().map(withoutKeyword);
  const unmatched = expressions.findIndex((expression) => !allNames.some((name) => expression.test(name)));
  if (unmatched >= 0) {
    const pattern = patterns[unmatched] ?? "*";
    throw new Failure(`nothing in ${header} matches '${pattern}'`, didYouMean(pattern, allNames));
  }

  const chosen = candidates.map((names) => names.filter(matches));
  const functions = scopes.flatMap((scope, index) =>
    chosen[index].flatMap((name) => {
      const declaration = scope.declarations.get(name);
      return declaration?.kind === "function" && !declaration.body ? [{ scope, name, declaration }] : [];
    }),
  );
  // Of several DLLs that export a function, the right one has most of its header's other functions too.
  const homes = new Set(functions.map(({ scope, declaration }) => scope.declarations.get(declaration.symbol)?.file));
  const neighbours = scopes.flatMap((scope) => [...scope.declarations.values()]).filter(({ file }) => homes.has(file));
  const symbols = new Set(
    neighbours.flatMap((declaration) => (declaration.kind === "function" ? declaration.symbol : [])),
  );
  const libraries = findLibraries(library ? [] : compiler.libraryFolders, symbols);
  for (const { scope, name, declaration } of functions) {
    declaration.library = library ?? libraries.get(declaration.symbol);
    if (declaration.library) continue;
    const reason = "no import library of the target has it; name its DLL with --dll";
    scope.declarations.set(name, { kind: "unsupported", reason, file: declaration.file });
  }

  const table = new EntryTable();
  scopes.forEach((scope, index) => table.extract(scope, chosen[index]));
  return {
    metadata: { version: metadataVersion, bindingsOf: header, includes, entries: table.entries },
    skipped: table.skipped,
  };
}
