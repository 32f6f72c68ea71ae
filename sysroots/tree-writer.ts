import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isInside } from "../support/files.ts";

/** The most bytes that one sysroot may unpack to. The largest real ones are under a tenth of the default. */
export function unpackedSizeLimit(): number {
  return Number(process.env.NIMTS_MAX_UNPACKED_MB || 16_000) * 1e6;
}

export function tooLarge(archive: string): Failure {
  return new Failure(
    `${path.basename(archive)} unpacks to more than ${unpackedSizeLimit() / 1e6} MB`,
    "if that is right, raise the limit with NIMTS_MAX_UNPACKED_MB",
  );
}

interface Link {
  readonly archive: string;
  readonly name: string;
  readonly file: string;
  readonly target: string;
}

/** Writes archives' entries under one folder and nowhere else. Links are made last, so nothing is written through one. */
export class TreeWriter {
  /** The archive being read, for messages. */
  archive = "";
  private size = 0;
  private readonly links = new Map<string, Link>();

  constructor(private readonly root: string) {
    fs.mkdirSync(root, { recursive: true });
  }

  private leaves(name: string, archive = this.archive): Failure {
    return new Failure(
      `${path.basename(archive)} has an entry that would leave the sysroot's folder: '${name}'`,
      "nothing was installed; do not trust this archive",
    );
  }

  private place(name: string): string {
    const parts = name.split(/[\\/]/);
    if (parts[0] === "" || /^[a-z]:/i.test(name) || parts.includes("..")) throw this.leaves(name);
    return path.join(this.root, name);
  }

  private prepare(name: string): string {
    const file = this.place(name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.rmSync(file, { force: true });
    return file;
  }

  folder(name: string): void {
    fs.mkdirSync(this.place(name), { recursive: true });
  }

  /** Creates a file, and returns the function that adds its content. Undefined content closes it. */
  file(name: string, executable: boolean): (content?: Uint8Array) => void {
    const descriptor = fs.openSync(this.prepare(name), "wx", executable ? 0o755 : 0o644);
    return (content) => {
      if (!content) return fs.closeSync(descriptor);
      try {
        if ((this.size += content.length) > unpackedSizeLimit()) throw tooLarge(this.archive);
        fs.writeFileSync(descriptor, content);
      } catch (error) {
        fs.closeSync(descriptor);
        throw error;
      }
    };
  }

  hardLink(name: string, target: string): void {
    fs.linkSync(this.place(target), this.prepare(name));
  }

  /** With `rootIsSystem`, as in a Debian package, an absolute target means a file of this tree. */
  symbolicLink(name: string, target: string, rootIsSystem: boolean): void {
    const file = this.place(name);
    const absolute = rootIsSystem && target.startsWith("/");
    const resolved = absolute ? path.join(this.root, target) : path.resolve(path.dirname(file), target);
    if (!isInside(this.root, resolved)) throw this.leaves(`${name} -> ${target}`);
    // In normal form a target's `..` all come first, so they climb real folders only, and no chain of links escapes.
    this.links.set(file, { archive: this.archive, name, file, target: path.relative(path.dirname(file), resolved) });
  }

  /** Makes the symbolic links. */
  finish(): void {
    for (const { archive, name, file } of this.links.values()) {
      for (let parent = path.dirname(file); parent.length > this.root.length; parent = path.dirname(parent)) {
        if (this.links.has(parent)) throw this.leaves(name, archive);
      }
    }
    for (const { file, target } of this.links.values()) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (!fs.existsSync(file)) fs.symlinkSync(target || ".", file);
    }
  }
}
