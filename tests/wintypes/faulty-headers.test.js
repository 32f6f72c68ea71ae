import test from "ava";
import { describe, fuzzDeclarations } from "../../scripts/fuzz/c-declarations.js";

for (const [fault, text] of Object.entries({
  "a bracket that is never closed": "struct Open { int a;",
  "a record that holds itself": "struct Own { struct Own own; };",
  "typedefs that name each other": "typedef Second First; typedef First Second;",
  "an array of itself": "typedef Row Cell; typedef Cell Row[2];",
})) {
  test(`${fault} costs only that declaration`, (t) => {
    const described = describe(`typedef int Sound; ${text}`).entries.filter(({ variants }) => variants[0].layout);
    t.deepEqual(
      described.map(({ name }) => name),
      ["Sound"],
    );
  });
}

test("mutated declarations are described or skipped", (t) => {
  const { accepted, rejected, failures } = fuzzDeclarations({ runs: 1000, seed: 1 });
  t.deepEqual(failures, []);
  t.true(accepted > 0 && rejected > 0);
});
