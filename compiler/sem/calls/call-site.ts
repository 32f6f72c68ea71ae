import { CompileError } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import type { Context } from "../context.ts";
import { tryConstant } from "../expressions/constants.ts";
import { checkExpression, Mode } from "../expressions/dispatch.ts";
import type { Type } from "../model/type.ts";
import { declare } from "../scopes/declarations.ts";
import { nameIn } from "../scopes/names.ts";
import { Scope } from "../scopes/scope.ts";

/** One argument of a call. It is checked at most once, and only if some candidate wants it typed. */
export class Argument {
  /** The fault that checking it found. It counts only if no candidate takes the argument untyped. */
  error: CompileError | undefined = undefined;

  private constantValue: Node | null | undefined = undefined;

  constructor(
    readonly written: Node,
    public checked?: Node,
    readonly name?: Name,
  ) {}

  static from(node: Node): Argument {
    const name = node.kind === NodeKind.ExprEqExpr ? nameIn(node.children[0]) : undefined;
    return name ? new Argument(node.children[1], undefined, name) : new Argument(node);
  }

  /** An operand that had to be checked before it was known to be an argument. */
  static of(checked: Node): Argument {
    return new Argument(checked, checked);
  }

  /** Whether it goes to a parameter by its place from the left: it has no name, and is no trailing block. */
  get isPositional(): boolean {
    return !this.name && this.written.kind !== NodeKind.StmtList;
  }

  check(context: Context, expected?: Type): Node | undefined {
    if (this.checked || this.error) return this.checked;

    const result = context.checker.attempt(() =>
      checkExpression(context, this.written, expected, Mode.AllowChoice | Mode.AllowIterable),
    );

    if (result instanceof CompileError) this.error = result;
    else this.checked = result;
    return this.checked;
  }

  constant(context: Context): Node | undefined {
    if (this.constantValue === undefined)
      this.constantValue = (this.checked && tryConstant(context, this.checked)) ?? null;
    return this.constantValue ?? undefined;
  }
}

/** A call whose callee has not been chosen yet. */
export class CallSite {
  /** Where the arguments are checked. What they declare reaches the caller's scope only through `keepDeclarations`. */
  readonly argumentContext: Context;

  constructor(
    readonly context: Context,
    readonly node: Node,
    readonly operands: readonly Argument[],
    readonly expected: Type | undefined,
    readonly mode: Mode,
    /** The `[A, B]` of `f[A, B](x)`. */
    readonly genericArguments?: readonly Node[],
  ) {
    // An enclosing call's empty scope is passed over, so that lookups in `a & b & ...` stay short.
    const { isProvisional, symbols, disabled, opened, parent } = context.scope;
    const scope = new Scope(isProvisional && !symbols && !disabled && !opened ? parent : context.scope);
    scope.isProvisional = true;
    this.argumentContext = context.withScope(scope);
  }

  keepDeclarations(): void {
    const { symbols } = this.argumentContext.scope;
    if (symbols) for (const symbol of symbols.symbols()) declare(this.context, symbol);
  }
}
