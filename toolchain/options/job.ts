import path from "node:path";
import { type CompilerOptions, Switch } from "../../compiler/options.ts";
import { installationRoot, nimtsHome, sha256 } from "../../support/files.ts";
import type { BuildStyle } from "../../targets/dialect.ts";
import { dialects } from "../../targets/dialects.ts";
import type { Profile } from "../../targets/profile.ts";
import type { Observations } from "../build/observations.ts";
import { selectProfile } from "../targets.ts";
import type { Request } from "./configure.ts";
import { packageFolders } from "./packages.ts";
import type { Settings } from "./settings.ts";

/** One build, with every default filled in. */
export interface Job {
  readonly command: Request["command"];
  readonly cwd: string;
  readonly settings: Settings;
  readonly profile: Profile;
  readonly options: CompilerOptions;
  readonly style: BuildStyle;
  readonly cacheFolder: string;
  readonly output: string;
  readonly linkInputs: readonly string[];
}

function switchesOf({ defines, isRelease, switchedOn, switchedOff }: Settings): Switch {
  let switches = Switch.Warnings | Switch.Hints | Switch.Patterns;
  if (!defines.has("danger")) switches |= Switch.Checks;
  if (!isRelease) switches |= Switch.StackTrace | Switch.LineTrace;
  return (switches | switchedOn) & ~switchedOff;
}

function outputName(name: string, { profile, app }: BuildStyle): string {
  if (app === "staticlib") return dialects[profile.dialect].staticLibraryName(name);
  if (profile.os === "windows") return `${name}.${app === "lib" ? "dll" : "exe"}`;
  return app === "lib" ? `lib${name}.so` : name;
}

function outputOf(request: Request, mainFile: string, settings: Settings, style: BuildStyle, cache: string): string {
  const { dir, name } = path.parse(mainFile);
  const inCache = settings.outputInCache || request.command === "r";
  const folder = settings.outputFolder ?? (settings.output ? request.cwd : inCache ? path.join(cache, "bin") : dir);
  if (!settings.output) return path.join(folder, outputName(name, style));
  const output = path.resolve(folder, settings.output);
  if (/[\\/]$/.test(settings.output)) return path.join(output, outputName(name, style));
  const needsEnding = style.profile.os === "windows" && path.extname(output) === "";
  return needsEnding ? output + path.extname(outputName(name, style)) : output;
}

export async function planJob(
  request: Request,
  mainFile: string,
  settings: Settings,
  seen: Observations,
): Promise<Job> {
  const project = path.parse(mainFile);
  const profile = await selectProfile(settings.target, project.dir, seen);
  const { isRelease, debugInfo } = settings;
  const app = settings.app === "addon" ? "lib" : settings.app;
  const optimize = settings.optimize ?? (isRelease ? "speed" : "none");
  const style = {
    profile,
    app,
    optimize,
    debugInfo,
    strip: (isRelease && !debugInfo) || settings.defines.has("strip"),
  };
  const cacheName = [project.name, profile.name, isRelease ? "release" : "debug", sha256(mainFile).slice(0, 12)];
  const cacheFolder = settings.cacheFolder ?? path.join(nimtsHome(), "builds", cacheName.join("-"));
  const output = outputOf(request, mainFile, settings, style, cacheFolder);
  const libraryDirectory = path.join(installationRoot, "stdlib");
  const packages = packageFolders(settings, project.dir, seen);
  const reported = {
    outFile: path.basename(output),
    outDir: path.dirname(output),
    nimcacheDir: cacheFolder,
    projectName: project.name,
    projectPath: project.dir,
    projectFull: mainFile,
    command: request.command,
    compileOptions: settings.compileFlags.join(" "),
    linkOptions: settings.linkFlags.join(" "),
    compilerExe: path.join(installationRoot, "bin/nimts.js"),
    backend: "c",
    libPath: libraryDirectory,
    gc: settings.memory,
    mm: settings.memory,
    // Lists have one item a line.
    nimblePaths: (settings.nimblePaths ?? []).join("\n"),
    searchPaths: settings.searchPaths.join("\n"),
    lazyPaths: packages.join("\n"),
  };
  const options: CompilerOptions = {
    mainFile,
    target: profile,
    libraryDirectory,
    searchPaths: [...settings.searchPaths, ...packages],
    pathPrefixes: settings.pathPrefixes,
    implicitImports: [...settings.implicitImports],
    implicitIncludes: [...settings.implicitIncludes],
    defines: isRelease ? new Map([["release", "true"], ...settings.defines]) : settings.defines,
    switches: switchesOf(settings),
    experimental: [...settings.experimental],
    memory: settings.memory,
    threads: settings.threads,
    panics: settings.panics,
    multiMethods: settings.multiMethods,
    deepCopy: settings.deepCopy,
    optimize,
    app,
    noMain: settings.noMain,
    lineDirectives: settings.lineDirectives,
    stackTrace: settings.stackTrace,
    profile: settings.inliningProfile,
    messages: settings.messages,
    checkLibrary: settings.checkLibrary,
    settings: new Map(Object.entries(reported)),
    limits: settings.limits,
  };
  const { command, cwd } = request;
  const linkInputs = (request.linkInputs ?? []).map((input) => path.resolve(cwd, input));
  return { command, cwd, settings, profile, options, style, cacheFolder, output, linkInputs };
}
