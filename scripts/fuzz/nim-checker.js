// Checks mutated test programs that still parse, and lists each kind of internal error once:
//   node --import=tsx scripts/fuzz/nim-checker.js [RUNS] [SEED]
import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defaultLimits } from "../../compiler/options.ts";
import { parseText } from "../../compiler/syntax/parser.ts";
import { noPosition } from "../../compiler/syntax/source.ts";
import { diagnose } from "../../tests/sem/support.js";

const folder = fileURLToPath(new URL("../../tests/programs/", import.meta.url));
const programs = readdirSync(folder, { recursive: true })
  .filter((name) => /(^|[\\/])t[^\\/]*\.nim$/.test(name) && !name.startsWith("stdlib"))
  .sort()
  .map((name) => readFileSync(folder + name, "utf8").replace(/^discard """[^]*?"""/, ""))
  .filter((text) => !/^(import|from|include) (?!std\/)/m.test(text));

const odd = [
  "nil",
  "()",
  "[]",
  "{}",
  "@[]",
  "-1",
  '""',
  "1.5",
  "int",
  "void",
  "auto",
  "typedesc",
  "seq",
  "_",
  "result",
];
const limits = { ...defaultLimits, evaluationSteps: 1_000_000 };

/** Replaces one word or literal by another from the same program, or by an odd one; or drops a line. */
function mutate(text, [place, choice, action]) {
  if (action === 0) {
    const lines = text.split("\n");
    return lines.toSpliced(place % lines.length, 1).join("\n");
  }
  const words = [...text.matchAll(/"[^"\n]*"|\w+/g)];
  if (words.length === 0) return text;
  const { 0: word, index } = words[place % words.length];
  const other = action === 1 ? odd[choice % odd.length] : words[choice % words.length][0];
  return text.slice(0, index) + other + text.slice(index + word.length);
}

function parses(text) {
  try {
    return parseText(text, noPosition).children.length > 0;
  } catch {
    return false;
  }
}

const [runs = 2000, seed = 1] = process.argv.slice(2).map(Number);
const number = fc.noBias(fc.nat());
const mutants = fc
  .tuple(number, fc.tuple(number, number, fc.noBias(fc.nat(3))))
  .map(([program, edit]) => [programs[program % programs.length], edit])
  .map(([original, edit]) => ({ original, text: mutate(original, edit) }))
  .filter(({ text }) => parses(text));

const faults = new Set();
let silent = 0;
for (const { original, text } of fc.sample(mutants, { numRuns: runs, seed })) {
  try {
    if (diagnose(text, { limits }).length === 0) silent++;
  } catch (error) {
    const fault = (error.cause ?? error).stack.split("\n").slice(0, 3).join("\n");
    if (faults.has(fault)) continue;
    faults.add(fault);
    const before = original.split("\n");
    const changed = text.split("\n").findIndex((line, index) => line !== before[index]);
    const lines = [before[changed], text.split("\n")[changed], text.split("\n")[error.position?.line - 1]];
    console.log(`${fault}\n  was: ${lines[0]}\n  now: ${lines[1]}\n  at:  ${lines[2]}\n`);
  }
}
console.log(`${runs} mutants, ${silent} without a diagnostic, ${faults.size} kinds of internal error`);
process.exitCode = faults.size > 0 ? 1 : 0;
