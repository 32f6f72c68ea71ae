import { fail } from "../../diagnostics/diagnostic.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../../sem/model/symbol.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import type { ByteString } from "../../syntax/source.ts";
import type { Machine } from "../machine.ts";
import type { Site } from "../runtime/faults.ts";
import { construct, helper, link } from "../runtime/index.ts";
import { Cell } from "../runtime/pointers.ts";
import { simpleZero } from "../shapes.ts";
import { isAggregate, storedType } from "../type-facts.ts";

/** A JavaScript expression. It binds as tightly as a call, and may be evaluated only once. */
export type Code = string;

/** One JavaScript function. All its variables are declared at its top, as a Nim closure sees them. */
export class Frame {
  readonly locals: string[] = [];
  /** The definitions of its nested routines. */
  nested = "";
  captures = false;

  get declarations(): string {
    return (this.locals.length > 0 ? `let ${this.locals.join()};` : "") + this.nested;
  }
}

export interface Variable {
  readonly code: Code;
  /** The expression for its address, if it is not an aggregate. */
  address(): Code;
}

/** The variables of one routine. An inline iterator has a scope of its own in the frame of its caller. */
export class Scope {
  readonly variables = new Map<Symbol, Variable>();
  readonly procedures = new Map<Symbol, Code>();
  readonly labels = new Map<Symbol, string>();
  /** Parameters that a closure uses. It may outlive the caller's value, so they are copied on entry. */
  readonly capturedParameters = new Set<Symbol>();
  /** The label that `return` leaves. */
  exit = "";
  onYield: ((value: Node) => void) | undefined = undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly frame: Frame,
    /** Absent for the expression or statement that the checker asked for. */
    readonly routine: Symbol | undefined,
  ) {}
}

export interface Context {
  readonly scope: Scope;
  readonly breakLabel?: string;
  readonly continueLabel?: string;
}

const unchanging = /^([kt]?\d+|true|false|null)$/;
const plain = /^\w+$/;

/** Writes the JavaScript for one routine, with what is nested and inlined in it. */
export class Translator {
  context: Context = { scope: new Scope(undefined, new Frame(), undefined) };
  private output = "";
  private nextName = 0;
  private readonly constants = new Map<unknown, Code>();

  constructor(readonly machine: Machine) {}

  get scope(): Scope {
    return this.context.scope;
  }

  /** The machine, as generated code names it. */
  get state(): Code {
    return this.constant(this.machine);
  }

  link<T>(source: string): T {
    return link(source, [...this.constants.keys()]);
  }

  emit(statement: string): void {
    this.output += statement;
  }

  /** Runs `work` and returns what it emits, instead of keeping it. */
  capture(work: () => void): string {
    const outer = this.output;
    this.output = "";
    work();
    const captured = this.output;
    this.output = outer;
    return captured;
  }

  within(context: Context, work: () => void): void {
    const outer = this.context;
    this.context = context;
    work();
    this.context = outer;
  }

  freshName(prefix: string): string {
    return `${prefix}${this.nextName++}`;
  }

  local(prefix: string, frame = this.scope.frame): Code {
    const name = this.freshName(prefix);
    frame.locals.push(name);
    return name;
  }

  /** Evaluates an expression now, and gives a name for its value. */
  save(code: Code): Code {
    if (unchanging.test(code)) return code;
    const name = this.local("t");
    this.emit(`${name}=${code};`);
    return name;
  }

  /** Like `save`, but a variable stands for itself. */
  named(code: Code): Code {
    return plain.test(code) ? code : this.save(code);
  }

  /** An expression that needs a value more than once. */
  sharing(code: Code, use: (name: Code) => Code): Code {
    if (plain.test(code)) return use(code);
    const name = this.local("t");
    return `(${name}=${code},${use(name)})`;
  }

  /** Translates operands so that they run from left to right, even where a later one needs statements. */
  inOrder(operands: readonly (() => Code)[]): Code[] {
    const codes: Code[] = [];
    let saved = 0;
    for (const operand of operands) {
      let code = "";
      const statements = this.capture(() => (code = operand()));
      if (statements !== "") {
        for (; saved < codes.length; saved++) codes[saved] = this.save(codes[saved]);
        this.emit(statements);
      }
      codes.push(code);
    }
    return codes;
  }

