import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** The folder of the nimts package, which holds stdlib/. The bundle is as deep in it as this file is. */
export const installationRoot = path.dirname(import.meta.dirname);

export { nimtsHome } from "../bin/home.js";

/** What is at the path, following links; undefined if nothing can be reached there. */
export function statusOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (file: string): boolean => statusOf(file)?.isFile() ?? false;
export const isFolder = (folder: string): boolean => statusOf(folder)?.isDirectory() ?? false;

/** The names in a folder, sorted; none if it cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Sorts names so that the one with the highest version number is first. */
export function newestFirst(names: readonly string[]): string[] {
  const padded = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  return names.toSorted((left, right) => (padded(left) < padded(right) ? 1 : -1));
}

/** The folder itself, then each of its parents up to the root. */
export function withParents(folder: string): string[] {
  const folders = [path.resolve(folder)];
  for (let last = folders[0]; path.dirname(last) !== last; folders.push(last)) last = path.dirname(last);
  return folders;
}

/** Whether `file` is `folder` or lies under it. Links are not followed. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

export function removeTree(file: string): void {
  fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
}

/** Has `produce` write a file beside `file`, then renames it, so that `file` is always whole: old or new. */
export function replaceFile(file: string, produce: (temporary: string) => void): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.tmp`);
  try {
    produce(temporary);
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error instanceof Error ? Object.assign(error, { dest: file }) : error;
  }
}

export function writeFileAtomically(file: string, content: string | Uint8Array): void {
  replaceFile(file, (temporary) => fs.writeFileSync(temporary, content));
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function sha256OfFile(file: string): string {
  const hash = createHash("sha256");
  const block = Buffer.allocUnsafe(1 << 20);
  const descriptor = fs.openSync(file, "r");
  try {
    for (let size; (size = fs.readSync(descriptor, block)) > 0;) hash.update(block.subarray(0, size));
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("hex");
}

/** Reads JSON that nimts itself cached. A missing or damaged file counts as none. */
export function readCachedJson<T>(file: string): T | undefined {
  try {
    const bytes = fs.readFileSync(file);
    const end = bytes.indexOf("\n");
    const json = bytes.subarray(end + 1);
    return bytes.toString("latin1", 0, end) === sha256(json) ? (JSON.parse(json.toString()) as T) : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a value for `readCachedJson`: a checksum on the first line, then the JSON. */
export function writeCachedJson(file: string, value: unknown): void {
  const text = JSON.stringify(value);
  writeFileAtomically(file, `${sha256(text)}\n${text}`);
}

/** Bytes, one a character, as UTF-8 or Windows-1252. Two editors can leave both, so each run is judged by itself. */
export function decodeBytes(bytes: string): string {
  return bytes.replace(/[\x80-\xff]+/g, (run) => {
    const part = Buffer.from(run, "latin1");
    // Without `stream`, some releases of Node take Windows-1252 for Latin-1, which lacks curly quotes and the euro.
    return new TextDecoder(isUtf8(part) ? "utf-8" : "windows-1252").decode(part, { stream: true });
  });
}

/** Text as people save it: UTF-8 with or without a mark, UTF-16 or Windows-1252, with any line ending. */
export function decodeText(bytes: Uint8Array): string {
  const startsWith = (first: number, second: number) => bytes[0] === first && bytes[1] === second;
  let encoding: string | undefined;
  if (startsWith(0xff, 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) encoding = "utf-16le";
  else if (startsWith(0xfe, 0xff) || (bytes[0] === 0 && bytes[1] > 0)) encoding = "utf-16be";
  const text = encoding ? new TextDecoder(encoding).decode(bytes) : decodeBytes(Buffer.from(bytes).toString("latin1"));
  return text.replace(/\r\n?/g, "\n");
}
