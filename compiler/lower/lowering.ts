/** The state of lowering one program: the routines and globals that have been asked for, and the work that is left. */
import type { Profile } from "../../targets/profile.ts";
import { fail, InternalError } from "../diagnostics/diagnostic.ts";
import { global, local } from "../ir/build.ts";
import { Global, Local, Routine, type Expression, type TopLevelText } from "../ir/ir.ts";
import { passedParameters } from "../ir/passing.ts";
import { Switch, type CompilerOptions } from "../options.ts";
import type { CheckedProgram, Module } from "../sem/model/program.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { Node } from "../syntax/node.ts";
import { Builder } from "./builder.ts";
import { Captures } from "./captures.ts";
import { Constants } from "./constants.ts";
import { Descriptors } from "./descriptors.ts";
import { DynamicLibraries } from "./dynamic-libraries.ts";
import { Methods } from "./methods.ts";
import { runPasses } from "./passes.ts";
import type { RuntimeRoutine, RuntimeType, RuntimeVariable } from "./runtime.ts";
import { Traits } from "./traits.ts";
import { translateRoutine } from "./translate/routines.ts";

const exportedNameOf = (symbol: Symbol): string | undefined =>
  symbol.attributes.externalName ?? (symbol.has(SymbolFlag.ExportC) ? symbol.name.text : undefined);

export class Lowering {
  readonly options: CompilerOptions;
  readonly target: Profile;
  readonly traits: Traits;
  /** Whether traces come from the machine stack, and no routine keeps a frame at run time. */
  readonly tracesNatively: boolean;
  readonly captures: Captures;
  readonly constants = new Constants(this);
  readonly descriptors = new Descriptors(this);
  readonly methods = new Methods(this);
  readonly libraries = new DynamicLibraries(this);

  /** Those with bodies, in the order in which they were asked for. */
  readonly routines: Routine[] = [];
  readonly topLevelText: TopLevelText[] = [];
  readonly verbatimModules = new Set<Module>();
  /** The variables to destroy when the program ends, in the order of their declaration. */
  readonly ownedGlobals = new Set<Global>();
  /** The `{.global.}` variables of routines, with the values that they get at start-up. */
  readonly routineGlobals = new Map<Symbol, Node>();
  /** Whether C code may call into the program from a thread of its own. */
  hasCallbacks = false;

  private readonly routinesBySymbol = new Map<Symbol, Routine>();
  private readonly runtimeRoutines = new Map<RuntimeRoutine, Routine>();
  private readonly derived = new Map<string, Routine>();
  private readonly globals = new Map<Symbol, Global>();
  private readonly work: (() => void)[] = [];

  constructor(readonly checker: CheckedProgram) {
    this.options = checker.options;
    this.target = checker.options.target;
    this.tracesNatively = checker.isDefined("nimtsNativeTraces");
    this.traits = new Traits(checker);
    this.captures = new Captures(checker);
  }

  /** Work runs in the order in which it was added. */
  later(work: () => void): void {
    this.work.push(work);
  }

  finishWork(): void {
    for (const work of this.work) work();
    this.work.length = 0;
  }

  routine(symbol: Symbol): Routine {
    const known = this.routinesBySymbol.get(symbol);
    if (known) return known;
    const routine = new Routine(symbol.name.text, symbol.type, symbol.module);
    routine.symbol = symbol;
    this.routinesBySymbol.set(symbol, routine);
    if (symbol.has(SymbolFlag.ImportC)) return routine;
    const { inlining } = symbol.attributes;
    routine.inlining = inlining !== "never" && symbol.switches & Switch.IgnoreInline ? undefined : inlining;
    routine.exportedName = exportedNameOf(symbol);
    this.routines.push(routine);
    this.later(() => this.lowerBody(routine, symbol));
    return routine;
  }

  private lowerBody(routine: Routine, symbol: Symbol): void {
    const body = this.checker.bodyOf(symbol);
    if (!body) fail(symbol.position, `implementation of '${symbol.name.text}' expected`);
    this.build(routine, (builder) => translateRoutine(builder, symbol, body));
  }

  /** Gives a routine the statements that `write` returns, and runs the passes over them. */
  build(routine: Routine, write: (builder: Builder) => Routine["body"]): void {
    const builder = new Builder(this, routine);
    try {
      routine.body = write(builder);
      runPasses(routine, this);
    } catch (error) {
      if (!(error instanceof Error) || error instanceof InternalError || error instanceof RangeError) throw error;
      throw new InternalError(builder.position, `${error.message} (lowering '${routine.name}')`, { cause: error });
    }
  }

  /** Writes the body of a routine that the compiler makes up. `write` returns its result, if it has one. */
  define(routine: Routine, write: (builder: Builder, ...parameters: Expression[]) => Expression | void): void {
    routine.parameters = passedParameters(routine.signature).map((parameter) =>
      Object.assign(new Local(parameter.name.text, parameter.type), { isParameter: true }),
    );
    this.build(routine, (builder) => {
      builder.return(write(builder, ...routine.parameters.map(local)) ?? undefined);
      return builder.finish();
    });
  }

  /** The one routine for `key`, which `write` defines once the routines asked for before it are lowered. */
  derive(
    key: string,
    describe: () => { name: string; signature: Type },
    write: (builder: Builder, ...parameters: Expression[]) => Expression | void,
  ): Routine {
    const known = this.derived.get(key);
    if (known) return known;
    const { name, signature } = describe();
    const routine = new Routine(name, signature, undefined);
    routine.isDerived = true;
    this.derived.set(key, routine);
    this.routines.push(routine);
    this.later(() => this.define(routine, write));
    return routine;
  }

  global(symbol: Symbol): Global {
    let variable = this.globals.get(symbol);
    if (!variable) {
      const storage = symbol.has(SymbolFlag.ThreadLocal) ? "threadLocal" : "variable";
      variable = new Global(symbol.name.text, symbol.type, storage, symbol.module);
      variable.symbol = symbol;
      if (!symbol.has(SymbolFlag.ImportC)) variable.exportedName = exportedNameOf(symbol);
      this.globals.set(symbol, variable);
    }
    return variable;
  }

  runtimeRoutine(name: RuntimeRoutine): Routine {
    let routine = this.runtimeRoutines.get(name);
    if (!routine) this.runtimeRoutines.set(name, (routine = this.routine(this.checker.systemSymbol(name))));
    return routine;
  }

  reaches(name: RuntimeRoutine): boolean {
    return this.routinesBySymbol.has(this.checker.systemSymbol(name));
  }

  runtimeVariable(name: RuntimeVariable): Expression {
    return global(this.global(this.checker.systemSymbol(name)));
  }

  runtimeType(name: RuntimeType): Type {
    const { type } = this.checker.systemSymbol(name);
    return type.kind === TypeKind.TypeDesc ? type.element : type;
  }
}

/** A word for a type, to make the names of derived routines readable. */
export function typeWord(type: Type): string {
  const name = (type.origin?.generic.symbol ?? type.symbol)?.name.text.split(":")[0];
  if (name) return name;
  return TypeKind[type.kind] + (type.element.kind === TypeKind.Void ? "" : typeWord(type.element));
}
