import path from "node:path";
import { packageProject } from "../project/packages.ts";
import { listOf, rejectPositionals, splitCompilerFlags, withProject } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts package [options] [-- compiler flags]

Makes release builds of the project in nimts.json, and writes their packages to dist/, with SHA256SUMS and with
winget and Scoop manifests.

  --format=NAMES     any of nsis, msi and zip, separated by commas (default: the project's, or all)
  --target=NAMES     package just these targets
  --no-sign          leave everything unsigned
  --outdir=FOLDER    where the packages go (default: dist/ in the project)
  --project=FOLDER   the project (default: the nearest nimts.json)
  --offline          do not download a missing sysroot or tool

Example: nimts package --format=nsis,msi,zip`;

const options = {
  format: { type: "string", multiple: true },
  target: { type: "string", multiple: true },
  "no-sign": { type: "boolean" },
  outdir: { type: "string" },
  project: { type: "string" },
  offline: { type: "boolean" },
} as const;

export const command: Command = {
  help,
  run(args) {
    const { own, flags } = splitCompilerFlags(args);
    const { values, positionals } = parseOptions(own, options);
    rejectPositionals(positionals);
    const chosen = { targets: listOf(values.target), formats: listOf(values.format), sign: !values["no-sign"] };
    return withProject(values.project, async (project) => {
      const { ok, files } = await packageProject({ ...values, ...chosen, flags, print: true }, project);
      for (const file of files) console.log(path.relative(".", file));
      return ok ? 0 : 1;
    });
  },
};
