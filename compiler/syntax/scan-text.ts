/** Strings, characters and comments. Each scanner leaves its value in the lexer, and gives the offset after it. */
import type { Lexer } from "./lexer.ts";
import { NodeKind } from "./node-kind.ts";
import { toByteString, type ByteString } from "./source.ts";

const simpleEscapes: Record<string, string | undefined> = {
  n: "\n",
  l: "\n",
  r: "\r",
  c: "\r",
  f: "\f",
  t: "\t",
  v: "\v",
  a: "\x07",
  b: "\b",
  e: "\x1b",
  "\\": "\\",
  '"': '"',
  "'": "'",
};
// The closing quote may cut a run of hex digits short.
const numericEscape =
  /(\d+)|[xX]([\da-fA-F]{2}|[\da-fA-F](?=["']))|[uU](?:([\da-fA-F]{4}|[\da-fA-F]{1,3}(?=["']))|\{([\da-fA-F]+)\})/y;

function encodeCodePoint(code: number): ByteString {
  // JavaScript would replace a lone surrogate, which Nim encodes like any other value.
  if (code < 0xd800 || code > 0xdfff) return toByteString(String.fromCodePoint(code));
  return String.fromCharCode(0xe0 | (code >> 12), 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
}

/** Reads the escape whose backslash is at `start`. */
function scanEscape(lexer: Lexer, start: number, inCharacter: boolean): number {
  const letter = lexer.text.charAt(start + 1).toLowerCase();
  if (inCharacter && (letter === "p" || letter === "u")) {
    lexer.failAt(start, `\\${letter} not allowed in character literal`);
  }
  lexer.value = letter === "p" ? lexer.platformNewline : simpleEscapes[letter];
  if (lexer.value !== undefined) return start + 2;

  numericEscape.lastIndex = start + 1;
  const match = numericEscape.exec(lexer.text);
  if (!match) {
    const expected = { x: "two hex digits", u: "four hex digits, or hex digits in braces" }[letter];
    if (expected) lexer.failAt(start, `expected ${expected} after \\${letter}`);
    lexer.failAt(start, "invalid character constant", 'write \\\\ for a backslash, or use a raw string: r"..."');
  }
  const [, decimal, byte, shortCode, longCode] = match;
  if (decimal ?? byte) {
    const code = decimal ? Number(decimal) : parseInt(byte, 16);
    if (code > 255) lexer.failAt(start, "invalid character constant");
    lexer.value = String.fromCharCode(code);
  } else {
    const digits = shortCode ?? longCode;
    const code = parseInt(digits, 16);
    if (code > 0x10ffff) lexer.failAt(start, `Unicode codepoint must be lower than 0x10FFFF, but was: ${digits}`);
    lexer.value = encodeCodePoint(code);
  }
  return numericEscape.lastIndex;
}

function scanTripleString(lexer: Lexer, start: number): number {
  const { text } = lexer;
  let close = text.indexOf('"""', start + 3);
  if (close < 0) lexer.fail('closing """ expected, but end of file reached');
  while (text[close + 3] === '"') close++;
  lexer.literalKind = NodeKind.TripleStrLit;
  lexer.value = text.slice(start + 3, close).replace(/^[ \t]*\n/, "");
  lexer.countLines(start, close);
  return close + 3;
}

const plainRun = /[^"\\\n]*/y;
const rawRun = /[^"\n]*/y;

/** Reads the string whose first quote is at `start`. */
export function scanString(lexer: Lexer, start: number, isRaw: boolean): number {
  const { text } = lexer;
  if (text.startsWith('"""', start)) return scanTripleString(lexer, start);
  const run = isRaw ? rawRun : plainRun;
  let value = "";
  let offset = start + 1;
  for (;;) {
    run.lastIndex = offset;
    run.test(text);
    value += text.slice(offset, run.lastIndex);
    offset = run.lastIndex;
    if (text[offset] === "\\") {
      offset = scanEscape(lexer, offset, false);
      value += lexer.value as ByteString;
    } else if (text[offset] !== '"') lexer.fail('closing " expected');
    else if (isRaw && text[offset + 1] === '"') {
      value += '"';
      offset += 2;
    } else break;
  }
  lexer.literalKind = isRaw ? NodeKind.RStrLit : NodeKind.StrLit;
  lexer.value = value;
  return offset + 1;
}

export function scanCharacter(lexer: Lexer, start: number): number {
  const { text } = lexer;
  let character = text.charAt(start + 1);
  let end = start + 2;
  if (character === "\\") {
    end = scanEscape(lexer, start + 1, true);
    character = lexer.value as ByteString;
  } else if (character < " " || character === "'") lexer.fail("invalid character literal");
  lexer.literalKind = NodeKind.CharLit;
  const isClosed = text[end] === "'";
  // In `'suffix`, the name of a custom literal's routine, the apostrophe stands alone.
  if (!isClosed && text[start - 1] !== "`") lexer.fail("missing closing ' for character literal");
  lexer.value = BigInt((isClosed ? character : "'").charCodeAt(0));
  return isClosed ? end + 1 : start + 1;
}

const blockMarks = /#\[|\]#/g;
const documentationMarks = /##\[|\]##/g;

/** Passes a `#[ ]#` or `##[ ]##` comment, with those nested in it. */
export function skipBlockComment(lexer: Lexer, start: number, isDocumentation: boolean): number {
  const marks = isDocumentation ? documentationMarks : blockMarks;
  marks.lastIndex = start;
  let depth = 0;
  do {
    const mark = marks.exec(lexer.text);
    if (!mark) {
      const { text, line } = lexer;
      lexer.countLines(start, text.length);
      const subject = isDocumentation ? "multiline documentation comment" : "multiline comment";
      lexer.failAt(text.length, `end of ${subject} expected`, `the comment starts on line ${line}`);
    }
    depth += mark[0][0] === "#" ? 1 : -1;
  } while (depth > 0);
  lexer.countLines(start, marks.lastIndex);
  return marks.lastIndex;
}

const commentLines = /##.*(?:\n *##.*)*/y;

export function scanDocComment(lexer: Lexer, start: number): number {
  if (lexer.text[start + 2] === "[") return skipBlockComment(lexer, start, true);
  commentLines.lastIndex = start;
  commentLines.test(lexer.text);
  lexer.countLines(start, commentLines.lastIndex);
  return commentLines.lastIndex;
}

const leadingSpaces = (line: ByteString): number => line.search(/[^ ]|$/);
const unindented = (line: ByteString, width: number): ByteString => line.slice(Math.min(width, leadingSpaces(line)));

/** What a documentation comment says: its lines without their marks, and without the indentation of the first. */
export function docCommentText(written: ByteString): ByteString {
  if (written[2] === "[") {
    const lines = written.slice(3, -3).split("\n");
    // Text right after the mark sets no margin: the next line with text does.
    const startsAtMark = /^[^ ]/.test(lines[0]);
    while (lines.length > 1 && lines[0].trim() === "") lines.shift();
    const width = leadingSpaces(lines.slice(startsAtMark ? 1 : 0).find((line) => /[^ ]/.test(line)) ?? "");
    return lines.map((line) => unindented(line, width)).join("\n");
  }
  if (!written.includes("\n")) return written.slice(2 + leadingSpaces(written.slice(2)));
  const lines = written.split("\n").map((line) => line.slice(line.indexOf("##") + 2));
  const width = leadingSpaces(lines.find((line) => /[^ ]/.test(line)) ?? "");
  return lines.map((line) => unindented(line, width)).join("\n");
}
