import type { Profile } from "../../targets/profile.ts";
import { CompileError, isStackOverflow } from "../diagnostics/diagnostic.ts";
import type { Analysis } from "../sem/analysis/index.ts";
import type { MacroServices } from "../sem/model/program.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import { allFields, skipPointers } from "../sem/model/type-queries.ts";
import type { Type } from "../sem/model/type.ts";
import type { Node } from "../syntax/node.ts";
import { noPosition, toByteString, type ByteString, type Position } from "../syntax/source.ts";
import { Text } from "./runtime/containers.ts";
import { fault, Fault, Raised, Unwinding, type Site } from "./runtime/faults.ts";
import { limitMemory, measureMemory } from "./runtime/memory.ts";
import { AddressSpace, type Cell } from "./runtime/pointers.ts";
import { Procedure, type Fields, type Run } from "./runtime/procedures.ts";
import { fieldKey, Shapes } from "./shapes.ts";

/** A function of the compiler that Nim code calls. Strings, seqs and tuples reach it as plain JavaScript values. */
export type Hook = (site: Site, ...operands: never[]) => unknown;

/** The checker, as compile-time code sees it. */
export type Services = MacroServices & { readonly analysis: Pick<Analysis, "effectsOf"> };

/** The parts that are built on the machine, and that it calls back. */
export interface MachineParts {
  translate(machine: Machine, routine: Symbol, site: Site): Run;
  hooks(machine: Machine): Readonly<Record<string, Hook>>;
}

const hooksWithState = /^(cache\..*|node\.identity|setCurrentDir|putEnv|delEnv)$/;
const shownCalls = 12;
/** Memory is measured once a round, which takes too long to do at each step. */
const roundSteps = 32_768;

function limitFault(site: Site, problem: string, flag: string, limit: number): Fault {
  const advice = `if you are sure this is not a bug in your code, compile with '--${flag}:number'`;
  return new Fault(site, `${problem}; ${advice} (current value: ${limit})`, true);
}

/** The state of compile-time execution for one program. Generated code reads `steps` and `exception`. */
export class Machine {
  /** How many more loop passes and calls the current round has, and how many the rounds after it. */
  steps = 0;
  private laterSteps = 0;
  exception: Fields | null = null;
  /** How often code has touched what lasts from one evaluation to the next. */
  stateAccesses = 0;
  /** The call of the macro that is running. */
  macroCall: Node | undefined = undefined;
  /** Whether some code casts a pointer to an aggregate. Values have no types, so a wrong cast shows only in their use. */
  castsToAggregates = false;
  readonly target: Profile;
  readonly shapes: Shapes;
  readonly addresses = new AddressSpace();
  readonly globals = new Map<Symbol, Cell>();
  /** The values of named and literal constants, which code copies before it changes them. */
  readonly constants = new WeakMap<Node, unknown>();
  private readonly procedures = new Map<Symbol, Procedure>();
  private readonly sites: { position: Position; routine?: Symbol }[] = [{ position: noPosition }];
  private hooks: Readonly<Record<string, Hook>> | undefined = undefined;

  constructor(
    readonly services: Services,
    private readonly parts: MachineParts,
  ) {
    this.target = services.options.target;
    this.shapes = new Shapes(this.target);
  }

  siteOf(position: Position, routine?: Symbol): Site {
    return this.sites.push({ position, routine }) - 1;
  }

  positionOf(site: Site): Position {
    return this.sites[site].position;
  }

  /** The position of a site, unless that is in the library and a macro's call says more to the user. */
  userPosition(site: Site): Position {
    const position = this.positionOf(site);
    return this.macroCall && this.isInLibrary(position) ? this.macroCall.position : position;
  }

  private isInLibrary({ file }: Position): boolean {
    return file.path.startsWith(this.services.options.libraryDirectory);
  }

  addHooks(hooks: Readonly<Record<string, Hook>>): void {
    this.hooks = { ...(this.hooks ?? this.parts.hooks(this)), ...hooks };
  }

  hookNamed(name: string): Hook | undefined {
    this.hooks ??= this.parts.hooks(this);
    const hook = Object.hasOwn(this.hooks, name) ? this.hooks[name] : undefined;
    if (!hook || !hooksWithState.test(name)) return hook;
    return (site, ...operands) => {
      this.stateAccesses++;
      return hook(site, ...operands);
    };
  }

