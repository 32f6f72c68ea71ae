/** What places are part of, and which variables a view or a borrowed value depends on. */
import type { Expression, Global, Local, Statement } from "../ir/ir.ts";
import { isPointer, isSlice } from "../ir/passing.ts";
import { visitStatement } from "../ir/walk.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { inheritanceDistance, isView, representationOf, skipView } from "../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import type { Traits } from "./traits.ts";

/** Whether a conversion keeps only the inherited part of an object. */
export function isSlicing(value: Expression): boolean {
  if (value.kind !== "convert") return false;
  const [from, to] = [representationOf(value.operands[0].type), representationOf(value.type)];
  // `Box[(int, int)]` passes for `Box[tuple[x, y: int]]`, and nothing is left behind.
  const isSibling = from.origin && from.origin.generic === to.origin?.generic && inheritanceDistance(from, to) < 0;
  return to.kind === TypeKind.Object && to !== from && !isSibling;
}

/** Whether an expression is a conversion whose result may take its operand's place as the owner. */
export const keepsOwnership = (value: Expression): boolean =>
  value.kind === "convert" &&
  !isSlicing(value) &&
  representationOf(value.type).kind === representationOf(value.operands[0].type).kind;

/** A variable, or a part of it that is reached through fields and constant array indices alone. */
export interface Path {
  readonly root: Local | Global;
  readonly steps: readonly (Symbol | bigint)[];
}

export function pathOf(place: Expression): Path | undefined {
  if (place.kind === "local") return { root: place.local, steps: [] };
  if (place.kind === "global") return { root: place.global, steps: [] };
  if (keepsOwnership(place)) return pathOf(place.operands[0]);
  if (place.kind !== "field" && place.kind !== "index") return undefined;
  const [base, at] = place.operands;
  const container = representationOf(base.type);
  let step: Symbol | bigint;
  if (place.kind === "index") {
    if (container.kind !== TypeKind.Array || at.kind !== "integer") return undefined;
    step = at.value;
  } else if (place.field.has(SymbolFlag.Cursor) || container.has(TypeFlag.Union)) return undefined;
  else step = container.kind === TypeKind.Tuple ? BigInt(place.field.index) : place.field;
  const outer = pathOf(base);
  return outer && { root: outer.root, steps: [...outer.steps, step] };
}

/** Whether `inner` is `outer` or a part of it. */
export const contains = (outer: Path, inner: Path): boolean =>
  outer.root === inner.root &&
  outer.steps.length <= inner.steps.length &&
  outer.steps.every((step, at) => step === inner.steps[at]);

export const overlaps = (first: Path, second: Path): boolean => contains(first, second) || contains(second, first);

/** Stands for all that is reached through a `ref` or a `ptr`. */
export const heap = "heap";
export type Origin = Local | Global | typeof heap;

/** Knows, for each local that holds a view or a borrowed value, the variables whose storage that may lie in. */
export class Loans {
  private readonly lenders = new Map<Local, Set<Origin>>();

  private readonly borrowers = new Map<Origin, Set<Local>>();
  private readonly lastMentions = new Map<Origin, number>();

  constructor(
    body: readonly Statement[],
    private readonly traits: Traits,
  ) {
    let at = 0;
    const note = (value: Expression): void => {
      if (value.kind === "local") this.lastMentions.set(value.local, at);
    };
    for (const statement of body) {
      if (statement.kind !== "destroy") visitStatement(statement, note);
      at++;
      if (statement.kind === "assign") this.lend(statement.target, [statement.source]);
      else if (statement.kind === "call" && statement.target && this.holdsView(statement.target.type)) {
        const [first] = statement.operands;
        this.lend(statement.target, first ? [first] : [], !first || this.mayLeadElsewhere(first.type));
      }
    }
  }

  private holdsView(type: Type): boolean {
    if (type.kind === TypeKind.Tuple) return type.members.some((member) => this.holdsView(member.type));
    return isView(type.kind) || isSlice(type);
  }

  /** Notes that a place borrows from values, if it is in a local that does not own what it holds. */
  lend(target: Expression, sources: readonly Expression[], reachesHeap = false): void {
    let base = target;
    while (base.kind === "field" || base.kind === "index" || base.kind === "part") [base] = base.operands;
    if (base.kind !== "local" || base.local.owns) return;
    const isBorrowed =
      this.holdsView(target.type) ||
      this.traits.isManaged(target.type) ||
      (target.type.kind === TypeKind.CString && !base.local.symbol);
    if (!isBorrowed) return;
    let lenders = this.lenders.get(base.local);
    if (!lenders) this.lenders.set(base.local, (lenders = new Set()));
    for (const source of sources) {
      for (const origin of this.originsOf(source)) {
        lenders.add(origin);
        this.borrowers.set(origin, (this.borrowers.get(origin) ?? new Set<Local>()).add(base.local));
      }
    }
    if (reachesHeap) lenders.add(heap);
  }

  /** Whether a view that a routine returns may lie outside its first argument: behind a ref in that, or in a global. */
  private mayLeadElsewhere(argument: Type): boolean {
    const type = skipView(argument);
    return this.traits.leadsElsewhere(type) || representationOf(type).kind <= TypeKind.Float32;
  }

  /** The variables whose change or destruction can affect a value. */
  originsOf(value: Expression, into = new Set<Origin>()): Set<Origin> {
    if (value.kind === "local") {
      into.add(value.local);
      for (const lender of this.lenders.get(value.local) ?? []) into.add(lender);
    } else if (value.kind === "global") into.add(value.global);
    else if (value.kind === "pair") this.originsOf(value.operands[1], into);
    else if (value.operands.length > 0) {
      const [base] = value.operands;
      if (value.kind !== "convert" && isPointer(base.type) && !isView(base.type.kind)) into.add(heap);
      this.originsOf(base, into);
    }
    return into;
  }

  /** The index of the last statement that names a variable or one of its borrowers, other than to destroy it. */
  lastUse(variable: Origin): number {
    let last = this.lastMentions.get(variable) ?? -1;
    for (const each of this.borrowers.get(variable) ?? []) last = Math.max(last, this.lastMentions.get(each) ?? -1);
    return last;
  }

  borrowsFrom(borrower: Local, lender: Origin): boolean {
    return this.lenders.get(borrower)?.has(lender) ?? false;
  }

  /** Whether evaluating an expression may look at a path, itself or through a borrower. */
  reads(value: Expression, path: Path): boolean {
    if (value.kind === "local" && this.borrowsFrom(value.local, path.root)) return true;
    let base = value;
    while (base.kind === "field" || base.kind === "index" || base.kind === "convert") [base] = base.operands;
    if (base.kind === "local" && base.local === path.root) {
      const read = pathOf(value);
      if (read) return overlaps(read, path);
    }
    return value.operands.some((operand) => this.reads(operand, path));
  }
}
