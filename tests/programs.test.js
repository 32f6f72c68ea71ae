// Builds and runs every tests/programs/**/t*.nim, and compares the result with the spec at its top.
// To run some: npx ava tests/programs.test.js --match 'core/*'
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { execute, nimts, root, scratch } from "./support/nimts.js";
import { flagRows, readSpec, words } from "./support/spec.js";
import { runProgram, startWine, wineArguments, wineProgram } from "./support/wine.js";

const folder = path.join(root, "tests/programs");
const windowsFolders = ["core", "cross", "inlining", "wintypes"];
const windowsTargets = ["win64-mingw", "win64-clang-cl"];

/** TEST_TARGETS replaces the choice, as in TEST_TARGETS=win64-msvc. */
function targetsOf(name, spec) {
  const systems = words(spec.targets ?? (windowsFolders.includes(name.split("/")[0]) ? "windows" : "linux"));
  const targets = systems.flatMap((system) => (system === "windows" ? windowsTargets : ["linux64-gcc"]));
  if (!process.env.TEST_TARGETS) return spec.errormsg === undefined ? targets : targets.slice(0, 1);
  const system = (target) => target.slice(0, 3);
  const isPortable = spec.targets === undefined && name.split("/")[0] !== "cross";
  return words(process.env.TEST_TARGETS).filter((target) => isPortable || targets.map(system).includes(system(target)));
}

function checkRejection(t, name, spec, build) {
  t.is(build.code, 1, build.output);
  const [, file, line, column, message] = /([^\s/\\]+)\((\d+), (\d+)\) Error: ([^]*)/.exec(build.output) ?? [];
  t.true(message?.includes(spec.errormsg ?? ""), build.output);
  if (spec.line) t.is(`${file}:${line}`, `${path.basename(spec.file ?? name)}:${spec.line}`, build.output);
  if (spec.column) t.is(column, spec.column);
}

async function checkRun(t, spec, target, program) {
  const commandLine = [program, ...words(spec.args)];
  const options = { cwd: path.dirname(program), input: spec.input, seconds: 60 };
  // Two pipes would not keep the order of what goes to standard output and standard error.
  const joined = [
    "sh",
    "-c",
    'exec "$@" 2>&1',
    "sh",
    ...(target.startsWith("win") ? [wineProgram, ...wineArguments] : []),
    ...commandLine,
  ];
  const env = target.startsWith("win") ? await startWine() : {};
  const { code, output } = await (process.platform === "win32"
    ? runProgram(target, commandLine, options)
    : execute(joined, { ...options, env }));
  const tidy = (text) => (spec.sortoutput === "true" ? text.trim().split("\n").sort().join("\n") : text.trim());
  t.is(code, Number(spec.exitcode ?? 0), output);
  if (spec.output !== undefined) t.is(tidy(output), tidy(spec.output));
  if (spec.outputsub !== undefined) t.true(output.includes(spec.outputsub.trim()), output);
  if (spec.outputlacks !== undefined) t.false(output.includes(spec.outputlacks), output);
}

const names = fs.readdirSync(folder, { recursive: true }).filter((name) => /^t.*\.nim$/.test(path.basename(name)));
for (const name of names.map((found) => found.replaceAll("\\", "/")).sort()) {
  const file = path.join(folder, name);
  const spec = readSpec(file);
  for (const target of targetsOf(name, spec)) {
    for (const flags of flagRows(spec)) {
      test([name, target, ...flags].join(" "), async (t) => {
        const place = scratch(t);
        const program = path.join(place, path.basename(name, ".nim") + (target.startsWith("win") ? ".exe" : ""));
        const options = [`--target:${target}`, `--nimcache:${place}/cache`, `-o:${program}`, "--skipParentCfg"];
        const build = await nimts(["c", ...options, ...flags, file], { cwd: path.dirname(file) });
        for (const line of spec.nimout?.trim().split("\n") ?? [])
          t.true(build.output.includes(line.trim()), build.output);
        if (spec.errormsg !== undefined || spec.action === "reject") return checkRejection(t, name, spec, build);
        t.is(build.code, 0, build.output);
        if (spec.action !== "compile") await checkRun(t, spec, target, program);
      });
    }
  }
}
