import path from "node:path";
import { buildPrograms, Messages } from "../project/programs.ts";
import { listOf, profilesOf, rejectPositionals, splitCompilerFlags, withProject } from "../project/session.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts build [options] [-- compiler flags]

Builds the programs of nimts.json for each of its targets, into build/TARGET/. A Windows program gets the project's
icon, version information and manifest.

  --target=NAMES     build just these targets, separated by commas
  --release          a release build, as -d:release gives
  --project=FOLDER   the project (default: the nearest nimts.json)
  --offline          do not download a missing sysroot

Example: nimts build --target=win64-clang-cl --release`;

const options = {
  target: { type: "string", multiple: true },
  release: { type: "boolean" },
  project: { type: "string" },
  offline: { type: "boolean" },
} as const;

export const command: Command = {
  help,
  run(args) {
    const { own, flags } = splitCompilerFlags(args);
    const { values, positionals } = parseOptions(own, options);
    rejectPositionals(positionals);
    return withProject(values.project, async (project) => {
      for (const profile of await profilesOf(project, listOf(values.target))) {
        const programs = await buildPrograms(project, profile, { ...values, flags }, new Messages(project, true));
        if (!programs) return 1;
        for (const { file } of programs) console.log(path.relative(".", file));
      }
      return 0;
    });
  },
};
