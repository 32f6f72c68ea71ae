// Measures nimts beside Nim on bench/, for win64-mingw. docs/performance.md gives the method.
//   NIM=/path/to/nim npm run bench -- [--runs N] [--only REGEX] [--cpu]
//   npm run bench -- --scaling
// --cpu counts processor time, which other work on the machine disturbs less; it needs GNU time.
// WINIM may name a checkout of the winim package.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { manyModules, moduleText, shapes } from "./bench/generated.js";
import { geometricMean, measure, summarize } from "./bench/measure.js";

const root = path.resolve(import.meta.dirname, "..");
const { values } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    scaling: { type: "boolean" },
    cpu: { type: "boolean" },
  },
});
const { NIM, NIMTS = path.join(root, "bin/nimts.js"), WINIM } = process.env;
if (!NIM && !values.scaling) {
  console.error("Set NIM to the path of Nim 2.2's compiler.");
  process.exit(2);
}

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-bench-"));
process.on("exit", () => fs.rmSync(cwd, { recursive: true, force: true }));
fs.cpSync(path.join(root, "bench"), cwd, { recursive: true });
const place = { cwd, processorTime: values.cpu, env: { ...process.env, WINEDEBUG: "-all" } };
const writeFiles = (files) =>
  Object.entries(files).forEach(([name, text]) => fs.writeFileSync(path.join(cwd, name), text));

const common = ["--hints:off", "--warnings:off", "--skipUserCfg", "--skipParentCfg"];
const nimts = { name: "nimts", command: [process.execPath, NIMTS], flags: ["--target:win64-mingw"] };
const nim = { name: "nim", command: [NIM], flags: ["-d:mingw", "--cpu:amd64"] };
const withFlags = (compiler, name, ...flags) => ({ ...compiler, name, flags: [...compiler.flags, ...flags] });

const exeOf = (compiler) => `${compiler.name}.exe`;

function compile(compiler, verb, program, flags = [], { cold = true } = {}) {
  const cache = path.join(cwd, `cache-${compiler.name}`);
  if (cold) fs.rmSync(cache, { recursive: true, force: true });
  const paths = [`--nimcache:${cache}`, `-o:${exeOf(compiler)}`];
  return measure(
    [...compiler.command, verb, ...common, ...compiler.flags, ...paths, ...flags, `${program}.nim`],
    place,
  );
}

/** Runs what the compiler built last, and checks what it prints. */
function run(compiler, program) {
  const result = measure(["wine", exeOf(compiler)], place);
  const expected = fs.readFileSync(path.join(cwd, `${program}.out`), "utf8");
  if (result.output !== expected)
    throw new Error(`${program} from ${compiler.name} printed: ${result.output.slice(0, 300)}`);
  return result;
}

const cell = ({ median, spread, megabytes }, unit) =>
  unit === "kB"
    ? `${median.toFixed(1)} kB`
    : `${median.toFixed(2)} s ±${(spread * 50).toFixed(0)}%${Number.isNaN(megabytes) ? "" : `, ${megabytes.toFixed(0)} MB`}`;

/** Samples both sides in turn, so that a change in the machine's load falls on both. Prints and returns the ratio. */
function compare(title, { sides = [nimts, nim], prepare = () => {}, sample, check = () => {}, unit = "s" }) {
  if (!new RegExp(values.only).test(title)) return undefined;
  try {
    sides.forEach((side) => prepare(side));
    const rounds = Array.from({ length: unit === "s" ? Number(values.runs) : 1 }, (_, round) =>
      sides.map((side) => sample(side, round)),
    );
    sides.forEach((side) => check(side));
    const [ours, theirs] = sides.map((_, index) => summarize(rounds.map((round) => round[index])));
    console.log(
      `| ${title} | ${cell(ours, unit)} | ${cell(theirs, unit)} | ${(ours.median / theirs.median).toFixed(2)} |`,
    );
    return ours.median / theirs.median;
  } catch (error) {
    console.log(`| ${title} | failed | | |`);
    console.error(error.message);
    process.exitCode = 1;
    return undefined;
  }
}

