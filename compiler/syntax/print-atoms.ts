import { representationOf } from "../sem/model/type-queries.ts";
import { typeText } from "../sem/model/type-text.ts";
import { TypeKind } from "../sem/model/type.ts";
import { floatText, quoteCharacter, quoteString } from "./literal-text.ts";
import { isFloatLiteral, isIntegerLiteral, NodeKind } from "./node-kind.ts";
import { NodeFlag, type Node } from "./node.ts";
import type { ByteString } from "./source.ts";

const numberForms: Partial<Record<NodeKind, readonly [suffix: string, bits: number]>> = {
  [NodeKind.IntLit]: ["", 32],
  [NodeKind.Int8Lit]: ["'i8", 8],
  [NodeKind.Int16Lit]: ["'i16", 16],
  [NodeKind.Int32Lit]: ["'i32", 32],
  [NodeKind.Int64Lit]: ["'i64", 64],
  [NodeKind.UIntLit]: ["'u", 32],
  [NodeKind.UInt8Lit]: ["'u8", 8],
  [NodeKind.UInt16Lit]: ["'u16", 16],
  [NodeKind.UInt32Lit]: ["'u32", 32],
  [NodeKind.UInt64Lit]: ["'u64", 64],
  [NodeKind.Float32Lit]: ["'f32", 32],
  [NodeKind.Float64Lit]: ["'f64", 64],
  [NodeKind.Float128Lit]: ["'f128", 64],
};

/** A literal keeps the base that it was written in, padded to the width of its kind. */
function patternText(value: bigint, flags: NodeFlag, kindBits: number): string | undefined {
  const bits = value >= 1n << 32n ? 64 : kindBits;
  const pattern = BigInt.asUintN(bits, value);
  if (flags & NodeFlag.Base2) return `0b${pattern.toString(2).padStart(bits, "0")}`;
  if (flags & NodeFlag.Base8) return `0o${pattern.toString(8).padStart(bits === 64 ? 22 : (bits / 8) * 3, "0")}`;
  if (!(flags & NodeFlag.Base16)) return undefined;
  const digits = pattern.toString(16).toUpperCase();
  return `0x${digits.padStart(bits / 4, "0")}`;
}

function floatBits(value: number, bits: number): bigint {
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 32) view.setFloat32(4, value);
  else view.setFloat64(0, value);
  return view.getBigUint64(0);
}

function numberText(node: Node): string {
  const [suffix, bits] = numberForms[node.kind] ?? ["", 64];
  if (!isFloatLiteral(node.kind)) return (patternText(node.integer, node.flags, bits) ?? node.integer) + suffix;
  return (patternText(floatBits(node.float, bits), node.flags, bits) ?? floatText(node.float)) + suffix;
}

function ordinalText(node: Node): ByteString {
  const type = node.type && representationOf(node.type);
  if (node.kind === NodeKind.CharLit || type?.kind === TypeKind.Char)
    return quoteCharacter(Number(node.integer) & 0xff);
  const isNamed = type?.kind === TypeKind.Bool || type?.kind === TypeKind.Enum;
  const field = isNamed ? type.members.find((member) => member.ordinal === node.integer) : undefined;
  return field ? field.name.text : numberText(node);
}

/** The text of a node without children. */
export function atomText(node: Node): ByteString {
  switch (node.kind) {
    case NodeKind.Ident:
      return node.name.text;
    case NodeKind.Sym:
      return node.symbol.name.text;
    case NodeKind.Type:
      if (!node.type) return "[type node]";
      return typeText(node.type.kind === TypeKind.TypeDesc ? node.type.element : node.type);
    case NodeKind.StrLit:
      return quoteString(node.text);
    case NodeKind.RStrLit:
      return `r"${node.text.replaceAll('"', '""')}"`;
    case NodeKind.TripleStrLit:
      return `"""${node.text}"""`;
    case NodeKind.NilLit:
      return "nil";
    default:
      return isIntegerLiteral(node.kind) ? ordinalText(node) : isFloatLiteral(node.kind) ? numberText(node) : "";
  }
}
