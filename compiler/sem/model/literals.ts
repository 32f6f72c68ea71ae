import { NodeKind } from "../../syntax/node-kind.ts";
import { Node, NodeFlag, tree } from "../../syntax/node.ts";
import type { ByteString, Position } from "../../syntax/source.ts";
import { boolType, intType, stringType } from "./builtin-types.ts";
import { SymbolKind, type Symbol } from "./symbol.ts";
import { representationOf } from "./type-queries.ts";
import { Type, TypeKind } from "./type.ts";

const literalKinds: Partial<Record<TypeKind, NodeKind>> = {
  [TypeKind.Char]: NodeKind.CharLit,
  [TypeKind.Int8]: NodeKind.Int8Lit,
  [TypeKind.Int16]: NodeKind.Int16Lit,
  [TypeKind.Int32]: NodeKind.Int32Lit,
  [TypeKind.Int64]: NodeKind.Int64Lit,
  [TypeKind.UInt]: NodeKind.UIntLit,
  [TypeKind.UInt8]: NodeKind.UInt8Lit,
  [TypeKind.UInt16]: NodeKind.UInt16Lit,
  [TypeKind.UInt32]: NodeKind.UInt32Lit,
  [TypeKind.UInt64]: NodeKind.UInt64Lit,
};

/** A constant of any ordinal type: integers, `bool`, `char` and enums. */
export const ordinalLiteral = (value: bigint, type: Type, position: Position): Node =>
  new Node(literalKinds[representationOf(type).kind] ?? NodeKind.IntLit, position, [], value, type);
export const intLiteral = (value: bigint | number, position: Position): Node =>
  new Node(NodeKind.IntLit, position, [], BigInt(value), intType);
export const boolLiteral = (value: boolean, position: Position): Node =>
  new Node(NodeKind.IntLit, position, [], value ? 1n : 0n, boolType);
export const stringLiteral = (text: ByteString, position: Position, type: Type = stringType): Node =>
  new Node(NodeKind.StrLit, position, [], text, type);
export const nilLiteral = (type: Type, position: Position): Node => tree(NodeKind.NilLit, position, [], type);

export function floatLiteral(value: number, type: Type, position: Position): Node {
  return representationOf(type).kind === TypeKind.Float32
    ? new Node(NodeKind.Float32Lit, position, [], Math.fround(value), type)
    : new Node(NodeKind.FloatLit, position, [], value, type);
}

export const typeDescOf = (type: Type): Type => new Type(TypeKind.TypeDesc, type);

export const symbolNode = (symbol: Symbol, position: Position): Node =>
  new Node(NodeKind.Sym, position, [], symbol, symbol.kind === SymbolKind.Type ? typeDescOf(symbol.type) : symbol.type);

/** An expression that stands for a type: its symbol where it has one to itself, else a `Type` node. */
export const typeNode = (type: Type, position: Position): Node =>
  type.symbol?.type === type && type.symbol.kind === SymbolKind.Type
    ? symbolNode(type.symbol, position)
    : tree(NodeKind.Type, position, [], typeDescOf(type));

/** An integer constant that does not adapt to the type of its place, as a literal would. Others stay as they are. */
export function withFixedType(constant: Node): Node {
  if (constant.kind !== NodeKind.IntLit) return constant;
  const copy = constant.withChildren(constant.children);
  copy.flags |= NodeFlag.FixedType;
  return copy;
}
