import test from "ava";
import { Switch } from "../../compiler/options.ts";
import { diagnose } from "./support.js";

const messages = (files, options) =>
  diagnose(files, { switches: Switch.Checks | Switch.Warnings | Switch.Hints, ...options });

test("what nothing uses is named", (t) => {
  const source =
    "import std/[strutils, math]\nconst spare = 1\nproc f*() =\n  let left = PI\n  for i in 0 .. 1: discard";
  t.deepEqual(messages(source), [
    "4: 'left' is declared but not used",
    "2: 'spare' is declared but not used",
    "1: imported and not used: 'strutils'",
  ]);
});

test("a use may be indirect, or in code that is never checked", (t) => {
  const app = `import std/[tables, strutils, sets, macros, enumerate], effects, marks
export sets
type Hidden = int
type Box*[T] = object
  item {.mark.}: Hidden
proc twice(a: int): int = a * 2
proc helper() = discard
proc generic*[T](a: T) = echo a.twice, ($a).strip
macro call*(): untyped = newCall(bindSym"helper")
template keep(code: typed) = code
keep:
  var kept = initTable[int, int]()
for i, c in enumerate("a"): echo kept.len
let quiet {.used.} = 1
{.push hint[XDeclaredButNotUsed]: off.}
let pushed = 1
{.pop.}`;
  const files = { "app.nim": app, "effects.nim": "{.used.}\necho 1", "marks.nim": "template mark*() {.pragma.}" };
  t.deepEqual(messages(files), []);
});

test("an unused import can be an error", (t) => {
  const [message] = messages("import std/math", { messages: new Map([["unusedimport", "error"]]) });
  t.is(message, "1: imported and not used: 'math' [UnusedImport]");
});

for (const [code, source, expected] of [
  ["DuplicateModuleImport", "import std/math\nimport std/math\necho PI", /^2: duplicate import of 'math'/],
  ["UnreachableElse", "case true\nof true, false: discard\nelse: discard", /^3: unreachable else/],
  ["ResultShadowed", "proc f*(): int =\n  var result = 1\n  echo result", /^2: Special variable 'result'/],
  ["InheritFromException", "type E* = object of Exception", /^1: inherit from CatchableError/],
  ["BareExcept", "try: discard\nexcept: discard", /^2: a bare 'except'/],
]) {
  test(`${code} follows its switch`, (t) => {
    const under = (state) => messages(source, { messages: new Map([[code.toLowerCase(), state]]) });
    t.regex(under("on")[0], expected);
    t.deepEqual(under("off"), []);
  });
}
