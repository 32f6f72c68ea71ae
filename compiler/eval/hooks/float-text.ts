import { floatText } from "../../syntax/literal-text.ts";
import { floatBits } from "../runtime/integers.ts";

/** The shortest digits that read back as the same `float32`. */
export function float32Text(value: number): string {
  if (!Number.isFinite(value) || value === 0) return floatText(value);
  let digits = 1;
  while (Math.fround(Number(value.toPrecision(digits))) !== value && digits < 9) digits++;
  const shortest = Number(value.toPrecision(digits));
  return Math.abs(shortest) < 1e-5 || Math.abs(shortest) >= 1e9 ? shortest.toExponential() : floatText(shortest);
}

/** The digits of `value * 10^power`, rounded exactly, with a tie going to the even one. */
function scaledDigits(value: number, power: number): string {
  const bits = BigInt(floatBits(value, 8));
  const biased = Number(bits >> 52n);
  const exponent = Math.max(biased, 1) - 1075;
  const mantissa = BigInt.asUintN(52, bits) + (biased === 0 ? 0n : 1n << 52n);
  const scale = (twos: number, tens: number): bigint => (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  const [top, bottom] = [mantissa * scale(exponent, power), scale(-exponent, -power)];
  const [whole, twiceRest] = [top / bottom, (top % bottom) * 2n];
  return String(twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n) ? whole + 1n : whole);
}

const withPoint = (digits: string, decimals: number): string =>
  decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;

const fixed = (value: number, decimals: number): string =>
  withPoint(scaledDigits(value, decimals).padStart(decimals + 1, "0"), decimals);

function scientific(value: number, decimals: number): [mantissa: string, exponent: number] {
  if (value === 0) return [fixed(0, decimals), 0];
  // The estimate may be one too low, and rounding may carry into a new digit.
  let exponent = Number(value.toExponential().split("e")[1]) - 1;
  while (scaledDigits(value, decimals - exponent).length > decimals + 1) exponent++;
  return [withPoint(scaledDigits(value, decimals - exponent), decimals), exponent];
}

const exponentText = (exponent: number): string =>
  `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
const trimZeros = (text: string): string => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);

/** C's `%.*f`, `%.*e` and `%.*g`. A negative precision is the default one. */
export function formatFloat(value: number, mode: string, precision: number): string {
  if (!Number.isFinite(value)) return floatText(value);
  if (value < 0 || Object.is(value, -0)) return `-${formatFloat(-value, mode, precision)}`;
  const wanted = precision < 0 ? 6 : precision;
  if (mode === "f") return fixed(value, wanted);
  const decimals = mode === "e" ? wanted : Math.max(wanted - 1, 0);
  const [mantissa, exponent] = scientific(value, decimals);
  if (mode === "e") return mantissa + exponentText(exponent);
  if (exponent < -4 || exponent > decimals) return trimZeros(mantissa) + exponentText(exponent);
  return trimZeros(fixed(value, decimals - exponent));
}

export function parseFloatText(text: string): number {
  const plain = text.replaceAll("_", "");
  if (/^[+-]?inf/i.test(plain)) return plain.startsWith("-") ? -Infinity : Infinity;
  return Number.parseFloat(plain);
}
