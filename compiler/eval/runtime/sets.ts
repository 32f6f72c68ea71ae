import { integerOf, type Integer } from "./integers.ts";

/** A set, in words of 32 bits. Words that are missing at the end are zero. */
export type Bits = number[];

export const setContains = (set: Bits, bit: number): boolean =>
  bit >= 0 && bit < set.length * 32 && (set[bit >> 5] & (1 << bit)) !== 0;

export function setInclude(set: Bits, first: number, last = first): Bits {
  for (let bit = first; bit <= last; bit++) {
    while (set.length <= bit >> 5) set.push(0);
    set[bit >> 5] |= 1 << bit;
  }
  return set;
}

export function setExclude(set: Bits, bit: number): void {
  if (setContains(set, bit)) set[bit >> 5] ^= 1 << bit;
}

export const setUnion = (left: Bits, right: Bits): Bits =>
  left.length < right.length ? setUnion(right, left) : left.map((word, index) => word | (right[index] ?? 0));
export const setIntersection = (left: Bits, right: Bits): Bits => left.map((word, index) => word & (right[index] ?? 0));
export const setDifference = (left: Bits, right: Bits): Bits => left.map((word, index) => word & ~(right[index] ?? 0));
export const isSubset = (left: Bits, right: Bits): boolean =>
  left.every((word, index) => (word & ~(right[index] ?? 0)) === 0);
export const isProperSubset = (left: Bits, right: Bits): boolean => isSubset(left, right) && !isSubset(right, left);
export const sameSet = (left: Bits, right: Bits): boolean => isSubset(left, right) && isSubset(right, left);

export function setMembers(set: Bits): number[] {
  const members: number[] = [];
  for (let bit = 0; bit < set.length * 32; bit++) if (setContains(set, bit)) members.push(bit);
  return members;
}

/** The set with each bit moved up by `distance`. Those that fall below bit 0 are dropped. */
export function shiftSet(set: Bits, distance: number): Bits {
  const shifted: Bits = [];
  for (const bit of setMembers(set)) if (bit + distance >= 0) setInclude(shifted, bit + distance);
  return shifted;
}

export function takeSet(target: Bits, source: Bits): void {
  target.length = Math.min(target.length, source.length);
  source.forEach((word, index) => (target[index] = word));
}

/** The integer that a small set is stored as, where `first` is the bit of the element type's first value. */
export function setToInteger(set: Bits, first: number): Integer {
  return integerOf(setMembers(set).reduce((sum, bit) => sum | (1n << BigInt(bit - first)), 0n));
}

export function setFromInteger(value: Integer, first: number): Bits {
  const bits = BigInt.asUintN(64, BigInt(value));
  return shiftSet([Number(BigInt.asIntN(32, bits)), Number(BigInt.asIntN(32, bits >> 32n))], first);
}
