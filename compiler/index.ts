import { CompileError, InternalError, type Diagnostic } from "./diagnostics/diagnostic.ts";
import { generateProgram, verifyOwnership } from "./emit/index.ts";
import type { Host } from "./host.ts";
import type { CompilerOptions } from "./options.ts";
import type { CheckResult, CompileResult } from "./result.ts";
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

/** Translates a program to C. Throws only `InternalError`. */
export function compile(options: CompilerOptions, host: Host): CompileResult {
  const timings: Record<string, number> = {};
  const timed = <T>(phase: string, work: () => T): T => {
    const start = host.now();
    const value = work();
    timings[phase] = host.now() - start;
    return value;
  };
  const { diagnostics, value } = withChecker(options, host, (checker) => {
    const checked = timed("check", () => checker.checkProgram());
    return { program: timed("generate", () => generateProgram(checked)), buildInputs: checker.buildInputs };
  });
  return { diagnostics, program: value?.program, buildInputs: value?.buildInputs ?? [], timings };
}
