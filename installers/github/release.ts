/**
 * Uploads files to a GitHub release. The release stays a draft until every file is there, and each run starts from
 * what GitHub has, so running it again finishes what a failed run began.
 */
import fs from "node:fs";
import path from "node:path";
import type { Octokit } from "@octokit/rest";
import { Failure } from "../../support/failure.ts";
import type { DistFile } from "../dist.ts";

export interface ReleaseRequest {
  /** `owner/name`. */
  repository: string;
  tag: string;
  title: string;
  notes?: string;
  /** The commit to tag, where the tag does not exist yet. */
  commit?: string;
  prerelease: boolean;
  /** Leave it unpublished. */
  draft: boolean;
  /** Allow files of a published release to change. */
  replace: boolean;
  folder: string;
  files: readonly DistFile[];
}

interface Asset {
  id: number;
  name: string;
  state: string;
  size: number;
  digest?: string | null;
}

interface Release {
  id: number;
  draft: boolean;
  upload_url: string;
  html_url: string;
}

export interface ReleasePlan {
  release?: Release;
  /** `stale` is the asset that has the file's name and must go first. */
  steps: { file: DistFile; action: "keep" | "upload" | "replace"; stale?: Asset }[];
}

/** GitHub renames an asset that has other characters than these. */
function assetName(name: string): string {
  return name.replace(/[^\w.+@-]+/g, ".").replace(/^\.+|\.+$/g, "");
}

function repositoryParameters({ repository }: ReleaseRequest): { owner: string; repo: string } {
  const [owner, repo] = repository.split("/");
  return { owner, repo };
}

/** Looking a release up by its tag does not find a draft, so the list is searched. */
async function findRelease(client: Octokit, request: ReleaseRequest): Promise<Release | undefined> {
  const parameters = { ...repositoryParameters(request), per_page: 100 };
  for await (const { data } of client.paginate.iterator(client.rest.repos.listReleases, parameters)) {
    const found = data.find((release) => release.tag_name === request.tag);
    if (found) return found;
  }
  return undefined;
}

function stepFor(file: DistFile, asset: Asset | undefined, mayChange: boolean): ReleasePlan["steps"][number] {
  if (!asset) return { file, action: "upload" };
  // An upload that broke off leaves an asset in the state "starter".
  if (asset.state !== "uploaded") return { file, action: "replace", stale: asset };
  // Without a digest, only the size can be compared; where replacing is allowed, that is the surer way.
  const isSame = asset.digest ? asset.digest === `sha256:${file.sha256}` : asset.size === file.size && !mayChange;
  if (isSame) return { file, action: "keep" };
  if (mayChange) return { file, action: "replace", stale: asset };
  throw new Failure(
    `the published release already has a different '${file.name}'`,
    "raise the version, or pass --replace if nobody relies on the published file's hash",
  );
}

/** Reads from GitHub and changes nothing. */
export async function planRelease(client: Octokit, request: ReleaseRequest): Promise<ReleasePlan> {
  const names = request.files.map((file) => assetName(file.name));
  const clash = request.files.find((_, index) => names.indexOf(names[index]) < index);
  if (clash) throw new Failure(`GitHub would give '${clash.name}' the name of another file`, "rename it");
  const release = await findRelease(client, request);
  const parameters = { ...repositoryParameters(request), per_page: 100 };
  const assets: Asset[] = release
    ? await client.paginate(client.rest.repos.listReleaseAssets, { ...parameters, release_id: release.id })
    : [];
  const mayChange = request.replace || (release?.draft ?? true);
  const assetOf = (index: number) => assets.find((asset) => asset.name === names[index]);
  return { release, steps: request.files.map((file, index) => stepFor(file, assetOf(index), mayChange)) };
}

/** Carries out the plan, telling `report` of each step, and returns the release's page. */
export async function carryOut(
  client: Octokit,
  request: ReleaseRequest,
  plan: ReleasePlan,
  report: (step: ReleasePlan["steps"][number]) => void,
): Promise<string> {
  const { repos } = client.rest;
  const repository = repositoryParameters(request);
  const { tag, title, notes, prerelease, commit } = request;
  const fields = { tag_name: tag, name: title, body: notes, prerelease, target_commitish: commit };
  const release = plan.release ?? (await repos.createRelease({ ...repository, ...fields, draft: true })).data;
  for (const step of plan.steps) {
    const { file, action, stale } = step;
    if (stale) await repos.deleteReleaseAsset({ ...repository, asset_id: stale.id });
    if (action !== "keep") {
      const data =
        file.text === undefined ? fs.readFileSync(path.join(request.folder, file.name)) : Buffer.from(file.text);
      const headers = { "content-type": "application/octet-stream", "content-length": data.length };
      await client.request({ method: "POST", url: release.upload_url, name: assetName(file.name), headers, data });
    }
    report(step);
  }
  if (!release.draft || request.draft) return release.html_url;
  const published = await repos.updateRelease({ ...repository, release_id: release.id, tag_name: tag, draft: false });
  return published.data.html_url;
}
