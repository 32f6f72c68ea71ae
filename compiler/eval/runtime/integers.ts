import { fault, type Site } from "./faults.ts";

/** A number in the safe range and a BigInt beyond it, so that `===` compares any two. */
export type Integer = number | bigint;

const safe = Number.MAX_SAFE_INTEGER;
const bigSafe = BigInt(safe);
const lowestSafe = -bigSafe;

// Making a BigInt from a number is slow, and a hash function mixes in bytes and one or two constants.
const bytes = Array.from({ length: 256 }, (_, byte) => BigInt(byte));
let [lastNumber, lastBig] = [0, 0n];

function big(value: Integer): bigint {
  if (typeof value === "bigint") return value;
  if (value >= 0 && value < 256) return bytes[value];
  if (value !== lastNumber) lastBig = BigInt((lastNumber = value));
  return lastBig;
}

export const integerOf = (value: bigint): Integer => (value <= bigSafe && value >= lowestSafe ? Number(value) : value);
export const overflow = (site: Site): never => fault(site, "over- or underflow");

const checked = (value: bigint, site: Site): Integer =>
  BigInt.asIntN(64, value) === value ? integerOf(value) : overflow(site);
const wrapped = (value: bigint): Integer => integerOf(BigInt.asUintN(64, value));

export function add(left: Integer, right: Integer, site: Site): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum <= safe && sum >= -safe) return sum;
  }
  return checked(big(left) + big(right), site);
}

export function subtract(left: Integer, right: Integer, site: Site): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const difference = left - right;
    if (difference <= safe && difference >= -safe) return difference;
  }
  return checked(big(left) - big(right), site);
}

// Adding 0, here and below, turns JavaScript's -0 into 0.
export function multiply(left: Integer, right: Integer, site: Site): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const product = left * right;
    if (product <= safe && product >= -safe) return product + 0;
  }
  return checked(big(left) * big(right), site);
}

export function addUnsigned(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number") {
    const sum = left + right;
    if (sum <= safe && sum >= 0) return sum;
  }
  return wrapped(big(left) + big(right));
}

export function subtractUnsigned(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number" && left >= right && right >= 0) return left - right;
  return wrapped(big(left) - big(right));
}

export function multiplyUnsigned(left: Integer, right: Integer): Integer {
  if (typeof left === "number" && typeof right === "number" && left * right <= safe) return left * right;
  return wrapped(big(left) * big(right));
}

/** Only the lowest signed value, divided by -1, can leave a type's range. */
export function quotient(left: Integer, right: Integer, site: Site): Integer {
  if (right === 0) fault(site, "division by zero");
  if (typeof left === "number" && typeof right === "number") return (left - (left % right)) / right + 0;
  const result = big(left) / big(right);
  return right === -1 ? checked(result, site) : integerOf(result);
}

export function remainder(left: Integer, right: Integer, site: Site): Integer {
  if (right === 0) fault(site, "division by zero");
  if (typeof left === "number" && typeof right === "number") return (left % right) + 0;
  return integerOf(big(left) % big(right));
}

const word = 2 ** 32;
const highWord = (value: number): number => Math.floor(value / word);
const fitsWord = (value: number): boolean => (value | 0) === value;

/** Joins two words. Of safe operands, only -2^53 can come out that is not safe itself. */
function joined(high: number, low: number): Integer {
  const value = high * word + (low >>> 0);
  return value < -safe ? BigInt(value) : value;
}

export function bitAnd(left: Integer, right: Integer): Integer {
  if (typeof left !== "number" || typeof right !== "number") return integerOf(big(left) & big(right));
  return fitsWord(left) && fitsWord(right) ? left & right : joined(highWord(left) & highWord(right), left & right);
}

export function bitOr(left: Integer, right: Integer): Integer {
  if (typeof left !== "number" || typeof right !== "number") return integerOf(big(left) | big(right));
  return fitsWord(left) && fitsWord(right) ? left | right : joined(highWord(left) | highWord(right), left | right);
}

export function bitXor(left: Integer, right: Integer): Integer {
  if (typeof left !== "number" || typeof right !== "number") return integerOf(big(left) ^ big(right));
  return fitsWord(left) && fitsWord(right) ? left ^ right : joined(highWord(left) ^ highWord(right), left ^ right);
}

const powers = Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);
const shiftCount = (count: Integer): number => (typeof count === "number" ? count & 63 : Number(count & 63n));

/** The caller wraps the result to its type. */
export function shiftLeft(value: Integer, count: Integer): Integer {
  if (typeof value === "number") {
    const shifted = value * powers[shiftCount(count)];
    if (shifted <= safe && shifted >= -safe) return shifted;
  }
  return big(value) << big(shiftCount(count));
}

export function shiftRight(value: Integer, count: Integer): Integer {
  if (typeof value === "number") return Math.floor(value / powers[shiftCount(count)]);
  return integerOf(value >> big(shiftCount(count)));
}

export const wrapSigned = (value: Integer): Integer =>
  typeof value === "number" ? value : integerOf(BigInt.asIntN(64, value));
export const wrapUnsigned = (value: Integer): Integer =>
  typeof value === "number" && value >= 0 ? value : wrapped(big(value));
/** A number whose low 32 bits are those of an integer. */
export const lowWord = (value: Integer): number =>
  typeof value === "number" ? value : Number(BigInt.asIntN(32, value));

/** The check on the result of arithmetic in a type that is narrower than 64 bits. */
export const fit = (value: Integer, low: Integer, high: Integer, site: Site): Integer =>
  value >= low && value <= high ? value : overflow(site);

/** The check on a conversion, of an integer or a float. */
export const inRange = (value: Integer, low: Integer, high: Integer, site: Site): Integer =>
  value >= low && value <= high ? value : fault(site, `illegal conversion from '${value}' to '[${low}..${high}]'`);

export function truncate(value: number, site: Site): Integer {
  if (!Number.isFinite(value)) fault(site, `illegal conversion from '${value}' to an integer`);
  return Math.abs(value) <= safe ? Math.trunc(value) + 0 : BigInt(value);
}

const scratch = new DataView(new ArrayBuffer(8));

/** The bits of a float of 4 or 8 bytes, as an unsigned integer. */
export function floatBits(value: number, size: number): Integer {
  if (size === 4) scratch.setFloat32(0, value);
  else scratch.setFloat64(0, value);
  return size === 4 ? scratch.getUint32(0) : integerOf(scratch.getBigUint64(0));
}

export function floatFromBits(bits: Integer, size: number): number {
  scratch.setBigUint64(0, BigInt.asUintN(64, BigInt(bits)));
  return size === 4 ? scratch.getFloat32(4) : scratch.getFloat64(0);
}
