import { Octokit } from "@octokit/rest";
import { Failure } from "../support/failure.ts";
import { type GitHubSource, hostName } from "./catalog.ts";
import { networkReason, proxiedFetch } from "./http.ts";
import type { Pin } from "./store.ts";

const withoutFinalSlash = (address: string) => address.replace(/\/+$/, "");

/** A client for GitHub's API at `GITHUB_API_URL`. Nothing else in nimts is given `GITHUB_TOKEN`. */
export function githubClient(): Octokit {
  const ignore = () => {};
  return new Octokit({
    auth: process.env.GITHUB_TOKEN || undefined,
    baseUrl: withoutFinalSlash(process.env.GITHUB_API_URL || "https://api.github.com"),
    userAgent: "nimts",
    request: { fetch: proxiedFetch },
    log: { debug: ignore, info: ignore, warn: ignore, error: ignore },
  });
}

/** Where release files are downloaded from. */
export function githubSite(): string {
  return withoutFinalSlash(process.env.GITHUB_SERVER_URL || "https://github.com");
}

/** Words a failed request to GitHub's API for the user. */
export function githubFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const { response } = error as { response?: { status: number; headers: Record<string, string | undefined> } };
  if (!response)
    return new Failure(`cannot reach GitHub: ${networkReason(error)}`, "check the connection and the proxy");
  const { status, headers } = response;
  const usedUp = headers["x-ratelimit-remaining"] === "0";
  if (status === 429 || (status === 403 && (usedUp || headers["retry-after"] !== undefined))) {
    const reset = new Date(Number(headers["x-ratelimit-reset"]) * 1000);
    const knowsReset = usedUp && !headers["retry-after"] && !Number.isNaN(reset.getTime());
    const when = knowsReset ? `after ${reset.toISOString()}` : `in ${headers["retry-after"] ?? 60} seconds`;
    const advice = process.env.GITHUB_TOKEN ? "" : ", or set GITHUB_TOKEN, which has a higher limit";
    return new Failure("GitHub's rate limit was reached", `try again ${when}${advice}`);
  }
  if (status === 401) return new Failure("GitHub refused the token", "check GITHUB_TOKEN, or unset it");
  return new Failure(`GitHub answered ${status}: ${networkReason(error)}`);
}

/** The newest full release that has an archive for this host. Older assets have no digest, and get an empty hash. */
export async function resolveRelease({ owner, repository, assets }: GitHubSource): Promise<Pin & { address: string }> {
  const wanted = assets[hostName] as RegExp | undefined;
  try {
    const client = githubClient();
    const pages = client.paginate.iterator(client.rest.repos.listReleases, { owner, repo: repository, per_page: 20 });
    for await (const { data } of wanted ? pages : []) {
      for (const release of data.filter(({ draft, prerelease }) => !draft && !prerelease)) {
        const asset = release.assets.find(({ name }) => wanted?.test(name));
        if (!asset) continue;
        const path = `${owner}/${repository}/releases/download/${release.tag_name}/${asset.name}`;
        const sha256 = /^sha256:([0-9a-f]{64})$/.exec(asset.digest ?? "")?.[1] ?? "";
        const files = [{ path, sha256, size: asset.size }];
        return { version: release.tag_name, files, address: asset.browser_download_url };
      }
    }
  } catch (error) {
    throw githubFailure(error);
  }
  throw new Failure(
    `no release of ${owner}/${repository} has an archive for ${hostName}`,
    "install one that you have with: nimts sysroot install NAME --from ARCHIVE",
  );
}
