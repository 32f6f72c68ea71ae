/**
 * Nim strings are bytes. Inside the compiler each byte is one UTF-16 code unit below 256, in sources, names, literals,
 * messages and generated C alike. Only file paths and what crosses the `Host` are ordinary Unicode strings.
 */
export type ByteString = string;

const nonAscii = /[\u0080-\uffff]/;
export const toByteString = (text: string): ByteString =>
  nonAscii.test(text) ? Buffer.from(text, "utf8").toString("latin1") : text;
export const fromByteString = (bytes: ByteString): string =>
  nonAscii.test(bytes) ? Buffer.from(bytes, "latin1").toString("utf8") : bytes;

export interface SourceFile {
  /** An absolute path on the host. */
  readonly path: string;
  readonly text: ByteString;
}

/** Lines count from 1 and columns from 0, as macros see them. */
export interface Position {
  readonly file: SourceFile;
  readonly line: number;
  readonly column: number;
}

export const noPosition: Position = { file: { path: "???", text: "" }, line: 0, column: -1 };
