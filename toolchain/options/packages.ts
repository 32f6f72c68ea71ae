import os from "node:os";
import path from "node:path";
import { newestFirst, withParents } from "../../support/files.ts";
import type { Observations } from "../build/observations.ts";
import type { Settings } from "./settings.ts";

/** The newest version of each package in a folder of `name-version[-checksum]` folders. `#head` beats any number. */
function newestPackages(folder: string, seen: Observations): string[] {
  const names = newestFirst((seen.listing(folder) ?? []).map((name) => name.replace("-#head", "-999999#head")));
  const newest = new Map<string, string>();
  for (const name of names) {
    const packageName = /^(.*?)-[\d#]/.exec(name)?.[1] ?? name;
    if (!newest.has(packageName)) newest.set(packageName, path.join(folder, name.replace("-999999#head", "-#head")));
  }
  return [...newest.values()].sort();
}

/** The folders of installed Nimble packages. A project's own `nimbledeps` stands in for the user's folder. */
export function packageFolders(settings: Settings, projectFolder: string, seen: Observations): string[] {
  if (!settings.nimblePaths) return [];
  const local = withParents(projectFolder)
    .map((folder) => path.join(folder, "nimbledeps"))
    .find((folder) => seen.kind(folder) === "directory");
  const homes = local ? [local] : [seen.variable("NIMBLE_DIR") || path.join(os.homedir(), ".nimble"), "/opt/nimble"];
  const defaults = homes.flatMap((home) => [path.resolve(home, "pkgs2"), path.resolve(home, "pkgs")]);
  const stores = [...settings.nimblePaths, ...(settings.useDefaultNimblePaths ? defaults : [])];
  return [...new Set(stores)].flatMap((store) => newestPackages(store, seen));
}
