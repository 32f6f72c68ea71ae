/** Ways to look through statements and expressions, and to follow control flow. */
import type { Expression, Failure, Label, Local, Statement, VerbatimPart } from "./ir.ts";

export const isExpressionPart = (part: VerbatimPart): part is Expression =>
  typeof part !== "string" && part.kind !== "type";

/** The place that a statement writes or destroys. */
export const targetOf = (statement: Statement): Expression | undefined =>
  "target" in statement ? statement.target : undefined;

const none: readonly Expression[] = [];

/** The expressions of a statement other than its target. */
export function inputsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "assign":
    case "transfer":
    case "switch":
      return [statement.source];
    case "return":
    case "suspend":
      return statement.source ? [statement.source] : none;
    case "call":
      return [statement.callee, ...statement.operands];
    case "copyBytes":
    case "clearBytes":
    case "checked":
      return statement.operands;
    case "branch":
      return [statement.condition];
    case "check":
      return [statement.condition, ...statement.failure.operands];
    case "verbatim":
      return statement.parts.filter(isExpressionPart);
    default:
      return none;
  }
}

export function visitExpression(value: Expression, visit: (value: Expression) => void): void {
  visit(value);
  for (const operand of value.operands) visitExpression(operand, visit);
}

/** Visits every expression in a statement, and every one inside those. */
export function visitStatement(statement: Statement, visit: (value: Expression) => void): void {
  const target = targetOf(statement);
  if (target) visitExpression(target, visit);
  for (const input of inputsOf(statement)) visitExpression(input, visit);
}

/** A statement in which each local that `replace` has an answer for is replaced. */
export function substitute(statement: Statement, replace: (local: Local) => Expression | undefined): Statement {
  const rewrite = (value: Expression): Expression => {
    if (value.kind !== "local") {
      return value.operands.length === 0 ? value : { ...value, operands: value.operands.map(rewrite) };
    }
    const replacement = replace(value.local);
    return replacement ? { ...replacement, type: value.type } : value;
  };
  const rewriteFailure = (failure: Failure): Failure => ({ ...failure, operands: failure.operands.map(rewrite) });
  return {
    ...statement,
    ...("target" in statement && statement.target && { target: rewrite(statement.target) }),
    ...("source" in statement && statement.source && { source: rewrite(statement.source) }),
    ...("callee" in statement && { callee: rewrite(statement.callee) }),
    ...("condition" in statement && { condition: rewrite(statement.condition) }),
    ...("operands" in statement && { operands: statement.operands.map(rewrite) }),
    ...("failure" in statement && { failure: rewriteFailure(statement.failure) }),
    ...("parts" in statement && {
      parts: statement.parts.map((each) => (isExpressionPart(each) ? rewrite(each) : each)),
    }),
  } as Statement;
}

export function indexLabels(body: readonly Statement[]): void {
  for (let index = 0; index < body.length; index++) {
    const statement = body[index];
    if (statement.kind === "label") statement.label.index = index;
  }
}

/** The one label that a statement may go to; for a `switch`, its default. */
export function labelOf(statement: Statement): Label | undefined {
  switch (statement.kind) {
    case "jump":
    case "branch":
    case "switch":
      return statement.label;
    case "call":
    case "transfer":
      return statement.onError;
    case "check":
    case "checked":
      return statement.failure.onError;
    default:
      return undefined;
  }
}

export const fallsThrough = ({ kind }: Statement): boolean => kind !== "jump" && kind !== "switch" && kind !== "return";

/** Adds the indices of the statements that can run after the one at `index`. Labels must be indexed. */
export function pushSuccessors(body: readonly Statement[], index: number, into: number[]): void {
  const statement = body[index];
  const label = labelOf(statement);
  if (label) into.push(label.index);
  if (statement.kind === "switch") for (const each of statement.cases) into.push(each.label.index);
  if (fallsThrough(statement) && index + 1 < body.length) into.push(index + 1);
}

/** What a search does at a statement: succeed, give up this path, or go on. */
export type Verdict = "found" | "stop" | "continue";

/** Searches a body along its control flow. Its statements may change, as long as their places and edges stay. */
export class FlowGraph {
  private readonly visited: Uint32Array;
  private searches = 0;
  private earliest: Uint32Array | undefined;
  private jumpsTo: Map<number, number[]> | undefined;

  constructor(readonly body: readonly Statement[]) {
    indexLabels(body);
    this.visited = new Uint32Array(body.length);
  }

  /** Whether some path from just after the statements at `starts` leads to one that `judge` accepts. */
  searchForward(starts: readonly number[], judge: (statement: Statement, index: number) => Verdict): boolean {
    return this.search(starts, judge, (index, into) => pushSuccessors(this.body, index, into));
  }

  searchBackward(start: number, judge: (statement: Statement, index: number) => Verdict): boolean {
    const jumpsTo = (this.jumpsTo ??= this.findJumps());
    return this.search([start], judge, (index, into) => {
      for (const source of jumpsTo.get(index) ?? []) into.push(source);
      if (index > 0 && fallsThrough(this.body[index - 1])) into.push(index - 1);
    });
  }

  /** The lowest index that control can get to from a statement, its own included. */
  earliestFrom(index: number): number {
    return (this.earliest ??= this.findEarliest())[index];
  }

  private findEarliest(): Uint32Array {
    const earliest = Uint32Array.from(this.body, (_statement, index) => index);
    const successors: number[] = [];
    for (let changed = true; changed;) {
      changed = false;
      for (let index = this.body.length - 1; index >= 0; index--) {
        pushSuccessors(this.body, index, successors);
        for (let next = successors.pop(); next !== undefined; next = successors.pop()) {
          if (earliest[next] >= earliest[index]) continue;
          earliest[index] = earliest[next];
          changed = true;
        }
      }
    }
    return earliest;
  }

  private findJumps(): Map<number, number[]> {
    const jumps = new Map<number, number[]>();
    const add = (label: Label, source: number): void => {
      const sources = jumps.get(label.index);
      if (sources) sources.push(source);
      else jumps.set(label.index, [source]);
    };
    this.body.forEach((statement, index) => {
      const label = labelOf(statement);
      if (label) add(label, index);
      if (statement.kind === "switch") for (const each of statement.cases) add(each.label, index);
    });
    return jumps;
  }

  private search(
    starts: readonly number[],
    judge: (statement: Statement, index: number) => Verdict,
    expand: (index: number, into: number[]) => void,
  ): boolean {
    const mark = ++this.searches;
    const pending: number[] = [];
    for (const start of starts) expand(start, pending);
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (this.visited[index] === mark) continue;
      this.visited[index] = mark;
      const verdict = judge(this.body[index], index);
      if (verdict === "found") return true;
      if (verdict === "continue") expand(index, pending);
    }
    return false;
  }
}
