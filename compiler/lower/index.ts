/** From a checked program to the IR of all that it can reach. */
import type { Global, Program, Routine } from "../ir/ir.ts";
import type { CheckedProgram } from "../sem/model/program.ts";
import { isProcedure, SymbolFlag, SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { typeOf } from "../sem/model/type-queries.ts";
import { isCall } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import { preventEndlessInlining } from "./forced-inlining.ts";
import { returnLargeResultsInPlace } from "./large-results.ts";
import { Lowering } from "./lowering.ts";
import { countCalls, inlineByProfile } from "./profile.ts";
import { findRaisingRoutines } from "./raising.ts";
import { lowerModule, StartUp } from "./start-up.ts";
import { tidy } from "./tidy.ts";
import { translateRoutine } from "./translate/routines.ts";
import { isInlineIterator, routineOf, someNode } from "./trees.ts";

/** Works until nothing more is asked for. */
function lowerAll(lowering: Lowering, startUp: StartUp): void {
  const { methods } = lowering;
  for (let version = 0, isDone = false; !isDone;) {
    lowering.finishWork();
    isDone = !startUp.addRoutineGlobals() && methods.version === version;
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
  const raised = lowering.global(checker.systemSymbol("nimRaised"));
  const frames =
    !lowering.tracesNatively && lowering.routines.some((routine) => routine.frame)
      ? {
          type: lowering.runtimeType("TFrame"),
          current: lowering.global(checker.systemSymbol("nimFrame")),
          push: lowering.runtimeRoutine("nimPushFrame"),
        }
      : undefined;
  lowerAll(lowering, startUp);
  if (options.profile?.mode === "generate") countCalls(lowering, initialize, options.profile.path);
  lowerAll(lowering, startUp);
  findRaisingRoutines(lowering.routines);
  returnLargeResultsInPlace(lowering.routines, options.target);
  lowering.routines.forEach(tidy);
  if (options.profile?.mode === "use") inlineByProfile(lowering, options.profile.path);
  preventEndlessInlining(lowering);
  const isEntered =
    options.app === "lib" ||
    options.app === "staticlib" ||
    options.noMain ||
    lowering.hasCallbacks ||
    checker.exported.some((symbol) => isProcedure(symbol.kind) && !symbol.module?.isLibrary);
  return {
    roots: [...roots, ...exported],
    routines: lowering.routines,
    topLevelText: lowering.topLevelText,
    verbatimModules: lowering.verbatimModules,
    tracesNatively: lowering.tracesNatively,
    isThreaded: options.threads && (isEntered || lowering.reaches("nimUsesThreads")),
    onLoad: options.app === "lib" && !options.noMain ? initialize : undefined,
    dynamicLibraries: [...lowering.libraries.names],
    runtime: { raised, descriptorType: lowering.descriptors.type, frames },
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
