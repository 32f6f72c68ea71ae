import os from "node:os";
import path from "node:path";
import { Failure, UsageError } from "../../support/failure.ts";
import {
  decodeText,
  isFile,
  namesIn,
  nimtsHome,
  sha256,
  withParents,
  writeFileAtomically,
} from "../../support/files.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { Observations } from "../build/observations.ts";
import type { Reporter } from "../reporter.ts";
import { selectProfile } from "../targets.ts";
import type { CommandLine } from "./command-line.ts";
import { type ConfigTarget, readConfigFile } from "./config-file.ts";
import { applyFlag, type FlagContext, normalize } from "./flags.ts";
import { type Job, planJob } from "./job.ts";
import { Settings } from "./settings.ts";
import { withConfiguredTools } from "./tool-settings.ts";

export interface Request extends CommandLine {
  readonly command: "c" | "r" | "check";
  readonly cwd: string;
  /** Objects, libraries and resources to link beside the program's own. */
  readonly linkInputs?: readonly string[];
}

function findMainFile({ file, flags, cwd }: Request, seen: Observations): string {
  const source = flags.findLast(([name]) => normalize(name) === "eval")?.[1];
  if (source !== undefined) {
    const written = path.join(nimtsHome(), "eval", sha256(source).slice(0, 16), "cmdfile.nim");
    if (!isFile(written)) writeFileAtomically(written, source);
    return written;
  }
  if (file === undefined) throw new UsageError("no file to compile was given", "for example: nimts c app.nim");
  const named = path.resolve(cwd, file);
  const found = [...(path.extname(named) === "" ? [] : [named]), `${named}.nim`].find((it) => seen.kind(it) === "file");
  if (found) return found;
  const sources = namesIn(path.dirname(named)).filter((name) => name.endsWith(".nim"));
  throw new Failure(`cannot open file: ${file}`, didYouMean(`${path.basename(named, ".nim")}.nim`, sources));
}

/** Nim's order: the user's, each parent folder's from the root down, the project folder's, the main file's. */
function* configFiles(settings: Settings, mainFile: string): Generator<string> {
  const { dir, name } = path.parse(mainFile);
  const inFolder = (folder: string) =>
    ["nim.cfg", "config.nims", "nimble.paths"].map((file) => path.join(folder, file));
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  const userFolder = (process.platform === "win32" ? APPDATA : XDG_CONFIG_HOME) || path.join(os.homedir(), ".config");
  if (!settings.skipUserConfig) yield* inFolder(path.join(userFolder, "nim"));
  for (const parent of withParents(dir).slice(1).reverse()) if (!settings.skipParentConfig) yield* inFolder(parent);
  if (settings.skipProjectConfig) return;
  yield* inFolder(dir);
  yield* [".nimcfg", ".nim.cfg", ".nims"].map((ending) => path.join(dir, name + ending));
}

function configTarget(context: FlagContext, seen: Observations, reporter: Reporter): ConfigTarget {
  const { settings, mainFile } = context;
  return {
    async isDefined(symbol) {
      const key = normalize(symbol);
      const { defines } = await selectProfile(settings.target, path.dirname(mainFile), seen);
      const implied = [...defines, "nimts", `gc${settings.memory}`, ...(settings.isRelease ? ["release"] : [])];
      // Nim announces each feature that it gained with a symbol of this form, and nimts stands for its latest.
      return settings.defines.has(key) || implied.map(normalize).includes(key) || key.startsWith("nimhas");
    },
    setFlag: (name, value) => applyFlag(name, value, context),
    lookUp: (name) => settings.variables.get(normalize(name)) ?? settings.environment.get(name) ?? seen.variable(name),
    setEnvironment: (name, value) => settings.environment.set(name, value),
    write: (text) => reporter.print(Buffer.from(`${text}\n`)),
  };
}

/** The command line, as a script sees it. */
function wordsOf({ command, flags, file }: Request): string[] {
  const words = flags.map(([name, value]) => `${name.length === 1 ? "-" : "--"}${name}${value && `:${value}`}`);
  return [command, ...words, ...(file === undefined ? [] : [file])];
}

/** Reads the configuration files, then the command line, which wins. */
export async function configure(request: Request, seen: Observations, reporter: Reporter): Promise<Job> {
  const settings = new Settings();
  const applyCommandLine = (mainFile: string) => {
    for (const [name, value] of request.flags) applyFlag(name, value, { settings, cwd: request.cwd, mainFile });
    reporter.configure(settings);
  };
  // The first pass shows the files which defines and target are wanted. The lists it fills would count twice.
  applyCommandLine(path.resolve(request.cwd, request.file ?? "cmdfile.nim"));
  [settings.compileFlags, settings.linkFlags] = [[], []];
  const mainFile = findMainFile(request, seen);
  const plan = async () => planJob(request, mainFile, settings, seen);

  for (const file of new Set(configFiles(settings, mainFile))) {
    const content = file === mainFile ? undefined : seen.content(file);
    if (!content) continue;
    const context = { settings, cwd: request.cwd, mainFile, configFolder: path.dirname(file) };
    const target = configTarget(context, seen, reporter);
    if (file.endsWith(".nims")) {
      const { runConfigScript } = await import("./config-script.ts");
      await runConfigScript(file, await plan(), wordsOf(request), target, seen, reporter);
    } else await readConfigFile(file, decodeText(content), target);
  }
  applyCommandLine(mainFile);
  const job = await plan();
  const profile = request.command === "check" ? job.profile : withConfiguredTools(job.profile, settings, request.cwd);
  for (const warning of settings.warnings) reporter.warn(warning);
  return { ...job, profile };
}
