import { CompileError, InternalError, type Diagnostic } from "../diagnostics/diagnostic.ts";
import { Evaluator } from "../eval/index.ts";
import type { Host } from "../host.ts";
import { Switch, type CompilerOptions } from "../options.ts";
import type { BuildInput } from "../result.ts";
import { nameOf } from "../syntax/name.ts";
import type { Node } from "../syntax/node.ts";
import { noPosition, type ByteString, type Position } from "../syntax/source.ts";
import { Analysis } from "./analysis/index.ts";
import { Usage } from "./analysis/unused.ts";
import type { Context, Settings } from "./context.ts";
import { defineKey, initialDefines } from "./defines.ts";
import { CheckedArguments } from "./expressions/checked-arguments.ts";
import type { Ledger } from "./ledger.ts";
import type { CheckedProgram, HookKind, MacroServices, Module } from "./model/program.ts";
import { StableKeys } from "./model/stable-keys.ts";
import { isRoutine, SymbolKind, type Symbol } from "./model/symbol.ts";
import type { Type } from "./model/type.ts";
import { ModuleLoader } from "./modules/loader.ts";
import { bodyOf, routineDefinitionOf, type RoutineSource } from "./routines/bodies.ts";
import { HookTable } from "./routines/hooks.ts";
import { instantiateOverrides } from "./routines/methods.ts";
import { placeText } from "./scopes/lookup-errors.ts";
import { settle } from "./scopes/lookup.ts";
import type { Scope } from "./scopes/scope.ts";
import { bindSymbol } from "./templates/binding.ts";
import { substituteTemplate } from "./templates/expansion.ts";
import type { GenericSource } from "./types/generic-types.ts";
import { Match, Relation } from "./types/relation.ts";
import { resolvedDefinition } from "./types/resolved-definitions.ts";

/** Warnings and hints that show only when asked for. */
const offByDefault = new Set([
  "provefield",
  "proveindex",
  "gcunsafe",
  "anyenumconv",
  "resultused",
  "bareexcept",
  "performance",
  "stdprefix",
  "convfromxtoitselfnotneeded",
]);

/** The state that the checking of a whole program shares. The rules themselves are functions over a `Context`. */
export class Checker implements MacroServices, CheckedProgram {
  readonly diagnostics: Diagnostic[] = [];
  readonly buildInputs: BuildInput[] = [];
  readonly exported: Symbol[] = [];
  readonly userRoutines: Symbol[] = [];
  readonly methods: Symbol[] = [];
  /** With the place of each one's declaration. */
  readonly genericMethods = new Map<Symbol, Context>();
  /** The objects that `package.Name = object` has announced, by that name, until a `{.package.}` definition completes them. */
  readonly announcedObjects = new Map<string, Type>();
  readonly defines: Map<string, ByteString>;
  readonly initialSettings: Settings;
  readonly loader: ModuleLoader;
  readonly analysis: Analysis;
  readonly hooks = new HookTable();
  readonly keys = new StableKeys();
  /** Present in a build, whose work the next one may keep. */
  ledger: Ledger | undefined = undefined;

  readonly routines = new Map<Symbol, RoutineSource>();
  readonly generics = new Map<Type, GenericSource>();
  /** Where each type definition, concept and type with a late part was declared. */
  readonly homes = new Map<Node, Context>();
  /** Types whose bodies are still to be checked, each with the work that does it. */
  readonly incomplete = new Map<Type, () => void>();
  /** Routines that were declared without a body. */
  readonly forwarded = new Set<Symbol>();
  readonly checkedArguments = new CheckedArguments();
  /** The pairs of a concept and a type whose match is being worked out or has succeeded. */
  readonly conceptMatches = new Map<string, readonly Type[] | undefined>();
  /** The scopes of the concept bodies that each type has matched. */
  readonly conceptScopes = new Map<Type, Scope[]>();
  /** The rewrite rules whose results are being checked. A rule does not apply to its own result. */
  readonly rewriting = new Set<Symbol>();
  /** The bindings that the concept being matched is inferring. */
  inference: Relation | undefined = undefined;

