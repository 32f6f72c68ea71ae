import type { Symbol } from "../../sem/model/symbol.ts";
import { inheritanceDistance } from "../../sem/model/type-queries.ts";
import type { Type } from "../../sem/model/type.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { fault, type Site } from "./faults.ts";

export type Run = (depth: number, site: Site, ...values: unknown[]) => unknown;

/** A routine as a value: a proc, a closure, or one instance of a closure iterator. */
export class Procedure {
  finished = false;

  constructor(
    readonly routine: Symbol,
    public run: Run,
    /** Whether it uses variables of the routine around it. */
    readonly captures = false,
  ) {}
}

/** An object or a tuple. One that knows its dynamic type has it in `type`. */
export type Fields = Record<string, unknown> & { type?: Type };

export const isInstance = (object: Fields | null, type: Type): boolean =>
  object !== null && (object.type === undefined || inheritanceDistance(object.type, type) >= 0);

export function convertDown(object: Fields | null, type: Type, site: Site): Fields | null {
  if (object?.type === undefined || isInstance(object, type)) return object;
  return fault(site, `invalid object conversion from '${typeText(object.type)}' to '${typeText(type)}'`);
}

/** One run of a closure iterator. `resume` hands it the arguments of each call. */
export function iteratorInstance(routine: Symbol, body: Generator, resume: Run, afterEnd: () => unknown): Procedure {
  const run: Run = (depth, site, ...values) => {
    if (instance.finished) return afterEnd();
    resume(depth, site, ...values);
    // An exception ends it too.
    instance.finished = true;
    const step = body.next();
    instance.finished = step.done === true;
    return step.value;
  };
  const instance = new Procedure(routine, run, true);
  return instance;
}
