/** Builds a project's programs for one target. */
import fs from "node:fs";
import path from "node:path";
import { annotate } from "../../installers/github/annotations.ts";
import type { BuiltProgram } from "../../installers/payload.ts";
import { resourceLinkInput } from "../../installers/pe/link-input.ts";
import { resourcesOf } from "../../installers/pe/resources.ts";
import type { Program, Project } from "../../installers/project.ts";
import { isFile, writeFileAtomically } from "../../support/files.ts";
import type { Profile } from "../../targets/profile.ts";
import { build } from "../api.ts";
import type { Message, PrintableMessage } from "../messages.ts";
import { printMessage } from "../reporter.ts";

export interface BuildRequest {
  release?: boolean;
  offline?: boolean;
  /** These come last, so they override the project's. */
  flags?: readonly string[];
}

/** An unchanged file is left alone, so that the build stays up to date. */
function writeResources(project: Project, program: Program, profile: Profile, folder: string): string {
  const { extension, bytes } = resourceLinkInput(resourcesOf(project, program), profile);
  const file = path.join(folder, "resources", program.executable + extension);
  if (!isFile(file) || !bytes.equals(fs.readFileSync(file))) writeFileAtomically(file, bytes);
  return file;
}

/** Gathers a project's messages. For the command, they are printed too, and in GitHub Actions become annotations. */
export class Messages {
  readonly all: Message[] = [];

  constructor(
    private readonly project: Project,
    readonly prints: boolean,
  ) {}

  /** For one that has been printed already. */
  add(added: Message): void {
    this.all.push(added);
    const { severity, message, notes, file, line = 1, column = 1 } = added;
    const place = file === undefined ? undefined : { file: path.resolve(this.project.folder, file), line, column };
    if (this.prints && severity !== "hint") annotate(severity, [message, ...notes].join("\n"), place);
  }

  report(message: PrintableMessage): void {
    if (this.prints) printMessage(message);
    this.add(message);
  }
}

/** Builds into `build/TARGET/`. Undefined if a program failed to compile. */
export async function buildPrograms(
  project: Project,
  profile: Profile,
  request: BuildRequest,
  messages: Messages,
): Promise<BuiltProgram[] | undefined> {
  const folder = path.join(project.folder, "build", profile.name);
  const forWindows = profile.os === "windows";
  const built: BuiltProgram[] = [];
  for (const program of project.programs) {
    const file = path.join(folder, program.executable + (forWindows ? ".exe" : ""));
    const { ok, diagnostics, dynamicLibraries } = await build({
      file: program.main,
      target: profile.name,
      cwd: project.folder,
      print: messages.prints,
      linkInputs: forWindows ? [writeResources(project, program, profile, folder)] : [],
      flags: [
        `--app:${program.app}`,
        ...(request.release ? ["-d:release"] : []),
        ...(request.offline ? ["--offline"] : []),
        ...program.flags,
        ...(request.flags ?? []),
        `-o:${file}`,
      ],
    });
    for (const diagnostic of diagnostics) messages.add(diagnostic);
    if (!ok) return undefined;
    built.push({ file, dynamicLibraries });
  }
  return built;
}
