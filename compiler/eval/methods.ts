import type { Symbol } from "../sem/model/symbol.ts";
import { sameType } from "../sem/model/type-identity.ts";
import { inheritanceDistance, skipPointers } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { Machine } from "./machine.ts";
import { fault } from "./runtime/faults.ts";
import { Cell, FieldPointer, ItemPointer, VariablePointer } from "./runtime/pointers.ts";
import { Procedure, type Fields } from "./runtime/procedures.ts";

/** The object behind an argument, which for a `var` parameter of a `ref` type is one pointer away. */
function objectOf(argument: unknown): Fields | null {
  const isPointer = [Cell, FieldPointer, ItemPointer, VariablePointer].some((kind) => argument instanceof kind);
  return (isPointer ? (argument as Cell).value : argument) as Fields | null;
}

/** How far each argument is from the method's parameter, or nothing if the method does not apply. */
function distances(method: Symbol, called: Symbol, dynamic: readonly (Type | undefined)[]): number[] | undefined {
  if (method.name.key !== called.name.key || method.type.members.length !== dynamic.length) return undefined;
  const steps = method.type.members.map(({ type }, index) => {
    const actual = dynamic[index];
    const declared = called.type.members[index].type;
    if (!actual) return sameType(type, declared) ? 0 : -1;
    return type.kind === declared.kind ? inheritanceDistance(actual, skipPointers(type)) : -1;
  });
  return steps.includes(-1) ? undefined : steps;
}

const isCloser = (left: number[], right: number[]): boolean =>
  (left.map((step, index) => step - right[index]).find((difference) => difference !== 0) ?? 0) < 0;

/** A procedure that calls the override of a method that fits its arguments best. */
export function dispatcherOf(machine: Machine, called: Symbol): Procedure {
  const { services } = machine;
  const dispatches = called.type.members.map(
    ({ type }, index) => (index === 0 || services.options.multiMethods) && skipPointers(type).kind === TypeKind.Object,
  );
  const chosen = new Map<string, Procedure>();
  return new Procedure(called, (depth, site, ...values) => {
    const dynamic = values.map((value, index) => {
      if (!dispatches[index]) return undefined;
      const object = objectOf(value) ?? fault(site, "cannot dispatch; dispatcher is nil");
      return object.type;
    });
    const key = `${services.methods.length}:${dynamic.map((type) => type?.id).join()}`;
    let procedure = chosen.get(key);
    if (!procedure) {
      let [best, nearest] = [called, distances(called, called, dynamic) ?? []];
      for (const method of services.methods) {
        const steps = distances(method, called, dynamic);
        if (steps && isCloser(steps, nearest)) [best, nearest] = [method, steps];
      }
      chosen.set(key, (procedure = machine.procedureOf(best)));
    }
    return procedure.run(depth, site, ...values);
  });
}
