import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { gatherPayload } from "../../installers/payload.ts";
import { bundledProfile } from "../../targets/bundled.ts";
import { compileC, projectWith, win64 } from "./support.js";

const library = (name, body = "1") =>
  `__declspec(dllimport) int inner(void); __declspec(dllexport) int ${name}(void) { return ${body}; }`;

/** app.exe imports Outer.dll, which imports inner.dll. Both are in libs/win64-mingw. */
async function chain(t, settings) {
  const project = projectWith(t, settings);
  const libraries = path.join(project.folder, "libs/win64-mingw");
  const inner = await compileC(
    path.join(libraries, "inner.dll"),
    "__declspec(dllexport) int inner(void) { return 1; }",
    ["-shared"],
  );
  const outer = await compileC(path.join(libraries, "Outer.dll"), library("outer", "inner()"), ["-shared", inner]);
  const file = await compileC(
    path.join(project.folder, "app.exe"),
    "int outer(void); int main(void) { return outer(); }",
    [outer],
  );
  const gather = (dynamicLibraries = []) => gatherPayload(project, win64, [{ file, dynamicLibraries }], []);
  return { inner, gather };
}

const pathsOf = ({ files }) => files.map((file) => file.path);

test("imported DLLs are bundled transitively, and a missing one is named", async (t) => {
  const { inner, gather } = await chain(t, { libraryFolders: ["libs/{target}"] });
  fs.renameSync(inner, inner.replace("inner", "INNER"));
  t.deepEqual(pathsOf(gather()), ["app.exe", "Outer.dll", "inner.dll"]);
  t.deepEqual(gather(["user32", "(x|outer).dll", "sqlite3(_64|).dll"]).warnings, [
    "app.exe loads sqlite3(_64|).dll as it runs, and the package lacks it; list it in 'files'",
  ]);
  fs.rmSync(inner.replace("inner", "INNER"));
  t.throws(gather, { message: "Outer.dll needs inner.dll, but it was not found" });
  await compileC(inner, "int inner(void) { return 1; }", ["-shared"], bundledProfile("win32-mingw"));
  t.throws(gather, { message: /needs inner.dll, but .* is for another processor/ });
  fs.writeFileSync(inner, "MZ");
  t.throws(gather, { message: /inner.dll' is not a whole Windows program or DLL/ });
});

test("a DLL that every user has is not bundled", async (t) => {
  const { gather } = await chain(t, { systemLibraries: ["outer.dll"] });
  t.deepEqual(pathsOf(gather()), ["app.exe"]);
});

const gatherFiles = (t, files, content) => gatherPayload(projectWith(t, { files }, content), win64, [], []);

test("files keep their paths unless they are given others", (t) => {
  const files = [
    "a/b.txt",
    { from: "c", to: "d\\e" },
    { from: "a/b.txt", to: "x/" },
    { from: "gone", targets: ["other"] },
  ];
  t.deepEqual(pathsOf(gatherFiles(t, files, { "a/b.txt": "", "c/f/g": "" })), ["a/b.txt", "d/e/f/g", "x/b.txt"]);
});

test("what Windows cannot hold is refused", (t) => {
  t.throws(() => gatherFiles(t, ["d"], { "d/a": "", "d/A": "" }), { message: /Windows ignores case/ });
  t.throws(() => gatherFiles(t, ["d"], { "d/a/x": "", "d/A/y": "" }), { message: /cannot tell the folders/ });
  t.throws(() => gatherFiles(t, ["d"], { "d/a?": "" }), { message: /Windows forbids "\?"/ });
  t.throws(() => gatherFiles(t, ["nothing"], {}), { message: /^'files\[0\]' names no file or folder/ });
});
