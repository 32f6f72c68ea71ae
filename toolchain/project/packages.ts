/** From a project to the files in its `dist/`. */
import fs from "node:fs";
import path from "node:path";
import { describeDist, formatsFor, writeDescriptions } from "../../installers/dist.ts";
import { downloadAddress, repositoryOf, tagOf } from "../../installers/github/repository.ts";
import { Packager } from "../../installers/package.ts";
import { loadProject, packageFormats, type PackageFormat, type Project } from "../../installers/project.ts";
import { Failure, UsageError } from "../../support/failure.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import { githubSite } from "../../sysroots/github.ts";
import { findToolchain } from "../../sysroots/toolchains.ts";
import { findTool } from "../../sysroots/tools.ts";
import { makeMessage, type Message } from "../messages.ts";
import { buildPrograms, Messages } from "./programs.ts";
import { profilesOf } from "./session.ts";

export interface PackageOptions {
  /** A `nimts.json`, or a folder at or under one's. The default is the current folder. */
  readonly project?: string;
  /** The default is the project's, as it is for `formats`. */
  readonly targets?: readonly string[];
  readonly formats?: readonly string[];
  /** False leaves everything unsigned. */
  readonly sign?: boolean;
  /** The default is `dist` in the project. */
  readonly outdir?: string;
  /** More compiler flags. */
  readonly flags?: readonly string[];
  readonly offline?: boolean;
  /** Print diagnostics and the progress of downloads, as the command does. */
  readonly print?: boolean;
}

export interface PackageResult {
  /** False if a program did not compile. */
  readonly ok: boolean;
  readonly diagnostics: readonly Message[];
  /** The absolute paths of what was written. */
  readonly files: readonly string[];
}

function formatNamed(name: string): PackageFormat {
  const format = packageFormats.find((known) => known === name);
  if (format) return format;
  throw new UsageError(`unknown format '${name}'`, `the formats are ${packageFormats.join(", ")}`);
}

export async function packageProject(
  options: PackageOptions,
  project: Project = loadProject(options.project ?? "."),
): Promise<PackageResult> {
  const formats = options.formats?.length ? options.formats.map(formatNamed) : project.formats;
  const own = await profilesOf(project);
  const profiles = (await profilesOf(project, options.targets)).filter(
    (profile) => formatsFor(profile, formats).length > 0,
  );
  if (profiles.length === 0) throw new Failure("installers need a Windows target", "other targets get --format=zip");
  const messages = new Messages(project, options.print ?? false);
  const policy = { offline: options.offline, projectFolder: project.folder, quiet: !options.print };
  const packager = await Packager.prepare(project, profiles, {
    formats,
    sign: options.sign ?? true,
    findTool: (name) => findTool(name, policy),
    warn: (text) => messages.report(makeMessage("warning", text)),
  });
  const dist = path.resolve(options.outdir ?? path.join(project.folder, "dist"));
  // Packages are made beside dist's own, and renamed over them only when every one is finished.
  return withScratchFolder(async (pending) => {
    const names: string[] = [];
    for (const profile of profiles) {
      const programs = await buildPrograms(project, profile, { ...options, release: true }, messages);
      if (!programs) return { ok: false, diagnostics: messages.all, files: [] };
      const { libraryFolders } = await findToolchain(profile, policy);
      names.push(...(await packager.package(profile, programs, libraryFolders, pending)));
    }
    const address = downloadAddress(project, githubSite(), await repositoryOf(project), tagOf(project));
    if (!address) {
      messages.report(
        makeMessage("hint", "winget and Scoop manifests need 'repository' or 'downloadUrl' in nimts.json"),
      );
    }
    for (const name of names) fs.renameSync(path.join(pending, name), path.join(dist, name));
    const described = describeDist(dist, project, [...own, ...profiles], address);
    writeDescriptions(dist, described);
    names.push(...described.filter((file) => file.text !== undefined).map((file) => file.name));
    return { ok: true, diagnostics: messages.all, files: names.map((name) => path.join(dist, name)) };
  }, dist);
}
