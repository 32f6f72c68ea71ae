// What the scripts that mutate text share.
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { patiently } from "./guard.js";

/** One of the samples, with up to three stretches deleted or replaced by a fragment. */
export function mutants(samples, fragments) {
  const place = fc.noBias(fc.nat());
  const edit = fc.tuple(place, fc.nat(6), fc.constantFrom("", ...fragments));
  return fc.tuple(place, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([sample, edits]) => {
    let text = samples[sample % samples.length];
    for (const [offset, length, fragment] of edits) {
      const cut = offset % (text.length + 1);
      text = text.slice(0, cut) + fragment + text.slice(cut + length);
    }
    return text;
  });
}

/** Gives each text to `accepts`, which says whether it was sound. A failure is an exception or a hang. */
export function tally(texts, accepts, { runs, seed }) {
  const outcome = { accepted: 0, rejected: 0, failures: [] };
  const tryText = (text) => {
    const { value, fault } = patiently(() => accepts(text));
    if (fault) outcome.failures.push({ text, fault });
    else outcome[value ? "accepted" : "rejected"]++;
  };
  fc.assert(fc.property(texts, tryText), { seed, numRuns: runs });
  return outcome;
}

/** If the module is the script that was started, runs `fuzz` with the command line's RUNS and SEED. */
export async function runIfMain(moduleUrl, fuzz) {
  if (process.argv[1] !== fileURLToPath(moduleUrl)) return;
  const [runs = 100_000, seed = 1] = process.argv.slice(2).map(Number);
  const { accepted, rejected, failures } = await fuzz({ runs, seed });
  const kinds = new Map(failures.map(({ text, fault }) => [fault, text]));
  for (const [fault, text] of kinds) console.log(`${JSON.stringify(text)}\n${fault}\n`);
  console.log(`${accepted} accepted, ${rejected} rejected, ${failures.length} failed`);
  process.exitCode = failures.length > 0 ? 1 : 0;
}
