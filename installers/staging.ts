import fs from "node:fs";
import path from "node:path";
import type { PackageInput } from "./payload.ts";
import { readIcon } from "./pe/icon.ts";

/**
 * Copies the payload into `folder` as `file0`, `file1`, … and the icon as `icon.ico`. The tools then meet no name
 * that they could take for a wildcard or a variable. Returns the payload's size in bytes.
 */
export function stage({ project, files }: PackageInput, folder: string): number {
  const icon = readIcon(project);
  if (icon) fs.writeFileSync(path.join(folder, "icon.ico"), icon);
  let size = 0;
  files.forEach(({ source }, index) => {
    fs.copyFileSync(source, path.join(folder, `file${index}`), fs.constants.COPYFILE_FICLONE);
    size += fs.statSync(source).size;
  });
  return size;
}
