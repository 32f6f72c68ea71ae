import type { Diagnostic } from "./diagnostics/diagnostic.ts";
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
  /** The headers that `header` pragmas made the C include, as written there (`<Windows.h>` or `local.h`). */
  readonly headers: readonly { readonly name: string; readonly position: Position }[];
  /** The `dynlib` names that the program loads. */
  readonly dynamicLibraries: readonly string[];
}

export interface CheckResult {
  /** The build failed if any of them is an error. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface CompileResult extends CheckResult {
  /** Absent after an error. */
  readonly program?: GeneratedProgram;
  readonly buildInputs: readonly BuildInput[];
  /** Milliseconds by phase. */
  readonly timings: Readonly<Record<string, number>>;
}
