import { CompileError } from "../diagnostics/diagnostic.ts";
import { findConfusable } from "./confusables.ts";
import { nameOf, type Lexeme, type Name } from "./name.ts";
import { NodeKind } from "./node-kind.ts";
import { NodeFlag } from "./node.ts";
import { scanNumber } from "./scan-number.ts";
import { scanCharacter, scanDocComment, scanString, skipBlockComment } from "./scan-text.ts";
import type { ByteString, Position, SourceFile } from "./source.ts";
import { keywords, noPrecedence, precedenceOf, Token, unicodeOperator } from "./token.ts";

const plainIdentifier: Lexeme = { token: Token.Identifier, precedence: noPrecedence };
const keywordLexemes = new Map<string, Lexeme>(
  keywords.map((keyword, index) => [keyword, { token: Token.Addr + index, precedence: precedenceOf(keyword) }]),
);
const signs = new Map([
  [".", Token.Dot],
  ["=", Token.Equals],
  [":", Token.Colon],
  ["::", Token.DoubleColon],
]);

function operatorLexeme(spelling: ByteString): Lexeme {
  const token = signs.get(spelling);
  return token ? { token, precedence: noPrecedence } : { token: Token.Operator, precedence: precedenceOf(spelling) };
}

// Regular expressions run as native code at once, while this file's own loops start out in V8's interpreter.
const identifier = new RegExp(`\\w*(?:(?!${unicodeOperator})[\\x80-\\xff]\\w*)*`, "y");
const operator = new RegExp(`(?:[-+*/\\\\<>!?^.|=%&$@~:]|${unicodeOperator})*`, "y");
const spaces = / */y;
const restOfLine = /.*/y;

/** The tokens that are always one character long, by its code. */
const singleCharacterTokens = new Uint8Array(256);
singleCharacterTokens[0x29] = Token.CloseParenthesis;
singleCharacterTokens[0x5d] = Token.CloseBracket;
singleCharacterTokens[0x7d] = Token.CloseBrace;
singleCharacterTokens[0x2c] = Token.Comma;
singleCharacterTokens[0x3b] = Token.Semicolon;
singleCharacterTokens[0x60] = Token.Backtick;

/** The `indent` of a token that is not the first on its line. */
export const sameLine = -1;

/** Reads one token at a time. The current token lives in the lexer's own fields, so scanning allocates little. */
export class Lexer {
  token = Token.End;
  /** For an identifier, a keyword or an operator; for a custom number, its suffix. */
  name = nameOf("");
  precedence = noPrecedence;
  value: bigint | number | ByteString | undefined = undefined;
  literalKind = NodeKind.None;
  literalFlags = NodeFlag.None;
  /** The spaces before a token that starts a line, else `sameLine`. */
  indent = sameLine;
  /** The indentation of the line that the token is on. */
  lineIndent = 0;
  hasSpaceBefore = false;
  /** The token is `text.slice(start, end)`. */
  start = 0;
  end = 0;
  position: Position;
  /** The line that scanning has reached, and the offset at which it starts. */
  line = 1;
  lineStart = 0;

  constructor(
    readonly file: SourceFile,
    readonly text: ByteString,
    /** What `\p` stands for. */
    readonly platformNewline: ByteString,
  ) {
    this.position = { file, line: 1, column: 0 };
  }

  fail(message: ByteString, ...notes: ByteString[]): never {
    throw new CompileError(this.position, message, notes);
  }

  /** Fails at an offset in the line that scanning has reached. */
  failAt(offset: number, message: ByteString, ...notes: ByteString[]): never {
    throw new CompileError({ file: this.file, line: this.line, column: offset - this.lineStart }, message, notes);
  }

  /** Accounts for the line ends in a stretch of text that is passed over in one step. */
  countLines(from: number, to: number): void {
    const { text } = this;
    for (let next = text.indexOf("\n", from); next >= 0 && next < to; next = text.indexOf("\n", next + 1)) {
      this.line++;
      this.lineStart = next + 1;
    }
  }

  /** Moves to the next token. */
  next(): void {
    const { text } = this;
    let start = this.end;
    let code = text.charCodeAt(start);
    this.indent = sameLine;
    if ((this.hasSpaceBefore = code === 0x20)) code = text.charCodeAt(++start);
    if (code <= 0x20 || code === 0x23) {
      start = this.skipBlanks(start);
      code = text.charCodeAt(start);
      if (this.indent !== sameLine) this.lineIndent = this.indent;
    }
    this.start = start;
    this.position = { file: this.file, line: this.line, column: start - this.lineStart };
    this.precedence = noPrecedence;
    const letter = code | 0x20;
    if (letter >= 0x61 && letter <= 0x7a) this.end = this.scanWord(start);
    else if (singleCharacterTokens[code] > 0) {
      this.token = singleCharacterTokens[code];
      this.end = start + 1;
    } else this.end = this.scanOther(start, code);
  }

