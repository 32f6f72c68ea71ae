import { defaultLimits } from "../options.ts";
import { withPlainLineEnds } from "./decode.ts";
import type { DeferredBody } from "./deferred-body.ts";
import { applyFilters } from "./filters.ts";
import { NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";
import { logBodies, type BodyLog } from "./outline.ts";
import { parseRoutineBody } from "./parse-routines.ts";
import { parseTopLevel } from "./parse-statements.ts";
import { Reader, type ParseOptions } from "./reader.ts";
import type { ByteString, Position, SourceFile } from "./source.ts";
import { Token } from "./token.ts";

export type { ParseOptions };

/** Parses a file that `decodeSource` has read, after its `#?` source filters. Throws a `CompileError`. */
export function parseModule(file: SourceFile, options: ParseOptions, bodyLog?: BodyLog): Node {
  const reader = new Reader(file, applyFilters(file, options), options);
  // Offsets in filtered text say nothing of the file.
  if (bodyLog && reader.text === file.text) logBodies(reader, bodyLog);
  reader.next();
  if (reader.hasSpaceBefore && reader.text[0] === " " && !reader.at(Token.End)) reader.failIndentation();
  return parseTopLevel(reader);
}

/** The statements that a `DeferredBody` stands for, parsed anew on each call. Any other node is returned as it is. */
export function parseDeferredBody(node: Node): Node {
  if (node.kind !== NodeKind.DeferredBody) return node;
  const { text, options, start, end, blockIndent } = node.payload as DeferredBody;
  const reader = new Reader(node.position.file, text, options);
  reader.line = node.position.line;
  reader.lineStart = start - node.position.column;
  reader.end = start;
  reader.blockIndent = blockIndent;
  reader.next();
  const body = parseRoutineBody(reader, undefined);
  reader.nearComment(body);
  if (reader.start < end) reader.failIndentation();
  return body;
}

/** Parses the text of `parseStmt` or `parseExpr`. Its lines count on from that of `position`. */
export function parseText(text: ByteString, position: Position, options?: Partial<ParseOptions>): Node {
  const settings = { nestingDepth: defaultLimits.nestingDepth, ...options, deferBodies: false };
  const reader = new Reader(position.file, withPlainLineEnds(text), settings);
  reader.line = position.line;
  reader.next();
  return parseTopLevel(reader);
}
