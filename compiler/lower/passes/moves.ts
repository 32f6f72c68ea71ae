/** Turns a copy into a move where it is the last read of its source, and rejects the copies that are forbidden. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { local } from "../../ir/build.ts";
import { Local, type Expression, type Statement, type Transfer } from "../../ir/ir.ts";
import { inputsOf, targetOf } from "../../ir/walk.ts";
import { representationOf } from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind } from "../../sem/model/type.ts";
import type { Subject } from "../passes.ts";
import { contains, pathOf, type Path } from "../places.ts";
import { ownedFields } from "../traits.ts";

function isSamePlace(first: Expression, second: Expression): boolean {
  if (first.kind !== second.kind) return false;
  const sameOperands = (): boolean => first.operands.every((operand, at) => isSamePlace(operand, second.operands[at]));
  switch (first.kind) {
    case "local":
    case "global":
      return pathOf(first)?.root === pathOf(second)?.root;
    case "integer":
      return second.kind === "integer" && first.value === second.value;
    case "field":
      return second.kind === "field" && first.field === second.field && sameOperands();
    case "index":
    case "dereference":
    case "convert":
      return sameOperands();
    default:
      return false;
  }
}

/** The path of a source that this routine owns and may take apart. */
function movablePath(source: Expression): Path | undefined {
  const path = pathOf(source);
  return path?.root instanceof Local && path.root.owns ? path : undefined;
}

/** Whether a source is stored in the value that it is about to replace, as in `tree = tree.children[i]`. */
function replacesItsOwner({ target, source }: Transfer): boolean {
  const replaced = movablePath(target);
  for (let part = source; replaced && (part.kind === "field" || part.kind === "index");) {
    const container = representationOf(part.operands[0].type);
    const isOwned =
      part.kind === "field"
        ? ownedFields(container).includes(part.field)
        : container.kind === TypeKind.Seq || container.kind === TypeKind.Array;
    if (!isOwned) return false;
    [part] = part.operands;
    const path = pathOf(part);
    if (path) return contains(replaced, path);
  }
  return false;
}

function isLastRead(subject: Subject, at: number, path: Path): boolean {
  const loans = subject.loans();
  const { target } = subject.body[at] as Transfer;
  const overwrites = (place: Expression): boolean => {
    const written = pathOf(place);
    return written !== undefined && contains(written, path);
  };
  if (overwrites(target)) return true;
  if (loans.reads(target, path)) return false;
  const [flow, lastUse] = [subject.flow(), loans.lastUse(path.root)];
  return !flow.searchForward([at], (statement, index) => {
    if (flow.earliestFrom(index) > lastUse) return "stop";
    if (inputsOf(statement).some((input) => loans.reads(input, path))) return "found";
    const written = targetOf(statement);
    if (!written) return "continue";
    if (overwrites(written)) return "stop";
    return written.kind !== "local" && loans.reads(written, path) ? "found" : "continue";
  });
}

function rejectCopy({ lowering, routine }: Subject, transfer: Transfer): void {
  const { type } = transfer.target;
  const source = (): string => transfer.describe?.() ?? "";
  if (transfer.method === "ensureMove")
    fail(transfer.position, `cannot move '${source()}', which introduces an implicit copy`);
  const kind = transfer.mode === "argument" ? "duplicate" : "copy";
  if (!lowering.traits.forbids(type, kind)) return;
  fail(
    transfer.position,
    `'${kind === "copy" ? "=copy" : "=dup"}' is not available for type <${typeText(type)}>; requires a copy because it's not the last read of '${source()}'; routine: ${routine.name}`,
    "use 'move' to give the value away, or do not use it afterwards",
  );
}

/** The statements for a move. */
function move({ lowering, routine }: Subject, transfer: Transfer): Statement[] {
  const { target, source, mode } = transfer;
  if (lowering.traits.forbids(source.type, "wasMoved")) {
    fail(
      transfer.position,
      `'=wasMoved' is not available for type <${typeText(source.type)}>; routine: ${routine.name}`,
    );
  }
  const reset: Statement = { kind: "reset", target: source };
  const [from, to] = [pathOf(source), pathOf(target)];
  const isApart = from !== undefined && to !== undefined && from.root !== to.root;
  if (isApart || mode !== "assign") return [{ ...transfer, method: "take" }, reset];
  // Destroying the target's old value might destroy the source with it.
  const taken = local(new Local("", source.type));
  return [{ kind: "assign", target: taken, source }, reset, { ...transfer, source: taken, method: "take" }];
}

export function findMoves(subject: Subject): void {
  if (!subject.body.some((statement) => statement.kind === "transfer" && statement.method !== "take")) return;
  subject.body = subject.body.flatMap((statement, at): Statement | Statement[] => {
    if (statement.kind !== "transfer" || statement.method === "take") return statement;
    if (statement.method === "move") return move(subject, statement);
    if (statement.mode === "assign" && isSamePlace(statement.target, statement.source)) return [];
    // On request, an item may also leave a seq that is not read again.
    const { source } = statement;
    const leavesSeq =
      statement.method === "ensureMove" &&
      source.kind === "index" &&
      representationOf(source.operands[0].type).kind === TypeKind.Seq;
    const path = movablePath(leavesSeq ? source.operands[0] : source);
    if (path ? isLastRead(subject, at, path) : replacesItsOwner(statement)) return move(subject, statement);
    rejectCopy(subject, statement);
    return statement;
  });
}
