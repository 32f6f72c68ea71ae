// Cuts the overloads of a crowded name down to those that may take a call's first argument.
import type { Name } from "../../syntax/name.ts";
import { Within, type Context } from "../context.ts";
import { isRoutine, type Symbol } from "../model/symbol.ts";
import { typeOf } from "../model/type-queries.ts";
import type { Type } from "../model/type.ts";
import { indexOf, withAnchorAmong } from "../scopes/anchors.ts";
import { lookupNearest } from "../scopes/lookup.ts";
import { crowd, isCrowded } from "../scopes/symbol-table.ts";
import type { Argument, CallSite } from "./call-site.ts";
import { anchorsInReach } from "./converters.ts";
import { isUnresolvedValue } from "./routine-values.ts";

export type Narrowing = (level: readonly Symbol[]) => readonly Symbol[];

/** `context` is where the argument is checked, if it has to be. */
export function narrowingBy(context: Context, name: Name, first: Argument): Narrowing | undefined {
  if (!isCrowded(name.key) || !first.isPositional || context.isWithin(Within.Concept)) return undefined;
  const anchors = (): Type[] | undefined => {
    const value = first.check(context);
    return value && !isUnresolvedValue(value) ? anchorsInReach(context, typeOf(value)) : undefined;
  };
  // The argument stays unchecked unless some overload wants it typed, as one with an anchor does.
  return (level) => (level.length >= crowd && indexOf(level).hasAnchors ? withAnchorAmong(level, anchors()) : level);
}

/** The same for `name(first, ...)`. Absent where the name may mean something other than a routine. */
export function narrowingFor({ argumentContext, context, operands }: CallSite, name: Name): Narrowing | undefined {
  const narrow = operands.length > 0 ? narrowingBy(argumentContext, name, operands[0]) : undefined;
  if (!narrow) return undefined;
  const nearest = lookupNearest(context.scope, name);
  const isAllRoutines =
    nearest.length >= crowd ? indexOf(nearest).isAllRoutines : nearest.every(({ kind }) => isRoutine(kind));
  return isAllRoutines ? narrow : undefined;
}
