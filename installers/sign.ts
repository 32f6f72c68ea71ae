/** Authenticode signing. The password travels in the environment or a private file, never as an argument. */
import fs from "node:fs";
import path from "node:path";
import { isFile } from "../support/files.ts";
import { findProgram } from "../support/processes.ts";
import { withScratchFolder } from "../support/scratch.ts";
import type { Project, Signing } from "./project.ts";
import { runTool, type Tool } from "./tools.ts";

/** Signs a file in place. */
export type Signer = (file: string) => Promise<void>;

function commandSigner({ folder, failure }: Project, [program, ...args]: string[], password?: string): Signer {
  const found = findProgram(path.basename(program) === program ? program : path.resolve(folder, program));
  if (!found) throw failure(["sign", "command", 0], `names no program: ${program}`);
  return async (file) => {
    const filled = args.map((argument) => argument.replaceAll("{file}", () => file));
    await runTool({ path: found, env: {} }, filled, folder, password);
  };
}

function certificateSigner(project: Project, signing: Signing, osslsigncode: Tool, password?: string): Signer {
  const { certificate = "", key, timestampUrl } = signing;
  return (file) =>
    withScratchFolder(async (folder) => {
      // With no password given, osslsigncode would wait at a prompt for an encrypted key.
      fs.writeFileSync(path.join(folder, "password"), `${password ?? ""}\n`, { mode: 0o600 });
      const signed = path.join(folder, `signed${path.extname(file)}`);
      const args = [
        ...["sign", "-h", "sha256", "-readpass", "password", "-n", project.name],
        ...(key ? ["-certs", certificate, "-key", key] : ["-pkcs12", certificate]),
        ...(project.homepage ? ["-i", project.homepage] : []),
        ...(timestampUrl ? ["-ts", timestampUrl] : []),
        ...["-in", file, "-out", signed],
      ];
      await runTool(osslsigncode, args, folder, password);
      fs.copyFileSync(signed, file);
    });
}

/** The project's signer, if it has one. What it lacks is reported now, before anything is built. */
export async function signerFor(project: Project, osslsigncode: () => Promise<Tool>): Promise<Signer | undefined> {
  const { sign } = project;
  if (!sign) return undefined;
  const password = process.env[sign.passwordVariable ?? "NIMTS_SIGN_PASSWORD"];
  const hint = "to package without signing, pass --no-sign";
  if (sign.passwordVariable && password === undefined) {
    throw project.failure(["sign", "passwordVariable"], "names an environment variable that is not set", hint);
  }
  if (sign.command) return commandSigner(project, sign.command, password);
  for (const field of ["certificate", "key"] as const) {
    const file = sign[field];
    if (file && !isFile(file)) throw project.failure(["sign", field], `names no file: ${file}`, hint);
  }
  return certificateSigner(project, sign, await osslsigncode(), password);
}
