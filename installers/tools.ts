import path from "node:path";
import { Failure } from "../support/failure.ts";
import { describeExit, type Environment, runProcess } from "../support/processes.ts";

export interface Tool {
  readonly path: string;
  /** Changes to the environment that it must be run with. */
  readonly env: Environment;
}

/** Runs a tool with no shell, and returns its output. `secret` is blanked in what a failure shows. */
export async function runTool(tool: Tool, args: readonly string[], cwd: string, secret?: string): Promise<string> {
  // The tools convert their arguments and files by the locale, and ours are UTF-8 whatever the user's is.
  const finished = await runProcess([tool.path, ...args], { cwd, env: { ...tool.env, LC_ALL: "C.UTF-8" } });
  if (finished.code === 0) return finished.stdout.toString();
  const output = `${finished.stdout.toString()}${finished.stderr.toString()}`.trim();
  const shown = secret ? output.replaceAll(secret, "***") : output;
  throw new Failure(`${path.basename(tool.path)} ${describeExit(finished)}`, shown || undefined);
}
