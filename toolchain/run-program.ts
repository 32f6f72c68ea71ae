import { spawnSync } from "node:child_process";
import os from "node:os";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFile, nimtsHome, writeFileAtomically } from "../support/files.ts";
import { withLock } from "../support/lock.ts";
import { describeExit, type Environment, findProgram, type Finished, runProcess } from "../support/processes.ts";
import type { Profile } from "../targets/profile.ts";
import { write } from "./reporter.ts";

export const wineHint = "install it; on Debian: apt-get install --no-install-recommends wine wine64";

export const findWine = (): string | undefined => findProgram("wine") ?? findProgram("wine64");

/**
 * The command that starts Wine. Debian's Wine has no preloader to reserve the fixed addresses of Windows, so once in
 * some thousands of starts Linux puts the heap there, and Wine exits with 1 and no message. Fixed addresses prevent
 * that. A container may forbid them.
 */
export function wineCommand(wine: string): string[] {
  const fixedAddresses = ["setarch", "--addr-no-randomize"];
  const isAllowed = spawnSync(fixedAddresses[0], [fixedAddresses[1], "true"]).status === 0;
  return isAllowed ? [...fixedAddresses, wine] : [wine];
}

/** Wine's environment. Unless `WINEPREFIX` names one, nimts sets up a prefix of its own, as Windows 10. */
export async function wineEnvironment(wine: string): Promise<Environment> {
  const { WINEPREFIX, WINEDEBUG = "-all", LC_ALL, LC_CTYPE, LANG } = process.env;
  // Wine decodes arguments and file names by the locale.
  const locale = /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || "") ? {} : { LC_ALL: "C.UTF-8" };
  const env = { ...locale, WINEDEBUG, WINEPREFIX: WINEPREFIX || path.join(nimtsHome(), "wine") };
  const marker = path.join(env.WINEPREFIX, "nimts-ready");
  const setUp = async () => {
    if (isFile(marker)) return;
    write(2, `Setting up Wine in ${env.WINEPREFIX}\n`);
    // Without the overrides, Wine would offer to download .NET and a browser engine.
    const overrides = { ...env, WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=" };
    const finished = await runProcess([...wineCommand(wine), "winecfg", "-v", "win10"], { env: overrides });
    if (finished.code !== 0) throw new Failure(`Wine ${describeExit(finished)}\n${finished.stderr.toString()}`.trim());
    writeFileAtomically(marker, "");
  };
  if (!WINEPREFIX && !isFile(marker)) await withLock(env.WINEPREFIX, () => {}, setUp);
  return env;
}

/** The command and environment that run a target's program on this machine. */
export async function launchFor(program: string, profile: Profile): Promise<{ command: string[]; env?: Environment }> {
  if (profile.cpu === "arm64" && process.arch !== "arm64") {
    throw new Failure(`'${program}' was built, but this machine cannot run ARM64 programs`);
  }
  if (profile.os !== "windows" || process.platform === "win32") return { command: [program] };
  const wine = findWine();
  if (!wine) throw new Failure(`'${program}' was built, but running it here needs Wine`, wineHint);
  return { command: [...wineCommand(wine), program], env: await wineEnvironment(wine) };
}

/** An exit code as a shell gives it. */
export function exitCodeOf({ code, signal }: Finished): number {
  return signal ? 128 + os.constants.signals[signal] : (code ?? 1);
}
