import type { ByteString } from "./source.ts";

/** Characters that word processors and web pages put in place of Nim's, as UTF-8 and as Windows-1252. */
const confusables: readonly (readonly [utf8: ByteString, legacy: ByteString, name: string, intended: string])[] = [
  ["\xc2\xa0", "\xa0", "a non-breaking space (U+00A0)", "an ordinary space"],
  ["\xe2\x80\xaf", "", "a narrow non-breaking space (U+202F)", "an ordinary space"],
  ["\xe2\x80\x8b", "", "a zero-width space (U+200B)", "nothing"],
  ["\xef\xbb\xbf", "", "a byte-order mark (U+FEFF)", "nothing"],
  ["\xe2\x80\x9c", "\x93", "a curly quote (U+201C)", 'a straight quote: "'],
  ["\xe2\x80\x9d", "\x94", "a curly quote (U+201D)", 'a straight quote: "'],
  ["\xe2\x80\x9e", "\x84", "a curly quote (U+201E)", 'a straight quote: "'],
  ["\xe2\x80\x98", "\x91", "a curly quote (U+2018)", "an apostrophe: '"],
  ["\xe2\x80\x99", "\x92", "a curly quote (U+2019)", "an apostrophe: '"],
];

const oneCharacter = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** The first such character in what would otherwise be an identifier. */
export function findConfusable(word: ByteString): { index: number; name: string; intended: string } | undefined {
  for (const match of word.matchAll(oneCharacter)) {
    const found = confusables.find(([utf8, legacy]) => match[0] === utf8 || match[0] === legacy);
    if (found) return { index: match.index, name: found[2], intended: found[3] };
  }
  return undefined;
}
