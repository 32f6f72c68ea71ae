import type { ByteString } from "./syntax/source.ts";

export type EntryKind = "file" | "directory";

export interface ProcessResult {
  readonly output: ByteString;
  readonly exitCode: number;
}

/** All that the compiler knows of the machine that it runs on. Paths are absolute, in the host's form. */
export interface Host {
  readonly platform: "windows" | "posix";
  readonly currentDirectory: string;
  readFile(path: string): Uint8Array | undefined;
  writeFile(path: string, content: Uint8Array): void;
  createDirectory(path: string): void;
  /** What is at the path, after following links. */
  entryKind(path: string): EntryKind | undefined;
  /** The names in a directory, sorted. */
  listDirectory(path: string): string[] | undefined;
  /** The path with links resolved, so that one module reached in two ways is loaded once. */
  realPath(path: string): string;
  environmentVariable(name: string): string | undefined;
  /** Runs a shell command for `staticExec`, with both output streams joined. */
  runCommand(command: string, input: ByteString, directory: string): ProcessResult;
  /** Shows what compile-time code prints. */
  print(text: ByteString): void;
  /** Milliseconds since the epoch. */
  now(): number;
}
