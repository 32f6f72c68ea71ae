import { sha256 } from "../support/files.ts";

/** What bin/load-bundle.js gives the bundle. */
interface Bundle {
  /** A hash of the bundle's code. */
  readonly id: string;
  readonly file: string;
  readonly loader: string;
  /** Says that the compiler has run, so its code is worth caching. */
  compilerRan(): void;
  /** Says that the compiler has read a file of this size, which tells how long it will run. */
  compilerRead(bytes: number): void;
  /** Says that the compiler is between two phases. */
  compilerPaused(): void;
}

declare const nimtsBundle: Bundle | undefined;

/** Undefined when the sources are run as they are. */
export const bundle = typeof nimtsBundle === "undefined" ? undefined : nimtsBundle;

/** Sources that are run as they are have no identity, so what they cache serves one process only. */
const identity = bundle?.id ?? Math.random();

/** A hash of this nimts and of the facts that a result depends on. A job's `session` is left out. */
export function cacheKey(facts: readonly unknown[]): string {
  const plain = (name: string, value: unknown) =>
    name === "session"
      ? undefined
      : value instanceof Map || value instanceof Set
        ? [...(value as Set<unknown>)]
        : value;
  return sha256(JSON.stringify([identity, ...facts], plain));
}
