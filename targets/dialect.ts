import type { Profile } from "./profile.ts";

export type AppKind = "console" | "gui" | "lib" | "staticlib";

/** What every tool call of one build shares. */
export interface BuildStyle {
  readonly profile: Profile;
  readonly app: AppKind;
  readonly optimize: "none" | "speed" | "size";
  /** Keeps what a native debugger needs. */
  readonly debugInfo: boolean;
  /** Leaves out symbols, and with them every path of this machine. */
  readonly strip: boolean;
}

export interface CompileStep {
  readonly source: string;
  /** Whether nimts wrote the source, which is then known to be C11. */
  readonly generated: boolean;
  readonly object: string;
  /** Where the compiler is to list the headers that it read. */
  readonly dependencyFile: string;
  readonly includeFolders: readonly string[];
  /** Folders whose names must not reach the object through `__FILE__`. */
  readonly hiddenFolders: readonly string[];
  /** Already in this dialect. They come last, so they win. */
  readonly flags: readonly string[];
}

/** A part of a linker's command line, in neither dialect. `flag` is already in the target's. */
export interface LinkItem {
  readonly kind: "file" | "library" | "folder" | "flag";
  readonly value: string;
}

export interface LinkStep {
  readonly objects: readonly string[];
  readonly items: readonly LinkItem[];
  readonly output: string;
  readonly importLibrary?: string;
  readonly debugDatabase?: string;
}

/** The user's flags in one dialect, and those that have no exact form in it. */
export interface Translation<T> {
  readonly translated: T[];
  readonly untranslated: string[];
}

/** The syntax of one family of tools. Argument lists leave out the program. */
export interface Dialect {
  readonly objectExtension: string;
  compileArguments(style: BuildStyle, step: CompileStep): string[];
  linkArguments(style: BuildStyle, step: LinkStep): string[];
  archiveArguments(output: string, objects: readonly string[]): string[];
  translateCompileFlags(flags: readonly string[], profile: Profile): Translation<string>;
  translateLinkFlags(flags: readonly string[]): Translation<LinkItem>;
  /** The headers that a `dependencyFile` lists. */
  readDependencies(text: string, profile: Profile): string[];
  /** The content of an `@file` that stands for the arguments. */
  responseFile(args: readonly string[]): Uint8Array;
  staticLibraryName(name: string): string;
  importLibraryName(name: string): string;
}

/** Windows' default of one or two megabytes is too small for programs that were written on Linux, which gives eight. */
export const windowsStackSize = 8 << 20;