  /** That of the module being checked, if it is one of the project's own. */
  usage: Usage | undefined = undefined;
  /** The node that is being checked, for reporting a crash. */
  position: Position = noPosition;
  /** The calls whose expansions and instances are being checked, outermost first. */
  trail: Position[] = [];
  /** The context of the innermost macro call or constant that is being evaluated. */
  evaluating: Context | undefined = undefined;
  /** Sees each top-level statement as soon as it is checked, which is when a script runs it. */
  afterStatement: ((context: Context, checked: Node) => void) | undefined = undefined;
  /** Whether the check goes on after a routine's body has failed. */
  collectsErrors = false;
  typeSectionDepth = 0;
  instantiationDepth = 0;
  expansionCount = 0;
  private trialDepth = 0;
  private analysing: Context | undefined = undefined;
  private startedEvaluator: Evaluator | undefined;

  constructor(
    readonly options: CompilerOptions,
    readonly host: Host,
  ) {
    this.defines = initialDefines(options, host);
    const features = new Set(options.experimental.map(defineKey));
    this.initialSettings = { switches: options.switches, messages: options.messages, features, pushes: [] };
    this.loader = new ModuleLoader(this);
    this.analysis = new Analysis(this);
  }

  checkProgram(): CheckedProgram {
    this.loader.loadMain();
    instantiateOverrides(this);
    return this;
  }

  get modules(): readonly Module[] {
    return this.loader.finished;
  }

  get evaluator(): Evaluator {
    return (this.startedEvaluator ??= new Evaluator(this));
  }

  /** How often compile-time code has touched what lasts from one evaluation to the next. */
  get stateAccesses(): number {
    return this.startedEvaluator?.stateAccesses ?? 0;
  }

  /** Whether an error would only make `compiles` false or rule out an overload. */
  get isTrial(): boolean {
    return this.trialDepth > 0;
  }

  /** The result of `work`, or the fault that it found in the program. */
  attempt<T>(work: () => T): T | CompileError {
    try {
      return work();
    } catch (error) {
      if (error instanceof CompileError && !error.isFatal) return error;
      throw error;
    }
  }

  /** Runs work that the rest of the program does not depend on. If errors are collected, its fault does not end the check. */
  recovering(work: () => void): void {
    if (!this.collectsErrors || this.isTrial || this.trail.length > 0) return work();
    const result = this.attempt(work);
    if (result instanceof CompileError) this.reportError(result);
  }

  /** A fault inside the bundled library is shown at the user's call that led there, which is what they can change. */
  reportError(error: CompileError): void {
    const diagnostic = error.toDiagnostic();
    const isInLibrary = ({ file }: Position): boolean => this.loader.paths.isInLibrary(file.path);
    const call = isInLibrary(diagnostic.position) ? diagnostic.trail.findLastIndex((place) => !isInLibrary(place)) : -1;
    if (call < 0) return void this.diagnostics.push(diagnostic);
    const notes = [...diagnostic.notes, `found in the library, at ${placeText(diagnostic.position)}`];
    this.diagnostics.push({
      ...diagnostic,
      position: diagnostic.trail[call],
      trail: diagnostic.trail.slice(0, call),
      notes,
    });
  }

  /** Like `attempt`, for work whose faults and warnings nobody will see. */
  trial<T>(work: () => T): T | undefined {
    this.trialDepth++;
    try {
      const result = this.attempt(work);
      return result instanceof CompileError ? undefined : result;
    } finally {
      this.trialDepth--;
    }
  }

  /** Runs work that has nothing to do with what is being checked now: another module, or a library body. */
  isolated<T>(work: () => T): T {
    const { trail, typeSectionDepth, inference, trialDepth } = this;
    Object.assign(this, { trail: [], typeSectionDepth: 0, inference: undefined, trialDepth: 0 });
    try {
      return work();
    } finally {
      Object.assign(this, { trail, typeSectionDepth, inference, trialDepth });
    }
  }

  /** Runs the check of an expansion or an instance, so that an error inside it names the call. */
  following<T>(call: Position, work: () => T): T {
    const { trail } = this;
    if (trail.length >= this.options.limits.expansionDepth) {
      throw new CompileError(
        call,
        "template/macro instantiation too nested",
        ["--maxExpansionDepth raises the limit"],
        true,
      );
    }
    trail.push(call);
    try {
      return work();
    } catch (error) {
      if (error instanceof CompileError && error.trail.length < 20) error.trail.unshift(call);
      throw error;
    } finally {
      trail.pop();
    }
  }

