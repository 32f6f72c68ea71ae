import type { ByteString } from "./source.ts";

export enum Token {
  End,
  Identifier,
  /** A number, a character or a string. The lexer holds its node kind and its value. */
  Literal,
  /** A raw string that touches the identifier before it, as in `re"a+"`. */
  AttachedString,
  /** A number with a suffix of the user's, as in `5'u4`. */
  CustomNumber,
  DocComment,
  Operator,
  Dot,
  Equals,
  OpenParenthesis,
  CloseParenthesis,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  /** `[.`, `.]`, `(.` and `.)`, which no rule of the grammar uses. */
  DottedBracket,
  OpenPragma,
  ClosePragma,
  /** `[:` */
  OpenBracketColon,
  Comma,
  Semicolon,
  Colon,
  DoubleColon,
  Backtick,

  // Keywords, in the order of `keywords` below.
  Addr,
  And,
  As,
  Asm,
  Bind,
  Block,
  Break,
  Case,
  Cast,
  Concept,
  Const,
  Continue,
  Converter,
  Defer,
  Discard,
  Distinct,
  Div,
  Do,
  Elif,
  Else,
  EndKeyword,
  Enum,
  Except,
  Export,
  Finally,
  For,
  From,
  Func,
  If,
  Import,
  In,
  Include,
  Interface,
  Is,
  IsNot,
  Iterator,
  Let,
  Macro,
  Method,
  Mixin,
  Mod,
  Nil,
  Not,
  NotIn,
  Object,
  Of,
  Or,
  Out,
  Proc,
  Ptr,
  Raise,
  Ref,
  Return,
  Shl,
  Shr,
  Static,
  Template,
  Try,
  Tuple,
  Type,
  Using,
  Var,
  When,
  While,
  Xor,
  Yield,
}

export const keywords: readonly string[] = (
  "addr and as asm bind block break case cast concept const continue converter defer discard distinct div do elif " +
  "else end enum except export finally for from func if import in include interface is isnot iterator let macro " +
  "method mixin mod nil not notin object of or out proc ptr raise ref return shl shr static template try tuple type " +
  "using var when while xor yield"
).split(" ");

export const isKeyword = (token: Token): boolean => token >= Token.Addr;

/** The precedence of whatever is not a binary operator. */
export const noPrecedence = -1;

const wordPrecedences = new Map<string, number>();
for (const [precedence, words] of [
  [9, "div mod shl shr"],
  [5, "in notin is isnot of as from"],
  [4, "and"],
  [3, "or xor ptr ref"],
] as const) {
  for (const word of words.split(" ")) wordPrecedences.set(word, precedence);
}

// The manual's Unicode operators, as UTF-8: ∙ ∘ × ★ ⊗ ⊘ ⊙ ⊛ ⊠ ⊡ ∩ ∧ ⊓ multiply, and ± ⊕ ⊖ ⊞ ⊟ ∪ ∨ ⊔ add.
const multiplying = "\xc3\x97|\xe2\x98\x85|\xe2\x88[\x98\x99\xa7\xa9]|\xe2\x8a[\x93\x97-\x99\x9b\xa0\xa1]";
const adding = "\xc2\xb1|\xe2\x88[\xa8\xaa]|\xe2\x8a[\x94-\x96\x9e\x9f]";
/** A regular expression for one Unicode operator character. */
export const unicodeOperator = `${multiplying}|${adding}`;
const startsMultiplying = new RegExp(`^(?:${multiplying})`);
const startsAdding = new RegExp(`^(?:${adding})`);

function precedenceByFirstCharacter(operator: ByteString): number {
  const first = operator[0];
  if ("$^".includes(first)) return 10;
  if ("*%\\/".includes(first)) return 9;
  if ("+-~|".includes(first)) return 8;
  if (first === "&") return 7;
  if (first === ".") return 6;
  if ("=<>!".includes(first)) return 5;
  if ("@:?".includes(first)) return 2;
  if (first < "\x80") return noPrecedence;
  return startsMultiplying.test(operator) ? 9 : startsAdding.test(operator) ? 8 : noPrecedence;
}

/** How tightly a binary operator binds, from 0 to 10. Give a keyword in its plain spelling. */
export function precedenceOf(operator: ByteString): number {
  const precedence = precedenceByFirstCharacter(operator);
  if (precedence === noPrecedence) return wordPrecedences.get(operator) ?? noPrecedence;
  if (operator.endsWith("->") || operator.endsWith("~>") || operator.endsWith("=>")) return 0;
  return operator.endsWith("=") && !"<>!=~?".includes(operator[0]) ? 1 : precedence;
}
