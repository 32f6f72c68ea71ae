// Checks mutated pieces of the test programs, generates C for those that pass, and lists internal errors and hangs:
//   node scripts/fuzz/nim-checker.js [--runs=100000] [--seed=1] [--jobs=CORES] [--from=FOLDER] [--keep=FOLDER]
// Only mutants that parse are counted. --from names other programs to mutate, and --keep a folder for those that fail.
import { fork } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const batchSize = 500;
const text = (value) => ({ type: "string", ...(value && { default: String(value) }) });
const { values } = parseArgs({
  options: {
    runs: text(100_000),
    seed: text(1),
    jobs: text(os.availableParallelism()),
    from: text(path.resolve(import.meta.dirname, "../../tests/programs")),
    keep: text(),
  },
});

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-fuzz-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
const bundle = path.join(scratch, "batch.cjs");
await build({
  entryPoints: [path.join(import.meta.dirname, "checker/batch.js")],
  outfile: bundle,
  bundle: true,
  platform: "node",
  logLevel: "error",
  // The tests' host finds the library from its own folder.
  define: { "import.meta.dirname": JSON.stringify(path.resolve(import.meta.dirname, "../../tests/sem")) },
});

const totals = { started: 0, done: 0, generated: 0, failed: 0, seconds: 0 };
const kinds = new Set();

function report(name, { fault, text }) {
  totals.failed++;
  if (values.keep) {
    fs.mkdirSync(values.keep, { recursive: true });
    fs.writeFileSync(path.join(values.keep, `${name}.nim`), `${text}\n${fault.replace(/^/gm, "# ")}\n`, "latin1");
  }
  if (!kinds.has(fault)) console.log(`${name}: ${fault}\n${values.keep ? "" : text.replace(/^/gm, "  | ")}\n`);
  kinds.add(fault);
}

/** Keeps one process busy until the batches run out. If the process dies, its batch has failed, and another goes on. */
async function work() {
  let child;
  let spent = 0;
  while (totals.started < Number(values.runs)) {
    const batch = totals.started / batchSize;
    const size = Math.min(batchSize, values.runs - totals.started);
    totals.started += size;
    child ??= fork(bundle, { execArgv: ["--max-semi-space-size=128", "--single-threaded-gc"] });
    const outcome = await new Promise((resolve) => {
      child.removeAllListeners("exit").once("exit", () => resolve(undefined));
      child.once("message", resolve).send({ folder: values.from, seed: values.seed, batch, size });
    });
    const faults = outcome?.faults ?? [{ fault: "the process died", text: "" }];
    for (const [index, fault] of faults.entries()) report(`seed${values.seed}_batch${batch}_${index}`, fault);
    if (outcome) {
      totals.done += size;
      totals.generated += outcome.generated;
      totals.seconds += outcome.seconds - spent;
    } else child = undefined;
    spent = outcome?.seconds ?? 0;
    if (totals.done % 5000 === 0) console.log(summary());
  }
  child?.disconnect();
}

const summary = () =>
  `${totals.done} mutants, ${totals.generated} of them through to C, in ${totals.seconds.toFixed(0)} s of processor time: ` +
  `${totals.failed} failed, in ${kinds.size} ways`;

await Promise.all(Array.from({ length: Number(values.jobs) }, work));
if (totals.done % 5000 !== 0) console.log(summary());
process.exitCode = totals.failed > 0 ? 1 : 0;
