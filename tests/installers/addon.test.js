import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { execute, nimts, root, scratch, succeed } from "../support/nimts.js";
import { windowsNode, windowsPath, wine } from "../support/wine.js";

const fixture = (name) => fs.readFileSync(path.join(root, "tests/installers/fixtures", name), "utf8");

async function built(t, target) {
  const cwd = scratch(t, { "addon.nim": fixture("addon.nim"), "calls.cjs": fixture("addon-calls.cjs") });
  fs.cpSync(path.join(root, "node_modules/node-gyp-build"), path.join(cwd, "node_modules/node-gyp-build"), {
    recursive: true,
  });
  await succeed(["c", "--app:addon", "-d:release", `--target=${target}`, "addon.nim"], { cwd });
  return { cwd, read: (name) => fs.readFileSync(path.join(cwd, name), "utf8") };
}

test("an addon loads through node-gyp-build, and its declarations are right", async (t) => {
  const { cwd, read } = await built(t, "linux64-gcc");
  t.like(await execute([process.execPath, "calls.cjs", cwd], { cwd }), { code: 0, output: "" });
  t.is(read("result.txt"), "linux");

  const uses = `import { delete as remove, greet, mirror, other, prepend, wide } from "./index";
    const texts: string[] = [greet("a"), mirror([{ x: 1, y: 2, label: "" }])[0].label, remove({ name: "", size: 1 })];
    const numbers: [bigint, number | undefined] = [wide(1n), prepend(1, null)?.next?.value];
    // @ts-expect-error: not a member
    other("blue");`;
  fs.writeFileSync(path.join(cwd, "uses.ts"), uses);
  const tsc = [process.execPath, path.join(root, "node_modules/typescript/bin/tsc")];
  t.like(await execute([...tsc, "--strict", "--noEmit", "--lib", "es2020", "uses.ts"], { cwd }), {
    code: 0,
    output: "",
  });
});

for (const target of ["win64-mingw", "win64-clang-cl"]) {
  test(`its twin for ${target} loads in Windows' node.exe`, async (t) => {
    const { cwd, read } = await built(t, target);
    t.deepEqual(fs.readdirSync(path.join(cwd, "prebuilds/win32-x64")), ["addon.napi.node"]);
    // Under Wine, Node cannot open a pipe of Linux's as its output.
    fs.writeFileSync(
      path.join(cwd, "run.bat"),
      `@"${windowsPath(await windowsNode())}" calls.cjs "${windowsPath(cwd)}" <nul >log.txt 2>&1`,
    );
    await wine(["cmd", "/c", "run.bat"], { cwd });
    t.is(read("log.txt"), "");
    t.is(read("result.txt"), "win32");
  });
}

test("every function that std/napi looks up is one of Node-API's", (t) => {
  const source = fs.readFileSync(path.join(root, "stdlib/std/private/nodeapi.nim"), "utf8");
  const names = /Functions = object([^]*?)\nwhen/.exec(source)[1].match(/\w+(?=`?\*)/g);
  const exported = fs
    .readFileSync(path.join(root, "node_modules/node-api-headers/def/node_api.def"), "utf8")
    .split(/\s+/);
  t.true(names.length > 20);
  t.deepEqual(
    names.filter((name) => !exported.includes(`napi_${name}`)),
    [],
  );
});

const faults = {
  "echo 1": /the addon exports nothing/,
  "import std/napi\nproc f(p: pointer) {.exportNode.} = discard": /cannot pass a value of type pointer/,
  "import std/napi\nproc f() {.exportNode.} = discard\nproc f(a: int) {.exportNode.} = discard": /no overloads/,
};
for (const [source, message] of Object.entries(faults)) {
  test(`a faulty addon is refused: ${message.source}`, async (t) => {
    const { code, output } = await nimts(["c", "--app:addon", "a.nim"], { cwd: scratch(t, { "a.nim": source }) });
    t.is(code, 1);
    t.regex(output, message);
  });
}

test("a hand-written index.js is not replaced", async (t) => {
  const cwd = scratch(t, { "a.nim": "import std/napi\nproc f() {.exportNode.} = discard", "index.js": "mine" });
  t.regex((await nimts(["c", "--app:addon", "a.nim"], { cwd })).output, /index.js' was not written by nimts/);
  t.is(fs.readFileSync(path.join(cwd, "index.js"), "utf8"), "mine");
});
