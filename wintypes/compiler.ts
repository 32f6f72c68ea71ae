/** The little that the generator asks of a target's C compiler. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { type Environment, runProcess } from "../support/processes.ts";
import { withScratchFolder } from "../support/scratch.ts";
import type { Profile } from "../targets/profile.ts";
import type { Cpu } from "./metadata.ts";

export interface ToolResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

export interface CCompiler {
  cpu: Cpu;
  /** The folders that hold its import libraries. */
  libraryFolders: readonly string[];
  /** The preprocessed text, with line markers. */
  preprocess(source: string): Promise<ToolResult>;
  /** Compiles without writing anything. */
  check(source: string): Promise<ToolResult>;
}

interface Toolchain {
  /** The program, and the arguments that select the target and its headers. */
  readonly compiler: readonly string[];
  readonly env?: Environment;
  readonly libraryFolders: readonly string[];
}

const cpuNames = { i386: "x86", amd64: "x64", arm64: "arm64" } as const;

const dialects = {
  gnu: { preprocess: ["-E", "-w"], check: ["-fsyntax-only", "-w"] },
  msvc: { preprocess: ["/nologo", "/E", "/w"], check: ["/nologo", "/Zs", "/w", "/std:c11"] },
};

/** `includeFolders` are searched before the target's own. */
export function cCompilerFor(profile: Profile, toolchain: Toolchain, includeFolders: string[] = []): CCompiler {
  if (profile.os !== "windows") {
    throw new Failure(`'${profile.name}' has no Windows headers`, "choose a Windows target, such as win64-mingw");
  }
  const run = (flags: string[], source: string) =>
    withScratchFolder(async (folder) => {
      fs.writeFileSync(path.join(folder, "probe.c"), source);
      const includes = includeFolders.map((include) => `-I${path.resolve(include)}`);
      const command = [...toolchain.compiler, ...includes, ...flags, "probe.c"];
      const { code, stdout, stderr } = await runProcess(command, { cwd: folder, env: toolchain.env });
      return { ok: code === 0, stdout: stdout.toString(), stderr: stderr.toString() };
    });
  const flags = dialects[profile.dialect];
  return {
    cpu: cpuNames[profile.cpu],
    libraryFolders: toolchain.libraryFolders,
    preprocess: (source) => run(flags.preprocess, source),
    check: (source) => run(flags.check, source),
  };
}
