import path from "node:path";
import test from "ava";
import { nimts, scratch, succeed, writeFiles } from "../support/nimts.js";
import { buildAndRun, generatedC } from "./support.js";

const bodyOf = (text, name) => new RegExp(`\\b${name}\\(.*\\) \\{\\n[^]*?\\n\\}`).exec(text)?.[0] ?? "";

test("release C includes no header, and is the same in any folder", async (t) => {
  const files = { "app.nim": "import std/tables\nvar counts = {1: 2}.toTable\necho counts[1]" };
  const first = await generatedC(scratch(t, files), "-d:release");
  t.deepEqual(Object.keys(first), ["app.c"]);
  t.notRegex(first["app.c"], /#include/);
  t.deepEqual(await generatedC(scratch(t, files), "-d:release"), first);
});

test("only a call that can raise is tested, and unused routines are left out", async (t) => {
  const cwd = scratch(t, {
    "app.nim": `
proc calm(x: uint): uint = x + 1
proc risky(x: int): int = x + 1
proc unused() = echo "never"
proc safeCaller(): uint = calm(calm(1))
proc riskyCaller(): int = risky(risky(1))
echo safeCaller(), riskyCaller()`,
  });
  const files = await generatedC(cwd, "-d:nimtsListIr");
  t.regex(bodyOf(files["app.c"], "safeCaller__app"), /calm__app/);
  t.notRegex(bodyOf(files["app.c"], "safeCaller__app"), /nimRaised/);
  t.regex(bodyOf(files["app.c"], "riskyCaller__app"), /nimRaised/);
  t.notRegex(files["app.c"], /unused__app/);
  t.regex(files["program.ir"], /routine risky\(x%0: int\): int\n[^]*?add\(x%0, 1\) or fail nimRaiseOverflow\(\)/);
});

test("thread variables are plain globals until a thread can start", async (t) => {
  const counter = "var count {.threadvar.}: int\nproc bump() {.thread.} = inc count\nbump()\n";
  const alone = await generatedC(scratch(t, { "app.nim": counter }));
  t.notRegex(alone["app.c"], /_Thread_local/);
  const source = `${counter}var worker: Thread[void]\ncreateThread(worker, bump)\njoinThread worker\necho count`;
  for (const flags of [["-d:release"], ["--passC:-flto", "--passL:-flto"]])
    t.is((await buildAndRun(scratch(t, { "app.nim": source }), "win64-mingw", ...flags)).output, "1\n");
});

test("a large program is split by module, and an edit changes one file", async (t) => {
  const module = (name, word) =>
    Array.from(
      { length: 150 },
      (_, n) => `proc ${name}${n}*(s: string): string = s & "${word}" & $(s.len + ${n})\n`,
    ).join("") +
    `proc ${name}*(): int =\n` +
    Array.from({ length: 150 }, (_, n) => `  result += ${name}${n}("").len\n`).join("");
  const cwd = scratch(t, {
    "app.nim": "import left, right\necho left.first() + right.second()",
    "left.nim": module("first", "a"),
    "right.nim": module("second", "b"),
  });
  const before = await generatedC(cwd);
  writeFiles(cwd, { "left.nim": module("first", "aa") });
  const after = await generatedC(cwd);
  t.deepEqual(
    Object.keys(after).filter((name) => after[name] !== before[name]),
    ["left.c"],
  );
  t.is((await buildAndRun(cwd, "linux64-gcc")).output, "1130\n");
});

test("two modules may have C text that would clash in one file", async (t) => {
  const module = (name, value) =>
    `{.emit: "static int secret(void) { return ${value}; }".}\nproc secret(): cint {.importc.}\nproc ${name}*(): int = secret()\n`;
  const cwd = scratch(t, {
    "app.nim": "import one, two\necho first(), second()",
    "one.nim": module("first", 1),
    "two.nim": module("second", 2),
  });
  t.is((await buildAndRun(cwd, "linux64-gcc")).output, "12\n");
});

test("a DLL runs its top-level code when it is loaded", async (t) => {
  const cwd = scratch(t, {
    "greeter.nim": `let greeting = "hello " & $42\nproc greet(): cstring {.exportc, dynlib, cdecl.} = greeting.cstring`,
    "app.nim": `proc greet(): cstring {.importc, cdecl, dynlib: "greeter.dll".}\necho greet()`,
  });
  await succeed(["c", "--target=win64-mingw", "--app:lib", `-o:${path.join(cwd, "greeter.dll")}`, "greeter.nim"], {
    cwd,
  });
  t.is((await buildAndRun(cwd, "win64-mingw")).output, "hello 42\n");
});

test("check finds a forbidden copy in a routine that nothing calls", async (t) => {
  const source =
    "type Key = object\nproc `=copy`(a: var Key; b: Key) {.error.}\nproc twice(key: Key): (Key, Key) = (key, key)";
  const { code, output } = await nimts(["check", "app.nim"], { cwd: scratch(t, { "app.nim": source }) });
  t.is(code, 1);
  t.regex(output, /app\.nim\(3, 37\) Error: '=dup' is not available for type <Key>/);
});
