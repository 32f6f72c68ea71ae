import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure } from "../../support/failure.ts";
import { removeTree } from "../../support/files.ts";
import { describeExit, runProcess, showCommand } from "../../support/processes.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import type { CToolchain } from "../../sysroots/c-toolchain.ts";
import type { Dialect } from "../../targets/dialect.ts";
import { dialects } from "../../targets/dialects.ts";
import type { Job } from "../options/job.ts";
import { type Reporter, write } from "../reporter.ts";
import type { Observations } from "./observations.ts";
import { decodeToolOutput } from "./tool-output.ts";

/** cmd.exe, which runs wrappers that are batch files, takes 8191 characters. */
const longestCommandLine = 8000;

export interface ToolCall {
  /** For messages: "the linker". */
  readonly role: string;
  /** The program and the arguments that must stay on the command line. */
  readonly tool: readonly string[];
  readonly args: readonly string[];
  /** What it makes. A response file goes beside it. */
  readonly product: string;
  /** The file that it works on, for messages. */
  readonly subject: string;
}

/** What the steps from C to a program share. */
export class Workshop {
  readonly dialect: Dialect;

  constructor(
    readonly job: Job,
    readonly toolchain: CToolchain,
    /** The build's cache folder, which this process has locked. */
    readonly folder: string,
    readonly seen: Observations,
    readonly reporter: Reporter,
  ) {
    this.dialect = dialects[job.profile.dialect];
  }

  /** Whether names must be matched as Windows would, on a host that does not. */
  get mendsNames(): boolean {
    return this.job.profile.os === "windows" && process.platform !== "win32";
  }

  /** Lends `work` an empty folder for a linker's output. LLVM's tools cannot write where the path has a `%`. */
  withOutputFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
    if (this.folder.includes("%")) {
      const systemWide = process.platform === "win32" ? path.join(process.env.SystemRoot ?? "", "Temp") : "/tmp";
      return withScratchFolder(work, os.tmpdir().includes("%") ? systemWide : undefined);
    }
    const folder = path.join(this.folder, "link");
    removeTree(folder);
    return work(folder);
  }

  /** Runs a tool in the user's folder, since relative paths in `passC` and `passL` start there. */
  async run({ role, tool, args, product, subject }: ToolCall): Promise<void> {
    const { cwd, settings } = this.job;
    fs.mkdirSync(path.dirname(product), { recursive: true });
    fs.rmSync(product, { force: true });
    let command = [...tool, ...args];
    if (settings.session.listCommands) write(2, `${showCommand(command)}\n`);
    if (command.join('" "').length > longestCommandLine) {
      fs.writeFileSync(`${product}.rsp`, this.dialect.responseFile(args));
      command = [...tool, `@${product}.rsp`];
    }
    const env = { ...this.toolchain.env, ...Object.fromEntries(settings.environment) };
    const finished = await runProcess(command, { cwd, env });
    const lines = (await decodeToolOutput(Buffer.concat([finished.stdout, finished.stderr]))).split(/\r?\n/);
    // cl starts with the name of its source.
    const output = lines.filter((line) => line.trim() !== "" && line !== path.basename(subject)).slice(0, 60);
    if (finished.code === 0 && fs.existsSync(product)) {
      // Microsoft's tools are localised, but their codes are not.
      const warnings = output.filter((line) => /warning|\b(LNK4|D9)\d{3}\b/i.test(line));
      if (warnings.length > 0) this.reporter.warn([`${role} says:`, ...warnings].join("\n"));
      return;
    }
    const ending = finished.code === 0 ? "wrote nothing" : describeExit(finished);
    const isFull = output.some((line) => line.includes("No space left"));
    throw new Failure(
      [`${role} ${ending} on ${subject}`, ...output].join("\n"),
      isFull ? "the disk is full; free some space and try again" : `the command was: ${showCommand(command)}`,
    );
  }
}
