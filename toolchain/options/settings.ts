import { defaultLimits, type Limits, Switch } from "../../compiler/options.ts";
import type { AppKind } from "../../targets/dialect.ts";
import type { TargetChoice } from "../targets.ts";

/** What flags and configuration files have said so far. Paths are absolute, except `output`. */
export class Settings {
  target: TargetChoice = {};
  /** By normalized name. */
  readonly defines = new Map<string, string>();
  /** Switches that were set by name, which win over what `-d:release` and `-d:danger` imply. */
  switchedOn = Switch.None;
  switchedOff = Switch.None;
  readonly messages = new Map<string, "on" | "off" | "error">();
  readonly experimental = new Set<string>();
  memory: "orc" | "arc" = "orc";
  threads = true;
  panics = false;
  multiMethods = false;
  deepCopy = false;
  noMain = false;
  checkLibrary = false;
  stackTrace: "noinline" | "inline" | "native" = "noinline";
  optimize?: "none" | "speed" | "size";
  /** What `--pgo` asked for. */
  inliningProfile?: { readonly mode: "generate" | "use"; readonly path: string };
  debugInfo = false;
  lineDirectives = false;
  app: AppKind | "addon" = "console";
  limits: Limits = defaultLimits;
  maxFileMegabytes = 256;

  /** The one that wins is first. */
  searchPaths: string[] = [];
  /** Folders of Nimble packages, the one that wins first. Undefined after `--noNimblePath`. */
  nimblePaths: string[] | undefined = [];
  useDefaultNimblePaths = true;
  readonly pathPrefixes = new Map<string, string>();
  readonly implicitImports = new Set<string>();
  readonly implicitIncludes = new Set<string>();
  skipUserConfig = false;
  skipParentConfig = false;
  skipProjectConfig = false;
  /** Nim's dotted settings, such as `gcc.options.always`, in lower case. */
  readonly variables = new Map<string, string>();
  /** Changes to the environment, for compile-time code and the C tools. */
  readonly environment = new Map<string, string>();

  /** Each is one argument, in either dialect. */
  compileFlags: string[] = [];
  linkFlags: string[] = [];
  launcher?: string;
  sysroot?: string;
  winsysroot?: string;
  offline = false;
  mirror?: string;
  /** Zero means one for each processor. */
  jobs = 0;

  output?: string;
  outputFolder?: string;
  outputInCache = false;
  cacheFolder?: string;
  compileOnly = false;
  noLinking = false;

  /** What does not change the result of a build. */
  readonly session = {
    run: false,
    watch: false,
    force: false,
    timings: false,
    json: false,
    listCommands: false,
    quiet: false,
    toStdout: false,
    colors: undefined as boolean | undefined,
    /** The program that `--eval` gave. */
    source: undefined as string | undefined,
  };

  /** What the user should know about flags that nimts takes in another sense than Nim. */
  readonly warnings = new Set<string>();

  get isRelease(): boolean {
    return this.defines.has("release") || this.defines.has("danger");
  }
}
