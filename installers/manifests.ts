/** Manifests for the winget and Scoop package managers, by file name. */
import { stringify } from "yaml";
import type { Cpu } from "../targets/profile.ts";
import { upgradeCodeOf } from "./msi/source.ts";
import { oneLine } from "./names.ts";
import type { PackageFormat, Project } from "./project.ts";

export interface ListedPackage {
  cpu: Cpu;
  format: PackageFormat;
  url: string;
  sha256: string;
}

const wingetVersion = "1.6.0";
const wingetArchitectures = { i386: "x86", amd64: "x64", arm64: "arm64" };
const scoopArchitectures = { i386: "32bit", amd64: "64bit", arm64: "arm64" };

/** A manager takes one package of a kind for each processor, so the first target for it wins. */
function firstOfEach(packages: readonly ListedPackage[], formats: PackageFormat[]): ListedPackage[] {
  return packages.filter(
    (entry) =>
      formats.includes(entry.format) &&
      packages.find(({ cpu, format }) => cpu === entry.cpu && format === entry.format) === entry,
  );
}

export function wingetManifests(project: Project, packages: readonly ListedPackage[]): [string, string][] {
  const installers = firstOfEach(packages, ["nsis", "msi"]);
  if (installers.length === 0) return [];
  const manifest = (ending: string, ManifestType: string, fields: object): [string, string] => {
    const identity = { PackageIdentifier: project.id, PackageVersion: project.version };
    const whole = { ...identity, ...fields, ManifestType, ManifestVersion: wingetVersion };
    const schema = `https://aka.ms/winget-manifest.${ManifestType}.${wingetVersion}.schema.json`;
    // winget's parser reads YAML 1.1, in which more words need quotes.
    const text = stringify(whole, { version: "1.1", lineWidth: 0 });
    return [`${project.id}${ending}.yaml`, `# yaml-language-server: $schema=${schema}\n${text}`];
  };
  const extensions = project.fileAssociations.map(({ extension }) => extension.slice(1));
  const msiListing = {
    DisplayVersion: project.numbers.slice(0, 3).join("."),
    UpgradeCode: `{${upgradeCodeOf(project)}}`,
  };
  return [
    manifest("", "version", { DefaultLocale: "en-US" }),
    manifest(".installer", "installer", {
      Scope: project.scope,
      UpgradeBehavior: "install",
      Commands: project.addToPath ? project.programs.map((program) => program.executable) : undefined,
      FileExtensions: extensions.length > 0 ? extensions : undefined,
      Installers: installers.map(({ cpu, format, url, sha256 }) => ({
        Architecture: wingetArchitectures[cpu],
        InstallerType: format === "nsis" ? "nullsoft" : "wix",
        InstallerUrl: url,
        InstallerSha256: sha256.toUpperCase(),
        ...(format === "nsis" ? { ProductCode: project.id } : { AppsAndFeaturesEntries: [{ ...msiListing }] }),
      })),
    }),
    manifest(".locale.en-US", "defaultLocale", {
      PackageLocale: "en-US",
      Publisher: project.publisher,
      PackageName: project.name,
      PackageUrl: project.homepage,
      License: project.licenseId ?? "Proprietary",
      ShortDescription: [...oneLine(project.description)].slice(0, 256).join(""),
    }),
  ];
}

export function scoopManifest(project: Project, packages: readonly ListedPackage[]): [string, string][] {
  const archives = firstOfEach(packages, ["zip"]);
  if (archives.length === 0) return [];
  const commands = project.programs.filter(({ app }) => app === "console").map(({ executable }) => `${executable}.exe`);
  const shortcuts = project.shortcuts
    .filter(({ location }) => location === "startMenu")
    .map((shortcut) => [`${shortcut.program}.exe`, shortcut.name, ...(shortcut.arguments ? [shortcut.arguments] : [])]);
  const manifest = {
    version: project.version,
    description: oneLine(project.description),
    homepage: project.homepage ?? new URL(".", archives[0].url.replace(/releases\/download\/.*/, "")).href,
    license: project.licenseId ?? "Proprietary",
    architecture: Object.fromEntries(
      archives.map(({ cpu, url, sha256 }) => [scoopArchitectures[cpu], { url, hash: sha256 }]),
    ),
    extract_dir: project.folderName,
    bin: commands.length > 0 ? commands : undefined,
    shortcuts: shortcuts.length > 0 ? shortcuts : undefined,
  };
  return [[`${project.stem.toLowerCase()}.json`, `${JSON.stringify(manifest, null, 4)}\n`]];
}
