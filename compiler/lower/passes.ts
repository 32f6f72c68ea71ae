/**
 * The passes over a routine, in order. Translation (`translate/`) comes before them: it has expanded inline iterators,
 * put captured variables into environments, and written out every check and every way out of a scope.
 */
import type { Routine, Statement } from "../ir/ir.ts";
import { FlowGraph } from "../ir/walk.ts";
import type { Lowering } from "./lowering.ts";
import { inferCursors } from "./passes/cursors.ts";
import { removeIdleHooks } from "./passes/idle-hooks.ts";
import { insertHooks } from "./passes/insert-hooks.ts";
import { findMoves } from "./passes/moves.ts";
import { makeResumable } from "./passes/resumable.ts";
import { Loans } from "./places.ts";

/** A routine as the passes see it. Each replaces `body`, or statements in it. */
export interface Subject {
  readonly routine: Routine;
  readonly lowering: Lowering;
  body: Statement[];
  /** For `body` as it is now. */
  flow(): FlowGraph;
  loans(): Loans;
  forgetLoans(): void;
}

const passes: readonly ((subject: Subject) => void)[] = [
  inferCursors, // A variable whose source outlives it unchanged borrows the value, and is not destroyed.
  findMoves, // Every transfer is a `take` or a `copy`; a moved source is followed by its `reset`.
  removeIdleHooks, // No empty value is destroyed, and none is made for nobody to see.
  makeResumable, // A closure iterator keeps its locals in its state, and has no `suspend`.
  insertHooks, // Only statements that C has are left.
];

export function runPasses(routine: Routine, lowering: Lowering): void {
  let flow: FlowGraph | undefined;
  let loans: Loans | undefined;
  const subject: Subject = {
    routine,
    lowering,
    body: routine.body ?? [],
    flow: () => (flow?.body === subject.body ? flow : (flow = new FlowGraph(subject.body))),
    loans: () => (loans ??= new Loans(subject.body, lowering.traits)),
    forgetLoans: () => (loans = undefined),
  };
  for (const pass of passes) pass(subject);
  routine.body = subject.body;
}
