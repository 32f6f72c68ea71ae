// nimts itself on Windows' node.exe, under Wine.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { command, execute, scratch } from "../support/nimts.js";
import { windowsNode, windowsPath, wine } from "../support/wine.js";

/** Node on Wine cannot use a pipe from Linux as a standard stream, so cmd.exe sends them to files. */
async function nimtsOnWindows(cwd, args, env = {}) {
  const line = [windowsPath(await windowsNode()), windowsPath(command[1]), ...args]
    .map((word) => `"${word}"`)
    .join(" ");
  fs.writeFileSync(path.join(cwd, "run.cmd"), `@${line} <nul >output.txt 2>&1\r\n@exit %errorlevel%\r\n`);
  const { code } = await wine(["cmd", "/c", "run.cmd"], {
    cwd,
    env: { NIMTS_HOME: windowsPath(`${cwd}/home`), ...env },
  });
  return { code, output: fs.readFileSync(path.join(cwd, "output.txt"), "utf8") };
}

test("check and --compileOnly work, with drive letters and spaces", async (t) => {
  const cwd = scratch(t, {
    "my app/a.nim": 'import std/strutils, helper\n{.compile: "c/b.c".}\necho word.toUpperAscii',
    "my app/c/b.c": "int b;",
    "my libs/helper.nim": 'const word* = staticRead("word.txt")',
    "my libs/word.txt": "x",
    "bad.nim": "\necho missing",
  });
  const flags = ["--target=win64-msvc", `--path:${windowsPath(`${cwd}/my libs`)}`];
  t.like(await nimtsOnWindows(cwd, ["check", "--hints:off", ...flags, "my app\\a.nim"]), { code: 0, output: "" });
  const rejected = await nimtsOnWindows(cwd, ["check", "bad.nim"]);
  t.is(rejected.code, 1);
  t.regex(rejected.output, /^Z:\\.*\\bad\.nim\(2, 6\) Error/);
  const built = await nimtsOnWindows(cwd, ["c", "--compileOnly", "--nimcache:the cache", ...flags, "my app\\a.nim"]);
  t.is(built.code, 0, built.output);
  const entries = JSON.parse(fs.readFileSync(path.join(cwd, "the cache/compile_commands.json"), "utf8"));
  t.like(entries.at(-1), { file: windowsPath(`${cwd}/my app/c/b.c`), arguments: ["cl"] });
});

/** Stands in for vswhere, cl and link: it logs its command line and INCLUDE, and writes the files that it is asked for. */
const standIn = String.raw`#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void put(const char *name, const char *text) { FILE *file = fopen(name, "w"); fputs(text, file); fclose(file); }
int main(int count, char **words) {
  FILE *log = fopen("calls.txt", "a");
  fprintf(log, "%s|%s\n", strrchr(words[0], '\\') + 1, getenv("INCLUDE") ? getenv("INCLUDE") : "");
  for (int i = 1; i < count; i++) {
    if (!strcmp(words[i], "installationPath")) puts(getenv("STUDIO"));
    if (!strncmp(words[i], "/Fo", 3)) put(words[i] + 3, "object");
    if (!strncmp(words[i], "/OUT:", 5)) put(words[i] + 5, "program");
    if (!strcmp(words[i], "/sourceDependencies")) put(words[i + 1], "{\"Data\": {\"Includes\": []}}");
  }
}`;

test("Visual Studio is found through vswhere and vcvarsall, once; a developer prompt is used as it is", async (t) => {
  const script =
    '@echo banner\r\n@set "PATH=%STUDIO%\\bin;%PATH%"\r\n@set "INCLUDE=%STUDIO%\\%1"\r\n@set "LIB=%STUDIO%"\r\n';
  const cwd = scratch(t, {
    "a.nim": "echo 1",
    "tool.c": standIn,
    "V S/VC/Auxiliary/Build/vcvarsall.bat": script,
    "V S/amd64/a.h": "",
  });
  await execute(["x86_64-w64-mingw32-gcc", "tool.c", "-o", "tool.exe"], { cwd });
  for (const name of ["finder/vswhere.exe", "V S/bin/cl.exe", "V S/bin/link.exe"])
    fs.cpSync(`${cwd}/tool.exe`, `${cwd}/${name}`);
  const studio = windowsPath(`${cwd}/V S`);
  const calls = async (env) => {
    fs.writeFileSync(path.join(cwd, "calls.txt"), "");
    const { code, output } = await nimtsOnWindows(cwd, ["c", "-f", "--cc:vcc", "a.nim"], { STUDIO: studio, ...env });
    t.is(code, 0, output);
    return fs.readFileSync(path.join(cwd, "calls.txt"), "utf8").trim().split("\r\n");
  };
  const tools = (include) => [`cl.exe|${include}`, `link.exe|${include}`];
  const finder = { WINEPATH: windowsPath(`${cwd}/finder`) };
  t.deepEqual(await calls(finder), ["vswhere.exe|", ...tools(`${studio}\\amd64`)]);
  t.deepEqual(await calls(finder), tools(`${studio}\\amd64`));
  t.deepEqual(await calls({ WINEPATH: `${studio}\\bin`, INCLUDE: "prompt", LIB: "prompt" }), tools("prompt"));
  t.is(fs.readFileSync(path.join(cwd, "a.exe"), "utf8"), "program");
});
