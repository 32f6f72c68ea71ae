/** Appends statements to a routine, and keeps track of what must run when control leaves a scope. */
import { address, boolean, code, integer, isPlace, less, local, not, plus } from "../ir/build.ts";
import { Label, Local, type Expression, type Failure, type Routine, type Statement } from "../ir/ir.ts";
import { intType } from "../sem/model/builtin-types.ts";
import { isView, representationOf } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { noPosition, type Position } from "../syntax/source.ts";
import { passedParameters } from "../ir/passing.ts";
import type { Lowering } from "./lowering.ts";
import type { RuntimeRoutine } from "./runtime.ts";

export interface Action {
  /** Runs on every way out, unless `onError` stands in for it. */
  readonly run?: () => void;
  readonly onError?: () => void;
  /** Exceptions stop here. */
  readonly handler?: Label;
  /** The value that `run` destroys. */
  readonly owned?: Local;
  /** For a running exception handler: where it keeps the exception of the one around it. */
  readonly outerException?: Expression;
}

/** A stack of actions that shares its lower entries with the stacks that came before it. */
export class Cleanup {
  /** The out-of-line code that starts with this action, by where it leads. */
  exits: Map<Exit, Label> | undefined = undefined;

  constructor(
    readonly action: Action,
    readonly below: Cleanup | undefined,
    /** Counts the actions of a routine in the order in which they were added. */
    readonly serial: number,
  ) {}
}

/** A label, and the cleanups that are still pending there. */
export interface Exit {
  readonly label: Label;
  readonly cleanups: Cleanup | undefined;
}

export class Builder {
  statements: Statement[] = [];
  cleanups: Cleanup | undefined = undefined;
  position: Position = noPosition;
  /** Where an exception leaves the routine. */
  readonly failure: Exit = { label: new Label(), cleanups: undefined };
  private scopeStart: Cleanup | undefined = undefined;
  private depth = 0;
  private actionCount = 0;
  private readonly outOfLine: Statement[][] = [];

  constructor(
    readonly lowering: Lowering,
    readonly routine: Routine,
  ) {}

  emit(statement: Statement): void {
    this.statements.push(statement);
  }

  assign(target: Expression, source: Expression): void {
    this.emit({ kind: "assign", target, source });
  }

  place(label: Label): void {
    this.emit({ kind: "label", label });
  }

  jump(label: Label): void {
    this.emit({ kind: "jump", label });
  }

  jumpIf(condition: Expression, label: Label): void {
    if (condition.kind !== "integer") this.emit({ kind: "branch", condition, label });
    else if (condition.value) this.jump(label);
  }

  return(source?: Expression): void {
    this.emit({ kind: "return", source, isFailure: false });
  }

  temporary(type: Type): Expression {
    return local(new Local("", type));
  }

  /** A new temporary with the bits of a value. */
  copyOf(value: Expression): Expression {
    const copy = this.temporary(value.type);
    this.assign(copy, value);
    return copy;
  }

  /** An expression that keeps the value's present bits, whatever runs next. */
  snapshot(value: Expression): Expression {
    return isSettled(value) ? value : this.copyOf(value);
  }

  /** An expression that is cheap to repeat. */
  simple(value: Expression): Expression {
    return value.operands.length === 0 ? value : this.copyOf(value);
  }

  addressOf(value: Expression, type?: Type): Expression {
    return address(isPlace(value) || value.kind === "pair" ? value : this.copyOf(value), type);
  }

  when(condition: Expression, then: () => void, otherwise?: () => void): void {
    const [skip, end] = [new Label(), new Label()];
    this.jumpIf(not(condition), skip);
    then();
    if (otherwise) this.jump(end);
    this.place(skip);
    if (!otherwise) return;
    otherwise();
    this.place(end);
  }

  loop(condition: Expression, body: () => void): void {
    const start = new Label();
    this.place(start);
    this.when(condition, () => {
      body();
      this.jump(start);
    });
  }

  /** Runs `body` for each index from `first` up to, but without, `limit`. */
  count(limit: Expression, body: (index: Expression) => void, first: Expression = integer(0)): void {
    const counter = this.temporary(intType);
    this.assign(counter, first);
    this.loop(less(counter, limit), () => {
      body(counter);
      this.assign(counter, plus(counter, integer(1)));
    });
  }

  /** Calls a proc value, or the `code` of a routine. Without a result, what it returns means nothing. */
  call(callee: Expression, operands: readonly Expression[], onError?: Label): Expression {
    const { result } = callee.kind === "routine" ? callee.routine.signature : representationOf(callee.type);
    const target = result.kind === TypeKind.Void ? undefined : this.temporary(result);
    this.emit({ kind: "call", target, callee, operands, onError, position: this.position });
    return target ?? boolean(false);
  }

  /** Calls a routine with places for its `var` parameters. */
  invoke(routine: Routine, operands: readonly Expression[], onError?: Label): Expression {
    const parameters = passedParameters(routine.signature);
    const passed = operands.map((operand, at) =>
      isView(parameters[at].type.kind) ? this.addressOf(operand) : operand,
    );
    return this.call(code(routine), passed, onError);
  }

  runtime(name: RuntimeRoutine, ...operands: Expression[]): Expression {
    return this.invoke(this.lowering.runtimeRoutine(name), operands);
  }

  failureOf(raise: RuntimeRoutine | Routine, operands: readonly Expression[] = []): Failure {
    return {
      raise: typeof raise === "string" ? this.lowering.runtimeRoutine(raise) : raise,
      operands,
      onError: this.lowering.options.panics ? undefined : this.errorLabel(),
      position: this.position,
    };
  }

