/** Finds the routines that an exception can leave, so that calls of all others need no test. */
import type { Routine, Statement } from "../ir/ir.ts";
import { indexLabels, pushSuccessors } from "../ir/walk.ts";

const cannotRaise = (statement: Statement): boolean =>
  statement.kind === "call" && statement.callee.kind === "routine" && !statement.callee.routine.canRaise;

/** Which statements can run, by what is known of the callees so far. C text may hold labels, so it counts as reached. */
export function reachableStatements(body: readonly Statement[]): Uint8Array {
  indexLabels(body);
  const reached = new Uint8Array(body.length);
  const pending = [0];
  for (let at = 0; at < body.length; at++) if (body[at].kind === "verbatim") pending.push(at);
  for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
    if (reached[at]) continue;
    reached[at] = 1;
    if (cannotRaise(body[at])) pending.push(at + 1);
    else pushSuccessors(body, at, pending);
  }
  return reached;
}

export function findRaisingRoutines(routines: readonly Routine[]): void {
  const callers = new Map<Routine, Set<Routine>>();
  for (const routine of routines) {
    for (const statement of routine.body ?? []) {
      if (statement.kind !== "call" || !statement.onError || statement.callee.kind !== "routine") continue;
      const callee = statement.callee.routine;
      callers.set(callee, (callers.get(callee) ?? new Set<Routine>()).add(routine));
    }
  }
  // Callees tend to be asked for after their callers, so this order settles most routines at the first look.
  const pending = new Set(routines.toReversed());
  for (const routine of pending) {
    pending.delete(routine);
    const { body } = routine;
    if (!body || routine.canRaise) continue;
    const reached = reachableStatements(body);
    routine.canRaise = body.some((statement, at) => reached[at] && statement.kind === "return" && statement.isFailure);
    if (routine.canRaise) for (const caller of callers.get(routine) ?? []) pending.add(caller);
  }
  for (const { body } of routines) {
    for (const statement of body ?? [])
      if (statement.kind === "call" && cannotRaise(statement)) statement.onError = undefined;
  }
}
