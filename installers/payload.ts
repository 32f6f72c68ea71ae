/** Gathers what a package installs: the programs, the project's files, and the DLLs that any of them import. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile, isFolder, namesIn } from "../support/files.ts";
import type { Profile } from "../targets/profile.ts";
import { whyNotFileName } from "./names.ts";
import { machines, readImports } from "./pe/imports.ts";
import { isSystemLibrary } from "./pe/system-libraries.ts";
import type { Project } from "./project.ts";

export interface PayloadFile {
  source: string;
  /** Under the installation folder, with forward slashes. */
  path: string;
}

export interface BuiltProgram {
  file: string;
  /** The `dynlib` names that it loads as it runs. */
  dynamicLibraries: readonly string[];
}

/** All that a package is made from. */
export interface PackageInput {
  project: Project;
  profile: Profile;
  files: readonly PayloadFile[];
}

export const uninstallerName = "uninstall.exe";

/** The folders that hold the files, each before those inside it. */
export function foldersOf(files: readonly PayloadFile[]): string[] {
  const parents = files.flatMap((file) => [...file.path.matchAll(/\//g)].map(({ index }) => file.path.slice(0, index)));
  return [...new Set(parents)].sort();
}

class Payload {
  /** By path in lower case, as Windows ignores case. */
  readonly files = new Map<string, PayloadFile>();
  private readonly folders = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly profile: Profile,
  ) {}

  add(source: string, place: string): void {
    const refuse = (reason: string) => new Failure(`cannot install '${source}' as '${place}': ${reason}`);
    const problem = place.split("/").map(whyNotFileName).find(Boolean);
    if (problem) throw refuse(problem);
    const key = place.toLowerCase();
    const earlier = this.files.get(key);
    if (earlier && earlier.source !== source)
      throw refuse(`'${earlier.source}' has that place, as Windows ignores case`);
    if (key === uninstallerName) throw refuse("the uninstaller has that name");
    if (this.folders.has(key)) throw refuse("a folder has that name");
    for (const folder of foldersOf([{ source, path: place }])) {
      const spelling = this.folders.get(folder.toLowerCase()) ?? folder;
      if (this.files.has(folder.toLowerCase())) throw refuse(`'${folder}' is a file`);
      if (spelling !== folder) throw refuse(`Windows cannot tell the folders '${folder}' and '${spelling}' apart`);
      this.folders.set(folder.toLowerCase(), folder);
    }
    this.files.set(key, { source, path: place });
  }

  addTree(source: string, place: string, ancestors: string[] = []): void {
    if (isFile(source)) return this.add(source, place);
    if (!isFolder(source)) throw new Failure(`'${source}' is neither a file nor a folder`);
    const real = fs.realpathSync(source);
    if (ancestors.includes(real)) throw new Failure(`the link '${source}' leads to a folder that holds it`);
    for (const name of fs.readdirSync(source).sort()) {
      this.addTree(path.join(source, name), path.posix.join(place, name), [...ancestors, real]);
    }
  }

  /** Whether Windows finds the library for a file in `folder`, with nothing more installed. */
  provides(name: string, folder = "."): boolean {
    const lower = name.toLowerCase();
    return (
      isSystemLibrary(name) ||
      this.project.systemLibraries.some((library) => library.toLowerCase() === lower) ||
      [lower, path.posix.join(folder.toLowerCase(), lower)].some((place) => this.files.has(place))
    );
  }

  /** A map's iterator visits what is added meanwhile, so the DLLs' own imports are followed too. */
  addImports(searched: readonly string[]): void {
    for (const file of this.files.values()) {
      if (!/\.(exe|dll)$/i.test(file.path)) continue;
      const { machine, imports } = readImports(file.source);
      // A helper for another processor, or a .NET assembly, brings its own libraries.
      if (machine !== machines[this.profile.cpu]) continue;
      const folder = path.posix.dirname(file.path);
      for (const name of imports) {
        if (this.provides(name, folder)) continue;
        const place = /\.exe$/i.test(file.path) ? path.posix.join(folder, name) : name;
        this.add(this.find(name, file, [path.dirname(file.source), ...searched]), place);
      }
    }
  }

  private find(name: string, importer: PayloadFile, searched: readonly string[]): string {
    const candidates = searched.flatMap((folder) =>
      namesIn(folder)
        .filter((entry) => entry.toLowerCase() === name.toLowerCase())
        .map((entry) => path.join(folder, entry)),
    );
    const found = candidates.find((candidate) => readImports(candidate).machine === machines[this.profile.cpu]);
    if (found) return found;
    const reason = candidates.length > 0 ? `'${candidates[0]}' is for another processor` : "it was not found";
    throw new Failure(
      `${importer.path} needs ${name}, but ${reason}`,
      "add its folder to 'libraryFolders' in nimts.json, or its name to 'systemLibraries' if every user has it",
    );
  }
}

/** The file names that a `dynlib` pattern such as `libssl(-3|).dll` stands for. */
function alternativesOf(pattern: string): string[] {
  const group = /\(([^()]*)\)/.exec(pattern);
  if (!group) return [/\.\w+$/.test(pattern) ? pattern : `${pattern}.dll`];
  return group[1].split("|").flatMap((choice) => alternativesOf(pattern.replace(group[0], () => choice)));
}

/** `toolchainFolders` are searched last, for the C compiler's own runtime DLLs. */
export function gatherPayload(
  project: Project,
  profile: Profile,
  programs: readonly BuiltProgram[],
  toolchainFolders: readonly string[],
): { files: PayloadFile[]; warnings: string[] } {
  const payload = new Payload(project, profile);
  for (const { file } of programs) payload.add(file, path.basename(file));
  project.files.forEach(({ from, to, targets }, index) => {
    if (targets && !targets.includes(profile.name)) return;
    if (!isFile(from) && !isFolder(from)) throw project.failure(["files", index], `names no file or folder: ${from}`);
    payload.addTree(from, to);
  });
  if (project.license) payload.add(project.license, path.basename(project.license));
  if (profile.os !== "windows") return { files: [...payload.files.values()], warnings: [] };

  payload.addImports([
    ...project.libraryFolders.map((folder) => folder.replaceAll("{target}", () => profile.name)),
    ...project.programs.map((program) => path.dirname(program.main)),
    project.folder,
    ...toolchainFolders.flatMap((folder) => [folder, path.join(folder, "..", "bin")]),
  ]);
  const warnings = programs.flatMap(({ file, dynamicLibraries }) =>
    dynamicLibraries
      .filter((pattern) => !alternativesOf(pattern).some((name) => payload.provides(name)))
      .map((name) => `${path.basename(file)} loads ${name} as it runs, and the package lacks it; list it in 'files'`),
  );
  return { files: [...payload.files.values()], warnings };
}
