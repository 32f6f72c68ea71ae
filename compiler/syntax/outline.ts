/** Where the bodies of a file's top-level routines lie in its text. */
import { NodeKind } from "./node-kind.ts";
import type { DeferredBody } from "./deferred-body.ts";
import { Node } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { ByteString } from "./source.ts";

/** The offsets of a routine's `=`, and of the end of the last line before the next statement. */
export type Extent = readonly [start: number, end: number];

/** Given to the parser, which fills in `parsed`. */
export interface BodyLog {
  /** The bodies to pass over as `DeferredBody` nodes: each one's end, by its start. */
  readonly skipped: ReadonlyMap<number, number>;
  readonly parsed: Map<Node, Extent>;
}

const logs = new WeakMap<Reader, BodyLog>();

export const logBodies = (reader: Reader, log: BodyLog): void => void logs.set(reader, log);

/** Parses what follows a routine's `=` with `parse`, or passes over it, as the reader's log asks. */
export function loggedBody(reader: Reader, routine: Node, parse: () => Node): Node {
  const log = logs.get(reader);
  if (!log) return parse();
  const { text, options, start, blockIndent, position } = reader;
  const end = log.skipped.get(start);
  if (end === undefined) {
    const body = parse();
    const lineEnd = reader.start >= text.length ? text.length : text.lastIndexOf("\n", reader.start - 1);
    if (lineEnd > start && text.slice(lineEnd, reader.start).trim() === "") log.parsed.set(routine, [start, lineEnd]);
    return body;
  }
  reader.countLines(start, end);
  reader.end = end;
  reader.next();
  log.parsed.set(routine, [start, end]);
  return new Node(NodeKind.DeferredBody, position, [], {
    text,
    options,
    start,
    end,
    blockIndent,
  } satisfies DeferredBody);
}

/** The statements that reach the checker as they are written: no macro or template gets to see them. */
export function plainStatements(node: Node): Node[] {
  if (node.kind === NodeKind.StmtList) return node.children.flatMap(plainStatements);
  return node.kind === NodeKind.WhenStmt ? node.children.flatMap(({ last }) => plainStatements(last)) : [node];
}

/** The text around the bodies. It has one piece more than there are bodies. */
export function textAround(text: ByteString, bodies: readonly Extent[]): ByteString[] {
  return [0, ...bodies.map(([, end]) => end)].map((start, at) => text.slice(start, bodies.at(at)?.[0]));
}
