// The limits on the source itself, at their defaults. Those on compile-time code are in tests/eval/errors.test.js.
import test from "ava";
import { nimts, scratch, succeed } from "../support/nimts.js";

const times = (count, make, separator = "\n") =>
  Array.from({ length: count }, (_, index) => make(index)).join(separator);

/** With a small heap, so that a refusal which first fills the memory fails the test. */
const check = (t, source, ...flags) =>
  nimts(["check", ...flags, "a.nim"], {
    cwd: scratch(t, { "a.nim": source }),
    env: { NODE_OPTIONS: "--max-old-space-size=500" },
    seconds: 60,
  });

for (const [what, flag, source] of [
  ["nested brackets", "maxNestingDepth", `echo ${"(".repeat(600)}1${")".repeat(600)}`],
  ["nested blocks", "maxNestingDepth", `${times(600, (depth) => `${" ".repeat(depth)}block:`)} discard`],
  ["templates", "maxExpansionDepth", "template down(n: static int) =\n  when n > 0: down(n - 1)\ndown(1100)"],
  [
    "macros",
    "maxExpansionDepth",
    'import std/macros\nmacro down(n: untyped): int =\n  if n.intVal == 0: n else: newCall("down", newLit(n.intVal - 1))\necho down(1100)',
  ],
  [
    "generic routines",
    "maxInstantiationDepth",
    "proc down[N: static int]() =\n  when N > 0: down[N - 1]()\ndown[250]()",
  ],
  [
    "generic types",
    "maxInstantiationDepth",
    "type Down[N: static int] = object\n  when N > 0:\n    next: Down[N - 1]\nvar top: Down[250]",
  ],
]) {
  test(`${what} past the limit are refused at their place, and --${flag} lets them through`, async (t) => {
    const { code, output } = await check(t, source);
    t.is(code, 1, output);
    t.regex(output, new RegExp(`a\\.nim\\(\\d+, \\d+\\) Error: [^]*--${flag}`));
    t.like(await check(t, source, `--${flag}:3000`), { code: 0 });
  });
}

test("a source past the size limit is refused, with the flag that raises it", async (t) => {
  const source = `# ${"x".repeat(2e6)}`;
  t.regex((await check(t, source, "--maxFileSize:1")).output, /a\.nim' is larger than 1 MB[^]*--maxFileSize/);
  t.like(await check(t, source, "--maxFileSize:3"), { code: 0 });
});

test("10,000 elifs and 10,000 array items compile and run", async (t) => {
  const source = `proc pick(n: int): int =
  if n < 0: -1
${times(10_000, (n) => `  elif n == ${n}: ${n * 2}`)}
  else: -2
var one = 1
let items = [one, ${times(9999, (n) => n, ",\n  ")}]
echo pick(9999), " ", items.len, " ", items[^1]`;
  t.is((await succeed(["r", "a.nim"], { cwd: scratch(t, { "a.nim": source }) })).output, "19998 10000 9998\n");
});
