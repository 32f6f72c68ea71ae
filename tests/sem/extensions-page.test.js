// Runs the examples of docs/extensions.md. One that starts with a file name is a module that the others import.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { root, scratch, succeed } from "../support/nimts.js";

const page = fs.readFileSync(path.join(root, "docs/extensions.md"), "utf8");
const blocks = [...page.matchAll(/^```nim\n(?:# (\S+\.nim)\n)?([^]*?)^```/gm)];
const modules = Object.fromEntries(blocks.filter(([, name]) => name).map(([, name, source]) => [name, source]));

for (const [, , source] of blocks.filter(([, name]) => !name)) {
  test(`the example that starts with: ${source.split("\n")[0]}`, async (t) => {
    const cwd = scratch(t, { ...modules, "app.nim": source });
    const { stdout } = await succeed(["r", "app.nim"], { cwd });
    t.is(stdout.trim(), /^echo .* {2}# (.*)$/m.exec(source)[1]);
  });
}
