import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile, withParents } from "../support/files.ts";
import { findProgram } from "../support/processes.ts";
import { hostName, type SysrootDefinition } from "./catalog.ts";
import { folderOfPin, installedVersions, type Pin, type Sysroot, sysrootAt } from "./store.ts";

/** What nimts may do to get a tool that it lacks. */
export interface SysrootPolicy {
  /** Where the search for `nimts.lock` starts. The default is the current folder. */
  readonly projectFolder?: string;
  /** Never connect. `NIMTS_OFFLINE` says the same. */
  readonly offline?: boolean;
  /** Fail with a `NotInstalled` where a download would be needed. */
  readonly neverInstall?: boolean;
  /** A server that holds the pinned paths. `NIMTS_MIRROR` says the same. */
  readonly mirror?: string;
  /** Print no progress. */
  readonly quiet?: boolean;
}

/** The sysroots are missing, and nimts could download them. */
export class NotInstalled extends Failure {
  constructor(readonly sysroots: readonly string[]) {
    super(`not installed: ${sysroots.join(", ")}`, `run: nimts sysroot install ${sysroots.join(" ")}`);
  }
}

/** The nearest `nimts.lock` in the folder or above it. */
export function findLockFile(folder = "."): string | undefined {
  return withParents(folder)
    .map((parent) => path.join(parent, "nimts.lock"))
    .find(isFile);
}

export async function pinOf(name: string, policy: SysrootPolicy): Promise<Pin | undefined> {
  const file = findLockFile(policy.projectFolder);
  return file === undefined ? undefined : (await import("./lock-file.ts")).readPin(file, name);
}

/** The pinned version if it is installed; with no pin, the latest installed. */
export function installedSysroot(name: string, pin: Pin | undefined): Sysroot | undefined {
  return pin ? sysrootAt(folderOfPin(name, pin)) : installedVersions(name)[0];
}

/** Whether the sysroot's source has something for this machine. */
export function canDownload({ source }: SysrootDefinition): boolean {
  return source.kind === "github" ? hostName in source.assets : findProgram("apt-get") !== undefined;
}

/** The sysroot, installed first if need be. */
export async function provideSysroot(definition: SysrootDefinition, policy: SysrootPolicy): Promise<Sysroot> {
  const pin = await pinOf(definition.name, policy);
  const installed = installedSysroot(definition.name, pin);
  if (installed) return installed;
  if (policy.neverInstall) throw new NotInstalled([definition.name]);
  const { installSysroot } = await import("./install.ts");
  return installSysroot(definition, { ...policy, pin });
}

/**
 * Gets something from the first place that has it: a sysroot that the project pins, the system, an installed sysroot,
 * a download. `inSysroot` is given the root of the unpacked files. Undefined means that no place is left to try.
 */
export async function provide<T>(
  candidates: readonly SysrootDefinition[],
  policy: SysrootPolicy,
  onSystem: () => T | undefined,
  inSysroot: (root: string) => T | undefined,
): Promise<T | undefined> {
  const take = async (definition: SysrootDefinition) => {
    const { name, folder } = await provideSysroot(definition, policy);
    const found = inSysroot(folder);
    if (found !== undefined) return found;
    throw new Failure(
      `the sysroot '${name}' in ${folder} lacks files that are needed`,
      `run: nimts sysroot remove ${name}, then: nimts sysroot install ${name}`,
    );
  };
  for (const definition of candidates) if (await pinOf(definition.name, policy)) return take(definition);
  const found = onSystem();
  if (found !== undefined) return found;
  const best = candidates.find(({ name }) => installedVersions(name).length > 0) ?? candidates.find(canDownload);
  return best && take(best);
}
