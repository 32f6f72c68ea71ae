import { fromByteString, type ByteString, type Position } from "../syntax/source.ts";
import type { Diagnostic, Severity } from "./diagnostic.ts";

export interface RenderOptions {
  /** ANSI colours. */
  readonly colour: boolean;
  /** How to show a file's absolute path; as it is, if absent. */
  readonly displayPath?: (path: string) => string;
  /** Whether to quote the source line; true if absent. */
  readonly showSource?: boolean;
}

const labels: Record<Severity, { readonly text: string; readonly style: string }> = {
  error: { text: "Error:", style: "1;31" },
  warning: { text: "Warning:", style: "1;33" },
  hint: { text: "Hint:", style: "32" },
};

/** The most characters of a source line that are quoted. */
const excerptWidth = 160;
/** The most lines of a trail that are shown, half from each end. */
const trailLength = 20;

const token = /^(?:r?"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.[^']*)'|`[^`]*`|[\p{L}\p{N}_]+|[-+*/\\<>!?^.|=%&$@~]+)/u;

/** `file(line, column)` with the column counted from 1, as Nim prints it and editors expect it. */
export function positionText(position: Position, displayPath = (path: string): string => path): string {
  const path = displayPath(position.file.path);
  return position.line > 0 ? `${path}(${position.line}, ${position.column + 1})` : path;
}

/** Control characters from a source must not reach the terminal. */
const printable = (bytes: ByteString): string => fromByteString(bytes).replace(/\p{Cc}/gu, " ");

/** The source line, cut around the column if it is very long, and the extent of the token there. */
function excerpt({ file, line, column }: Position): { text: string; offset: number; length: number } | undefined {
  const source = line > 0 ? file.text.split("\n", line)[line - 1] : undefined;
  if (!source?.trim() || column < 0 || column > source.length) return undefined;
  let before = printable(source.slice(0, column));
  let after = printable(source.slice(column)).trimEnd();
  if (before.length + after.length > excerptWidth) {
    const half = excerptWidth / 2;
    if (before.length > half) before = `...${before.slice(-half)}`;
    if (after.length > half) after = `${after.slice(0, half)}...`;
  }
  return { text: before + after, offset: [...before].length, length: [...(token.exec(after)?.[0] ?? " ")].length };
}

/** The lines of a diagnostic, without a line end after the last. The first line of the message has Nim's form. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions): string {
  const paint = (style: string, text: string): string => (options.colour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const place = (position: Position): string =>
    position.line > 0 ? `${paint("1", positionText(position, options.displayPath))} ` : "";
  const { severity, position, message, code, notes, trail } = diagnostic;
  const label = labels[severity];

  const lines = trail.map((step) => `${place(step)}template/generic instantiation from here`);
  const omitted = lines.length - trailLength;
  if (omitted > 1) lines.splice(trailLength / 2, omitted, `... ${omitted} more instantiations`);

  const suffix = code ? ` ${paint("36", `[${code}]`)}` : "";
  lines.push(`${place(position)}${paint(label.style, label.text)} ${fromByteString(message)}${suffix}`);

  const quoted = options.showSource === false ? undefined : excerpt(position);
  if (quoted) {
    const number = String(position.line).padStart(5);
    lines.push(`${paint("2", `${number} |`)} ${quoted.text}`);
    const marks = " ".repeat(quoted.offset) + paint(label.style, "^".repeat(quoted.length));
    lines.push(`${paint("2", `${" ".repeat(number.length)} |`)} ${marks}`);
  }
  for (const note of notes) lines.push(fromByteString(note).replace(/^/gm, "  "));
  return lines.join("\n");
}
