/** The back end's entry: a checked program in, portable C11 out. */
import type { Program } from "../ir/ir.ts";
import { printRoutine } from "../ir/print.ts";
import { verifyRoutine } from "../ir/verify.ts";
import { lowerPart, lowerProgram } from "../lower/index.ts";
import type { EarlierWork } from "../lower/lowering.ts";
import type { GeneratedProgram } from "../result.ts";
import type { CheckedProgram, Module } from "../sem/model/program.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { Declarations, type Declaration } from "./declarations.ts";
import { Emitter } from "./emitter.ts";
import { assembleUnits, neededPieces } from "./units.ts";

export { verifyOwnership } from "../lower/index.ts";

/** A program as pieces of C. */
export interface Emitted {
  /** What this build has lowered. */
  readonly lowered: Program;
  readonly declarations: Declarations;
  /** Those that the program needs. */
  readonly pieces: ReadonlySet<Declaration>;
}

export function emitProgram(checked: CheckedProgram): Emitted {
  const lowered = lowerProgram(checked);
  if (checked.isDefined("nimtsVerifyIr")) lowered.routines.forEach(verifyRoutine);
  const declarations = new Declarations();
  new Emitter(lowered, checked, declarations).writeProgram();
  return { lowered, declarations, pieces: neededPieces(declarations) };
}

/** Brings an earlier build's `declarations` up to date, starting from some routines and the code of some modules. */
export function emitPart(
  checked: CheckedProgram,
  earlier: EarlierWork,
  declarations: Declarations,
  starts: { routines: readonly Symbol[]; modules: readonly Module[] },
): Emitted {
  const lowered = lowerPart(checked, earlier, starts.routines, starts.modules);
  const redone = lowered.routines.filter(({ isKept, key }) => !isKept && earlier.factsOf(key));
  new Emitter(lowered, checked, declarations).writeRoutines(redone);
  return { lowered, declarations, pieces: neededPieces(declarations) };
}

export function assembleProgram({ lowered, declarations, pieces }: Emitted, checked: CheckedProgram): GeneratedProgram {
  const { files, headers } = assembleUnits(declarations, pieces, checked);
  const listings = checked.isDefined("nimtsListIr")
    ? [{ name: "program.ir", text: lowered.routines.map(printRoutine).join("\n") }]
    : [];
  return { files: [...files, ...listings], headers, dynamicLibraries: lowered.dynamicLibraries };
}
