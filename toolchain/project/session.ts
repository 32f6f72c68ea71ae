/** What the commands that work on a project share. */
import { annotate } from "../../installers/github/annotations.ts";
import { loadProject, type Project } from "../../installers/project.ts";
import { asFailure, Failure, UsageError } from "../../support/failure.ts";
import type { Profile } from "../../targets/profile.ts";
import { loadProfile } from "../targets.ts";

/** The values of an option that may be repeated, and may hold several with commas between. */
export function listOf(values: readonly string[] = []): string[] {
  return [...new Set(values.flatMap((value) => value.split(",")).map((item) => item.trim()))].filter(Boolean);
}

/** Runs `work` on the project at `start`. In GitHub Actions, a failure becomes an annotation as well. */
export async function withProject(
  start: string | undefined,
  work: (project: Project) => Promise<number>,
): Promise<number> {
  try {
    return await work(loadProject(start ?? process.cwd()));
  } catch (error) {
    const failure = asFailure(error);
    if (failure) annotate("error", [failure.message, failure.hint].filter(Boolean).join("\n"), failure.place);
    throw error;
  }
}

/** The profiles that `--target` names, or else the project's. */
export async function profilesOf(project: Project, chosen: readonly string[] = []): Promise<Profile[]> {
  const profiles: Profile[] = [];
  for (const [index, name] of (chosen.length > 0 ? chosen : project.targets).entries()) {
    try {
      profiles.push(await loadProfile(name, project.folder));
    } catch (error) {
      if (chosen.length > 0 || !(error instanceof Failure) || error.place) throw error;
      throw project.failure(["targets", index], `is wrong: ${error.message}`, error.hint);
    }
  }
  return profiles;
}

export function rejectPositionals([first]: readonly string[]): void {
  if (first !== undefined) throw new UsageError(`unexpected '${first}'`, "name a project with --project=FOLDER");
}

/** Separates a command's own options from those for the compiler: Nim's short flags, and all after `--`. */
export function splitCompilerFlags(args: readonly string[]): { own: string[]; flags: string[] } {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const isDefine = (argument: string) => /^(-d|--define)[:=]/.test(argument);
  const before = args.slice(0, end);
  return {
    own: before.filter((argument) => !isDefine(argument)),
    flags: [...before.filter(isDefine), ...args.slice(end + 1)],
  };
}