function compareRuns(title, sides, programs, flags) {
  const ratios = programs.map((program) =>
    compare(`${title}: ${program}`, {
      sides,
      prepare: (side) => compile(side, "c", program, flags),
      sample: (side) => run(side, program),
    }),
  );
  if (ratios.length > 1 && ratios.every(Boolean))
    console.log(`| ${title}: geometric mean | | | ${geometricMean(ratios).toFixed(2)} |`);
}

function compareBuilds() {
  for (const [mode, flags] of Object.entries({ debug: [], release: ["-d:release"] })) {
    for (const program of ["hello", "report"]) {
      compare(`cold ${mode} build: ${program}`, {
        sample: (side) => compile(side, "c", program, flags),
        check: (side) => run(side, program),
      });
    }
  }
  compare("cold debug build: ctfe", {
    sample: (side) => compile(side, "c", "ctfe"),
    check: (side) => run(side, "ctfe"),
  });
  compare("rebuild with nothing changed: report", {
    prepare: (side) => compile(side, "c", "report"),
    sample: (side) => compile(side, "c", "report", [], { cold: false }),
    check: (side) => run(side, "report"),
  });
  writeFiles(manyModules(100));
  compare("rebuild after editing one body of 100 modules", {
    prepare: (side) => compile(side, "c", "main"),
    sample(side, round) {
      writeFiles({ "part50m.nim": moduleText(50, round + 1) });
      return compile(side, "c", "main", [], { cold: false });
    },
    check(side) {
      if (side === nimts) writeFiles({ "main.out": measure(["wine", exeOf(nim)], place).output });
      run(side, "main");
    },
  });
  for (const program of ["report", "ctfe"])
    compare(`check: ${program}`, { sample: (side) => compile(side, "check", program) });
  writeFiles({ "windowed.nim": 'import winim\nMessageBox(0, "text", "title", 0)\n' });
  if (WINIM)
    compare("check: a program that imports winim", {
      sample: (side) => compile(side, "check", "windowed", [`--path:${WINIM}`]),
    });
  compare("size of the stripped release hello.exe", {
    unit: "kB",
    prepare: (side) => compile(side, "c", "hello", ["-d:release", "--passL:-s"]),
    sample: (side) => ({ value: fs.statSync(path.join(cwd, exeOf(side))).size / 1000 }),
  });
}

function compareWithNim() {
  // Each program would otherwise pay for starting Wine.
  spawnSync("wineserver", ["-p120"], { ...place, stdio: "ignore" });
  spawnSync("wine", ["cmd", "/c", "exit"], { ...place, stdio: "ignore" });
  console.log("| work | nimts | Nim | ratio |\n|---|---|---|---|");
  compareBuilds();
  const programs = ["trees", "words", "matrix", "sorting", "jsontext"];
  compareRuns("release run", [nimts, nim], programs, ["-d:release"]);
  compareRuns("release run, Nim with --threads:off", [nimts, withFlags(nim, "nim", "--threads:off")], programs, [
    "-d:release",
  ]);
  compareRuns("debug run", [nimts, nim], ["smallcalls"], []);
  console.log("\n| work | nimts | nimts, plain | ratio |\n|---|---|---|---|");
  writeFiles({
    "threaded.nim": "var thread: Thread[void]\ncreateThread(thread, proc () {.thread.} = discard)\njoinThread thread\n",
  });
  compareRuns(
    "release run after starting a thread",
    [withFlags(nimts, "threaded", "--import:threaded.nim"), nimts],
    programs,
    ["-d:release"],
  );
  for (const mode of ["off", "inline", "native"]) {
    compareRuns(
      `debug run with --stackTrace:${mode}`,
      [withFlags(nimts, mode, `--stackTrace:${mode}`), nimts],
      ["smallcalls"],
      [],
    );
  }
}

/** How the compiler's own time and memory grow; the C compiler is left out. */
function compareSizes() {
  console.log("| program | 100,000 lines | 10,000 lines | ratio |\n|---|---|---|---|");
  for (const [title, generate] of Object.entries(shapes)) {
    const sample = (lines) => {
      writeFiles(generate(lines));
      return compile(nimts, "c", "main", ["--compileOnly"]);
    };
    compare(title, { sides: [100_000, 10_000], sample });
  }
}

if (values.scaling) compareSizes();
else compareWithNim();
