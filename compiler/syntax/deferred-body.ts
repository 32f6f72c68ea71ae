import { NodeKind } from "./node-kind.ts";
import { Node } from "./node.ts";
import type { ParseOptions, Reader } from "./reader.ts";
import type { ByteString } from "./source.ts";

/** The payload of a `DeferredBody` node, whose position is that of the routine's `=`. */
export interface DeferredBody {
  readonly text: ByteString;
  readonly options: ParseOptions;
  /** The offsets of the `=` and of the end of the body's last line. */
  readonly start: number;
  readonly end: number;
  readonly blockIndent: number;
}

const bodyPatterns: RegExp[] = [];

/** Matches the rest of a line, then every line that is blank, a plain comment, or indented by more than `indent`. */
const bodyPattern = (indent: number): RegExp =>
  (bodyPatterns[indent] ??= new RegExp(`.*(?:\\n(?: {${indent + 1}}.*| *(?:#(?![#[]).*)?$))*`, "ym"));

/**
 * Passes the body after the current `=` by indentation alone. It gives nothing, and passes nothing, where indentation
 * can mislead: around a long string or comment, and before a closing bracket on a line of its own.
 */
export function skipBody(reader: Reader): Node | undefined {
  const { text, options, start, blockIndent, position } = reader;
  const pattern = bodyPattern(blockIndent);
  pattern.lastIndex = start;
  pattern.test(text);
  const end = pattern.lastIndex;
  if (/"""|#\[|[,([{]\s*$/.test(text.slice(start, end))) return undefined;
  if (/^\s*(?:[)\]}.]|#\[)/.test(text.slice(end, end + blockIndent + 3))) return undefined;
  reader.countLines(start, end);
  reader.end = end;
  reader.next();
  const body: DeferredBody = { text, options, start, end, blockIndent };
  return new Node(NodeKind.DeferredBody, position, [], body);
}
