import type { ByteString, Position } from "../syntax/source.ts";

export type Severity = "error" | "warning" | "hint";

/** One message about a place in a source. */
export interface Diagnostic {
  readonly severity: Severity;
  /** Nim's name for a warning or a hint, such as `Deprecated`. */
  readonly code?: string;
  readonly position: Position;
  readonly message: ByteString;
  /** Lines below the quoted source: what was found, and what to do about it. */
  readonly notes: readonly ByteString[];
  /** The expansions and instantiations that led here, outermost first. */
  readonly trail: readonly Position[];
}

/**
 * A fault in the program being compiled. It is not an `Error`, because overload resolution and `compiles` throw and
 * catch many of them, and capturing a JavaScript stack is slow.
 */
export class CompileError {
  /** Filled in by the checker as the error leaves expansions and instantiations. */
  readonly trail: Position[] = [];

  constructor(
    readonly position: Position,
    readonly message: ByteString,
    readonly notes: readonly ByteString[] = [],
    /** An error that `compiles` and overload resolution must not swallow, such as a limit or `{.fatal.}`. */
    readonly isFatal = false,
  ) {}

  toDiagnostic(): Diagnostic {
    return { severity: "error", position: this.position, message: this.message, notes: this.notes, trail: this.trail };
  }
}

export function fail(position: Position, message: ByteString, ...notes: ByteString[]): never {
  throw new CompileError(position, message, notes);
}

/** A bug in nimts, with the place in the Nim source that it was working on. */
export class InternalError extends Error {
  constructor(
    readonly position: Position,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Whether the error, or what caused it, is the end of JavaScript's stack. */
export function isStackOverflow(error: unknown): boolean {
  if (error instanceof RangeError) return error.message.includes("call stack");
  return error instanceof Error && isStackOverflow(error.cause);
}
