import type { Diagnostic, Severity } from "../compiler/diagnostics/diagnostic.ts";
import { renderDiagnostic } from "../compiler/diagnostics/render.ts";
import { fromByteString, noPosition, type Position, toByteString } from "../compiler/syntax/source.ts";
import type { Failure, FilePlace } from "../support/failure.ts";

/** A message about a build, as plain data. Lines and columns count from 1. */
export interface Message {
  readonly severity: Severity;
  /** Nim's name for a warning or a hint, such as `Deprecated`. */
  readonly code?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly message: string;
  /** What was found, and what to do about it. */
  readonly notes: readonly string[];
  /** The expansions and instantiations that led here, outermost first. */
  readonly trail: readonly FilePlace[];
  /** All of it as the command prints it, with the quoted source. */
  readonly text: string;
}

export interface PrintableMessage extends Message {
  /** `text` for a terminal. */
  readonly coloredText: string;
}

export function placeOf({ file, line, column }: Position): FilePlace {
  return { file: file.path, line, column: column + 1 };
}

export function messageOfDiagnostic(diagnostic: Diagnostic): PrintableMessage {
  const { severity, code, position, message, notes, trail } = diagnostic;
  return {
    severity,
    ...(code !== undefined && { code }),
    ...(position.line > 0 && placeOf(position)),
    message: fromByteString(message),
    notes: notes.map(fromByteString),
    trail: trail.map(placeOf),
    text: renderDiagnostic(diagnostic, { colour: false }),
    coloredText: renderDiagnostic(diagnostic, { colour: true }),
  };
}

export function makeMessage(severity: Severity, message: string, hint?: string, place?: FilePlace): PrintableMessage {
  const position = place
    ? { file: { path: place.file, text: "" }, line: place.line, column: place.column - 1 }
    : noPosition;
  const notes = hint === undefined ? [] : [toByteString(hint)];
  return messageOfDiagnostic({ severity, position, message: toByteString(message), notes, trail: [] });
}

export function messageOfFailure({ message, hint, place }: Failure): PrintableMessage {
  return makeMessage("error", message, hint, place);
}
