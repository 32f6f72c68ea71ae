import test from "ava";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeSource } from "../../compiler/syntax/decode.ts";
import { fuzzParser } from "../../scripts/fuzz/nim-parser.js";
import { parseBytes, shape } from "./support.js";

function sourcesUnder(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".nim"));
  return names.sort().map((name) => ({ name, text: decodeSource(readFileSync(join(folder, name))) }));
}

const library = sourcesUnder(fileURLToPath(new URL("../../stdlib", import.meta.url)));

test("skipping bodies by indentation changes no tree of the bundled library", (t) => {
  for (const { name, text } of library) {
    t.true(shape(parseBytes(text, { deferBodies: true }), true) === shape(parseBytes(text), true), name);
  }
});

test("mutated sources give a tree or a syntax error", (t) => {
  const { accepted, rejected, failures } = fuzzParser(
    library.map(({ text }) => text),
    { runs: 2000, seed: 1 },
  );
  t.deepEqual(failures, []);
  t.true(accepted > 0 && rejected > 0);
});

const nimSource = process.env.NIM_SOURCE;

(nimSource ? test : test.skip)("every file of Nim's own library and compiler parses", (t) => {
  for (const { name, text } of ["lib", "compiler"].flatMap((folder) => sourcesUnder(join(nimSource, folder)))) {
    t.notThrows(() => parseBytes(text), name);
  }
});
