import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { contentsOf } from "../../sysroots/store.ts";
import { execute, root, scratch, writeFiles } from "../support/nimts.js";
import { wine } from "../support/wine.js";

test("the packed tarball installs, builds from another folder, has a typed API, and writes nothing into itself", async (t) => {
  const cwd = scratch(t, { "project/examples/hello.nim": fs.readFileSync(path.join(root, "examples/hello.nim")) });
  const run = async (commandLine, folder) => {
    const result = await execute(commandLine, { cwd: folder, seconds: 280 });
    t.is(result.code, 0, result.output);
    return result.stdout;
  };
  // Packing builds, which must not disturb the dist/ that other tests are running.
  const checkout = path.join(cwd, "checkout");
  const isSource = (file) => !["node_modules", "dist", ".git"].includes(path.relative(root, file));
  fs.cpSync(root, checkout, { recursive: true, filter: isSource });
  fs.symlinkSync(path.join(root, "node_modules"), path.join(checkout, "node_modules"));
  const tarball = path.join(checkout, (await run(["npm", "pack", "--silent"], checkout)).trim().split("\n").at(-1));
  const packed = (await run(["tar", "-tzf", tarball], cwd)).split("\n");
  t.deepEqual(
    packed.filter((file) => /^package\/(tests|bench|scripts|compiler)\/|(?<!\.d)\.ts$/.test(file)),
    [],
  );

  const prefix = path.join(cwd, "global prefix");
  await run(
    ["npm", "install", "--global", "--prefix", prefix, "--prefer-offline", "--no-audit", "--no-fund", tarball],
    cwd,
  );
  const installed = path.join(prefix, "lib/node_modules/nimts");
  const before = contentsOf(installed);
  const project = path.join(cwd, "project");
  for (const target of ["win64-mingw", "win64-clang-cl"]) {
    await run([path.join(prefix, "bin/nimts"), "c", `--target=${target}`, "examples/hello.nim"], project);
    t.is((await wine(["examples/hello.exe"], { cwd: project })).output, "Hello, world, from windows on amd64\n");
  }

  const [, example] = /```js\n([^]*?)```/.exec(fs.readFileSync(path.join(root, "docs/api.md"), "utf8"));
  const misuse =
    '// @ts-expect-error\nawait build({ file: 1 });\nimport { createPackages, generateWintypes } from "nimts";';
  writeFiles(project, { "example.mjs": example, "typed.mts": `${example}${misuse}`, "node_modules/.keep": "" });
  fs.symlinkSync(installed, path.join(project, "node_modules/nimts"));
  t.is(await run([process.execPath, "example.mjs"], project), `true ${path.join(project, "examples/hello.exe")}\n`);
  const tsc = [process.execPath, path.join(root, "node_modules/typescript/bin/tsc")];
  await run([...tsc, "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "typed.mts"], project);
  t.deepEqual(contentsOf(installed), before);
});

// The real package would take a minute to install this way. This one needs what it needs: a development package.
for (const flags of [[], ["--install-links"]]) {
  test(`npm install ${["--global", ...flags].join(" ")} from git builds the package, and outlasts npm's clone`, async (t) => {
    const cwd = scratch(t, {
      "source/package.json": JSON.stringify({
        name: "nimts",
        version: "1.0.0",
        type: "module",
        bin: { nimts: "dist/built.js" },
        files: ["dist/"],
        scripts: { prepare: JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8")).scripts.prepare },
        devDependencies: { tool: "file:tool" },
      }),
      "source/tool/package.json": '{ "name": "tool", "version": "1.0.0" }',
      "source/tool/index.js": 'exports.code = "#!/usr/bin/env node\\nconsole.log(42)";',
      "source/scripts/prepare.js": fs.readFileSync(path.join(root, "scripts/prepare.js")),
      "source/scripts/build.js":
        'import fs from "fs"; import { code } from "tool"; fs.mkdirSync("dist"); fs.writeFileSync("dist/built.js", code);',
    });
    const script = `set -e
      cd source
      npm install --package-lock-only --ignore-scripts --offline
      git init -q && git add . && git -c user.name=Test -c user.email=test@example.com commit -qm Start
      npm install --global --prefix ../prefix --offline ${flags} "git+file://$PWD"`;
    const env = {
      npm_config_cache: path.join(cwd, "cache"),
      npm_config_update_notifier: "false",
      npm_config_audit: "false",
    };
    const { code, output } = await execute(["sh", "-c", script], { cwd, env });
    t.is(code, 0, output);
    t.is((await execute([path.join(cwd, "prefix/bin/nimts")])).output, "42\n");
  });
}
