/** Checks the rules of the finished IR. `-d:nimtsVerifyIr` runs it on every routine. */
import { InternalError } from "../diagnostics/diagnostic.ts";
import { isFloat, representationOf } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import { noPosition } from "../syntax/source.ts";
import { isPlace } from "./build.ts";
import type { Expression, Label, Routine, Statement } from "./ir.ts";
import { isClosure, isPointer, isSlice, passedParameters } from "./passing.ts";
import { fallsThrough, labelOf, targetOf, visitStatement } from "./walk.ts";

const unlowered: readonly Statement["kind"][] = ["transfer", "start", "reset", "destroy", "suspend"];

/** Values of one class can be assigned to each other in C. */
function classOf(type: Type): string {
  const { kind } = representationOf(type);
  if (isPointer(type)) return "pointer";
  if (isClosure(type)) return "closure";
  if (isSlice(type) || kind === TypeKind.String || kind === TypeKind.Seq) return "slice";
  return kind <= TypeKind.UInt64 || isFloat(kind) || kind === TypeKind.Set ? "number" : TypeKind[kind];
}

function mismatch(value: Expression, wanted: Type): string | undefined {
  return classOf(value.type) === classOf(wanted)
    ? undefined
    : `a '${typeText(value.type)}' is used as a '${typeText(wanted)}'`;
}

function faultIn(statement: Statement, routine: Routine, labels: ReadonlySet<Label>): string | undefined {
  if (unlowered.includes(statement.kind)) return `a '${statement.kind}' is left`;
  const targets = [
    labelOf(statement),
    ...(statement.kind === "switch" ? statement.cases.map(({ label }) => label) : []),
  ];
  if (targets.some((label) => label && !labels.has(label))) return "a jump has no label";
  const target = targetOf(statement);
  if (target && !isPlace(target)) return "a target is not a place";
  let isForeignParameter = false;
  visitStatement(statement, (value) => {
    isForeignParameter ||=
      value.kind === "local" && value.local.isParameter && !routine.parameters.includes(value.local);
  });
  if (isForeignParameter) return "a parameter of another routine is used";
  if (statement.kind === "assign") return mismatch(statement.source, statement.target.type);
  if (statement.kind === "return") return statement.source && mismatch(statement.source, routine.signature.result);
  if (statement.kind !== "call") return undefined;
  const { callee, operands } = statement;
  const parameters = passedParameters(
    callee.kind === "routine" ? callee.routine.signature : representationOf(callee.type),
  );
  if (operands.length < parameters.length) return "a call lacks arguments";
  return parameters.map((parameter, at) => mismatch(operands[at], parameter.type)).find(Boolean);
}

export function verifyRoutine(routine: Routine): void {
  const body = routine.body ?? [];
  const placed = body.flatMap((statement) => (statement.kind === "label" ? [statement.label] : []));
  const labels = new Set(placed);
  const last = body.at(-1);
  const fault =
    labels.size < placed.length
      ? "a label is placed twice"
      : !last || fallsThrough(last)
        ? "control runs off the end"
        : body.map((statement) => faultIn(statement, routine, labels)).find(Boolean);
  if (fault)
    throw new InternalError(routine.symbol?.position ?? noPosition, `invalid IR in '${routine.name}': ${fault}`);
}
