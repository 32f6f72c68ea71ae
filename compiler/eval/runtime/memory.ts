import { Fault, type Site } from "./faults.ts";

/** Measuring takes too long to do at each allocation. */
const bytesBetweenMeasures = 32_000_000;

let limitMegabytes = Infinity;
let unmeasuredBytes = 0;

/** Memory belongs to the process, so the limit is that of the evaluation that started last. */
export function limitMemory(megabytes: number): void {
  limitMegabytes = megabytes;
}

export function measureMemory(site: Site): void {
  unmeasuredBytes = 0;
  const { heapUsed, external } = process.memoryUsage();
  if (heapUsed + external <= limitMegabytes * 1e6) return;
  const problem = `compile-time code uses more memory than the limit, ${limitMegabytes} MB`;
  throw new Fault(site, `${problem}; raise it with '--maxMemoryVM:megabytes'`, true);
}

/** Counts what a container is about to take, since one step of a loop can take more than a whole round of small ones. */
export function allocating(bytes: number, site: Site = 0): void {
  unmeasuredBytes += bytes;
  if (unmeasuredBytes > bytesBetweenMeasures) measureMemory(site);
}
