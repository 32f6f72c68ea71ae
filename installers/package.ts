/** From one target's built programs to its packages. */
import fs from "node:fs";
import path from "node:path";
import type { Profile } from "../targets/profile.ts";
import { formatsFor, packageName } from "./dist.ts";
import { buildMsi, requireMsiVersion } from "./msi/build.ts";
import { buildNsis } from "./nsis/build.ts";
import { type BuiltProgram, gatherPayload } from "./payload.ts";
import type { PackageFormat, Project } from "./project.ts";
import { type Signer, signerFor } from "./sign.ts";
import type { Tool } from "./tools.ts";
import { buildZip } from "./zip.ts";

export interface PackagerOptions {
  formats: readonly PackageFormat[];
  /** Whether to sign, if the project says how. */
  sign: boolean;
  findTool(name: "makensis" | "wixl" | "osslsigncode"): Promise<Tool>;
  warn(message: string): void;
}

export class Packager {
  private constructor(
    private readonly project: Project,
    private readonly options: PackagerOptions,
    private readonly signer: Signer | undefined,
  ) {}

  /** Finds every tool now, so that a missing one is reported before anything is compiled. */
  static async prepare(project: Project, profiles: readonly Profile[], options: PackagerOptions): Promise<Packager> {
    const formats = profiles.flatMap((profile) => formatsFor(profile, options.formats));
    if (formats.includes("msi")) {
      requireMsiVersion(project);
      await options.findTool("wixl");
    }
    if (formats.includes("nsis")) await options.findTool("makensis");
    const signs = options.sign && profiles.some((profile) => profile.os === "windows");
    const signer = signs ? await signerFor(project, () => options.findTool("osslsigncode")) : undefined;
    return new Packager(project, options, signer);
  }

  /** Writes the packages into `folder`, and returns their names. */
  async package(
    profile: Profile,
    programs: readonly BuiltProgram[],
    toolchainFolders: readonly string[],
    folder: string,
  ): Promise<string[]> {
    const { project, options, signer } = this;
    // Copies are signed, so that the build's own outputs stay as it left them.
    const copies = programs.map((program) => {
      const file = path.resolve(folder, profile.name, path.basename(program.file));
      fs.cpSync(program.file, file);
      return { ...program, file };
    });
    const { files, warnings } = gatherPayload(project, profile, copies, toolchainFolders);
    for (const warning of warnings) options.warn(warning);
    if (profile.os === "windows") for (const { file } of copies) await signer?.(file);
    const input = { project, profile, files };
    const names: string[] = [];
    for (const format of formatsFor(profile, options.formats)) {
      const name = packageName(project, profile.name, format);
      const output = path.resolve(folder, name);
      if (format === "nsis") await buildNsis(input, output, await options.findTool("makensis"), signer);
      else if (format === "msi") await buildMsi(input, output, await options.findTool("wixl"), signer);
      else buildZip(input, output);
      names.push(name);
    }
    return names;
  }
}
