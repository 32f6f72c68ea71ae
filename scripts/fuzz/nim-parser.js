// Feeds mutated pieces of Nim sources to the parser and the printer:
//   node --import=tsx scripts/fuzz/nim-parser.js [RUNS] [SEED]
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CompileError } from "../../compiler/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../../compiler/diagnostics/render.ts";
import { decodeSource } from "../../compiler/syntax/decode.ts";
import { parseModule } from "../../compiler/syntax/parser.ts";
import { printNode } from "../../compiler/syntax/printer.ts";
import { keywords } from "../../compiler/syntax/token.ts";
import { mutants, runIfMain, tally } from "./text.js";

const fragments = [
  ...keywords.map((keyword) => ` ${keyword} `),
  ..."()[]{}`'\"\\,;:.=*#_-@\n\t\0\xa0\xe2",
  ...["{.", ".}", "[:", '"""', "#[", "]#", "##", "##[", "\n  ", "0x", "1e", "'i8", "\\u{", "#? stdtmpl\n"],
];

/** Each run of three top-level declarations. */
function samplesOf(text) {
  const parts = text.split(/\n(?=[a-z])/);
  return parts.map((_, start) =>
    parts
      .slice(start, start + 3)
      .join("\n")
      .slice(0, 4000),
  );
}

export function fuzzParser(texts, options) {
  const accepts = (text) => {
    try {
      printNode(parseModule({ path: "mutant.nim", text }, { nestingDepth: 500, deferBodies: text.length % 2 === 0 }));
      return true;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      renderDiagnostic(error.toDiagnostic(), { colour: false });
      return false;
    }
  };
  return tally(mutants(texts.flatMap(samplesOf), fragments), accepts, options);
}

await runIfMain(import.meta.url, (options) => {
  const texts = ["../../stdlib/", "../../tests/"].flatMap((path) => {
    const folder = new URL(path, import.meta.url);
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".nim"));
    return names.sort().map((name) => decodeSource(readFileSync(fileURLToPath(folder) + name)));
  });
  return fuzzParser(texts, options);
});
