import fs from "node:fs";
import { asFailure } from "../support/failure.ts";
import { decodeText } from "../support/files.ts";
import { NotInstalled } from "../sysroots/provide.ts";
import { findToolchain } from "../sysroots/toolchains.ts";
import { bundledDocuments } from "../targets/bundled.ts";
import type { Profile } from "../targets/profile.ts";
import { loadProfile, projectProfileFiles } from "./targets.ts";

/** Whether something can be used on this machine. `downloadable` things are fetched when first needed. */
export interface Readiness {
  readonly name: string;
  readonly status: "ready" | "downloadable" | "unavailable";
  /** The program, when it is ready. */
  readonly path?: string;
  readonly problem?: string;
  readonly fix?: string;
}

/** `find` returns a program's path, or throws a `Failure` that says why it cannot. */
export async function readinessOf(name: string, find: () => Promise<string>): Promise<Readiness> {
  try {
    return { name, status: "ready", path: await find() };
  } catch (error) {
    const failure = asFailure(error);
    if (!failure) throw error;
    const { message, hint, place } = failure;
    const problem = place ? `${place.file}(${place.line}, ${place.column}): ${message}` : message;
    return { name, status: failure instanceof NotInstalled ? "downloadable" : "unavailable", problem, fix: hint };
  }
}

export function targetNames(projectFolder: string): string[] {
  // Other tools keep JSON in folders called targets too.
  const own = [...projectProfileFiles(projectFolder)].filter(([, file]) =>
    /extends|triple/.test(decodeText(fs.readFileSync(file))),
  );
  return [...bundledDocuments.keys(), ...own.map(([name]) => name)];
}

/** Looks for a target's tools without downloading any. The profile is absent if it is not valid. */
export async function targetReadiness(name: string, projectFolder: string): Promise<Readiness & { profile?: Profile }> {
  let profile: Profile | undefined;
  const readiness = await readinessOf(name, async () => {
    profile = await loadProfile(name, projectFolder);
    return (await findToolchain(profile, { projectFolder, neverInstall: true })).compiler[0];
  });
  return { ...readiness, profile };
}
