// A library body is normally checked only when a program uses it. This checks them all.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { nimts, root, scratch } from "../support/nimts.js";

const modules = fs
  .readdirSync(path.join(root, "stdlib/std"))
  .filter((name) => name.endsWith(".nim"))
  .map((name) => name.slice(0, -4));

for (const [target, foreign] of Object.entries({
  "win64-mingw": /^(posix|termios|epoll)/,
  "linux64-gcc": /^(winlean|registry|wintypes)$/,
})) {
  test(`every body in the standard library checks for ${target}`, async (t) => {
    const imports = modules.filter((name) => !foreign.test(name)).map((name) => `from std/${name} import nil\n`);
    const cwd = scratch(t, { "all.nim": imports.join("") });
    const { code, output } = await nimts(["check", "--checkLibrary", `--target:${target}`, "all.nim"], { cwd });
    t.is(code, 0, output);
  });
}
