import fs from "node:fs";
import path from "node:path";
import { decodeText } from "../../support/files.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import type { PackageInput } from "../payload.ts";
import type { Signer } from "../sign.ts";
import { stage } from "../staging.ts";
import { runTool, type Tool } from "../tools.ts";
import { nsisScript } from "./script.ts";

/** The licence page shows RTF, or plain text that has Windows' line ends. */
function licensePage(file: string): Buffer {
  const bytes = fs.readFileSync(file);
  if (bytes.toString("latin1", 0, 5) === "{\\rtf") return bytes;
  return Buffer.from(`\uFEFF${decodeText(bytes).replaceAll("\n", "\r\n")}`, "utf16le");
}

export function buildNsis(input: PackageInput, output: string, makensis: Tool, sign?: Signer): Promise<void> {
  return withScratchFolder(async (folder) => {
    const kilobytes = Math.ceil(stage(input, folder) / 1024);
    if (input.project.license) fs.writeFileSync(path.join(folder, "license"), licensePage(input.project.license));
    fs.writeFileSync(path.join(folder, "setup.nsi"), `\uFEFF${nsisScript(input, kilobytes)}`);
    const compile = (...defines: string[]) => runTool(makensis, ["-V2", "-NOCONFIG", ...defines, "setup.nsi"], folder);
    if (sign) {
      // The uninstaller exists only inside a run of makensis: one run hands it out, and the next takes it back signed.
      const copy = process.platform === "win32" ? "copy /y" : "cp";
      await compile(`-DUninstallerCommand=${copy} "%1" uninstaller.exe`);
      await sign(path.join(folder, "uninstaller.exe"));
      await compile(`-DUninstallerCommand=${copy} uninstaller.exe "%1"`);
    } else await compile();
    fs.copyFileSync(path.join(folder, "setup.exe"), output);
    await sign?.(output);
  });
}
