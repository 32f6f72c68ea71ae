import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { errorCode } from "./failure.ts";

/** A holder renews its lock every second, so one that is this old was left by a process that was killed. */
const staleMilliseconds = 8000;

/** Runs `work` while no other process does so for the same path. `onWait` is called once if it has to wait. */
export async function withLock<T>(file: string, onWait: () => void, work: () => Promise<T>): Promise<T> {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  // What a holder writes is renamed into place or checked by hash, so losing the lock costs only repeated work.
  const options = { realpath: false, stale: staleMilliseconds, update: 1000, onCompromised: () => {} };
  for (let attempt = 0; ; attempt++) {
    let release: () => Promise<void>;
    try {
      release = await lockfile.lock(file, options);
    } catch (error) {
      if (errorCode(error) !== "ELOCKED") throw error;
      if (attempt === 10) onWait();
      await sleep(100);
      continue;
    }
    try {
      return await work();
    } finally {
      await release().catch(() => {});
    }
  }
}
