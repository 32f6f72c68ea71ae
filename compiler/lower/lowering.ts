/** The state of lowering one program: the routines and globals that have been asked for, and the work that is left. */
import type { Profile } from "../../targets/profile.ts";
import { fail, InternalError } from "../diagnostics/diagnostic.ts";
import { codeValue, global, local } from "../ir/build.ts";
import { Global, Local, Routine, type Demand, type Expression, type TopLevelText } from "../ir/ir.ts";
import { passedParameters } from "../ir/passing.ts";
import { Switch, type CompilerOptions } from "../options.ts";
import type { CheckedProgram } from "../sem/model/program.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { exactTypeKey } from "../sem/model/type-identity.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { Node } from "../syntax/node.ts";
import { noPosition } from "../syntax/source.ts";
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

/** What the C of a routine's callers depends on, beyond its signature. */
export interface RoutineFacts {
  readonly canRaise: boolean;
  readonly hasFrame: boolean;
  readonly isUsedAsValue: boolean;
}

/** What an earlier build has lowered. */
export interface EarlierWork {
  readonly demands: readonly Demand[];
  factsOf(key: string): RoutineFacts | undefined;
  /** Whether a routine's C is still right. */
  keeps(key: string): boolean;
}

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
  readonly demands: Set<Demand>;
  /** The variables to destroy when the program ends, in the order of their declaration. */
  readonly ownedGlobals = new Set<Global>();
  /** The `{.global.}` variables of routines, with the values that they get at start-up. */
  readonly routineGlobals = new Map<Symbol, Node>();

  private current: Routine | undefined = undefined;
  private readonly routinesBySymbol = new Map<Symbol, Routine>();
  private readonly runtimeRoutines = new Map<RuntimeRoutine, Routine>();
  private readonly derived = new Map<string, Routine>();
  private readonly globals = new Map<Symbol, Global>();
  private readonly work: (() => void)[] = [];

  constructor(
    readonly checker: CheckedProgram,
    private readonly earlier?: EarlierWork,
  ) {
    this.demands = new Set(earlier?.demands);
    this.options = checker.options;
    this.target = checker.options.target;
    this.tracesNatively = checker.isDefined("nimtsNativeTraces");
    this.traits = new Traits(checker);
    this.captures = new Captures(checker);
  }

  /** Notes a need of the routine that is being lowered. */
  demand(demand: Demand): void {
    this.demands.add(demand);
    this.current?.demands.add(demand);
  }

  /** A routine's address as a value. */
  addressOf(routine: Routine): Expression {
    this.demand(`address ${routine.key}`);
    return codeValue(routine);
  }

  /** Has a `{.global.}` variable of a routine get its value at start-up. */
  initializeAtStart(variable: Symbol, value: Node): void {
    this.demand(`global ${this.checker.keys.of(variable)}`);
    this.routineGlobals.set(variable, value);
  }

  /** Notes that the routine being lowered holds the code of `source`, which may be itself. */
  noteCodeOf(source: Symbol): void {
    for (const path of this.checker.linesOf(source)) this.current?.lines.add(path);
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
    const routine = new Routine(symbol.name.text, symbol.type, symbol.module, this.checker.keys.of(symbol));
    routine.symbol = symbol;
    this.routinesBySymbol.set(symbol, routine);
    if (symbol.has(SymbolFlag.ImportC)) return routine;
    const { inlining } = symbol.attributes;
    routine.inlining = inlining !== "never" && symbol.switches & Switch.IgnoreInline ? undefined : inlining;
    routine.exportedName = exportedNameOf(symbol);
    // Lowering a closure or an iterator lays out types that others use, and forced inlining is judged on bodies.
    const mayBeKept =
      symbol.owner?.kind === SymbolKind.Module && symbol.kind !== SymbolKind.Iterator && routine.inlining !== "force";
    this.add(routine, mayBeKept, () => this.lowerBody(routine, symbol));
    return routine;
  }

  private add(routine: Routine, mayBeKept: boolean, lower: () => void): void {
    this.routines.push(routine);
    const facts = this.earlier?.factsOf(routine.key);
    if (facts) routine.isUsedAsValue = facts.isUsedAsValue;
    if (!facts || !mayBeKept || !this.earlier?.keeps(routine.key)) return this.later(lower);
    Object.assign(routine, {
      isKept: true,
      body: [{ kind: "return", source: undefined, isFailure: false }],
      canRaise: facts.canRaise,
    });
    if (facts.hasFrame) routine.frame = { name: routine.name, position: noPosition };
  }

  private lowerBody(routine: Routine, symbol: Symbol): void {
    const body = this.checker.bodyOf(symbol);
    if (!body) fail(symbol.position, `implementation of '${symbol.name.text}' expected`);
    this.build(routine, (builder) => {
      this.noteCodeOf(symbol);
      if (symbol.name.text === "nimUsesThreads" && symbol.module?.isLibrary) this.demand("threads");
      return translateRoutine(builder, symbol, body);
    });
  }

  /** Gives a routine the statements that `write` returns, and runs the passes over them. */
  build(routine: Routine, write: (builder: Builder) => Routine["body"]): void {
    const builder = new Builder(this, routine);
    const outer = this.current;
    this.current = routine;
    try {
      routine.body = write(builder);
      if (routine.frame) this.demand("frames");
      const file = routine.symbol?.position.file ?? routine.module?.file;
      if (file && (routine.frame || this.options.lineDirectives)) routine.lines.add(file.path);
      runPasses(routine, this);
    } catch (error) {
      if (!(error instanceof Error) || error instanceof InternalError || error instanceof RangeError) throw error;
      throw new InternalError(builder.position, `${error.message} (lowering '${routine.name}')`, { cause: error });
    } finally {
      this.current = outer;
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

  /**
   * The one routine of a name for a type, which `write` defines once the routines asked for before it are lowered.
   * `detail` is whatever else its body depends on.
   */
  derive(
    { verb, type, detail = "" }: { verb: string; type: Type; detail?: string },
    signature: () => Type,
    write: (builder: Builder, ...parameters: Expression[]) => Expression | void,
  ): Routine {
    const name = `${verb}_${typeWord(type)}`;
    const key = `${name} ${exactTypeKey(type)} ${detail}`;
    const known = this.derived.get(key);
    if (known) return known;
    const stableKey = digest(`${name} ${this.checker.keys.ofType(type)} ${detail}`);
    const routine = new Routine(name, signature(), undefined, stableKey);
    routine.isDerived = true;
    this.derived.set(key, routine);
    this.add(routine, true, () => this.define(routine, write));
    return routine;
  }

  global(symbol: Symbol): Global {
    let variable = this.globals.get(symbol);
    if (!variable) {
      const storage = symbol.has(SymbolFlag.ThreadLocal) ? "threadLocal" : "variable";
      variable = new Global(symbol.name.text, symbol.type, storage, symbol.module, this.checker.keys.of(symbol));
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
