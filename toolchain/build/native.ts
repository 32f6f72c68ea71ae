import fs from "node:fs";
import path from "node:path";
import type { BuildInput, GeneratedProgram } from "../../compiler/result.ts";
import { readCachedJson, writeCachedJson } from "../../support/files.ts";
import { gatherInputs } from "./inputs.ts";
import { link, publish } from "./link.ts";
import { compileAll, planCompilations, updateFile, writeCompileCommands } from "./objects.ts";
import type { Workshop } from "./workshop.ts";

/** Writes the generated files, and removes those of an earlier build that this one lacks. */
function writeSources({ files }: GeneratedProgram, folder: string): void {
  const listFile = path.join(folder, "sources.json");
  const names = files.map(({ name }) => name);
  const earlier = readCachedJson<string[]>(listFile) ?? [];
  for (const name of earlier) if (!names.includes(name)) fs.rmSync(path.join(folder, name), { force: true });
  if (names.join() !== earlier.join()) writeCachedJson(listFile, names);
  for (const { name, text } of files) updateFile(path.join(folder, name), Buffer.from(text, "latin1"));
}

/** Takes generated C as far as the job asks: to files, to objects or to a program. Returns what it made, the main file first. */
export async function buildNative(
  program: GeneratedProgram,
  pragmas: readonly BuildInput[],
  workshop: Workshop,
): Promise<string[]> {
  const { job, toolchain, reporter } = workshop;
  const { settings, style } = job;
  writeSources(program, workshop.folder);
  const inputs = gatherInputs(program, pragmas, workshop);
  const compilations = planCompilations(inputs.units, inputs, workshop);
  if (toolchain.startupSource && style.app !== "staticlib") {
    const flags = style.app === "lib" ? ["/DNIMTS_DLL"] : [];
    const startup = { source: toolchain.startupSource, generated: false, flags };
    compilations.push(...planCompilations([startup], { ...inputs, compileFlags: [] }, workshop));
  }
  if (settings.compileOnly) return [writeCompileCommands(compilations, workshop)];

  await reporter.timed("C compiler", () => compileAll(compilations, workshop));
  const objects = compilations.map(({ object }) => object);
  if (settings.noLinking) return objects;

  // cl passes `#pragma comment(lib)` on by itself, and gcc ignores it.
  const named = job.profile.toolchain === "clang-cl" ? compilations.flatMap(({ includes }) => includes.libraries) : [];
  return workshop.withOutputFolder(async (folder) => {
    const products = await reporter.timed("linker", () => link(objects, inputs.linkItems, named, folder, workshop));
    if (settings.app !== "addon") return publish(products, job.output);
    const { layOutAddon } = await import("../../installers/addon.ts");
    const { name } = path.parse(job.options.mainFile);
    return [layOutAddon({ library: products[0], name, folder: path.dirname(job.output), profile: job.profile })];
  });
}
