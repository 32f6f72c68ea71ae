/** Works out one aspect of a routine's effects at a time, and looks only into the callees that leave it open. */
import type { Node } from "../../syntax/node.ts";
import type { CheckerServices } from "../model/program.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { inheritanceDistance, skipPointers } from "../model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../model/type.ts";
import { findSites, type Aspect, type Site } from "./effect-sites.ts";

export interface Effect {
  /** The exception or the tag. The other aspects have none. */
  readonly type?: Type;
  /** Where the routine's body has the effect. Absent if it is declared or assumed. */
  readonly site?: Site;
  /** For a call, the callee's effect that this one comes from. */
  readonly cause?: Effect;
}

export const isSubtype = (child: Type, ancestor: Type): boolean =>
  inheritanceDistance(skipPointers(child), skipPointers(ancestor)) >= 0;
export const isListed = (type: Type, list: readonly Type[]): boolean => list.some((entry) => isSubtype(type, entry));
const isInLibrary = (symbol: Symbol): boolean => symbol.module?.isLibrary ?? true;

function holdsManagedMemory(type: Type, seen = new Set<Type>()): boolean {
  switch (type.kind) {
    case TypeKind.String:
    case TypeKind.Seq:
    case TypeKind.Ref:
      return true;
    case TypeKind.Proc:
      return type.convention === "closure";
    case TypeKind.Array:
    case TypeKind.Distinct:
      return holdsManagedMemory(type.element, seen);
    case TypeKind.Tuple:
    case TypeKind.Object:
      if (seen.has(type)) return false;
      seen.add(type);
      if (type.parent && holdsManagedMemory(type.parent, seen)) return true;
      return type.members.some((field) => holdsManagedMemory(field.type, seen));
    default:
      return false;
  }
}

const none: readonly Effect[] = [];

export class EffectInference {
  private readonly sites = new Map<Symbol, Site[]>();
  private readonly settled = new Map<string, readonly Effect[]>();
  /** Results that rest on a routine still being inferred or checked. They last until the outermost question ends. */
  private readonly provisional = new Map<string, readonly Effect[]>();
  private readonly active = new Set<string>();
  private guesses = 0;

  constructor(private readonly services: CheckerServices) {}

  /** What a call through this proc type can do. */
  ofType(type: Type, aspect: Aspect, routine = type.routine): readonly Effect[] {
    // As in Nim, a built-in operation has no tags, not even `echo`.
    const declared = routine?.intrinsic && aspect === "tags" ? none : this.declared(type, aspect);
    if (declared) return declared;
    if (!routine) return this.unknown(aspect);
    if (aspect === "sideEffect" && routine.has(SymbolFlag.SideEffect)) return [{}];
    if (routine.intrinsic) return aspect === "sideEffect" && routine.intrinsic === "echo" ? [{}] : none;
    if (routine.has(SymbolFlag.ImportC)) return none;
    if (routine.kind === SymbolKind.Method && (aspect === "raises" || aspect === "tags")) {
      return this.declared(this.baseOf(routine)?.type ?? type, aspect) ?? this.unknown(aspect);
    }
    return this.assumedOfLibrary(routine, aspect) ?? this.ofBody(routine, aspect);
  }

  /** The method whose effect lists bind an override. */
  baseOf(method: Symbol): Symbol | undefined {
    const own = method.type.members;
    const fits = (parameter: Symbol, index: number): boolean =>
      skipPointers(parameter.type).kind !== TypeKind.Object || isSubtype(own[index].type, parameter.type);
    return this.services.methods.find(
      ({ name, type }) =>
        name.key === method.name.key && type.members.length === own.length && type.members.every(fits),
    );
  }

  private declared(type: Type, aspect: Aspect): readonly Effect[] | undefined {
    if (aspect === "sideEffect") return type.has(TypeFlag.NoSideEffect) ? none : undefined;
    if (aspect === "gcUnsafe") return type.has(TypeFlag.NoSideEffect | TypeFlag.GcSafe) ? none : undefined;
    return type.effects?.[aspect]?.map((listed) => ({ type: skipPointers(listed) }));
  }

