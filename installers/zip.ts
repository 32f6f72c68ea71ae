import fs from "node:fs";
import { Zip, ZipDeflate } from "fflate";
import { Failure } from "../support/failure.ts";
import type { PackageInput } from "./payload.ts";

/** The earliest time that a zip file holds. With it, the same files give the same archive. */
const fixedTime = new Date(1980, 0, 1, 12);
const unix = 3;

/** The files, inside one folder that is named after the product. */
export function buildZip({ project, files }: PackageInput, output: string): void {
  const size = files.reduce((sum, file) => sum + fs.statSync(file.source).size, 0);
  if (files.length >= 2 ** 16 || size >= 2 ** 32) throw new Failure("a zip package holds under 65,536 files and 4 GB");
  const descriptor = fs.openSync(output, "w");
  try {
    const archive = new Zip((error, chunk) => {
      if (error) throw error;
      fs.writeFileSync(descriptor, chunk);
    });
    for (const file of files) {
      const entry = new ZipDeflate(`${project.folderName}/${file.path}`, { level: 9 });
      const mode = fs.statSync(file.source).mode & 0o100 ? 0o100755 : 0o100644;
      archive.add(Object.assign(entry, { mtime: fixedTime, os: unix, attrs: mode * 2 ** 16 }));
      entry.push(fs.readFileSync(file.source), true);
    }
    archive.end();
  } finally {
    fs.closeSync(descriptor);
  }
}
