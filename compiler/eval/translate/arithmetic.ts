import { integerBits, isFloat, isInteger, isSigned, isUnsigned, skipDistinct } from "../../sem/model/type-queries.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import { helper } from "../runtime/index.ts";
import { storedType } from "../type-facts.ts";
import { narrow, roundTo, wrap } from "./conversions.ts";
import type { Code, Translator } from "./translator.ts";

export type Operation = "add" | "subtract" | "multiply" | "divide" | "div" | "mod";
export type BitOperation = "bitAnd" | "bitOr" | "bitXor" | "shiftLeft" | "shiftRight";

const operators = { add: "+", subtract: "-", multiply: "*", divide: "/", bitAnd: "&", bitOr: "|", bitXor: "^" };

const isWide = (translator: Translator, { kind }: Type): boolean =>
  isInteger(kind) && integerBits(kind, translator.machine.target) === 64;

/** An operation on two numbers, or on an ordinal and a step, whose result has the type `type`. */
export function arithmetic(
  translator: Translator,
  operation: Operation,
  [left, right]: readonly Code[],
  type: Type,
  node: Node,
): Code {
  const stored = storedType(type);
  const isRange = skipDistinct(type).kind === TypeKind.Range;
  const checked = (code: Code): Code => narrow(translator, "fit", code, type, node);
  if (operation === "div" || operation === "mod") {
    const code = helper(operation === "div" ? "quotient" : "remainder", left, right, translator.site(node));
    return operation === "div" && isSigned(stored.kind) && !isWide(translator, stored) ? checked(code) : code;
  }
  if (isFloat(stored.kind) || operation === "divide") return roundTo(`(${left}${operators[operation]}${right})`, type);
  if (isUnsigned(stored.kind)) {
    let code = helper(`${operation}Unsigned`, left, right);
    if (!isWide(translator, stored)) {
      code = wrap(
        translator,
        operation === "multiply" ? `Math.imul(${left},${right})` : helper(operation, left, right, 0),
        type,
      );
    }
    return isRange ? checked(code) : code;
  }
  const code = helper(operation, left, right, translator.site(node));
  return isWide(translator, stored) && !isRange ? code : checked(code);
}

export function bitwise(
  translator: Translator,
  operation: BitOperation,
  [left, right]: readonly Code[],
  type: Type,
): Code {
  if (operation === "shiftLeft") return wrap(translator, helper(operation, left, right), type);
  const stored = storedType(type);
  if (operation === "shiftRight" || isWide(translator, stored)) return helper(operation, left, right);
  return `((${left}${operators[operation]}${right})${isSigned(stored.kind) ? "" : ">>>0"})`;
}

export function bitNot(translator: Translator, operand: Code, type: Type): Code {
  return wrap(translator, helper("bitXor", operand, -1), type);
}
