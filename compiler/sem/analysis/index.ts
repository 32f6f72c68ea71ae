import type { Node } from "../../syntax/node.ts";
import type { CheckerServices, Module } from "../model/program.ts";
import type { Symbol } from "../model/symbol.ts";
import { isView } from "../model/type-queries.ts";
import { TypeFlag, type Type } from "../model/type.ts";
import { checkBorrows } from "./borrows.ts";
import { checkDeclaredEffects, findEffectMismatch } from "./effect-checks.ts";
import { EffectInference } from "./effect-inference.ts";
import { checkEscapes } from "./escapes.ts";
import { checkGuards } from "./guards.ts";
import { checkInitialization } from "./initialization.ts";
import { checkIsolation } from "./isolation.ts";
import { checkNotNil } from "./not-nil.ts";
import { checkStrictFunc } from "./strict-funcs.ts";
import { checkVariantAccess } from "./variant-access.ts";

/** What a call of a proc can do. Each property is inferred when it is read, which may check library bodies. */
export interface Effects {
  readonly noSideEffect: boolean;
  readonly gcSafe: boolean;
  /** Absent for a proc type that declares no list and belongs to no routine. */
  readonly raises?: Type[];
  readonly tags?: Type[];
}

/** The rules that need a whole checked body. The checks throw a `CompileError`. */
export class Analysis {
  private readonly inference: EffectInference;

  constructor(private readonly services: CheckerServices) {
    this.inference = new EffectInference(services);
  }

  /** Call it once `bodyOf` gives the routine's body. */
  checkRoutine(routine: Symbol): void {
    const { services } = this;
    const body = services.bodyOf(routine);
    if (!body) return;
    if (routine.result && isView(routine.type.result.kind)) checkEscapes(routine, body);
    this.checkFlow(body, routine);
    checkGuards(body);
    if (routine.type.has(TypeFlag.NoSideEffect) && services.isEnabled("strictFuncs")) checkStrictFunc(body);
    checkDeclaredEffects(services, this.inference, routine);
  }

  /** Top-level code may have any effect, and needs no locks. */
  checkTopLevel(statement: Node, _module: Module): void {
    this.checkFlow(statement, undefined);
  }

  private checkFlow(body: Node, routine: Symbol | undefined): void {
    const { services } = this;
    checkInitialization(services, body, routine);
    checkIsolation(this.inference, body);
    if (services.isEnabled("notnil")) checkNotNil(body);
    if (services.isEnabled("strictCaseObjects")) checkVariantAccess(body, services.options.target);
    if (services.isEnabled("views")) checkBorrows(body);
  }

  effectsOf(procType: Type): Effects {
    const { inference } = this;
    const list = (aspect: "raises" | "tags"): Type[] | undefined =>
      procType.effects?.[aspect] ??
      (procType.routine && inference.ofType(procType, aspect).flatMap(({ type }) => type ?? []));
    return {
      get noSideEffect() {
        return inference.ofType(procType, "sideEffect").length === 0;
      },
      get gcSafe() {
        return inference.ofType(procType, "gcUnsafe").length === 0;
      },
      get raises() {
        return list("raises");
      },
      get tags() {
        return list("tags");
      },
    };
  }

  /** A proc type like `first` whose effects cover those of both, for a value that may be either. */
  joinEffects(first: Type, second: Type): Type {
    const [left, right] = [this.effectsOf(first), this.effectsOf(second)];
    const union = (aspect: "raises" | "tags"): Type[] | undefined => {
      const [one, other] = [left[aspect], right[aspect]];
      return one && other && [...new Set([...one, ...other])];
    };
    const joined = first.clone();
    joined.routine = joined.symbol = undefined;
    joined.flags &= ~(TypeFlag.NoSideEffect | TypeFlag.GcSafe);
    if (left.noSideEffect && right.noSideEffect) joined.flags |= TypeFlag.NoSideEffect;
    if (left.gcSafe && right.gcSafe) joined.flags |= TypeFlag.GcSafe;
    joined.effects = { raises: union("raises"), tags: union("tags") };
    return joined;
  }

  /** Why a proc of type `actual` cannot be used as a `formal`. Only what `formal` demands is inferred. */
  effectMismatch(formal: Type, actual: Type): string | undefined {
    if (formal === actual || (!formal.effects && !formal.has(TypeFlag.NoSideEffect | TypeFlag.GcSafe)))
      return undefined;
    return findEffectMismatch(this.inference, formal, actual);
  }
}
