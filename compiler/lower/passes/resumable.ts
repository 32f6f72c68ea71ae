/** Makes a closure iterator a routine that goes on where it last stopped. */
import { field, integer, local, pointee } from "../../ir/build.ts";
import { Label, type Expression, type Local, type Statement, type SwitchCase } from "../../ir/ir.ts";
import { substitute, visitStatement } from "../../ir/walk.ts";
import { SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { addField, resumePoint } from "../captures.ts";
import type { Subject } from "../passes.ts";

/** The locals whose values may have to outlast a suspension: all but those confined to one straight run of code. */
function lastingLocals(body: readonly Statement[]): Set<Local> {
  const lasting = new Set<Local>();
  const firstRun = new Map<Local, number>();
  let run = 0;
  const note = (value: Expression): void => {
    if (value.kind === "address") keep(value.operands[0]);
    if (value.kind !== "local" || value.local.isParameter) return;
    if (!firstRun.has(value.local)) firstRun.set(value.local, run);
    else if (firstRun.get(value.local) !== run) lasting.add(value.local);
  };
  const keep = (value: Expression): void => {
    if (value.kind === "local" && !value.local.isParameter) lasting.add(value.local);
    else if (value.kind !== "dereference" && value.operands.length > 0) keep(value.operands[0]);
  };
  for (const statement of body) {
    visitStatement(statement, note);
    if (statement.kind === "label" || statement.kind === "suspend") run++;
  }
  return lasting;
}

export function makeResumable(subject: Subject): void {
  const { routine, lowering } = subject;
  if (routine.symbol?.kind !== SymbolKind.Iterator) return;
  const { type } = lowering.captures.stateOf(routine.symbol);
  const state = pointee(local(routine.parameters[routine.parameters.length - 1]), type);
  const point = field(state, resumePoint);
  const owned = new Set(subject.body.flatMap((statement) => (statement.kind === "suspend" ? statement.owned : [])));
  // Neither a temporary that is handed on nor an inferred cursor owns the bits that it keeps.
  for (const variable of owned) if (variable.isHandedOn || !variable.owns) owned.delete(variable);
  const places = new Map<Local, Expression>();
  for (const variable of new Set([...owned, ...lastingLocals(subject.body)])) {
    const member = addField(type, variable.name || "temporary", variable.type);
    member.annotate({ alignment: variable.symbol?.attributes.alignment });
    if (!owned.has(variable)) member.flags |= SymbolFlag.Cursor;
    places.set(variable, field(state, member));
  }

  const cases: SwitchCase[] = [];
  const resumeLabel = (): Statement => {
    const [label, value] = [new Label(), BigInt(cases.length)];
    cases.push({ low: value, high: value, label });
    return { kind: "label", label };
  };
  const finished = new Label();
  const statements: Statement[] = [{ kind: "switch", source: point, cases, label: finished }, resumeLabel()];
  const ownedIn = (place: Expression | undefined): boolean => place?.kind === "local" && owned.has(place.local);
  for (const original of subject.body) {
    const statement = substitute(original, (variable) => places.get(variable));
    if (statement.kind === "suspend") {
      statements.push({ kind: "assign", target: point, source: integer(cases.length) });
      statements.push({ kind: "return", source: statement.source, isFailure: false }, resumeLabel());
      continue;
    }
    if (statement.kind === "return") statements.push({ kind: "assign", target: point, source: integer(-1) });
    // The state destroys what it holds, so a value that is gone must leave it empty.
    if (statement.kind === "destroy" && original.kind === "destroy" && ownedIn(original.target)) {
      statements.push(statement, { kind: "clear", target: statement.target });
    } else statements.push(statement);
  }
  statements.push({ kind: "label", label: finished }, { kind: "return", source: undefined, isFailure: false });
  subject.body = statements;
}
