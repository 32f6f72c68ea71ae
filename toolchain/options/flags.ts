import os from "node:os";
import path from "node:path";
import { type Limits, Switch } from "../../compiler/options.ts";
import { UsageError } from "../../support/failure.ts";
import { installationRoot, isFolder } from "../../support/files.ts";
import { didYouMean } from "../../support/suggest.ts";
import { splitFlags } from "../../targets/flags.ts";
import type { Settings } from "./settings.ts";

/** Where a flag was written. */
export interface FlagContext {
  readonly settings: Settings;
  readonly cwd: string;
  readonly mainFile: string;
  /** The folder of the configuration file; absent on the command line. */
  readonly configFolder?: string;
}

interface Flag {
  /** The first is the one that the manual gives. */
  readonly names: readonly string[];
  readonly needsValue: boolean;
  apply(value: string, context: FlagContext): void;
}

/** Nim ignores case and underscores in the names of flags and of defines. */
export const normalize = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** Thrown where the flag's name is not at hand; `applyFlag` words it. */
class WrongValue extends Error {
  constructor(
    expected: string,
    readonly hint?: string,
  ) {
    super(expected);
  }
}

function oneOf<const T extends string>(value: string, choices: readonly T[]): T {
  const choice = choices.find((name) => normalize(name) === normalize(value));
  if (choice !== undefined) return choice;
  throw new WrongValue(`one of ${choices.filter(Boolean).join(", ")}`, didYouMean(value, choices.filter(Boolean)));
}

const isOn = (value: string) => oneOf(value, ["", "on", "off"]) !== "off";

function count(value: string): number {
  if (!/^\d[\d_]*$/.test(value)) throw new WrongValue("a whole number");
  return Number(value.replaceAll("_", ""));
}

/** Replaces the variables that Nim knows in paths. Any other `$`, and one in a real folder's name, stays. */
function expand(value: string, { settings, mainFile, configFolder, cwd }: FlagContext): string {
  const project = path.parse(mainFile);
  const variables: Record<string, string | undefined> = {
    nim: installationRoot,
    lib: path.join(installationRoot, "stdlib"),
    home: os.homedir(),
    config: configFolder ?? cwd,
    projectdir: project.dir,
    projectpath: project.dir,
    projectname: project.name,
    nimcache: settings.cacheFolder,
    nimbledir: process.env.NIMBLE_DIR ?? path.join(os.homedir(), ".nimble"),
  };
  const written = value.replace(/^~(?=[\\/]|$)/, "$home");
  const isInRealFolder = (offset: number) =>
    path.isAbsolute(written) && isFolder(written.slice(0, offset) + written.slice(offset).split(/[\\/]/)[0]);
  const expanded = written.replace(
    /\$(?:(\w+)|\{(\w+)\})/g,
    (text, bare: string | undefined, braced: string | undefined, offset: number) => {
      if (isInRealFolder(offset)) return text;
      const name = normalize(bare ?? braced ?? "");
      return (Object.hasOwn(variables, name) ? variables[name] : undefined) ?? text;
    },
  );
  // A configuration file may have been written on Windows.
  return configFolder === undefined ? expanded : expanded.replaceAll("\\", "/");
}

const inputPath = (value: string, context: FlagContext) =>
  path.resolve(context.configFolder ?? context.cwd, expand(value, context));

const flag = (names: string, needsValue: boolean, apply: Flag["apply"]): Flag => ({
  names: names.split(" "),
  needsValue,
  apply,
});
const text = (names: string, apply: (settings: Settings, value: string, context: FlagContext) => unknown) =>
  flag(names, true, (value, context) => apply(context.settings, value, context));
const toggle = (names: string, apply: (settings: Settings, on: boolean) => unknown) =>
  flag(names, false, (value, { settings }) => apply(settings, isOn(value)));
const folder = (names: string, apply: (settings: Settings, folder: string) => unknown) =>
  text(names, (settings, value, context) => apply(settings, inputPath(value, context)));
/** As in Nim, these are relative to the current folder even in a configuration file. */
const outputFolder = (names: string, apply: (settings: Settings, folder: string) => unknown) =>
  text(names, (settings, value, context) => apply(settings, path.resolve(context.cwd, expand(value, context))));
const limit = (names: string, field: keyof Limits) =>
  text(names, (settings, value) => (settings.limits = { ...settings.limits, [field]: count(value) }));

function setSwitch(settings: Settings, bits: Switch, on: boolean): void {
  settings.switchedOn = on ? settings.switchedOn | bits : settings.switchedOn & ~bits;
  settings.switchedOff = on ? settings.switchedOff & ~bits : settings.switchedOff | bits;
}
const switchFlag = (names: string, bits: Switch) => toggle(names, (settings, on) => setSwitch(settings, bits, on));

