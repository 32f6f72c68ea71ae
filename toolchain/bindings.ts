/** Joins the wintypes generator to a target's toolchain. */
import path from "node:path";
import { Failure, UsageError } from "../support/failure.ts";
import { isFile } from "../support/files.ts";
import { findToolchain } from "../sysroots/toolchains.ts";
import { readBindings } from "../wintypes/bindings.ts";
import { type CCompiler, cCompilerFor } from "../wintypes/compiler.ts";
import type { Skipped } from "../wintypes/extract.ts";
import type { Metadata } from "../wintypes/metadata.ts";
import { writeBindings, writeStandardModule } from "../wintypes/nim/module.ts";
import { readStandardMetadata } from "../wintypes/standard.ts";
import { readMetadata, standardMetadataFile } from "../wintypes/storage.ts";
import { loadProfile } from "./targets.ts";

export interface WintypesOptions {
  /** One of the target's headers, or a path. Without it, the result is `std/wintypes` itself. */
  readonly header?: string;
  /** Names to take, in which `*` is any text and `?` one character. */
  readonly only?: readonly string[];
  /** The DLL that exports the functions. The default is what the import libraries say. */
  readonly dll?: string;
  /** The default is win64-mingw. */
  readonly target?: string;
  readonly offline?: boolean;
}

export interface WintypesResult {
  /** Nim source. */
  readonly module: string;
  readonly metadata: Metadata;
  readonly skipped: readonly Skipped[];
}

export async function compilerFor({ target = "win64-mingw", header, offline }: WintypesOptions): Promise<CCompiler> {
  const profile = await loadProfile(target, process.cwd());
  const includeFolders = header && isFile(header) ? [path.dirname(header)] : [];
  return cCompilerFor(profile, await findToolchain(profile, { offline }), includeFolders);
}

export function moduleOf(metadata: Metadata): string {
  return metadata.bindingsOf
    ? writeBindings(metadata, readMetadata(standardMetadataFile))
    : writeStandardModule(metadata);
}

export async function generate(options: WintypesOptions): Promise<WintypesResult> {
  const { header, only = [], dll } = options;
  if (header === undefined) {
    if (only.length > 0 || dll) throw new UsageError("--only and --dll need --header");
    const metadata = await readStandardMetadata(await compilerFor(options));
    return { module: moduleOf(metadata), metadata, skipped: [] };
  }
  if (!/^[^<>"\n]+$/.test(header)) throw new UsageError("--header takes a file name, such as winuser.h");
  // The target's headers have lower-case names, which Microsoft's documentation does not keep to.
  const request = {
    header: isFile(header) ? path.basename(header) : header.toLowerCase(),
    patterns: only,
    library: dll,
  };
  const { metadata, skipped } = await readBindings(await compilerFor(options), request);
  if (metadata.entries.length === 0) {
    const reasons = skipped.map(({ name, reason }) => `${name}: ${reason}`).join("\n  ");
    throw new Failure("everything that matches was skipped", reasons);
  }
  return { module: moduleOf(metadata), metadata, skipped };
}
