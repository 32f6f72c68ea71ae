// Runs the `nimts` commands in the shell blocks of the pages about building.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { splitFlags } from "../../targets/flags.ts";
import { nimts, root, scratch } from "../support/nimts.js";
import { startWine } from "../support/wine.js";

const read = (page) => fs.readFileSync(path.join(root, page), "utf8");

for (const page of ["README.md", "docs/building.md", "docs/targets.md", "docs/sysroots.md"]) {
  test(`the commands in ${page} succeed`, async (t) => {
    const folder = scratch(t);
    for (const name of ["examples", "LICENSE"])
      fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
    const env = await startWine();
    for (const [, block] of read(page).matchAll(/^```sh\n([^]*?)^```/gm)) {
      let cwd = folder;
      for (const [program, ...args] of block.split("\n").map((line) => splitFlags(line.replace(/ #.*/, "")))) {
        if (program === "cd") cwd = path.join(cwd, args[0]);
        if (program !== "nimts") continue;
        const { code, output } = await nimts(args, { cwd, env });
        t.is(code, 0, `nimts ${args.join(" ")}\n${output}`);
      }
    }
  });
}

test("every link between pages leads to a file, and the README lists every page", (t) => {
  const pages = fs
    .readdirSync(path.join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`);
  for (const page of ["README.md", "CONTRIBUTING.md", ...pages]) {
    const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
    for (const [, target] of prose.matchAll(/\]\((?!https?:)([^)#]+)/g)) {
      t.true(fs.existsSync(path.join(root, path.dirname(page), target)), `${page}: ${target}`);
    }
  }
  t.deepEqual(
    pages.filter((page) => !read("README.md").includes(`(${page})`)),
    [],
  );
});
