/** Builds that keep what they can of an earlier one. docs/rebuilds.md says when that is sound. */
import { CompileError } from "../diagnostics/diagnostic.ts";
import { assembleProgram, emitPart, emitProgram, type Emitted } from "../emit/index.ts";
import type { Host } from "../host.ts";
import type { CompilerOptions } from "../options.ts";
import type { CompileResult } from "../result.ts";
import { Checker } from "../sem/checker.ts";
import { Ledger, type Omissions } from "../sem/ledger.ts";
import { SymbolFlag } from "../sem/model/symbol.ts";
import { recordCheck } from "./check-record.ts";
import { confirmCode, isTopLevel, recordCode, restoreDeclarations } from "./code-record.ts";
import { makersOfFailures, recordInstances } from "./instances.ts";
import { omissionsOf, planRebuild, type Plan } from "./plan.ts";
import { Obstacle, type BuildRecord, type RoutineRecord } from "./record.ts";
import { RecordingHost } from "./recording-host.ts";

export type Timer = <T>(phase: string, work: () => T) => T;

/** Each further attempt checks the bodies that the last one found it lacked. */
const mostAttempts = 3;

/** One run of the checker and the back end, with what is needed to record it. */
export class Attempt {
  readonly ledger: Ledger;
  private countAfterCheck = 0;

  constructor(
    readonly checker: Checker,
    private readonly host: RecordingHost,
    omissions: Omissions = new Map(),
  ) {
    checker.ledger = this.ledger = new Ledger(checker, omissions);
    host.onPrint = () => this.ledger.noteMessage();
  }

  /** What the checker has gathered for the build as a whole. */
  private get count(): number {
    const { diagnostics, buildInputs, methods, exported } = this.checker;
    return diagnostics.length + buildInputs.length + methods.length + exported.length;
  }

  check(): void {
    this.checker.checkProgram();
    this.ledger.endCheck();
    this.countAfterCheck = this.count;
  }

  record(emitted: Emitted, instances: BuildRecord["instances"], earlier?: BuildRecord, plan?: Plan): BuildRecord {
    const { checker, ledger, host } = this;
    if (host.hasActed) throw new Obstacle("compile-time code runs commands or writes files");
    if (["CompileDate", "CompileTime"].some((name) => checker.systemSymbol(name).has(SymbolFlag.Used)))
      checker.noteClock();
    if (ledger.obstacle) throw new Obstacle(ledger.obstacle);
    if (this.count !== this.countAfterCheck) throw new Obstacle("generating C gives messages or build options");
    const check = recordCheck(ledger, earlier?.check, plan);
    const code = recordCode(emitted, checker, ledger, earlier?.code);
    if (!checker.keys.areReliable || !emitted.declarations.hasStableNames)
      throw new Obstacle("a type or a routine has no name that another build would give it too");
    return {
      answers: host.answers(new Set(check.files.map(({ path }) => path)), earlier?.answers ?? []),
      check,
      instances,
      code,
    };
  }
}

/** Checks and generates everything. */
export function buildAll(attempt: Attempt, timed: Timer): Pick<CompileResult, "program" | "record" | "reuse"> {
  const { checker, ledger } = attempt;
  timed("check", () => attempt.check());
  return timed("generate", () => {
    const emitted = emitProgram(checker);
    const program = assembleProgram(emitted, checker);
    // A profile and a listing are made from the IR of all routines.
    const needsAll = checker.options.profile || checker.isDefined("nimtsListIr") || checker.isDefined("nimtsVerifyIr");
    try {
      return {
        program,
        record:
          needsAll || ledger.bodies.length === 0
            ? undefined
            : attempt.record(emitted, recordInstances(checker, ledger).instances),
      };
    } catch (error) {
      if (error instanceof Obstacle) return { program, reuse: { obstacle: error.message } };
      throw error;
    }
  });
}

function emitStale(
  checker: Checker,
  { code }: BuildRecord,
  { stale }: Plan,
  routines: Map<string, RoutineRecord>,
): Emitted {
  const { keys, userRoutines, modules } = checker;
  const earlier = {
    demands: code.demands,
    factsOf: (key: string) => routines.get(key),
    keeps: (key: string) => !stale.has(key),
  };
  return emitPart(checker, earlier, restoreDeclarations(code), {
    routines: userRoutines.filter((routine) => isTopLevel(routine) && stale.has(keys.of(routine))),
    modules: modules.filter(({ symbol }) => stale.has(keys.of(symbol))),
  });
}

/** The result, or the bodies that must be checked as well. */
function tryPlan(
  attempt: Attempt,
  earlier: BuildRecord,
  plan: Plan,
  timed: Timer,
): Omit<CompileResult, "timings"> | number[] {
  const { checker, ledger } = attempt;
  const routines = new Map(earlier.code.routines.map((routine) => [routine.key, routine]));
  const missed = (): number[] => [...ledger.missed].map(({ index }) => index);
  let emitted: Emitted;
  try {
    timed("check", () => attempt.check());
    emitted = timed("generate", () => emitStale(checker, earlier, plan, routines));
  } catch (error) {
    const missing = [...missed(), ...makersOfFailures(checker, ledger, earlier.instances, plan)];
    if (missing.length > 0) return missing;
    throw error;
  }
  if (ledger.missed.size > 0) return missed();
  return timed("generate", () => {
    const hasCode = (key: string): boolean => routines.has(key);
    const { instances, missing } = recordInstances(checker, ledger, { instances: earlier.instances, plan, hasCode });
    if (missing.length > 0) return missing;
    const record = attempt.record(emitted, instances, earlier, plan);
    confirmCode(earlier.code, record.code, emitted, plan.stale);
    const reuse = {
      bodies: ledger.bodies.length,
      checked: plan.checked.size,
      routines: record.code.routines.length,
      generated: emitted.lowered.routines.filter(({ isKept }) => !isKept).length,
    };
    const { diagnostics, buildInputs } = checker;
    return { diagnostics, buildInputs, program: assembleProgram(emitted, checker), record, reuse };
  });
}

/** Checks and generates what the edits since `earlier` call for. Where that will not do, it says why and leaves no trace. */
export function buildPart(
  options: CompilerOptions,
  realHost: Host,
  earlier: BuildRecord,
  timed: Timer,
): Omit<CompileResult, "timings"> | string {
  const host = new RecordingHost(realHost, true);
  try {
    const plan = timed("check", () => planRebuild(earlier, host));
    for (let count = 0; count < mostAttempts; count++) {
      host.restart();
      const attempt = new Attempt(new Checker(options, host), host, omissionsOf(earlier.check, plan));
      const result = tryPlan(attempt, earlier, plan, timed);
      if (!Array.isArray(result)) {
        for (const text of host.printed) realHost.print(text);
        return result;
      }
      for (const body of result) plan.checked.add(body);
    }
    return "the edit needs ever more bodies to be checked";
  } catch (error) {
    // A fault is reported by the whole build, which is the judge of whether it is one.
    if (error instanceof CompileError) return "the program may have a fault";
    if (error instanceof Obstacle) return error.message;
    if (error instanceof Error) return `the attempt to do less failed: ${error.message}`;
    throw error;
  }
}
