/** What one build leaves for the next. It is plain data, and good only for the same nimts and the same options. */
import type { Section } from "../emit/declarations.ts";
import type { Demand } from "../ir/ir.ts";
import type { RoutineFacts } from "../lower/lowering.ts";
import type { Extent } from "../syntax/outline.ts";
import type { ParseOptions } from "../syntax/reader.ts";
import type { ByteString } from "../syntax/source.ts";
import type { Answer } from "./recording-host.ts";

/** Thrown when a build cannot use a record, or cannot leave one. The message completes "because ...". */
export class Obstacle extends Error {}

export interface FileRecord {
  readonly path: string;
  readonly text: ByteString;
  readonly options: ParseOptions;
  readonly bodies: readonly Extent[];
}

export interface InstanceRecord {
  readonly key: string;
  /** The tasks that have tried to make it, each with a digest of what came out. */
  readonly makers: readonly (readonly [task: number, meaning: string])[];
  /** More than one task has asked for it. */
  readonly isShared: boolean;
}

export interface BodyRecord {
  /** Its index in `files`, and its index among that file's bodies. */
  readonly file: number;
  readonly ordinal: number;
  /** Why the check of other code may depend on what the body says. */
  readonly influence?: "effects" | "observed";
  readonly hasMessages?: true;
}

export interface CheckRecord {
  readonly files: readonly FileRecord[];
  readonly fixedFiles: readonly string[];
  /** In the order of their checks. */
  readonly bodies: readonly BodyRecord[];
}

export interface RoutineRecord extends RoutineFacts {
  readonly key: string;
  readonly lines: readonly string[];
  readonly demands: readonly Demand[];
  /** Whether a build can find its symbol, or its module, without lowering a caller. */
  readonly isStart: boolean;
  /** The index of its body. */
  readonly body?: number;
}

/** A `Declaration`, with indices for the pieces that it refers to. */
export interface PieceRecord {
  readonly id: string;
  readonly text: ByteString;
  readonly needs: readonly number[];
  readonly name?: string;
  readonly definition?: number;
  readonly module?: string;
  readonly header?: { readonly name: string; readonly file: string };
}

export interface CodeRecord {
  /** Those that the program needs, in the order of `pieces`. */
  readonly routines: readonly RoutineRecord[];
  readonly demands: readonly Demand[];
  readonly pieces: readonly PieceRecord[];
  readonly sections: readonly (Omit<Section, "declaration"> & { readonly id: string })[];
  readonly namesInText: readonly string[];
}

export interface BuildRecord {
  /** All that the build learned from its host, but for the text of `check.files`. */
  readonly answers: readonly Answer[];
  readonly check: CheckRecord;
  readonly instances: readonly InstanceRecord[];
  readonly code: CodeRecord;
}
