import type { Hook } from "../machine.ts";
import { itemsOf, slice, terminatedText, Text, type Indexed } from "../runtime/containers.ts";
import { fault, type Site } from "../runtime/faults.ts";
import { floatBits } from "../runtime/integers.ts";
import { ItemPointer, itemsAt, type Pointer } from "../runtime/pointers.ts";

const isNegative = (value: number): boolean => floatBits(value, 8) >= 2n ** 63n;

/** The Taylor series, which serves small arguments. */
function erfSeries(x: number): number {
  let sum = 0;
  for (let term = x, index = 0; sum + term !== sum; index++, term *= (2 * x * x) / (2 * index + 1)) sum += term;
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

function erfc(x: number): number {
  if (x < 0) return 2 - erfc(-x);
  if (x < 1) return 1 - erfSeries(x);
  // Laplace's continued fraction.
  let tail = x;
  for (let index = 400; index > 0; index--) tail = x + index / 2 / tail;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / tail;
}

/** Stirling's series is exact to the last digit from here on. */
const stirlingStart = 20;

function stirlingCorrection(x: number): number {
  const terms = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188];
  return terms.reduceRight((sum, term) => term + sum / (x * x), 0) / x;
}

function gamma(x: number): number {
  if (x <= 0 && Number.isInteger(x)) return x === 0 ? 1 / x : NaN;
  if (x > 172) return Infinity;
  if (x < 0) return Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  if (Number.isInteger(x)) return x === 1 ? 1 : (x - 1) * gamma(x - 1);
  if (x < stirlingStart) return gamma(x + 1) / x;
  const root = x ** ((x - 0.5) / 2);
  return Math.sqrt(2 * Math.PI) * root * Math.exp(-x) * root * Math.exp(stirlingCorrection(x));
}

function logGamma(x: number): number {
  if ((x <= 0 && Number.isInteger(x)) || Math.abs(x) === Infinity) return Infinity;
  if (x < 0) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - logGamma(1 - x);
  if (x < stirlingStart) return Math.log(gamma(x));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + stirlingCorrection(x);
}

function roundToEven(x: number): number {
  const rounded = Math.round(x);
  return Math.abs(x % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

const mathematics: Record<string, (x: number, y: number) => number> = {
  ...Object.fromEntries(
    (
      [
        "sqrt",
        "cbrt",
        "exp",
        "expm1",
        "log",
        "log2",
        "log10",
        "log1p",
        "floor",
        "ceil",
        "trunc",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "acosh",
        "atanh",
      ] as const
    ).map((name) => [name, Math[name]]),
  ),
  atan2: Math.atan2,
  hypot: (x, y) => Math.hypot(x, y),
  fabs: Math.abs,
  exp2: (x) => 2 ** x,
  pow: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  fmod: (x, y) => x % y,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  rint: roundToEven,
  nearbyint: roundToEven,
  copysign: (x, y) => (isNegative(y) ? -Math.abs(x) : Math.abs(x)),
  ldexp: (x, exponent) => x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1)),
  erf: (x) => (Math.abs(x) < 1 ? erfSeries(x) : 1 - erfc(x)),
  erfc,
  tgamma: gamma,
  lgamma: logGamma,
};

function frexp(_: Site, value: number, exponent: Pointer): number {
  exponent.value = 0;
  if (value === 0 || !Number.isFinite(value)) return value;
  let [fraction, power] = [value, 0];
  for (; Math.abs(fraction) >= 1; power++) fraction /= 2;
  for (; Math.abs(fraction) < 0.5; power--) fraction *= 2;
  exponent.value = power;
  return fraction;
}

/** The items that `size` bytes at a pointer cover, and the size of each. */
function region(pointer: unknown, size: number, site: Site): [items: Indexed, itemSize: number] {
  const itemSize = pointer instanceof ItemPointer ? pointer.size : pointer instanceof Text ? 1 : 0;
  if (!Number.isInteger(size / itemSize))
    fault(site, "raw memory is out of reach at compile time, except whole items of strings and arrays");
  return [slice(itemsAt(pointer, site), 0, 0, size / itemSize - 1, site), itemSize];
}

function copyMemory(site: Site, target: unknown, source: unknown, size: number): unknown {
  if (size === 0) return target;
  const [[to, toSize], [from, fromSize]] = [target, source].map((pointer) => region(pointer, size, site));
  if (toSize !== fromSize) fault(site, "cannot copy memory between items of different sizes at compile time");
  itemsOf(from, site).forEach((item, index) => to.put(index, item, site));
  return target;
}

const bytesAt = (pointer: unknown, size: number, site: Site): unknown[] =>
  size === 0 ? [] : itemsOf(region(pointer, size, site)[0], site);

/** The functions of C's library that need no real memory. A `float` variant's result is rounded by its caller. */
export function cLibraryHooks(): Record<string, Hook> {
  const hooks: Record<string, Hook> = {
    "c.frexp": frexp,
    "c.frexpf": frexp,
    "c.strlen": (_, text: Text | null) => terminatedText(text).length,
    "c.memcpy": copyMemory,
    "c.memmove": copyMemory,
    "c.memset": (site, target: unknown, byte: number, size: number) => {
      if (size === 0) return target;
      const [items, itemSize] = region(target, size, site);
      if (itemSize !== 1 && byte !== 0) fault(site, "cannot fill items of several bytes at compile time");
      for (let index = 0; index < items.length; index++) {
        const old = items.at(index, site);
        items.put(index, typeof old === "boolean" ? byte !== 0 : typeof old === "object" ? null : byte & 255, site);
      }
      return target;
    },
    "c.memcmp": (site, first: unknown, second: unknown, size: number) => {
      const [left, right] = [first, second].map((pointer) => bytesAt(pointer, size, site) as number[]);
      const index = left.findIndex((item, place) => item !== right[place]);
      return index < 0 ? 0 : left[index] < right[index] ? -1 : 1;
    },
    "c.isnan": (_, value: number) => Number.isNaN(value),
    "c.signbit": (_, value: number) => isNegative(value),
  };
  for (const [name, compute] of Object.entries(mathematics)) {
    hooks[`c.${name}`] = hooks[`c.${name}f`] = (_, x: number, y: number) => compute(x, y);
  }
  return hooks;
}
