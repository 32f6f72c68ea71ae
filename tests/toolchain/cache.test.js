import fs from "node:fs";
import path from "node:path";
import test from "ava";
import fc from "fast-check";
import { command, execute, scratch, start, succeed, until, writeFiles } from "../support/nimts.js";

const main = `import std/envvars, helper, worker
{.compile: "native.c".}
const fromFlag {.intdefine.} = 0
const fromConfig {.intdefine.} = 0
const fromScript {.intdefine.} = 0
# A build may keep the C of a body without checking it, so these read their inputs in bodies.
proc fromFile(): string = static(staticRead("data.txt"))
proc fromVariable(): string = static(getEnv("SAMPLE"))
proc fromC(): cint {.importc.}
var fromHeader {.importc: "DIRECT", header: "direct.h".}: cint
echo [fromFlag, fromConfig, fromScript, fromModule, fromBody(), int(fromC()), int(fromHeader)], fromFile(), fromVariable()
`;

/** Each changes one thing that a build depends on. None changes a file's size. */
const edits = {
  module: (n) => ({ files: { "lib/helper.nim": `const fromModule* = ${n}` } }),
  shadowingModule: (n) => ({ files: { "helper.nim": `const fromModule* = ${n}0` } }),
  config: (n) => ({ files: { "nim.cfg": `--path:lib -d:fromConfig=${n} --passC:-Ifirst --passC:-Isecond` } }),
  script: (n) => ({ files: { "config.nims": `switch("define", "fromScript=${n}")` } }),
  body: (n) => ({ files: { "worker.nim": `proc fromBody*(): int =\n  ${n}` } }),
  data: (n) => ({ files: { "data.txt": `${n}` } }),
  source: (n) => ({ files: { "native.c": `#include <deep.h>\nint fromC(void) { return ${n} + DEEP + EXTRA; }` } }),
  header: (n) => ({ files: { "direct.h": `#define DIRECT ${n}` } }),
  deepHeader: (n) => ({
    files: { "second/deep.h": `#define NAME "hidden.h"\n#include NAME\n#define DEEP (${n}0 + HIDDEN)` },
  }),
  computedHeader: (n) => ({ files: { "second/hidden.h": `#define HIDDEN ${n}00` } }),
  shadowingHeader: (n) => ({ files: { "first/deep.h": `#define DEEP ${n}000` } }),
  flag: (n) => ({ define: `-d:fromFlag=${n}` }),
  compilerFlag: (n) => ({ passC: `--passC:-DEXTRA=${n}0000` }),
  variable: (n) => ({ SAMPLE: `${n}` }),
};

test("after any edits, a cached build prints what a cold one does", async (t) => {
  const cwd = scratch(t, { "main.nim": main });
  const state = {};
  const apply = (name, n) => {
    const { files = {}, ...rest } = edits[name](n);
    writeFiles(cwd, files);
    // A tool that restores times, as archives and rsync do, must not hide a change.
    for (const file of Object.keys(files)) fs.utimesSync(path.join(cwd, file), 1e9, 1e9);
    Object.assign(state, rest);
  };
  const run = async (...flags) =>
    (await succeed(["r", state.define, state.passC, ...flags, "main.nim"], { cwd, env: { SAMPLE: state.SAMPLE } }))
      .stdout;
  const shadowing = Object.keys(edits).filter((name) => name.startsWith("shadowing"));
  const plain = Object.keys(edits).filter((name) => !shadowing.includes(name));
  for (const name of plain) apply(name, 1);
  let previous = await run();
  const [order] = fc.sample(fc.shuffledSubarray(plain, { minLength: plain.length }), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: 1,
  });
  for (const [index, name] of [...order, ...shadowing].entries()) {
    apply(name, 2 + (index % 8));
    const cached = await run();
    t.not(cached, previous, name);
    t.is(cached, await run(`--nimcache:cold${index}`), name);
    previous = cached;
  }
});

const toolCalls = async (args, options) => {
  const { stderr } = await succeed(["c", "--listCmd", ...args], options);
  return { compiles: stderr.match(/ -c /g)?.length ?? 0, upToDate: stderr.includes("is up to date"), stderr };
};

