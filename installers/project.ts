/** `nimts.json`: reads it, checks what its schema cannot, and fills in the defaults. */
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile, withParents } from "../support/files.ts";
import { type JsonFile, readJsonFile } from "../support/json-file.ts";
import { didYouMean } from "../support/suggest.ts";
import { asciiName, identifierPart, toFileName, whyNotFileName } from "./names.ts";
import schema from "./project.schema.json";

export const projectFileName = "nimts.json";

export const packageFormats = ["nsis", "msi", "zip"] as const;
export type PackageFormat = (typeof packageFormats)[number];

export interface Program {
  /** Absolute, as is every path of a loaded project. */
  main: string;
  /** Without `.exe`. */
  executable: string;
  app: "console" | "gui";
  executionLevel: "asInvoker" | "highestAvailable" | "requireAdministrator";
  flags: string[];
}

export interface Shortcut {
  name: string;
  program: string;
  location: "startMenu" | "desktop";
  arguments: string;
}

export interface FileAssociation {
  /** With its dot. */
  extension: string;
  description: string;
  program: string;
}

export interface Signing {
  certificate?: string;
  key?: string;
  passwordVariable?: string;
  timestampUrl?: string;
  command?: string[];
}

/** The fields that a loaded project has just as they were written. */
interface Verbatim {
  name: string;
  version: string;
  publisher: string;
  homepage?: string;
  repository?: string;
  downloadUrl?: string;
  icon?: string;
  license?: string;
  licenseId?: string;
  addToPath?: boolean;
  sign?: Signing;
}

interface Defaulted {
  id: string;
  description: string;
  targets: string[];
  formats: PackageFormat[];
  scope: "machine" | "user";
  libraryFolders: string[];
  systemLibraries: string[];
}

type WrittenProgram = Partial<Program> & { main: string };

export interface ProjectFile extends Verbatim, Partial<Defaulted>, WrittenProgram {
  programs?: WrittenProgram[];
  files?: (string | { from: string; to?: string; targets?: string[] })[];
  shortcuts?: Partial<Shortcut>[];
  fileAssociations?: (Partial<FileAssociation> & { extension: string })[];
}

export interface Project extends Verbatim, Defaulted {
  folder: string;
  /** The version's four numbers. */
  numbers: number[];
  /** What the packages' file names start with, in ASCII. */
  stem: string;
  /** The name of the folder that it is installed into. */
  folderName: string;
  /** The main program is the first. */
  programs: Program[];
  /** `to` has forward slashes, and is empty for the installation folder itself. */
  files: { from: string; to: string; targets?: string[] }[];
  shortcuts: Shortcut[];
  fileAssociations: FileAssociation[];
  failure: JsonFile<unknown>["failure"];
}

type Field = (string | number)[];

class ProjectLoader {
  private readonly written: ProjectFile;
  private readonly failure: Project["failure"];
  private readonly folder: string;

  constructor(file: string) {
    ({ value: this.written, failure: this.failure } = readJsonFile<ProjectFile>(file, schema));
    this.folder = path.dirname(path.resolve(file));
    // These two identify the product, so a stray space or another form of an accent must not change them.
    for (const field of ["name", "publisher"] as const) this.written[field] = this.written[field].normalize().trim();
  }

  load(): Project {
    const { main: _main, executable: _executable, app: _app, flags: _flags, ...written } = this.written;
    const programs = this.programs();
    return {
      targets: ["win64-mingw"],
      formats: [...packageFormats],
      scope: "machine",
      systemLibraries: [],
      id: `${identifierPart(written.publisher)}.${identifierPart(written.name)}`,
      ...written,
      description: written.description?.trim() || written.name,
      folder: this.folder,
      numbers: this.numbers(),
      stem: asciiName(written.name) || asciiName(programs[0].executable) || "app",
      folderName: toFileName(written.name),
      programs,
      files: this.files(),
      libraryFolders: (written.libraryFolders ?? []).map((folder) => this.path(folder)),
      icon: written.icon && this.existingFile(["icon"], written.icon),
      license: written.license && this.existingFile(["license"], written.license),
      shortcuts: this.shortcuts(programs),
      fileAssociations: this.fileAssociations(programs),
      sign: this.signing(),
      failure: this.failure,
    };
  }

  /** Either slash separates folders, so that one file serves on Linux and on Windows. */
  private path(written: string): string {
    return path.resolve(this.folder, written.replaceAll("\\", "/"));
  }

  private existingFile(field: Field, written: string): string {
    if (isFile(this.path(written))) return this.path(written);
    throw this.failure(field, `names no file: ${written}`, `paths start from the folder of ${projectFileName}`);
  }

  private rejectRepeats(keys: string[], fieldOf: (index: number) => Field): void {
    const folded = keys.map((key) => key.toLowerCase());
    const repeat = folded.findIndex((key, index) => folded.indexOf(key) < index);
    if (repeat >= 0) throw this.failure(fieldOf(repeat), `repeats '${keys[repeat]}'`);
  }

