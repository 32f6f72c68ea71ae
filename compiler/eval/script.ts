import { CompileError, isStackOverflow, type Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Host } from "../host.ts";
import type { CompilerOptions } from "../options.ts";
import { Checker } from "../sem/checker.ts";
import { defineKey } from "../sem/defines.ts";
import { fromByteString, toByteString, type ByteString } from "../syntax/source.ts";
import type { Hook } from "./machine.ts";
import { fault } from "./runtime/faults.ts";

/** The build that a configuration script looks at and changes. */
export interface ScriptTarget {
  /** The word after `nimts`, such as `c`. */
  readonly command: string;
  /** All the words after `nimts`. */
  readonly commandLine: readonly string[];
  /** The processor that the compiler runs on, as `hostCPU` would name it. */
  readonly buildCpu: string;
  /** The text that a script's string stands for. Its file may have been saved in a legacy code page. */
  decode(bytes: ByteString): string;
  /** `name` has no dashes. Returns what is wrong with the flag, if anything is. */
  setSwitch(name: string, value: string): string | undefined;
  /** A dotted setting, such as `gcc.exe`. */
  getConfigValue(key: string): string | undefined;
  /** For the rest of the build. The script's own `host` must see the change. */
  putEnv(name: string, value: string): void;
}

function scriptHooks(checker: Checker, script: string, project: string, target: ScriptTarget): Record<string, Hook> {
  return {
    "script.switch"(site, name: ByteString, value: ByteString) {
      const problem = target.setSwitch(fromByteString(name), target.decode(value));
      if (problem !== undefined) fault(site, toByteString(problem));
      const [symbol, text = "true"] = value.split(/[:=](.*)/s);
      if (/^(d|define)$/i.test(name)) checker.defines.set(defineKey(symbol), text);
      if (/^(u|undef)$/i.test(name)) checker.defines.delete(defineKey(symbol));
    },
    "script.get": (_, key: ByteString) => toByteString(target.getConfigValue(fromByteString(key)) ?? ""),
    "script.exists": (_, key: ByteString) => target.getConfigValue(fromByteString(key)) !== undefined,
    "script.command": () => toByteString(target.command),
    "script.arguments": () => target.commandLine.map(toByteString),
    "script.file": () => toByteString(script),
    "script.project": () => toByteString(project),
    putEnv: (_, name: ByteString, value: ByteString) => target.putEnv(fromByteString(name), target.decode(value)),
  };
}

/** Runs a NimScript file, for a build whose settings so far are `options`. */
export function runScript(script: string, options: CompilerOptions, host: Host, target: ScriptTarget): Diagnostic[] {
  const defines = new Map(options.defines).set("nimscript", "true").set("nimtsBuildCPU", target.buildCpu);
  const own = { ...options, mainFile: script, defines, implicitImports: [], implicitIncludes: [], checkLibrary: false };
  const checker = new Checker(own, host);
  checker.evaluator.addHooks(scriptHooks(checker, script, options.mainFile, target));
  checker.afterStatement = (context, statement) => {
    const run = (): void => checker.evaluateIn(context, (evaluator) => evaluator.execute(statement));
    if (statement.isEmpty || context.module === checker.loader.system) return;
    // A library module may set up something that exists at run time only. Using that is the error.
    if (context.module.isLibrary) checker.attempt(run);
    else run();
  };
  try {
    checker.checkProgram();
    return checker.diagnostics;
  } catch (error) {
    const fault = isStackOverflow(error)
      ? new CompileError(checker.position, "the script is nested too deeply")
      : error;
    if (fault instanceof CompileError) return [...checker.diagnostics, fault.toDiagnostic()];
    throw error;
  }
}
