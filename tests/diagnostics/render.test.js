import test from "ava";
import { renderDiagnostic } from "../../compiler/diagnostics/render.ts";
import { noPosition, toByteString } from "../../compiler/syntax/source.ts";

const lines = [
  "import vault",
  "echo unlock()",
  'echo "é", größe',
  `x = ${"a + ".repeat(100)}fault${" + b".repeat(100)}`,
];
const file = { path: "/project/app.nim", text: toByteString(lines.join("\n")) };
const at = (line, column) => ({ file, line, column });
const displayPath = (path) => path.replace("/project/", "");

const render = (parts, colour = false) =>
  renderDiagnostic(
    { severity: "error", position: at(2, 5), message: "it is wrong", notes: [], trail: [], ...parts },
    { colour, displayPath },
  );

test("an error starts as Nim's does, then shows the line and the notes", (t) => {
  t.is(
    render({ message: "'unlock' is private to module 'vault'", notes: ["export it with '*'"] }),
    [
      "app.nim(2, 6) Error: 'unlock' is private to module 'vault'",
      "    2 | echo unlock()",
      "      |      ^^^^^^",
      "  export it with '*'",
    ].join("\n"),
  );
});

test("a warning with its name and its trail", (t) => {
  t.snapshot(render({ severity: "warning", code: "Deprecated", trail: [at(1, 0), at(2, 0)] }));
});

test("a long trail keeps both ends", (t) => {
  t.snapshot(render({ trail: Array.from({ length: 50 }, (_, column) => at(4, column)) }));
});

test("the marks count characters, not bytes", (t) => {
  t.snapshot(render({ position: at(3, 11), message: toByteString("undeclared identifier: 'größe'") }));
});

test("a very long line is cut around the place", (t) => {
  t.snapshot(render({ position: at(4, 404) }));
});

test("a place outside the text is not quoted", (t) => {
  t.is(render({ position: at(9, 0) }), "app.nim(9, 1) Error: it is wrong");
  t.is(render({ position: noPosition }), "Error: it is wrong");
});

test("colour adds only escape sequences", (t) => {
  const coloured = render({ code: "User" }, true);
  t.true(coloured.includes("\x1b[1;31mError:"));
  t.is(coloured.replace(/\p{Cc}\[[\d;]+m/gu, ""), render({ code: "User" }));
});
