import type { ByteString } from "./source.ts";
import type { Token } from "./token.ts";

/** What a word or an operator is to the parser. */
export interface Lexeme {
  readonly token: Token;
  readonly precedence: number;
}

/** One spelling of an identifier or operator. Two names mean the same when their keys are equal. */
export interface Name {
  readonly text: ByteString;
  readonly key: string;
  /** The lexer's own note, made when it first meets this spelling and finds it valid. */
  lexeme: Lexeme | undefined;
}

const spellings = new Map<ByteString, Name>();
const insignificant = /.[A-Z_]/s;
const nonAscii = /[\x80-\xff]/;

const lowerAscii = (text: ByteString): string =>
  nonAscii.test(text) ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : text.toLowerCase();

/** Nim compares the first character exactly, and the others without regard to ASCII case or underscores. */
export function keyOf(text: ByteString): string {
  return insignificant.test(text) ? text[0] + lowerAscii(text.slice(1).replace(/_/g, "")) : text;
}

export function nameOf(text: ByteString): Name {
  let name = spellings.get(text);
  if (name === undefined) spellings.set(text, (name = { text, key: keyOf(text), lexeme: undefined }));
  return name;
}
