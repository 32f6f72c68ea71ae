/** Cursor inference: a variable that only ever looks at values which stay as they are needs no copy of them. */
import type { Expression, Local, Statement, Transfer } from "../../ir/ir.ts";
import { isSlice, passedParameters } from "../../ir/passing.ts";
import { inputsOf, targetOf } from "../../ir/walk.ts";
import { SymbolFlag, SymbolKind } from "../../sem/model/symbol.ts";
import { representationOf } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Subject } from "../passes.ts";
import { heap, pathOf, type Loans, type Origin } from "../places.ts";

/** The places that a statement may change. */
function changedPlaces(statement: Statement): Expression[] {
  const target = targetOf(statement);
  const places = target ? [target] : [];
  if (statement.kind === "transfer" && statement.method !== "copy") places.push(statement.source);
  else if (statement.kind === "copyBytes" || statement.kind === "clearBytes") places.push(statement.operands[0]);
  else if (statement.kind === "call") {
    const { callee, operands } = statement;
    const signature = callee.kind === "routine" ? callee.routine.signature : representationOf(callee.type);
    passedParameters(signature).forEach((parameter, at) => {
      if (parameter.type.kind === TypeKind.Var) places.push(operands[at]);
    });
    // An explicit `=destroy` takes its operand by value.
    if (callee.kind === "routine" && /^(=destroy|destroy_|release_|nimDestroyString)/.test(callee.routine.name))
      places.push(operands[0]);
  } else if (statement.kind === "assign" && statement.target.type.kind === TypeKind.Var) places.push(statement.source);
  return places;
}

/** The local that a place is stored in, not counting what it points at. */
function containerOf(place: Expression): Local | undefined {
  if (place.kind === "local") return place.local;
  return place.kind === "dereference" || place.operands.length === 0 ? undefined : containerOf(place.operands[0]);
}

/** The owning variables that are given nothing but copies, with the indices of those transfers. */
function findCandidates(body: readonly Statement[]): Map<Local, number[]> {
  const candidates = new Map<Local, number[]>();
  const excluded = new Set<Local>();
  body.forEach((statement, at) => {
    if (statement.kind === "destroy" && statement.target.kind === "local") return;
    if (statement.kind === "transfer" && statement.method === "copy" && statement.target.kind === "local") {
      const variable = statement.target.local;
      if (statement.mode === "argument") excluded.add(variable);
      else candidates.set(variable, [...(candidates.get(variable) ?? []), at]);
      return;
    }
    for (const place of changedPlaces(statement)) {
      const variable = containerOf(place);
      if (variable) excluded.add(variable);
    }
  });
  for (const variable of candidates.keys()) {
    const isOrdinary =
      variable.owns && variable.symbol && variable.symbol.kind !== SymbolKind.Result && !variable.isParameter;
    if (!isOrdinary || variable.escapes || excluded.has(variable)) candidates.delete(variable);
  }
  return candidates;
}

/** Whether code outside this routine can change an origin. */
function isShared(origin: Origin): boolean {
  if (origin === heap) return true;
  if ("storage" in origin) return origin.storage !== "data" && origin.symbol?.kind !== SymbolKind.Let;
  return origin.escapes || (origin.isParameter && origin.type.kind === TypeKind.Var);
}

class Inference {
  private readonly loans: Loans;
  private readonly handedOn: ReadonlySet<Origin | undefined>;

  constructor(private readonly subject: Subject) {
    this.loans = subject.loans();
    this.handedOn = new Set(
      subject.body.map((each) => (each.kind === "transfer" ? pathOf(each.source)?.root : undefined)),
    );
  }