/** `--hint:X:off`, `--hint[X]:off` and `--warningAsError:X`. */
function messageFlag(name: string, all: Switch, whenOn: "on" | "error"): Flag {
  return text(name, (settings, value) => {
    const [, code = "", state = ""] = /^\[?(\w*)\]?(?:[:=](.*))?$/s.exec(value) ?? [];
    if (code === "") throw new WrongValue("a name, then :on or :off");
    const key = normalize(code);
    if (key === "all" && whenOn === "on") setSwitch(settings, all, isOn(state));
    else if (isOn(state)) settings.messages.set(key, settings.messages.get(key) === "error" ? "error" : whenOn);
    else if (whenOn === "on") settings.messages.set(key, "off");
    else if (settings.messages.get(key) === "error") settings.messages.set(key, "on");
  });
}

function define(settings: Settings, value: string): void {
  const [, name, given = "true"] = /^([^:=\s]+)(?:[:=](.*))?$/s.exec(value) ?? [];
  if (name === undefined) throw new WrongValue("NAME or NAME=VALUE");
  settings.defines.set(normalize(name), given);
  if (normalize(name) === "mingw") settings.target = { ...settings.target, os: "windows" };
}

function addPath(settings: Settings, value: string, context: FlagContext): void {
  // One letter before the colon is a Windows drive.
  const [, prefix, place] = /^(\w[\w/]+):(.+)$/s.exec(value) ?? [];
  if (prefix !== undefined) return void settings.pathPrefixes.set(prefix, inputPath(place, context));
  // On the command line, Nim tries a relative path from the main file's folder too.
  const configFolder = context.configFolder ?? path.dirname(context.mainFile);
  const added = [inputPath(value, context), inputPath(value, { ...context, configFolder })];
  settings.searchPaths = [...new Set([...added, ...settings.searchPaths])];
}

function chooseMemory(settings: Settings, value: string): void {
  const others = ["refc", "markAndSweep", "boehm", "go", "none", "regions", "atomicArc"] as const;
  const choice = oneOf(value, ["orc", "arc", "destructors", ...others]);
  settings.memory = choice === "arc" || choice === "destructors" ? "arc" : "orc";
  if (others.some((other) => other === choice)) settings.warnings.add(`--mm:${choice} is taken as --mm:orc`);
}

function chooseStackTrace(value: string, { settings }: FlagContext): void {
  const mode = oneOf(value, ["", "on", "off", "noinline", "inline", "native"]);
  if (mode === "noinline" || mode === "inline" || mode === "native") settings.stackTrace = mode;
  if (mode !== "noinline") setSwitch(settings, Switch.StackTrace, mode !== "off");
}

function chooseInliningProfile(settings: Settings, value: string, context: FlagContext): void {
  const [word, file] = splitFlag(value);
  const mode = oneOf(word, ["generate", "use"]);
  const name = file || `${path.parse(context.mainFile).name}.nimprofile`;
  // The program writes its profile from whichever folder it is run in.
  settings.inliningProfile = { mode, path: mode === "use" ? inputPath(name, context) : name };
}

function useDebugger(settings: Settings, on: boolean): void {
  settings.debugInfo = settings.lineDirectives = on;
}

/** A module for `--import`: a path stays one, a name is looked up like any import. */
const moduleName = (value: string, context: FlagContext) =>
  /^[.$~]|\.nim$/.test(value) ? inputPath(value, context) : value;

const cpuAliases = { x8664: "amd64", x64: "amd64", x86: "i386", aarch64: "arm64" } as Record<string, string>;

