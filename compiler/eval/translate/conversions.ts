import { layoutOf } from "../../sem/model/layout.ts";
import {
  highOrdinal,
  inheritanceDistance,
  isDiscrete,
  isFloat,
  isOpenArray,
  isPointerTo,
  isSigned,
  isUnsigned,
  lowOrdinal,
  skipDistinct,
  skipPointers,
  skipView,
  typeOf,
} from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import { construct, helper } from "../runtime/index.ts";
import { setOrigin } from "../shapes.ts";
import { isAggregate, storedType, storedTypeOf } from "../type-facts.ts";
import { expression, integerCode, numberCode, ordinal, value } from "./expressions.ts";
import type { Code, Translator } from "./translator.ts";

const sizeOf = (translator: Translator, type: Type): number => layoutOf(type, translator.machine.target)?.size ?? 0;

/** The low bits of an integer, as a value of a discrete type. */
export function wrap(translator: Translator, code: Code, type: Type): Code {
  const stored = storedType(type);
  const bits = sizeOf(translator, stored) * 8;
  const hasSign = isSigned(stored.kind) || lowOrdinal(stored, translator.machine.target) < 0n;
  if (bits === 64) return helper(hasSign ? "wrapSigned" : "wrapUnsigned", code);
  const word = helper("lowWord", code);
  if (stored.kind === TypeKind.Bool) return `((${word}&255)!==0)`;
  return `(${word}<<${32 - bits}${hasSign ? ">>" : ">>>"}${32 - bits})`;
}

export const roundTo = (code: Code, type: Type): Code =>
  storedType(type).kind === TypeKind.Float32 ? `Math.fround(${code})` : code;

/** Checks that a number is a value of a discrete type, and gives it that type's form. */
export function narrow(translator: Translator, check: "fit" | "inRange", code: Code, type: Type, node: Node): Code {
  const { target } = translator.machine;
  const bounds = [lowOrdinal(type, target), highOrdinal(type, target)].map(integerCode);
  return fromOrdinal(helper(check, code, ...bounds, translator.site(node)), type);
}

const fromOrdinal = (code: Code, type: Type): Code =>
  storedType(type).kind === TypeKind.Bool ? `(${code}!==0)` : code;

function numberConversion(translator: Translator, node: Node, from: Type, to: Type): Code {
  const { target } = translator.machine;
  const isFromFloat = isFloat(storedType(from).kind);
  const declared = skipDistinct(to);
  let code = ordinal(translator, node.last);
  if (isFloat(storedType(to).kind)) {
    code = roundTo(isFromFloat ? code : `Number(${code})`, to);
    if (declared.kind !== TypeKind.Range) return code;
    return helper(
      "inRange",
      code,
      ...declared.bounds.map((bound) => numberCode(Number(bound.payload))),
      translator.site(node),
    );
  }
  if (declared.kind === TypeKind.Bool) return `(${code}!==0)`;
  if (isFromFloat) code = helper("truncate", code, translator.site(node));
  else if (lowOrdinal(to, target) <= lowOrdinal(from, target) && highOrdinal(from, target) <= highOrdinal(to, target)) {
    return fromOrdinal(code, to);
  }
  return isUnsigned(declared.kind) ? wrap(translator, code, to) : narrow(translator, "inRange", code, to, node);
}

const isNumber = (type: Type): boolean => isDiscrete(type.kind) || isFloat(type.kind);
const skipStatic = (type: Type): Type => (type.kind === TypeKind.Static ? type.element : type);

export function conversion(translator: Translator, node: Node, isOwned: boolean): Code {
  const operand = node.last;
  const [from, to] = [storedTypeOf(operand), storedTypeOf(node)];
  if (isNumber(from) && isNumber(to)) {
    return numberConversion(translator, node, skipStatic(typeOf(operand)), skipStatic(typeOf(node)));
  }
  if (to.kind === TypeKind.CString && from.kind !== TypeKind.CString) {
    if (from.kind === TypeKind.String) return value(translator, operand, true);
    return helper("cstringAt", expression(translator, operand), translator.site(node));
  }
  if (isOpenArray(to.kind) && isOwned) return helper("viewOf", expression(translator, operand));
  if (to.kind === TypeKind.Set) {
    const distance = setOrigin(from, translator.machine.target) - setOrigin(to, translator.machine.target);
    if (distance !== 0) return helper("shiftSet", expression(translator, operand), distance);
  }
  const [source, destination] = [from, to].map((type) => storedType(skipPointers(type)));
  if (source.kind !== TypeKind.Object || destination.kind !== TypeKind.Object || source === destination) {
    return value(translator, operand, isOwned && (isAggregate(to) || !isAggregate(from)));
  }
  let code = expression(translator, operand);
  if (inheritanceDistance(destination, source) > 0) {
    code = helper("convertDown", code, translator.constant(destination), translator.site(node));
  }
  return isOwned ? translator.copy(code, to) : code;
}

