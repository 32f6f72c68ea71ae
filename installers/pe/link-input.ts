/**
 * Puts resources in a form that a linker takes, so that no resource compiler is needed. Adding them to a linked
 * program instead would fail on a debug build, whose symbols follow its last section.
 */
import { NtExecutable, NtExecutableResource } from "pe-library";
import type { Cpu, Profile } from "../../targets/profile.ts";
import { machines } from "./imports.ts";
import type { ResourceEntry } from "./resources.ts";

/** The relocation that stores an address relative to the image's base. */
const imageRelative: Record<Cpu, number> = { i386: 7, amd64: 3, arm64: 2 };

/** Little-endian fields, each given as its size in bytes and its value. */
function fields(...values: [size: number, value: number][]): Buffer {
  const buffer = Buffer.alloc(values.reduce((sum, [size]) => sum + size, 0));
  values.reduce((offset, [size, value]) => buffer.writeUIntLE(value, offset, size), 0);
  return buffer;
}

/** A .res file starts with an empty resource. Ours all have numbers for their types and names. */
function resFile(entries: readonly ResourceEntry[]): Buffer {
  const empty = { type: 0, id: 0, lang: 0, bin: new ArrayBuffer(0) };
  const byNumber = 0xffff;
  return Buffer.concat(
    [empty, ...entries].flatMap(({ type, id, lang, bin }) => [
      fields([4, bin.byteLength], [4, 32], [2, byNumber], [2, Number(type)], [2, byNumber], [2, Number(id)]),
      fields([4, 0], [2, 0], [2, Number(lang)], [4, 0], [4, 0]),
      Buffer.from(bin),
      Buffer.alloc(-bin.byteLength & 3),
    ]),
  );
}

/** The offsets of the data entries under a directory of the resource tree. Each starts with its data's address. */
function dataEntries(section: Buffer, directory: number): number[] {
  const count = section.readUInt16LE(directory + 12) + section.readUInt16LE(directory + 14);
  return Array.from({ length: count }, (_, index) => section.readUInt32LE(directory + 20 + index * 8)).flatMap(
    (target) => (target >= 2 ** 31 ? dataEntries(section, target - 2 ** 31) : [target]),
  );
}

/** An object file of one section, `.rsrc`, with one symbol for its start. */
function objectFile(entries: readonly ResourceEntry[], cpu: Cpu): Buffer {
  const image = NtExecutable.createEmpty();
  const resources = NtExecutableResource.from(image);
  resources.entries.push(...entries);
  resources.outputResource(image);
  const [{ info, data }] = image.getAllSections();
  const section = Buffer.from(data ?? new ArrayBuffer(0));
  const relocations = dataEntries(section, 0).map((offset) => {
    section.writeUInt32LE(section.readUInt32LE(offset) - info.virtualAddress, offset);
    return fields([4, offset], [4, 0], [2, imageRelative[cpu]]);
  });
  const name = Buffer.from(".rsrc\0\0\0");
  const sectionAt = 60;
  const relocationsAt = sectionAt + section.length;
  const readableData = 0x40400040;
  const staticSymbol = 3;
  return Buffer.concat([
    fields([2, machines[cpu]], [2, 1], [4, 0], [4, relocationsAt + relocations.length * 10], [4, 1], [2, 0], [2, 0]),
    name,
    fields([4, 0], [4, 0], [4, section.length], [4, sectionAt], [4, relocationsAt], [4, 0]),
    fields([2, relocations.length], [2, 0], [4, readableData]),
    section,
    ...relocations,
    name,
    fields([4, 0], [2, 1], [2, 0], [1, staticSymbol], [1, 0]),
    fields([4, 4]),
  ]);
}

export function resourceLinkInput(
  entries: readonly ResourceEntry[],
  profile: Profile,
): { extension: string; bytes: Buffer } {
  return profile.dialect === "msvc"
    ? { extension: ".res", bytes: resFile(entries) }
    : { extension: ".o", bytes: objectFile(entries, profile.cpu) };
}
