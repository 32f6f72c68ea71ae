import type { Profile } from "../targets/profile.ts";

/** What flags and `{.push.}` turn on and off for a stretch of code. */
export enum Switch {
  None = 0,
  BoundChecks = 1 << 0,
  OverflowChecks = 1 << 1,
  RangeChecks = 1 << 2,
  FieldChecks = 1 << 3,
  ObjectChecks = 1 << 4,
  NanChecks = 1 << 5,
  InfChecks = 1 << 6,
  Assertions = 1 << 7,
  StackTrace = 1 << 8,
  LineTrace = 1 << 9,
  IgnoreInline = 1 << 10,
  Warnings = 1 << 11,
  Hints = 1 << 12,
  Patterns = 1 << 13,
  SinkInference = 1 << 14,
  /** What `--checks` and `{.push checks.}` stand for. */
  Checks = BoundChecks | OverflowChecks | RangeChecks | FieldChecks | ObjectChecks | Assertions,
}

/** Bounds on what a program may ask of the compiler. */
export interface Limits {
  readonly nestingDepth: number;
  readonly expansionDepth: number;
  readonly instantiationDepth: number;
  readonly evaluationSteps: number;
  readonly evaluationCallDepth: number;
  readonly evaluationMegabytes: number;
}

export const defaultLimits: Limits = {
  nestingDepth: 500,
  expansionDepth: 1000,
  instantiationDepth: 200,
  evaluationSteps: 1_000_000_000,
  evaluationCallDepth: 2000,
  // This is below the size at which Node gives up, and ends the process.
  evaluationMegabytes: 1500,
};

export interface CompilerOptions {
  readonly mainFile: string;
  readonly target: Profile;
  /** The bundled library: the folder that holds `system.nim` and `std/`. */
  readonly libraryDirectory: string;
  /** Searched in order, after the importing file's folder. */
  readonly searchPaths: readonly string[];
  /** `--path:prefix:dir`: an import prefix and the folder or file that it stands for. */
  readonly pathPrefixes: ReadonlyMap<string, string>;
  /** `--import` and `--include`. */
  readonly implicitImports: readonly string[];
  readonly implicitIncludes: readonly string[];
  /** The user's `-d:` symbols, with "true" for a bare one. The compiler adds the target's and its own. */
  readonly defines: ReadonlyMap<string, string>;
  readonly switches: Switch;
  readonly experimental: readonly string[];
  readonly memory: "orc" | "arc";
  readonly threads: boolean;
  readonly panics: boolean;
  readonly multiMethods: boolean;
  readonly deepCopy: boolean;
  readonly optimize: "none" | "speed" | "size";
  readonly app: "console" | "gui" | "lib" | "staticlib";
  readonly noMain: boolean;
  /** `#line` directives in the C, for a native debugger. */
  readonly lineDirectives: boolean;
  /** How traces are kept where `Switch.StackTrace` is on. */
  readonly stackTrace: "noinline" | "inline" | "native";
  /** Warnings and hints by Nim's name in lower case; one that is absent has its default. */
  readonly messages: ReadonlyMap<string, "on" | "off" | "error">;
  /** Checks every body in the bundled library, not only those that the program uses. */
  readonly checkLibrary: boolean;
  /** What `std/compilesettings` reports, by the name of its enum value: `outDir`, `nimcacheDir`, ... */
  readonly settings: ReadonlyMap<string, string>;
  /** `--pgo`: count calls into a file when the program ends, or inline by such a file. */
  readonly profile?: { readonly mode: "generate" | "use"; readonly path: string };
  readonly limits: Limits;
}
