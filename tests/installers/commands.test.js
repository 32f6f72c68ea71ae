import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { unzipSync } from "fflate";
import { parse } from "yaml";
import { command, execute, nimts, root, succeed } from "../support/nimts.js";
import { wine } from "../support/wine.js";
import { folderWith, minimal, projectWith } from "./support.js";

const contentsOf = (folder) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "hex")]);

test("build makes every program for every target, with its resources", async (t) => {
  const source = `import std/wintypes
when defined(windows):
  proc FindResourceW(module: HMODULE; name, kind: uint): HRSRC {.importc, stdcall, dynlib: "kernel32".}
  proc GetACP(): UINT {.importc, stdcall, dynlib: "kernel32".}
  for kind in [14'u, 16, 24]: doAssert FindResourceW(nil, 1, kind) != nil
  echo GetACP(), " ", defined(flavour)`;
  const targets = ["win64-mingw", "win64-clang-cl", "linux64-gcc"];
  const settings = {
    targets,
    icon: "a.ico",
    flags: ["-d:flavour"],
    programs: [{ main: "b.nim", executable: "second" }],
  };
  const icon = fs.readFileSync(path.join(root, "examples/notes/notes.ico"));
  const { folder: cwd } = projectWith(t, settings, { "app.nim": source, "b.nim": "echo 2", "a.ico": icon });
  const built = (await succeed(["build"], { cwd })).stdout.trim().split("\n");
  const names = (target) =>
    ["app", "second"].map((name) => `build/${target}/${name}${target.startsWith("win") ? ".exe" : ""}`);
  t.deepEqual(built, targets.flatMap(names));
  for (const target of targets.slice(0, 2)) t.is((await wine([names(target)[0]], { cwd })).output, "65001 true\n");
});

test("a failed run leaves the earlier packages whole, and its errors become annotations", async (t) => {
  const loads = 'proc f() {.importc, dynlib: "plugin.dll".}\nif true: f()';
  const workspace = folderWith(t, {
    "in,side/nimts.json": { ...minimal, files: ["a"] },
    "in,side/app.nim": loads,
    "in,side/a": "",
  });
  const cwd = path.join(workspace, "in,side");
  const run = () =>
    nimts(["package", "--format=zip,msi"], { cwd, env: { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: workspace } });
  t.regex((await run()).stdout, /^::warning::app.exe loads plugin.dll/m);
  const before = contentsOf(path.join(cwd, "dist"));

  fs.rmSync(path.join(cwd, "a"));
  t.regex((await run()).stdout, /^::error file=in%2Cside\/nimts.json,line=7,col=5::'files\[0\]' names no file/m);
  fs.writeFileSync(path.join(cwd, "app.nim"), "\necho missing\n");
  const { code, stdout } = await run();
  t.is(code, 1);
  t.regex(stdout, /^::error file=in%2Cside\/app.nim,line=2,col=6::undeclared identifier: 'missing'/m);
  t.deepEqual(contentsOf(path.join(cwd, "dist")), before);
  t.is((await nimts(["package", "--format=rpm"], { cwd })).code, 2);
});

test("the action's commands package the example", async (t) => {
  const launcher = `require("child_process").execFileSync(process.execPath, [${JSON.stringify(command[1])}, ...process.argv.slice(2)], { stdio: "inherit" })`;
  const cwd = folderWith(t, { LICENSE: "Licence", env: "", output: "", "action/bin/nimts.js": launcher });
  const isSource = (file) => !/(build|dist)$/.test(file);
  fs.cpSync(path.join(root, "examples/notes"), path.join(cwd, "an example/notes"), {
    recursive: true,
    filter: isSource,
  });
  const { inputs, runs } = parse(fs.readFileSync(path.join(root, "action.yml"), "utf8"));
  const context = {
    "github.action_path": path.join(cwd, "action"),
    "inputs.target": "win64-mingw",
    "inputs.project": "an example/notes",
  };
  const expand = (text) =>
    text.replace(/\$\{\{ (\w+\.(\w+)) \}\}/g, (_, name, input) => context[name] ?? inputs[input].default);
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  for (const step of runs.steps.filter((step) => step.run && !step.if)) {
    const env = {
      ...{ RUNNER_TEMP: cwd, GITHUB_ENV: path.join(cwd, "env"), GITHUB_OUTPUT: path.join(cwd, "output") },
      ...Object.fromEntries([...read("env").matchAll(/^(\w+)=(.*)/gm)].map((match) => match.slice(1))),
      ...Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, expand(value)])),
    };
    const { code, output } = await execute(["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step.run], {
      cwd,
      env,
    });
    t.is(code, 0, output);
  }
  t.is(read("output"), "dist=an example/notes/dist\n");
  t.true(
    fs.existsSync(
      expand(runs.steps.find((step) => step.name === "Cache builds").with.path.replace("${{ runner.temp }}", cwd)),
    ),
  );

  const dist = path.join(cwd, "an example/notes/dist");
  const { code, stdout } = await execute(["sha256sum", "--check", "SHA256SUMS"], { cwd: dist });
  t.deepEqual([code, stdout.match(/: OK$/gm).length], [0, 7]);
  const zipped = unzipSync(fs.readFileSync(path.join(dist, "Pocket-Notes-1.0.0-win64-mingw.zip")));
  t.deepEqual(
    Object.keys(zipped),
    ["notes.exe", "welcome.note", "LICENSE"].map((name) => `Pocket Notes/${name}`),
  );
});
