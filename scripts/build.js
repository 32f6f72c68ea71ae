// Builds dist/: the bundle, the library's entry and types, and V8's code cache.
//   --outdir DIR   only bundle, into DIR, with a DIR/nimts.js to run; it uses this checkout's stdlib/ and packages
//   --no-types     leave out the library's type declarations, which take longest
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = path.resolve(import.meta.dirname, "..");
const loader = path.join(root, "bin/load-bundle.js");
const { values } = parseArgs({ options: { outdir: { type: "string" }, "no-types": { type: "boolean" } } });
const folder = path.resolve(values.outdir ?? path.join(root, "dist"));

/** Those that exist only as ES modules, which the bundle cannot load, and one that every build needs at once. */
const bundledPackages = /^(@octokit\/rest|resedit|pe-library|proper-lockfile)(\/|$)/;

function write(name, text) {
  const file = path.join(folder, name);
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${file}.${process.pid}`, text);
  fs.renameSync(`${file}.${process.pid}`, file);
}

const keepPackagesOutside = {
  name: "keep-packages-outside",
  setup(builder) {
    builder.onResolve({ filter: /^[^./]/ }, ({ path: name, importer, kind }) => {
      const isInside = kind === "entry-point" || importer.includes("node_modules") || bundledPackages.test(name);
      return isInside ? undefined : { external: true };
    });
  },
};

/** Replaces support/validators.ts with Ajv's output for every schema, so that Ajv's compiler is never loaded. */
const compileSchemas = {
  name: "compile-schemas",
  setup(builder) {
    builder.onLoad({ filter: /support[\\/]validators\.ts$/ }, async () => {
      const [{ Ajv }, { default: standalone }] = await Promise.all([
        import("ajv"),
        import("ajv/dist/standalone/index.js"),
      ]);
      const read = (file) => JSON.parse(fs.readFileSync(path.join(root, file), "utf8"));
      const schemas = read("tsconfig.json")
        .include.flatMap((source) => fs.readdirSync(path.join(root, source)).map((name) => `${source}/${name}`))
        .filter((file) => file.endsWith(".schema.json"))
        .map(read);
      const ajv = new Ajv({ ...read("support/ajv-options.json"), code: { source: true } });
      for (const [index, schema] of schemas.entries()) ajv.addSchema(schema, `schema${index}`);
      const code = standalone(ajv, Object.fromEntries(schemas.map(({ title }, index) => [title, `schema${index}`])));
      return {
        contents: `const exports = {};\n${code}\nexport const validatorFor = (schema) => exports[schema.title];`,
        loader: "js",
      };
    });
  },
};

async function bundle() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["./toolchain/entry.ts"],
    bundle: true,
    write: false,
    platform: "node",
    format: "cjs",
    target: "node20",
    logLevel: "error",
    legalComments: "eof",
    // A script that is loaded with a code cache cannot use import(), so it becomes require().
    supported: { "dynamic-import": false },
    define: { "import.meta.dirname": "nimtsBundle.folder" },
    plugins: [keepPackagesOutside, ...(values.outdir ? [] : [compileSchemas])],
  });
  // esbuild escapes strings but not regular expressions, and the loader reads one byte a character.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape);
  const id = createHash("sha256").update(code).digest("hex");
  write("nimts.cjs", `// ${id}\n(function (module, require, nimtsBundle) {"use strict";${code}\n})`);
}

function writeLibrary() {
  const source = fs.readFileSync(path.join(root, "toolchain/api.ts"), "utf8");
  const functions = [...source.matchAll(/^export (?:async )?function (\w+)/gm)].map(([, name]) => name);
  const reexported = [...source.matchAll(/^export \{(.*?)\}/gms)].flatMap(([, names]) =>
    names.match(/(?<!type )\b(?!type\b)\w+/g),
  );
  const names = [...functions, ...reexported].join(", ");
  write(
    "api.js",
    `import loader from "../bin/load-bundle.js";\nexport const { ${names} } = await loader.load().loadApi();\n`,
  );
  if (values["no-types"]) return;
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", path.join(root, "tsconfig.types.json")], { stdio: "inherit" });
}

/** Compiles a program that uses much of the language, so that the cache holds the code that builds need. */
function writeCodeCache() {
  for (const name of fs.readdirSync(folder)) if (name.endsWith(".cache")) fs.rmSync(path.join(folder, name));
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-build-"));
  const program = path.join(scratch, "training.nim");
  const source = fs.readFileSync(path.join(root, "scripts/training.nim"), "utf8");
  const common = ["--compileOnly", "--hints:off", "--skipUserCfg", "--skipParentCfg", program];
  const commands = [
    ["c", "--target:win64-mingw", ...common],
    ["c", "-d:release", ...common],
  ];
  // A cache is good only under the V8 flags that made it, so this needs a process with none.
  const script = `require(process.argv[1]).train(${JSON.stringify(commands)}).then((codes) => process.exit(Math.max(...codes)))`;
  try {
    const env = { ...process.env, NIMTS_HOME: scratch, NODE_OPTIONS: "" };
    // The second round is a rebuild after an edit, and adds to the cache of the first.
    for (const round of [1, 2]) {
      fs.writeFileSync(program, `${source}\nproc edited() = echo ${round}\nedited()\n`);
      execFileSync(process.execPath, ["-e", script, loader], { env, stdio: "inherit" });
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

await bundle().catch((error) => {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exit(1);
});
if (values.outdir) {
  write("package.json", '{ "type": "commonjs" }\n');
  write("nimts.js", `require(${JSON.stringify(loader)}).runCommand(require.resolve("./nimts.cjs"));\n`);
} else {
  writeLibrary();
  writeCodeCache();
}
