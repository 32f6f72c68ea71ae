// Feeds mutated C declarations to the reader of headers, and describes all that it finds:
//   node --import=tsx scripts/fuzz/c-declarations.js [RUNS] [SEED]
import fs from "node:fs";
import { DeclarationParser } from "../../wintypes/c/declarations.ts";
import { Scope } from "../../wintypes/c/scope.ts";
import { tokenize } from "../../wintypes/c/tokens.ts";
import { EntryTable } from "../../wintypes/extract.ts";
import { mutants, runIfMain, tally } from "./text.js";

/** The tests' header, as the preprocessor would leave it after windows.h. */
const awkward = fs
  .readFileSync(new URL("../../tests/wintypes/awkward.h", import.meta.url), "latin1")
  .replace(/CALLBACK|WINAPI/g, "__stdcall")
  .replace("DECLSPEC_ALIGN(16)", "__declspec(align(16))")
  .replace(/^#(?!pragma).*\n/gm, "");
const samples = [
  `typedef unsigned char BYTE; typedef unsigned short WORD; typedef unsigned long DWORD, SIZE;\n${awkward}`,
  "typedef int A; typedef A B, *P; typedef B C[2]; struct S { B b; struct S *s; union { C c; } u; }; struct T { struct S s; };",
  "typedef long L; enum E { X = (L)1.5 + 010, Y = X ? 'ab' : ~0u >> 3, Z = sizeof(L[2]) / 2 % 3, W = !X || -0x1Fll < 0b1 };",
  "static inline int f(int (*g)(char c[], ...), int h(void)) { return 1; } int __attribute__((aligned(8))) v = 1, k();",
];
const fragments = [
  ..."()[]{};,*:=?-/'\"\\\n0",
  ..."struct union enum typedef void sizeof A B C S T E X NODE 1e400 1e308 09 (int) (float) constructor __declspec"
    .split(" ")
    .map((word) => ` ${word} `),
];

/** The declarations that are described, and those that are skipped. */
export function describe(text) {
  const scope = new Scope("x64");
  new DeclarationParser(scope).parseFile(tokenize(text));
  const table = new EntryTable();
  const named = [...scope.declarations.keys()].filter((name) => !name.includes("#"));
  table.extract(scope, named);
  return table;
}

export const fuzzDeclarations = (options) =>
  tally(mutants(samples, fragments), (text) => describe(text).skipped.length === 0, options);

await runIfMain(import.meta.url, fuzzDeclarations);
