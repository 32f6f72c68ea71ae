import path from "node:path";
import { UsageError } from "../support/failure.ts";
import { withParents } from "../support/files.ts";
import { didYouMean } from "../support/suggest.ts";
import { bundledDocuments, bundledProfile } from "../targets/bundled.ts";
import type { CCompilerKind, Cpu, OperatingSystem, Profile } from "../targets/profile.ts";
import { Observations } from "./build/observations.ts";

/** A target by name or file, and what `--os`, `--cpu` and `--cc` changed after it. */
export interface TargetChoice {
  readonly name?: string;
  readonly os?: OperatingSystem;
  readonly cpu?: Cpu;
  readonly cc?: CCompilerKind;
}

export function defaultTargetName(): string {
  if (process.platform === "linux") return "linux64-gcc";
  return process.platform === "win32" && process.arch === "arm64" ? "winarm64-mingw" : "win64-mingw";
}

/** A project's own profiles by name: `targets/NAME.json` in its folder or one above. The nearest wins. */
export function projectProfileFiles(projectFolder: string, seen = new Observations()): Map<string, string> {
  const files = new Map<string, string>();
  for (const folder of withParents(projectFolder).map((parent) => path.join(parent, "targets"))) {
    for (const entry of (seen.listing(folder) ?? []).filter((name) => /(?<!\.schema)\.json$/.test(name))) {
      const [name, file] = [path.basename(entry, ".json"), path.join(folder, entry)];
      if (!files.has(name) && !bundledDocuments.has(name) && seen.content(file)) files.set(name, file);
    }
  }
  return files;
}

/** A bundled profile, one of the project's, or the one in a `.json` file. */
export async function loadProfile(name: string, projectFolder = ".", seen = new Observations()): Promise<Profile> {
  if (bundledDocuments.has(name)) return bundledProfile(name);
  const files = projectProfileFiles(projectFolder, seen);
  if (name.endsWith(".json")) {
    const file = path.resolve(projectFolder, name);
    seen.content(file);
    files.set((name = path.basename(file, ".json")), file);
  }
  if (!files.has(name)) {
    const suggestion = didYouMean(name, [...bundledDocuments.keys(), ...files.keys()]);
    throw new UsageError(`unknown target '${name}'`, suggestion ?? "see: nimts targets");
  }
  return (await import("./project-profile.ts")).readProjectProfile(name, files);
}

export async function selectProfile(choice: TargetChoice, projectFolder: string, seen: Observations): Promise<Profile> {
  const base = await loadProfile(choice.name ?? defaultTargetName(), projectFolder, seen);
  const os = choice.os ?? (choice.cc === "vcc" || choice.cc === "clang_cl" ? "windows" : base.os);
  const cpu = choice.cpu ?? base.cpu;
  const cc = choice.cc ?? (os === base.os ? base.cc : "gcc");
  const matches = (profile: Profile) => profile.os === os && profile.cpu === cpu && profile.cc === cc;
  if (matches(base)) return base;
  const bundled = [...bundledDocuments.keys()].map(bundledProfile);
  // gcc has no port to Windows on ARM64; MinGW's compiler there is clang.
  const isMingw = (profile: Profile) => profile.os === os && profile.cpu === cpu && profile.dialect === "gnu";
  const found = bundled.find(matches) ?? (cc === "gcc" ? bundled.find(isMingw) : undefined);
  if (found) return found;
  throw new UsageError(`no target has --os:${os}, --cpu:${cpu} and --cc:${cc}`, "see: nimts targets");
}
