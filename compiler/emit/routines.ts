/** Prototypes and definitions of routines. */
import type { Profile } from "../../targets/profile.ts";
import { InternalError } from "../diagnostics/diagnostic.ts";
import type { Call, Routine } from "../ir/ir.ts";
import { passedParameters } from "../ir/passing.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { noPosition } from "../syntax/source.ts";
import { Body } from "./bodies.ts";
import type { Declaration } from "./declarations.ts";
import type { Emitter } from "./emitter.ts";
import { cNameOf, declareForeign, isGivenByC } from "./foreign.ts";
import { formatDeclaration } from "./globals.ts";
import { mustKeepMachineFrame } from "./native-traces.ts";
import { builtinFunctions } from "./prelude.ts";

const isBuiltin = (symbol: Symbol, target: Profile): boolean =>
  target.c.gnuBuiltins && builtinFunctions.has(cNameOf(symbol));

/** Whether the prototype of a routine is C's own, and so may differ from the Nim signature. */
export const isDeclaredByC = ({ symbol }: Routine, target: Profile): boolean =>
  symbol !== undefined && symbol.has(SymbolFlag.ImportC) && (isGivenByC(symbol) || isBuiltin(symbol, target));

/** The id of the piece that declares a routine. */
export const routinePiece = (key: string): string => `r ${key}`;

export class Routines {
  private readonly known = new Map<Routine, { name: string; declaration: Declaration }>();

  constructor(private readonly emitter: Emitter) {}

  /** The C name of a routine, which is declared for the piece being written and defined in due course. */
  use(routine: Routine): string {
    const { declarations } = this.emitter;
    let entry = this.known.get(routine);
    if (!entry) {
      const declaration = declarations.piece(routinePiece(routine.key));
      const created = (entry = { name: routine.exportedName ?? declaration.name ?? "", declaration });
      this.known.set(routine, created);
      if (!routine.isKept)
        declarations.write(created.declaration, () => {
          const { symbol } = routine;
          const { name, text } = symbol?.has(SymbolFlag.ImportC)
            ? this.declareImported(routine, symbol, declaration)
            : this.declareOwn(routine, created.declaration);
          created.name = name;
          return text;
        });
    }
    declarations.need(entry.declaration);
    return entry.name;
  }

  private declareImported(
    { signature }: Routine,
    symbol: Symbol,
    declaration: Declaration,
  ): { name: string; text: string } {
    const { types, target } = this.emitter;
    if (isBuiltin(symbol, target) && !symbol.attributes.header)
      return { name: `__builtin_${cNameOf(symbol)}`, text: "" };
    return declareForeign(this.emitter, symbol, declaration, (name) => {
      const [result, parameters] = [types.mention(signature.result), types.parameterList(signature, false)];
      const { codegenDecl } = symbol.attributes;
      return codegenDecl
        ? formatDeclaration(codegenDecl, [result, name, parameters])
        : `${result} ${types.convention(signature)} ${name}${parameters}`;
    });
  }

  private declareOwn(routine: Routine, declaration: Declaration): { name: string; text: string } {
    const { types, declarations } = this.emitter;
    const { signature, exportedName, module, key, symbol } = routine;
    const name =
      exportedName ?? declarations.claim(declaration, this.emitter.nameOf(routine.name, module, key, symbol));
    const home = isRepeated(routine, this.emitter) ? undefined : (module?.stableName ?? "");
    const definition = declarations.definitionOf(declaration, home);
    this.emitter.later(() =>
      declarations.write(definition, () => {
        declarations.need(declaration);
        types.name(signature.result);
        const { parameters, block } = this.body(routine);
        const text = `${this.heading(routine, name, parameters)} ${block}`;
        if (!this.emitter.keepsIr) routine.body &&= [];
        return text;
      }),
    );
    const takesEnvironment = routine.parameters.length > passedParameters(signature).length;
    return {
      name,
      text: `${this.heading(routine, name, types.parameterList(signature, takesEnvironment, routine.returnsInPlace))};`,
    };
  }

  private body(routine: Routine): ReturnType<Body["write"]> {
    try {
      return new Body(this.emitter, routine).write();
    } catch (error) {
      if (!(error instanceof Error) || error instanceof InternalError) throw error;
      throw new InternalError(routine.symbol?.position ?? noPosition, `${error.message} (emitting '${routine.name}')`, {
        cause: error,
      });
    }
  }

  private heading(routine: Routine, name: string, parameters: string): string {
    const { types, target, program, options } = this.emitter;
    const { c } = target;
    const { signature, symbol, exportedName } = routine;
    const inlining = program.tracesNatively && mustKeepMachineFrame(routine) ? "never" : routine.inlining;
    const result = routine.returnsInPlace ? "void" : types.mention(signature.result);
    if (symbol?.attributes.codegenDecl) {
      this.emitter.needCompatibility();
      return formatDeclaration(symbol.attributes.codegenDecl, [result, name, parameters]);
    }
    const isLibraryEntry = options.app === "lib" && !symbol && program.roots.includes(routine);
    const linkage = exportedName
      ? symbol?.has(SymbolFlag.ExportDynamic) || isLibraryEntry
        ? c.export
        : ""
      : isRepeated(routine, this.emitter)
        ? "static"
        : "NIM_PRIVATE";
    const hint =
      inlining === "never"
        ? c.noInline
        : exportedName || !inlining
          ? ""
          : inlining === "force"
            ? c.forceInline
            : c.inline;
    const temperature = options.optimize !== "none" && isCold(routine) ? c.cold : "";
    return [linkage, hint, temperature, result, types.convention(signature), name + parameters]
      .filter(Boolean)
      .join(" ");
  }
}

/** In IR statements. An optimising C compiler would inline a routine of this size, if it could see it. */
const largestRepeatedBody = 12;
/** A larger routine that never returns is more likely an event loop than the report of an error. */
const largestColdBody = 80;

/** Whether each unit that calls a routine has a copy of it. */
function isRepeated(routine: Routine, { options, program }: Emitter): boolean {
  const { exportedName, isDerived, inlining, symbol, module, body = [] } = routine;
  if (exportedName || symbol?.attributes.codegenDecl) return false;
  if (isDerived || inlining === "hint" || inlining === "force") return true;
  if (options.optimize === "none" || inlining || !symbol || !module || routine.isUsedAsValue) return false;
  const needsOwnUnit =
    program.verbatimModules.has(module) || body.some((each) => each.kind === "call" && callsForeign(each));
  return body.length <= largestRepeatedBody && !needsOwnUnit && !isCold(routine);
}

const callsForeign = ({ callee }: Call): boolean => callee.kind === "routine" && !callee.routine.body;

/** Whether a library routine only raises. One of the user's might do all the program's work before that. */
const isCold = ({ symbol, module, canRaise, body = [] }: Routine): boolean =>
  canRaise &&
  module?.isLibrary === true &&
  symbol !== undefined &&
  body.length <= largestColdBody &&
  (symbol.has(SymbolFlag.NoReturn) || !body.some((each) => each.kind === "return" && !each.isFailure));
