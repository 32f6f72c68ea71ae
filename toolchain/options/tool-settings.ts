// Nim's dotted settings for a C compiler, such as `gcc.exe` and `amd64.windows.gcc.options.always`.
import path from "node:path";
import { findProgram } from "../../support/processes.ts";
import type { Profile } from "../../targets/profile.ts";
import { normalize } from "./flags.ts";
import type { Settings } from "./settings.ts";

/** The two names of a setting: for this target alone, which wins, and for every target. */
const keysOf = ({ cpu, os, cc }: Profile, name: string): string[] => [`${cpu}.${os}.${cc}.${name}`, `${cc}.${name}`];

export function toolSetting({ variables }: Settings, profile: Profile, name: string): string | undefined {
  const [own, general] = keysOf(profile, name).map((key) => variables.get(normalize(key)));
  return own ?? general;
}

/** The profile with the programs that `CC.exe`, `CC.linkerexe` and `CC.path` name. What cannot be used gets a warning. */
export function withConfiguredTools(profile: Profile, settings: Settings, cwd: string): Profile {
  const { variables, warnings, target, defines } = settings;
  // A cross target comes with its compiler, as it does in Nim with -d:mingw, so `gcc.exe` is about the host's.
  const hostSystem = process.platform === "win32" ? "windows" : "linux";
  const hasOwnCompiler = profile.os !== hostSystem && (target.name !== undefined || defines.has("mingw"));
  const read = (name: string): string | undefined => {
    const [own, general] = keysOf(profile, name);
    const value = toolSetting(settings, profile, name) || undefined;
    if (value === undefined || variables.has(normalize(own)) || !hasOwnCompiler || profile.dialect !== "gnu")
      return value;
    warnings.add(`${general} does not apply to the cross target ${profile.name}; ${own} would`);
    return undefined;
  };
  const [folder, compiler, linker] = ["path", "exe", "linkerexe"].map(read);
  const find = (role: string, names: readonly string[]): string[] | undefined => {
    for (const name of names) {
      const isBare = folder === undefined && path.basename(name) === name;
      const found = findProgram(isBare ? name : path.resolve(cwd, folder ?? "", name));
      if (found) return [found];
    }
    const place = folder === undefined ? "" : ` in '${folder}'`;
    warnings.add(`the configured ${role} '${names[0]}' was not found${place}, so that of ${profile.name} is used`);
    return undefined;
  };
  const tools = { ...profile.tools };
  if (compiler ?? folder) tools.compiler = find("C compiler", compiler ? [compiler] : tools.compiler) ?? tools.compiler;
  if (linker && profile.dialect === "gnu") tools.linker = find("linker", [linker]) ?? tools.linker;
  else if (linker) warnings.add(`${profile.cc}.linkerexe is ignored: ${profile.name} calls ${tools.linker[0]} itself`);
  return { ...profile, tools };
}
