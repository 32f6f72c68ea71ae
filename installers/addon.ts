/** Lays a linked Node addon out as an npm package wants it. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { decodeText, isFile, namesIn, withParents, writeFileAtomically } from "../support/files.ts";
import type { Profile } from "../targets/profile.ts";

export interface LinkedAddon {
  /** The DLL or shared object. */
  library: string;
  name: string;
  /** The package's folder. */
  folder: string;
  profile: Profile;
}

const platforms = { windows: "win32", linux: "linux" };
const architectures = { i386: "ia32", amd64: "x64", arm64: "arm64" };

/** std/napi puts each export's TypeScript declarations into the library, between these marks. */
const declarationPattern = /<nimts-declaration>([^\0]*?)<\/nimts-declaration>/g;

function declarationsIn(library: Buffer): string[] {
  const found = [...library.toString("latin1").matchAll(declarationPattern)];
  const lines = found.flatMap(([, text]) => Buffer.from(text, "latin1").toString().split("\n\n"));
  return [...new Set(lines.filter((line) => line !== ""))].sort();
}

const heading = "// Written by nimts c --app:addon.";

/** In such a package the loader, which is CommonJS, needs the ending .cjs. */
function isModulePackage(folder: string): boolean {
  const manifest = withParents(folder)
    .map((parent) => path.join(parent, "package.json"))
    .find(isFile);
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(decodeText(fs.readFileSync(manifest)));
}

/** Writes the prebuild, its loader and its declarations, and returns the prebuild's path. */
export function layOutAddon({ library, name, folder, profile }: LinkedAddon): string {
  const bytes = fs.readFileSync(library);
  const declarations = declarationsIn(bytes);
  if (declarations.length === 0) {
    throw new Failure("the addon exports nothing", "import std/napi, and mark a proc with {.exportNode.}");
  }
  const prebuilds = path.join(folder, "prebuilds", `${platforms[profile.os]}-${architectures[profile.cpu]}`);
  // node-gyp-build reads the parts of a file's name between dots as tags, and loads one addon of a folder.
  const file = `${name.replaceAll(".", "_")}.napi.node`;
  const other = namesIn(prebuilds).find((entry) => entry.endsWith(".node") && entry !== file);
  if (other) {
    throw new Failure(
      `'${prebuilds}' already holds the addon '${other}'`,
      "remove it, or give this one its own --outdir",
    );
  }
  const c = isModulePackage(folder) ? "c" : "";
  const texts = new Map([
    [path.join(folder, `index.${c}js`), 'module.exports = require("node-gyp-build")(__dirname);'],
    [path.join(folder, `index.d.${c}ts`), declarations.join("\n\n")],
  ]);
  const handWritten = [...texts.keys()].find(
    (text) => isFile(text) && !fs.readFileSync(text, "utf8").startsWith(heading),
  );
  if (handWritten) {
    throw new Failure(`'${handWritten}' was not written by nimts`, "give the addon a folder of its own with --outdir");
  }
  writeFileAtomically(path.join(prebuilds, file), bytes);
  for (const [place, text] of texts) writeFileAtomically(place, `${heading}\n\n${text}\n`);
  return path.join(prebuilds, file);
}
