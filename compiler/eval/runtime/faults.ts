import type { ByteString } from "../../syntax/source.ts";

/** A place in Nim code, as generated code names it: an index into the machine's table. */
export type Site = number;

/** Something that leaves the routines that are running. Each adds the site of its call. */
export class Unwinding {
  readonly callers: Site[] = [];

  constructor(readonly site: Site) {}
}

/** A failed check. As in Nim, compile-time code cannot catch it. */
export class Fault extends Unwinding {
  constructor(
    site: Site,
    readonly message: ByteString,
    readonly isLimit = false,
  ) {
    super(site);
  }
}

/** A Nim exception on its way to a handler. */
export class Raised extends Unwinding {
  constructor(
    site: Site,
    readonly exception: Record<string, unknown>,
  ) {
    super(site);
  }
}

export function fault(site: Site, message: ByteString): never {
  throw new Fault(site, message);
}

export const nilAccess = (site: Site): never => fault(site, "attempt to access a nil address");

export function outOfBounds(index: number | bigint, first: number, length: number, site: Site): never {
  if (length === 0) fault(site, "index out of bounds, the container is empty");
  fault(site, `index ${index} not in ${first} .. ${first + length - 1}`);
}

/** Notes that an error has left the routine that was called at `site`. */
export function leaving(error: unknown, site: Site): unknown {
  if (error instanceof Unwinding) error.callers.push(site);
  return error;
}
