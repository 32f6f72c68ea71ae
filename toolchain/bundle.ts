/** What bin/load-bundle.js gives the bundle. */
interface Bundle {
  /** A hash of the bundle's code. */
  readonly id: string;
  readonly file: string;
  readonly loader: string;
  /** Says that the compiler has run, so its code is worth caching. */
  compilerRan(): void;
}

declare const nimtsBundle: Bundle | undefined;

/** Undefined when the sources are run as they are. */
export const bundle = typeof nimtsBundle === "undefined" ? undefined : nimtsBundle;
