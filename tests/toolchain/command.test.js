import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { commands } from "../../toolchain/commands/table.ts";
import { flags, ignoredFlags } from "../../toolchain/options/flags.ts";
import { nimts, root, scratch, succeed } from "../support/nimts.js";
import { startWine } from "../support/wine.js";

test("--version and --help", async (t) => {
  t.regex((await succeed(["--version"])).stdout, /^nimts \d+\.\d+\.\d+/);
  const { stdout } = await succeed(["--help"]);
  for (const { name } of commands) t.regex(stdout, new RegExp(`^  ${name} `, "m"));
});

for (const { name } of commands) {
  test(`${name} --help has an example`, async (t) => {
    t.regex((await succeed([name, "--help"])).stdout, new RegExp(`Examples?:[^]*nimts ${name}`));
  });
}

test("the manual lists every flag", (t) => {
  const manual = fs.readFileSync(path.join(root, "docs/flags.md"), "utf8");
  const names = [...flags.map((flag) => flag.names[0]), ...ignoredFlags];
  t.deepEqual(
    names.filter((name) => !new RegExp(`\`--?${name}\\b`).test(manual)),
    [],
  );
});

for (const [args, code, pattern] of [
  ["chek a.nim", 2, /did you mean 'check'/],
  ["c --taget:x a.nim", 2, /did you mean '--target'/],
  ["c --target=win64-mingv a.nim", 2, /did you mean 'win64-mingw'/],
  ["c --threads:maybe a.nim", 2, /takes one of on, off/],
  ["c -o:a.nim a.nim", 2, /would replace a source/],
  ["js a.nim", 2, /no 'js' back end/],
  ["c", 2, /no file/],
  ["targets --jsn", 2, /did you mean '--json'/],
  ["c b.nim", 1, /cannot open file: b.nim\n {2}did you mean 'a.nim'/],
  ["c --target=win64-msvc a.nim", 1, /only on Windows\n.*clang-cl/],
  ["doctor win64-msvc", 1, /only on Windows/],
]) {
  test(`nimts ${args} says what is wrong`, async (t) => {
    const result = await nimts(args.split(" "), { cwd: scratch(t, { "a.nim": "" }) });
    t.is(result.code, code);
    t.regex(result.output, pattern);
  });
}

test("targets lists the project's own, and says which can build", async (t) => {
  const cwd = scratch(t, {
    "targets/own.json": '{ "version": 1, "extends": "win64-mingw" }',
    "targets/other.json": "[]",
  });
  const targets = JSON.parse((await succeed(["targets", "--json"], { cwd })).stdout);
  const statuses = Object.fromEntries(targets.map(({ name, status }) => [name, status]));
  t.like(statuses, { own: "ready", other: undefined, "win64-msvc": "unavailable", "winarm64-mingw": "downloadable" });
});

test("r passes arguments, input and the exit code, through Wine too", async (t) => {
  const cwd = scratch(t, { "a.nim": "import std/os\necho commandLineParams(), readLine(stdin)\nquit 7" });
  const env = { ...(await startWine()), LC_ALL: "C" };
  for (const target of ["linux64-gcc", "win64-mingw"]) {
    const result = await nimts(["r", `--target=${target}`, "a.nim", "--help", "größe x"], { cwd, env, input: "in\n" });
    t.like(result, { code: 7, output: '@["--help", "größe x"]in\n' });
  }
  t.deepEqual(fs.readdirSync(cwd), ["a.nim"]);
});

test("--eval runs code from the command line", async (t) => {
  t.is((await succeed(["--eval:echo 6 * 7"])).output, "42\n");
});

test("an error has Nim's form, colour only where asked, and a form for programs", async (t) => {
  const cwd = scratch(t, { "a.nim": 'static: echo "early"\necho missing' });
  const plain = await nimts(["check", "a.nim"], { cwd, env: { NO_COLOR: "" } });
  t.like(plain, { code: 1, stdout: "early\n" });
  t.regex(plain.stderr, /^\S+a\.nim\(2, 6\) Error: undeclared identifier: 'missing'\n +2 \| echo missing\n/);
  t.true((await nimts(["check", "--colors:on", "a.nim"], { cwd })).stderr.includes("\x1b["));
  const { ok, diagnostics } = JSON.parse((await nimts(["c", "--json", "a.nim"], { cwd })).stdout);
  t.false(ok);
  t.like(diagnostics, [{ severity: "error", file: path.join(cwd, "a.nim"), line: 2, column: 6 }]);
});

test("a file past the size limit is refused, with the flag that raises it", async (t) => {
  const cwd = scratch(t, { "a.nim": '\nconst data = staticRead("data")', data: Buffer.alloc(2e6) });
  const { code, output } = await nimts(["check", "--maxFileSize:1", "a.nim"], { cwd });
  t.is(code, 1);
  t.regex(output, /a\.nim\(2, \d+\) Error: .*larger than 1 MB[^]*--maxFileSize/);
});

test("a program too deep for the main thread's stack still compiles", async (t) => {
  const chain = `let x = "a"\nlet y = ${Array(10_000).fill("x").join(" & ")}\necho y.len`;
  const { output } = await succeed(["r", "a.nim"], { cwd: scratch(t, { "a.nim": `static: echo "once"\n${chain}` }) });
  t.is(output, "once\n10000\n");
});

test("config.nims sets switches, after the nim.cfg of its folder", async (t) => {
  const cwd = scratch(t, {
    "nim.cfg": "-d:fromCfg",
    "config.nims": 'when defined(fromCfg):\n  switch("define", "word=" & projectName())\n--path:"lib"\n',
    "lib/helper.nim": "const answer* = 42",
    "a.nim": 'import helper\nconst word {.strdefine.} = ""\necho word, answer',
  });
  t.is((await succeed(["r", "a.nim"], { cwd })).output, "a42\n");
});
