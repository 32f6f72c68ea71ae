import fs from "node:fs";
import { Failure } from "../../support/failure.ts";
import { isFolder, nimtsHome, withParents } from "../../support/files.ts";
import { findTool, toolNames } from "../../sysroots/tools.ts";
import { readinessOf, targetNames, targetReadiness } from "../readiness.ts";
import { findWine, wineHint } from "../run-program.ts";
import { loadProfile } from "../targets.ts";
import { type Command, parseOptions } from "./command.ts";

async function findHome(): Promise<string> {
  fs.accessSync(withParents(nimtsHome()).find(isFolder) ?? nimtsHome(), fs.constants.W_OK);
  return nimtsHome();
}

async function needWine(): Promise<string> {
  const wine = findWine();
  if (!wine) throw new Failure("not on PATH; only running Windows programs here needs it", wineHint);
  return wine;
}

export const command: Command = {
  help: `Usage: nimts doctor [TARGET...] [--json]

Says what each target and each packaging tool lacks on this machine, and the command that fixes it. It downloads
nothing. Given targets, it looks at those alone, and exits with 1 unless all are ready.

Example:
  nimts doctor win64-clang-cl`,

  async run(args) {
    const { values, positionals } = parseOptions(args, { json: { type: "boolean" }, target: { type: "string" } });
    const chosen = [...positionals, ...(values.target ? [values.target] : [])];
    for (const name of chosen) await loadProfile(name);
    const findings = [];
    for (const name of chosen.length > 0 ? chosen : targetNames(".")) {
      findings.push({ ...(await targetReadiness(name, ".")), profile: undefined });
    }
    if (chosen.length === 0) {
      if (process.platform !== "win32") findings.push(await readinessOf("wine", needWine));
      for (const tool of toolNames) {
        findings.push(await readinessOf(tool, async () => (await findTool(tool, { neverInstall: true })).path));
      }
      findings.push(await readinessOf("NIMTS_HOME", findHome));
    }
    if (values.json) console.log(JSON.stringify(findings, null, 2));
    for (const { name, path, problem, fix } of values.json ? [] : findings) {
      console.log(`${name.padEnd(18)} ${path === undefined ? problem : `ok: ${path}`}`);
      if (fix) console.log(`${" ".repeat(18)} ${fix}`);
    }
    return chosen.length > 0 && findings.some(({ status }) => status !== "ready") ? 1 : 0;
  },
};
