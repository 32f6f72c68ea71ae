import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { BuildRecord as CompilerRecord } from "../../compiler/reuse/record.ts";
import { onEarlyExit } from "../../support/cleanup.ts";
import { asFailure, Failure, UsageError } from "../../support/failure.ts";
import { readCachedJson, removeTree, writeCachedJson } from "../../support/files.ts";
import type { CToolchain } from "../../sysroots/c-toolchain.ts";
import { assumedToolchain, findToolchain } from "../../sysroots/toolchains.ts";
import { cacheKey } from "../bundle.ts";
import { configure, type Request } from "../options/configure.ts";
import type { Job } from "../options/job.ts";
import { messageOfFailure, type PrintableMessage } from "../messages.ts";
import { ReportedFailure, type Reporter, write } from "../reporter.ts";
import { buildNative } from "./native.ts";
import { toolVariables } from "./objects.ts";
import { type Observation, Observations, stampOf, stillHold } from "./observations.ts";
import { Workshop } from "./workshop.ts";

export interface Outcome {
  readonly ok: boolean;
  /** Absent if the configuration was at fault. */
  readonly job?: Job;
  /** The program or library; `compile_commands.json` with `--compileOnly`. */
  readonly output?: string;
  readonly dynamicLibraries: readonly string[];
  /** Nothing had changed, so nothing was built. */
  readonly upToDate: boolean;
}

/** Kept after a good build, to tell whether the next one has anything to do. */
interface BuildRecord {
  readonly key: string;
  readonly observations: readonly Observation[];
  readonly outputs: readonly (readonly [file: string, stamp: string | undefined])[];
  readonly messages: readonly PrintableMessage[];
  readonly printed: string;
  readonly dynamicLibraries: readonly string[];
}

const failed = { ok: false, dynamicLibraries: [], upToDate: false };

async function toolchainFor({ profile, settings, options }: Job, reporter: Reporter): Promise<CToolchain> {
  const { offline, mirror, sysroot, winsysroot, compileOnly } = settings;
  const projectFolder = path.dirname(options.mainFile);
  const policy = {
    projectFolder,
    offline,
    mirror,
    sysroot,
    winsysroot,
    neverInstall: compileOnly,
    quiet: !reporter.prints,
  };
  try {
    return await findToolchain(profile, policy);
  } catch (error) {
    const needsNoTools = compileOnly && error instanceof Failure && (sysroot ?? winsysroot) === undefined;
    if (needsNoTools) return assumedToolchain(profile);
    throw error;
  }
}

/** The job's cache folder, or a temporary one if that cannot be written to. */
function usableFolder({ cacheFolder, settings }: Job, reporter: Reporter): string {
  try {
    fs.mkdirSync(cacheFolder, { recursive: true });
    fs.accessSync(cacheFolder, fs.constants.W_OK);
    return cacheFolder;
  } catch (error) {
    const failure = asFailure(error);
    if (!failure || settings.compileOnly || settings.noLinking) throw error;
    reporter.warn(`building without a cache: ${failure.message}`, "set NIMTS_HOME or --nimcache to a folder of yours");
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nimts-"));
    onEarlyExit(() => removeTree(folder));
    return folder;
  }
}

async function buildJob(planned: Job, seen: Observations, reporter: Reporter): Promise<Outcome> {
  const translate = async (earlier?: CompilerRecord) =>
    (await import("./translate.ts")).translate(planned, seen, reporter, earlier);
  if (planned.command === "check") {
    const { diagnostics } = await reporter.timed("check", translate);
    return { ...failed, ok: diagnostics.every(({ severity }) => severity !== "error") };
  }
  if (/\.(nims?|c|h)$/i.test(planned.output) || planned.output === planned.options.mainFile) {
    throw new UsageError(`the output '${planned.output}' would replace a source`, "give -o another name");
  }
  const folder = usableFolder(planned, reporter);
  // An output that was to be in the cache moves with it.
  const job = { ...planned, output: planned.output.replace(planned.cacheFolder + path.sep, () => folder + path.sep) };
  const toolchain = await reporter.timed("find tools", () => toolchainFor(job, reporter));
  const key = cacheKey([job, toolchain, toolVariables.map((name) => process.env[name])]);
  const recordFile = path.join(folder, "build.json");
  const record = job.settings.session.force ? undefined : readCachedJson<BuildRecord>(recordFile);
  const isCurrent = ({ outputs, observations }: BuildRecord) =>
    outputs.every(([file, stamp]) => stampOf(file) === stamp) && stillHold(observations);
  if (record?.key === key && (await reporter.timed("check cache", () => isCurrent(record)))) {
    seen.add(record.observations);
    if (record.printed) reporter.print(Buffer.from(record.printed, "base64"));
    for (const message of record.messages) reporter.report(message);
    return { ok: true, output: record.outputs[0][0], dynamicLibraries: record.dynamicLibraries, upToDate: true };
  }

  const [firstMessage, firstPrinted] = [reporter.messages.length, reporter.printed.length];
  const workFile = path.join(folder, "work.json");
  const work = job.settings.session.force
    ? undefined
    : readCachedJson<{ key: string; record: CompilerRecord }>(workFile);
  const { program, buildInputs, timings, ...compiled } = await translate(work?.key === key ? work.record : undefined);
  Object.assign(reporter.timings, timings);
  reporter.reuse = compiled.reuse;
  if (!program) return failed;
  const { dynamicLibraries } = program;
  const { withLock } = await import("../../support/lock.ts");
  const onWait = () => reporter.isTalkative && write(2, `Waiting for another build in ${folder}\n`);
  return withLock(recordFile, onWait, async () => {
    fs.rmSync(recordFile, { force: true });
    const keepWork = async () => {
      // By then the C compiler has been started, and this process would only wait.
      await new Promise(setImmediate);
      if (compiled.record) writeCachedJson(workFile, { key, record: compiled.record });
      else fs.rmSync(workFile, { force: true });
    };
    const workshop = new Workshop(job, toolchain, folder, seen, reporter);
    const [outputs] = await Promise.all([buildNative(program, buildInputs, workshop), keepWork()]);
    if (!seen.isVolatile) {
      writeCachedJson(recordFile, {
        key,
        observations: seen.all,
        outputs: outputs.map((file) => [file, stampOf(file)]),
        messages: reporter.messages.slice(firstMessage),
        printed: Buffer.concat(reporter.printed.slice(firstPrinted)).toString("base64"),
        dynamicLibraries,
      } satisfies BuildRecord);
    }
    return { ok: true, output: outputs[0], dynamicLibraries, upToDate: false };
  });
}

/**
 * Configures, then checks or builds. A fault in the input or a failed tool is reported and is not thrown; wrong usage
 * and bugs are. `seen` ends up with all that the result depends on.
 */
export async function runBuild(request: Request, reporter: Reporter, seen = new Observations()): Promise<Outcome> {
  let job: Job | undefined;
  try {
    job = await reporter.timed("configure", () => configure(request, seen, reporter));
    return { ...(await buildJob(job, seen, reporter)), job };
  } catch (error) {
    const failure = asFailure(error);
    if (!failure || failure instanceof UsageError) throw error;
    if (!(failure instanceof ReportedFailure)) reporter.report(messageOfFailure(failure));
    return { ...failed, job };
  }
}
