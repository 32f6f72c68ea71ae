/** Reads which DLLs a program or a DLL imports. */
import fs from "node:fs";
import { Format, NtExecutable } from "pe-library";
import { errorMessage, Failure } from "../../support/failure.ts";
import type { Cpu } from "../../targets/profile.ts";

export const machines: Record<Cpu, number> = { i386: 0x14c, amd64: 0x8664, arm64: 0xaa64 };

/** Each table's descriptors: their size, and where in one the address of the DLL's name is. */
const tables = [
  { directory: Format.ImageDirectoryEntry.Import, size: 20, nameAt: 12 },
  { directory: Format.ImageDirectoryEntry.DelayImport, size: 32, nameAt: 4 },
];

function importsOf(image: NtExecutable): string[] {
  const sections = image.getAllSections();
  const from = (address: number): Buffer => {
    const section = sections.findLast(({ info }) => info.virtualAddress <= address);
    if (!section?.data) throw new RangeError("an address is outside every section");
    return Buffer.from(section.data, address - section.info.virtualAddress);
  };
  return tables.flatMap(({ directory, size, nameAt }) => {
    const { virtualAddress } = image.newHeader.optionalHeaderDataDirectory.get(directory);
    const names: string[] = [];
    if (virtualAddress === 0) return names;
    const table = from(virtualAddress);
    for (let offset = nameAt; table.readUInt32LE(offset) !== 0; offset += size) {
      const text = from(table.readUInt32LE(offset));
      names.push(text.toString("utf8", 0, text.indexOf(0)));
    }
    return names;
  });
}

export function readImports(file: string): { machine: number; imports: string[] } {
  const bytes = fs.readFileSync(file);
  try {
    // pe-library refuses an image with a symbol table, which MinGW's have. It is not needed here.
    bytes.writeUInt32LE(0, bytes.readUInt32LE(0x3c) + 12);
    const image = NtExecutable.from(bytes, { ignoreCert: true });
    return { machine: image.newHeader.fileHeader.machine, imports: importsOf(image) };
  } catch (error) {
    throw new Failure(`'${file}' is not a whole Windows program or DLL (${errorMessage(error)})`);
  }
}
