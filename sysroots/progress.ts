import { Presets, SingleBar } from "cli-progress";

export interface Progress {
  update(bytes: number): void;
  stop(): void;
}

export const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

/** A bar on a terminal's standard error; in a log, a line every few seconds. */
export function startProgress(label: string, total: number, quiet = false): Progress {
  if (quiet) return { update() {}, stop() {} };
  const options = { format: `${label} [{bar}] {percentage}% of ${megabytes(total)} MB`, barsize: 24 };
  const bar = new SingleBar({ ...options, noTTYOutput: true, notTTYSchedule: 5000, linewrap: true }, Presets.legacy);
  bar.start(total, 0);
  return { update: (bytes) => bar.update(Math.min(bytes, total)), stop: () => bar.stop() };
}
