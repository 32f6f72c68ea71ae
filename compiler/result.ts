import type { Diagnostic } from "./diagnostics/diagnostic.ts";
import type { BuildRecord } from "./reuse/record.ts";
import type { ByteString, Position } from "./syntax/source.ts";

export interface GeneratedFile {
  /** A file name that stays the same between builds. One that ends in `.c` is a unit to compile. */
  readonly name: string;
  readonly text: ByteString;
}

/** What a pragma asks of the C toolchain. Paths are as written: relative to `position.file`, in either slash. */
export type BuildInput = { readonly position: Position } & (
  | { readonly kind: "compile"; readonly path: string; readonly flags: string }
  | { readonly kind: "link"; readonly path: string }
  | { readonly kind: "passC" | "passL"; readonly flags: string }
);

export interface GeneratedProgram {
  readonly files: readonly GeneratedFile[];
  /** The headers that `header` pragmas made the C include, as written there (`<Windows.h>` or `local.h`), and in which file. */
  readonly headers: readonly { readonly name: string; readonly file: string }[];
  /** The `dynlib` names that the program loads. */
  readonly dynamicLibraries: readonly string[];
}

/** How much a build did again, or why it did everything. */
export type Reuse =
  | { readonly bodies: number; readonly checked: number; readonly routines: number; readonly generated: number }
  | { readonly obstacle: string };

export interface CheckResult {
  /** The build failed if any of them is an error. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileResult extends CheckResult {
  /** Absent after an error. */
  readonly program?: GeneratedProgram;
  readonly buildInputs: readonly BuildInput[];
  /** For the next build with the same options, which can then do less. It is plain data. */
  readonly record?: BuildRecord;
  /** What became of the record that the build was given. */
  readonly reuse?: Reuse;
  /** Milliseconds by phase. */
  readonly timings: Readonly<Record<string, number>>;
}
