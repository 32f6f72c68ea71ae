import fs from "node:fs";
import { UsageError } from "../../support/failure.ts";
import { decodeText, isFile, writeFileAtomically } from "../../support/files.ts";
import type { Metadata } from "../../wintypes/metadata.ts";
import { formatMetadata, readMetadata, standardMetadataFile, standardModuleFile } from "../../wintypes/storage.ts";
import { verifyMetadata } from "../../wintypes/verify.ts";
import { compilerFor, generate, moduleOf, type WintypesResult } from "../bindings.ts";
import { type Command, parseOptions } from "./command.ts";

const help = `Usage: nimts wintypes [options]

Generates std/wintypes from a target's Windows headers or, with --header, bindings of your own.

  --header=FILE     the header to bind: one of the target's, or a path
  --only=PATTERNS   names to take, separated by commas; * is any text and ? one character
  --dll=NAME        the DLL that exports the functions (default: what the import libraries say)
  -o:FILE           where the module goes (default for bindings: standard output)
  --metadata=FILE   where the metadata goes, or comes from
  --from-metadata   write the module from the metadata alone; needs no C toolchain
  --check           write nothing, and exit with 1 if the files are stale
  --verify          have the target's C compiler confirm the metadata, and exit with 1 on a mismatch
  --target=NAME     whose headers and compiler to use (default: win64-mingw)
  --offline         do not download a missing sysroot

Example: nimts wintypes --header=winuser.h --only='MessageBox*,MB_*' -o:user32.nim`;

const options = {
  header: { type: "string" },
  only: { type: "string", multiple: true },
  dll: { type: "string" },
  out: { type: "string", short: "o" },
  metadata: { type: "string" },
  "from-metadata": { type: "boolean" },
  check: { type: "boolean" },
  verify: { type: "boolean" },
  target: { type: "string", default: "win64-mingw" },
  offline: { type: "boolean" },
} as const;

type Request = ReturnType<typeof parseOptions<typeof options>>["values"];

async function obtain(request: Request): Promise<WintypesResult> {
  if (request["from-metadata"] || (request.verify && request.header === undefined)) {
    const metadata = readMetadata(request.metadata ?? standardMetadataFile);
    return { metadata, module: moduleOf(metadata), skipped: [] };
  }
  return generate({ ...request, only: request.only?.flatMap((list) => list.split(/[\s,]+/)).filter(Boolean) });
}

async function verify(request: Request, metadata: Metadata): Promise<number> {
  const { confirmed, mismatches, absent } = await verifyMetadata(await compilerFor(request), metadata);
  if (absent.length > 0) console.log(`not in the headers of ${request.target}: ${absent.join(", ")}`);
  for (const claim of mismatches) console.error(`Error: the compiler of ${request.target} denies that ${claim}`);
  if (mismatches.length === 0) console.log(`the compiler of ${request.target} confirmed ${confirmed} facts`);
  return mismatches.length > 0 ? 1 : 0;
}

function check(outputs: Map<string, string>): number {
  const stale = [...outputs].filter(([file, text]) => !isFile(file) || decodeText(fs.readFileSync(file)) !== text);
  for (const [file] of stale) console.error(`Error: '${file}' is stale\n  run this command without --check`);
  return stale.length > 0 ? 1 : 0;
}

function rejectContradictions(request: Request, positionals: string[]): void {
  if (positionals.length > 0) throw new UsageError(`unexpected '${positionals[0]}'`, "name a header with --header");
  if (request.header && request["from-metadata"]) throw new UsageError("--from-metadata reads no header");
  if (request.check && request.verify) throw new UsageError("give either --check or --verify");
}

export const command: Command = {
  help,
  async run(args) {
    const respelled = args.map((argument) => argument.replace(/^-o[:=]/, "--out="));
    const { values: request, positionals } = parseOptions(respelled, options);
    rejectContradictions(request, positionals);
    const { metadata, module, skipped } = await obtain(request);
    for (const { name, reason } of skipped) console.error(`skipped ${name}: ${reason}`);
    if (request.verify) return verify(request, metadata);

    const isStandard = !metadata.bindingsOf;
    // The installed files change only when no other place is named.
    const inPlace = isStandard && !request.out && !request.metadata;
    const moduleFile = inPlace ? standardModuleFile : request.out;
    const metadataFile = inPlace ? standardMetadataFile : request.metadata;
    const outputs = new Map<string, string>();
    if (metadataFile && !request["from-metadata"]) outputs.set(metadataFile, formatMetadata(metadata));
    if (moduleFile) outputs.set(moduleFile, module);
    if (request.check && outputs.size === 0) throw new UsageError("--check needs the file to compare: -o:FILE");
    if (request.check) return check(outputs);
    for (const [file, text] of outputs) writeFileAtomically(file, text);
    if (!moduleFile) process.stdout.write(module);
    return 0;
  },
};