  /** Runs compile-time code that may call back with questions about the place where it runs. */
  evaluateIn<T>(context: Context, work: (evaluator: Evaluator) => T): T {
    const outer = this.evaluating;
    this.evaluating = context;
    try {
      return work(this.evaluator);
    } finally {
      this.evaluating = outer;
    }
  }

  reportIn(
    context: Context | undefined,
    severity: "warning" | "hint",
    code: string,
    position: Position,
    message: ByteString,
  ): void {
    this.reportUnder(context?.frame.settings ?? this.initialSettings, severity, code, position, message);
  }

  reportUnder(
    { switches, messages }: Settings,
    severity: "warning" | "hint",
    code: string,
    position: Position,
    message: ByteString,
  ): void {
    const key = code.toLowerCase();
    const state = messages.get(key) ?? (offByDefault.has(key) ? "off" : "on");
    if (state === "off" || (code !== "User" && this.loader.paths.isInLibrary(position.file.path))) return;
    if (state === "error") throw new CompileError(position, `${message} [${code}]`);
    if (this.isTrial || (switches & (severity === "warning" ? Switch.Warnings : Switch.Hints)) === 0) return;
    this.ledger?.noteMessage();
    const isRepeat = this.diagnostics.some((known) => known.position === position && known.message === message);
    if (!isRepeat) this.diagnostics.push({ severity, code, position, message, notes: [], trail: [] });
  }

  /** Runs a flow analysis under the settings of the code that it looks at. */
  analyse(context: Context, work: (analysis: Analysis) => void): void {
    const outer = this.analysing;
    this.analysing = context;
    try {
      work(this.analysis);
    } finally {
      this.analysing = outer;
    }
  }

  report(severity: "warning" | "hint", code: string, position: Position, message: ByteString): void {
    this.reportIn(this.analysing ?? this.evaluating, severity, code, position, message);
  }

  isEnabled(feature: string): boolean {
    const { features } = (this.analysing ?? this.evaluating)?.frame.settings ?? this.initialSettings;
    return features.size > 0 && features.has(defineKey(feature));
  }

  isDefined(name: string): boolean {
    return this.defines.has(defineKey(name));
  }

  bodyOf(routine: Symbol): Node | undefined {
    return bodyOf(this, settle(routine));
  }

  linesOf(routine: Symbol): Iterable<string> {
    return this.ledger?.linesOf(routine) ?? [];
  }

  noteLine(position: Position): void {
    this.ledger?.noteLine(this.evaluating?.owner, position);
  }

  noteClock(): void {
    if (this.ledger) this.ledger.obstacle = "the program reads the time of its build";
  }

  findSystemSymbol(name: string): Symbol | undefined {
    const symbol = this.loader.system.find(nameOf(name).key, true).at(0);
    return symbol && settle(symbol);
  }

  systemSymbol(name: string): Symbol {
    const symbol = this.findSystemSymbol(name);
    if (!symbol) throw new InternalError(this.position, `system lacks '${name}'`);
    return symbol;
  }

  hookOf(type: Type, kind: HookKind): Symbol | undefined {
    return this.hooks.find(this, type, kind);
  }

  private get macroSite(): Context {
    if (!this.evaluating) throw new InternalError(this.position, "no compile-time code is running");
    return this.evaluating;
  }

  get currentOwner(): Symbol {
    return this.macroSite.owner;
  }

  expandTemplate(template: Symbol, argumentNodes: readonly Node[], position: Position): Node {
    return substituteTemplate(this, settle(template), argumentNodes, undefined, position);
  }

  bindSymbol(name: ByteString, rule: "closed" | "open" | "forceOpen", position: Position): Node {
    return bindSymbol(this.macroSite, nameOf(name), rule, position);
  }

  implementationOf(symbol: Symbol): Node | undefined {
    if (isRoutine(settle(symbol).kind)) return routineDefinitionOf(this, symbol);
    // An enum field stands for the text that it was given, if any.
    if (symbol.kind === SymbolKind.EnumField) return symbol.value?.text === symbol.name.text ? undefined : symbol.value;
    const { declaration } = symbol;
    const home = declaration && this.homes.get(declaration);
    return home ? resolvedDefinition(home, declaration, symbol) : declaration;
  }

  matchesType(formal: Type, actual: Type): boolean {
    return new Relation(this.macroSite).relate(formal, actual) !== Match.None;
  }
}
