/** Dispatchers, which pick a method by the dynamic types of its arguments. */
import { and, boolean, code, convert, dereference, isNil, not } from "../ir/build.ts";
import { Routine, type Expression } from "../ir/ir.ts";
import { passedParameters } from "../ir/passing.ts";
import { digest } from "../sem/model/stable-keys.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { sameType } from "../sem/model/type-identity.ts";
import { hasTypeHeader, inheritanceDistance, isPointerTo, isView, skipPointers } from "../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../sem/model/type.ts";
import type { Builder } from "./builder.ts";
import type { Lowering } from "./lowering.ts";

/** How many levels `other` lies below `type`: negative if above, and absent if they are not related. */
function levelsBelow(type: Type, other: Type): number | undefined {
  if (sameType(type, other)) return 0;
  if (type.kind !== other.kind) return undefined;
  if (isPointerTo(type.kind) || isView(type.kind)) return levelsBelow(type.element, other.element);
  if (type.kind !== TypeKind.Object) return undefined;
  const [down, up] = [inheritanceDistance(other, type), inheritanceDistance(type, other)];
  return down >= 0 ? down : up >= 0 ? -up : undefined;
}

/** Without multi-methods, only the first parameter of an object type selects. */
const receiverIndex = (method: Symbol): number =>
  passedParameters(method.type).findIndex(({ type }) => skipPointers(type).kind === TypeKind.Object);

interface Candidate {
  readonly method: Symbol;
  /** `levelsBelow` for each parameter. */
  readonly levels: readonly number[];
}

export class Methods {
  private readonly dispatchers = new Map<Symbol, Routine>();

  constructor(private readonly lowering: Lowering) {}

  dispatcher(method: Symbol): Routine {
    let routine = this.dispatchers.get(method);
    if (!routine) {
      const key = digest(`dispatch ${this.lowering.checker.keys.of(method)}`);
      routine = new Routine(`${method.name.text}_dispatch`, method.type, method.module, key);
      this.dispatchers.set(method, routine);
      this.lowering.routines.push(routine);
    }
    return routine;
  }

  /** Writes every dispatcher again. Lowering a method can instantiate further ones, so this may have to be repeated. */
  defineDispatchers(): void {
    for (const [method, routine] of this.dispatchers) {
      this.lowering.define(routine, (builder, ...values) => this.dispatch(builder, method, values));
    }
  }

  /** A number that grows whenever the dispatchers are out of date. */
  get version(): number {
    return this.dispatchers.size === 0 ? 0 : this.dispatchers.size + this.lowering.checker.methods.length;
  }

  /** The methods that a call of `called` may reach, the most specific first. */
  private candidates(called: Symbol): Candidate[] {
    const parameters = passedParameters(called.type);
    const candidates: Candidate[] = [];
    for (const method of new Set([...this.lowering.checker.methods, called])) {
      if (method.name.key !== called.name.key || method.has(SymbolFlag.Generic)) continue;
      if (method.type.members.length !== called.type.members.length) continue;
      if (!sameType(method.type.result, called.type.result)) continue;
      const levels = passedParameters(method.type).map((each, at) => levelsBelow(parameters[at].type, each.type));
      if (levels.every((level) => level !== undefined)) candidates.push({ method, levels });
    }
    const { multiMethods } = this.lowering.options;
    const rank = ({ levels }: Candidate): number =>
      multiMethods ? levels.reduce((sum, each) => sum + each, 0) : levels[receiverIndex(called)];
    return candidates.sort((first, second) => rank(second) - rank(first));
  }

  private dispatch(builder: Builder, called: Symbol, values: Expression[]): void {
    const { lowering } = this;
    const first = receiverIndex(called);
    const dispatched = lowering.options.multiMethods ? values : values.slice(0, first + 1);
    const receiver = isView(values[first].type.kind) ? dereference(values[first]) : values[first];
    if (isPointerTo(receiver.type.kind)) builder.failIf(isNil(receiver), "nimRaiseNilDispatch");
    for (const { method, levels } of this.candidates(called)) {
      const types = passedParameters(method.type).map((parameter) => parameter.type);
      const tests = dispatched.map((value, at) =>
        levels[at] > 0 ? this.test(value, skipPointers(types[at])) : boolean(true),
      );
      const applies = tests.reduce(and);
      builder.when(applies, () => {
        const operands = values.map((value, at) => (levels[at] === 0 ? value : convert(value, types[at])));
        const result = builder.call(code(lowering.routine(method)), operands, builder.errorLabel());
        builder.return(method.type.result.kind === TypeKind.Void ? undefined : result);
      });
      if (applies.kind === "integer" && applies.value) break;
    }
  }

  private test(value: Expression, type: Type): Expression {
    if (isView(value.type.kind)) return this.test(dereference(value), type);
    if (isPointerTo(value.type.kind)) return and(not(isNil(value)), this.test(dereference(value), type));
    return hasTypeHeader(type) ? this.lowering.descriptors.isInstance(value, type) : boolean(false);
  }
}
