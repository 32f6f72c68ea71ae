import { fail } from "../../diagnostics/diagnostic.ts";
import type { Context } from "../context.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { sameType } from "../model/type-identity.ts";
import { inheritanceDistance, skipPointers } from "../model/type-queries.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { placeText } from "../scopes/lookup-errors.ts";

function refines(type: Type, base: Type): boolean {
  if (sameType(type, base)) return true;
  return (
    type.kind === base.kind &&
    skipPointers(type).kind === TypeKind.Object &&
    inheritanceDistance(skipPointers(type), skipPointers(base)) >= 0
  );
}

function overrides(method: Symbol, base: Symbol): boolean {
  const [own, inherited] = [method.type.members, base.type.members];
  return (
    method.name.key === base.name.key &&
    own.length === inherited.length &&
    own.every((parameter, index) => refines(parameter.type, inherited[index].type))
  );
}

export function registerMethod(context: Context, method: Symbol): void {
  const { checker } = context;
  if (method.has(SymbolFlag.Generic) || checker.methods.includes(method)) return;
  if (!method.type.members.some(({ type }) => skipPointers(type).kind === TypeKind.Object)) {
    // A method that takes only types has nothing to dispatch on.
    if (method.origin || method.type.members.some(({ type }) => type.kind === TypeKind.TypeDesc)) {
      method.kind = SymbolKind.Proc;
      return;
    }
    fail(method.position, "'method' needs a parameter that has an object type");
  }
  const base = checker.methods.find((other) => overrides(method, other));
  if (base && method.type.result.kind !== TypeKind.Auto && !sameType(method.type.result, base.type.result)) {
    fail(method.position, `the method has another return type than its base, declared at ${placeText(base.position)}`);
  }
  if (base && method.has(SymbolFlag.BaseMethod) && !method.origin && !overrides(base, method))
    fail(method.position, "method is not a base");
  if (!base && !method.has(SymbolFlag.BaseMethod) && !method.origin) {
    checker.reportIn(
      context,
      "warning",
      "UseBase",
      method.position,
      "use {.base.} for base methods; baseless methods are deprecated",
    );
  }
  checker.methods.push(method);
}
