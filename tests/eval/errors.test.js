import test from "ava";
import { nimts, scratch } from "../support/nimts.js";

async function refusal(t, source, ...flags) {
  const { code, output } = await nimts(["check", ...flags, "app.nim"], { cwd: scratch(t, { "app.nim": source }) });
  t.is(code, 1, output);
  return output;
}

test("a failed check shows its place and the calls that led there", async (t) => {
  const source = "proc inner(n: int): int = 10 div n\nproc outer(): int = inner(0)\nconst value = outer()\n";
  const output = await refusal(t, source);
  t.regex(output, /app\.nim\(1, 30\) Error: division by zero/);
  t.regex(output, /app\.nim\(3, \d+\) app\s+app\.nim\(2, \d+\) outer\s+app\.nim\(1, 30\) inner/);
});

test("an exception from the library is reported in the user's code", async (t) => {
  const output = await refusal(t, 'import std/strutils\nconst value = parseInt("x")\n');
  t.regex(output, /app\.nim\(2, \d+\) Error: unhandled exception: invalid integer: x \[ValueError\]/);
});

test("run-time variables and foreign routines are out of reach", async (t) => {
  t.regex(await refusal(t, "var size = 1\nconst value = size + 1\n"), /cannot evaluate at compile time: size/);
  const foreign = "proc getpid(): cint {.importc.}\nconst value = getpid()\n";
  t.regex(await refusal(t, foreign), /cannot 'importc' variable at compile time; getpid/);
});

test("an endless loop meets a limit that names its flag", async (t) => {
  const output = await refusal(t, "static:\n  while true: discard\n", "--maxLoopIterationsVM:5000");
  t.regex(output, /app\.nim\(2, 3\) Error: .*too many iterations.*--maxLoopIterationsVM.*5000/);
});

test("endless recursion meets a limit, however high it is set", async (t) => {
  const source = "proc down(n: int): int = 1 + down(n + 1)\nconst value = down(0)\n";
  t.regex(await refusal(t, source), /maximum call depth.*--maxCallDepthVM/);
  t.regex(await refusal(t, source, "--maxCallDepthVM:100000000"), /calls are nested too deeply/);
});

test("a huge allocation is refused at once", async (t) => {
  t.regex(await refusal(t, "const items = newSeq[int](1 shl 40).len\n"), /past the compile-time limit/);
});

test("code that fills the memory is stopped before Node is", async (t) => {
  const source = "static:\n  var all: seq[seq[int]]\n  while true: all.add newSeq[int](10_000_000)\n";
  t.regex(await refusal(t, source), /app\.nim\(3, \d+\) Error: .* more memory than the limit, 1500 MB.*--maxMemoryVM/);
});

for (const [way, step] of Object.entries({
  "small objects": "list = Link(next: list)",
  "copies of a long seq": "list = Link(next: list, numbers: numbers)",
  "long strings": "list = Link(next: list, text: newString(50_000_000))",
  "one seq of objects": "discard newSeq[(int, int)](90_000_000)",
})) {
  test(`the memory limit counts ${way}`, async (t) => {
    const source = `type Link = ref object
  next: Link
  numbers: seq[int]
  text: string
static:
  var (list, numbers) = (Link(), newSeq[int](5_000_000))
  while true: ${step}`;
    t.regex(await refusal(t, source, "--maxMemoryVM:200"), /app\.nim\(\d+, \d+\) Error: .*limit, 200 MB/);
  });
}

test("--maxMemoryVM gives more than the default", async (t) => {
  const source = "static:\n  var all = newSeq[string](5)\n  for text in all.mitems: text.setLen 400_000_000\n";
  t.regex(await refusal(t, source), /1500 MB/);
  t.is((await nimts(["check", "--maxMemoryVM:3000", "app.nim"], { cwd: scratch(t, { "app.nim": source }) })).code, 0);
});

test("--maxCallDepthVM gives more than the main thread's stack holds", async (t) => {
  const source = "proc down(n: int): int = (if n == 0: 0 else: 1 + down(n - 1))\nstatic: echo down(50_000)\n";
  const { stdout } = await nimts(["check", "--maxCallDepthVM:60000", "app.nim"], {
    cwd: scratch(t, { "app.nim": source }),
  });
  t.is(stdout, "50000\n");
});

test("long chains run at compile time", async (t) => {
  const numbers = Array.from({ length: 10_000 }, (_, index) => index);
  const source = `proc pick(n: int): int =
  if n < 0: -1
${numbers.map((number) => `  elif n == ${number}: ${number * 2}`).join("\n")}
  else: -2
proc joined(part: string): string = ${numbers.map(() => "part").join(" &\n  ")}
proc items(n: int): seq[int] = @[${numbers.map((number) => `n + ${number}`).join(",\n  ")}]
static: echo pick(9999), " ", joined("ab").len, " ", items(1)[^1]
`;
  const { output } = await nimts(["check", "app.nim"], { cwd: scratch(t, { "app.nim": source }) });
  t.regex(output, /^19998 20000 10000$/m);
});

test("a macro's error is at the node that it names", async (t) => {
  const source = 'import std/macros\nmacro only(x: untyped) = x.expectKind nnkIdent\nonly(\n  "text")\n';
  t.regex(await refusal(t, source), /app\.nim\(4, 3\) Error: Expected a node of kind nnkIdent, got nnkStrLit/);
});
