import type { Lexer } from "./lexer.ts";
import { nameOf } from "./name.ts";
import { NodeKind } from "./node-kind.ts";
import { NodeFlag } from "./node.ts";
import { Token } from "./token.ts";

interface NumberType {
  readonly kind: NodeKind;
  readonly family: "signed" | "unsigned" | "float";
  readonly bits: number;
}

const plainInteger: NumberType = { kind: NodeKind.IntLit, family: "signed", bits: 64 };
const plainFloat: NumberType = { kind: NodeKind.FloatLit, family: "float", bits: 64 };
const suffixTypes = new Map<string, NumberType>([
  ["i8", { kind: NodeKind.Int8Lit, family: "signed", bits: 8 }],
  ["i16", { kind: NodeKind.Int16Lit, family: "signed", bits: 16 }],
  ["i32", { kind: NodeKind.Int32Lit, family: "signed", bits: 32 }],
  ["i64", { kind: NodeKind.Int64Lit, family: "signed", bits: 64 }],
  ["u", { kind: NodeKind.UIntLit, family: "unsigned", bits: 64 }],
  ["u8", { kind: NodeKind.UInt8Lit, family: "unsigned", bits: 8 }],
  ["u16", { kind: NodeKind.UInt16Lit, family: "unsigned", bits: 16 }],
  ["u32", { kind: NodeKind.UInt32Lit, family: "unsigned", bits: 32 }],
  ["u64", { kind: NodeKind.UInt64Lit, family: "unsigned", bits: 64 }],
  ["f", { kind: NodeKind.Float32Lit, family: "float", bits: 32 }],
  ["f32", { kind: NodeKind.Float32Lit, family: "float", bits: 32 }],
  ["d", { kind: NodeKind.Float64Lit, family: "float", bits: 64 }],
  ["f64", { kind: NodeKind.Float64Lit, family: "float", bits: 64 }],
  ["f128", { kind: NodeKind.Float128Lit, family: "float", bits: 64 }],
]);

/** The common case: a decimal or hexadecimal `int` that fits in 32 bits. */
const smallInteger = /(?:0x(?:[0-7][\da-fA-F]{7}|[\da-fA-F]{1,7})|-?\d{1,9})(?![\w'\x80-\xff]|\.\d)/y;
const anyNumber =
  /(-?)(0[xX][\da-fA-F_]*|0[oOcC][0-7_]*|0[bB][01_]*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?[\d_]*)?)('?)((?<=')[\w\x80-\xff]*|\w*)/y;
const strayUnderscore = /_(?!\d)|\D_/;
const hexStrayUnderscore = /__|_$|[xX]_/;
const bases: Record<string, NodeFlag | undefined> = { x: NodeFlag.Base16, o: NodeFlag.Base8, b: NodeFlag.Base2 };

function floatFromBits(bits: bigint, width: number): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, BigInt.asUintN(64, bits));
  return width === 32 ? view.getFloat32(4) : view.getFloat64(0);
}

/** A decimal number must lie in its type's range. One in another base is a bit pattern, and must fit the width. */
function integerValue(
  magnitude: bigint,
  isNegative: boolean,
  isPattern: boolean,
  type: NumberType,
): bigint | undefined {
  const wrap = type.family === "signed" ? BigInt.asIntN : BigInt.asUintN;
  const value = isNegative ? -magnitude : magnitude;
  if (!isPattern || (isNegative && type.family === "unsigned"))
    return wrap(type.bits, value) === value ? value : undefined;
  if (type.bits < 64 && BigInt.asUintN(type.bits, magnitude) !== magnitude) return undefined;
  return wrap(type.bits, value);
}

/** Reads the number that starts at `start`, perhaps with a minus sign, into the lexer. Gives the offset after it. */
export function scanNumber(lexer: Lexer, start: number): number {
  const { text } = lexer;
  lexer.token = Token.Literal;
  lexer.literalFlags = NodeFlag.None;
  smallInteger.lastIndex = start;
  if (smallInteger.test(text)) {
    lexer.literalKind = NodeKind.IntLit;
    if (text[start + 1] === "x") lexer.literalFlags = NodeFlag.Base16;
    lexer.value = BigInt(Number(text.slice(start, smallInteger.lastIndex)));
    return smallInteger.lastIndex;
  }

  anyNumber.lastIndex = start;
  const [whole, sign, written, apostrophe, suffix] = anyNumber.exec(text) ?? lexer.fail("invalid number");
  if (/^0O/.test(written)) {
    lexer.fail(`${whole} is an invalid int literal; For octal literals use the '0o' prefix.`);
  }
  if ((/^0[xX]/.test(written) ? hexStrayUnderscore : strayUnderscore).test(written)) {
    lexer.fail(`only single underscores may occur in a token and token may not end with an underscore: ${whole}`);
  }
  // `0c` is the old spelling of the octal prefix.
  const digits = written.replaceAll("_", "").toLowerCase().replace(/^0c/, "0o");
  const base = digits[0] === "0" ? bases[digits[1]] : undefined;
  if (base ? digits.length === 2 : !/\d$/.test(digits)) lexer.fail(`invalid number: '${whole}'`);

  let type = suffixTypes.get(suffix.toLowerCase());
  if (!type && apostrophe && /^[^\d_]/.test(suffix)) {
    lexer.token = Token.CustomNumber;
    lexer.value = sign + written;
    lexer.name = nameOf(`'${suffix}`);
    return start + whole.length;
  }
  if (!type && (apostrophe || suffix)) lexer.fail(`invalid number: '${whole}'`);
  const isFraction = !base && /[.e]/.test(digits);
  type ??= isFraction ? plainFloat : plainInteger;
  lexer.literalKind = type.kind;
  lexer.literalFlags = base ?? NodeFlag.None;

  if (type.family === "float") {
    const magnitude = base ? floatFromBits(BigInt(digits), type.bits) : Number(digits);
    lexer.value = sign ? -magnitude : magnitude;
  } else {
    if (isFraction) lexer.fail(`invalid number: '${whole}'`);
    const value =
      integerValue(BigInt(digits), sign !== "", base !== undefined, type) ??
      lexer.fail(`number out of range: '${whole}'`);
    if (type === plainInteger && BigInt.asIntN(32, value) !== value) lexer.literalKind = NodeKind.Int64Lit;
    lexer.value = value;
  }
  return start + whole.length;
}
