/** Something that the user can put right: a fault in the input, or a tool that failed. Its exit code is 1. */
export class Failure extends Error {
  /** `hint` says what to do about it; `place` is where in a file the fault is, counting from 1. */
  constructor(
    message: string,
    readonly hint?: string,
    readonly place?: FilePlace,
  ) {
    super(message);
  }
}

export interface FilePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export function placeInText(file: string, text: string, offset: number): FilePlace {
  const lines = text.slice(0, offset).split("\n");
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** A wrong command line. Its exit code is 2. */
export class UsageError extends Failure {}

/** The `code` of a system error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" ? code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const systemFaults: Record<string, readonly [problem: string, hint: string]> = {
  ENOSPC: ["the disk is full", "free some space and try again"],
  EDQUOT: ["the disk quota is used up", "free some space and try again"],
  EFBIG: ["the file is larger than this system allows", "raise the limit on file size and try again"],
  EROFS: ["the file system is read-only", "choose a folder that can be written to"],
  EACCES: ["permission is denied", "check the permissions of the file and its folder"],
  EPERM: ["the operation is not permitted", "check the permissions, and close any program that uses the file"],
  EBUSY: ["the file is in use", "close the program that uses it and try again"],
  ETXTBSY: ["the file is a running program", "close it and try again"],
  ENOENT: ["there is no such file or folder", "check the path"],
  ENOTDIR: ["a part of the path is a file, not a folder", "check the path"],
  EEXIST: ["a file is in the way", "remove it, or choose another path"],
  EISDIR: ["it is a folder, not a file", "check the path"],
  ELOOP: ["symbolic links form a loop", "check the path"],
  ENAMETOOLONG: ["the name is too long", "choose a shorter path"],
  EMFILE: ["too many files are open", "raise the limit on open files"],
  EIO: ["the device reported an error", "check the disk"],
};

/** The error as a `Failure` if it is one or comes from the file system; undefined if it is a bug. */
export function asFailure(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  const fault = systemFaults[errorCode(error) ?? ""];
  if (!fault) return undefined;
  const { path, dest } = error as { path?: string; dest?: string };
  const file = dest ?? path;
  return new Failure(file ? `cannot use '${file}': ${fault[0]}` : fault[0], fault[1]);
}
