import test from "ava";
import fc from "fast-check";
import { compile } from "../../compiler/index.ts";
import { Switch } from "../../compiler/options.ts";
import { memoryHost, optionsWith } from "../sem/support.js";

const debug = optionsWith({ optimize: "none", switches: optionsWith().switches | Switch.StackTrace, deepCopy: true });
const release = optionsWith({ optimize: "speed" });

/** `seen` is all of a build that its user can see. */
function build(files, options, earlier) {
  const printed = [];
  const host = { ...memoryHost(files), print: (text) => printed.push(text) };
  const { program, diagnostics, buildInputs, record, reuse } = compile(options, host, earlier);
  const messages = diagnostics.map(({ position, message }) => `${position.line}: ${message}`);
  const seen = { program, messages, printed, flags: buildInputs.map(({ flags }) => flags) };
  return { seen, reuse, record: record && JSON.parse(JSON.stringify(record)) };
}

const shared = `import std/macros
type
  Box*[T] = object
    item*: T
  Chain* = ref object
    rest*: Box[Chain]
  Shape* = ref object of RootObj
  Square* = ref object of Shape
var serial {.compileTime.} = 0
macro next*(): int =
  inc serial
  newLit serial
proc show*[T](box: Box[T]): string =
  mixin label
  doAssert box.item >= 0
  label(box.item)
method area*(shape: Shape): int {.base.} = 0
`;

const project = ({ early = "discard", late = "discard", pure = "discard", folded = "discard" } = {}) => ({
  "shared.nim": shared,
  "first.nim": `import shared
proc label(n: SomeInteger): string = "first"
proc calm*(n: int): int = n
proc folded*(n: int): int =
  ${folded}
  n + 1
proc pure*(n: int): int {.raises: [].} =
  ${pure}
  n * 2
proc early*(n: int): int =
  result = n + 1
  ${early}
proc unused*(n: int): int = n + 7
proc below*(n: int): string =
  if n < 0: raise newException(ValueError, "negative")
  show Box[int8](item: 1)
proc counted*(): int = next()
proc warned*() = {.warning: "mind this".}
`,
  "second.nim": `import shared, first
proc label(n: SomeInteger): string = "second"
method area*(square: Square): int = 4
func doubled*(n: int): int = pure(n)
const table* = folded(3)
proc late*(n: int): int =
  result = n + 2
  ${late}
proc last*(): string = show(Box[int16](item: 2)) & $next()
`,
  "app.nim": `import shared, first, second
echo early(1), late(2), below(3), counted(), last(), doubled(4), table, calm(5), Square().area
warned()
let chain = Chain(rest: Box[Chain](item: Chain()))
echo chain.rest.item == nil
`,
});

let original;

/** Builds an edited project with the record of the original. A partial build must give what a cold one does. */
function rebuild(t, edit) {
  original ??= build(project(), debug).record;
  const cached = build(project(edit), debug, original);
  if (!cached.reuse.obstacle) t.deepEqual(cached.seen, build(project(edit), debug).seen);
  return cached.reuse;
}

const partial = {
  "a new line": { early: "result += 2\n  result += 3" },
  "a closure and a local type": {
    early: "type Local = ref object\n    n: int\n  let local = Local(n: n)\n  result = (proc (): int = local.n)()",
  },
  "a new instance and new library code": { late: "echo show Box[int64](item: 1), 1.5" },
  "an instance that an earlier body makes": { late: "echo show Box[int8](item: 1)" },
  "calls of a method and of an unused routine": { late: "result = unused(Square().area)" },
  "a warning and a message": { late: '{.warning: "new".}\n  static: echo "printed"' },
};

for (const [title, edit] of Object.entries(partial)) {
  test(`only part is built after an edit that adds ${title}`, (t) => {
    const { checked, bodies, generated, routines, obstacle } = rebuild(t, edit);
    t.is(obstacle, undefined);
    t.true(checked < bodies && generated < routines / 2);
  });
}

const whole = {
  "changes a constant": [{ folded: "if n > 0: return 0" }, /other code depends on the body/],
  "gives a func a side effect": [{ pure: "echo n" }, /other code depends on the body/],
  "counts at compile time": [{ early: "result = next()" }, /effect at compile time/],
  "adds a linker flag": [{ early: '{.passL: "-lm".}' }, /effect at compile time/],
  "changes what a mixin name means": [{ early: "echo show Box[int16](item: 1)" }, /another first user/],
  "takes a routine's address": [{ late: "let value = calm\n  result = value(n)" }, /the way to call 'calm'/],
  "adds a global variable": [{ late: "var count {.global.} = 3\n  result = count" }, /other things of the runtime/],
  "adds a routine": [{ late: "discard\nproc more() = discard" }, /outside the bodies/],
  "reads the clock": [{ late: "echo CompileDate" }, /time of its build/],
  "has a fault": [{ late: "result = unknown" }, /fault/],
};

for (const [title, [edit, reason]] of Object.entries(whole))
  test(`all is built after an edit that ${title}`, (t) => t.regex(rebuild(t, edit).obstacle, reason));

test("a source that is also read as data, or whose lines are constants, is not edited in part", (t) => {
  const cases = {
    'const text = staticRead("app.nim")': /app\.nim has changed/,
    "template here(): int = instantiationInfo().line\nconst text = here()": /lines have moved/,
  };
  for (const [declaration, reason] of Object.entries(cases)) {
    const source = (body) => ({ "app.nim": `proc a() =\n  ${body}\n${declaration}\nproc b() = echo text\na(); b()` });
    const { record } = build(source("discard"), release);
    t.regex(build(source("discard\n  discard"), release, record).reuse.obstacle, reason);
  }
});

test("after any series of edits to bodies, the C is that of a cold build", (t) => {
  const statements = [...Object.values(partial), ...Object.values(whole).map(([edit]) => edit), { late: "discard" }]
    .flatMap(({ early, late }) => early ?? late ?? [])
    .filter((text) => !text.includes("CompileDate"));
  const edit = fc.tuple(fc.constantFrom("early", "late"), fc.constantFrom(...statements));
  let partialBuilds = 0;
  for (const [offset, options] of [debug, release].entries()) {
    const state = {};
    let { record } = build(project(), options);
    for (const [place, text] of fc.sample(edit, {
      seed: Number(process.env.SEED ?? 1) + offset,
      numRuns: Number(process.env.EDITS ?? 4),
    })) {
      const files = project({ ...state, [place]: text });
      const cached = build(files, options, record);
      if (!cached.seen.program) continue;
      state[place] = text;
      ({ record } = cached);
      if (cached.reuse.obstacle) continue;
      partialBuilds++;
      t.deepEqual(cached.seen, build(files, options).seen, JSON.stringify(state));
    }
  }
  t.true(partialBuilds > 0);
});
