import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure } from "../../support/failure.ts";
import { readCachedJson, sha256, statusOf, writeCachedJson, writeFileAtomically } from "../../support/files.ts";
import { findProgram } from "../../support/processes.ts";
import { parseCompileFlags, splitFlags } from "../../targets/flags.ts";
import { forwardingHeaders, IncludeScanner, type Includes } from "./includes.ts";
import type { NativeInputs, Unit } from "./inputs.ts";
import { type Observation, Observations, stampOf, stillHold } from "./observations.ts";
import type { Workshop } from "./workshop.ts";

/** One call of the C compiler. */
export interface Compilation {
  readonly source: string;
  readonly object: string;
  readonly args: readonly string[];
  readonly includes: Includes;
}

/** Kept beside an object: what it was made from. */
interface ObjectRecord {
  readonly key: string;
  readonly stamp?: string;
  readonly headers: readonly Observation[];
}

/** Variables that change what a C compiler or a linker does. */
export const toolVariables =
  "CPATH C_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH SOURCE_DATE_EPOCH CL _CL_ LINK _LINK_".split(" ");

/** Leaves a file that already has the content alone, so that its stamp stays. */
export function updateFile(file: string, content: Buffer): void {
  if (statusOf(file)?.size !== content.length || !fs.readFileSync(file).equals(content))
    writeFileAtomically(file, content);
}

/** Works out each unit's command, and writes the forwarding headers that it needs. */
export function planCompilations(units: readonly Unit[], inputs: NativeInputs, workshop: Workshop): Compilation[] {
  const { job, dialect, folder } = workshop;
  const projectFolder = path.dirname(job.options.mainFile);
  const scanner = new IncludeScanner(workshop);
  return units.map(({ source, generated, flags: ownFlags }) => {
    const flags = [...inputs.compileFlags, ...ownFlags];
    const searched = parseCompileFlags(flags).flatMap((flag) =>
      flag.kind === "includeFolder" ? [path.resolve(job.cwd, flag.value)] : [],
    );
    const includes = scanner.scan(source, [...searched, ...inputs.includeFolders]);
    const forwarding = forwardingHeaders(includes.misspelled, folder);
    if (forwarding.files.size > 0) fs.mkdirSync(forwarding.folder, { recursive: true });
    for (const [file, text] of forwarding.files) updateFile(file, Buffer.from(text));
    // The name goes into a static library, so it must not depend on where the project is.
    const distinction = generated ? "" : `-${sha256(path.relative(projectFolder, source)).slice(0, 8)}`;
    const object = path.join(folder, path.parse(source).name + distinction + dialect.objectExtension);
    const args = dialect.compileArguments(job.style, {
      source,
      generated,
      object,
      dependencyFile: `${object}.d`,
      includeFolders: [...inputs.includeFolders, ...(forwarding.files.size > 0 ? [forwarding.folder] : [])],
      hiddenFolders: [...new Set([projectFolder, path.dirname(source), folder])],
      flags,
    });
    return { source, object, args, includes };
  });
}

function launcherOf({ job }: Workshop): string[] {
  if (job.settings.launcher === undefined) return [];
  const whole = findProgram(job.settings.launcher);
  const [name = "", ...rest] = splitFlags(job.settings.launcher);
  const program = whole ?? findProgram(name);
  if (!program) throw new Failure(`the launcher '${name}' is not on PATH`, "install it, or leave out --launcher");
  return whole ? [whole] : [program, ...rest];
}

async function compileUnlessCached({ source, object, args, includes }: Compilation, workshop: Workshop): Promise<void> {
  const { job, toolchain, dialect, seen } = workshop;
  const { compiler } = toolchain;
  const variables = toolVariables.map((name) => job.settings.environment.get(name) ?? seen.variable(name));
  const facts = [
    compiler,
    seen.stamp(compiler[0]),
    toolchain.includeFolders,
    variables,
    job.cwd,
    args,
    includes.digest,
  ];
  const key = sha256(JSON.stringify(facts));
  const recordFile = `${object}.json`;
  const record = job.settings.session.force ? undefined : readCachedJson<ObjectRecord>(recordFile);
  if (record?.key === key && record.stamp === stampOf(object) && stillHold(record.headers))
    return seen.add(record.headers);

  const start = Date.now();
  const tool = [...launcherOf(workshop), ...compiler];
  fs.rmSync(`${object}.d`, { force: true });
  await workshop.run({ role: "the C compiler", tool, args, product: object, subject: source });
  // An assembler lists no headers.
  const listed = statusOf(`${object}.d`)
    ? dialect.readDependencies(fs.readFileSync(`${object}.d`, "utf8"), job.profile)
    : [];
  const responseFiles = args.filter((argument) => argument.startsWith("@")).map((argument) => argument.slice(1));
  const files = [...listed, ...responseFiles].map((file) => path.resolve(job.cwd, file));
  const headers = new Observations();
  files.forEach(headers.stamp);
  seen.add(headers.all);
  // What the compiler saw of a header that changed while it ran is not known.
  const isSettled = (file: string) => file.startsWith(workshop.folder) || (statusOf(file)?.ctimeMs ?? start) < start;
  if (files.every(isSettled)) writeCachedJson(recordFile, { key, stamp: stampOf(object), headers: headers.all });
  else seen.isVolatile = true;
}

/** Brings every object up to date, several at once. After a failure it starts no more, and waits for the rest. */
export async function compileAll(compilations: readonly Compilation[], workshop: Workshop): Promise<void> {
  const sizeOf = ({ source }: Compilation) => statusOf(source)?.size ?? 0;
  // The largest go first, so that no processor is left with one of them at the end.
  const queue = compilations.toSorted((left, right) => sizeOf(right) - sizeOf(left));
  const errors: unknown[] = [];
  const work = async () => {
    for (let next; errors.length === 0 && (next = queue.shift());) {
      await compileUnlessCached(next, workshop).catch((error: unknown) => errors.push(error));
    }
  };
  const count = Math.min(queue.length, workshop.job.settings.jobs || os.availableParallelism());
  await Promise.all(Array.from({ length: count }, work));
  if (errors.length > 0) throw errors[0];
}

/** Writes `compile_commands.json`, and returns its path. */
export function writeCompileCommands(
  compilations: readonly Compilation[],
  { job, toolchain, folder }: Workshop,
): string {
  const entries = compilations.map(({ source, object, args }) => ({
    directory: job.cwd,
    file: source,
    output: object,
    arguments: [...toolchain.compiler, ...args],
  }));
  const file = path.join(folder, "compile_commands.json");
  writeFileAtomically(file, `${JSON.stringify(entries, null, 2)}\n`);
  return file;
}
