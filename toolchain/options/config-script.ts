import type { Observations } from "../build/observations.ts";
import type { Reporter } from "../reporter.ts";
import type { ConfigTarget } from "./config-file.ts";
import type { Job } from "./job.ts";

/** Runs a `config.nims`, with the settings as they stand. */
export async function runConfigScript(
  file: string,
  _job: Job,
  _target: ConfigTarget,
  _seen: Observations,
  reporter: Reporter,
): Promise<void> {
  reporter.warn(`${file} is not read: NimScript is not supported`);
}
