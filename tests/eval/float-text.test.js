import test from "ava";
import fc from "fast-check";
import { float32Text, formatFloat } from "../../compiler/eval/hooks/float-text.ts";

test("formatFloat rounds the exact value, with ties to even, as printf does", (t) => {
  const cases = [
    [0.5, "f", 0, "0"],
    [2.5, "f", 0, "2"],
    [1.005, "f", 2, "1.00"],
    [1e22, "f", 1, "10000000000000000000000.0"],
    [-9.9999, "e", 2, "-1.00e+01"],
    [1e23, "e", 17, "9.99999999999999916e+22"],
    [0, "e", -1, "0.000000e+00"],
    [100000, "g", 6, "100000"],
    [1000000, "g", 6, "1e+06"],
    [0.00001234, "g", 3, "1.23e-05"],
  ];
  for (const [value, mode, precision, text] of cases) t.is(formatFloat(value, mode, precision), text);
});

test("the text of a float32 reads back as the same value", (t) => {
  t.is(float32Text(Math.fround(0.1)), "0.1");
  const readsBack = (value) => Object.is(Math.fround(Number(float32Text(value))), value);
  fc.assert(fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), readsBack), { seed: 1, numRuns: 2000 });
});
