import path from "node:path";
import type { BuildInput, GeneratedProgram } from "../../compiler/result.ts";
import { Failure, type FilePlace } from "../../support/failure.ts";
import type { LinkItem, Translation } from "../../targets/dialect.ts";
import { splitFlags } from "../../targets/flags.ts";
import { placeOf } from "../messages.ts";
import { toolSetting } from "../options/tool-settings.ts";
import { spellingsOf } from "./spelling.ts";
import type { Workshop } from "./workshop.ts";

/** A C file to compile, with the flags that it alone has. */
export interface Unit {
  readonly source: string;
  readonly generated: boolean;
  readonly flags: readonly string[];
}

/** What pragmas, flags and the profile ask of the C tools, in the target's dialect. */
export interface NativeInputs {
  readonly units: Unit[];
  readonly compileFlags: string[];
  readonly includeFolders: string[];
  readonly linkItems: LinkItem[];
}

/** The files that a `compile` or `link` pragma names. A `*` in the last part matches any text. */
function resolveFiles(written: string, place: FilePlace, { job, seen, reporter }: Workshop): string[] {
  const named = path.resolve(path.dirname(place.file), written.replaceAll("\\", "/"));
  const isPattern = path.basename(named).includes("*");
  const exact = isPattern ? path.dirname(named) : named;
  const found = job.profile.os === "windows" ? spellingsOf(".", exact, seen) : [exact].filter(seen.kind);
  if (found.length > 1) {
    const both = found.map((file) => `'${file}'`).join(" and ");
    throw new Failure(`ambiguous file name: ${both} differ only in letter case`, undefined, place);
  }
  if (found.length === 0) {
    const elsewhere = [job.cwd, ...job.options.searchPaths]
      .map((folder) => path.resolve(folder, written))
      .find(seen.kind);
    if (elsewhere) return [elsewhere];
    throw new Failure(`cannot find: ${written}`, `it was looked for as ${named}`, place);
  }
  if (found[0] !== exact)
    reporter.warn(`the file is spelled '${found[0]}'; only Windows ignores letter case`, undefined, place);
  if (!isPattern) return found;
  const parts = path.basename(named).split("*");
  const pattern = new RegExp(`^${parts.map((part) => part.replace(/\W/g, "\\$&")).join(".*")}$`);
  return (seen.listing(found[0]) ?? []).filter((name) => pattern.test(name)).map((name) => path.join(found[0], name));
}

/** The flags in one of Nim's dotted settings, such as `gcc.options.always` or `amd64.windows.gcc.options.always`. */
function configuredFlags({ job }: Workshop, name: string): string[] {
  return splitFlags(toolSetting(job.settings, job.profile, `options.${name}`) ?? "");
}

export function gatherInputs(
  program: GeneratedProgram,
  pragmas: readonly BuildInput[],
  workshop: Workshop,
): NativeInputs {
  const { job, dialect, reporter, seen } = workshop;
  const { profile, settings, style } = job;
  const accept = <T>({ translated, untranslated }: Translation<T>, place?: FilePlace) => {
    if (untranslated.length > 0) {
      const hint = `keep it from this target with 'when not defined(${profile.cc})'`;
      reporter.warn(`${profile.name} has no equivalent of '${untranslated.join(" ")}', so it is left out`, hint, place);
    }
    return translated;
  };
  const forCompiler = (flags: readonly string[], place?: FilePlace) =>
    accept(dialect.translateCompileFlags(flags, profile), place);
  const forLinker = (flags: readonly string[], place?: FilePlace) => accept(dialect.translateLinkFlags(flags), place);

  const variants = [
    "always",
    ...(style.optimize === "none" ? [] : [style.optimize]),
    ...(style.debugInfo ? ["debug"] : []),
  ];
  const configured = variants.flatMap((name) => configuredFlags(workshop, name));
  const inputs: NativeInputs = {
    units: program.files
      .filter(({ name }) => name.endsWith(".c"))
      .map(({ name }) => ({ source: path.join(workshop.folder, name), generated: true, flags: [] })),
    compileFlags: [...profile.compileFlags, ...forCompiler([...configured, ...settings.compileFlags])],
    includeFolders: [path.dirname(job.options.mainFile)],
    linkItems: job.linkInputs.map((value) => ({ kind: "file", value })),
  };
  const linkFlags: LinkItem[] = [];
  const done = new Set<string>();
  const isNew = (key: string) => !done.has(key) && done.add(key);
  for (const pragma of pragmas) {
    const place = placeOf(pragma.position);
    if (pragma.kind === "compile") {
      const flags = forCompiler(splitFlags(pragma.flags), place);
      const sources = resolveFiles(pragma.path, place, workshop).filter(isNew);
      inputs.units.push(...sources.map((source) => ({ source, generated: false, flags })));
    } else if (pragma.kind === "link") {
      const written = path.extname(pragma.path) === "" ? pragma.path + dialect.objectExtension : pragma.path;
      for (const value of resolveFiles(written, place, workshop).filter(isNew))
        inputs.linkItems.push({ kind: "file", value });
    } else if (isNew(`${pragma.kind} ${pragma.flags}`)) {
      if (pragma.kind === "passC") inputs.compileFlags.push(...forCompiler(splitFlags(pragma.flags), place));
      else linkFlags.push(...forLinker(splitFlags(pragma.flags), place));
    }
  }
  const ownFlags = [...settings.linkFlags, ...configuredFlags(workshop, "linker"), ...profile.linkFlags];
  inputs.linkItems.push(...linkFlags, ...forLinker(ownFlags));

  // A header beside the module that names it is found from anywhere.
  for (const { name, file } of program.headers.filter((header) => !header.name.startsWith("<"))) {
    const folder = path.dirname(file);
    const isBeside = () => spellingsOf(folder, name.replaceAll('"', ""), seen).length > 0;
    if (!inputs.includeFolders.includes(folder) && isBeside()) inputs.includeFolders.push(folder);
  }
  return inputs;
}