  private unknown(aspect: Aspect): readonly Effect[] {
    if (aspect === "sideEffect" || aspect === "gcUnsafe") return [{}];
    return [{ type: this.services.systemSymbol(aspect === "raises" ? "Exception" : "RootEffect").type }];
  }

  /**
   * A library routine that is not generic runs no user code unasked, so it is GC-safe without a look at its body. The
   * state of the runtime in `system` is no side effect either.
   */
  private assumedOfLibrary(routine: Symbol, aspect: Aspect): readonly Effect[] | undefined {
    if (routine.origin || routine.owner?.kind !== SymbolKind.Module || !isInLibrary(routine)) return undefined;
    if (aspect === "gcUnsafe") return none;
    return aspect === "sideEffect" && routine.module?.symbol.name.key === "system"
      ? this.assumedOfSystem(routine)
      : undefined;
  }

  private assumedOfSystem(routine: Symbol): readonly Effect[] {
    return routine.type.effects?.tags?.length ? [{}] : none;
  }

  /** What the body does, whatever the routine declares. Each exception or tag is given once. */
  ofBody(routine: Symbol, aspect: Aspect): readonly Effect[] {
    const sites = this.sitesOf(routine);
    const key = `${routine.id}${aspect}`;
    const known = this.settled.get(key);
    if (known) return known;
    if (this.active.has(key) || this.provisional.has(key)) {
      this.guesses++;
      return this.provisional.get(key) ?? none;
    }
    if (!sites) {
      this.guesses++;
      return routine.has(SymbolFlag.Forward) && !isInLibrary(routine) ? this.unknown(aspect) : none;
    }
    const guessesBefore = this.guesses;
    this.active.add(key);
    try {
      const effects = this.ofSites(routine, sites, aspect);
      (this.guesses === guessesBefore ? this.settled : this.provisional).set(key, effects);
      return effects;
    } finally {
      this.active.delete(key);
      if (this.active.size === 0) this.provisional.clear();
    }
  }

  sitesOf(routine: Symbol): Site[] | undefined {
    // The body is asked for even when its sites are known, so that a rebuild learns who depends on it.
    const body: Node | undefined = this.services.bodyOf(routine);
    let sites = this.sites.get(routine);
    if (body && !sites) this.sites.set(routine, (sites = findSites(body, isInLibrary(routine))));
    return sites;
  }

  private ofSites(routine: Symbol, sites: readonly Site[], aspect: Aspect): readonly Effect[] {
    const effects: Effect[] = [];
    for (const site of sites) {
      if (site.shield.hidden.includes(aspect)) continue;
      for (const cause of this.ofSite(routine, site, aspect)) {
        const { type } = cause;
        if (!type) return [{ site, cause }];
        if (aspect === "raises" && (isListed(type, site.shield.caught) || this.isDefect(type))) continue;
        if (!effects.some((known) => known.type === type)) effects.push({ type, site, cause });
      }
    }
    return effects;
  }

  isDefect(type: Type): boolean {
    return isSubtype(type, this.services.systemSymbol("Defect").type);
  }

  private ofSite(routine: Symbol, site: Site, aspect: Aspect): readonly Effect[] {
    switch (site.kind) {
      case "call": {
        const callee = site.routine ?? site.type.routine;
        if (callee === routine) return none;
        // The library's own hooks and stored callbacks count only for what their types declare.
        if (!callee && isInLibrary(routine) && !routine.origin) return this.declared(site.type, aspect) ?? none;
        return this.ofType(site.type, aspect, callee);
      }
      case "global": {
        const { variable } = site;
        const isInternal = isInLibrary(routine) && isInLibrary(variable);
        if (aspect === "sideEffect") return isInternal && variable.module?.symbol.name.key === "system" ? none : [{}];
        const isShared = aspect === "gcUnsafe" && !isInternal && !variable.has(SymbolFlag.ThreadLocal);
        return isShared && holdsManagedMemory(variable.type) ? [{}] : none;
      }
      default:
        if (site.kind !== aspect) return none;
        return site.type ? [{ type: site.type }] : this.unknown(aspect);
    }
  }
}
