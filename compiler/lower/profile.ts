/**
 * Profile-guided inlining. A profile is text: the line `nimts-profile 1`, then for each routine how often it was called,
 * a tab, and its module, name and signature. No position is part of that, so a profile outlives most edits.
 */
import { fail } from "../diagnostics/diagnostic.ts";
import { address, aggregate, arrayOf, global, index, integer, operation, text } from "../ir/build.ts";
import { Global, type Routine } from "../ir/ir.ts";
import { cstringType, uint64Type } from "../sem/model/builtin-types.ts";
import { SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { signatureText } from "../sem/model/type-text.ts";
import { decodeSource } from "../syntax/decode.ts";
import { toByteString, type Position } from "../syntax/source.ts";
import { Builder } from "./builder.ts";
import type { Lowering } from "./lowering.ts";

const formatLine = "nimts-profile 1";
/** A hot routine has at least this many calls, and at least this share of the calls of the busiest one. */
const hot = { calls: 1000, share: 0.01 };
/** In IR statements. */
const largestInlinedBody = 60;

const qualifiedName = (symbol: Symbol): string =>
  symbol.kind === SymbolKind.Module || !symbol.owner
    ? (symbol.module?.stableName ?? symbol.name.text)
    : `${qualifiedName(symbol.owner)}.${symbol.name.text}`;

/** The routines that a profile speaks of, by their names in it. The runtime's are tuned by hand. */
function profiled({ routines, checker }: Lowering): Map<string, Routine[]> {
  const named = new Map<string, Routine[]>();
  for (const routine of routines) {
    if (!routine.symbol || routine.module === checker.modules[0]) continue;
    const key = qualifiedName(routine.symbol) + signatureText(routine.signature);
    named.set(key, [...(named.get(key) ?? []), routine]);
  }
  return named;
}

/** Makes each routine count its calls, and the program write the counts to `path` when it ends. */
export function countCalls(lowering: Lowering, initialize: Routine, path: string): void {
  const named = profiled(lowering);
  const counts = global(new Global("profileCounts", arrayOf(uint64Type, named.size), "variable", initialize.module));
  const names = new Global("profileNames", arrayOf(cstringType, named.size), "data", undefined);
  names.initializer = aggregate(
    names.type,
    [...named.keys()].map((key) => text(key, cstringType)),
  );
  [...named.values()].forEach((routines, at) => {
    const target = index(counts, integer(at), uint64Type);
    const source = operation("add", uint64Type, target, integer(1, uint64Type));
    for (const { body } of routines) body?.unshift({ kind: "assign", target, source });
  });
  const builder = new Builder(lowering, initialize);
  builder.runtime(
    "nimStartProfile",
    text(toByteString(path), cstringType),
    address(global(names)),
    address(counts),
    integer(named.size),
  );
  initialize.body?.unshift(...builder.statements);
}

function readProfile({ checker }: Lowering, path: string): Map<string, { calls: number; position: Position }> {
  const bytes = checker.host.readFile(path);
  const file = { path, text: bytes ? decodeSource(bytes) : "" };
  const at = (index: number): Position => ({ file, line: index + 1, column: 0 });
  const advice = "build with --pgo:generate and run the program to make one";
  if (!bytes) fail(at(0), "cannot open the profile", advice);
  const lines = file.text.split("\n").map((line) => line.trim());
  if (lines[0] !== formatLine) fail(at(0), `not a profile that this nimts can read: expected '${formatLine}'`, advice);
  const entries = new Map<string, { calls: number; position: Position }>();
  for (const [index, line] of lines.entries()) {
    if (index === 0 || line === "") continue;
    const match = /^(\d+)\s+(.+)$/.exec(line) ?? fail(at(index), "expected a number of calls, then a routine");
    entries.set(match[2], { calls: Number(match[1]), position: at(index) });
  }
  return entries;
}

/** Forces hot small routines inline, and keeps those that never ran out of line. A pragma that insists wins. */
export function inlineByProfile(lowering: Lowering, path: string): void {
  const entries = readProfile(lowering, path);
  const named = profiled(lowering);
  const busiest = [...entries].reduce((most, [key, { calls }]) => (named.has(key) ? Math.max(most, calls) : most), 0);
  for (const [key, { calls, position }] of entries) {
    const routines = named.get(key);
    if (!routines)
      lowering.checker.report("warning", "StaleProfile", position, `the program has no '${key}'; its entry is ignored`);
    for (const routine of routines ?? []) {
      if (routine.inlining === "force" || routine.inlining === "never" || routine.exportedName) continue;
      const isHot = calls >= hot.calls && calls >= busiest * hot.share;
      if (calls === 0) routine.inlining = "never";
      else if (isHot && (routine.body?.length ?? 0) <= largestInlinedBody) routine.inlining = "force";
    }
  }
}