test("only what changed is built again, and warnings are repeated", async (t) => {
  const source = (n) => `{.compile: "b.c".}\n{.warning: "mind this".}\necho ${n}`;
  const cwd = scratch(t, { "a.nim": source(1), "b.c": "int b;" });
  const build = (...flags) => toolCalls([...flags, "a.nim"], { cwd });
  t.like(await build(), { compiles: 2, upToDate: false });
  const again = await build();
  t.like(again, { compiles: 0, upToDate: true });
  t.regex(again.stderr, /Warning: mind this/);
  writeFiles(cwd, { "a.nim": source(2) });
  t.like(await build(), { compiles: 1 });
  fs.rmSync(path.join(cwd, "a"));
  t.like(await build(), { compiles: 0, upToDate: false });
  t.is((await execute([path.join(cwd, "a")])).stdout, "2\n");
  t.like(await build("-f"), { compiles: 2 });
});

test("staticExec runs at every build", async (t) => {
  const cwd = scratch(t, { "a.nim": 'proc text(): string = static(staticExec("cat data"))\necho text()' });
  for (const data of ["one", "two"])
    t.is((await succeed(["r", "a.nim"], { cwd: writeFiles(cwd, { data }) })).stdout, `${data}\n`);
});

test("a changed profile, C compiler or library is noticed", async (t) => {
  const wrapper = (n) => `#!/bin/sh\nexec gcc -DTOOL=${n} "$@"\n`;
  const cwd = scratch(t, {
    "a.nim": 'var total {.importc: "(TOOL + PROFILE + library)", header: "a.h".}: cint\necho total',
  });
  const profile = (n) =>
    JSON.stringify({
      version: 1,
      extends: "linux64-gcc",
      tools: { compiler: [`${cwd}/cc`] },
      compileFlags: [`-DPROFILE=${n}`],
    });
  const library = async (n) => {
    await execute(["sh", "-c", `echo 'int library = ${n};' | gcc -c -xc -o l.o - && ar rcs libown.a l.o`], { cwd });
  };
  const run = async (files) =>
    (await succeed(["r", "--target:own", "--passL:-L. -lown", "a.nim"], { cwd: writeFiles(cwd, files) })).stdout;
  await library(100);
  t.is(await run({ cc: wrapper(1), "targets/own.json": profile(10), "a.h": "extern int library;" }), "111\n");
  t.is(await run({ cc: wrapper(2) }), "112\n");
  t.is(await run({ "targets/own.json": profile(20) }), "122\n");
  await library(200);
  t.is(await run({}), "222\n");
});

test("--watch builds again after an edit, and after a fault is mended", async (t) => {
  const cwd = scratch(t, { "a.nim": "import b\necho word", "b.nim": 'const word* = "first"' });
  const { child, finished, outputSoFar } = start([...command, "r", "--watch", "a.nim"], { cwd });
  t.teardown(() => child.kill());
  for (const [expected, next] of [
    ["first\n", "const word* = unknown"],
    ["undeclared identifier", 'const word* = "third"'],
  ]) {
    await until(() => outputSoFar().includes(expected));
    writeFiles(cwd, { "b.nim": next });
  }
  await until(() => outputSoFar().includes("third\n"));
  child.kill("SIGINT");
  t.is((await finished).code, 130);
});

test("--timings names the phases, and says what was done again", async (t) => {
  const source = (n) => ({ "a.nim": `proc one(): int = ${n}\nproc two(): int = 2\necho one(), two()` });
  const cwd = scratch(t, source(0));
  const build = (files) => succeed(["r", "-d:release", "--timings", "a.nim"], { cwd: writeFiles(cwd, files) });
  await build({});
  const { stdout, stderr } = await build(source(1));
  t.is(stdout, "12\n");
  t.regex(stderr, /^checked 1 of 2 bodies, and generated \d+ of \d+ routines$/m);
  t.regex((await build({ "a.nim": "echo 1" })).stderr, /everything, because .*a\.nim has changed outside the bodies/);
  for (const phase of ["check", "generate", "C compiler", "linker", "total"])
    t.regex(stderr, new RegExp(`^${phase} +\\d+ ms$`, "m"));
});
