import path from "node:path";
import type { Profile } from "../targets/profile.ts";
import type { WintypesOptions, WintypesResult } from "./bindings.ts";
import { runBuild } from "./build/build.ts";
import { parseCommandLine } from "./options/command-line.ts";
import type { Message } from "./messages.ts";
import type { PackageOptions, PackageResult } from "./project/packages.ts";
import { Reporter } from "./reporter.ts";

export { Failure, UsageError } from "../support/failure.ts";
export type { Message, PackageOptions, PackageResult, Profile, WintypesOptions, WintypesResult };

export interface CheckOptions {
  /** The main module. */
  readonly file: string;
  /** A target's name, or a profile's `.json` file. The default is this machine's. */
  readonly target?: string;
  /** Any flags of the command, one an item: `-d:release`, `--app:gui`, `-o:app.exe`. */
  readonly flags?: readonly string[];
  /** What relative paths start from. The default is the current folder. */
  readonly cwd?: string;
  /** Print diagnostics and the progress of downloads, as the command does. */
  readonly print?: boolean;
}

export interface BuildOptions extends CheckOptions {
  /** More files to link: objects, libraries and resources. */
  readonly linkInputs?: readonly string[];
}

export interface CheckResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Message[];
  /** What compile-time code printed. */
  readonly printed: string;
  /** Absent if the configuration was at fault. */
  readonly profile?: Profile;
}

export interface BuildResult extends CheckResult {
  /** The absolute path of what was built. */
  readonly output?: string;
  /** The names of the libraries that the program loads with `dynlib`. */
  readonly dynamicLibraries: readonly string[];
  /** Nothing had changed, so nothing was built. */
  readonly upToDate: boolean;
}

async function perform(command: "c" | "check", options: BuildOptions): Promise<BuildResult> {
  const { file, target, flags = [], cwd = process.cwd(), print = false, linkInputs } = options;
  const commandLine = parseCommandLine([...(target ? [`--target:${target}`] : []), ...flags, "--", file]);
  const reporter = new Reporter(print);
  const { job, ...outcome } = await runBuild({ ...commandLine, command, cwd: path.resolve(cwd), linkInputs }, reporter);
  const printed = Buffer.concat(reporter.printed).toString();
  return { ...outcome, diagnostics: reporter.diagnostics, printed, profile: job?.profile };
}

/** Builds a program or a library. Faults come back as diagnostics; only a wrong flag or target throws, a `UsageError`. */
export function build(options: BuildOptions): Promise<BuildResult> {
  return perform("c", options);
}

/** Finds a program's faults without building it. */
export async function check(options: CheckOptions): Promise<CheckResult> {
  const { ok, diagnostics, printed, profile } = await perform("check", options);
  return { ok, diagnostics, printed, profile };
}

/** Generates Nim bindings from a Windows header, and writes nothing. A fault is thrown as a `Failure`. */
export async function generateWintypes(options: WintypesOptions = {}): Promise<WintypesResult> {
  return (await import("./bindings.ts")).generate(options);
}

/** Does what `nimts package` does. Compiler errors come back as diagnostics; other faults throw a `Failure`. */
export async function createPackages(options: PackageOptions = {}): Promise<PackageResult> {
  return (await import("./project/packages.ts")).packageProject(options);
}
