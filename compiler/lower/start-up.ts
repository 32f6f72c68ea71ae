/** The routines that run a program: each module's top-level code, `NimMain` and `main`. */
import { boolean, code, global, pointerTo, signatureOf } from "../ir/build.ts";
import { Global, Routine, type Expression } from "../ir/ir.ts";
import { Switch } from "../options.ts";
import { boolType, cstringType, int32Type, pointerType } from "../sem/model/builtin-types.ts";
import type { Module } from "../sem/model/program.ts";
import { digest } from "../sem/model/stable-keys.ts";
import type { Symbol } from "../sem/model/symbol.ts";
import type { Node } from "../syntax/node.ts";
import type { Builder } from "./builder.ts";
import { destroy } from "./hooks/dropping.ts";
import type { Lowering } from "./lowering.ts";
import { Activation, Context } from "./translate/context.ts";
import { executeList } from "./translate/statements.ts";
import { store } from "./translate/stores.ts";
import { declare } from "./translate/variables.ts";

function moduleRoutine(
  lowering: Lowering,
  module: Module,
  name: string,
  key: string,
  write: (context: Context) => void,
): Routine {
  const { switches } = lowering.options;
  const routine = new Routine(name, signatureOf({}), module, key);
  const position = { file: module.file, line: 1, column: 0 };
  if (switches & Switch.StackTrace && !module.isLibrary) routine.frame = { name, position };
  lowering.routines.push(routine);
  lowering.define(routine, (builder) => {
    builder.position = position;
    builder.scope(() => write(new Context(builder, new Activation(module.symbol, undefined), switches, module.file)));
  });
  return routine;
}

export const lowerModule = (lowering: Lowering, module: Module): Routine =>
  moduleRoutine(lowering, module, module.symbol.name.text, lowering.checker.keys.of(module.symbol), (context) =>
    executeList(context, module.statements),
  );

/** Initialises a `{.global.}` variable of a routine. */
function lowerRoutineGlobal(lowering: Lowering, symbol: Symbol, module: Module, value: Node): Routine {
  const key = digest(`initialize ${lowering.checker.keys.of(symbol)}`);
  return moduleRoutine(lowering, module, `initialize_${symbol.name.text}`, key, (context) =>
    declare(context, symbol, value.isEmpty ? undefined : (target, mode) => store(context, target, value, mode)),
  );
}

function exported(lowering: Lowering, name: string, signature = signatureOf({})): Routine {
  const routine = new Routine(name, signature, lowering.checker.modules.at(-1), name);
  routine.exportedName = name;
  lowering.routines.push(routine);
  return routine;
}

export class StartUp {
  /** What runs, in order, for each module: its routines' globals, then its own code. */
  private readonly steps = new Map<Module, Routine[]>();
  private readonly initialized = new Set<Symbol>();

  constructor(private readonly lowering: Lowering) {
    for (const module of lowering.checker.modules) this.steps.set(module, [lowerModule(lowering, module)]);
  }

  /** Lowers the initial values of the `{.global.}` variables that have been met since the last call, if any. */
  addRoutineGlobals(): boolean {
    const { lowering } = this;
    const before = this.initialized.size;
    for (const [symbol, value] of lowering.routineGlobals) {
      if (this.initialized.has(symbol)) continue;
      this.initialized.add(symbol);
      const module = symbol.module ?? lowering.checker.modules[0];
      this.steps.get(module)?.splice(-1, 0, lowerRoutineGlobal(lowering, symbol, module, value));
    }
    return this.initialized.size > before;
  }

  /** The entry points, and the two globals under Nim's names for the command line. */
  entryPoints(): { initialize: Routine; roots: (Routine | Global)[] } {
    const { lowering } = this;
    const initialize = exported(lowering, "NimMain");
    const finalize = exported(lowering, "NimDestroyGlobals");
    const main = exported(
      lowering,
      "main",
      signatureOf({ count: int32Type, values: pointerTo(cstringType) }, int32Type),
    );
    const commandLine = [exportedGlobal("cmdCount", int32Type), exportedGlobal("cmdLine", pointerType)];
    lowering.define(initialize, (builder) => this.runModules(builder));
    lowering.define(finalize, (builder) => {
      for (const variable of [...lowering.ownedGlobals].reverse()) destroy(builder, global(variable));
    });
    lowering.define(main, (builder, ...values): Expression => {
      builder.assign(lowering.runtimeVariable("nimArgumentCount"), values[0]);
      builder.assign(lowering.runtimeVariable("nimArguments"), values[1]);
      commandLine.forEach((variable, at) => builder.assign(global(variable), values[at]));
      builder.invoke(initialize, []);
      builder.runtime("nimRunExitProcedures");
      builder.invoke(finalize, []);
      return builder.runtime("nimExitCode");
    });
    const { app, noMain } = lowering.options;
    const hasMain = !noMain && (app === "console" || app === "gui");
    return { initialize, roots: [...(hasMain ? [main] : [initialize, finalize]), ...commandLine] };
  }

  private runModules(builder: Builder): void {
    // A library's host may call `NimMain` although loading the library has done so.
    const hasRun = global(new Global("hasStarted", boolType, "variable", builder.routine.module));
    builder.when(hasRun, () => builder.return());
    builder.assign(hasRun, boolean(true));
    const failed = builder.newExit();
    for (const step of [...this.steps.values()].flat()) {
      if (step.body?.some(({ kind }) => kind !== "return" && kind !== "label"))
        builder.call(code(step), [], failed.label);
    }
    builder.return();
    builder.place(failed.label);
    builder.runtime("nimReportUnhandled");
  }
}

function exportedGlobal(name: string, type: Global["type"]): Global {
  return Object.assign(new Global(name, type, "variable", undefined), { exportedName: name });
}
