/** Lets a routine build a large result in its caller's storage, which spares two copies of it on the stack. */
import type { Profile } from "../../targets/profile.ts";
import type { Expression, Global, Routine } from "../ir/ir.ts";
import { visitExpression, visitStatement } from "../ir/walk.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { SymbolKind } from "../sem/model/symbol.ts";
import type { Type } from "../sem/model/type.ts";

/** In bytes. */
const largestCopiedResult = 128;

export const isLargeResult = (type: Type, target: Profile): boolean =>
  (layoutOf(type, target)?.size ?? 0) > largestCopiedResult;

/** The routines that are used other than by calling them, and so must keep C's way of returning. */
function routinesUsedAsValues(routines: readonly Routine[]): Set<Routine> {
  const used = new Set<Routine>();
  const seen = new Set<Global>();
  let callee: Expression | undefined;
  const note = (value: Expression): void => {
    if (value.kind === "routine" && value !== callee) used.add(value.routine);
    if (value.kind !== "global" || seen.has(value.global)) return;
    seen.add(value.global);
    if (value.global.initializer) visitExpression(value.global.initializer, note);
  };
  for (const { body } of routines) {
    for (const statement of body ?? []) {
      callee = statement.kind === "call" ? statement.callee : undefined;
      visitStatement(statement, note);
    }
  }
  return used;
}

export function returnLargeResultsInPlace(routines: readonly Routine[], target: Profile): void {
  const candidates = routines.filter(
    ({ symbol, signature, exportedName }) =>
      symbol &&
      symbol.kind !== SymbolKind.Iterator &&
      !exportedName &&
      !symbol.attributes.codegenDecl &&
      isLargeResult(signature.result, target),
  );
  if (candidates.length === 0) return;
  const used = routinesUsedAsValues(routines);
  for (const routine of candidates) routine.returnsInPlace = !used.has(routine);
}
