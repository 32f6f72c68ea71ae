import { nameOf } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { Node } from "../../syntax/node.ts";
import { noPosition } from "../../syntax/source.ts";
import { Symbol, SymbolFlag, SymbolKind } from "./symbol.ts";
import { Type, TypeKind, voidType } from "./type.ts";

/** The names that `system` exports without declaring them. */
export const builtinSymbols: Symbol[] = [];

function declare(kind: SymbolKind, name: string, type: Type): Symbol {
  const symbol = new Symbol(kind, nameOf(name), noPosition, undefined);
  symbol.flags = SymbolFlag.Exported;
  symbol.type = type;
  builtinSymbols.push(symbol);
  return symbol;
}

function named(name: string, type: Type): Type {
  type.symbol = declare(SymbolKind.Type, name, type);
  return type;
}

const primitive = (name: string, kind: TypeKind): Type => named(name, new Type(kind));

export function classOf(kind: TypeKind): Type {
  const type = new Type(TypeKind.Class);
  type.classKind = kind;
  return type;
}

named("void", voidType);
export const boolType = primitive("bool", TypeKind.Bool);
export const charType = primitive("char", TypeKind.Char);
export const intType = primitive("int", TypeKind.Int);
export const int8Type = primitive("int8", TypeKind.Int8);
export const int16Type = primitive("int16", TypeKind.Int16);
export const int32Type = primitive("int32", TypeKind.Int32);
export const int64Type = primitive("int64", TypeKind.Int64);
export const uintType = primitive("uint", TypeKind.UInt);
export const uint8Type = primitive("uint8", TypeKind.UInt8);
export const uint16Type = primitive("uint16", TypeKind.UInt16);
export const uint32Type = primitive("uint32", TypeKind.UInt32);
export const uint64Type = primitive("uint64", TypeKind.UInt64);
export const floatType = primitive("float", TypeKind.Float);
/** The same type as `float` under another name. */
export const float64Type = primitive("float64", TypeKind.Float);
export const float32Type = primitive("float32", TypeKind.Float32);
export const stringType = primitive("string", TypeKind.String);
export const cstringType = primitive("cstring", TypeKind.CString);
export const pointerType = primitive("pointer", TypeKind.Pointer);
export const untypedType = primitive("untyped", TypeKind.Untyped);
export const typedType = primitive("typed", TypeKind.Typed);
export const autoType = primitive("auto", TypeKind.Auto);
export const anyTypeDesc = primitive("typedesc", TypeKind.TypeDesc);
export const ordinalClass = primitive("Ordinal", TypeKind.Ordinal);
export const nilType = new Type(TypeKind.Nil);
export const emptyType = new Type(TypeKind.Empty);
declare(SymbolKind.Type, "any", autoType);

// Alone, each of these is a type class; with arguments it constructs a type.
for (const [name, kind] of [
  ["range", TypeKind.Range],
  ["array", TypeKind.Array],
  ["UncheckedArray", TypeKind.UncheckedArray],
  ["openArray", TypeKind.OpenArray],
  ["varargs", TypeKind.Varargs],
  ["seq", TypeKind.Seq],
  ["set", TypeKind.Set],
  ["sink", TypeKind.Sink],
  ["lent", TypeKind.Lent],
  ["iterable", TypeKind.Iterable],
  ["ptr", TypeKind.Ptr],
  ["ref", TypeKind.Ref],
  ["static", TypeKind.Static],
  ["type", TypeKind.TypeDesc],
] as const) {
  named(name, classOf(kind));
}

boolType.members = ["false", "true"].map((name, index) => {
  const field = declare(SymbolKind.EnumField, name, boolType);
  field.index = index;
  field.ordinal = BigInt(index);
  field.value = new Node(NodeKind.StrLit, noPosition, [], name, stringType);
  return field;
});
