import test from "ava";
import { fuzzArchives } from "../../scripts/fuzz/archives.js";

test("a mutated archive is unpacked or refused", async (t) => {
  await t.notThrowsAsync(fuzzArchives({ runs: 200, seed: 1 }));
});
