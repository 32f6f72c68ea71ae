/** The source text of literal values. */
import type { ByteString } from "./source.ts";

const namedEscapes: Record<string, string | undefined> = {
  "\x07": "\\a",
  "\b": "\\b",
  "\t": "\\t",
  "\n": "\\n",
  "\v": "\\v",
  "\f": "\\f",
  "\r": "\\r",
  "\x1b": "\\e",
  "\\": "\\\\",
  "'": "\\'",
  '"': '\\"',
};

const escaped = (character: ByteString): ByteString =>
  namedEscapes[character] ?? `\\x${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** Bytes above ASCII stay as they are, so that UTF-8 remains readable. */
export const quoteString = (text: ByteString): ByteString => `"${text.replace(/[^ -~\x80-\xff]|["'\\]/g, escaped)}"`;

export const quoteCharacter = (code: number): ByteString =>
  `'${String.fromCharCode(code).replace(/[^ -~]|["'\\]/, escaped)}'`;

/** The shortest digits that read back as the same value, laid out as Nim's `$` does. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${floatText(-value)}`;
  if (value === Infinity) return "inf";
  const [mantissa, exponentText] = value.toExponential().split("e");
  const exponent = Number(exponentText);
  if (exponent < -7 || exponent > 16) return `${mantissa}e${exponentText}`;
  const digits = mantissa.replace(".", "");
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  return `${digits.slice(0, exponent + 1).padEnd(exponent + 1, "0")}.${digits.slice(exponent + 1) || "0"}`;
}
