/** Evaluates C's constant expressions, with its integer types and conversions. */
import type { CType } from "../metadata.ts";
import type { Constant, Scope } from "./scope.ts";
import { Cursor, type Token, Unsupported } from "./tokens.ts";

/** Reads a type name if one comes next. */
export type TypeReader = (cursor: Cursor) => CType | undefined;

type Integer = Extract<Constant, { type: CType }>;

const precedences = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap((level, index) =>
    level.split(" ").map((operator) => [operator, index + 1] as const),
  ),
);

const comparisons: Record<string, (left: bigint, right: bigint) => boolean> = {
  "||": (left, right) => left !== 0n || right !== 0n,
  "&&": (left, right) => left !== 0n && right !== 0n,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};

const arithmetic: Record<string, (left: bigint, right: bigint) => bigint> = {
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "&": (left, right) => left & right,
  "<<": (left, right) => left << (right & 63n),
  ">>": (left, right) => left >> (right & 63n),
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
};

const escapes: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

function unquote(literal: string): string {
  return literal
    .slice(literal.search(/["']/) + 1, -1)
    .replace(/\\(?:x([\da-fA-F]+)|([0-7]{1,3})|(.))/g, (_, hex?: string, octal?: string, letter = "") =>
      letter ? (escapes[letter] ?? letter) : String.fromCharCode(hex ? parseInt(hex, 16) : parseInt(octal ?? "", 8)),
    );
}

function integerType(size: number, signed: boolean): string {
  return (signed ? "" : "unsigned ") + (size === 8 ? "long long" : "int");
}

function parseNumber(text: string): Constant {
  const match = /^(0x[\da-f]+|0b[01]+|\d+)(u?(?:l{0,2}|i\d+)u?)$/.exec(text.toLowerCase());
  if (!match) {
    const value = Number(text.replace(/[fl]$/i, ""));
    if (!Number.isFinite(value)) throw new Unsupported(`'${text}' is not a number that Nim can hold`);
    return { kind: "float", value };
  }
  const [, digits, suffix] = match;
  const value = BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
  const mayBeUnsigned = suffix.includes("u") || digits.startsWith("0");
  const size = /ll|i64/.test(suffix) || value >= 1n << (mayBeUnsigned ? 32n : 31n) ? 8 : 4;
  const signed = !suffix.includes("u") && value < 1n << BigInt(size * 8 - 1);
  return { kind: "integer", type: integerType(size, signed), value };
}

const notConstant = "it is not a constant expression";

class Evaluator {
  constructor(
    private readonly cursor: Cursor,
    private readonly scope: Scope,
    private readonly readType: TypeReader,
  ) {}

  conditional(): Constant {
    const condition = this.binary(1);
    if (!this.cursor.accept("?")) return condition;
    const whenTrue = this.conditional();
    this.cursor.expect(":");
    const whenFalse = this.conditional();
    return this.integer(condition).value ? whenTrue : whenFalse;
  }

  private binary(lowest: number): Constant {
    let left = this.unary();
    for (;;) {
      const precedence = precedences.get(this.cursor.peek()) ?? 0;
      if (precedence < lowest) return left;
      const operator = this.cursor.next();
      left = this.apply(operator, this.integer(left), this.integer(this.binary(precedence + 1)));
    }
  }

  private apply(operator: string, left: Integer, right: Integer): Constant {
    const isShift = operator === "<<" || operator === ">>";
    const type = this.promote(isShift ? [left] : [left, right]);
    const first = this.convert(left.value, type).value;
    const second = this.convert(right.value, type).value;
    if (operator in comparisons) return this.convert(BigInt(comparisons[operator](first, second)), "int");
    if (second === 0n && (operator === "/" || operator === "%")) throw new Unsupported("it divides by zero");
    return this.convert(arithmetic[operator](first, second), type);
  }

  /** C's usual arithmetic conversions. */
  private promote(operands: Integer[]): string {
    const layouts = operands.map((operand) => this.scope.sizedLayoutOf(operand.type));
    const size = Math.max(4, ...layouts.map((layout) => layout.size));
    return integerType(size, !layouts.some((layout) => layout.size === size && layout.signed === false));
  }

  private convert(value: bigint, type: CType): Integer {
    const resolved = this.scope.resolve(type);
    const { size, signed } = this.scope.sizedLayoutOf(type);
    const isAddress = typeof resolved !== "string" && "pointer" in resolved;
    const isEnum = typeof resolved === "string" && resolved.startsWith("enum ");
    if (signed === undefined && !isAddress && !isEnum) throw new Unsupported(notConstant);
    const wrapped = signed === false ? BigInt.asUintN(size * 8, value) : BigInt.asIntN(size * 8, value);
    return { kind: isAddress ? "address" : "integer", type, value: wrapped };
  }

  private integer(operand: Constant): Integer {
    if (operand.kind !== "integer") throw new Unsupported("it does arithmetic on something other than integers");
    return operand;
  }

  private unary(): Constant {
    const text = this.cursor.next();
    if (text === "(") return this.castOrGroup();
    if (text === "sizeof") return this.sizeOf();
    if (text === "+" || text === "__extension__") return this.unary();
    if (text === "!") return this.convert(BigInt(this.integer(this.unary()).value === 0n), "int");
    if (text !== "-" && text !== "~") return this.primary(text);
    const operand = this.unary();
    if (operand.kind === "float" && text === "-") return { kind: "float", value: -operand.value };
    const integer = this.integer(operand);
    const type = this.scope.sizedLayoutOf(integer.type).size < 4 ? "int" : integer.type;
    return this.convert(text === "-" ? -integer.value : ~integer.value, type);
  }

  private castOrGroup(): Constant {
    const type = this.readType(this.cursor);
    if (!type) {
      const inner = this.conditional();
      this.cursor.expect(")");
      return inner;
    }
    this.cursor.expect(")");
    const operand = this.unary();
    if (operand.kind === "text") return operand;
    const resolved = this.scope.resolve(type);
    if (resolved === "float" || resolved === "double") return { kind: "float", value: Number(operand.value) };
    return this.convert(operand.kind === "float" ? BigInt(Math.trunc(operand.value)) : operand.value, type);
  }

  private sizeOf(): Constant {
    const type = this.cursor.accept("(") ? this.readType(this.cursor) : undefined;
    if (!type) throw new Unsupported("it takes the size of an expression");
    this.cursor.expect(")");
    return this.convert(BigInt(this.scope.sizedLayoutOf(type).size), integerType(this.scope.pointerSize, false));
  }

  private primary(text: string): Constant {
    if (/^\.?\d/.test(text)) return parseNumber(text);
    if (text.endsWith('"')) {
      const pieces = [text];
      while (this.cursor.peek().endsWith('"')) pieces.push(this.cursor.next());
      const wide = pieces.some((piece) => piece.startsWith("L"));
      return { kind: "text", value: pieces.map(unquote).join(""), wide };
    }
    if (text.endsWith("'")) {
      const codes = [...unquote(text)].map((character) => BigInt(character.charCodeAt(0)));
      const value = codes.reduce((sum, code) => (sum << 8n) | code, 0n);
      const isOneByte = codes.length === 1 && text.startsWith("'");
      return this.convert(isOneByte ? BigInt.asIntN(8, value) : value, "int");
    }
    const named = this.scope.declarations.get(text);
    if (named?.kind !== "integer") throw new Unsupported(notConstant);
    return { kind: "integer", type: named.type, value: named.value };
  }
}

export function evaluate(tokens: readonly Token[], scope: Scope, readType: TypeReader): Constant {
  const cursor = new Cursor(tokens);
  const constant = new Evaluator(cursor, scope, readType).conditional();
  if (!cursor.done) throw new Unsupported(notConstant);
  return constant;
}
