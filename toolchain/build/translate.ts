import { InternalError, isStackOverflow } from "../../compiler/diagnostics/diagnostic.ts";
import { check, compile } from "../../compiler/index.ts";
import { type CompilerOptions, defaultLimits } from "../../compiler/options.ts";
import type { CompileResult } from "../../compiler/result.ts";
import type { BuildRecord } from "../../compiler/reuse/record.ts";
import { asFailure, errorCode, Failure } from "../../support/failure.ts";
import { bundle } from "../bundle.ts";
import type { Job } from "../options/job.ts";
import type { Reporter } from "../reporter.ts";
import { interruptibly } from "../signals.ts";
import { messageOfDiagnostic, placeOf } from "../messages.ts";
import { createHost, type HostSettings, hostSettingsOf } from "./host.ts";
import { type Observation, Observations } from "./observations.ts";

/** All that the compiler needs, in a form that can be sent to another thread. */
interface Task extends HostSettings {
  readonly options: CompilerOptions;
  readonly onlyCheck: boolean;
  readonly earlier: BuildRecord | undefined;
}

interface Outcome {
  readonly result: CompileResult;
  readonly observations: readonly Observation[];
  readonly isVolatile: boolean;
}

const workerStackMegabytes = 900;
/** Room above the compile-time limit, so that it is reached before V8's own. */
const workerSpareMegabytes = 2500;

/** Undefined if the stack ran out, and `mayRetry`. */
function perform(task: Task, print: (bytes: Uint8Array) => void, mayRetry: boolean): Outcome | undefined {
  const seen = new Observations();
  const host = createHost(task, seen, print);
  const outcome = (result: Pick<CompileResult, "diagnostics"> & Partial<CompileResult>): Outcome => ({
    result: { buildInputs: [], timings: {}, ...result },
    observations: seen.all,
    isVolatile: seen.isVolatile,
  });
  try {
    const result = task.onlyCheck ? check(task.options, host) : compile(task.options, host, task.earlier);
    const ranOut = result.diagnostics.at(-1)?.message.includes("nested too deeply");
    return ranOut && mayRetry ? undefined : outcome(result);
  } catch (error) {
    if (isStackOverflow(error) && mayRetry) return undefined;
    if (!(error instanceof InternalError)) throw error;
    const failure = isStackOverflow(error)
      ? new Failure("the program is nested too deeply to compile")
      : asFailure(error.cause);
    if (failure) throw new Failure(failure.message, failure.hint, placeOf(error.position));
    throw Object.assign(error, { place: placeOf(error.position) });
  }
}

/** The entry of the thread that `performOnLargeStack` starts. */
export function runWorker(task: Task, post: (message: unknown) => void): void {
  try {
    post({ outcome: perform(task, (printed) => post({ printed }), false) });
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    post({ failure: [error.message, error.hint, error.place] });
  }
}

/** The main thread has one megabyte of stack and a fixed heap. A thread with more costs 50 ms, so it is a fallback. */
async function performOnLargeStack(task: Task, print: (bytes: Uint8Array) => void): Promise<Outcome> {
  const { Worker } = await import("node:worker_threads");
  const start = `const { workerData: { loader, file, task }, parentPort } = require("node:worker_threads");
    require(loader).load(file).runWorker(task, (message) => parentPort.postMessage(message));`;
  const workerData = { loader: bundle?.loader, file: bundle?.file, task };
  const resourceLimits = {
    stackSizeMb: workerStackMegabytes,
    maxYoungGenerationSizeMb: 192,
    maxOldGenerationSizeMb: task.options.limits.evaluationMegabytes + workerSpareMegabytes,
  };
  const worker = new Worker(start, { eval: true, execArgv: [], workerData, resourceLimits });
  return new Promise((resolve, reject) => {
    worker.on("error", (error) =>
      reject(
        errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
          ? new Failure("the compiler ran out of memory", "--maxMemoryVM:MEGABYTES gives it more")
          : error,
      ),
    );
    type Reply = { printed?: Uint8Array; outcome?: Outcome; failure?: ConstructorParameters<typeof Failure> };
    worker.on("message", ({ printed, outcome, failure }: Reply) => {
      if (printed) print(printed);
      if (outcome) resolve(outcome);
      if (failure) reject(new Failure(...failure));
    });
  });
}

/** Runs the compiler and reports its diagnostics. A bug in it is thrown with a `place`. */
export async function translate(
  job: Job,
  seen: Observations,
  reporter: Reporter,
  earlier?: BuildRecord,
): Promise<CompileResult> {
  const task = { ...hostSettingsOf(job), options: job.options, onlyCheck: job.command === "check", earlier };
  // A second attempt repeats what compile-time code printed in the first.
  let shown = 0;
  const printer = () => {
    let count = 0;
    return (bytes: Uint8Array) => {
      if (++count <= shown) return;
      shown = count;
      reporter.print(bytes);
    };
  };
  const hasWorker = bundle !== undefined;
  const needsLargeHeap = hasWorker && job.options.limits.evaluationMegabytes > defaultLimits.evaluationMegabytes;
  const first = needsLargeHeap ? undefined : interruptibly(() => perform(task, printer(), hasWorker));
  const outcome = first ?? (await performOnLargeStack(task, printer()));
  bundle?.compilerRan();
  seen.add(outcome.observations);
  seen.isVolatile ||= outcome.isVolatile;
  for (const diagnostic of outcome.result.diagnostics) reporter.report(messageOfDiagnostic(diagnostic));
  return outcome.result;
}
