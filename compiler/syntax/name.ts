import type { ByteString } from "./source.ts";

/** One spelling of an identifier or operator. Two names mean the same when their keys are equal. */
export interface Name {
  readonly text: ByteString;
  readonly key: string;
}

const spellings = new Map<ByteString, Name>();
const insignificant = /[A-Z_]/;

/** Nim compares the first character exactly, and the others without regard to ASCII case or underscores. */
export function keyOf(text: ByteString): string {
  const rest = text.slice(1);
  if (!insignificant.test(rest)) return text;
  return text[0] + rest.replaceAll("_", "").replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function nameOf(text: ByteString): Name {
  let name = spellings.get(text);
  if (name === undefined) {
    const key = keyOf(text);
    name = { text, key: key === text ? text : nameOf(key).key };
    spellings.set(text, name);
  }
  return name;
}
