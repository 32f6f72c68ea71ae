import fs from "node:fs";
import path from "node:path";
import test from "ava";
import { readJsonFile } from "../../support/json-file.ts";
import { definitionOf } from "../../sysroots/catalog.ts";
import { bundledDocuments, bundledProfile } from "../../targets/bundled.ts";
import { loadProfile, selectProfile } from "../../toolchain/targets.ts";
import { execute, root, scratch } from "../support/nimts.js";

const schema = JSON.parse(fs.readFileSync(path.join(root, "targets/profile.schema.json"), "utf8"));

test("every profile in targets/profiles is bundled, valid and complete", (t) => {
  const folder = path.join(root, "targets/profiles");
  t.deepEqual(fs.readdirSync(folder).sort(), [...bundledDocuments.keys()].map((name) => `${name}.json`).sort());
  const fields = Object.keys(schema.properties).filter((field) => !["$schema", "version", "extends"].includes(field));
  for (const name of bundledDocuments.keys()) {
    readJsonFile(path.join(folder, `${name}.json`), schema);
    const profile = bundledProfile(name);
    t.deepEqual(Object.keys(profile).sort(), [...fields, "name"].sort());
    t.deepEqual(Object.keys(profile.c).sort(), Object.keys(schema.properties.c.properties).sort());
    t.true(profile.sysroots.every(definitionOf));
  }
});

for (const name of bundledDocuments.keys()) {
  test(`clang agrees with the sizes and spellings of ${name}`, async (t) => {
    const { c, ...profile } = bundledProfile(name);
    const aligned = (type) => `__builtin_offsetof(struct { char a; ${type} b; }, b)`;
    const facts = {
      "sizeof(void *)": profile.pointerSize,
      "sizeof(long)": profile.longSize,
      "sizeof(__WCHAR_TYPE__)": profile.wcharSize,
      "sizeof(long double)": profile.longDoubleSize,
      [aligned("long double")]: profile.longDoubleAlignment,
      [aligned("long long")]: profile.int64Alignment,
      [aligned("double")]: profile.doubleAlignment,
      [aligned(`${c.align.replace("$1", "32")} char`)]: 32,
      "((char)-1 < 0)": Number(profile.charIsSigned),
      "sizeof(struct Packed)": 5,
    };
    const input = [
      ...[c.packBegin, "struct Packed { char a; int b; };", c.packEnd, `static ${c.threadLocal} int counter;`],
      `static ${c.forceInline} int one(int *${c.restrict} p) { return counter + *p; }`,
      `static ${c.noInline} ${c.noReturn} ${c.cold} void never(void) { ${c.unreachable}; }`,
      `${c.export} void ${c.callingConventions.stdcall} shown(void); ${c.import} void taken(void);`,
      ...Object.entries(facts).map(([expression, value]) => `_Static_assert(${expression} == ${value}, "");`),
    ].join("\n");
    const result = await execute(["clang", `--target=${profile.triple}`, "-fsyntax-only", "-w", "-xc", "-"], { input });
    t.is(result.code, 0, result.output);
  });
}

test("--os, --cpu and --cc select a profile", async (t) => {
  const select = async (choice) => (await selectProfile({ name: "linux64-gcc", ...choice }, root)).name;
  t.is(await select({ os: "windows" }), "win64-mingw");
  t.is(await select({ os: "windows", cpu: "i386" }), "win32-mingw");
  t.is(await select({ os: "windows", cpu: "arm64" }), "winarm64-mingw");
  t.is(await select({ cc: "vcc" }), "win64-msvc");
  t.is(await select({ name: "win64-clang-cl", os: "windows", cpu: "i386" }), "win32-clang-cl");
  await t.throwsAsync(select({ os: "linux", cc: "vcc" }), { message: /no target has/ });
});

const derived = { version: 1, extends: "win64-mingw", defines: ["kiosk"], c: { inline: "__inline" } };

test("a project's profile extends a bundled one, however it was saved", async (t) => {
  const text = JSON.stringify(derived, null, 2);
  const saved = {
    plain: text,
    marked: `\ufeff${text.replaceAll("\n", "\r\n")}`,
    wide: Buffer.from(`\ufeff${text}`, "utf16le"),
    commented: `// ours\n${text.replace(/\n}$/, ",\n}")}`,
  };
  const folder = scratch(
    t,
    Object.fromEntries(Object.entries(saved).map(([name, it]) => [`targets/${name}.json`, it])),
  );
  for (const name of Object.keys(saved)) {
    const { c, defines, triple } = await loadProfile(name, path.join(folder, "src"));
    t.like({ c, triple }, { c: { inline: "__inline", restrict: "__restrict" }, triple: "x86_64-w64-mingw32" });
    t.true(defines.includes("kiosk") && defines.includes("windows"));
  }
});

for (const [title, document, message, line] of [
  ["a wrong value", { ...derived, pointerSize: 5 }, "'pointerSize' must be one of 4, 8", 10],
  ["an unknown field", { ...derived, c: { inlin: "" } }, "'c.inlin' is not a known field", 8],
  [
    "an unknown base",
    { ...derived, extends: "win64-mingv" },
    "'extends' is wrong: there is no profile 'win64-mingv'",
    3,
  ],
  [
    "itself as its base",
    { ...derived, extends: "own" },
    "'extends' is wrong: profiles extend each other: own -> own",
    3,
  ],
  ["no base and few fields", { version: 1, triple: "x" }, "'description' is missing", 1],
  ["a later version", { ...derived, version: 2 }, "'version' must be 1", 2],
]) {
  test(`a profile with ${title} is refused with its file and field`, async (t) => {
    const folder = scratch(t, { "targets/own.json": JSON.stringify(document, null, 2) });
    const error = await t.throwsAsync(loadProfile("own", folder));
    t.like(error, { message, place: { file: path.join(folder, "targets/own.json"), line } });
  });
}