  constant(value: unknown): Code {
    let name = this.constants.get(value);
    if (name === undefined) this.constants.set(value, (name = `k${this.constants.size}`));
    return name;
  }

  site(node: Node): Site {
    return this.machine.siteOf(node.position, this.scope.routine);
  }

  /** Code that cannot run at compile time. Inside a routine that is an error only if control gets there. */
  refuse(node: Node, message: ByteString): Code {
    if (!this.scope.routine) fail(node.position, message);
    return helper("fault", this.site(node), JSON.stringify(message));
  }

  /** The statement that counts one pass of a loop. */
  step(node: Node): string {
    return `if(--${this.state}.steps<0)${this.state}.nextRound(${this.site(node)});`;
  }

  zero(type: Type): Code {
    if (!isAggregate(type)) return String(simpleZero(type));
    const { kind } = storedType(type);
    if (kind === TypeKind.String) return construct("Text", '""');
    return kind === TypeKind.Seq ? construct("List", "[]") : `${this.shape(type)}.zero()`;
  }

  copy(code: Code, type: Type): Code {
    if (!isAggregate(type)) return code;
    return storedType(type).kind === TypeKind.String ? `${code}.copy()` : `${this.shape(type)}.copy(${code})`;
  }

  shape(type: Type): Code {
    return this.constant(this.machine.shapes.of(type));
  }

  /** Whether a variable outlives the code that declares it. */
  isStatic(symbol: Symbol): boolean {
    if (symbol.has(SymbolFlag.Global | SymbolFlag.LocalGlobal) || symbol.owner?.kind === SymbolKind.Module) return true;
    return symbol.has(SymbolFlag.CompileTime) && !this.scope.routine;
  }

  declare(symbol: Symbol): Variable {
    if (this.isStatic(symbol)) return this.global(symbol);
    return this.scope.variables.get(symbol) ?? this.bind(symbol, this.local("v"));
  }

  /** Makes a JavaScript variable stand for a Nim one. */
  bind(symbol: Symbol, code: Code, scope = this.scope): Variable {
    let pointer: Code | undefined;
    const address = (): Code => {
      pointer ??= this.local("a", scope.frame);
      return `(${pointer}??=${construct("VariablePointer", `()=>${code}`, `x=>{${code}=x}`)})`;
    };
    const variable = { code, address };
    scope.variables.set(symbol, variable);
    return variable;
  }

  /** Absent for a variable that exists at run time only. */
  resolve(symbol: Symbol): Variable | undefined {
    const holder = this.reach((scope) => scope.variables.has(symbol));
    if (holder) {
      const isCaptured = holder.frame !== this.scope.frame && symbol.kind === SymbolKind.Parameter;
      if (isCaptured) holder.capturedParameters.add(symbol);
      return holder.variables.get(symbol);
    }
    if (this.machine.globals.has(symbol) || symbol.has(SymbolFlag.CompileTime)) return this.global(symbol);
    // A nested routine can be called, and so translated, before a variable that it uses is declared.
    const owner = symbol.owner && !this.isStatic(symbol) && this.reach((scope) => scope.routine === symbol.owner);
    return owner ? this.bind(symbol, this.local("v", owner.frame), owner) : undefined;
  }

  /** The nearest scope that passes a test. The functions on the way to it become closures. */
  reach(test: (scope: Scope) => boolean): Scope | undefined {
    let found: Scope | undefined = this.scope;
    while (found && !test(found)) found = found.parent;
    for (let scope: Scope | undefined = this.scope; found && scope && scope !== found; scope = scope.parent) {
      if (scope.frame !== found.frame) scope.frame.captures = true;
    }
    return found;
  }

  private global(symbol: Symbol): Variable {
    const { globals, shapes } = this.machine;
    let cell = globals.get(symbol);
    if (!cell) globals.set(symbol, (cell = new Cell(shapes.of(symbol.type).zero())));
    const name = `(${this.state}.stateAccesses++,${this.constant(cell)})`;
    return { code: `${name}.value`, address: () => name };
  }
}
