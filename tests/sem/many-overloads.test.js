import test from "ava";
import { crowd } from "../../compiler/sem/scopes/symbol-table.ts";
import { diagnose } from "./support.js";

const many = (line) => Array.from({ length: crowd + 5 }, (_, n) => `${line(n)}\n`).join("");
const kinds = many((n) => `type Kind${n}* = object of RootObj`);
const overloads = kinds + many((n) => `proc weigh*(item: Kind${n}): int = ${n}`);
const withOverloads = (app) => diagnose({ "app.nim": `import crowded\n${app}`, "crowded.nim": overloads });

test("among many overloads, a call finds each that its first argument fits", (t) => {
  const app = `
type
  Heir = object of Kind7
  Colour = enum red, green, blue
  Shade = enum blue, dark
  Other = object
proc weigh(item: ref Kind3): int = 103
proc weigh(item: var Kind4): int = 104
proc weigh(item: Colour, extra = 0): int = 105
proc weigh[T](items: seq[T]): int = 106
converter toKind(item: Other): Kind9 = Kind9()
static:
  var changing: Kind4
  let warm: range[red .. green] = red
  doAssert weigh(Kind2()) == 2 and Kind2().weigh == 2
  doAssert weigh(Heir()) == 7 and Heir().weigh() == 7
  doAssert weigh((ref Kind3)()) == 103 and weigh(nil) == 103
  doAssert weigh(changing) == 104 and weigh(Kind4()) == 4
  doAssert weigh(warm) == 105 and weigh(blue) == 105 and weigh(extra = 1, item = red) == 105
  doAssert weigh(@[1]) == 106
  doAssert weigh(Other()) == 9 and Other().weigh == 9
`;
  t.deepEqual(withOverloads(app), []);
});

test("many overloads are hidden by a local, and leave an untyped argument alone", (t) => {
  const app = `
template weigh(name: untyped, value: int): int = (let name = value; name)
static:
  doAssert weigh(fresh, 50) == 50
  let weigh = proc (item: Kind1): int = 60
  doAssert weigh(Kind1()) == 60
`;
  t.deepEqual(withOverloads(app), []);
});

test("a mismatch counts all of many overloads, and a repeated one is found", (t) => {
  t.regex(withOverloads("discard weigh(1.5)")[0], new RegExp(`got <float64>.*and ${crowd + 5 - 8} more`, "s"));
  t.regex(diagnose(`${overloads}proc weigh(item: Kind20): int = 0`)[0], /redefinition of 'weigh'/);
  t.deepEqual(
    diagnose(`${overloads}type Late = object\nproc weigh(item: Late): int\nproc weigh(item: Late): int = 1`),
    [],
  );
});

test("among many converters, the first that fits is taken", (t) => {
  const app = `${kinds}type Heir = object of Kind7
${many((n) => `converter number${n}(item: Kind${n}): int = ${n}`)}converter own(item: Heir): int = 100
converter length(text: string): int = text.len
proc taken(value: int): int = value
static: doAssert taken(Kind5()) == 5 and taken(Heir()) == 7 and taken("abc") == 3
`;
  t.deepEqual(diagnose(app), []);
});

test("a name that was looked up before gains the overloads of a later import", (t) => {
  const files = {
    "app.nim": `import crowded
static: doAssert not compiles(weigh("text"))
import texts
static: doAssert weigh("text") == 4 and weigh(Kind1()) == 1`,
    "crowded.nim": overloads,
    "texts.nim": "proc weigh*(text: string): int = text.len",
  };
  t.deepEqual(diagnose(files), []);
});