export const flags: readonly Flag[] = [
  text("target", (settings, value, context) => {
    settings.target = { name: value.endsWith(".json") ? inputPath(value, context) : value };
  }),
  text("os", (settings, value) => (settings.target = { ...settings.target, os: oneOf(value, ["windows", "linux"]) })),
  text("cpu", (settings, value) => {
    const cpu = oneOf(cpuAliases[normalize(value)] ?? value, ["amd64", "i386", "arm64"]);
    settings.target = { ...settings.target, cpu };
  }),
  text("cc", (settings, value) => {
    settings.target = { ...settings.target, cc: oneOf(value, ["gcc", "clang", "clang_cl", "vcc"]) };
  }),
  text("app", (settings, value) => (settings.app = oneOf(value, ["console", "gui", "lib", "staticlib", "addon"]))),
  text("backend b", (_, value) => oneOf(value, ["c"])),

  text("define d", define),
  text("undef u", (settings, value) => settings.defines.delete(normalize(value))),
  text("opt", (settings, value) => (settings.optimize = oneOf(value, ["none", "speed", "size"]))),
  text("mm gc", chooseMemory),
  toggle("newruntime", (settings) => (settings.memory = "arc")),
  toggle("threads", (settings, on) => (settings.threads = on)),
  toggle("panics", (settings, on) => (settings.panics = on)),
  toggle("multimethods", (settings, on) => (settings.multiMethods = on)),
  toggle("deepcopy", (settings, on) => (settings.deepCopy = on)),
  toggle("noMain", (settings, on) => (settings.noMain = on)),
  flag("experimental", false, (value, { settings }) => {
    for (const feature of value ? [value] : ["dotOperators", "callOperator"]) settings.experimental.add(feature);
  }),
  switchFlag("checks x", Switch.Checks),
  switchFlag("assertions a", Switch.Assertions),
  switchFlag("boundChecks", Switch.BoundChecks),
  switchFlag("overflowChecks", Switch.OverflowChecks),
  switchFlag("rangeChecks", Switch.RangeChecks),
  switchFlag("fieldChecks", Switch.FieldChecks),
  switchFlag("objChecks", Switch.ObjectChecks),
  switchFlag("floatChecks", Switch.NanChecks | Switch.InfChecks),
  switchFlag("nanChecks", Switch.NanChecks),
  switchFlag("infChecks", Switch.InfChecks),
  flag("stackTrace", false, chooseStackTrace),
  switchFlag("lineTrace", Switch.LineTrace),
  switchFlag("ignoreInline", Switch.IgnoreInline),
  text("pgo", chooseInliningProfile),
  switchFlag("trmacros patterns", Switch.Patterns),
  switchFlag("sinkInference", Switch.SinkInference),
  flag("debugger", false, (value, { settings }) => {
    useDebugger(settings, oneOf(value, ["", "native", "gdb", "on", "off"]) !== "off");
  }),
  toggle("g", useDebugger),
  toggle("debuginfo", (settings, on) => (settings.debugInfo = on)),
  toggle("lineDir", (settings, on) => (settings.lineDirectives = on)),

  text("path p", addPath),
  folder("excludePath", (settings, excluded) => {
    settings.searchPaths = settings.searchPaths.filter((searched) => searched !== excluded);
  }),
  folder("nimblePath", (settings, packages) => settings.nimblePaths?.unshift(packages)),
  toggle("noNimblePath noBabelPath", (settings) => (settings.nimblePaths = undefined)),
  toggle("clearNimblePath", (settings) => {
    settings.nimblePaths &&= [];
    settings.useDefaultNimblePaths = false;
  }),
  text("import", (settings, value, context) => settings.implicitImports.add(moduleName(value, context))),
  text("include", (settings, value, context) => settings.implicitIncludes.add(moduleName(value, context))),
  toggle("skipUserCfg", (settings, on) => (settings.skipUserConfig = on)),
  toggle("skipParentCfg", (settings, on) => (settings.skipParentConfig = on)),
  toggle("skipProjCfg", (settings, on) => (settings.skipProjectConfig = on)),
  text("putenv", (settings, value) => {
    const [, name, content] = /^([^:=]+)[:=](.*)$/s.exec(value) ?? [];
    if (name === undefined) throw new WrongValue("NAME=VALUE");
    settings.environment.set(name, content);
  }),

  text("out o", (settings, value, context) => (settings.output = expand(value, context))),
  outputFolder("outdir", (settings, place) => (settings.outputFolder = place)),
  outputFolder("nimcache", (settings, place) => (settings.cacheFolder = place)),
  toggle("useNimcache", (settings, on) => (settings.outputInCache = on)),
  toggle("compileOnly c genScript", (settings, on) => (settings.compileOnly = on)),
  toggle("noLinking", (settings, on) => (settings.noLinking = on)),
  toggle("run r", (settings, on) => (settings.session.run = on)),
  text("eval", (settings, value) => (settings.session.source = value)),
  toggle("forceBuild f", (settings, on) => (settings.session.force = on)),
  toggle("watch", (settings, on) => (settings.session.watch = on)),
  toggle("checkLibrary", (settings, on) => (settings.checkLibrary = on)),

  text("passC t", (settings, value) => settings.compileFlags.push(...splitFlags(value))),
  text("passL l", (settings, value) => settings.linkFlags.push(...splitFlags(value))),
  folder("cincludes", (settings, headers) => settings.compileFlags.push(`-I${headers}`)),
  folder("clibdir", (settings, libraries) => settings.linkFlags.push(`-L${libraries}`)),
  text("clib", (settings, value) => settings.linkFlags.push(`-l${value}`)),
  text("launcher", (settings, value) => (settings.launcher = value)),
  text("parallelBuild", (settings, value) => (settings.jobs = count(value))),
  folder("sysroot", (settings, root) => (settings.sysroot = root)),
  folder("winsysroot", (settings, root) => (settings.winsysroot = root)),
  toggle("offline", (settings, on) => (settings.offline = on)),
  text("mirror", (settings, value) => (settings.mirror = value)),

  switchFlag("hints", Switch.Hints),
  switchFlag("warnings w", Switch.Warnings),
  messageFlag("hint", Switch.Hints, "on"),
  messageFlag("warning", Switch.Warnings, "on"),
  messageFlag("hintAsError", Switch.Hints, "error"),
  messageFlag("warningAsError", Switch.Warnings, "error"),
  text("verbosity", (settings, value) => (settings.session.quiet = oneOf(value, ["0", "1", "2", "3"]) === "0")),
  toggle("colors", (settings, on) => (settings.session.colors = on)),
  toggle("stdout", (settings, on) => (settings.session.toStdout = on)),
  toggle("json", (settings, on) => (settings.session.json = on)),
  toggle("timings", (settings, on) => (settings.session.timings = on)),
  toggle("listCmd", (settings, on) => (settings.session.listCommands = on)),

  limit("maxNestingDepth", "nestingDepth"),
  limit("maxExpansionDepth", "expansionDepth"),
  limit("maxInstantiationDepth", "instantiationDepth"),
  limit("maxLoopIterationsVM", "evaluationSteps"),
  limit("maxCallDepthVM", "evaluationCallDepth"),
  limit("maxMemoryVM", "evaluationMegabytes"),
  text("maxFileSize", (settings, value) => (settings.maxFileMegabytes = count(value))),
];

