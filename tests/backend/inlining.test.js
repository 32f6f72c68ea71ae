import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { execute, nimts, scratch, writeFiles } from "../support/nimts.js";
import { buildAndRun, generatedC } from "./support.js";

// It returns a string, so the C compiler has to inline it: nimts expands only routines with plain results.
const forced = {
  "labels.nim": `proc label*(n: int): string {.forceinline.} = "#" & $n\n`,
  "app.nim": "import labels\necho label(7)\n",
};

async function disassembly(cwd) {
  const cache = path.join(cwd, "cache");
  const objects = fs.readdirSync(cache).filter((name) => /\.o(bj)?$/.test(name));
  return (await execute(["llvm-objdump", "-dr", ...objects], { cwd: cache })).stdout;
}

for (const [target, ...flags] of [["win64-mingw", "-d:release"], ["win64-clang-cl"]]) {
  test(`${target}: a debug build has no call of a forceinline routine, unless --ignoreInline`, async (t) => {
    const cwd = scratch(t, forced);
    t.is((await buildAndRun(cwd, target)).output, "#7\n");
    t.regex(await disassembly(cwd), /app__app/);
    t.notRegex(await disassembly(cwd), /label__labels/);
    t.is((await buildAndRun(cwd, target, "--ignoreInline")).output, "#7\n");
    t.regex(await disassembly(cwd), /(call.*|REL32\s+)label__labels/);
  });

  test(`${target}: a native trace has Nim's names, files and lines`, async (t) => {
    const cwd = scratch(t, {
      "app.nim": [
        "proc pick(items: seq[int]; at: int): int {.inline.} = items[at]",
        "proc descend(depth: int): int =",
        "  if depth == 0: return pick(@[1], 3)",
        "  descend(depth - 1)",
        "echo descend(1)",
      ].join("\n"),
    });
    const { output, code } = await buildAndRun(cwd, target, ...flags, "--stacktrace:native");
    t.regex(output, /^app\.nim\(5\) +app\napp\.nim\(4\) +descend\napp\.nim\(3\) +descend\nError: .*\[IndexDefect\]/);
    t.is(code, 1);
    t.notRegex(fs.readFileSync(path.join(cwd, "cache/app.c"), "latin1"), /nimPushFrame/);
  });
}

test("the C for Microsoft's compiler has its spellings and none of gcc's", async (t) => {
  const text = Object.values(await generatedC(scratch(t, forced), "--target=win64-msvc")).join("\n");
  t.regex(text, /static __forceinline \w+ label__labels/);
  t.notRegex(text, /__attribute__|__builtin_|__asm__/);
});

test("a recursive forceinline routine builds, with a warning", async (t) => {
  const cwd = scratch(t, {
    "app.nim": "func sum(n: int): int {.forceinline.} = (if n == 0: 0 else: n + sum(n - 1))\necho sum(4)",
  });
  const { output, messages } = await buildAndRun(cwd, "linux64-gcc");
  t.is(output, "10\n");
  t.regex(messages, /app\.nim\(1, 6\) Warning: 'sum' is recursive/);
});

test("a profile inlines hot routines, keeps cold ones out, and survives an edit", async (t) => {
  const program = (extra) => `
proc mix(a, b: int): int = (a * 31 + b) mod 1009
proc complain(n: int) {.inline.} = echo "negative: ", n
var state = 1
for i in 1 .. 5000: state = mix(state, i)
if state < 0: complain(state)
${extra}`;
  const cwd = scratch(t, { "app.nim": program("proc report() = echo state >= 0\nreport()") });
  t.is((await buildAndRun(cwd, "linux64-gcc", "--pgo:generate")).output, "true\n");
  t.regex(
    fs.readFileSync(path.join(cwd, "app.nimprofile"), "utf8"),
    /^nimts-profile 1\n[^]*^5000\tapp\.mix\(a: int, b: int\): int$/m,
  );

  writeFiles(cwd, { "app.nim": `# Lines have moved.\n${program("echo state >= 0")}` });
  const { output, messages } = await buildAndRun(cwd, "linux64-gcc", "--pgo:use=app.nimprofile");
  t.is(output, "true\n");
  t.regex(messages, /Warning: the program has no 'app\.report\(\)'/);
  const text = fs.readFileSync(path.join(cwd, "cache/app.c"), "latin1");
  t.regex(text, /always_inline\)\) NI mix__app/);
  t.regex(text, /noinline\)\) void complain__app/);
});

test("a damaged profile is an error at its line, however it was saved", async (t) => {
  const profile = Buffer.from("\ufeffnimts-profile 1\r\nmany app.main()\r\n", "utf16le");
  const cwd = scratch(t, { "app.nim": "echo 1", "app.nimprofile": profile });
  const { code, output } = await nimts(["c", "--compileOnly", "--pgo:use=app.nimprofile", "app.nim"], { cwd });
  t.is(code, 1);
  t.regex(output, /app\.nimprofile\(2, 1\) Error: expected a number of calls/);
});
