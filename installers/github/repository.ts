/** Which GitHub repository and tag a project is released under. */
import { findProgram, runProcess } from "../../support/processes.ts";
import type { Project } from "../project.ts";

/** `owner/name`: the project's own word, else the workflow's, else that of git's `origin`. */
export async function repositoryOf({ repository, folder }: Project): Promise<string | undefined> {
  const stated = repository ?? process.env.GITHUB_REPOSITORY;
  const git = findProgram("git");
  if (stated || !git) return stated;
  const { stdout } = await runProcess([git, "config", "--get", "remote.origin.url"], { cwd: folder });
  return /github\.com[:/]([\w.-]+\/[\w.-]+?)(\.git)?\/?$/.exec(stdout.toString().trim())?.[1];
}

/** The tag that started the workflow, or else the version with a `v` before it. */
export function tagOf({ version }: Project): string {
  const { GITHUB_REF_TYPE, GITHUB_REF_NAME } = process.env;
  return GITHUB_REF_TYPE === "tag" && GITHUB_REF_NAME ? GITHUB_REF_NAME : `v${version}`;
}

/** The address that the packages' names are appended to, if one is known. */
export function downloadAddress(
  project: Project,
  site: string,
  repository: string | undefined,
  tag: string,
): string | undefined {
  if (project.downloadUrl) return project.downloadUrl.replaceAll("{version}", project.version).replace(/\/+$/, "");
  return repository && `${site}/${repository}/releases/download/${encodeURIComponent(tag)}`;
}
