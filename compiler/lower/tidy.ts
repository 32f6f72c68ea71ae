/** Removes what cannot run, needless jumps and labels, and temporaries that only pass a value on. */
import { not } from "../ir/build.ts";
import type { Expression, Label, Local, Routine, Statement } from "../ir/ir.ts";
import { indexLabels, labelOf, visitStatement } from "../ir/walk.ts";
import { SymbolFlag } from "../sem/model/symbol.ts";
import { reachableStatements } from "./raising.ts";

/** Whether control falls from a statement to a label without doing anything. */
function fallsTo(body: readonly Statement[], at: number, label: Label): boolean {
  for (let next = body[++at]; next?.kind === "label"; next = body[++at]) if (next.label === label) return true;
  return false;
}

/** Sends each jump to the end of the chain of labels and jumps that it starts. Labels must be indexed. */
function threadJumps(body: readonly Statement[]): Statement[] {
  const destination = (label: Label, hops = 0): Label => {
    let at = label.index;
    while (body[at + 1]?.kind === "label") at++;
    const [last, next] = [body[at], body[at + 1]];
    // The bound ends a loop that does nothing.
    if (next?.kind === "jump" && hops < 8) return destination(next.label, hops + 1);
    return last.kind === "label" ? last.label : label;
  };
  return body.map((statement): Statement => {
    const label = labelOf(statement);
    const final = label && destination(label);
    if (!final || final === label) return statement;
    if ("failure" in statement) return { ...statement, failure: { ...statement.failure, onError: final } };
    return "onError" in statement
      ? { ...statement, onError: final }
      : "label" in statement
        ? { ...statement, label: final }
        : statement;
  });
}

function removeJumps(body: readonly Statement[]): Statement[] {
  const kept: Statement[] = [];
  for (let at = 0; at < body.length; at++) {
    const [statement, next] = [body[at], body[at + 1]];
    if ((statement.kind === "jump" || statement.kind === "branch") && fallsTo(body, at, statement.label)) continue;
    if (statement.kind === "branch" && next.kind === "jump" && fallsTo(body, at + 1, statement.label)) {
      kept.push({ kind: "branch", condition: not(statement.condition), label: next.label });
      at++;
    } else kept.push(statement);
  }
  return kept;
}

function removeLabels(body: readonly Statement[]): Statement[] {
  const used = new Set<Label | undefined>();
  for (const statement of body) {
    used.add(labelOf(statement));
    if (statement.kind === "switch") for (const each of statement.cases) used.add(each.label);
  }
  return body.filter((statement) => statement.kind !== "label" || used.has(statement.label));
}

/** Merges `temporary = value; target = temporary`, where that is all that the temporary does. */
function removeRelays(body: readonly Statement[]): Statement[] {
  const uses = new Map<Local, number>();
  const count = (value: Expression): void => {
    if (value.kind === "local") uses.set(value.local, (uses.get(value.local) ?? 0) + 1);
  };
  for (const statement of body) visitStatement(statement, count);
  const kept: Statement[] = [];
  for (const statement of body) {
    const previous = kept.at(-1);
    const relay = previous?.kind === "assign" || previous?.kind === "call" ? previous.target : undefined;
    const source = statement.kind === "assign" || statement.kind === "return" ? statement.source : undefined;
    const isRelayed =
      relay?.kind === "local" &&
      source?.kind === "local" &&
      source.local === relay.local &&
      uses.get(relay.local) === 2 &&
      !relay.local.escapes &&
      !relay.local.isParameter &&
      !relay.local.symbol?.has(SymbolFlag.Volatile);
    if (isRelayed && previous?.kind === "assign" && statement.kind === "return") {
      kept[kept.length - 1] = { ...statement, source: previous.source };
    } else if (
      isRelayed &&
      statement.kind === "assign" &&
      previous?.kind === "assign" &&
      previous.source.kind !== "pair" &&
      statement.target.kind === "local"
    ) {
      kept[kept.length - 1] = { ...previous, target: statement.target };
    } else if (
      isRelayed &&
      statement.kind === "assign" &&
      previous?.kind === "call" &&
      !previous.onError &&
      !(previous.callee.kind === "routine" && previous.callee.routine.returnsInPlace) &&
      statement.target.kind === "local"
    ) {
      kept[kept.length - 1] = { ...previous, target: statement.target };
    } else kept.push(statement);
  }
  // The copy has no spare room.
  return kept.slice();
}

export function tidy(routine: Routine): void {
  if (!routine.body) return;
  indexLabels(routine.body);
  const body = threadJumps(routine.body);
  const reached = reachableStatements(body);
  const live = removeLabels(body.filter((_statement, at) => reached[at]));
  routine.body = removeRelays(removeLabels(removeJumps(live)));
}
