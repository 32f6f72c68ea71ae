/** The `dist/` folder: what packages are called, and the checksums and manifests that describe them. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { decodeText, isFile, namesIn, sha256, sha256OfFile, writeFileAtomically } from "../support/files.ts";
import type { Profile } from "../targets/profile.ts";
import { type ListedPackage, scoopManifest, wingetManifests } from "./manifests.ts";
import { type PackageFormat, packageFormats, type Project } from "./project.ts";

export const checksumsName = "SHA256SUMS";

const endings: Record<PackageFormat, string> = { nsis: "-setup.exe", msi: ".msi", zip: ".zip" };

export function packageName({ stem, version }: Project, target: string, format: PackageFormat): string {
  return `${stem}-${version}-${target.replace(/[^\w.-]/g, "_")}${endings[format]}`;
}

/** Installers are for Windows alone. */
export function formatsFor(profile: Profile, wanted: readonly PackageFormat[]): PackageFormat[] {
  return wanted.filter((format) => format === "zip" || profile.os === "windows");
}

/** A file of a release. One that has `text` is made from the others, and may not be on disk yet. */
export interface DistFile {
  name: string;
  sha256: string;
  size: number;
  text?: string;
}

function isOfAnotherVersion(name: string, { stem, version }: Project, profiles: readonly Profile[]): boolean {
  const ending = Object.values(endings).find((candidate) => name.endsWith(candidate));
  if (!ending || !name.startsWith(`${stem}-`)) return false;
  const middle = name.slice(stem.length + 1, -ending.length);
  if (!middle.startsWith(`${version}-`)) return /^\d+\.\d/.test(middle);
  // 1.0.0-beta starts as 1.0.0 does.
  const rest = middle.slice(version.length + 1);
  const targets = profiles.map((profile) => profile.name);
  return !targets.includes(rest) && targets.some((target) => rest.endsWith(`-${target}`));
}

/**
 * This version's files in `folder`, then their manifests and checksums. Those are worked out afresh, so packages
 * that several machines made can be put in one folder. `address` is where the files will be downloaded from.
 */
export function describeDist(
  folder: string,
  project: Project,
  profiles: readonly Profile[],
  address?: string,
): DistFile[] {
  const onDisk = namesIn(folder)
    .filter((name) => !name.startsWith(".") && name !== checksumsName && isFile(path.join(folder, name)))
    .filter((name) => !isOfAnotherVersion(name, project, profiles))
    .map((name) => {
      const file = path.join(folder, name);
      return { name, sha256: sha256OfFile(file), size: fs.statSync(file).size };
    });
  const packages = profiles.flatMap((profile) =>
    packageFormats.flatMap((format): ListedPackage[] => {
      const file = onDisk.find(({ name }) => name === packageName(project, profile.name, format));
      if (!file || !address || profile.os !== "windows") return [];
      return [{ cpu: profile.cpu, format, url: `${address}/${file.name}`, sha256: file.sha256 }];
    }),
  );
  const made = (name: string, text: string) => ({ name, text, sha256: sha256(text), size: Buffer.byteLength(text) });
  const manifests = new Map([...wingetManifests(project, packages), ...scoopManifest(project, packages)]);
  const files = [
    ...onDisk.filter(({ name }) => !manifests.has(name)),
    ...[...manifests].map(([name, text]) => made(name, text)),
  ].sort((left, right) => (left.name < right.name ? -1 : 1));
  return [...files, made(checksumsName, files.map((file) => `${file.sha256}  ${file.name}\n`).join(""))];
}

export function writeDescriptions(folder: string, files: readonly DistFile[]): void {
  for (const { name, text } of files) if (text !== undefined) writeFileAtomically(path.join(folder, name), text);
}

/** Stops where a file is no longer what the folder's checksums say. */
export function requireUnchanged(folder: string, files: readonly DistFile[]): void {
  const list = path.join(folder, checksumsName);
  const lines = isFile(list) ? decodeText(fs.readFileSync(list)) : "";
  for (const [, recorded, name] of lines.matchAll(/^([\da-f]{64}) [ *](.+?)[ \t]*$/gim)) {
    const file = files.find((candidate) => candidate.name === name && candidate.text === undefined);
    if (!file || file.sha256 === recorded.toLowerCase()) continue;
    throw new Failure(`'${name}' has changed since ${checksumsName} was written`, "run nimts package again");
  }
}
