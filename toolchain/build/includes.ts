import path from "node:path";
import { sha256 } from "../../support/files.ts";
import { spellingsOf } from "./spelling.ts";
import type { Workshop } from "./workshop.ts";

/** What a C file includes, as far as can be told without a preprocessor. */
export interface Includes {
  /** Covers the file, the project's headers that it reaches, and where each name was found. */
  readonly digest: string;
  /** Names that only Windows would find, and the headers that they mean. */
  readonly misspelled: ReadonlyMap<string, string>;
  /** From `#pragma comment(lib, ...)`. */
  readonly libraries: readonly string[];
}

interface Directives {
  readonly digest: string;
  readonly includes: readonly { name: string; quoted: boolean }[];
  readonly libraries: readonly string[];
}

export class IncludeScanner {
  private readonly files = new Map<string, Directives>();
  private readonly warned = new Set<string>();

  constructor(private readonly workshop: Workshop) {}

  private directivesOf(file: string): Directives {
    let directives = this.files.get(file);
    if (!directives) {
      const bytes = this.workshop.seen.content(file) ?? Buffer.alloc(0);
      const text = bytes.toString("latin1");
      directives = {
        digest: sha256(bytes),
        includes: [...text.matchAll(/#[ \t]*include[ \t]*([<"])([^>"\n]+)/g)].map(([, opening, name]) => ({
          name: Buffer.from(name, "latin1").toString(),
          quoted: opening === '"',
        })),
        libraries: [...text.matchAll(/^[ \t]*#[ \t]*pragma[ \t]+comment[ \t]*\([ \t]*lib[ \t]*,[ \t]*"([^"]+)"/gm)].map(
          ([, name]) => name.replace(/\.lib$/i, ""),
        ),
      };
      this.files.set(file, directives);
    }
    return directives;
  }

  private findMisspelled(name: string, folders: readonly string[]): string | undefined {
    for (const folder of folders) {
      const found = spellingsOf(folder, name, this.workshop.seen);
      if (found.length === 1) return found[0];
      if (found.length === 0) continue;
      // The directive may be in a branch that is not compiled, so the C compiler has the last word.
      if (!this.warned.has(name)) this.workshop.reporter.warn(`the header '${name}' could be ${found.join(" or ")}`);
      this.warned.add(name);
      break;
    }
    return undefined;
  }

  scan(source: string, userFolders: readonly string[]): Includes {
    const { toolchain, seen, mendsNames } = this.workshop;
    const isSystem = (file: string) => toolchain.includeFolders.some((folder) => file.startsWith(folder + path.sep));
    const entersSystem = mendsNames && toolchain.headersIgnoreCase;
    const reached = new Set([source]);
    const misspelled = new Map<string, string>();
    const [facts, libraries]: string[][] = [[], []];
    for (const file of reached) {
      const directives = this.directivesOf(file);
      facts.push(directives.digest);
      libraries.push(...directives.libraries);
      for (const { name, quoted } of directives.includes) {
        const folders = [...(quoted ? [path.dirname(file)] : []), ...userFolders, ...toolchain.includeFolders];
        let header = folders.map((folder) => path.resolve(folder, name)).find((found) => seen.kind(found) === "file");
        if (header === undefined && mendsNames) {
          header = this.findMisspelled(name, folders);
          if (header !== undefined) misspelled.set(name, header);
        }
        facts.push(header ?? "");
        if (header !== undefined && (entersSystem || !isSystem(header))) reached.add(header);
      }
    }
    return { digest: sha256(facts.join("\n")), misspelled, libraries };
  }
}

/** Headers that forward from each misspelled name to the real file, by path, and the folder to search for them. */
export function forwardingHeaders(misspelled: Includes["misspelled"], cacheFolder: string) {
  const relative = [...misspelled].filter(([name]) => !path.isAbsolute(name));
  const root = path.join(cacheFolder, "include", sha256(JSON.stringify(relative)).slice(0, 12));
  // Deep enough that no `..` in a name climbs out.
  const depth = Math.max(0, ...relative.map(([name]) => name.split(/\.\.[\\/]/).length - 1));
  const folder = path.join(root, "up/".repeat(depth));
  const directive = (header: string) => (header.includes('"') ? `#include <${header}>\n` : `#include "${header}"\n`);
  // clang-cl turns backslashes into slashes before it looks; gcc does not.
  const files = relative.flatMap(([name, header]) =>
    [name, name.replaceAll("\\", "/")].map((spelling) => [path.join(folder, spelling), directive(header)] as const),
  );
  return { folder, files: new Map(files.filter(([file]) => file.startsWith(root + path.sep))) };
}
