/** The back end's entry: a checked program in, portable C11 out. */
import { printRoutine } from "../ir/print.ts";
import { verifyRoutine } from "../ir/verify.ts";
import { lowerProgram } from "../lower/index.ts";
import type { GeneratedProgram } from "../result.ts";
import type { CheckedProgram } from "../sem/model/program.ts";
import { Emitter } from "./emitter.ts";
import { assembleUnits } from "./units.ts";

export { verifyOwnership } from "../lower/index.ts";

export function generateProgram(checked: CheckedProgram): GeneratedProgram {
  const program = lowerProgram(checked);
  if (checked.isDefined("nimtsVerifyIr")) program.routines.forEach(verifyRoutine);
  const emitter = new Emitter(program, checked.options);
  emitter.run();
  const { files, headers } = assembleUnits(emitter, checked.modules[checked.modules.length - 1]);
  const listings = checked.isDefined("nimtsListIr")
    ? [{ name: "program.ir", text: program.routines.map(printRoutine).join("\n") }]
    : [];
  return { files: [...files, ...listings], headers, dynamicLibraries: program.dynamicLibraries };
}
