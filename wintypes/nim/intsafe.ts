/** Writes IntSafe's routines in Nim. They call nothing in C, so they work on every toolchain. */
import type { CheckedRoutineFacts } from "../metadata.ts";
import type { TypeWriter } from "./types.ts";

/** No operation here can overflow: each is tested against the limits before it is done. */
export const intSafeTemplates = `template report(overflows, value, output, onOverflow: untyped): HRESULT =
  if overflows:
    output[] = onOverflow
    INTSAFE_E_ARITHMETIC_OVERFLOW
  else:
    output[] = value
    S_OK

template convert(Source, Target, operand, output, onOverflow: untyped): HRESULT =
  let narrowed = cast[Target](operand)
  let changed = cast[Source](narrowed) != operand or (narrowed < Target(0)) != (operand < Source(0))
  report(changed, narrowed, output, onOverflow)

template checkedAdd(T, a, b, output, onOverflow: untyped): HRESULT =
  report((if b > T(0): a > high(T) - b else: a < low(T) - b), a + b, output, onOverflow)

template checkedSub(T, a, b, output, onOverflow: untyped): HRESULT =
  report((if b > T(0): a < low(T) + b else: a > high(T) + b), a - b, output, onOverflow)

template checkedMul(T, a, b, output, onOverflow: untyped): HRESULT =
  let overflows =
    if a == T(0) or b == T(0): false
    elif a > T(0) and b > T(0): a > high(T) div b
    elif a > T(0): b < low(T) div a
    elif b > T(0): a < low(T) div b
    else: a < high(T) div b
  report(overflows, a * b, output, onOverflow)`;

const templates = { add: "checkedAdd", sub: "checkedSub", mul: "checkedMul" };
const outcomes = { convert: "conversion", add: "sum", sub: "difference", mul: "product" };

export function checkedRoutine(name: string, facts: CheckedRoutineFacts, types: TypeWriter): string {
  const operand = types.type(facts.operand);
  const result = types.type(facts.result);
  // C's char is signed on Windows; Nim's is not a number at all.
  const isCharacter = types.resolve(facts.result) === "char";
  const number = isCharacter ? "int8" : result;
  const onOverflow = facts.onOverflow === 0 ? `${number}(0)` : `not ${number}(0)`;
  const tail = `${isCharacter ? "cast[ptr int8](output)" : "output"}, ${onOverflow})`;
  const signature = (operands: string) => `proc ${name}*(${operands}: ${operand}; output: ptr ${result}): HRESULT`;
  const definition =
    facts.operation === "convert"
      ? `${signature("operand")} = convert(${operand}, ${number}, operand, ${tail}`
      : `${signature("a, b")} = ${templates[facts.operation]}(${operand}, a, b, ${tail}`;
  return `${definition} ## Checked ${outcomes[facts.operation]}.`;
}
