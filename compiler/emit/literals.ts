/** Numbers and text as C spells them. */
import type { ByteString } from "../syntax/source.ts";

export function integerText(value: bigint, isUnsigned: boolean): string {
  if (value >= 0n) return value < 0x80000000n ? String(value) : `${value}${isUnsigned ? "ULL" : "LL"}`;
  if (value > -0x80000000n) return `(${value})`;
  // C has no negative literals, and the smallest number has no positive twin.
  return `(${value + 1n}LL-1)`;
}

export function floatText(value: number, hasBuiltins: boolean): string {
  const infinity = hasBuiltins ? "__builtin_inf()" : "(1e300*1e300)";
  if (Number.isNaN(value)) {
    const nan = hasBuiltins ? '__builtin_nan("")' : `(-(${infinity}*0.0))`;
    return new BigInt64Array(Float64Array.of(value).buffer)[0] < 0n ? `(-${nan})` : nan;
  }
  if (value < 0 || Object.is(value, -0)) return `(-${floatText(-value, hasBuiltins)})`;
  if (value === Infinity) return infinity;
  const digits = String(value);
  return /[.e]/.test(digits) ? digits : `${digits}.0`;
}

/** `?` is escaped too, since `??/` would be a trigraph. */
export function quoted(text: ByteString): string {
  const escape = (character: string): string =>
    character === "\n"
      ? "\\n"
      : /["\\?]/.test(character)
        ? `\\${character}`
        : `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${text.replace(/[^ -~]|["\\?]/g, escape)}"`;
}

/** Items between braces, on lines of a length that every compiler takes. */
export function braced(items: readonly string[]): string {
  if (items.length <= 16) return `{${items.join(", ") || "0"}}`;
  return `{${items.map((item, at) => (at % 16 === 0 ? `\n${item}` : item)).join(", ")}}`;
}
