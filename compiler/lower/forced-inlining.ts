/** A C compiler rejects a forced inlining that it cannot carry out, so such routines get the hint alone. */
import type { Routine } from "../ir/ir.ts";
import type { Lowering } from "./lowering.ts";

function forcedCallees({ body }: Routine): Routine[] {
  return (body ?? []).flatMap((statement) =>
    statement.kind === "call" && statement.callee.kind === "routine" && statement.callee.routine.inlining === "force"
      ? [statement.callee.routine]
      : [],
  );
}

function reachesItself(routine: Routine): boolean {
  const reached = new Set(forcedCallees(routine));
  for (const each of reached) for (const callee of forcedCallees(each)) reached.add(callee);
  return reached.has(routine);
}

export function preventEndlessInlining({ routines, checker }: Lowering): void {
  for (const routine of routines.filter((each) => each.inlining === "force" && reachesItself(each))) {
    routine.inlining = "hint";
    if (routine.symbol?.attributes.inlining !== "force") continue;
    checker.report(
      "warning",
      "CannotInline",
      routine.symbol.position,
      `'${routine.name}' is recursive, so it cannot always be inlined`,
    );
  }
}
