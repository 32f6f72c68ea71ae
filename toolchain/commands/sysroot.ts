import path from "node:path";
import { Failure, UsageError } from "../../support/failure.ts";
import { didYouMean } from "../../support/suggest.ts";
import { sysrootsOf } from "../../sysroots/c-toolchain.ts";
import { catalog, definitionOf, type SysrootDefinition } from "../../sysroots/catalog.ts";
import { installSysroot, removeSysroot } from "../../sysroots/install.ts";
import { writePin } from "../../sysroots/lock-file.ts";
import { canDownload, findLockFile, installedSysroot, NotInstalled, pinOf } from "../../sysroots/provide.ts";
import { damageTo, installedVersions, type Sysroot } from "../../sysroots/store.ts";
import { targetNames } from "../readiness.ts";
import { loadProfile } from "../targets.ts";
import { type Command, parseOptions, printTable } from "./command.ts";

const options = {
  from: { type: "string" },
  mirror: { type: "string" },
  update: { type: "boolean" },
  offline: { type: "boolean" },
  "no-lock": { type: "boolean" },
  json: { type: "boolean" },
} as const;

type Values = ReturnType<typeof parseOptions<typeof options>>["values"];

/** The sysroot of that name, or those that a build for the target of that name would take. */
async function definitionsFor(name: string): Promise<SysrootDefinition[]> {
  const definition = definitionOf(name);
  if (definition) return [definition];
  const targets = targetNames(".");
  if (!targets.includes(name)) {
    const known = [...catalog.map((entry) => entry.name), ...targets];
    throw new UsageError(`unknown sysroot or target '${name}'`, didYouMean(name, known) ?? "see: nimts sysroot list");
  }
  const profile = await loadProfile(name);
  if (profile.sysroots.length === 0)
    throw new Failure(`the target ${name} has no managed sysroot`, `see: nimts doctor ${name}`);
  const chosen: SysrootDefinition[] = [];
  for (const candidates of [sysrootsOf(profile, "programs"), sysrootsOf(profile, "sdk")]) {
    const pins = await Promise.all(candidates.map((candidate) => pinOf(candidate.name, {})));
    const best =
      candidates.find((_, index) => pins[index]) ??
      candidates.find((candidate) => installedVersions(candidate.name).length > 0) ??
      candidates.find(canDownload);
    chosen.push(...(best ? [best] : candidates.slice(0, 1)));
  }
  return chosen;
}

async function needInstalled({ name }: SysrootDefinition): Promise<Sysroot> {
  const sysroot = installedSysroot(name, await pinOf(name, {}));
  if (!sysroot) throw new NotInstalled([name]);
  return sysroot;
}

async function list(chosen: readonly SysrootDefinition[], { json }: Values): Promise<number> {
  const describe = async ({ name, description, source }: SysrootDefinition) => {
    const installed = installedVersions(name).map(({ version, folder }) => ({ version, path: folder }));
    return { name, description, source: source.kind, pinned: (await pinOf(name, {}))?.version, installed };
  };
  const rows = await Promise.all((chosen.length > 0 ? chosen : catalog).map(describe));
  if (json) console.log(JSON.stringify(rows, null, 2));
  else {
    const state = ({ installed, pinned }: (typeof rows)[number]) =>
      (installed.map(({ version }) => version).join(", ") || "not installed") + (pinned ? ` (pinned: ${pinned})` : "");
    printTable(rows.map((row) => [row.name, state(row), row.description]));
  }
  return 0;
}

async function install(chosen: readonly SysrootDefinition[], values: Values): Promise<number> {
  const { from, mirror, update, offline } = values;
  if (from !== undefined && chosen.length !== 1) throw new UsageError("--from needs the name of one sysroot");
  for (const definition of chosen) {
    const pin = update ? undefined : await pinOf(definition.name, {});
    const sysroot = await installSysroot(definition, { pin, from, mirror, update, offline });
    if (!pin && !values["no-lock"]) writePin(findLockFile() ?? path.resolve("nimts.lock"), definition.name, sysroot);
    console.log(`${sysroot.name} ${sysroot.version} is in ${sysroot.folder}`);
  }
  return 0;
}

async function verify(chosen: readonly SysrootDefinition[]): Promise<number> {
  const sysroots =
    chosen.length > 0
      ? await Promise.all(chosen.map(needInstalled))
      : catalog.flatMap(({ name }) => installedVersions(name));
  let exitCode = 0;
  for (const sysroot of sysroots) {
    const { name, version } = sysroot;
    const damage = damageTo(sysroot);
    console.log(`${name} ${version}: ${damage.length > 0 ? "damaged" : "intact"}`);
    if (damage.length === 0) continue;
    for (const line of damage.slice(0, 20)) console.log(`  ${line}`);
    if (damage.length > 20) console.log(`  and ${damage.length - 20} more`);
    console.log(`  run: nimts sysroot remove ${name}, then: nimts sysroot install ${name}`);
    exitCode = 1;
  }
  if (sysroots.length === 0) console.log("No sysroot is installed.");
  return exitCode;
}

async function remove(chosen: readonly SysrootDefinition[]): Promise<number> {
  for (const { name } of chosen) {
    const wasInstalled = installedVersions(name).length > 0;
    await removeSysroot(name);
    console.log(wasInstalled ? `Removed ${name}` : `${name} was not installed`);
  }
  return 0;
}

async function printPaths(chosen: readonly SysrootDefinition[]): Promise<number> {
  for (const definition of chosen) console.log((await needInstalled(definition)).folder);
  return 0;
}

const actions = new Map(Object.entries({ list, install, remove, verify, path: printPaths }));

export const command: Command = {
  help: `Usage: nimts sysroot list|install|remove|verify|path [NAME...] [options]

Manages the C toolchains and tools that nimts keeps under NIMTS_HOME. NAME is a sysroot, or a target that needs some.
  list      show every sysroot, and which versions are installed (--json)
  install   download, verify and unpack, whatever is on PATH, and pin the result in nimts.lock;
            with no NAME, install all that nimts.lock pins
  remove    delete every installed version
  verify    compare the files with what was installed
  path      print the folder

Options of install:
  --from=PATH    use a local archive or folder instead of downloading
  --update       take the newest version, and move the pin to it
  --no-lock      do not write nimts.lock
  --mirror=URL   download from this server
  --offline      never connect

Example:
  nimts sysroot install win64-mingw`,

  async run(args) {
    const { values, positionals } = parseOptions(args, options);
    const [name = "list", ...names] = positionals;
    const action = actions.get(name);
    if (!action) {
      throw new UsageError(`unknown action '${name}'`, didYouMean(name, actions.keys()) ?? "see: nimts sysroot --help");
    }
    const chosen = new Set<SysrootDefinition>();
    for (const wanted of names) for (const definition of await definitionsFor(wanted)) chosen.add(definition);
    if (name === "install" && names.length === 0) {
      for (const definition of catalog) if (await pinOf(definition.name, {})) chosen.add(definition);
    }
    if (chosen.size === 0 && name !== "list" && name !== "verify") {
      throw new UsageError(`name a sysroot or a target`, `for example: nimts sysroot ${name} win64-mingw`);
    }
    return action([...chosen], values);
  },
};
