/**
 * Notes what the check of each top-level routine body has to do with the rest of the program, so that a later build
 * can tell which bodies it may leave out. In such a build it is also what leaves them out. docs/rebuilds.md has the rules.
 */
import { NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import { plainStatements, type BodyLog, type Extent } from "../syntax/outline.ts";
import type { ParseOptions } from "../syntax/reader.ts";
import type { Position, SourceFile } from "../syntax/source.ts";
import type { Checker } from "./checker.ts";
import { SymbolKind, type Symbol } from "./model/symbol.ts";
import type { Type } from "./model/type.ts";

/** An attempt to make an instance of a generic. */
export interface Instantiation {
  readonly generic: Symbol | Type;
  readonly types: readonly Type[];
  /** The `index` of the task that made it. */
  readonly task: number;
  /** Absent if the attempt failed. */
  instance?: Symbol | Type;
  /** Another task has used the instance. */
  isShared: boolean;
}

/** A stretch of the checker's work. */
class Task {
  /** The files whose line numbers it has read. */
  readonly lines = new Set<string>();
  /** It reads or changes state that outlasts it. */
  hasEffects = false;
  /** It shows the user something, which each build must show. */
  hasMessages = false;

  constructor(readonly index: number) {}
}

/** The check of one body. */
export class BodyTask extends Task {
  /** Other code has looked into the body: to run it, to show it to a macro, or to infer its effects. */
  isObserved = false;

  constructor(
    index: number,
    readonly routine: Symbol,
    readonly file: string,
    /** Its place among the bodies of its file. */
    readonly ordinal: number,
    readonly isSkipped: boolean,
  ) {
    super(index);
  }
}

export interface ParsedFile {
  readonly file: SourceFile;
  readonly options: ParseOptions;
  readonly bodies: readonly Extent[];
}

/** By file: the bodies to leave out, by their ordinals. */
export type Omissions = ReadonlyMap<string, ReadonlyMap<number, Extent>>;

function outermostRoutine(symbol: Symbol): Symbol | undefined {
  if (symbol.kind === SymbolKind.Module || !symbol.owner) return undefined;
  return symbol.owner.kind === SymbolKind.Module ? symbol : outermostRoutine(symbol.owner);
}

export class Ledger {
  /** All that is checked outside the bodies, which every build does. */
  private readonly topLevel = new Task(-1);
  /** What is checked because the back end asks for it. */
  private readonly late = new Task(Number.MAX_SAFE_INTEGER);
  readonly instantiations: Instantiation[] = [];
  readonly bodies: BodyTask[] = [];
  readonly files = new Map<string, ParsedFile>();
  /** Files whose line numbers may have gone anywhere in the program. */
  readonly fixedFiles = new Set<string>();
  /** Bodies that were left out, and then asked for. */
  readonly missed = new Set<BodyTask>();
  /** Why the next build cannot rely on this one. */
  obstacle: string | undefined = undefined;

  private current: Task = this.topLevel;
  private readonly byRoutine = new Map<Symbol, BodyTask>();
  private readonly definitions = new Map<Node, { file: SourceFile; ordinal: number; extent: Extent }>();
  private readonly plainIncludes = new Set<Node>();
  private readonly instances = new Map<Symbol | Type, Instantiation>();
  private readonly linesByRoutine = new Map<Symbol, Set<string>>();

  constructor(
    private readonly checker: Checker,
    private readonly omissions: Omissions,
  ) {}

  /** Parses a file of the user's, which `include` names if `includer` is given. */
  parse(file: SourceFile, options: ParseOptions, includer: Node | undefined, parse: (log: BodyLog) => Node): Node {
    const isPlain = !includer || this.plainIncludes.has(includer);
    const omitted = isPlain ? this.omissions.get(file.path) : undefined;
    const log = { skipped: new Map(omitted?.values()), parsed: new Map<Node, Extent>() };
    const tree = parse(log);
    const bodies: Extent[] = [];
    for (const statement of isPlain ? plainStatements(tree) : []) {
      if (statement.kind === NodeKind.IncludeStmt) this.plainIncludes.add(statement);
      const extent = log.parsed.get(statement);
      if (extent) this.definitions.set(statement, { file, ordinal: bodies.push(extent) - 1, extent });
    }
    if (bodies.length > 0 || !this.files.has(file.path)) {
      if (this.files.has(file.path)) this.obstacle = "a file with routines is included twice";
      this.files.set(file.path, { file, options, bodies });
    } else if (this.files.get(file.path)?.bodies.length) this.obstacle = "a file with routines is included twice";
    return tree;
  }

  /** Checks a body that nothing below it needs in order to be checked, unless this build leaves it out. */
  checkBody(routine: Symbol, definition: Node, check: () => void): void {
    const { checker } = this;
    const written = this.definitions.get(definition);
    if (!written || this.current !== this.topLevel) return check();
    const { file, ordinal, extent } = written;
    const task = new BodyTask(
      this.bodies.length,
      routine,
      file.path,
      ordinal,
      this.omissions.get(file.path)?.has(ordinal) === true,
    );
    this.bodies.push(task);
    this.byRoutine.set(routine, task);
    if (task.isSkipped) return;
    checker.keys.setBodyText(routine, file.text.slice(...extent));
    const { expansionCount } = checker;
    const before = this.lastingState();
    this.current = task;
    try {
      check();
    } finally {
      this.current = this.topLevel;
    }
    task.hasEffects ||= this.lastingState() !== before;
    if (task.hasEffects) for (const path of task.lines) this.fixedFiles.add(path);
    // The names that templates make below the body are then the same with it and without it.
    else checker.expansionCount = expansionCount;
  }

  /** Grows with each change to what the checker keeps in lists for the whole program. */
  private lastingState(): number {
    const { buildInputs, exported, methods, conceptMatches, conceptScopes, stateAccesses } = this.checker;
    return (
      buildInputs.length + exported.length + methods.length + conceptMatches.size + conceptScopes.size + stateAccesses
    );
  }

  endCheck(): void {
    this.current = this.late;
  }

  /** Notes a request for a routine's checked body, and tells whether this build lacks it. */
  lacksBody(routine: Symbol): boolean {
    if (this.checker.evaluating) for (const path of this.linesOf(routine) ?? []) this.fixedFiles.add(path);
    const task = this.byRoutine.get(routine);
    if (!task || task === this.current) return false;
    task.isObserved ||= this.current !== this.late;
    if (task.isSkipped) this.missed.add(task);
    return task.isSkipped;
  }

  noteEffect(): void {
    this.current.hasEffects = true;
  }

  noteMessage(): void {
    this.current.hasMessages = true;
  }

  /** Notes that a line number has become a value in the code of `owner`. */
  noteLine(owner: Symbol | undefined, { file }: Position): void {
    if (!this.files.has(file.path)) return;
    this.current.lines.add(file.path);
    const routine = owner && outermostRoutine(owner);
    if (!routine || this.checker.routines.get(routine)?.state !== "checking") this.fixedFiles.add(file.path);
    else this.linesByRoutine.set(routine, (this.linesByRoutine.get(routine) ?? new Set<string>()).add(file.path));
  }

  /** The files whose line numbers are values in a routine's checked body. */
  linesOf(routine: Symbol): ReadonlySet<string> | undefined {
    return this.linesByRoutine.size === 0 ? undefined : this.linesByRoutine.get(outermostRoutine(routine) ?? routine);
  }

  /** Notes an attempt at a new instance. What it returns is to be given the instance, or nothing if that has failed. */
  noteInstantiation(generic: Symbol | Type, types: readonly Type[]): (instance?: Symbol | Type) => void {
    const made: Instantiation = { generic, types, task: this.current.index, isShared: false };
    this.instantiations.push(made);
    return (instance) => {
      made.instance = instance;
      if (instance) this.instances.set(instance, made);
    };
  }

  noteUse(instance: Symbol | Type): void {
    const made = this.instances.get(instance);
    if (made && made.task !== this.current.index) made.isShared = true;
  }
}
