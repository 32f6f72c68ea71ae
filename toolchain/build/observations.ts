import fs from "node:fs";
import type { EntryKind } from "../../compiler/host.ts";
import { sha256, statusOf } from "../../support/files.ts";

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function kindOf(file: string): EntryKind | undefined {
  const status = statusOf(file);
  return status?.isDirectory() ? "directory" : status?.isFile() ? "file" : undefined;
}

/** Changes whenever the file does: unlike the modification time, the change time cannot be set back. */
export function stampOf(file: string): string | undefined {
  const status = statusOf(file);
  return status && `${status.size} ${status.mtimeMs} ${status.ctimeMs} ${status.ino}`;
}

/** The questions that a build may ask of the machine. */
const probes = {
  content: (file: string) => (kindOf(file) === "file" ? attempt(() => fs.readFileSync(file)) : undefined),
  stamp: stampOf,
  kind: kindOf,
  listing: (folder: string) => (kindOf(folder) ? attempt(() => fs.readdirSync(folder).sort()) : undefined),
  realPath: (file: string) => attempt(() => fs.realpathSync.native(file)) ?? file,
  variable: (name: string) => process.env[name],
};

type Probe = keyof typeof probes;
type Answer<P extends Probe> = ReturnType<(typeof probes)[P]>;

/** A question, and a digest of its answer. */
export type Observation = readonly [probe: Probe, subject: string, digest: string];

function digestOf(probe: Probe, answer: Answer<Probe>): string {
  if (answer === undefined) return "";
  // A variable may hold a secret, which must not reach the cache.
  if (typeof answer === "string" && probe !== "variable") return answer;
  return sha256(Array.isArray(answer) ? answer.join("/") : answer);
}

/** Whether every question still has the same answer. */
export function stillHold(observations: readonly Observation[]): boolean {
  return observations.every(([probe, subject, digest]) => digestOf(probe, probes[probe](subject)) === digest);
}

/** Asks the machine, and remembers what was asked. A result that came from these answers is good while they hold. */
export class Observations {
  /** Something was done that cannot be checked without doing it again, such as running a command. */
  isVolatile = false;
  private readonly seen = new Map<string, Observation>();

  private ask<P extends Probe>(probe: P, subject: string): Answer<P> {
    const answer = probes[probe](subject) as Answer<P>;
    this.add([[probe, subject, digestOf(probe, answer)]]);
    return answer;
  }

  /** The first answer is kept, so a change in the middle of a build shows at the next. */
  add(observations: readonly Observation[]): void {
    for (const observation of observations) {
      const key = `${observation[0]} ${observation[1]}`;
      if (!this.seen.has(key)) this.seen.set(key, observation);
    }
  }

  get all(): Observation[] {
    return [...this.seen.values()];
  }

  readonly content = (file: string) => this.ask("content", file);
  /** For files too large or too many to hash at each build: tools, and the system's headers and libraries. */
  readonly stamp = (file: string) => this.ask("stamp", file);
  readonly kind = (file: string) => this.ask("kind", file);
  readonly listing = (folder: string) => this.ask("listing", folder);
  readonly realPath = (file: string) => this.ask("realPath", file);
  readonly variable = (name: string) => this.ask("variable", name);
}
