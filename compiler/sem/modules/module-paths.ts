import path from "node:path";
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Host } from "../../host.ts";
import type { CompilerOptions } from "../../options.ts";
import { fromByteString, toByteString, type ByteString, type Position } from "../../syntax/source.ts";
import { isOneEditApart } from "../scopes/lookup-errors.ts";

/** Nim's own folders, which old code spells out: `pure/collections/tables` is `std/tables`. */
const classicFolders =
  /^(?:(?:lib|pure|impure|core|collections|concurrency|posix|windows|wrappers|system|experimental)\/)+/;
/** Modules that came after the `std/` prefix did, and need it. A user's module may have one of these names. */
const prefixedOnly = new Set(
  `appdirs assertions cmdline compilesettings decls dirs editdistance effecttraits enumerate enumutils envvars exitprocs
  files formatfloat genasts importutils isolation jsonutils monotimes napi objectdollar oserrors outparams packedsets paths
  setutils socketstreams staticos strbasics symlinks syncio sysrand tasks tempfiles time_t typedthreads varints widestrs
  wintypes with wordwrap wrapnils`.split(/\s+/),
);

/** Finds the file that an `import` or an `include` means. */
export class ModulePaths {
  readonly paths: path.PlatformPath;

  constructor(
    private readonly options: CompilerOptions,
    private readonly host: Host,
    private readonly warn: (position: Position, message: ByteString) => void,
  ) {
    this.paths = host.platform === "windows" ? path.win32 : path.posix;
  }

  isInLibrary(file: string): boolean {
    return file.startsWith(this.host.realPath(this.options.libraryDirectory) + this.paths.sep);
  }

  /** Whether a file is the user's own, and not that of the library or of a package. */
  isInProject(file: string): boolean {
    const folder = this.paths.dirname(this.host.realPath(this.options.mainFile));
    return (
      file.startsWith(folder + this.paths.sep) &&
      !this.isInLibrary(file) &&
      !/[\\/]pkgs2?[\\/]/.test(file.slice(folder.length))
    );
  }

  /** The module's path from the library, the project or a search path, whichever holds it. */
  relativeName(file: string): string {
    const { libraryDirectory, mainFile, searchPaths } = this.options;
    const roots = [libraryDirectory, this.paths.dirname(mainFile), ...searchPaths].map((root) =>
      this.host.realPath(root),
    );
    const root = roots.find((folder) => file.startsWith(folder + this.paths.sep)) ?? roots[1];
    return this.paths
      .relative(root, file)
      .replaceAll("\\", "/")
      .replace(/\.nim\w*$/, "");
  }

  resolve(written: ByteString, position: Position): string {
    const name = fromByteString(written).replaceAll("\\", "/");
    const candidates = this.candidates(name, this.paths.dirname(position.file.path));
    // `import strutils` in a file of that name means the other one.
    const found =
      candidates.find((file) => file !== position.file.path && this.host.entryKind(file) === "file") ??
      candidates.find((file) => this.host.entryKind(file) === "file") ??
      this.findIgnoringCase(candidates, position) ??
      this.findInLowerCase(name);
    return found ? this.host.realPath(found) : fail(position, `cannot open file: ${written}`, ...this.advice(name));
  }

  private candidates(name: string, directory: string): string[] {
    const { libraryDirectory, searchPaths, pathPrefixes } = this.options;
    const file = (...parts: string[]): string => {
      const joined = this.paths.resolve(...parts);
      return /\.\w+$/.test(this.paths.basename(joined)) ? joined : `${joined}.nim`;
    };
    const bundled = (module: string): string[] => {
      const leaf = module.replace(classicFolders, "");
      return leaf === "system"
        ? [file(libraryDirectory, leaf)]
        : [file(libraryDirectory, "std", module), file(libraryDirectory, "std", leaf)];
    };
    for (const [prefix, place] of pathPrefixes) {
      if (name === prefix) return [file(place), file(place, this.paths.basename(prefix))];
      if (name.startsWith(`${prefix}/`)) return [file(place, name.slice(prefix.length + 1))];
    }
    if (name.startsWith("$lib/")) return bundled(name.slice(5));
    if (name.startsWith("std/")) return [...bundled(name.slice(4)), file(directory, name)];
    if (name.startsWith("pkg/")) return searchPaths.map((folder) => file(folder, name.slice(4)));
    if (name.startsWith(".") || this.paths.isAbsolute(name)) return [file(directory, name)];
    const own = [directory, ...searchPaths].map((folder) => file(folder, name));
    if (prefixedOnly.has(name.replace(classicFolders, ""))) return own;
    return [own[0], ...bundled(name), ...own.slice(1), file(libraryDirectory, name)];
  }

  /** As in Nim, `import asyncDispatch` finds `asyncdispatch.nim` in the library or a search path, not beside the importer. */
  private findInLowerCase(name: string): string | undefined {
    if (name.startsWith(".") || this.paths.isAbsolute(name)) return undefined;
    const candidates = this.candidates(name.toLowerCase(), this.options.libraryDirectory);
    return candidates.find((file) => this.host.entryKind(file) === "file");
  }

  /** Code written on Windows spells file names in any case. */
  private findIgnoringCase(candidates: readonly string[], position: Position): string | undefined {
    if (this.options.target.os !== "windows") return undefined;
    const spellings = (file: string): string[] => {
      const parent = this.paths.dirname(file);
      if (parent === file || this.host.entryKind(file)) return [file];
      const wanted = this.paths.basename(file).toLowerCase();
      return spellings(parent).flatMap((folder) =>
        (this.host.listDirectory(folder) ?? [])
          .filter((entry) => entry.toLowerCase() === wanted)
          .map((entry) => this.paths.join(folder, entry)),
      );
    };
    for (const candidate of candidates) {
      const found = spellings(candidate);
      const shown = found.map((file) => `'${toByteString(file)}'`);
      if (found.length > 1) fail(position, `ambiguous file name: ${shown.join(" and ")} differ only in letter case`);
      if (found.length === 0) continue;
      this.warn(position, `the file is spelled ${shown[0]}; only Windows ignores letter case`);
      return found[0];
    }
    return undefined;
  }

  private advice(name: string): ByteString[] {
    const leaf = this.paths.basename(name);
    const bundled = (this.host.listDirectory(this.paths.join(this.options.libraryDirectory, "std")) ?? [])
      .filter((entry) => entry.endsWith(".nim"))
      .map((entry) => entry.slice(0, -4));
    if (bundled.includes(leaf)) return [`write: import std/${leaf}`];
    const sharedStart = (module: string): number =>
      [...module].findIndex((letter, index) => letter !== leaf[index]) >>> 0;
    const nearest = bundled.find((module) => isOneEditApart(module, leaf));
    if (!name.startsWith("std/"))
      return nearest
        ? [`did you mean std/${nearest}?`]
        : ["if it is a package, install it or name its folder with --path"];
    const closest =
      nearest ??
      bundled.reduce((best, module) => (sharedStart(module) > sharedStart(best) ? module : best), bundled[0]);
    return [`nimts's standard library has no such module; the nearest name is std/${closest}`];
  }
}
