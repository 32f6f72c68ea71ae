import { isFile, writeFileAtomically } from "../support/files.ts";
import { readJsonFile } from "../support/json-file.ts";
import { hostName } from "./catalog.ts";
import schema from "./lock.schema.json";
import type { Pin } from "./store.ts";

interface LockFile {
  readonly version: 1;
  readonly sysroots: Record<string, Record<string, Pin | undefined> | undefined>;
}

function readLockFile(file: string): LockFile {
  return isFile(file) ? readJsonFile<LockFile>(file, schema).value : { version: 1, sysroots: {} };
}

/** What the lock file pins for a sysroot on this kind of host. */
export function readPin(file: string, name: string): Pin | undefined {
  return readLockFile(file).sysroots[name]?.[hostName];
}

/** Sets one pin, and keeps those of other sysroots and hosts. */
export function writePin(file: string, name: string, { version, files }: Pin): void {
  const lock = readLockFile(file);
  const sorted = <T>(record: Record<string, T>) =>
    Object.fromEntries(Object.entries(record).sort(([left], [right]) => (left < right ? -1 : 1)));
  const sysroots = sorted({
    ...lock.sysroots,
    [name]: sorted({ ...lock.sysroots[name], [hostName]: { version, files } }),
  });
  writeFileAtomically(file, `${JSON.stringify({ ...lock, sysroots }, null, 2)}\n`);
}
