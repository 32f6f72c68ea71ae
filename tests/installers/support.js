import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Packager } from "../../installers/package.ts";
import { resourceLinkInput } from "../../installers/pe/link-input.ts";
import { resourcesOf } from "../../installers/pe/resources.ts";
import { loadProject } from "../../installers/project.ts";
import { findToolchain } from "../../sysroots/toolchains.ts";
import { findTool } from "../../sysroots/tools.ts";
import { bundledProfile } from "../../targets/bundled.ts";
import { scratch } from "../support/nimts.js";

export const win64 = bundledProfile("win64-mingw");

/** A temporary folder that holds `files`; an object is written as JSON. */
export function folderWith(t, files) {
  const isRaw = (content) => typeof content === "string" || content instanceof Uint8Array;
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    isRaw(content) ? content : JSON.stringify(content, null, 2),
  ]);
  return scratch(t, Object.fromEntries(entries));
}

export const minimal = { name: "Demo", version: "1.0.0", publisher: "Example", main: "app.nim" };

export function projectWith(t, settings = {}, files = {}) {
  return loadProject(folderWith(t, { "nimts.json": { ...minimal, ...settings }, "app.nim": "echo 1\n", ...files }));
}

/** Compiles C with MinGW. Packaging does not care what language a program was written in. */
export async function compileC(output, source, args = [], profile = win64) {
  const { compiler, env } = await findToolchain(profile);
  fs.mkdirSync(path.dirname(output), { recursive: true });
  const command = [...compiler.slice(1), "-x", "c", "-", "-x", "none", ...args, "-o", output];
  execFileSync(compiler[0], command, { input: source, env: { ...process.env, ...env } });
  return output;
}

/** Packages a program that prints the project's version, and returns the packages' paths by format. */
export async function packageDemo(project, formats, { profile = win64, sign = true } = {}) {
  const [program] = project.programs;
  const resources = path.join(project.folder, "resources.o");
  fs.writeFileSync(resources, resourceLinkInput(resourcesOf(project, program), profile).bytes);
  const source = `#include <stdio.h>\nint main(void) { puts("version ${project.version}"); }`;
  const file = await compileC(
    path.join(project.folder, `${program.executable}.exe`),
    source,
    ["-s", resources],
    profile,
  );
  const packager = await Packager.prepare(project, [profile], { formats, sign, findTool, warn() {} });
  const names = await packager.package(profile, [{ file, dynamicLibraries: [] }], [], project.folder);
  return Object.fromEntries(formats.map((format, index) => [format, path.join(project.folder, names[index])]));
}
