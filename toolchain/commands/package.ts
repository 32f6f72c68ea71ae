import fs from "node:fs";
import path from "node:path";
import { describeDist, formatsFor, writeDescriptions } from "../../installers/dist.ts";
import { annotate } from "../../installers/github/annotations.ts";
import { downloadAddress, repositoryOf, tagOf } from "../../installers/github/repository.ts";
import { Packager } from "../../installers/package.ts";
import { type PackageFormat, packageFormats, type Project } from "../../installers/project.ts";
import { Failure, UsageError } from "../../support/failure.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import { githubSite } from "../../sysroots/github.ts";
import { findToolchain } from "../../sysroots/toolchains.ts";
import { findTool } from "../../sysroots/tools.ts";
import type { Profile } from "../../targets/profile.ts";
import { buildPrograms } from "../project/programs.ts";
import { listOf, profilesOf, rejectPositionals, splitCompilerFlags, withProject } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts package [options] [-- compiler flags]

Makes release builds of the project in nimts.json, and writes their packages to dist/, with SHA256SUMS and with
winget and Scoop manifests.

  --format=NAMES     any of nsis, msi and zip, separated by commas (default: the project's, or all)
  --target=NAMES     package just these targets
  --no-sign          leave everything unsigned
  --outdir=FOLDER    where the packages go (default: dist/ in the project)
  --project=FOLDER   the project (default: the nearest nimts.json)
  --offline          do not download a missing sysroot or tool

Example: nimts package --format=nsis,msi,zip`;

const options = {
  format: { type: "string", multiple: true },
  target: { type: "string", multiple: true },
  "no-sign": { type: "boolean" },
  outdir: { type: "string" },
  project: { type: "string" },
  offline: { type: "boolean" },
} as const;

type Request = ReturnType<typeof parseOptions<typeof options>>["values"];

function formatNamed(name: string): PackageFormat {
  const format = packageFormats.find((known) => known === name);
  if (format) return format;
  throw new UsageError(`unknown format '${name}'`, `the formats are ${packageFormats.join(", ")}`);
}

function warn(message: string): void {
  console.error(`Warning: ${message}`);
  annotate("warning", message);
}

async function describe(project: Project, profiles: Profile[], dist: string): Promise<void> {
  const address = downloadAddress(project, githubSite(), await repositoryOf(project), tagOf(project));
  const files = describeDist(dist, project, profiles, address);
  writeDescriptions(dist, files);
  for (const { name, text } of files) if (text) console.log(path.relative(".", path.join(dist, name)));
  if (!address) console.error("Hint: winget and Scoop manifests need 'repository' or 'downloadUrl' in nimts.json");
}

async function packageProject(
  project: Project,
  request: Request,
  asked: PackageFormat[],
  flags: string[],
): Promise<number> {
  const formats = asked.length > 0 ? asked : project.formats;
  const own = await profilesOf(project);
  const chosen = await profilesOf(project, listOf(request.target));
  const profiles = chosen.filter((profile) => formatsFor(profile, formats).length > 0);
  if (profiles.length === 0) throw new Failure("installers need a Windows target", "other targets get --format=zip");
  const policy = { offline: request.offline, projectFolder: project.folder };
  const packager = await Packager.prepare(project, profiles, {
    formats,
    sign: !request["no-sign"],
    findTool: (name) => findTool(name, policy),
    warn,
  });
  const dist = path.resolve(request.outdir ?? path.join(project.folder, "dist"));
  // Packages are made beside dist's own, and renamed over them only when every one is finished.
  return withScratchFolder(async (pending) => {
    const names: string[] = [];
    for (const profile of profiles) {
      const programs = await buildPrograms(project, profile, { ...request, release: true, flags });
      if (!programs) return 1;
      const { libraryFolders } = await findToolchain(profile, policy);
      names.push(...(await packager.package(profile, programs, libraryFolders, pending)));
    }
    for (const name of names) fs.renameSync(path.join(pending, name), path.join(dist, name));
    for (const name of names) console.log(path.relative(".", path.join(dist, name)));
    await describe(project, [...own, ...profiles], dist);
    return 0;
  }, dist);
}

export const command: Command = {
  help,
  run(args) {
    const { own, flags } = splitCompilerFlags(args);
    const { values, positionals } = parseOptions(own, options);
    rejectPositionals(positionals);
    const formats = listOf(values.format).map(formatNamed);
    return withProject(values.project, (project) => packageProject(project, values, formats, flags));
  },
};