/** Nim's flags for its own internals, other back ends and other tools. Projects set them, so they are no error. */
export const ignoredFlags: readonly string[] = `asm benchmarkVM cppCompileToNamespace cursorInference declaredLocs
  defusages docCmd docInternal docRoot docSeeSrcUrl embedsrc errorMax exceptions excessiveStackTrace expandArc
  expandMacro filenames implicitStatic incremental index jsbigint64 legacy listFullPaths nilChecks nilseqs
  nimBasePattern noCppExceptions noImportdoc processing profileVM profiler project refChecks showAllMismatches
  skipCfg sourcemap spellSuggest stackTraceMsgs staticBoundChecks styleCheck styleChecks symbolFiles taintMode
  threadAnalysis tlsEmulation unitsep useVersion deadCodeElim`.split(/\s+/);

/** Nim's flags that change the program in a way that nimts does not, so the user is told. */
const unsupportedFlags = ["dynlibOverride", "dynlibOverrideAll", "header", "hotCodeReloading", "lib", "nimMainPrefix"];

const flagsByName = new Map(flags.flatMap((entry) => entry.names.map((name) => [normalize(name), entry])));

export function needsValue(name: string): boolean {
  return flagsByName.get(normalize(name))?.needsValue ?? false;
}

/** Takes `name:value`, `name=value` and `name[X]:value` apart. The dashes must be gone. */
export function splitFlag(written: string): [name: string, value: string | undefined] {
  const end = written.search(/[:=[]/);
  return end < 0 ? [written, undefined] : [written.slice(0, end), written.slice(written[end] === "[" ? end : end + 1)];
}

/** Applies one flag, from the command line or from a configuration file. */
export function applyFlag(name: string, value: string, context: FlagContext): void {
  const key = normalize(name);
  const shown = `${name.length === 1 ? "-" : "--"}${name}`;
  const entry = flagsByName.get(key);
  if (!entry) {
    const isNamed = (other: string) => normalize(other) === key;
    if (name.includes(".")) context.settings.variables.set(key, value);
    else if (unsupportedFlags.some(isNamed)) context.settings.warnings.add(`${shown} is not supported, and is ignored`);
    else if (!ignoredFlags.some(isNamed)) {
      const known = flags.flatMap(({ names }) => names.filter((other) => other.length > 1));
      throw new UsageError(`unknown option '${shown}'`, didYouMean(name, known, "--") ?? "see: nimts c --help");
    }
    return;
  }
  if (entry.needsValue && value === "" && !key.startsWith("pass")) {
    throw new UsageError(`${shown} needs a value, as in ${shown}:VALUE`);
  }
  try {
    entry.apply(value, context);
  } catch (error) {
    if (!(error instanceof WrongValue)) throw error;
    throw new UsageError(`${shown} takes ${error.message}, not '${value}'`, error.hint);
  }
}