  /** Passes spaces, line ends and plain comments. */
  private skipBlanks(offset: number): number {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(offset);
      if (code === 0x20) {
        spaces.lastIndex = offset;
        spaces.test(text);
        if (this.indent === sameLine) this.hasSpaceBefore = true;
        else this.indent += spaces.lastIndex - offset;
        offset = spaces.lastIndex;
      } else if (code === 0x0a) {
        this.line++;
        this.lineStart = ++offset;
        this.indent = 0;
        this.hasSpaceBefore = false;
      } else if (code !== 0x23 || text[offset + 1] === "#") return offset;
      else if (text[offset + 1] === "[") offset = skipBlockComment(this, offset, false);
      else {
        restOfLine.lastIndex = offset;
        restOfLine.test(text);
        offset = restOfLine.lastIndex;
      }
    }
  }

  private scanWord(start: number): number {
    const { text } = this;
    identifier.lastIndex = start;
    identifier.test(text);
    const end = identifier.lastIndex;
    const spelling = text.slice(start, end);
    if (text.charCodeAt(end) === 0x22 && (spelling === "r" || spelling === "R")) {
      this.token = Token.Literal;
      this.literalFlags = NodeFlag.None;
      return scanString(this, end, true);
    }
    const name = nameOf(spelling);
    this.setWord(name, (name.lexeme ??= this.wordLexeme(name)));
    return end;
  }

  private setWord(name: Name, { token, precedence }: Lexeme): void {
    this.token = token;
    this.name = name;
    this.precedence = precedence;
  }

  private wordLexeme({ text, key }: Name): Lexeme {
    if (/^_|__|_$|[\x80-\xff]/.test(text)) this.checkSpelling(text);
    return keywordLexemes.get(key) ?? plainIdentifier;
  }

  private checkSpelling(spelling: ByteString): void {
    const confusable = findConfusable(spelling);
    if (confusable) {
      const { index, name, intended } = confusable;
      this.failAt(this.start + index, `invalid token: ${name}`, `replace it with ${intended}`);
    }
    if (spelling === "_") return;
    if (spelling[0] === "_") this.fail("invalid token: _ (\\95)", "an identifier cannot start with an underscore");
    const stray = spelling.search(/__|_$/);
    if (stray >= 0) this.failAt(this.start + stray, "invalid token: trailing underscore");
  }

  private scanOther(start: number, code: number): number {
    const { text } = this;
    const following = text[start + 1];
    switch (code) {
      case 0x28: // (
        return this.opening(start, Token.OpenParenthesis, Token.DottedBracket);
      case 0x7b: // {
        return this.opening(start, Token.OpenBrace, Token.OpenPragma);
      case 0x5b: // [
        if (following !== ":") return this.opening(start, Token.OpenBracket, Token.DottedBracket);
        this.token = Token.OpenBracketColon;
        return start + 2;
      case 0x2e: // .
        if (following !== "}" && following !== "]" && following !== ")") break;
        this.token = following === "}" ? Token.ClosePragma : Token.DottedBracket;
        return start + 2;
      case 0x22: {
        // "
        const isAttached = start > 0 && /[a-zA-Z\d\x80-\xff]/.test(text[start - 1]);
        this.token = isAttached ? Token.AttachedString : Token.Literal;
        this.literalFlags = NodeFlag.None;
        return scanString(this, start, isAttached);
      }
      case 0x27: // '
        this.token = Token.Literal;
        this.literalFlags = NodeFlag.None;
        return scanCharacter(this, start);
      case 0x23: // #
        this.token = Token.DocComment;
        return scanDocComment(this, start);
      case 0x2d: // -
        if (following >= "0" && following <= "9" && (start === 0 || " \n,;([{".includes(text[start - 1]))) {
          return scanNumber(this, start);
        }
        break;
      default:
        if (code >= 0x30 && code <= 0x39) return scanNumber(this, start);
    }
    return this.scanOperator(start, code);
  }

  /** `{..}` is a brace and `..`, not the two ends of a pragma. */
  private opening(start: number, plain: Token, dotted: Token): number {
    const isDotted = this.text[start + 1] === "." && this.text[start + 2] !== ".";
    this.token = isDotted ? dotted : plain;
    return start + (isDotted ? 2 : 1);
  }

  private scanOperator(start: number, code: number): number {
    const { text } = this;
    operator.lastIndex = start;
    operator.test(text);
    let spelling = text.slice(start, operator.lastIndex);
    if (spelling === "") return this.scanUncommon(start, code);
    // `name*: T` has an export mark and a colon.
    if (spelling === "*:") spelling = "*";
    const name = nameOf(spelling);
    this.setWord(name, (name.lexeme ??= operatorLexeme(spelling)));
    return start + spelling.length;
  }

  private scanUncommon(start: number, code: number): number {
    if (code === 0x5f || code >= 0x80) return this.scanWord(start);
    if (code === 0x09) this.fail("tabs are not allowed, use spaces instead");
    // Nim takes a zero byte as the end of the file.
    if (code > 0) this.fail(`invalid token: control character (\\${code})`);
    this.token = Token.End;
    this.indent = 0;
    return start;
  }
}
