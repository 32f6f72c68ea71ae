import fs from "node:fs";
import path from "node:path";
import { namesIn, newestFirst } from "../support/files.ts";
import { type Environment, findProgram } from "../support/processes.ts";
import type { Profile } from "../targets/profile.ts";
import { definitionOf, type SysrootDefinition } from "./catalog.ts";
import type { SysrootPolicy } from "./provide.ts";

/** The tools that turn C into programs for one profile. A command is a program and its leading arguments. */
export interface CToolchain {
  /** Its arguments select the target and the system's headers. */
  readonly compiler: readonly string[];
  readonly linker: readonly string[];
  readonly archiver: readonly string[];
  /** Changes to the environment that the tools must be run with. */
  readonly env: Environment;
  /** Where a Windows target's headers and libraries are. */
  readonly includeFolders: readonly string[];
  readonly libraryFolders: readonly string[];
  /** Libraries that every link needs, where the linker does not add them itself. */
  readonly defaultLibraries: readonly string[];
  /** The system's headers name each other in the wrong case, as Microsoft's do. */
  readonly headersIgnoreCase?: boolean;
  /** C that stands in for the start-up code of Microsoft's runtime. */
  readonly startupSource?: string;
  /** The import libraries are for another 64-bit processor, so only their names can be used. */
  readonly foreignImportLibraries?: boolean;
}

export interface ToolchainPolicy extends SysrootPolicy {
  /** Microsoft's SDK and runtime, for clang-cl. */
  readonly winsysroot?: string;
  /** An unpacked toolchain to use in place of any other. */
  readonly sysroot?: string;
}

export function sysrootsOf(profile: Profile, provides: SysrootDefinition["provides"]): SysrootDefinition[] {
  return profile.sysroots.flatMap((name) => definitionOf(name) ?? []).filter((found) => found.provides === provides);
}

/** The first of `names` in the folders, as it is or else with a version after it, as in `clang-cl-14`. */
export function findAnyProgram(names: readonly string[], folders: readonly string[]): string | undefined {
  for (const name of names) {
    const found = findProgram(name, [...folders]);
    if (found) return found;
  }
  const present = folders.flatMap(namesIn);
  for (const name of names) {
    const versions = present.filter((entry) => entry.startsWith(name) && /^-\d+$/.test(entry.slice(name.length)));
    const found = versions.length > 0 ? findProgram(newestFirst(versions)[0], [...folders]) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** The folder that a program really is in, where the tools of its version are. */
export function homeOfProgram(program: string): string {
  return path.dirname(fs.realpathSync.native(program));
}
