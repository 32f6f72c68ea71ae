/** Reads which DLLs a program or a DLL imports. */
import { Format, type NtExecutable } from "pe-library";
import type { Cpu } from "../../targets/profile.ts";
import { inspectImage } from "./image.ts";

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
  return inspectImage(file, (image) => ({ machine: image.newHeader.fileHeader.machine, imports: importsOf(image) }));
}
