// Bundles the command. With `--outdir DIR` it goes to DIR/nimts.js, and still finds stdlib/ in this checkout.
import path from "node:path";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const root = path.resolve(import.meta.dirname, "..");
const { values } = parseArgs({ options: { outdir: { type: "string" } } });
await build({
  entryPoints: [path.join(root, "toolchain/main.ts")],
  outfile: path.join(values.outdir ?? path.join(root, "dist"), "nimts.js"),
  bundle: true,
  platform: "node",
  format: "cjs",
  packages: "external",
});
