import type { Reuse } from "../../compiler/result.ts";
import type { ChildProcess } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../../support/failure.ts";
import { finishOf, startProcess } from "../../support/processes.ts";
import { type Outcome, runBuild } from "../build/build.ts";
import { Observations, stillHold } from "../build/observations.ts";
import { parseCommandLine } from "../options/command-line.ts";
import type { Request } from "../options/configure.ts";
import { makeMessage } from "../messages.ts";
import { printMessage, Reporter, write } from "../reporter.ts";
import { leavingInterruptsTo } from "../signals.ts";
import type { Command } from "./command.ts";

const optionsHelp = `Options (a value follows ':' or '='; Nim's spellings all work):
  --target:NAME          what to build for; see 'nimts targets'. -d:mingw, --os, --cpu and --cc choose one too
  -d:NAME[=VALUE]        define a symbol; -d:release optimises, and -d:danger also drops run-time checks
  -o:FILE, --outdir:DIR  where the result goes
  --app:KIND             console, gui, lib, staticlib or addon
  --path:DIR             also look for modules there; --path:PREFIX:DIR maps an import prefix
  --passC:FLAGS, --passL:FLAGS   for the C compiler and the linker, in GNU's or Microsoft's dialect
  --opt:none|speed|size, --mm:orc|arc, --threads:on|off, --checks:on|off, --debugger:native
  --stackTrace:on|off|inline|native
  -r                     run the program, with the arguments that follow the file
  --watch                build again whenever something that was read changes
  --compileOnly          stop after writing the C and compile_commands.json
  --nimcache:DIR, -f     where the build cache is; build without it
  --launcher:ccache      wrap the C compiler
  --winsysroot:DIR       use Microsoft's SDK with clang-cl
  --offline              never download
  --json, --timings, --listCmd, --hints:off, --warnings:off

docs/flags.md lists them all.`;

const describeReuse = (reuse: Reuse): string =>
  "obstacle" in reuse
    ? `checked and generated everything, because ${reuse.obstacle}`
    : `checked ${reuse.checked} of ${reuse.bodies} bodies, and generated ${reuse.generated} of ${reuse.routines} routines`;

function summarize({ ok, job, output, upToDate }: Outcome, reporter: Reporter, seconds: number): void {
  const { json, timings, toStdout, colors } = reporter.session;
  if (json) {
    const extra = timings ? { timings: reporter.timings, reuse: reporter.reuse } : {};
    write(
      1,
      `${JSON.stringify({ ok, output, target: job?.profile.name, diagnostics: reporter.diagnostics, ...extra })}\n`,
    );
    return;
  }
  if (timings) {
    const rows = Object.entries({ ...reporter.timings, total: seconds * 1000 });
    write(2, rows.map(([phase, time]) => `${phase.padEnd(12)}${time.toFixed(0).padStart(7)} ms\n`).join(""));
    if (reporter.reuse) write(2, `${describeReuse(reporter.reuse)}\n`);
  }
  if (!ok || !job || !reporter.isTalkative || job.command === "r" || job.settings.messages.get("successx") === "off")
    return;
  const shown = path.relative(job.cwd, output ?? job.options.mainFile);
  const what = job.command === "check" ? "has no errors" : upToDate ? "is up to date" : "was built";
  const how = `${job.profile.name}, ${job.settings.isRelease ? "release" : "debug"}, ${seconds.toFixed(2)} s`;
  const file = shown.startsWith("..") ? path.resolve(job.cwd, shown) : shown;
  printMessage(makeMessage("hint", `${file} ${what} (${how}) [SuccessX]`), toStdout ? 1 : 2, colors);
}

/** Starts the program that was built, if that was asked for. */
async function start({ ok, job, output }: Outcome, args: readonly string[]): Promise<ChildProcess | undefined> {
  if (!ok || !job || !output || (job.command !== "r" && !job.settings.session.run)) return undefined;
  if (job.settings.compileOnly || job.settings.noLinking) return undefined;
  if (job.style.app === "lib" || job.style.app === "staticlib") throw new UsageError("a library cannot be run");
  const { command, env } = await (await import("../run-program.ts")).launchFor(output, job.profile);
  return startProcess([...command, ...args], {
    env: { ...env, ...Object.fromEntries(job.settings.environment) },
    inherit: true,
  });
}

/** Waits until an answer that the build got is no longer true. Polling works on every file system. */
async function nextChange(seen: Observations): Promise<void> {
  const observations = seen.all;
  for (let pause = 150; ;) {
    await sleep(pause);
    const began = Date.now();
    if (!stillHold(observations)) return sleep(50);
    pause = Math.max(150, 10 * (Date.now() - began));
  }
}

async function run(command: Request["command"], args: readonly string[]): Promise<number> {
  const request = { ...parseCommandLine(args, command === "r"), command, cwd: process.cwd() };
  for (let began = 0; ; began = process.uptime()) {
    const [reporter, seen] = [new Reporter(true), new Observations()];
    if (began === 0) reporter.timings["start-up"] = process.uptime() * 1000;
    const outcome = await runBuild(request, reporter, seen);
    summarize(outcome, reporter, process.uptime() - began);
    const child = await start(outcome, request.programArguments);
    const finished = child && finishOf(child);
    if (!reporter.session.watch) {
      if (!finished) return outcome.ok ? 0 : 1;
      return (await import("../run-program.ts")).exitCodeOf(await leavingInterruptsTo(finished));
    }
    if (!reporter.session.json) write(2, "Watching for changes; Ctrl-C stops.\n");
    await Promise.all([finished, nextChange(seen).then(() => child?.kill("SIGKILL"))]);
  }
}

function commandFor(name: Request["command"], usage: string, example: string): Command {
  return { help: `${usage}\n\n${optionsHelp}\n\nExample:\n  ${example}`, run: (args) => run(name, args) };
}

export const compile = commandFor(
  "c",
  "Usage: nimts c [options] FILE\n\nBuilds a program or a library, and downloads the C toolchain first if need be.",
  "nimts c --target=win64-mingw -d:release app.nim",
);

export const compileAndRun = commandFor(
  "r",
  "Usage: nimts r [options] FILE [ARGUMENTS]\n\nBuilds a program in the cache and runs it, through Wine where it is for Windows and this is not.",
  "nimts r --target=win64-mingw app.nim input.txt",
);

export const check = commandFor(
  "check",
  "Usage: nimts check [options] FILE\n\nReports a program's faults, and builds nothing.",
  "nimts check --target=win64-msvc --json app.nim",
);
