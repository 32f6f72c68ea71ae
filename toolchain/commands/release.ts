import fs from "node:fs";
import path from "node:path";
import { describeDist, requireUnchanged } from "../../installers/dist.ts";
import { carryOut, planRelease, type ReleasePlan, type ReleaseRequest } from "../../installers/github/release.ts";
import { downloadAddress, repositoryOf, tagOf } from "../../installers/github/repository.ts";
import type { Project } from "../../installers/project.ts";
import { asFailure, Failure, UsageError } from "../../support/failure.ts";
import { decodeText } from "../../support/files.ts";
import { githubClient, githubFailure, githubSite } from "../../sysroots/github.ts";
import { profilesOf, rejectPositionals, withProject } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts release [options]

Uploads this version's files in dist/ to a GitHub release, with GITHUB_TOKEN. The release is published when every
file is there. After a failure, run it again to finish.

  --dry-run          show what would be done, and change nothing
  --repo=OWNER/NAME  the repository (default: the project's, the workflow's, or git's origin)
  --tag=TAG          the release's tag (default: the workflow's, or v and the version)
  --notes=FILE       the text of a new release
  --draft            do not publish it
  --replace          allow a published release's files to change
  --dist=FOLDER      what to upload (default: dist/ in the project)
  --project=FOLDER   the project (default: the nearest nimts.json)

Example: nimts release --dry-run`;

const text = { type: "string" } as const;
const flag = { type: "boolean", default: false } as const;
const options = {
  repo: text,
  tag: text,
  notes: text,
  dist: text,
  project: text,
  "dry-run": flag,
  draft: flag,
  replace: flag,
};

type Options = ReturnType<typeof parseOptions<typeof options>>["values"];

async function requestFor(project: Project, given: Options): Promise<ReleaseRequest> {
  const repository = given.repo ?? (await repositoryOf(project));
  if (!repository) throw new Failure("no GitHub repository is known", "set 'repository' in nimts.json, or pass --repo");
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository)) throw new UsageError(`'${repository}' is not of the form owner/name`);
  const tag = given.tag ?? tagOf(project);
  if (given.tag === undefined && tag.replace(/^\D*/, "") !== project.version) {
    throw project.failure(["version"], `does not match the tag '${tag}'`, "correct one of them, or pass --tag");
  }
  const folder = path.resolve(given.dist ?? path.join(project.folder, "dist"));
  const address = downloadAddress(project, githubSite(), repository, tag);
  const files = describeDist(folder, project, await profilesOf(project), address);
  if (files.every((file) => file.text !== undefined)) {
    throw new Failure(`'${folder}' has no package of version ${project.version}`, "make them with: nimts package");
  }
  requireUnchanged(folder, files);
  return {
    repository,
    tag,
    title: `${project.name} ${project.version}`,
    notes: given.notes && decodeText(fs.readFileSync(given.notes)),
    commit: process.env.GITHUB_REPOSITORY === repository ? process.env.GITHUB_SHA : undefined,
    prerelease: project.version.includes("-"),
    draft: given.draft,
    replace: given.replace,
    folder,
    files,
  };
}

function showPlan({ tag, repository, draft }: ReleaseRequest, { release, steps }: ReleasePlan): void {
  console.log(`would ${release ? "use" : "create"} the release ${tag} of ${repository}`);
  for (const { action, file } of steps) console.log(`would ${action} ${file.name} (${file.size} bytes)`);
  if (!draft && (release?.draft ?? true)) console.log("would publish it");
}

function explain(error: unknown, { repository }: ReleaseRequest): Failure {
  const known = asFailure(error);
  if (known) return known;
  const { message, hint } = githubFailure(error);
  const { status } = error as { status?: number };
  const isRefusal = status === 403 || status === 404;
  const advice = isRefusal ? `check that GITHUB_TOKEN may write to ${repository}` : "run nimts release again to finish";
  return new Failure(message, hint ?? advice);
}

const pastTense = { keep: "kept", upload: "uploaded", replace: "replaced" };

async function release(project: Project, given: Options): Promise<number> {
  const request = await requestFor(project, given);
  const hasToken = Boolean(process.env.GITHUB_TOKEN);
  if (!hasToken && !given["dry-run"]) throw new Failure("GITHUB_TOKEN is not set", "it needs write access to contents");
  if (!hasToken) {
    console.log("GITHUB_TOKEN is not set, so GitHub was not asked what it has already");
    showPlan(request, { steps: request.files.map((file) => ({ file, action: "upload" })) });
    return 0;
  }
  try {
    const client = githubClient();
    const plan = await planRelease(client, request);
    if (given["dry-run"]) showPlan(request, plan);
    else
      console.log(await carryOut(client, request, plan, (step) => console.log(pastTense[step.action], step.file.name)));
    return 0;
  } catch (error) {
    throw explain(error, request);
  }
}

export const command: Command = {
  help,
  run(args) {
    const { values, positionals } = parseOptions(args, options);
    rejectPositionals(positionals);
    return withProject(values.project, (project) => release(project, values));
  },
};
