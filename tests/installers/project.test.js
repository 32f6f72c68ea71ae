import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { draftProject } from "../../installers/nimble.ts";
import { guidOf } from "../../installers/msi/source.ts";
import { identifierPart, toFileName } from "../../installers/names.ts";
import { loadProject } from "../../installers/project.ts";
import { nimts } from "../support/nimts.js";
import { folderWith, minimal, projectWith } from "./support.js";

test("four fields are enough", (t) => {
  t.like(projectWith(t), {
    id: "Example.Demo",
    numbers: [1, 0, 0, 0],
    targets: ["win64-mingw"],
    scope: "machine",
    programs: [{ executable: "app", app: "console" }],
    shortcuts: [],
  });
  t.like(projectWith(t, { app: "gui" }).shortcuts, [{ name: "Demo", program: "app", location: "startMenu" }]);
});

const faults = [
  [{ version: "one" }, /^'version' must match/, 3],
  [{ version: "1.70000" }, /^'version' has a number above/, 3],
  [{ main: "other.nim" }, /^'main' names no file/, 5],
  [{ name: "two\nlines" }, /^'name' must match/, 2],
  [{ formatVersion: 2 }, /^'formatVersion' must be 1/, 6],
  [{ shortcut: [] }, /^'shortcut' is not a known field/, 6],
  [{ shortcuts: [{ program: "ap" }] }, /^'shortcuts\[0\].program' names no program/, 8],
  [{ files: [{ from: "app.nim", to: "../up" }] }, /^'files\[0\].to' must stay inside/, 9],
  [{ programs: [{ main: "app.nim", executable: "APP" }] }, /^'programs\[0\]' repeats 'APP'/, 7],
  [{ executable: "nul" }, /reserves that name/, 6],
  [{ sign: { command: ["sign"] } }, /^'sign.command' must have \{file\}/, 7],
];
for (const [settings, message, line] of faults) {
  test(`an error names the field and its line: ${JSON.stringify(settings)}`, (t) => {
    t.is(t.throws(() => projectWith(t, settings), { message }).place.line, line);
  });
}

test("a file saved on Windows, with backslashes in its paths, means the same", (t) => {
  const text = `\uFEFF${JSON.stringify({ ...minimal, name: "Démo", main: "src\\app.nim" }, null, 2)}`.replaceAll(
    "\n",
    "\r\n",
  );
  const folder = folderWith(t, { "nimts.json": Buffer.from(text, "utf16le"), "src/app.nim": "" });
  t.like(loadProject(path.join(folder, "src")), {
    name: "Démo",
    stem: "Demo",
    programs: [{ main: path.join(folder, "src/app.nim") }],
  });
});

// Installed products are found by these, so they can never change.
test("identifiers are stable, and keep different names apart", (t) => {
  t.is(identifierPart("R&D tools"), "RDtools");
  t.is(identifierPart("日本"), "cf2abf0c");
  t.not(identifierPart("Я app"), identifierPart("Ю app"));
  t.is(guidOf("Example.Demo", "upgrade"), "10539D98-5229-8AC7-8698-D1DF17BEBE0A");
  t.deepEqual(["a/b: c?", "..", "con", "50%; off."].map(toFileName), ["a b c", "_", "_con", "50 off"]);
});

test("a .nimble file gives the draft", (t) => {
  const nimble = `# Package\r\nversion = "2.1.0"\r\nauthor = "Zoë \\"Z\\" <zoe@example.com>"\r\ndescription = """Two\r\nlines"""
license = "MIT"\nsrcDir = "src"\nbin = @[\n  "tool", # not "this]"\n  "extra/helper"\n]\n`;
  t.like(draftProject(folderWith(t, { "tool.nimble": nimble, "LICENSE.txt": "" }), {}).project, {
    name: "tool",
    version: "2.1.0",
    publisher: 'Zoë "Z"',
    description: "Two\nlines",
    main: "src/tool.nim",
    programs: [{ main: "src/extra/helper.nim" }],
    license: "LICENSE.txt",
    licenseId: "MIT",
  });
});

test("init writes a project that loads, and replaces none by itself", async (t) => {
  const cwd = folderWith(t, {});
  t.is((await nimts(["init", "--name=First"], { cwd })).code, 0);
  t.is((await nimts(["init", "--name=Second"], { cwd })).code, 1);
  t.is((await nimts(["init", "--force", "--target=win65"], { cwd })).code, 1);
  t.is(loadProject(cwd).name, "First");
  t.deepEqual(fs.readdirSync(cwd), ["app.nim", "nimts.json"]);
});
