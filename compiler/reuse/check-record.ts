/** Records the user's files, and what the checker did with the bodies in them. */
import type { Ledger } from "../sem/ledger.ts";
import type { Plan } from "./plan.ts";
import { Obstacle, type BodyRecord, type CheckRecord } from "./record.ts";

/** `earlier` speaks for the bodies that this build has left out. */
export function recordCheck(ledger: Ledger, earlier?: CheckRecord, plan?: Plan): CheckRecord {
  const parsed = [...ledger.files.values()].map(({ file, options, bodies }) => ({ ...file, options, bodies }));
  const files = [...new Map([...(plan?.files ?? []), ...parsed].map((file) => [file.path, file])).values()];
  const fileIndices = new Map(files.map(({ path }, index) => [path, index]));
  const bodies = ledger.bodies.map((task, index): BodyRecord => {
    const before = earlier?.bodies.at(index);
    const file = fileIndices.get(task.file) ?? -1;
    if (
      earlier &&
      (earlier.bodies.length !== ledger.bodies.length || before?.file !== file || before.ordinal !== task.ordinal)
    )
      throw new Obstacle("the program has other routines now");
    if (before && task.isSkipped) return before;
    if (before && task.hasEffects && before.influence !== "effects")
      throw new Obstacle(`'${task.routine.name.text}' now has an effect at compile time`);
    const influence = task.hasEffects ? "effects" : task.isObserved ? "observed" : before?.influence;
    return { file, ordinal: task.ordinal, influence, hasMessages: task.hasMessages || undefined };
  });
  return { files, fixedFiles: [...new Set([...ledger.fixedFiles, ...(earlier?.fixedFiles ?? [])])], bodies };
}
