import fs from "node:fs";
import path from "node:path";
import { errorCode, Failure } from "../../support/failure.ts";
import { isFile, replaceFile, statusOf } from "../../support/files.ts";
import type { LinkItem } from "../../targets/dialect.ts";
import { retargetImportLibrary } from "./import-library.ts";
import { updateFile } from "./objects.ts";
import { spellingsOf } from "./spelling.ts";
import type { Workshop } from "./workshop.ts";

/** The file for a library's name, in any of the forms that the target's toolchains give libraries. */
function findLibrary(
  name: string,
  folders: readonly string[],
  { job, seen, mendsNames }: Workshop,
): string | undefined {
  const { os, dialect } = job.profile;
  const onWindows = [`lib${name}.dll.a`, `${name}.dll.a`, `lib${name}.a`, `${name}.lib`];
  const forms =
    os === "linux" ? [`lib${name}.so`, `lib${name}.a`] : dialect === "gnu" ? onWindows : onWindows.reverse();
  const files = folders.flatMap((folder) => forms.map((form) => path.join(folder, form)));
  const exact = files.find((file) => seen.kind(file) === "file");
  if (exact !== undefined || !mendsNames) return exact;
  for (const file of files) for (const found of spellingsOf(".", file, seen)) return found;
  return undefined;
}

/** Puts right the names that the linker would miss, and notes each file, so that a change to it means a new link. */
async function resolveItems(items: readonly LinkItem[], workshop: Workshop): Promise<LinkItem[]> {
  const { job, toolchain, seen, mendsNames } = workshop;
  const locate = (name: string) => (mendsNames && spellingsOf(job.cwd, name, seen)[0]) || path.resolve(job.cwd, name);
  const ownFolders = items.filter(({ kind }) => kind === "folder").map(({ value }) => locate(value));
  const isMicrosoft = job.profile.dialect === "msvc";
  const folders = [...(isMicrosoft ? [job.cwd] : []), ...ownFolders, ...toolchain.libraryFolders];
  const resolve = async ({ kind, value }: LinkItem): Promise<LinkItem> => {
    if (kind === "flag") {
      // A flag may name a file, as a version script or a .def is named.
      for (const part of value.split(/^@|[,=]|(?<=\w\w):/).filter((text) => /^[^-].*\.\w+$/.test(text))) {
        for (const folder of [job.cwd, ...ownFolders]) seen.stamp(path.resolve(folder, part.replace(/^-l:/, "")));
      }
      return { kind, value };
    }
    if (kind === "folder") return { kind, value: locate(value) };
    if (kind === "file") {
      seen.content(locate(value));
      return { kind, value: locate(value) };
    }
    const beside = () => [path.join(job.cwd, `${value}.lib`)].find(seen.kind);
    const file = findLibrary(value, folders, workshop) ?? beside();
    if (file === undefined) return { kind, value };
    seen.stamp(file);
    const isForeign = toolchain.foreignImportLibraries && toolchain.libraryFolders.includes(path.dirname(file));
    if (isForeign) return { kind: "file", value: await retargetImportLibrary(file, workshop) };
    // A GNU linker's own search obeys flags such as -static, so it is kept wherever it would succeed.
    const needsPath = isMicrosoft || !path.basename(file).includes(value) || !folders.includes(path.dirname(file));
    return needsPath ? { kind: "file", value: file } : { kind, value };
  };
  const resolved: LinkItem[] = [];
  for (const item of items) resolved.push(await resolve(item));
  return resolved;
}

/**
 * On 32-bit x86 a stdcall function is exported as `name@8` or `_name@8`, which the import library needs. A module
 * definition file adds its plain name, which `GetProcAddress` needs.
 */
function plainExports(objects: readonly string[], { job, folder }: Workshop): LinkItem[] {
  const isMicrosoft = job.profile.dialect === "msvc";
  const directive = isMicrosoft ? /\/EXPORT:"?([_@](\w+)@\d+)/g : /-export:"?(@?(\w+)@\d+)/g;
  const aliases = objects
    .flatMap((object) => [...fs.readFileSync(object, "latin1").matchAll(directive)])
    .map(([, decorated, name]) => `${name}=${decorated}\n`);
  if (aliases.length === 0) return [];
  const file = path.join(folder, "exports.def");
  updateFile(file, Buffer.from(`EXPORTS\n${aliases.join("")}`));
  return [isMicrosoft ? { kind: "flag", value: `/DEF:${file}` } : { kind: "file", value: file }];
}

/**
 * Links or archives into `folder`. Returns the files that were made, the main one first. `mentioned` are libraries
 * that sources name, perhaps in a branch that is not compiled, so they need not exist.
 */
export async function link(
  objects: readonly string[],
  items: readonly LinkItem[],
  mentioned: readonly string[],
  folder: string,
  workshop: Workshop,
): Promise<string[]> {
  const { job, toolchain, dialect, seen } = workshop;
  const { style, profile } = job;
  // The file's own name goes into a DLL and into its import library.
  const product = path.join(folder, path.basename(job.output));
  const beside = (name: string) => path.join(folder, name);
  const { name, base: subject } = path.parse(product);

  if (style.app === "staticlib") {
    const members = await resolveItems(
      items.filter(({ kind, value }) => kind === "file" && /\.o(bj)?$/i.test(value)),
      workshop,
    );
    const args = dialect.archiveArguments(product, [...objects, ...members.map(({ value }) => value)]);
    await workshop.run({ role: "the archiver", tool: toolchain.archiver, args, product, subject });
    return [product];
  }
  const isMicrosoft = profile.dialect === "msvc";
  const isDll = style.app === "lib" && profile.os === "windows";
  const defaults = [...new Set([...mentioned, ...toolchain.defaultLibraries])].map((value): LinkItem => ({
    kind: "library",
    value,
  }));
  const exports = isDll && profile.cpu === "i386" ? plainExports(objects, workshop) : [];
  const importLibrary = isDll ? beside(dialect.importLibraryName(name)) : undefined;
  const debugDatabase = isMicrosoft && !style.strip ? beside(`${name}.pdb`) : undefined;
  const isNeeded = ({ kind, value }: LinkItem) => kind !== "library" || !mentioned.includes(value);
  const resolved = (await resolveItems([...items, ...defaults, ...exports], workshop)).filter(isNeeded);
  const args = dialect.linkArguments(style, {
    objects,
    items: resolved,
    output: product,
    importLibrary,
    debugDatabase,
  });
  seen.stamp(toolchain.linker[0]);
  await workshop.run({ role: "the linker", tool: toolchain.linker, args, product, subject });
  return [product, importLibrary, debugDatabase].filter((file): file is string => file !== undefined && isFile(file));
}

/** Moves what was linked to where the user wants it. Each file is whole at every moment, and the main one goes last. */
export function publish(products: readonly string[], output: string): string[] {
  if (statusOf(output)?.isFile() === false) {
    throw new Failure(
      `cannot write '${output}': something that is not a file has that name`,
      "choose another with -o:FILE",
    );
  }
  const destinations = products.map((product) => path.join(path.dirname(output), path.basename(product)));
  for (const [index, product] of [...products.entries()].reverse()) {
    replaceFile(destinations[index], (temporary) => {
      try {
        fs.renameSync(product, temporary);
      } catch (error) {
        if (errorCode(error) !== "EXDEV") throw error;
        fs.copyFileSync(product, temporary);
      }
    });
  }
  return destinations;
}
