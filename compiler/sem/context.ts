import type { Switch } from "../options.ts";
import type { Node } from "../syntax/node.ts";
import type { Checker } from "./checker.ts";
import type { Module } from "./model/program.ts";
import { SymbolKind, type Symbol } from "./model/symbol.ts";
import type { Type } from "./model/type.ts";
import type { SourceModule } from "./modules/source-module.ts";
import { Scope } from "./scopes/scope.ts";
import type { Bindings } from "./types/patterns.ts";

export interface Push {
  readonly label: string | undefined;
  /** The pragmas that declarations take on. */
  readonly pragmas: readonly Node[];
  /** What it does to the settings, kept so that a labelled `pop` can replay the pushes above it. */
  readonly apply: (settings: Settings) => Settings;
  readonly before: Settings;
}

/** What pragma statements have set at one point of a module or a routine. */
export interface Settings {
  readonly switches: Switch;
  readonly messages: ReadonlyMap<string, "on" | "off" | "error">;
  readonly features: ReadonlySet<string>;
  readonly pushes: readonly Push[];
}

/** The state of checking one routine body, or the top level of one module. */
export class Frame {
  /** Symbols whose checked declarations were checked again, and their new selves. */
  replacements: Map<Symbol, Symbol> | undefined = undefined;

  /** Whether the result type is still to be inferred. */
  infersResult = false;
  /** In a signature: the generic parameter that each named type class has come to stand for. */
  classParameters: ReadonlyMap<Type, Type> | undefined = undefined;
  /** The generic parameters of the instance being checked. */
  bindings: Bindings | undefined = undefined;

  constructor(
    readonly owner: Symbol,
    readonly module: SourceModule,
    readonly parent: Frame | undefined,
    public settings: Settings,
  ) {}

  /** In a routine with a parameter of a named class, the class stands for that parameter's type. */
  boundClass(named: Type): Type | undefined {
    for (const [parameter, bound] of this.bindings ?? [])
      if (parameter.element === named && bound !== named) return bound;
    return this.parent?.boundClass(named);
  }

  copy(owner = this.owner): Frame {
    const frame = new Frame(owner, this.module, this.parent, this.settings);
    frame.replacements = this.replacements;
    frame.bindings = this.bindings;
    return frame;
  }

  get isRoutine(): boolean {
    return this.owner.kind !== SymbolKind.Module;
  }
}

export enum Within {
  Nothing = 0,
  /** Code that only runs at compile time. */
  Static = 1 << 0,
  Loop = 1 << 1,
  Block = 1 << 2,
  /** A `const` value or a `static` block of the current frame, whose variables outlive no routine call. */
  StaticBlock = 1 << 3,
  /** The operand of `typeof`, `compiles` or the like, which never runs. */
  Unevaluated = 1 << 4,
  Concept = 1 << 5,
  UncheckedAssign = 1 << 6,
  /** The first branch of `when nimvm`. */
  EvaluatorBranch = 1 << 7,
  /** The operand of `typeof`. */
  TypeOperand = 1 << 8,
}

/** Where a node is being checked. It never changes, so an error that is caught needs nothing undone. */
export class Context {
  constructor(
    readonly checker: Checker,
    readonly scope: Scope,
    readonly frame: Frame,
    readonly within: Within,
    /** Modules whose templates and macros are being expanded here, and whose private fields are therefore visible. */
    readonly friends: readonly Module[],
  ) {}

  get owner(): Symbol {
    return this.frame.owner;
  }
  get module(): SourceModule {
    return this.frame.module;
  }
  get target(): Checker["options"]["target"] {
    return this.checker.options.target;
  }
  get isTopLevel(): boolean {
    return this.scope.declaring === this.frame.module.scope;
  }

  isWithin(within: Within): boolean {
    return (this.within & within) !== 0;
  }

  isEnabled(feature: string): boolean {
    const { features } = this.frame.settings;
    return features.size > 0 && features.has(feature.toLowerCase());
  }

  withScope(scope: Scope): Context {
    return new Context(this.checker, scope, this.frame, this.within, this.friends);
  }

  nested(within = Within.Nothing): Context {
    return new Context(this.checker, new Scope(this.scope), this.frame, this.within | within, this.friends);
  }

  entering(within: Within): Context {
    return new Context(this.checker, this.scope, this.frame, this.within | within, this.friends);
  }

  befriending(module: Module | undefined): Context {
    if (!module || module === this.module || this.friends.includes(module)) return this;
    return new Context(this.checker, this.scope, this.frame, this.within, [...this.friends, module]);
  }

  /** This place as it is now, for checking something later: what is declared or set in between stays unseen. */
  frozen(): Context {
    return new Context(this.checker, this.scope.frozen(), this.frame.copy(), this.within, this.friends);
  }

  /** The same place as the inside of another routine, or under other conditions. */
  ownedBy(routine: Symbol, within = this.within): Context {
    const frame = this.frame.copy(routine);
    frame.replacements &&= new Map(frame.replacements);
    return new Context(this.checker, this.scope, frame, within, this.friends);
  }

  /** The inside of a routine that is declared here. */
  inside(routine: Symbol, scope = new Scope(this.scope)): Context {
    const frame = new Frame(routine, this.module, this.frame, this.frame.settings);
    return new Context(this.checker, scope, frame, this.within & Within.Static, this.friends);
  }
}
