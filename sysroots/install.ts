import fs from "node:fs";
import path from "node:path";
import { onEarlyExit } from "../support/cleanup.ts";
import { Failure } from "../support/failure.ts";
import { isFile, isFolder, namesIn, removeTree, sha256, sha256OfFile, writeCachedJson } from "../support/files.ts";
import { withLock } from "../support/lock.ts";
import type { SysrootDefinition } from "./catalog.ts";
import { type Apt, downloadPackages, resolvePackages, withApt } from "./debian.ts";
import { startProgress } from "./progress.ts";
import { installedSysroot, type SysrootPolicy } from "./provide.ts";
import * as store from "./store.ts";
import type { Pin, PinnedFile, Sysroot } from "./store.ts";
import { TreeWriter } from "./tree-writer.ts";
import { unpack } from "./unpack.ts";

export interface InstallRequest extends SysrootPolicy {
  /** What must be installed. Without it, the newest that the source has. */
  readonly pin?: Pin;
  /** A local archive or folder to use instead of the source. */
  readonly from?: string;
  /** Ask the source for its newest, even where some version is installed. */
  readonly update?: boolean;
}

/** One installation, from its lock to its receipt. */
class Installation {
  private readonly name: string;
  private readonly downloads: string;
  private readonly mirror: string | undefined;

  constructor(
    private readonly definition: SysrootDefinition,
    private readonly request: InstallRequest,
  ) {
    this.name = definition.name;
    this.downloads = path.join(store.folderOfVersions(this.name), "downloads");
    this.mirror = (request.mirror || process.env.NIMTS_MIRROR || undefined)?.replace(/\/+$/, "");
  }

  async run(): Promise<Sysroot> {
    const { pin, from, update, offline } = this.request;
    if (from !== undefined) return this.installLocal(path.resolve(from));
    const present = update ? undefined : installedSysroot(this.name, pin);
    if (present) return present;
    if (offline || process.env.NIMTS_OFFLINE) {
      throw new Failure(
        `the sysroot '${this.name}' is not installed${pin ? ` in the pinned version ${pin.version}` : ""}, and nimts is offline`,
        `connect and run: nimts sysroot install ${this.name}; or add --from ARCHIVE to that`,
      );
    }
    const fetched = await this.fetch(pin);
    const sysroot =
      installedSysroot(this.name, fetched) ??
      (await this.commit(fetched, (root) => unpackAll(fetched.files.map(this.archiveOf), root)));
    removeTree(this.downloads);
    return sysroot;
  }

  private readonly archiveOf = (file: PinnedFile) => path.join(this.downloads, path.posix.basename(file.path));

  private async fetch(pin: Pin | undefined): Promise<Pin> {
    const { source } = this.definition;
    if (
      pin?.files.some((file) => (source.kind === "debian" ? !file.package : !file.path.includes("/"))) &&
      !this.mirror
    ) {
      throw new Failure(
        `nimts.lock pins the sysroot '${this.name}' to a local copy, ${pin.files[0].path}`,
        `run: nimts sysroot install ${this.name} --from PATH`,
      );
    }
    if (source.kind === "github") {
      const { githubSite, resolveRelease } = await import("./github.ts");
      if (pin) return this.download(pin, (file) => `${githubSite()}/${file.path}`);
      const { address, ...release } = await resolveRelease(source);
      return this.download(release, () => address);
    }
    if (pin && this.mirror) return this.download(pin);
    this.say(`Looking up ${this.name} in apt's sources`);
    const packages = pin?.files.flatMap((file) => file.package ?? []) ?? source.packages;
    return withApt(packages, async (apt) => this.download(pin ?? (await resolvePackages(apt, source)), apt));
  }

  /** Gets the archives from the mirror, or else from apt or the given addresses, and checks their hashes. */
  private async download(pin: Pin, origin?: Apt | ((file: PinnedFile) => string)): Promise<Pin> {
    if (installedSysroot(this.name, pin)) return pin;
    fs.mkdirSync(this.downloads, { recursive: true });
    const total = pin.files.reduce((sum, { size }) => sum + size, 0);
    const progress = startProgress(`Downloading ${this.name} ${pin.version}`, total, this.request.quiet);
    try {
      if (typeof origin === "object" && !this.mirror) {
        await downloadPackages(origin, pin.files, path.join(this.downloads, "apt"), this.archiveOf, progress.update);
      } else {
        const { download } = await import("./http.ts");
        let done = 0;
        for (const file of pin.files) {
          const address = typeof origin === "function" && !this.mirror ? origin(file) : `${this.mirror}/${file.path}`;
          await download(address, this.archiveOf(file), file.size, (bytes) => progress.update(done + bytes));
          done += file.size;
        }
      }
    } finally {
      progress.stop();
    }
    return { ...pin, files: pin.files.map((file) => this.verified(file)) };
  }