  /** Whether a statement may change or free what lies in the origins. `cursor` itself owns nothing. */
  private disturbs(statement: Statement, origins: ReadonlySet<Origin>, sharesOrigins: boolean, cursor: Local): boolean {
    const { traits } = this.subject.lowering;
    if (statement.kind === "verbatim" || statement.kind === "suspend") return true;
    if (statement.kind === "call" && sharesOrigins) {
      const { callee } = statement;
      if (callee.kind !== "routine" || statement.onError) return true;
    }
    // A value with hooks of its own may stand for storage that a routine changes through a pointer.
    if (statement.kind === "call" && traits.isObservable(cursor.type) && traits.leadsElsewhere(cursor.type)) {
      const isPassed = (operand: Expression): boolean =>
        traits.isObservable(operand.type) &&
        [...this.loans.originsOf(operand)].some((each) => each === cursor || origins.has(each));
      if (statement.operands.some(isPassed)) return true;
    }
    const places = changedPlaces(statement);
    // A copy may yet turn into a move, which resets its source.
    if (statement.kind === "transfer" && isMovable(statement.source) && containerOf(statement.target) !== cursor) {
      if (containerOf(statement.source) !== cursor) places.push(statement.source);
    }
    return places.some((place) => {
      if (
        place.kind === "local" &&
        (place.local === cursor || (statement.kind === "assign" && !origins.has(place.local)))
      )
        return false;
      const touched = this.loans.originsOf(place);
      const isPlain = !traits.isManaged(place.type) && place.type.kind !== TypeKind.Var && !isSlice(place.type);
      // A ref to an object is as good after a write to the object's plain fields.
      if (isPlain && touched.has(heap) && representationOf(cursor.type).kind === TypeKind.Ref) return false;
      for (const origin of touched) if (origins.has(origin)) return true;
      // A `var` parameter may stand for anything that is shared.
      return (
        sharesOrigins &&
        place.kind !== "local" &&
        [...touched].some((each) => each !== heap && "isParameter" in each && each.isParameter)
      );
    });
  }

  canBorrow(variable: Local, definitions: readonly number[]): boolean {
    const { body, lowering } = this.subject;
    if (lowering.traits.forbids(variable.type, "copy")) return false;
    const sources = definitions.map((at) => (body[at] as Transfer).source);
    // A value that becomes managed by a conversion has had no owner so far.
    if (sources.some((source) => !lowering.traits.isManaged(declaredTypeOf(source)))) return false;
    const origins = new Set<Origin>();
    for (const source of sources) this.loans.originsOf(source, origins);
    origins.delete(variable);
    // A value that is handed on is better moved all the way.
    const isHandedOn = this.handedOn.has(variable);
    if (sources.some((source) => isMovable(source) && (isHandedOn || !containerOf(source)?.symbol))) return false;
    const sharesOrigins = [...origins].some(isShared);
    const flow = this.subject.flow();
    const ends = (statement: Statement): boolean => {
      const target = statement.kind === "destroy" || statement.kind === "transfer" ? statement.target : undefined;
      return target?.kind === "local" && target.local === variable;
    };
    const lastUse = this.loans.lastUse(variable);
    const hazards: number[] = [];
    flow.searchForward(definitions, (statement, at) => {
      if (ends(statement) || flow.earliestFrom(at) > lastUse) return "stop";
      if (!this.disturbs(statement, origins, sharesOrigins, variable)) return "continue";
      hazards.push(at);
      return "stop";
    });
    const path = { root: variable, steps: [] };
    const uses = (statement: Statement): boolean => {
      const target = ends(statement) ? undefined : targetOf(statement);
      return (
        (target !== undefined && this.loans.reads(target, path)) ||
        inputsOf(statement).some((input) => this.loans.reads(input, path))
      );
    };
    if (hazards.some((at) => uses(body[at]))) return false;
    return !flow.searchForward(hazards, (statement, at) => {
      if (uses(statement)) return "found";
      return ends(statement) || flow.earliestFrom(at) > lastUse ? "stop" : "continue";
    });
  }
}

function declaredTypeOf(value: Expression): Type {
  if (value.kind === "convert") return declaredTypeOf(value.operands[0]);
  return value.kind === "local" ? value.local.type : value.kind === "field" ? value.field.type : value.type;
}

function isMovable(source: Expression): boolean {
  const root = pathOf(source)?.root;
  return root !== undefined && "owns" in root && root.owns && !root.symbol?.has(SymbolFlag.Cursor);
}

export function inferCursors(subject: Subject): void {
  if (!subject.body.some((statement) => statement.kind === "transfer" && statement.method === "copy")) return;
  const inference = new Inference(subject);
  const cursors = new Set<Local>();
  const { body } = subject;
  for (const [variable, definitions] of findCandidates(body)) {
    if (!inference.canBorrow(variable, definitions)) continue;
    cursors.add(variable);
    variable.owns = false;
    for (const at of definitions) {
      const { target, source } = body[at] as Transfer;
      subject.loans().lend(target, [source]);
    }
  }
  if (cursors.size === 0) return;
  const isCursor = (place: Expression): boolean => place.kind === "local" && cursors.has(place.local);
  subject.body = body
    .filter((statement) => statement.kind !== "destroy" || !isCursor(statement.target))
    .map((each) =>
      each.kind === "transfer" && isCursor(each.target)
        ? { kind: "assign", target: each.target, source: each.source }
        : each,
    );
  subject.forgetLoans();
}
