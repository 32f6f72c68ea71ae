import path from "node:path";
import { Failure } from "../support/failure.ts";
import { type Environment, findProgram } from "../support/processes.ts";
import { catalog } from "./catalog.ts";
import { provide, type SysrootPolicy } from "./provide.ts";
import { environmentFor, programFolders } from "./store.ts";

const sysrootOfTool = { makensis: "nsis", wixl: "wixl", osslsigncode: "osslsigncode" };

export type ToolName = keyof typeof sysrootOfTool;

export const toolNames = Object.keys(sysrootOfTool) as ToolName[];

export interface Tool {
  readonly path: string;
  /** Changes to the environment that it must be run with. */
  readonly env: Environment;
}

/** A packaging tool from `PATH`, or else from its Debian packages. */
export async function findTool(name: ToolName, policy: SysrootPolicy = {}): Promise<Tool> {
  const toolAt = (program: string | undefined, env: Environment) => (program ? { path: program, env } : undefined);
  const tool = await provide(
    catalog.filter((definition) => definition.name === sysrootOfTool[name]),
    policy,
    () => toolAt(findProgram(name), {}),
    (root) =>
      toolAt(findProgram(name, programFolders(root)), {
        ...environmentFor(root),
        ...(name === "makensis" && { NSISDIR: path.join(root, "usr/share/nsis") }),
      }),
  );
  if (tool) return tool;
  throw new Failure(`'${name}' is not on PATH`, `install ${sysrootOfTool[name]}, and put it on PATH`);
}