  private verified(file: PinnedFile): PinnedFile {
    const archive = this.archiveOf(file);
    const actual = sha256OfFile(archive);
    if (file.sha256 === "" || file.sha256 === actual) return { ...file, sha256: actual };
    fs.rmSync(archive);
    throw wrongHash(archive, file.sha256, actual, "the download was deleted; try again, or try another mirror");
  }

  private async installLocal(from: string): Promise<Sysroot> {
    if (!isFile(from) && !isFolder(from)) throw new Failure(`there is no archive or folder '${from}'`);
    const file = isFolder(from)
      ? { path: path.basename(from), sha256: sha256(JSON.stringify(store.contentsOf(from))), size: 0 }
      : { path: path.basename(from), sha256: sha256OfFile(from), size: fs.statSync(from).size };
    const pin = this.request.pin ?? { version: "local", files: [file] };
    if (pin.files.length !== 1 || pin.files[0].sha256 !== file.sha256) {
      throw wrongHash(
        from,
        pin.files[0].sha256,
        file.sha256,
        "nimts.lock pins other content; add --update to change it",
      );
    }
    const fill = (root: string) =>
      isFolder(from)
        ? fs.promises.cp(from, root, { recursive: true, verbatimSymlinks: true })
        : unpackAll([from], root);
    return installedSysroot(this.name, pin) ?? this.commit(pin, fill);
  }

  /** Fills a scratch folder, and gives it its real name only when it is whole. */
  private async commit(pin: Pin, fill: (root: string) => Promise<void>): Promise<Sysroot> {
    const versions = store.folderOfVersions(this.name);
    for (const name of namesIn(versions)) if (name.startsWith("unfinished-")) removeTree(path.join(versions, name));
    const scratch = path.join(versions, `unfinished-${process.pid}`);
    const forget = onEarlyExit(() => removeTree(scratch));
    const folder = store.folderOfPin(this.name, pin);
    const receipt: store.Receipt = { name: this.name, version: pin.version, files: pin.files, installed: Date.now() };
    try {
      this.say(`Unpacking ${this.name}`);
      const [unpacked, root] = [path.join(scratch, "unpacked"), path.join(scratch, "root")];
      await fill(unpacked);
      fs.renameSync(withoutWrapper(unpacked), root);
      removeTree(unpacked);
      writeCachedJson(path.join(scratch, store.contentsName), store.contentsOf(root));
      writeCachedJson(path.join(scratch, store.receiptName), receipt);
      // Another process has won if this one was paused for so long that its lock went stale.
      if (!store.sysrootAt(folder)) {
        store.discard(folder);
        fs.renameSync(scratch, folder);
      }
    } finally {
      forget();
      removeTree(scratch);
    }
    return { ...receipt, folder: path.join(folder, "root") };
  }

  say(text: string): void {
    if (!this.request.quiet) console.error(text);
  }
}

function wrongHash(archive: string, expected: string, actual: string, hint: string): Failure {
  return new Failure(`${path.basename(archive)} has the wrong SHA-256 hash: expected ${expected}, got ${actual}`, hint);
}

async function unpackAll(archives: readonly string[], root: string): Promise<void> {
  const tree = new TreeWriter(root);
  for (const archive of archives) await unpack(archive, tree);
  tree.finish();
}

/** Release archives keep everything in one folder that is named after the version. */
function withoutWrapper(root: string): string {
  const [only, ...others] = namesIn(root);
  if (only === undefined || others.length > 0 || only === "usr" || only === "bin") return root;
  return fs.lstatSync(path.join(root, only)).isDirectory() ? path.join(root, only) : root;
}

/** Installs a sysroot unless it is there. Killed or run twice at once, it leaves a whole one or none. */
export function installSysroot(definition: SysrootDefinition, request: InstallRequest): Promise<Sysroot> {
  const installation = new Installation(definition, request);
  return withLock(
    store.folderOfVersions(definition.name),
    () => installation.say(`Waiting for another installation of ${definition.name}`),
    () => installation.run(),
  );
}

/** Removes every version of a sysroot, and its unfinished downloads. */
export function removeSysroot(name: string): Promise<void> {
  const versions = store.folderOfVersions(name);
  const remove = async () => {
    for (const { folder } of store.installedVersions(name)) store.discard(path.dirname(folder));
    removeTree(versions);
  };
  return withLock(versions, () => console.error(`Waiting for an installation of ${name}`), remove);
}
