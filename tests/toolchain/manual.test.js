// Runs the commands in the manual's shell blocks, and holds its pages to the tree.
import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { splitFlags } from "../../targets/flags.ts";
import { command, execute, root, scratch } from "../support/nimts.js";
import { startWine } from "../support/wine.js";

const read = (page) => fs.readFileSync(path.join(root, page), "utf8");

const pages = fs
  .readdirSync(path.join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, block]) => block);

for (const page of ["README.md", ...pages].filter((page) => blocksOf(page, "sh").length > 0)) {
  test(`the commands in ${page} succeed`, async (t) => {
    // A page whose commands name hello.nim shows that file first.
    const folder = scratch(t, read(page).includes(" hello.nim") ? { "hello.nim": blocksOf(page, "nim")[0] } : {});
    for (const name of ["examples", "LICENSE"])
      fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
    // npm's commands are left out, so its packages are this checkout's.
    const env = { ...(await startWine()), NODE_PATH: path.join(root, "node_modules") };
    const programs = { nimts: command, node: [process.execPath] };
    for (const block of blocksOf(page, "sh")) {
      let cwd = folder;
      for (const line of block.split("\n")) {
        const [program, ...args] = splitFlags(line.replace(/ #.*/, ""));
        if (program === "cd") cwd = path.join(cwd, args[0]);
        if (!programs[program]) continue;
        const { code, output } = await execute([...programs[program], ...args], { cwd, env });
        t.is(code, 0, `${line}\n${output}`);
      }
    }
  });
}

test("the architecture page lists the folders of the compiler, and no others", (t) => {
  const foldersIn = (folder) =>
    fs.readdirSync(path.join(root, folder)).filter((name) => fs.statSync(path.join(root, folder, name)).isDirectory());
  const sources = [...JSON.parse(read("tsconfig.json")).include, "stdlib"];
  const actual = new Set([...sources, ...["compiler", "compiler/sem", "toolchain"].flatMap(foldersIn)]);
  const listed = new Set(read("docs/architecture.md").match(/(?<=^\| `(?:\w+\/)?)\w+(?=\/` \|)/gm));
  t.deepEqual([...listed].sort(), [...actual].sort());
});

test("every link between pages leads to a file, and the README lists every page", (t) => {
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
