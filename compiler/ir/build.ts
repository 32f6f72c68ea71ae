/** Constructors for expressions. Each folds what it can, which keeps the C short. */
import { boolType, intType, pointerType } from "../sem/model/builtin-types.ts";
import { intLiteral } from "../sem/model/literals.ts";
import { Symbol, SymbolKind } from "../sem/model/symbol.ts";
import { isOpenArray, isUnsigned, representationOf } from "../sem/model/type-queries.ts";
import { Type, TypeKind, voidType } from "../sem/model/type.ts";
import { nameOf } from "../syntax/name.ts";
import { noPosition, type ByteString } from "../syntax/source.ts";
import type { Expression, Global, Local, Operator, Part, Routine } from "./ir.ts";

const none: readonly Expression[] = [];

function typeConstructor(kind: TypeKind): (element: Type) => Type {
  const made = new WeakMap<Type, Type>();
  return (element) => {
    let type = made.get(element);
    if (!type) made.set(element, (type = new Type(kind, element)));
    return type;
  };
}

export const viewOf = typeConstructor(TypeKind.Var);
export const pointerTo = typeConstructor(TypeKind.Ptr);
export const refTo = typeConstructor(TypeKind.Ref);
export const uncheckedArrayOf = typeConstructor(TypeKind.UncheckedArray);

export function arrayOf(element: Type, length: number): Type {
  const bounds = [intLiteral(0, noPosition), intLiteral(length - 1, noPosition)];
  return Object.assign(new Type(TypeKind.Array, element), {
    index: Object.assign(new Type(TypeKind.Range, intType), { bounds }),
  });
}

export function member(kind: SymbolKind, name: ByteString, type: Type, index: number): Symbol {
  return Object.assign(new Symbol(kind, nameOf(name), noPosition, undefined), { type, index });
}

export function signatureOf(parameters: Record<string, Type>, result: Type = voidType): Type {
  const members = Object.entries(parameters).map(([name, type], at) => member(SymbolKind.Parameter, name, type, at));
  return Object.assign(new Type(TypeKind.Proc), { members, result });
}

export const integer = (value: bigint | number, type: Type = intType): Expression => ({
  kind: "integer",
  type,
  operands: none,
  value: BigInt(value),
});
export const boolean = (value: boolean): Expression => integer(value ? 1n : 0n, boolType);
export const float = (value: number, type: Type): Expression => ({ kind: "float", type, operands: none, value });
export const text = (value: ByteString, type: Type): Expression => ({ kind: "text", type, operands: none, value });
export const nil = (type: Type = pointerType): Expression => ({ kind: "nil", type, operands: none });
export const local = (local: Local): Expression => ({ kind: "local", type: local.type, operands: none, local });
export const global = (global: Global): Expression => ({ kind: "global", type: global.type, operands: none, global });
export const code = (routine: Routine): Expression => ({ kind: "routine", type: pointerType, operands: none, routine });

/** A routine's address, for anything but calling it at once. */
export function codeValue(routine: Routine): Expression {
  routine.isUsedAsValue = true;
  return code(routine);
}

export const field = (base: Expression, field: Symbol): Expression => ({
  kind: "field",
  type: field.type,
  operands: [base],
  field,
});

export function part(base: Expression, part: Part): Expression {
  if (base.kind === "pair") return base.operands[part === "length" || part === "code" ? 0 : 1];
  if (base.kind === "text" && part === "length") return integer(base.value.length);
  return { kind: "part", type: part === "length" ? intType : pointerType, operands: [base], part };
}

export const pair = (first: Expression, second: Expression, type: Type): Expression => ({
  kind: "pair",
  type,
  operands: [first, second],
});

export const index = (base: Expression, at: Expression, type: Type): Expression => ({
  kind: "index",
  type,
  operands: [base, at],
});

/** The same bits under a type that differs only for Nim, such as a `distinct` one. */
export const retype = (value: Expression, type: Type): Expression => (value.type === type ? value : { ...value, type });

export const convert = (value: Expression, type: Type): Expression =>
  value.type === type ? value : { kind: "convert", type, operands: [value] };

/** An open array is a view already, so `var openArray` is the same value. */
export function address(place: Expression, type: Type = viewOf(place.type)): Expression {
  if (isOpenArray(place.type.kind) && type.kind !== TypeKind.Ptr) return place;
  return { kind: "address", type, operands: [place] };
}