  /** A routine that captures nothing. Its first call translates it. */
  procedureOf(routine: Symbol): Procedure {
    const known = this.procedures.get(routine);
    if (known) return known;
    const procedure: Procedure = new Procedure(routine, (depth, site, ...values) => {
      procedure.run = this.parts.translate(this, routine, site);
      return procedure.run(depth, site, ...values);
    });
    this.procedures.set(routine, procedure);
    return procedure;
  }

  /** Called when a round of steps has run out. Starts the next one, unless the evaluation has reached a limit. */
  nextRound(site: Site): void {
    if (this.laterSteps === 0) {
      const { evaluationSteps } = this.services.options.limits;
      throw limitFault(site, "interpretation requires too many iterations", "maxLoopIterationsVM", evaluationSteps);
    }
    measureMemory(site);
    this.budget(this.laterSteps);
    this.steps--;
  }

  private budget(steps: number): void {
    this.steps = Math.min(steps, roundSteps);
    this.laterSteps = steps - this.steps;
  }

  tooDeep(site: Site): never {
    const { evaluationCallDepth } = this.services.options.limits;
    throw limitFault(site, "maximum call depth for the VM exceeded", "maxCallDepthVM", evaluationCallDepth);
  }

  /** The value to throw for `raise exception`. Without an exception, it raises the current one again. */
  raising(site: Site, exception: Fields | null, staticType?: Type): Raised {
    if (exception === null) return fault(site, staticType ? "attempt to raise nil" : "no exception to reraise");
    const name = this.exceptionField("name");
    const type = exception.type ?? (staticType && skipPointers(staticType));
    exception[name] ??= new Text(type?.symbol?.name.text.split(":")[0] ?? "Exception");
    return new Raised(site, exception);
  }

  /** Raises one of `system`'s exceptions from a hook. */
  raise(site: Site, typeName: string, message: ByteString): never {
    const exception = this.shapes.of(this.services.systemSymbol(typeName).type).zero() as Fields;
    exception[this.exceptionField("msg")] = new Text(message);
    throw this.raising(site, exception);
  }

  private exceptionField(name: string): string {
    const { type } = this.services.systemSymbol("Exception");
    const field = allFields(type).find((member) => member.name.key === name);
    return field ? fieldKey(type, field) : name;
  }

  /** Runs code for the checker, with a fresh budget, and turns what goes wrong into a `CompileError`. */
  enter<T>(position: Position, work: () => T): T {
    const { steps, laterSteps, exception, macroCall } = this;
    const { evaluationSteps, evaluationMegabytes } = this.services.options.limits;
    this.budget(evaluationSteps);
    limitMemory(evaluationMegabytes);
    try {
      return work();
    } catch (error) {
      if (error instanceof Unwinding) throw this.describe(error, position);
      if (error instanceof TypeError && this.castsToAggregates) {
        const note = `a pointer may have been cast to a type that it does not point to (${toByteString(error.message)})`;
        throw new CompileError(position, "cannot evaluate at compile time: a value lacks the form of its type", [note]);
      }
      if (!(error instanceof RangeError)) throw error;
      const cause = isStackOverflow(error) ? "its calls are nested too deeply" : "a value is too large";
      throw new CompileError(position, `cannot evaluate at compile time: ${cause}`, [], true);
    } finally {
      this.steps = steps;
      this.laterSteps = laterSteps;
      this.exception = exception;
      this.macroCall = macroCall;
    }
  }

  /** The error is placed at the innermost site in the user's own code, and its notes hold the stack. */
  private describe(error: Unwinding, entry: Position): CompileError {
    const stack = [error.site, ...error.callers].filter((site) => site !== 0).map((site) => this.sites[site]);
    const position = stack.find((frame) => !this.isInLibrary(frame.position))?.position ?? entry;
    const notes = stack.map(({ position: { file, line, column }, routine }) => {
      const fileName = toByteString(file.path.replace(/^.*[\\/]/, ""));
      return `  ${fileName}(${line}, ${column + 1}) ${routine?.name.text ?? fileName.replace(/\.\w+$/, "")}`;
    });
    if (notes.length > shownCalls * 2) {
      const hidden = notes.length - shownCalls * 2;
      notes.splice(shownCalls, hidden, `  (${hidden} more calls)`);
    }
    const trace = notes.length > 1 ? ["stack trace: (most recent call last)", ...notes.reverse()] : [];
    if (error instanceof Fault) return new CompileError(position, error.message, trace, error.isLimit);
    const { exception } = error as Raised;
    const [message, name] = ["msg", "name"].map((field) => (exception[this.exceptionField(field)] as Text).text);
    return new CompileError(position, `unhandled exception: ${message} [${name}]`, trace);
  }
}
