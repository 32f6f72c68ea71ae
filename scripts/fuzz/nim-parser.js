// Feeds mutated pieces of Nim sources to the parser and the printer:
//   node --import=tsx scripts/fuzz/nim-parser.js [RUNS] [SEED]
import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CompileError } from "../../compiler/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../compiler/diagnostics/render.ts";
import { decodeSource } from "../../compiler/syntax/decode.ts";
import { parseModule } from "../../compiler/syntax/parser.ts";
import { printNode } from "../../compiler/syntax/printer.ts";
import { keywords } from "../../compiler/syntax/token.ts";

const fragments = [
  ...keywords.map((keyword) => ` ${keyword} `),
  ..."()[]{}`'\"\\,;:.=*#_-@\n\t\0\xa0\xe2",
  ...["{.", ".}", "[:", '"""', "#[", "]#", "##", "##[", "\n  ", "0x", "1e", "'i8", "\\u{", "#? stdtmpl\n"],
];
const longestRun = 1000;

/** A few top-level declarations from one source, with some stretches deleted or replaced. */
function mutants(texts) {
  const place = fc.noBias(fc.nat());
  const edit = fc.tuple(place, fc.nat(6), fc.constantFrom("", ...fragments));
  const declarations = texts.map((text) => text.split(/\n(?=[a-z])/));
  return fc.tuple(place, place, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([file, start, edits]) => {
    const parts = declarations[file % texts.length];
    let text = parts
      .slice(start % parts.length)
      .slice(0, 3)
      .join("\n")
      .slice(0, 4000);
    for (const [offset, length, fragment] of edits) {
      const cut = offset % (text.length + 1);
      text = text.slice(0, cut) + fragment + text.slice(cut + length);
    }
    return text;
  });
}

/** A failure is any exception but a syntax error, or a run of more than a second. */
export function fuzzParser(texts, { runs, seed }) {
  const outcome = { accepted: 0, rejected: 0, failures: [] };
  const tryText = (text, deferBodies) => {
    const started = performance.now();
    try {
      printNode(parseModule({ path: "mutant.nim", text }, { nestingDepth: 500, deferBodies }));
      outcome.accepted++;
    } catch (error) {
      if (!(error instanceof CompileError)) outcome.failures.push({ text, reason: error.stack });
      else if (renderDiagnostic(error.toDiagnostic(), { colour: false })) outcome.rejected++;
    }
    if (performance.now() - started > longestRun) outcome.failures.push({ text, reason: "too slow" });
  };
  fc.assert(fc.property(mutants(texts), fc.boolean(), tryText), { seed, numRuns: runs });
  return outcome;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const texts = ["../../stdlib/", "../../tests/"].flatMap((path) => {
    const folder = new URL(path, import.meta.url);
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".nim"));
    return names.sort().map((name) => decodeSource(readFileSync(fileURLToPath(folder) + name)));
  });
  const [runs = 100_000, seed = 1] = process.argv.slice(2).map(Number);
  const { accepted, rejected, failures } = fuzzParser(texts, { runs, seed });
  for (const { text, reason } of failures.slice(0, 10)) console.log(`${JSON.stringify(text)}\n${reason}\n`);
  console.log(`${accepted} parsed, ${rejected} rejected, ${failures.length} failures`);
  process.exitCode = failures.length > 0 ? 1 : 0;
}
