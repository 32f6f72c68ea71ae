import fs from "node:fs";
import path from "node:path";
import { setImmediate as yieldToTimers } from "node:timers/promises";
import { Unzip, UnzipInflate } from "fflate";
import { Parser, type ReadEntry } from "tar";
import { asFailure, errorMessage, Failure } from "../support/failure.ts";
import { finishOf, startProcess } from "../support/processes.ts";
import { tooLarge, type TreeWriter, unpackedSizeLimit } from "./tree-writer.ts";

type Chunks = AsyncIterable<Uint8Array>;

async function unpackTar(chunks: Chunks, tree: TreeWriter, rootIsSystem: boolean): Promise<void> {
  const faults: unknown[] = [];
  const guarded = (action: () => void) => {
    try {
      if (faults.length === 0) action();
    } catch (error) {
      faults.push(error);
    }
  };
  const take = (entry: ReadEntry) => {
    const { type, path: name, linkpath = "", mode = 0 } = entry;
    if (type === "Directory") tree.folder(name);
    else if (type === "SymbolicLink") tree.symbolicLink(name, linkpath, rootIsSystem);
    else if (type === "Link") tree.hardLink(name, linkpath);
    else if (type.endsWith("File")) {
      const write = tree.file(name, (mode & 0o100) !== 0);
      entry.on("end", () => guarded(write));
      entry.on("data", (content) => guarded(() => write(content)));
    }
  };
  const onReadEntry = (entry: ReadEntry) => {
    guarded(() => take(entry));
    entry.resume();
  };
  const parser = new Parser({ strict: true, onReadEntry });
  const ended = new Promise((resolve) => parser.on("end", resolve).on("error", (error) => resolve(faults.push(error))));
  for await (const chunk of chunks) {
    parser.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
    if (faults.length > 0) throw faults[0];
  }
  parser.end();
  await ended;
  if (faults.length > 0) throw faults[0];
}

/** The size that an .xz file's indexes declare. The decoder takes no limit, so this is checked first. */
function declaredXzSize(bytes: Buffer): number {
  let total = 0;
  for (let end = bytes.length; end > 0;) {
    while (bytes.readUInt32LE(end - 4) === 0) end -= 4;
    if (bytes.toString("latin1", end - 2, end) !== "YZ") throw new Error("it is cut short");
    const index = end - 12 - (bytes.readUInt32LE(end - 8) + 1) * 4;
    let offset = index + 1;
    const number = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes.readUInt8(offset++);
        value += (byte & 0x7f) * scale;
        if (byte < 0x80) return value;
      }
    };
    end = index - 12;
    for (let blocks = number(); blocks > 0; blocks--) {
      end -= Math.ceil(number() / 4) * 4;
      total += number();
    }
  }
  return total;
}

async function* decompressXz(archive: string): Chunks {
  const compressed = fs.readFileSync(archive);
  if (declaredXzSize(compressed) > unpackedSizeLimit()) throw tooLarge(archive);
  const { xz } = await import("@napi-rs/lzma");
  const bytes = await xz.decompress(compressed);
  for (let offset = 0; offset < bytes.length; offset += 1 << 22) {
    yield bytes.subarray(offset, offset + (1 << 22));
    await yieldToTimers();
  }
}

/** dpkg-deb knows every compression that packages use, which differs between distributions. */
async function* filesOfPackage(archive: string): Chunks {
  const child = startProcess(["dpkg-deb", "--fsys-tarfile", archive]);
  const finished = finishOf(child, { keepStdout: false });
  // A failure to start is reported below, once the empty output has been read.
  finished.catch(() => {});
  yield* child.stdout ?? [];
  const { code, stderr } = await finished;
  if (code !== 0) throw new Error(stderr.toString().trim());
}

async function unpackZip(archive: string, tree: TreeWriter): Promise<void> {
  let unfinished = 0;
  const unzip = new Unzip((entry) => {
    const name = entry.name.replaceAll("\\", "/");
    if (name.endsWith("/")) return tree.folder(name);
    // Modes are only in the directory at the archive's end, so the folder's name must tell.
    const write = tree.file(name, /(^|\/)(bin|libexec)\//.test(name));
    unfinished++;
    entry.ondata = (error, content, isLast) => {
      if (error) throw error;
      write(content);
      if (!isLast) return;
      write();
      unfinished--;
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  let tail = Buffer.alloc(0);
  for await (const chunk of fs.createReadStream(archive) as AsyncIterable<Buffer>) {
    unzip.push(chunk);
    tail = Buffer.concat([tail.subarray(-(1 << 16)), chunk]);
  }
  unzip.push(new Uint8Array(), true);
  if (unfinished > 0 || !tail.includes("PK\x05\x06")) throw new Error("it is cut short");
}

/** Unpacks a Debian package, a zip, or a tar that is plain, gzip or xz. Its first bytes tell which. */
export async function unpack(archive: string, tree: TreeWriter): Promise<void> {
  tree.archive = archive;
  let start = "";
  for await (const chunk of fs.createReadStream(archive, { end: 7, encoding: "latin1" })) start += chunk;
  try {
    if (start === "!<arch>\n") await unpackTar(filesOfPackage(archive), tree, true);
    else if (start.startsWith("PK\x03\x04")) await unpackZip(archive, tree);
    else
      await unpackTar(start.startsWith("\xfd7zXZ") ? decompressXz(archive) : fs.createReadStream(archive), tree, false);
  } catch (error) {
    throw (
      asFailure(error) ??
      new Failure(
        `cannot unpack ${path.basename(archive)}: ${errorMessage(error)}`,
        "it must be a whole .tar, .tar.gz, .tar.xz, .zip or .deb",
      )
    );
  }
}
