import { CompileError, InternalError, type Diagnostic } from "./diagnostics/diagnostic.ts";
import { verifyOwnership } from "./emit/index.ts";
import type { Host } from "./host.ts";
import type { CompilerOptions } from "./options.ts";
import type { CheckResult, CompileResult } from "./result.ts";
import { Attempt, buildAll, buildPart, type Timer } from "./reuse/index.ts";
import type { BuildRecord } from "./reuse/record.ts";
import { RecordingHost } from "./reuse/recording-host.ts";
import { Checker } from "./sem/checker.ts";

const hasErrors = ({ diagnostics }: Checker): boolean => diagnostics.some(({ severity }) => severity === "error");

/** Runs `work` on a new checker. A fault in the program ends it and joins the diagnostics. */
function withChecker<T>(
  options: CompilerOptions,
  host: Host,
  work: (checker: Checker) => T,
): { diagnostics: Diagnostic[]; value?: T } {
  const checker = new Checker(options, host);
  try {
    const value = work(checker);
    return { diagnostics: checker.diagnostics, value: hasErrors(checker) ? undefined : value };
  } catch (error) {
    if (error instanceof CompileError) {
      checker.reportError(error);
      return { diagnostics: checker.diagnostics };
    }
    if (error instanceof InternalError || !(error instanceof Error)) throw error;
    // The cause lets the caller notice an overflow of the JavaScript stack, and try again with a larger one.
    throw new InternalError(checker.position, error.message, { cause: error });
  }
}

/** Finds a program's faults without generating C. Throws only `InternalError`. */
export function check(options: CompilerOptions, host: Host): CheckResult {
  const { diagnostics } = withChecker(options, host, (checker) => {
    checker.collectsErrors = true;
    const program = checker.checkProgram();
    if (!hasErrors(checker)) verifyOwnership(program);
  });
  return { diagnostics };
}

/** Translates a program to C. `earlier` is the record of a build with the same options. Throws only `InternalError`. */
export function compile(options: CompilerOptions, host: Host, earlier?: BuildRecord): CompileResult {
  const timings: Record<string, number> = {};
  const timed: Timer = (phase, work) => {
    const start = host.now();
    try {
      return work();
    } finally {
      timings[phase] = (timings[phase] ?? 0) + host.now() - start;
    }
  };
  const part = earlier && buildPart(options, host, earlier, timed);
  if (typeof part === "object") return { ...part, timings };
  const recording = new RecordingHost(host, false);
  const { diagnostics, value } = withChecker(options, recording, (checker) => ({
    ...buildAll(new Attempt(checker, recording), timed),
    buildInputs: checker.buildInputs,
  }));
  return { diagnostics, buildInputs: [], reuse: part === undefined ? part : { obstacle: part }, ...value, timings };
}
