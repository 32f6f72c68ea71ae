import type { Command } from "./command.ts";

export interface CommandEntry {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** One line for `nimts --help`. */
  readonly summary: string;
  /** A command's code, and the packages that it imports, load only when it is run. */
  load(): Promise<{ command: Command }>;
}

const compiling = (name: "compile" | "compileAndRun" | "check") => async () => ({
  command: (await import("./compile.ts"))[name],
});

export const commands: readonly CommandEntry[] = [
  { name: "c", aliases: ["compile", "cc"], summary: "build a program or a library", load: compiling("compile") },
  { name: "r", aliases: ["run"], summary: "build a program and run it", load: compiling("compileAndRun") },
  { name: "check", summary: "report a program's faults without building it", load: compiling("check") },
  { name: "targets", summary: "list the targets, and say which can build here", load: () => import("./targets.ts") },
  { name: "sysroot", summary: "install, verify and remove C toolchains", load: () => import("./sysroot.ts") },
  { name: "doctor", summary: "say what is missing, and how to get it", load: () => import("./doctor.ts") },
  { name: "wintypes", summary: "generate Nim bindings from Windows headers", load: () => import("./wintypes.ts") },
  { name: "init", summary: "write a nimts.json for a project", load: () => import("./init.ts") },
  { name: "build", summary: "build a project for all its targets", load: () => import("./build.ts") },
  { name: "package", summary: "make a project's installers and archives", load: () => import("./package.ts") },
  { name: "ci", summary: "write a GitHub Actions workflow, or print its matrix", load: () => import("./ci.ts") },
  { name: "release", summary: "upload the packages to a GitHub release", load: () => import("./release.ts") },
];