  private numbers(): number[] {
    const numbers = this.written.version.split("-")[0].split(".").map(Number);
    if (numbers.some((number) => number > 65535)) throw this.failure(["version"], "has a number above Windows' 65535");
    return [...numbers, 0, 0].slice(0, 4);
  }

  private programs(): Program[] {
    const fieldOf = (index: number) => (index === 0 ? [] : ["programs", index - 1]);
    const programs = [this.written, ...(this.written.programs ?? [])].map((program, index): Program => {
      const written = program.main.endsWith(".nim") ? program.main : `${program.main}.nim`;
      const main = this.existingFile([...fieldOf(index), "main"], written);
      const executable = program.executable?.replace(/\.exe$/i, "") ?? path.basename(main, ".nim");
      const problem = whyNotFileName(executable);
      if (problem) throw this.failure([...fieldOf(index), "executable"], `cannot be '${executable}': ${problem}`);
      const flags = [...(this.written.flags ?? []), ...(index === 0 ? [] : (program.flags ?? []))];
      return {
        main,
        executable,
        app: program.app ?? "console",
        executionLevel: program.executionLevel ?? "asInvoker",
        flags,
      };
    });
    this.rejectRepeats(
      programs.map((program) => program.executable),
      fieldOf,
    );
    return programs;
  }

  private programNamed(field: Field, name: string | undefined, programs: Program[]): string {
    const known = programs.map((program) => program.executable);
    const wanted = name?.replace(/\.exe$/i, "") ?? known[0];
    if (known.includes(wanted)) return wanted;
    const hint = didYouMean(wanted, known) ?? `the programs are: ${known.join(", ")}`;
    throw this.failure([...field, "program"], "names no program of this project", hint);
  }

  private files(): Project["files"] {
    return (this.written.files ?? []).map((entry, index) => {
      const { from, to, targets } =
        typeof entry === "string" ? { from: entry, to: undefined, targets: undefined } : entry;
      const source = this.path(from);
      const relative = path.relative(this.folder, source);
      const place = to ?? (relative.startsWith("..") || path.isAbsolute(relative) ? path.basename(source) : relative);
      const intoFolder = /[\\/]$|^\.$/.test(place) && isFile(source);
      const parts = place.split(/[\\/]/).filter((part) => part !== "" && part !== ".");
      if (parts.includes("..") || /^([\\/]|\w:)/.test(place)) {
        throw this.failure(["files", index, "to"], "must stay inside the installation folder");
      }
      return { from: source, to: [...parts, ...(intoFolder ? [path.basename(source)] : [])].join("/"), targets };
    });
  }

  private shortcuts(programs: Program[]): Shortcut[] {
    const written: Partial<Shortcut>[] = this.written.shortcuts ?? (programs[0].app === "gui" ? [{}] : []);
    const shortcuts = written.map((shortcut, index) => ({
      name: toFileName(shortcut.name ?? this.written.name),
      program: this.programNamed(["shortcuts", index], shortcut.program, programs),
      location: shortcut.location ?? "startMenu",
      arguments: shortcut.arguments ?? "",
    }));
    this.rejectRepeats(
      shortcuts.map(({ location, name }) => `${location}/${name}`),
      (index) => ["shortcuts", index],
    );
    return shortcuts;
  }

  private fileAssociations(programs: Program[]): FileAssociation[] {
    const associations = (this.written.fileAssociations ?? []).map((association, index) => ({
      extension: association.extension.replace(/^\.?/, ".").toLowerCase(),
      description: association.description || `${this.written.name} file`,
      program: this.programNamed(["fileAssociations", index], association.program, programs),
    }));
    this.rejectRepeats(
      associations.map(({ extension }) => extension),
      (index) => ["fileAssociations", index],
    );
    return associations;
  }

  /** The files need not exist until something is signed: a contributor builds without them. */
  private signing(): Signing | undefined {
    const { sign } = this.written;
    if (!sign) return undefined;
    if (!sign.command === !sign.certificate) throw this.failure(["sign"], "needs either 'certificate' or 'command'");
    if (sign.command && !sign.command.some((argument) => argument.includes("{file}"))) {
      throw this.failure(["sign", "command"], "must have {file} where the file to sign goes");
    }
    return {
      ...sign,
      certificate: sign.certificate && this.path(sign.certificate),
      key: sign.key && this.path(sign.key),
    };
  }
}

/** Loads the project that `start` belongs to: a `nimts.json`, or a folder at or under one's. */
export function loadProject(start: string): Project {
  const file = [start, ...withParents(start).map((folder) => path.join(folder, projectFileName))].find(isFile);
  if (!file)
    throw new Failure(`there is no ${projectFileName} in '${start}' or above it`, "write one with: nimts init");
  return new ProjectLoader(file).load();
}
