import { spawnSync } from "node:child_process";
import fs from "node:fs";
import type { Host } from "../../compiler/host.ts";
import { errorMessage, Failure } from "../../support/failure.ts";
import { statusOf } from "../../support/files.ts";
import { bundle } from "../bundle.ts";
import type { Job } from "../options/job.ts";
import type { Observations } from "./observations.ts";

export interface HostSettings {
  readonly cwd: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly maxFileMegabytes: number;
}

export function hostSettingsOf({ cwd, settings }: Job): HostSettings {
  return { cwd, environment: settings.environment, maxFileMegabytes: settings.maxFileMegabytes };
}

/** The real machine, for the compiler. All that it learns goes through `seen`, which is what keeps the cache true. */
export function createHost(settings: HostSettings, seen: Observations, print: (bytes: Uint8Array) => void): Host {
  const { cwd, environment, maxFileMegabytes } = settings;
  const realPaths = new Map<string, string>();
  return {
    platform: process.platform === "win32" ? "windows" : "posix",
    currentDirectory: cwd,
    readFile(file) {
      const size = statusOf(file)?.size ?? 0;
      bundle?.compilerRead(size);
      if (size <= maxFileMegabytes * 1e6) return seen.content(file);
      throw new Failure(
        `'${file}' is larger than ${maxFileMegabytes} MB`,
        "raise the limit with --maxFileSize:MEGABYTES",
      );
    },
    writeFile(file, content) {
      seen.isVolatile = true;
      fs.writeFileSync(file, content);
    },
    createDirectory(folder) {
      seen.isVolatile = true;
      fs.mkdirSync(folder, { recursive: true });
    },
    entryKind: seen.kind,
    listDirectory: seen.listing,
    realPath(file) {
      const real = realPaths.get(file) ?? seen.realPath(file);
      realPaths.set(file, real);
      return real;
    },
    environmentVariable: (name) => environment.get(name) ?? seen.variable(name),
    runCommand(command, input, directory) {
      seen.isVolatile = true;
      const joined = process.platform === "win32" ? `(${command}) 2>&1` : `exec 2>&1\n${command}`;
      const { stdout, status, error } = spawnSync(joined, {
        shell: true,
        cwd: directory,
        input: Buffer.from(input, "latin1"),
        env: { ...process.env, ...Object.fromEntries(environment) },
        maxBuffer: maxFileMegabytes * 1e6,
      });
      return { output: stdout?.toString("latin1") ?? errorMessage(error), exitCode: status ?? -1 };
    },
    print: (text) => print(Buffer.from(text, "latin1")),
    now() {
      bundle?.compilerPaused();
      return Date.now();
    },
  };
}
