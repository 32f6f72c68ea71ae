import fs from "node:fs";
import path from "node:path";
import { isFile, sha256, writeFileAtomically } from "../../support/files.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import { microsoftCpuNames } from "../../targets/msvc.ts";
import type { Workshop } from "./workshop.ts";

/** The names in an archive's first member: a count, that many offsets, then the names. */
function symbolsOf(archive: Buffer): string[] {
  const memberStart = 68;
  const count = archive.readUInt32BE(memberStart);
  const end = memberStart + Number(archive.toString("latin1", 56, 66));
  return archive.toString("latin1", memberStart + 4 + 4 * count, end).split("\0", count);
}

/** An import library for the target's processor, with the names that `foreign` has for another. */
export async function retargetImportLibrary(foreign: string, workshop: Workshop): Promise<string> {
  const archive = fs.readFileSync(foreign);
  const symbols = new Set(symbolsOf(archive));
  const imported = [...symbols].filter((name) => name.startsWith("__imp_")).map((name) => name.slice("__imp_".length));
  const dll = /[\w.-]+\.(dll|drv|cpl|ocx)(?=\0)/i.exec(archive.toString("latin1"))?.[0];
  if (dll === undefined || imported.length === 0) return foreign;
  const exports = imported.map((name) => `"${name}"${symbols.has(name) ? "" : " DATA"}\n`);
  const definition = `LIBRARY "${dll}"\nEXPORTS\n${exports.join("")}`;
  const library = path.join(workshop.folder, "imports", `${dll}-${sha256(definition).slice(0, 8)}.lib`);
  if (isFile(library)) return library;
  await withScratchFolder(async (folder) => {
    const [source, product] = [path.join(folder, "imports.def"), path.join(folder, "imports.lib")];
    fs.writeFileSync(source, definition);
    const args = [`/DEF:${source}`, `/MACHINE:${microsoftCpuNames[workshop.job.profile.cpu]}`, `/OUT:${product}`];
    // llvm-lib learnt /DEF long after lld-link did.
    await workshop.run({ role: "the linker", tool: [workshop.toolchain.linker[0]], args, product, subject: dll });
    writeFileAtomically(library, fs.readFileSync(product));
  });
  return library;
}
