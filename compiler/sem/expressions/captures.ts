/** Which routines are closures, as the uses of outer variables and of other closures show it. */
import { fail } from "../../diagnostics/diagnostic.ts";
import type { Position } from "../../syntax/source.ts";
import { takesTrees } from "../calls/candidate.ts";
import { Within, type Context, type Frame } from "../context.ts";
import { isProcedure, type Symbol, SymbolKind } from "../model/symbol.ts";
import { isOpenArray } from "../model/type-queries.ts";
import { typeText } from "../model/type-text.ts";
import { Type, TypeFlag, TypeKind } from "../model/type.ts";
import { placeText } from "../scopes/lookup-errors.ts";

/** The uses of nested routines that are no closures so far. One may still turn out to be, if it was declared ahead. */
const earlyUses = new WeakMap<Type, (() => void)[]>();

/** Each routine between a use and the routine that owns the symbol becomes a closure. */
export function capture(context: Context, symbol: Symbol, position: Position): void {
  const between: Symbol[] = [];
  let frame: Frame | undefined = context.frame;
  for (; frame && frame.owner !== symbol.owner && frame.owner !== symbol; frame = frame.parent)
    between.push(frame.owner);
  if (!frame?.isRoutine || context.isWithin(Within.Unevaluated)) return;
  for (const { type, name, kind } of between) {
    if (
      type.kind !== TypeKind.Proc ||
      (kind === SymbolKind.Iterator && type.convention !== "closure") ||
      takesTrees(type.routine)
    )
      continue;
    const cannotBeHeld =
      type.convention === "closure" || !type.has(TypeFlag.ExplicitConvention)
        ? symbol.type.kind === TypeKind.Var || isOpenArray(symbol.type.kind) || symbol.kind === SymbolKind.Result
        : undefined;
    if (cannotBeHeld === undefined)
      fail(
        position,
        `illegal capture '${symbol.name.text}' because '${name.text}' has the calling convention: <${type.convention}>`,
      );
    if (
      cannotBeHeld &&
      !context.isWithin(Within.Static) &&
      !context.isEnabled("views") &&
      symbol.kind !== SymbolKind.ForVariable
    ) {
      fail(
        position,
        `'${symbol.name.text}' is of type <${typeText(symbol.type)}> which cannot be captured as it would violate memory safety, declared here: ${placeText(symbol.position)}`,
      );
    }
    type.convention = "closure";
    const uses = earlyUses.get(type) ?? [];
    earlyUses.delete(type);
    for (const use of uses) use();
  }
}

function whenClosure({ type }: Symbol, act: () => void): void {
  const uses = earlyUses.get(type);
  if (uses) uses.push(act);
  else earlyUses.set(type, [act]);
}

const mayCapture = ({ kind, owner }: Symbol): boolean =>
  isProcedure(kind) && kind !== SymbolKind.Iterator && owner?.kind !== SymbolKind.Module;

/** A routine that uses a closure from outside itself is one too. */
export function captureRoutine(context: Context, routine: Symbol, position: Position): void {
  if (!mayCapture(routine)) return;
  if (routine.type.convention === "closure") capture(context, routine, position);
  else if (routine.owner !== context.owner && !context.checker.isTrial)
    whenClosure(routine, () => capture(context, routine, position));
}

/** Notes that a routine has been passed as a bare code pointer. */
export function forbidCapture(context: Context, routine: Symbol, position: Position): void {
  if (!mayCapture(routine) || context.checker.isTrial) return;
  const {
    name,
    type: { convention },
  } = routine;
  whenClosure(routine, () =>
    fail(position, `illegal capture because '${name.text}' has the calling convention: <${convention}>`),
  );
}
