/**
 * Removes the hook calls that have nothing to do: the destruction of a value that has been moved from, the first
 * assignment's destruction of an empty one, and a reset that nothing looks at.
 */
import { Local, type Expression, type Statement } from "../../ir/ir.ts";
import { inputsOf, targetOf } from "../../ir/walk.ts";
import { TypeFlag } from "../../sem/model/type.ts";
import type { Subject } from "../passes.ts";
import { contains, pathOf, type Path } from "../places.ts";

/** In statements. Giving up costs a needless call, where going on would make a huge routine take quadratic time. */
const searchLimit = 1500;

/** The path of a place in a local whose every use is in sight. */
function trackedPath(place: Expression): Path | undefined {
  const path = pathOf(place);
  return path && path.root instanceof Local && !path.root.escapes ? path : undefined;
}

function covers(place: Expression | undefined, path: Path): boolean {
  const written = place && pathOf(place);
  return written !== undefined && contains(written, path);
}

/** Whether on every way to a statement, the last thing to touch a path was one of the given kinds. */
function isEmptyAt(subject: Subject, at: number, path: Path, kinds: readonly Statement["kind"][]): boolean {
  const loans = subject.loans();
  let budget = searchLimit;
  return !subject.flow().searchBackward(at, (statement, index) => {
    if (--budget < 0) return "found";
    const target = targetOf(statement);
    if (kinds.includes(statement.kind) && covers(target, path)) return "stop";
    const isTouched =
      (target !== undefined && loans.reads(target, path)) ||
      inputsOf(statement).some((input) => loans.reads(input, path));
    return isTouched || index === 0 || statement.kind === "suspend" ? "found" : "continue";
  });
}

function isSeenAfter(subject: Subject, at: number, path: Path, removed: ReadonlySet<Statement>): boolean {
  const loans = subject.loans();
  let budget = searchLimit;
  return subject.flow().searchForward([at], (statement) => {
    if (--budget < 0 || statement.kind === "suspend" || statement.kind === "verbatim") return "found";
    if (inputsOf(statement).some((input) => loans.reads(input, path))) return "found";
    const target = targetOf(statement);
    if (!target) return "continue";
    const ignoresOld =
      statement.kind === "transfer"
        ? statement.mode !== "assign"
        : statement.kind !== "reset" && (statement.kind !== "destroy" || removed.has(statement));
    if (ignoresOld && covers(target, path)) return "stop";
    return loans.reads(target, path) ? "found" : "continue";
  });
}

export function removeIdleHooks(subject: Subject): void {
  const { body, lowering, routine } = subject;
  // A closure iterator's state destroys whatever its locals still hold.
  if (routine.signature.has(TypeFlag.Iterator)) return;
  const removed = new Set<Statement>();
  const emptied = new Set(
    body.map((each) => (each.kind === "reset" || each.kind === "start" ? pathOf(each.target)?.root : undefined)),
  );
  body.forEach((statement, at) => {
    const isOverwrite = statement.kind === "transfer" && statement.mode === "assign";
    if (!isOverwrite && statement.kind !== "destroy") return;
    const path = trackedPath(statement.target);
    if (!path || !emptied.has(path.root)) return;
    const isObservable = lowering.traits.isObservable(statement.target.type);
    if (statement.kind === "transfer") {
      const readsItself = subject.loans().reads(statement.source, path);
      if (!readsItself && isEmptyAt(subject, at, path, isObservable ? ["start"] : ["start", "reset"]))
        statement.mode = "initialize";
    } else if (isEmptyAt(subject, at, path, isObservable ? ["reset"] : ["start", "reset"])) {
      removed.add(statement);
    }
  });
  body.forEach((statement, at) => {
    if (statement.kind !== "reset" && statement.kind !== "start") return;
    const path = trackedPath(statement.target);
    if (path && !isSeenAfter(subject, at, path, removed)) removed.add(statement);
  });
  if (removed.size > 0) subject.body = body.filter((statement) => !removed.has(statement));
}
