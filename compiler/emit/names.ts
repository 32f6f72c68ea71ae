/** C identifiers. They come from Nim names and stable keys, never from ids, paths or the order of discovery. */
import type { Module } from "../sem/model/program.ts";
import type { ByteString } from "../syntax/source.ts";

const operatorWords: Record<string, string> = {
  "+": "plus",
  "-": "minus",
  "*": "star",
  "/": "slash",
  "=": "equal",
  "<": "less",
  ">": "greater",
  "!": "bang",
  "&": "and",
  "|": "bar",
  "%": "percent",
  "^": "caret",
  "@": "at",
  "~": "tilde",
  "?": "query",
  ".": "dot",
  $: "dollar",
  "[": "index",
  "]": "",
  ":": "_",
  "`": "_",
};

export function identifier(name: ByteString): string {
  if (/^[A-Za-z]\w*$/.test(name)) return name;
  // The number that a template gives a name depends on all the code before it.
  const spelled = name
    .replace(/`gensym\d+$/, "")
    .replace(/\W/g, (character) => operatorWords[character] ?? `X${character.charCodeAt(0).toString(16)}`);
  return /^[A-Za-z]/.test(spelled) ? spelled : `n${spelled}`;
}

/** C's keywords, and the lower-case macros of common headers. */
const reserved = new Set(
  `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false float
  for goto if inline int long nullptr register restrict return short signed sizeof static struct switch true typedef
  typeof union unsigned void volatile while errno far interface linux near small stderr stdin stdout unix`.split(/\s+/),
);

/** A name that C text written by the user can spell. */
export function plainIdentifier(name: ByteString): string {
  const spelled = identifier(name);
  return reserved.has(spelled) ? `${spelled}_` : spelled;
}

/** A different word for each module, by its stable name. What belongs to no module has the name "". */
export function moduleWords(modules: readonly Module[]): Map<string, string> {
  const words = new NameTable();
  const wordOf = (name: string): string => words.claim(identifier(name.replace(/^std\//, "").replace(/[/.-]/g, "_")));
  return new Map([
    ["", words.claim("nim")],
    ...modules.map(({ stableName }) => [stableName, wordOf(stableName)] as const),
  ]);
}

/** Hands out each name once, numbering the later requests. */
export class NameTable {
  private readonly counts = new Map<string, number>();

  claim(name: string): string {
    const count = this.counts.get(name) ?? 0;
    this.counts.set(name, count + 1);
    return count === 0 ? name : this.claim(`${name}${name.endsWith("_") ? "" : "_"}${count}`);
  }
}