export function dereference(pointer: Expression, type: Type = representationOf(pointer.type).element): Expression {
  if (isOpenArray(type.kind) && pointer.type.kind !== TypeKind.Ptr) return retype(pointer, type);
  if (pointer.kind === "address" && pointer.type.element === type) return retype(pointer.operands[0], type);
  return { kind: "dereference", type, operands: [pointer] };
}

/** What an untyped or differently typed pointer points at. */
export const pointee = (pointer: Expression, type: Type): Expression => dereference(convert(pointer, pointerTo(type)));

export const operation = (operator: Operator, type: Type, ...operands: Expression[]): Expression => ({
  kind: "operation",
  type,
  operands,
  operator,
});

/** Arithmetic on lengths and indices, which cannot overflow. */
function lengthOperation(operator: Operator, fold: (first: bigint, second: bigint) => bigint, neutral: bigint) {
  return (first: Expression, second: Expression): Expression => {
    if (second.kind === "integer" && first.kind === "integer") return integer(fold(first.value, second.value));
    if (second.kind === "integer" && second.value === neutral) return first;
    return operation(operator, intType, first, second);
  };
}

export const plus = lengthOperation("add", (first, second) => first + second, 0n);
export const minus = lengthOperation("subtract", (first, second) => first - second, 0n);
export const times = lengthOperation("multiply", (first, second) => first * second, 1n);

function comparison(operator: Operator, fold: (first: bigint, second: bigint) => boolean) {
  return (first: Expression, second: Expression): Expression =>
    first.kind === "integer" && second.kind === "integer"
      ? boolean(fold(first.value, second.value))
      : operation(operator, boolType, first, second);
}

export const equal = comparison("equal", (first, second) => first === second);
export const notEqual = comparison("notEqual", (first, second) => first !== second);
export const less = comparison("less", (first, second) => first < second);
export const lessOrEqual = comparison("lessOrEqual", (first, second) => first <= second);
export const isNil = (pointer: Expression): Expression => equal(pointer, nil());

export function not(value: Expression): Expression {
  if (value.kind === "integer") return boolean(value.value === 0n);
  if (value.kind === "operation") {
    if (value.operator === "not") return value.operands[0];
    if (value.operator === "equal") return { ...value, operator: "notEqual" };
    if (value.operator === "notEqual") return { ...value, operator: "equal" };
  }
  return operation("not", boolType, value);
}

export function and(first: Expression, second: Expression): Expression {
  if (first.kind === "integer") return first.value ? second : first;
  if (second.kind === "integer") return second.value ? first : second;
  return operation("and", boolType, first, second);
}

export function or(first: Expression, second: Expression): Expression {
  if (first.kind === "integer") return first.value ? first : second;
  if (second.kind === "integer") return second.value ? second : first;
  return operation("or", boolType, first, second);
}

export const select = (condition: Expression, then: Expression, otherwise: Expression): Expression =>
  operation("select", then.type, condition, then, otherwise);

export const measure = (measure: "size" | "alignment" | Symbol, subject: Type): Expression => ({
  kind: "measure",
  type: intType,
  operands: none,
  measure,
  subject,
});

export const aggregate = (
  type: Type,
  operands: readonly Expression[],
  members?: readonly (Symbol | "header")[],
): Expression => ({ kind: "aggregate", type, operands, members });

/** Equal for two types if converting between them leaves the bits alone. */
function storageClass(type: Type): Type | TypeKind | "other" {
  const stored = representationOf(type);
  const { kind } = stored;
  if (kind === TypeKind.Enum) return stored;
  if (kind === TypeKind.Char) return TypeKind.Int8;
  if (isUnsigned(kind)) return kind - TypeKind.UInt + TypeKind.Int;
  return kind <= TypeKind.Float32 ? kind : "other";
}

/** Whether an expression names storage, so that its address can be taken. */
export function isPlace(value: Expression): boolean {
  switch (value.kind) {
    case "local":
    case "global":
    case "dereference":
    case "index":
    case "field":
      return true;
    case "part":
      return isPlace(value.operands[0]);
    case "convert":
      return isPlace(value.operands[0]) && storageClass(value.type) === storageClass(value.operands[0].type);
    default:
      return false;
  }
}
