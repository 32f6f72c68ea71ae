/** Splits preprocessed C into tokens, each with the header it came from and the packing in force. */

export interface Token {
  text: string;
  file: string;
  /** The largest alignment that `#pragma pack` lets a field have. */
  pack: number;
}

/** C that this reader does not model. The declaration is skipped, with this as the reason. */
export class Unsupported extends Error {}

const tokenPattern =
  /(?:L|u8|u|U)?"(?:[^"\\]|\\.)*"|[LuU]?'(?:[^'\\]|\\.)*'|[A-Za-z_$][\w$]*|\.?\d(?:[eEpP][+-]|[\w.])*|\.\.\.|<<|>>|[<>=!]=|&&|\|\||->|\S/g;
const lineMarker = /^[ \t]*#\s*(?:line\s+)?\d+\s+"((?:[^"\\]|\\.)*)"/;
const packPragma = /^\s*#\s*pragma\s+pack\s*\((.*)\)/;

class PackStack {
  current = Infinity;
  private readonly saved: number[] = [];

  apply(argumentList: string): void {
    const words = argumentList.split(",").map((word) => word.trim());
    if (words[0] === "push") this.saved.push(this.current);
    else if (words[0] === "pop") this.current = this.saved.pop() ?? Infinity;
    else if (words[0] === "") this.current = Infinity;
    const limit = words.find((word) => /^\d+$/.test(word));
    if (limit) this.current = Number(limit);
  }
}

const fileOf = (marker: RegExpMatchArray) => marker[1].replace(/\\(.)/g, "$1");

/** The files that were read, in the order in which they were first entered. */
export function filesOf(source: string): string[] {
  return [...new Set([...source.matchAll(new RegExp(lineMarker, "gm"))].map(fileOf))];
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const packing = new PackStack();
  let file = "";
  for (const line of source.split("\n")) {
    if (!/^\s*#/.test(line)) {
      for (const text of line.match(tokenPattern) ?? []) tokens.push({ text, file, pack: packing.current });
      continue;
    }
    const marker = lineMarker.exec(line);
    if (marker) file = fileOf(marker);
    const pragma = packPragma.exec(line);
    if (pragma) packing.apply(pragma[1]);
  }
  return tokens;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(text);
}

const closers: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

export class Cursor {
  position = 0;

  constructor(readonly tokens: readonly Token[]) {}

  get done(): boolean {
    return this.position >= this.tokens.length;
  }

  /** The text of a coming token, or "" past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.position + ahead]?.text ?? "";
  }

  /** The coming token, or the last one at the end. */
  get token(): Token {
    return this.tokens[Math.min(this.position, this.tokens.length - 1)];
  }

  next(): string {
    if (this.done) throw new Unsupported("its definition ends early");
    return this.tokens[this.position++].text;
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new Unsupported(`expected '${text}' at '${this.peek()}'`);
  }

  /** Passes over the bracket that comes next, and returns what it encloses. */
  group(): Token[] {
    const open = this.next();
    const start = this.position;
    for (let depth = 1; depth > 0;) {
      const text = this.next();
      if (text === open) depth++;
      else if (text === closers[open]) depth--;
    }
    return this.tokens.slice(start, this.position - 1);
  }

  /** Passes a `;` or a body, whichever comes first outside all brackets. A bracket that is never closed takes the rest. */
  skipDeclaration(): void {
    try {
      this.until(";", "{");
      if (this.peek() === "{") this.group();
      else this.position++;
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
    }
  }

  /** Returns the tokens before the first of `stops` that is outside all brackets. */
  until(...stops: string[]): Token[] {
    const start = this.position;
    while (!this.done && !stops.includes(this.peek())) {
      if (Object.hasOwn(closers, this.peek())) this.group();
      else this.position++;
    }
    return this.tokens.slice(start, this.position);
  }
}
