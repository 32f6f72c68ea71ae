import test from "ava";
import { nimts, scratch, succeed } from "../support/nimts.js";

test("config.nims sets flags, and its tasks do not run", async (t) => {
  const cwd = scratch(t, {
    "config.nims": `import std/[os, strutils]
--define:fromScript
--path:"extra"
when defined(fromScript):
  switch("define", "title=" & projectName().toUpperAscii & "-" & getCommand())
if fileExists(thisDir() / "app.nim"): putEnv("SCRIPT_SAW", "app")
when withDir(thisDir(), system.fileExists("more.paths")):
  include "more.paths"
hint("XDeclaredButNotUsed", off)
task clean, "removes the output":
  rmFile "app.nim"
  exec "exit 1"
`,
    "more.paths": '--path:"vendor"\n',
    "extra/first.nim": "const first* = 1\n",
    "vendor/second.nim": "const second* = 2\n",
    "app.nim": `import std/envvars, first, second
const title {.strdefine.} = ""
echo defined(fromScript), " ", title, " ", first + second, " ", static(getEnv("SCRIPT_SAW")), " ", defined(nimscript)
`,
  });
  const { stdout } = await succeed(["c", "-r", "--hints:off", "app.nim"], { cwd });
  t.is(stdout, "true APP-c 3 app false\n");
});

test("a fault in config.nims ends the build at its line", async (t) => {
  const cwd = scratch(t, { "config.nims": 'echo "start"\nexec "exit 3"\n', "app.nim": "echo 1\n" });
  const { code, output } = await nimts(["check", "app.nim"], { cwd });
  t.is(code, 1);
  t.regex(output, /config\.nims\(2, \d+\) Error: unhandled exception: FAILED: exit 3 \[OSError\]/);
});

test("a path in a config.nims that was saved as Windows-1252 is found", async (t) => {
  const cwd = scratch(t, {
    "config.nims": Buffer.from('--path:"größe"\r\n', "latin1"),
    "größe/size.nim": "const size* = 3",
    "app.nim": "import size\nstatic: echo size",
  });
  t.is((await succeed(["check", "app.nim"], { cwd })).stdout, "3\n");
});

test("a config.nims that is too deep for the stack is refused at its line", async (t) => {
  const script = `let x = "a"\necho ${Array(10_000).fill("x").join(" & ")}`;
  const { code, output } = await nimts(["check", "app.nim"], {
    cwd: scratch(t, { "config.nims": script, "app.nim": "" }),
  });
  t.is(code, 1);
  t.regex(output, /config\.nims\(2, \d+\) Error: the script is nested too deeply/);
});
