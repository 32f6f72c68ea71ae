import { spawnSync } from "node:child_process";
import fs from "node:fs";

const timeProgram = "/usr/bin/time";

/** Runs a command to its end. `megabytes` is the largest process's peak, where GNU time is installed. */
export function measure(command, { cwd, env, processorTime }) {
  const [report, log] = [`${cwd}/peak.txt`, `${cwd}/output.txt`];
  const hasTime = fs.existsSync(timeProgram);
  const [program, ...args] = hasTime ? [timeProgram, "-f", "%M %U %S", "-o", report, ...command] : command;
  // A file rather than a pipe, which Wine's services would keep open.
  const descriptor = fs.openSync(log, "w");
  const start = performance.now();
  const { status, error } = spawnSync(program, args, { cwd, env, stdio: ["ignore", descriptor, descriptor] });
  const seconds = (performance.now() - start) / 1000;
  fs.closeSync(descriptor);
  const output = fs.readFileSync(log, "utf8").replaceAll("\r\n", "\n");
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${error?.message ?? output.slice(0, 600)}`);
  const [kilobytes, user, system] = hasTime ? fs.readFileSync(report, "utf8").split(" ").map(Number) : [];
  return { value: processorTime ? user + system : seconds, megabytes: kilobytes / 1024, output };
}

/** The median of some measurements, their range as a share of it, and the highest peak. */
export function summarize(samples) {
  const values = samples.map(({ value }) => value).sort((left, right) => left - right);
  const median = (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  const megabytes = Math.max(...samples.map((sample) => sample.megabytes ?? NaN));
  return { median, spread: (values.at(-1) - values[0]) / median, megabytes };
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
