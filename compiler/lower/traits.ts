/** What a type needs when its values are made, copied and dropped. */
import { isClosure, isPointer } from "../ir/passing.ts";
import type { CheckerServices, HookKind } from "../sem/model/program.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { hasTypeHeader, isOpenArray, representationOf } from "../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";

const lifetimeHooks: readonly HookKind[] = ["destroy", "copy", "sink", "duplicate", "wasMoved"];

/** The fields whose values an object or a tuple owns. C decides what a union holds, so it owns nothing. */
export const ownedFields = (type: Type): Symbol[] =>
  type.has(TypeFlag.Union) ? [] : type.members.filter((field) => !field.has(SymbolFlag.Cursor));

/** The types of the values that are stored inside a value of this type. */
function inlineParts(type: Type): Type[] {
  switch (type.kind) {
    case TypeKind.Distinct:
    case TypeKind.Array:
      return [type.element];
    case TypeKind.Tuple:
    case TypeKind.Object: {
      const parts = ownedFields(type).map((field) => field.type);
      return type.parent ? [type.parent, ...parts] : parts;
    }
    default:
      return [];
  }
}

const ownedParts = (type: Type): Type[] => (type.kind === TypeKind.Seq ? [type.element] : inlineParts(type));

function memoized<T>(compute: (type: Type) => T): (type: Type) => T {
  const known = new Map<Type, T>();
  return (type) => {
    if (known.has(type)) return known.get(type) as T;
    const value = compute(type);
    known.set(type, value);
    return value;
  };
}

/** The first of `root` and the types that `parts` leads to from it which passes the test. */
function findType(root: Type, parts: (type: Type) => Type[], test: (type: Type) => boolean): Type | undefined {
  const seen = new Set([root]);
  for (const type of seen) {
    if (test(type)) return type;
    for (const each of parts(type)) seen.add(each);
  }
  return undefined;
}

/** Whether a ref to this type may point at an object of another one. */
export function isPolymorphic(target: Type): boolean {
  const stored = representationOf(target);
  return stored.kind === TypeKind.Object && hasTypeHeader(stored) && !stored.has(TypeFlag.Final);
}

export class Traits {
  constructor(private readonly checker: CheckerServices) {}

  private readonly hooks = memoized(() => new Map<HookKind, Symbol | undefined>());

  userHook(type: Type, kind: HookKind): Symbol | undefined {
    if ((type.kind !== TypeKind.Object && type.kind !== TypeKind.Distinct) || !type.symbol) return undefined;
    const known = this.hooks(type);
    if (!known.has(kind)) known.set(kind, this.checker.hookOf(type, kind));
    return known.get(kind);
  }

  private hasUserHooks(type: Type): boolean {
    return lifetimeHooks.some((kind) => this.userHook(type, kind));
  }

  /** Whether copying or dropping a value takes more than its bits. */
  readonly isManaged: (type: Type) => boolean = memoized((type) => {
    if (type.kind === TypeKind.String || type.kind === TypeKind.Seq || type.kind === TypeKind.Ref) return true;
    if (type.kind === TypeKind.Proc) return isClosure(type);
    return this.hasUserHooks(type) || inlineParts(type).some(this.isManaged);
  });

  /** Whether the program can tell which hooks run on a value, because it wrote some of them. */
  readonly isObservable = memoized((type) => !!findType(type, ownedParts, (each) => this.hasUserHooks(each)));

  /** Whether an empty value has type headers to set. */
  readonly hasHeaders: (type: Type) => boolean = memoized(
    (type) => (type.kind === TypeKind.Object && hasTypeHeader(type)) || inlineParts(type).some(this.hasHeaders),
  );

  /** Whether a constant of this type holds storage that an owner would try to free. */
  readonly holdsSeq = memoized((type) => !!findType(type, inlineParts, (each) => each.kind === TypeKind.Seq));

  /** Whether a value has pointers to storage that it does not have to itself. */
  readonly leadsElsewhere = memoized((type) => {
    const parts = (each: Type): Type[] => (isOpenArray(each.kind) ? [each.element] : ownedParts(each));
    return !!findType(type, parts, (each) => isPointer(each) || isClosure(each));
  });

  /** Whether the type, or one stored inside it, has a user's hook of this kind. */
  containsHook(type: Type, kind: HookKind): boolean {
    return this.isObservable(type) && !!findType(type, inlineParts, (each) => !!this.userHook(each, kind));
  }

  /** Whether copying a value would call a hook that is marked `{.error.}`. */
  forbids(type: Type, kind: HookKind): boolean {
    if (!this.isObservable(type)) return false;
    const hook = (each: Type): Symbol | undefined =>
      this.userHook(each, kind) ?? (kind === "duplicate" ? this.userHook(each, "copy") : undefined);
    const parts = (each: Type): Type[] =>
      hook(each) ? [] : kind === "sink" || kind === "wasMoved" ? inlineParts(each) : ownedParts(each);
    return !!findType(type, parts, (each) => hook(each)?.attributes.error !== undefined);
  }

  /** Whether a ref or a closure of this type can be part of a cycle that the collector must find. */
  readonly isCyclic = memoized((type): boolean => {
    if (this.checker.options.memory !== "orc") return false;
    if (type.kind !== TypeKind.Ref) return isClosure(type);
    const isAcyclic = (each: Type): boolean => each.has(TypeFlag.Acyclic) || (!!each.parent && isAcyclic(each.parent));
    const parts = (each: Type): Type[] => {
      if (isAcyclic(each)) return [];
      // A container with its own `=trace` may keep its items behind a `ptr`.
      if (this.userHook(each, "trace")) return [...ownedParts(each), ...(each.origin?.arguments ?? [])];
      return each.kind === TypeKind.Ref ? [each.element] : ownedParts(each);
    };
    const leadsBack = (each: Type): boolean => {
      if (each.kind !== TypeKind.Ref) return isClosure(each) || (!each.origin && !!this.userHook(each, "trace"));
      if (isAcyclic(each) || isAcyclic(each.element)) return false;
      return each.element === type.element || isPolymorphic(each.element);
    };
    if (isAcyclic(type) || isAcyclic(type.element)) return false;
    return isPolymorphic(type.element) || !!findType(type.element, parts, leadsBack);
  });

  /** Whether the cycle collector has anything to follow in a value. */
  readonly isTraced = memoized(
    (type) =>
      this.checker.options.memory === "orc" &&
      !!findType(type, ownedParts, (each) =>
        each.kind === TypeKind.Ref || each.kind === TypeKind.Proc
          ? this.isCyclic(each)
          : !!this.userHook(each, "trace"),
      ),
  );
}
