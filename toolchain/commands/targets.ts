import { UsageError } from "../../support/failure.ts";
import { targetNames, targetReadiness } from "../readiness.ts";
import { defaultTargetName } from "../targets.ts";
import { type Command, parseOptions, printTable } from "./command.ts";

export const command: Command = {
  help: `Usage: nimts targets [--json]

Lists the bundled targets and the project's own (targets/NAME.json), and says which can build on this machine:
  ready         its tools are here
  downloadable  the first build downloads them
  unavailable   'nimts doctor' says why

Example:
  nimts targets --json`,

  async run(args) {
    const { values, positionals } = parseOptions(args, { json: { type: "boolean" } });
    if (positionals.length > 0) throw new UsageError(`unexpected argument '${positionals[0]}'`);
    const targets = [];
    for (const name of targetNames(".")) {
      const { profile, path: compiler, ...readiness } = await targetReadiness(name, ".");
      const { description, os, cpu, cc } = profile ?? {};
      const canBuild = readiness.status !== "unavailable";
      targets.push({
        ...readiness,
        canBuild,
        default: name === defaultTargetName(),
        description,
        os,
        cpu,
        cc,
        compiler,
      });
    }
    if (values.json) console.log(JSON.stringify(targets, null, 2));
    else {
      printTable(
        targets.map((it) => [it.name, it.status, `${it.description ?? it.problem}${it.default ? " (default)" : ""}`]),
      );
    }
    return 0;
  },
};
