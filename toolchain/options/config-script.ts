import path from "node:path";
import { Failure } from "../../support/failure.ts";
import { decodeBytes, nimtsHome, readCachedJson, sha256, writeCachedJson } from "../../support/files.ts";
import { createHost, hostSettingsOf } from "../build/host.ts";
import { type Observation, Observations, stillHold } from "../build/observations.ts";
import { bundle, cacheKey } from "../bundle.ts";
import { messageOfDiagnostic, type PrintableMessage } from "../messages.ts";
import { ReportedFailure, type Reporter } from "../reporter.ts";
import { interruptibly } from "../signals.ts";
import type { ConfigTarget } from "./config-file.ts";
import { normalize, splitFlag } from "./flags.ts";
import type { Job } from "./job.ts";

/** What a script did. Doing it again is much quicker than running the script. */
interface ScriptRecord {
  readonly key: string;
  readonly observations: readonly Observation[];
  readonly effects: readonly Effect[];
  readonly messages: readonly PrintableMessage[];
}

type Effect = readonly [kind: "flag" | "environment" | "print", name: string, value: string];

const cpuNames: Record<string, string | undefined> = { x64: "amd64", ia32: "i386" };

/** Runs a `config.nims` with the settings as they stand. */
export async function runConfigScript(
  file: string,
  job: Job,
  commandLine: readonly string[],
  target: ConfigTarget,
  seen: Observations,
  reporter: Reporter,
): Promise<void> {
  const perform = ([kind, name, value]: Effect) => {
    if (kind === "flag") target.setFlag(name, value);
    else if (kind === "environment") target.setEnvironment(name, value);
    else reporter.print(Buffer.from(value, "base64"));
  };
  const key = cacheKey([job, commandLine]);
  const recordFile = path.join(nimtsHome(), "scripts", sha256([file, job.cacheFolder].join()).slice(0, 24));
  const record = job.settings.session.force ? undefined : readCachedJson<ScriptRecord>(recordFile);
  if (record?.key === key && stillHold(record.observations)) {
    seen.add(record.observations);
    record.effects.forEach(perform);
    for (const message of record.messages) reporter.report(message);
    return;
  }

  const { runScript } = await import("../../compiler/eval/script.ts");
  const effects: Effect[] = [];
  const cause = (effect: Effect) => {
    perform(effect);
    effects.push(effect);
  };
  const own = new Observations();
  const host = createHost(hostSettingsOf(job), own, (bytes) =>
    cause(["print", "", Buffer.from(bytes).toString("base64")]),
  );
  const diagnostics = interruptibly(() =>
    runScript(file, job.options, host, {
      command: job.command,
      commandLine,
      buildCpu: cpuNames[process.arch] ?? process.arch,
      decode: decodeBytes,
      getConfigValue: (name) => job.settings.variables.get(normalize(name)),
      putEnv: (name, value) => cause(["environment", name, value]),
      setSwitch(written, given) {
        const [name, subject] = splitFlag(written);
        try {
          cause(["flag", name, [subject, given].filter(Boolean).join(":")]);
          return undefined;
        } catch (error) {
          if (!(error instanceof Failure)) throw error;
          return [error.message, error.hint].filter(Boolean).join("; ");
        }
      },
    }),
  );
  bundle?.compilerRan();
  seen.add(own.all);
  const messages = diagnostics.map(messageOfDiagnostic);
  for (const message of messages) reporter.report(message);
  if (messages.some(({ severity }) => severity === "error")) throw new ReportedFailure(`${file} failed`);
  try {
    if (!own.isVolatile)
      writeCachedJson(recordFile, { key, observations: own.all, effects, messages } satisfies ScriptRecord);
  } catch {
    // Without the record, the script runs again.
  }
}
