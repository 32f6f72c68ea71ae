/** Opens programs and DLLs for reading. */
import fs from "node:fs";
import { NtExecutable, NtExecutableResource, Resource } from "resedit";
import { errorMessage, Failure } from "../../support/failure.ts";

export function inspectImage<T>(file: string, inspect: (image: NtExecutable) => T): T {
  const bytes = fs.readFileSync(file);
  try {
    // pe-library refuses an image with a symbol table, which MinGW's have. It is not needed here.
    bytes.writeBigUInt64LE(0n, bytes.readUInt32LE(0x3c) + 12);
    return inspect(NtExecutable.from(bytes, { ignoreCert: true }));
  } catch (error) {
    throw new Failure(`'${file}' is not a whole Windows program or DLL (${errorMessage(error)})`);
  }
}

/** The file's version and language, where it has version information that can be read. */
export function readFileVersion(file: string): { version: string; language: number } | undefined {
  return inspectImage(file, (image) => {
    try {
      const [information] = Resource.VersionInfo.fromEntries(NtExecutableResource.from(image, true).entries);
      const { fileVersionMS, fileVersionLS } = information.fixedInfo;
      const version = [fileVersionMS, fileVersionLS].flatMap((pair) => [pair >>> 16, pair & 0xffff]).join(".");
      return { version, language: information.getAvailableLanguages()[0]?.lang ?? 0 };
    } catch {
      return undefined;
    }
  });
}