  failIf(condition: Expression, raise: RuntimeRoutine | Routine, ...operands: Expression[]): void {
    if (condition.kind === "integer" && !condition.value) return;
    this.emit({ kind: "check", condition, failure: this.failureOf(raise, operands) });
  }

  /** Marks the present, so that the actions added from now on can be told from the older ones. */
  get mark(): number {
    return this.actionCount;
  }

  defer(action: Action): void {
    this.cleanups = new Cleanup(action, this.cleanups, this.actionCount++);
  }

  /** Adds an action that runs after those that were added since `mark`. */
  deferBeneath(mark: number, action: Action): void {
    const above = this.popWhile((cleanup) => cleanup.serial >= mark);
    this.defer(action);
    this.restore(above);
  }

  /** Makes the scope destroy a local. */
  own(value: Expression, mark = this.mark): Expression {
    if (value.kind !== "local" || !this.lowering.traits.isManaged(value.type)) return value;
    value.local.owns = true;
    value.local.isHandedOn = false;
    this.deferBeneath(mark, { owned: value.local, run: () => this.emit({ kind: "destroy", target: value }) });
    return value;
  }

  /** Takes over a temporary from the innermost scope, if that owns it. */
  disown(owned: Local): boolean {
    if (!owned.owns || owned.isHandedOn) return false;
    let found = this.cleanups;
    while (found && found !== this.scopeStart && found.action.owned !== owned) found = found.below;
    if (!found || found === this.scopeStart) return false;
    const above = this.popWhile((cleanup) => cleanup !== found);
    this.cleanups = found.below;
    owned.isHandedOn = true;
    this.restore(above);
    return true;
  }

  private popWhile(test: (cleanup: Cleanup) => boolean): Cleanup[] {
    const popped: Cleanup[] = [];
    for (; this.cleanups && test(this.cleanups); this.cleanups = this.cleanups.below) popped.push(this.cleanups);
    return popped;
  }

  private restore(popped: Cleanup[]): void {
    for (const { action, serial } of popped.reverse()) this.cleanups = new Cleanup(action, this.cleanups, serial);
  }

  /** The pending actions, innermost first. */
  pendingActions(): Action[] {
    const actions: Action[] = [];
    for (let cleanup = this.cleanups; cleanup; cleanup = cleanup.below) actions.push(cleanup.action);
    return actions;
  }

  get isOutermostScope(): boolean {
    return this.depth <= 1;
  }

  /** Runs `body`, and then the actions that it added. */
  scope<T>(body: () => T): T {
    const outer = this.scopeStart;
    const start = (this.scopeStart = this.cleanups);
    this.depth++;
    const value = body();
    this.depth--;
    while (this.cleanups && this.cleanups !== start) {
      const { action, below } = this.cleanups;
      this.cleanups = below;
      action.run?.();
    }
    this.scopeStart = outer;
    return value;
  }

  /** Runs `body`, parts of which may be skipped. What it makes the scope own starts empty. */
  conditionally(body: () => void): void {
    const [start, mark] = [this.statements.length, this.mark];
    body();
    for (let cleanup = this.cleanups; cleanup && cleanup.serial >= mark; cleanup = cleanup.below) {
      const { owned } = cleanup.action;
      if (owned) this.statements.splice(start, 0, { kind: "start", target: local(owned) });
    }
  }

  newExit(): Exit {
    return { label: new Label(), cleanups: this.cleanups };
  }

  leave(exit: Exit): void {
    this.jump(this.pathTo(exit));
  }

  /** Where an exception goes from here. */
  errorLabel(): Label {
    return this.pathTo(this.failure);
  }

  /** A label from which the pending actions run, down to those of the exit. */
  private pathTo(exit: Exit): Label {
    const isError = exit === this.failure;
    const missing: Cleanup[] = [];
    let next = exit.label;
    for (let cleanup = this.cleanups; cleanup && cleanup !== exit.cleanups; cleanup = cleanup.below) {
      const known = (isError ? cleanup.action.handler : undefined) ?? cleanup.exits?.get(exit);
      if (known) {
        next = known;
        break;
      }
      missing.push(cleanup);
    }
    if (missing.length === 0) return next;
    const { statements, cleanups, position } = this;
    for (const cleanup of missing.reverse()) {
      const run = (isError ? cleanup.action.onError : undefined) ?? cleanup.action.run;
      const label = run ? new Label() : next;
      (cleanup.exits ??= new Map()).set(exit, label);
      if (!run) continue;
      this.statements = [{ kind: "label", label }];
      this.cleanups = cleanup.below;
      this.scope(run);
      this.jump(next);
      this.outOfLine.push(this.statements);
      next = label;
    }
    Object.assign(this, { statements, cleanups, position });
    return next;
  }

  /** Ends the routine. `onFailure` runs last when an exception leaves it. */
  finish(onFailure?: () => void): Statement[] {
    // Later blocks lead to earlier ones, so in this order most of them fall through.
    for (const block of this.outOfLine.reverse()) for (const statement of block) this.emit(statement);
    this.place(this.failure.label);
    onFailure?.();
    this.emit({ kind: "return", source: undefined, isFailure: true });
    return this.statements;
  }
}

/** Whether no later statement can change the value. A temporary is written only before its first use. */
function isSettled(value: Expression): boolean {
  switch (value.kind) {
    case "local":
      return value.local.symbol === undefined;
    case "global":
    case "dereference":
    case "index":
      return false;
    case "address":
      return value.operands[0].operands.length === 0;
    default:
      return value.operands.every(isSettled);
  }
}
