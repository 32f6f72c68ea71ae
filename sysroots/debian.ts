import fs from "node:fs";
import path from "node:path";
import { Failure } from "../support/failure.ts";
import { namesIn, nimtsHome, sha256OfFile, statusOf } from "../support/files.ts";
import { withLock } from "../support/lock.ts";
import { findProgram, type Finished, runProcess } from "../support/processes.ts";
import type { DebianSource } from "./catalog.ts";
import type { Pin, PinnedFile } from "./store.ts";

/** Libraries that apt itself runs on, so every machine that has apt has them. */
const baseLibraries = /^(libc6|libgcc-s1|libstdc\+\+6|zlib1g|libzstd1|liblzma5)$/;

/** The system's hooks refresh its own databases, which a private update must not touch. */
const privateConfiguration = `#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Architectures;
Acquire::Languages "none";
Acquire::Retries "3";
Dir::State::status "/dev/null";
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Cache::srcpkgcache "";
`;

/** apt with the machine's sources, keys, proxy and credentials, but package lists of its own, so it needs no root. */
export interface Apt {
  run(program: "apt-get" | "apt-cache", args: readonly string[], cwd?: string): Promise<Finished>;
  /** What went wrong while the lists were fetched. One broken source need not matter. */
  readonly updateErrors: string;
}

const errorsOf = ({ stderr }: Finished) => (stderr.toString().match(/^(E:|W: Failed).*/gm) ?? []).join("\n");

/** Fetches the package lists, for the host's architecture and those that `packages` name, then runs `work`. */
export function withApt<T>(packages: readonly string[], work: (apt: Apt) => Promise<T>): Promise<T> {
  if (!findProgram("apt-get")) {
    throw new Failure(
      "this sysroot is made of Debian packages, and apt-get is not on PATH",
      "install the tools yourself, or use: nimts sysroot install NAME --from FOLDER",
    );
  }
  const folder = path.join(nimtsHome(), "apt");
  const configuration = path.join(folder, "apt.conf");
  const architectures = new Set(packages.flatMap((name) => /^[^=]*?:(?!all)([^=]+)/.exec(name)?.[1] ?? []));
  const options = [
    `Dir::State::Lists=${path.join(folder, "lists")}`,
    `Dir::Cache=${folder}`,
    ...[...architectures].map((architecture) => `APT::Architectures::=${architecture}`),
  ].flatMap((option) => ["-o", option]);
  const run: Apt["run"] = (program, args, cwd) =>
    runProcess([program, "-c", configuration, ...options, ...args], { cwd, env: { LC_ALL: "C" } });
  const locked = async () => {
    fs.mkdirSync(path.join(folder, "lists/partial"), { recursive: true });
    fs.writeFileSync(configuration, privateConfiguration);
    return work({ run, updateErrors: errorsOf(await run("apt-get", ["update", "-q"])) });
  };
  return withLock(folder, () => {}, locked);
}

function aptFailure(problem: string, errors: string, hint: string): Failure {
  if (/No space left|enough free space/.test(errors)) {
    return new Failure(`${problem}: the disk is full`, "free some space and try again");
  }
  return new Failure([problem, errors].filter(Boolean).join("\n"), hint);
}

type Stanza = Record<string, string | undefined>;

async function describePackages(apt: Apt, names: readonly string[]): Promise<Stanza[]> {
  const { stdout } = await apt.run("apt-cache", ["show", "--no-all-versions", ...names]);
  return stdout
    .toString()
    .split("\n\n")
    .map((text): Stanza => Object.fromEntries([...text.matchAll(/^([\w-]+): (.*)$/gm)].map((field) => field.slice(1))))
    .filter((stanza) => stanza.Filename && stanza.SHA256);
}

/** The packages and what they depend on, whether or not this machine has it, so that the result can move. */
export async function resolvePackages(apt: Apt, { packages, dependencies }: DebianSource): Promise<Pin> {
  const roots = await describePackages(apt, packages);
  const missing = packages.filter((name) => !roots.some((stanza) => stanza.Package === name.split(":")[0]));
  if (missing.length > 0) {
    throw aptFailure(`apt's sources have no package ${missing.join(", ")}`, apt.updateErrors, "check: apt-get update");
  }
  const taken = [...roots];
  const seen = new Set(packages);
  for (let level = roots; dependencies && level.length > 0; taken.push(...level)) {
    const names = level
      .flatMap((stanza) => stanza.Depends?.split(",") ?? [])
      .map((alternatives) => alternatives.trim().split(/[ :]/)[0])
      .filter((name) => (dependencies.test(name) || name.startsWith("lib")) && !baseLibraries.test(name))
      .filter((name) => !seen.has(name) && seen.add(name));
    const described = names.length > 0 ? await describePackages(apt, names) : [];
    level = described.filter(
      ({ Package = "", Section = "" }) => dependencies.test(Package) || Section.endsWith("libs"),
    );
  }
  const files = taken.map(({ Package, Architecture, Version, Filename = "", SHA256 = "", Size }) => ({
    package: `${Package}:${Architecture}=${Version}`,
    path: path.posix.normalize(Filename),
    sha256: SHA256,
    size: Number(Size),
  }));
  return {
    version: roots[0].Version ?? "",
    files: files.sort((left, right) => (left.package < right.package ? -1 : 1)),
  };
}

/** Has apt download the packages into `folder`, and moves each to `destination(file)`. */
export async function downloadPackages(
  apt: Apt,
  files: readonly PinnedFile[],
  folder: string,
  destination: (file: PinnedFile) => string,
  onProgress: (bytes: number) => void,
): Promise<void> {
  fs.mkdirSync(folder, { recursive: true });
  const present = () => namesIn(folder).map((name) => path.join(folder, name));
  const report = () => onProgress(present().reduce((sum, file) => sum + (statusOf(file)?.size ?? 0), 0));
  const timer = setInterval(report, 200);
  const names = files.map((file) => (file.package ?? "").replace(":all=", "="));
  const result = await apt.run("apt-get", ["download", "-q", ...names], folder).finally(() => clearInterval(timer));
  if (result.code !== 0) {
    const errors = [apt.updateErrors, errorsOf(result)].filter(Boolean).join("\n");
    const hint = /Version '.*' was not found/.test(errors)
      ? "apt's sources no longer have a pinned version: give a --mirror that has, or run: nimts sysroot install NAME --update"
      : "check the connection, then run the command again";
    throw aptFailure("apt could not download the packages", errors, hint);
  }
  report();
  for (const file of files) {
    const prefix = path.join(folder, `${file.package?.split(":")[0]}_`);
    const candidates = present().filter((name) => name.startsWith(prefix));
    const found = candidates.length > 1 ? candidates.find((name) => sha256OfFile(name) === file.sha256) : candidates[0];
    if (found) fs.renameSync(found, destination(file));
  }
}
