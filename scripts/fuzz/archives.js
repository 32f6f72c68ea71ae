// Feeds mutated archives to the code that unpacks sysroots:
//   node --import=tsx scripts/fuzz/archives.js [RUNS] [SEED]
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { xz } from "@napi-rs/lzma";
import fc from "fast-check";
import { zipSync } from "fflate";
import { asFailure } from "../../support/failure.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import { TreeWriter } from "../../sysroots/tree-writer.ts";
import { unpack } from "../../sysroots/unpack.ts";
import { tarOf } from "../../tests/sysroots/fixtures.js";

/** Rejects if an archive gives anything but a result or a message for the user, or writes outside its folder. */
export async function fuzzArchives({ runs, seed }) {
  const content = Buffer.from("content ".repeat(40));
  const tar = tarOf([
    { path: "bin/a", content },
    { path: "bin/b", type: "SymbolicLink", linkpath: "a" },
  ]);
  const samples = [tar, gzipSync(tar), await xz.compress(tar), zipSync({ "bin/a": content, "lib/b": content })];
  const place = fc.noBias(fc.nat());
  const edits = fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 3 });
  const tryArchive = (sample, changes, cut) =>
    withScratchFolder(async (folder) => {
      const bytes = Buffer.from(samples[sample]);
      for (const [offset, byte] of changes) bytes[offset % bytes.length] = byte;
      fs.writeFileSync(path.join(folder, "archive"), bytes.subarray(0, cut === null ? undefined : cut % bytes.length));
      const tree = new TreeWriter(path.join(folder, "root"));
      try {
        await unpack(path.join(folder, "archive"), tree);
        tree.finish();
      } catch (error) {
        if (!asFailure(error)) throw error;
      }
      return fs.readdirSync(folder).length === 2;
    });
  const property = fc.asyncProperty(fc.nat(samples.length - 1), edits, fc.option(place, { freq: 2 }), tryArchive);
  await fc.assert(property, { seed, numRuns: runs, timeout: 20_000 });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [runs = 10_000, seed = 1] = process.argv.slice(2).map(Number);
  await fuzzArchives({ runs, seed });
  console.log(`${runs} archives, no failure`);
}
