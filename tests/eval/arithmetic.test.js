import test from "ava";
import fc from "fast-check";
import { scratch, succeed } from "../support/nimts.js";

const seed = Number(process.env.SEED ?? 2024);
const count = Number(process.env.CASES ?? 250);

const integerTypes = [8, 16, 32, 64].flatMap((bits) => [
  { name: `int${bits}`, suffix: `i${bits}`, bits, low: -(1n << BigInt(bits - 1)), high: (1n << BigInt(bits - 1)) - 1n },
  { name: `uint${bits}`, suffix: `u${bits}`, bits, low: 0n, high: (1n << BigInt(bits)) - 1n },
]);
const floatTypes = [32, 64].map((bits) => ({ name: `float${bits}`, suffix: `f${bits}`, bits }));

/** Where the evaluator changes from numbers to BigInt, or from one word to two, and the ends of the type. */
function integerValue({ low, high }) {
  const edges = [low, high, 0n, 2n ** 31n, 2n ** 32n, 2n ** 53n, -(2n ** 31n), -(2n ** 53n)];
  const nearEdge = fc.tuple(fc.constantFrom(...edges), fc.bigInt(-2n, 2n)).map(([edge, step]) => edge + step);
  return fc
    .oneof(nearEdge, fc.bigInt(-20n, 20n), fc.bigInt(low, high))
    .filter((value) => low <= value && value <= high);
}

/** An expression whose literals are each wrapped in `leaf(...)`. */
function expression(type, depth) {
  const isFloat = type.low === undefined;
  const digits = isFloat
    ? fc
        .oneof(fc.integer({ min: -9, max: 9 }), fc.float({ noNaN: true, noDefaultInfinity: true }))
        .map((value) => value.toExponential().replace("+", ""))
    : integerValue(type);
  const literal = digits.map((text) => `leaf(${text}'${type.suffix})`);
  if (depth === 0) return literal;
  const operand = fc.constant(0).chain(() => expression(type, depth - 1));
  const other = fc.constantFrom(...integerTypes).chain((from) => expression(from, depth - 1));
  const operators = isFloat ? ["+", "-", "*", "/"] : ["+", "-", "*", "div", "mod", "and", "or", "xor"];
  const unary = isFloat ? ["-", "abs"] : type.low < 0n ? ["-", "abs", "not "] : ["not "];
  const forms = [
    {
      weight: 6,
      arbitrary: fc.tuple(operand, fc.constantFrom(...operators), operand).map((parts) => `(${parts.join(" ")})`),
    },
    fc.tuple(fc.constantFrom(...unary), operand).map(([name, value]) => `(${name}(${value}))`),
    fc
      .tuple(fc.constantFrom("min", "max"), operand, operand)
      .map(([name, left, right]) => `${name}(${left}, ${right})`),
    other.map((value) => `${type.name}(${value})`),
    literal,
  ];
  if (!isFloat) {
    const shift = fc.tuple(operand, fc.constantFrom("shl", "shr"), fc.nat(type.bits - 1));
    forms.push(
      shift.map((parts) => `(${parts.join(" ")})`),
      other.map((value) => `cast[${type.name}](${value})`),
    );
  }
  return fc.oneof(...forms);
}

const prelude = `
proc opaque[T](value: T): T {.noinline.} = value
template outcome(code: untyped): string =
  when compiles((const text = $code; text)): static($code) else: "refused"
proc run(work: proc (): string {.nimcall.}): string =
  try: work() except Defect: "refused"
`;

test("a random expression has one value when folded, evaluated and run", async (t) => {
  const anyExpression = fc.constantFrom(...integerTypes, ...floatTypes).chain((type) => expression(type, 2));
  const cases = fc.sample(anyExpression, { seed, numRuns: count });
  const lines = cases.map((text) => {
    const [folded, computed] = [text.replaceAll("leaf", ""), text.replaceAll("leaf", "opaque")];
    return `echo outcome(${folded}), " ", outcome(${computed}), " ", run(proc (): string = $(${computed}))`;
  });
  const cwd = scratch(t, { "cases.nim": `${prelude}${lines.join("\n")}\n` });
  const { stdout } = await succeed(["r", "--hints:off", "--warnings:off", "cases.nim"], { cwd });
  const results = stdout.trimEnd().split("\n");
  t.is(results.length, cases.length);
  const differences = results.flatMap((line, index) =>
    new Set(line.split(" ")).size === 1 ? [] : `${cases[index]}: ${line}`,
  );
  t.deepEqual(differences, []);
  const refused = results.filter((line) => line.startsWith("refused")).length;
  t.true(refused > 0 && refused < cases.length / 2, `${refused} cases were refused`);
});
