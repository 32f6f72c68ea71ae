import { CompileError } from "../../compiler/diagnostics/diagnostic.ts";
import { NodeKind } from "../../compiler/syntax/node-kind.ts";
import { parseDeferredBody, parseModule } from "../../compiler/syntax/parser.ts";
import { toByteString } from "../../compiler/syntax/source.ts";

export const parseBytes = (text, options) =>
  parseModule({ path: "/work.nim", text }, { nestingDepth: 500, deferBodies: false, ...options });

export const parse = (text, options) => parseBytes(toByteString(text), options);

/** A tree on one line. An identifier is its name, and an empty node is `_`. */
export function shape(written, withPositions = false) {
  const node = parseDeferredBody(written);
  const place = withPositions ? `@${node.position.line}:${node.position.column}` : "";
  if (node.isEmpty) return "_";
  if (node.kind === NodeKind.Ident) return node.name.text + place;
  const parts = node.payload === undefined ? node.children.map((child) => shape(child, withPositions)) : [node.payload];
  return `${NodeKind[node.kind]}${place}(${parts.join(" ")})`;
}

/** `line:column message` of the syntax error in a text, or undefined if it has none. */
export function faultIn(text, options) {
  try {
    parse(text, options);
    return undefined;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${error.position.line}:${error.position.column} ${error.message}`;
  }
}
