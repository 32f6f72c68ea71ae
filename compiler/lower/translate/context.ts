/** What the translation of a piece of checked code knows about its surroundings. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { dereference, field, global, nil, pointerTo } from "../../ir/build.ts";
import type { Expression } from "../../ir/ir.ts";
import type { Switch } from "../../options.ts";
import { SymbolFlag, type Symbol } from "../../sem/model/symbol.ts";
import type { Node } from "../../syntax/node.ts";
import type { SourceFile } from "../../syntax/source.ts";
import type { Builder, Exit } from "../builder.ts";
import type { Environment } from "../captures.ts";
import { isLoadedAtRunTime } from "../dynamic-libraries.ts";
import type { Lowering } from "../lowering.ts";
import type { Traits } from "../traits.ts";

/** A loop or a block that `break` can leave. */
export interface Breakable {
  readonly label: Symbol | undefined;
  readonly end: Exit;
  /** Where `continue` goes, in a loop. */
  readonly next: Exit | undefined;
  readonly outer: Breakable | undefined;
}

/** A ref to an environment. */
export interface Link {
  readonly environment: Environment;
  readonly ref: Expression;
}

/** One run of a routine's body: the routine being lowered, or an iterator or a routine that is expanded in it. */
export class Activation {
  readonly variables = new Map<Symbol, Expression>();
  /** The environment that it made, and the one that it was called with. */
  own: Link | undefined = undefined;
  home: Link | undefined = undefined;
  end: Exit | undefined = undefined;
  /** For a module: whether the top-level statement being translated has routines or addresses that may outlast it. */
  sharesVariables = true;
  onYield: ((context: Context, value: Node) => void) | undefined = undefined;

  constructor(
    /** A routine or a module. */
    readonly owner: Symbol,
    /** The activation that this one is expanded in. */
    readonly caller: Activation | undefined,
  ) {}

  isInside(routine: Symbol): boolean {
    return this.owner === routine || (this.caller?.isInside(routine) ?? false);
  }
}

export class Context {
  readonly lowering: Lowering;
  readonly traits: Traits;
  breakable: Breakable | undefined = undefined;
  /** Inside `{.cast(uncheckedAssign).}`. */
  mayChangeBranch = false;

  constructor(
    readonly builder: Builder,
    readonly activation: Activation,
    public switches: Switch,
    /** Stack traces name lines of this file only. Absent in an expanded routine, which keeps the line of its call. */
    readonly file: SourceFile | undefined,
  ) {
    this.lowering = builder.lowering;
    this.traits = builder.lowering.traits;
  }

  static outermost(builder: Builder, owner: Symbol): Context {
    builder.position = owner.position;
    return new Context(builder, new Activation(owner, undefined), owner.switches, owner.position.file);
  }

  with(changes: Partial<Pick<Context, "breakable" | "mayChangeBranch">>): Context {
    const { breakable, mayChangeBranch } = this;
    const copy = new Context(this.builder, this.activation, this.switches, this.file);
    return Object.assign(copy, { breakable, mayChangeBranch }, changes);
  }

  checks(which: Switch): boolean {
    return (this.switches & which) !== 0;
  }

  /** False under `{.nodestroy.}`, where no hook is called unless the program spells it. */
  get injectsHooks(): boolean {
    return !this.activation.owner.has(SymbolFlag.NoDestroy);
  }

  /** Notes that the next statements come from this node. */
  at({ position }: Node): void {
    if (position.file === this.file && position.line > 0) this.builder.position = position;
  }

  /** Makes the scope destroy a new value, unless something takes it over first. */
  own(temporary: Expression): Expression {
    return this.injectsHooks ? this.builder.own(temporary) : temporary;
  }

  /** The place of the variable that a `Sym` names. */
  variable(node: Node): Expression {
    const { symbol } = node;
    for (let each: Activation | undefined = this.activation; each; each = each.caller) {
      const place = each.variables.get(symbol);
      if (place) return place;
    }
    if (isLoadedAtRunTime(symbol)) {
      return dereference(this.lowering.libraries.addressOf(this.builder, symbol, pointerTo(symbol.type)));
    }
    if (symbol.has(SymbolFlag.Global | SymbolFlag.ImportC | SymbolFlag.ThreadLocal)) {
      return global(this.lowering.global(symbol));
    }
    for (const { environment, ref } of this.links()) {
      const member = environment.fields.get(symbol);
      if (member) return field(dereference(ref), member);
    }
    return fail(node.position, `'${symbol.name.text}' cannot be reached from here at run time`);
  }

  /** The ref that a closure with this home is called with. */
  environment(wanted: Environment | undefined, user: Node): Expression {
    if (!wanted) return nil();
    for (const { environment, ref } of this.links()) if (environment === wanted) return ref;
    return fail(user.position, "the variables that this routine captures cannot be reached from here");
  }

  private *links(): Generator<Link> {
    for (let each: Activation | undefined = this.activation; each; each = each.caller) {
      if (each.own) yield each.own;
      for (let link = each.home; link;) {
        yield link;
        const { outer } = link.environment;
        link = outer && { environment: outer.environment, ref: field(dereference(link.ref), outer.field) };
      }
    }
  }
}
