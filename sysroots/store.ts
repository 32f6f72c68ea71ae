import fs from "node:fs";
import path from "node:path";
import { isFolder, namesIn, nimtsHome, readCachedJson, removeTree, sha256, sha256OfFile } from "../support/files.ts";
import { type Environment, splitPathList } from "../support/processes.ts";

/** One archive of a sysroot. It names no server, so any mirror can supply it. */
export interface PinnedFile {
  /** Relative to the root of a Debian archive or of GitHub's site; a bare name for a local archive or folder. */
  readonly path: string;
  readonly sha256: string;
  readonly size: number;
  /** `name:architecture=version`, for a Debian package. */
  readonly package?: string;
}

/** The exact content of a sysroot. */
export interface Pin {
  readonly version: string;
  readonly files: readonly PinnedFile[];
}

export interface Receipt extends Pin {
  readonly name: string;
  /** Milliseconds since the epoch. */
  readonly installed: number;
}

export interface Sysroot extends Receipt {
  /** The root of the unpacked files. */
  readonly folder: string;
}

/*
 * sysroots/NAME/ID/ holds receipt.json, contents.json and root/. ID follows from the archives' hashes, so projects
 * with different pins share a machine. A folder gets that name only when it is whole.
 */
export const receiptName = "receipt.json";
export const contentsName = "contents.json";

export const folderOfVersions = (name: string): string => path.join(nimtsHome(), "sysroots", name);

export function folderOfPin(name: string, pin: Pin): string {
  const hashes = pin.files.map((file) => file.sha256).sort();
  return path.join(folderOfVersions(name), sha256(hashes.join()).slice(0, 16));
}

export function sysrootAt(folder: string): Sysroot | undefined {
  const receipt = readCachedJson<Receipt>(path.join(folder, receiptName));
  return receipt && { ...receipt, folder: path.join(folder, "root") };
}

/** Every installed version, the latest installed first. */
export function installedVersions(name: string): Sysroot[] {
  return namesIn(folderOfVersions(name))
    .filter((entry) => /^[0-9a-f]{16}$/.test(entry))
    .flatMap((entry) => sysrootAt(path.join(folderOfVersions(name), entry)) ?? [])
    .sort((left, right) => right.installed - left.installed);
}

/** Renames first, so that a removal that is cut short leaves no half sysroot under a valid name. */
export function discard(folder: string): void {
  if (!isFolder(folder)) return;
  const doomed = path.join(path.dirname(folder), `unfinished-removal-${process.pid}`);
  fs.renameSync(folder, doomed);
  removeTree(doomed);
}

/** Each file under the folder with its SHA-256, and each link with its target. */
export function contentsOf(root: string, folder = "", contents: Record<string, string> = {}): Record<string, string> {
  for (const name of namesIn(path.join(root, folder))) {
    const relative = folder ? `${folder}/${name}` : name;
    const file = path.join(root, relative);
    const status = fs.lstatSync(file);
    if (status.isDirectory()) contentsOf(root, relative, contents);
    else if (status.isSymbolicLink()) contents[relative] = `-> ${fs.readlinkSync(file)}`;
    else if (status.isFile()) contents[relative] = sha256OfFile(file);
  }
  return contents;
}

/** How the files differ from what was installed, one line each. */
export function damageTo({ folder }: Sysroot): string[] {
  const expected = readCachedJson<Record<string, string>>(path.join(folder, "..", contentsName));
  if (!expected) return [`damaged: ${contentsName}`];
  const actual = contentsOf(folder);
  return Object.keys({ ...expected, ...actual })
    .filter((file) => expected[file] !== actual[file])
    .map((file) => `${!(file in actual) ? "missing" : file in expected ? "changed" : "added"}: ${file}`);
}

/** The folders of an unpacked tree that hold programs. */
export function programFolders(root: string): string[] {
  return ["bin", "usr/bin"].map((folder) => path.join(root, folder)).filter(isFolder);
}

/** What the programs of an unpacked tree need in order to find each other and their shared libraries. */
export function environmentFor(root: string): Environment {
  const libraries = ["usr/lib", "lib"].flatMap((parent) =>
    namesIn(path.join(root, parent))
      .filter((name) => name.includes("-linux-"))
      .map((name) => path.join(root, parent, name)),
  );
  const prepend = (folders: string[], list?: string) => [...folders, ...splitPathList(list)].join(path.delimiter);
  return {
    PATH: prepend(programFolders(root), process.env.PATH),
    ...(libraries.length > 0 && { LD_LIBRARY_PATH: prepend(libraries, process.env.LD_LIBRARY_PATH) }),
  };
}
