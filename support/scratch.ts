import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onEarlyExit } from "./cleanup.ts";
import { removeTree } from "./files.ts";

/** Lends `work` a new folder that only this user can read, and removes it however the work ends. */
export async function withScratchFolder<T>(work: (folder: string) => Promise<T>, parent = os.tmpdir()): Promise<T> {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.mkdtempSync(path.join(parent, ".nimts-"));
  const forget = onEarlyExit(() => removeTree(folder));
  try {
    return await work(folder);
  } finally {
    forget();
    removeTree(folder);
  }
}
