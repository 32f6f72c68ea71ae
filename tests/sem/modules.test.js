import test from "ava";
import { diagnose, inProject } from "./support.js";

const vault = "type Safe* = object\n  code: int\nconst secret = 42\nconst shown* = 1\nproc hidden(): int = 2";
const withVault = (app) => diagnose({ "app.nim": app, "vault.nim": vault });

test("a path prefix maps to a folder or to a file", (t) => {
  const files = {
    "app.nim": "import ui/button, icons\nstatic: doAssert width + size == 3",
    "vendor/widgets/button.nim": "const width* = 1",
    "vendor/pictures.nim": "const size* = 2",
  };
  const pathPrefixes = new Map([
    ["ui", inProject("vendor/widgets")],
    ["icons", inProject("vendor/pictures.nim")],
  ]);
  t.deepEqual(diagnose(files, { pathPrefixes }), []);
  t.regex(diagnose(files)[0], /cannot open file: ui\/button/);
});

test("{.all.} combines with except and with import nil", (t) => {
  t.deepEqual(
    withVault("import vault {.all.} except secret\nstatic: doAssert hidden() == 2 and not declared(secret)"),
    [],
  );
  t.deepEqual(
    withVault("from vault {.all.} import nil\nstatic: doAssert vault.secret == 42 and not declared(shown)"),
    [],
  );
});

test("a private symbol's error gives its place and both ways to reach it", (t) => {
  for (const use of [
    "echo secret",
    "echo vault.secret",
    "from vault import secret",
    "echo Safe().code",
    "discard Safe(code: 1)",
  ]) {
    t.regex(
      withVault(`import vault\n${use}`)[0],
      /^2: '\w+' is private to module 'vault'\ndeclared at vault.nim\(\d.*'\*'.*\{\.all\.\}/,
      use,
    );
  }
});

test("privateAccess ends with its scope", (t) => {
  const app = "import vault, std/importutils\nblock:\n  privateAccess(Safe)\n  echo Safe().code\necho Safe().code";
  t.regex(withVault(app)[0], /^5: 'code' is private/);
});

test("a module that forwards an opened module keeps its secrets", (t) => {
  const files = {
    "vault.nim": vault,
    "relay.nim": "import vault {.all.}\nexport vault",
    "app.nim": "import relay\necho shown\necho vault.secret",
  };
  t.regex(diagnose(files)[0], /^3: 'secret' is private/);
});

test("a name that none of several modules has is an error", (t) => {
  t.regex(diagnose("from std/[math, bitops] import sqrt, nowhere")[0], /^1: undeclared identifier: 'nowhere'/);
});

test("the user's own pragma comes before an extension of its name", (t) => {
  const app = `template disabled() {.pragma.}
template since(version, body: untyped) = body
proc kept() {.disabled.} = discard
proc old() {.since: (99, 0).} = discard
static: doAssert declared(kept) and declared(old)`;
  t.deepEqual(diagnose(app), []);
});

test("variables, constants, types and templates can be disabled", (t) => {
  const app = `var a {.disabled.} = missing
const b {.disabled.} = missing
type C {.disabled.} = Missing
template d() {.disabled.} = missing
var a = 1
static: doAssert not (declared(b) or declared(C) or declared(d))`;
  t.deepEqual(diagnose(app), []);
});

test("modules may import each other", (t) => {
  const files = {
    "app.nim": "type Id* = distinct int\nimport other\necho twice(Id(1))",
    "other.nim": "import app\nproc twice*(id: Id): int = id.int * 2",
  };
  t.deepEqual(diagnose(files), []);
});

test("an unquoted path may end in .nim", (t) => {
  t.deepEqual(diagnose({ "app.nim": "include ./part.nim\necho shared", "part.nim": "const shared = 1" }), []);
});

test("a variable may have the name of its module", (t) => {
  t.deepEqual(diagnose({ "app.nim": "proc app(x, y: int): int = x\nblock:\n  let app = 1\n  echo app.app(2)" }), []);
  const files = {
    "app.nim": "import other\nlet app = 1\necho app.app(2)",
    "other.nim": "proc app*(x, y: int): int = x",
  };
  t.deepEqual(diagnose(files), []);
});

test("an argument chooses between an enum field, a constant and a type of one name", (t) => {
  const files = {
    "app.nim":
      "import one, two, three\nproc f(x: Side) = discard\nproc g(x: int) = discard\nf(Left)\ng(Left)\nf(Right)\necho Right()",
    "one.nim": "type Side* = enum Left, Right",
    "two.nim": "const Left* = 1",
    "three.nim": "type Right* = object",
  };
  t.deepEqual(diagnose(files), []);
});

test("a template reaches a module through another that exports it", (t) => {
  const files = {
    "app.nim": "import one\necho doubled(2)",
    "one.nim": "import two\ntemplate doubled*(twice: int): int = two.three.twice(twice)",
    "two.nim": "import three\nexport three",
    "three.nim": "proc twice*(x: int): int = x * 2",
  };
  t.deepEqual(diagnose(files), []);
});

test("the pragmas of system/inclrtl can be included", (t) => {
  t.deepEqual(diagnose('include "system/inclrtl"\nproc f() {.rtl, inl, benign.} = discard\nf()'), []);
});
