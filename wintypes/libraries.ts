/** Headers do not say which DLL exports a function. The target's import libraries do. */
import fs from "node:fs";
import path from "node:path";
import { namesIn } from "../support/files.ts";

/** Libraries that gather other DLLs' functions for one app model, or that serve drivers. */
const umbrella = /^(lib)?(api-|ext-|mincore|onecore|windowsapp|windowscoreheadless|kernelbase|ntoskrnl|vertdll)/i;

/** Where several DLLs export a name, the classic home wins. */
const preferred = ["kernel32", "user32", "gdi32", "advapi32", "shell32", "ole32", "oleaut32", "ws2_32", "msvcrt"];

function readPart(descriptor: number, position: number, length: number): Buffer {
  const buffer = Buffer.alloc(length);
  return buffer.subarray(0, fs.readSync(descriptor, buffer, 0, length, position));
}

/** The wanted symbols that an archive imports, and from which DLL. Its first member is its index of symbols. */
function importsOf(file: string, wanted: ReadonlySet<string>): { dll: string; symbols: string[] } | undefined {
  const descriptor = fs.openSync(file, "r");
  try {
    const header = readPart(descriptor, 0, 68).toString("latin1");
    if (!header.startsWith("!<arch>\n/ ")) return undefined;
    const size = Number(header.slice(56, 66));
    const index = readPart(descriptor, 68, size).toString("latin1");
    // x86 puts an underscore before a name, and the size of its arguments after it.
    const symbols = [...index.matchAll(/__imp_(\w+)(@\d+)?\0/g)]
      .map(([, name]) => (wanted.has(name) ? name : name.replace(/^_/, "")))
      .filter((name) => wanted.has(name));
    if (symbols.length === 0) return undefined;
    const members = readPart(descriptor, 68 + size, 1 << 18).toString("latin1");
    const dll = /\0([\w.-]+\.(?:dll|drv|cpl|ocx))\0/i.exec(members)?.[1];
    return dll ? { dll: dll.toLowerCase(), symbols } : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The DLL of each symbol that some import library in `folders` has. */
export function findLibraries(folders: readonly string[], wanted: ReadonlySet<string>): Map<string, string> {
  if (wanted.size === 0) return new Map();
  const libraries = folders.flatMap((folder) =>
    namesIn(folder)
      .filter((name) => /\.(a|lib)$/i.test(name) && !umbrella.test(name))
      .flatMap((name) => importsOf(path.join(folder, name), wanted) ?? []),
  );
  const rank = ({ dll }: { dll: string }) => preferred.indexOf(path.parse(dll).name) + 1 || preferred.length + 1;
  libraries.sort((left, right) => rank(left) - rank(right) || right.symbols.length - left.symbols.length);
  return new Map(libraries.reverse().flatMap(({ dll, symbols }) => symbols.map((symbol) => [symbol, dll] as const)));
}