const isAddress = ({ kind }: Type): boolean =>
  isPointerTo(kind) || [TypeKind.Pointer, TypeKind.CString, TypeKind.Proc, TypeKind.Nil].includes(kind);

/** The bit of a set that holds its element type's first value. */
function firstBit(translator: Translator, set: Type): number {
  const { target } = translator.machine;
  return Number(lowOrdinal(set, target)) - setOrigin(set, target);
}

/** The bits of a value as an integer, for a type that has such a form. */
function bitsOf(translator: Translator, operand: Node): Code | undefined {
  const type = storedTypeOf(operand);
  if (isDiscrete(type.kind)) return ordinal(translator, operand);
  if (isFloat(type.kind)) return helper("floatBits", expression(translator, operand), sizeOf(translator, type));
  if (isAddress(type)) return `${translator.state}.addresses.addressOf(${expression(translator, operand)})`;
  if (type.kind !== TypeKind.Set || sizeOf(translator, type) > 8) return undefined;
  return helper("setToInteger", expression(translator, operand), firstBit(translator, type));
}

function pointerCast(translator: Translator, pointer: Code, to: Type, node: Node): Code {
  const site = translator.site(node);
  if (to.kind === TypeKind.CString) return helper("cstringAt", pointer, site);
  if (to.kind === TypeKind.Ref) translator.machine.castsToAggregates = true;
  if (to.kind !== TypeKind.Ptr) return pointer;
  const target = storedType(to.element);
  if (!isAggregate(target)) return helper("retarget", pointer, sizeOf(translator, target), site);
  if (target.kind !== TypeKind.UncheckedArray) {
    translator.machine.castsToAggregates = true;
    return helper("aggregateAt", pointer, site);
  }
  const first = isAggregate(target.element)
    ? pointer
    : helper("retarget", pointer, sizeOf(translator, target.element), site);
  return translator.sharing(first, (name) => `(${name}&&${helper("itemsAt", name, site)})`);
}

/** Whether two types are held alike, so that a value of one is a value of the other. */
function heldAlike(translator: Translator, first: Type, second: Type): boolean {
  const [left, right] = [storedType(first), storedType(second)];
  if (left === right) return true;
  if (isNumber(left) && isNumber(right)) {
    const form = (type: Type): string =>
      `${sizeOf(translator, type)} ${isFloat(type.kind)} ${isSigned(type.kind)} ${type.kind === TypeKind.Bool}`;
    return form(left) === form(right);
  }
  if (left.kind !== right.kind) return isAddress(left) && isAddress(right);
  if (left.kind === TypeKind.Object) return inheritanceDistance(left, right) >= 0;
  if (left.kind !== TypeKind.Tuple) return isAddress(left) || heldAlike(translator, left.element, right.element);
  return (
    left.members.length === right.members.length &&
    left.members.every((field, index) => heldAlike(translator, field.type, right.members[index].type))
  );
}

export function cast(translator: Translator, node: Node, isOwned: boolean): Code {
  const operand = node.last;
  const [from, to] = [storedTypeOf(operand), storedType(skipView(typeOf(node)))];
  const refuse = (): Code =>
    translator.refuse(
      node,
      `VM does not support 'cast' from ${typeText(typeOf(operand))} to ${typeText(typeOf(node))}`,
    );
  if (isAddress(from) && isAddress(to)) {
    const [source, target] = [storedType(from.element), storedType(to.element)];
    const reinterprets = isNumber(source) && isNumber(target) && !heldAlike(translator, source, target);
    if (reinterprets) return refuse();
    return from.kind === TypeKind.CString && to.kind === from.kind
      ? expression(translator, operand)
      : pointerCast(translator, expression(translator, operand), to, node);
  }
  if (heldAlike(translator, from, to)) return value(translator, operand, isOwned);
  const holdsBytes = (type: Type): boolean => type.kind === TypeKind.Seq && sizeOf(translator, type.element) === 1;
  const site = translator.site(node);
  if (from.kind === TypeKind.String && holdsBytes(to)) {
    return construct("List", helper("itemsOf", expression(translator, operand), site));
  }
  if (holdsBytes(from) && to.kind === TypeKind.String)
    return helper("textOfBytes", expression(translator, operand), site);
  if (from.kind === TypeKind.String && to.kind === TypeKind.CString) return value(translator, operand, true);

  const bits = bitsOf(translator, operand);
  if (bits === undefined) return refuse();
  if (isDiscrete(to.kind)) return wrap(translator, bits, to);
  if (isFloat(to.kind)) return helper("floatFromBits", bits, sizeOf(translator, to));
  if (to.kind === TypeKind.Set) return helper("setFromInteger", bits, firstBit(translator, to));
  if (!isAddress(to)) return refuse();
  const pointer = `${translator.state}.addresses.pointerAt(${bits},${site})`;
  return to.kind === TypeKind.CString
    ? translator.sharing(
        pointer,
        (name) => `(${name} instanceof $.BareAddress?${name}:${pointerCast(translator, name, to, node)})`,
      )
    : pointerCast(translator, pointer, to, node);
}
