/** From a checked program to the IR of all that it can reach. */
import type { Global, Program, Routine } from "../ir/ir.ts";
import type { CheckedProgram, Module } from "../sem/model/program.ts";
import { isInlineIterator, isProcedure, type Symbol, SymbolFlag, SymbolKind } from "../sem/model/symbol.ts";
import { typeOf } from "../sem/model/type-queries.ts";
import { isCall } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import { fromByteString } from "../syntax/source.ts";
import { preventEndlessInlining } from "./forced-inlining.ts";
import { returnLargeResultsInPlace } from "./large-results.ts";
import { Lowering, type EarlierWork } from "./lowering.ts";
import { countCalls, inlineByProfile } from "./profile.ts";
import { findRaisingRoutines } from "./raising.ts";
import { lowerModule, StartUp } from "./start-up.ts";
import { tidy } from "./tidy.ts";
import { translateRoutine } from "./translate/routines.ts";
import { routineOf, someNode } from "./trees.ts";

/** Works until nothing more is asked for. */
function lowerAll(lowering: Lowering, startUp?: StartUp): void {
  const { methods } = lowering;
  for (let version = 0, isDone = false; !isDone;) {
    lowering.finishWork();
    isDone = !startUp?.addRoutineGlobals() && methods.version === version;
    if (methods.version === version) continue;
    version = methods.version;
    methods.defineDispatchers();
  }
}

export function lowerProgram(checker: CheckedProgram): Program {
  const lowering = new Lowering(checker);
  const { options } = lowering;
  const startUp = new StartUp(lowering);
  const exported = checker.exported
    .filter((symbol) => !symbol.has(SymbolFlag.Generic | SymbolFlag.CompileTime) && !isInlineIterator(symbol))
    .map((symbol): Routine | Global => (isProcedure(symbol.kind) ? lowering.routine(symbol) : lowering.global(symbol)));
  lowerAll(lowering, startUp);
  const { initialize, roots } = startUp.entryPoints();
  lowerAll(lowering, startUp);
  const runtime = implicitRuntime(lowering);
  lowerAll(lowering, startUp);
  if (options.profile?.mode === "generate") countCalls(lowering, initialize, options.profile.path);
  lowerAll(lowering, startUp);
  const onLoad = options.app === "lib" && !options.noMain ? initialize : undefined;
  return { ...finish(lowering), roots: [...roots, ...exported], onLoad, runtime };
}

/** Lowers some routines and modules, and what they reach that an earlier build cannot supply. */
export function lowerPart(
  checker: CheckedProgram,
  earlier: EarlierWork,
  routines: readonly Symbol[],
  modules: readonly Module[],
): Program {
  const lowering = new Lowering(checker, earlier);
  for (const module of modules) lowerModule(lowering, module);
  for (const routine of routines) lowering.routine(routine);
  lowerAll(lowering);
  const runtime = implicitRuntime(lowering);
  lowerAll(lowering);
  return { ...finish(lowering), roots: [], onLoad: undefined, runtime };
}

function implicitRuntime(lowering: Lowering): Program["runtime"] {
  const variable = (name: string): Global => lowering.global(lowering.checker.systemSymbol(name));
  const frames =
    !lowering.tracesNatively && lowering.demands.has("frames")
      ? {
          type: lowering.runtimeType("TFrame"),
          current: variable("nimFrame"),
          push: lowering.runtimeRoutine("nimPushFrame"),
        }
      : undefined;
  return { raised: variable("nimRaised"), descriptorType: lowering.descriptors.type, frames };
}

/** Runs the passes that need all routines. */
function finish(lowering: Lowering): Omit<Program, "roots" | "onLoad" | "runtime"> {
  const { checker, options, demands, routines, topLevelText, tracesNatively } = lowering;
  findRaisingRoutines(routines);
  returnLargeResultsInPlace(routines, options.target);
  routines.forEach(tidy);
  if (options.profile?.mode === "use") inlineByProfile(lowering, options.profile.path);
  preventEndlessInlining(lowering);
  const isEntered =
    options.app === "lib" ||
    options.app === "staticlib" ||
    options.noMain ||
    demands.has("callbacks") ||
    checker.exported.some((symbol) => isProcedure(symbol.kind) && !symbol.module?.isLibrary);
  return {
    routines,
    topLevelText,
    verbatimModules: new Set(checker.modules.filter(({ stableName }) => demands.has(`verbatim ${stableName}`))),
    demands,
    tracesNatively,
    isThreaded: options.threads && (isEntered || demands.has("threads")),
    dynamicLibraries: [...demands].flatMap((demand) => /^library (.*)/s.exec(demand)?.[1] ?? []).map(fromByteString),
  };
}

/** Reports the faults that only lowering finds, and lowers just the user's code that can have one. */
export function verifyOwnership(checker: CheckedProgram): void {
  const lowering = new Lowering(checker);
  const isDelicate = (node: Node): boolean =>
    (isCall(node.kind) && routineOf(node.children[0])?.intrinsic === "ensureMove") ||
    (["copy", "duplicate", "sink"] as const).some((kind) => lowering.traits.forbids(typeOf(node), kind));
  for (const module of checker.modules) {
    if (!module.isLibrary && module.statements.some((statement) => someNode(statement, isDelicate)))
      lowerModule(lowering, module);
  }
  // A nested routine can be lowered only once the routines around it have been analysed.
  const routines = checker.userRoutines.filter(existsAtRunTime);
  for (const symbol of routines) lowering.captures.environmentOf(symbol);
  for (const symbol of routines) {
    const body = checker.bodyOf(symbol);
    if (!body || isInlineIterator(symbol) || !someNode(body, isDelicate)) continue;
    lowering.build(lowering.routine(symbol), (builder) => translateRoutine(builder, symbol, body));
  }
}

function existsAtRunTime(routine: Symbol): boolean {
  if (!isProcedure(routine.kind) || routine.has(SymbolFlag.CompileTime | SymbolFlag.Generic)) return false;
  return !routine.owner || routine.owner.kind === SymbolKind.Module || existsAtRunTime(routine.owner);
}
