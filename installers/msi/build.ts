/** Compiles the MSI with wixl, then adds with msibuild what wixl cannot express. */
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../../support/failure.ts";
import { findProgram, splitPathList } from "../../support/processes.ts";
import { withScratchFolder } from "../../support/scratch.ts";
import type { PackageInput } from "../payload.ts";
import { readFileVersion } from "../pe/image.ts";
import type { Project } from "../project.ts";
import type { Signer } from "../sign.ts";
import { stage } from "../staging.ts";
import { runTool, type Tool } from "../tools.ts";
import { WixSource } from "./source.ts";

const database = "setup.msi";
const amendedTables =
  "Property Directory File Registry RegLocator Shortcut Component Upgrade CustomAction InstallExecuteSequence".split(
    " ",
  );

export function requireMsiVersion({ numbers, failure }: Project): void {
  if (numbers[0] <= 255 && numbers[1] <= 255) return;
  throw failure(["version"], "is too high for an MSI package", "its first two numbers can be at most 255");
}

function besideWixl(name: string, wixl: Tool): Tool {
  const found = findProgram(name, [path.dirname(wixl.path), ...splitPathList(process.env.PATH)]);
  if (found) return { path: found, env: wixl.env };
  throw new Failure(`an MSI package needs '${name}' as well as wixl`, "install msitools");
}

/** A table's column names, their types and its key, then its rows. */
type Table = string[][];

/** `=` sets it on installation, `-` removes it again, `*` is the machine's; `[~]` is the rest of the value. */
function environmentTable({ scope }: Project): Table {
  return [
    ["Environment", "Name", "Value", "Component_"],
    ["s72", "l255", "L255", "s72"],
    ["Environment", "Environment"],
    ["Path", scope === "machine" ? "=-*Path" : "=-Path", "[~];[INSTALLDIR]", "Settings"],
  ];
}

/** wixl knows no ARM64. Such a package differs from an x64 one in the summary's template alone. */
const arm64Summary: Table = [
  ["PropertyId", "Value"],
  ["i2", "l255"],
  ["_SummaryInformation", "PropertyId"],
  ["7", "Arm64;1033"],
];

function insert(table: Table, cells: Record<string, string>): void {
  table.push(table[0].map((column) => cells[column] ?? ""));
}

function update(table: Table, keyColumn: string, key: string, column: string, value: string): void {
  const [names] = table;
  for (const row of table.slice(3)) if (row[names.indexOf(keyColumn)] === key) row[names.indexOf(column)] = value;
}

function amend(tables: Record<string, Table>, { project, profile, files }: PackageInput, source: WixSource): void {
  const { conditions, placeholders, searchedProperties } = source;
  const schedule = (Action: string, Sequence: string) => insert(tables.InstallExecuteSequence, { Action, Sequence });
  update(tables.Property, "Property", "ProductName", "Value", placeholders.plain(project.name));
  update(tables.Property, "Property", "Manufacturer", "Value", placeholders.plain(project.publisher));
  // A rebuilt package of the same version replaces the installed one, rather than standing beside it.
  const migrateUpToAndIncluding = "513";
  update(tables.Upgrade, "ActionProperty", "WIX_UPGRADE_DETECTED", "Attributes", migrateUpToAndIncluding);
  for (const [id, condition] of conditions) update(tables.Component, "Component", id, "Condition", condition);
  const setsProperty = { Type: "51", Source: "ARPINSTALLLOCATION", Target: "[INSTALLDIR]" };
  insert(tables.CustomAction, { Action: "ListLocation", ...setsProperty });
  schedule("ListLocation", "1001");
  // Only the properties listed here reach the elevated half of an installation.
  const secure = ["WIX_DOWNGRADE_DETECTED", "WIX_UPGRADE_DETECTED", ...searchedProperties].join(";");
  update(tables.Property, "Property", "SecureCustomProperties", "Value", secure);
  // Windows decides what to copy before it removes the old version. A file that it meant to keep would be lost.
  insert(tables.Property, { Property: "REINSTALLMODE", Value: "amus" });
  files.forEach((file, index) => {
    const found = /\.(exe|dll)$/i.test(file.path) ? readFileVersion(file.source) : undefined;
    if (!found) return;
    update(tables.File, "File", `file${index}`, "Version", found.version);
    update(tables.File, "File", `file${index}`, "Language", `${found.language}`);
  });
  if (profile.cpu === "arm64") tables.Summary = arm64Summary;
  if (!project.addToPath) return;
  tables.Environment = environmentTable(project);
  schedule("RemoveEnvironmentStrings", "3300");
  schedule("WriteEnvironmentStrings", "5200");
}

export function buildMsi(input: PackageInput, output: string, wixl: Tool, sign?: Signer): Promise<void> {
  const { project, profile } = input;
  requireMsiVersion(project);
  const [msibuild, msiinfo] = ["msibuild", "msiinfo"].map((name) => besideWixl(name, wixl));
  return withScratchFolder(async (folder) => {
    const edit = (...args: string[]) => runTool(msibuild, [database, ...args], folder);
    stage(input, folder);
    const source = new WixSource(input);
    fs.writeFileSync(path.join(folder, "setup.wxs"), source.write());
    await runTool(wixl, ["-a", profile.pointerSize === 8 ? "x64" : "x86", "-o", database, "setup.wxs"], folder);

    const tables: Record<string, Table> = {};
    for (const name of amendedTables) {
      const text = await runTool(msiinfo, ["export", database, name], folder);
      tables[name] = text
        .split(/\r?\n/)
        .filter(Boolean)
        .map((line) => line.split("\t"));
    }
    amend(tables, input, source);
    const isLatin = source.placeholders.texts.every((text) => /^[ -~\u00a0-\u00ff]*$/.test(text));
    const codePage = [[], [], [isLatin ? "1252" : "65001", "_ForceCodepage"]];
    for (const table of [codePage, ...Object.values(tables)]) {
      const text = table.map((row) => `${row.join("\t")}\r\n`).join("");
      fs.writeFileSync(path.join(folder, "table.idt"), source.placeholders.restore(text));
      await edit("-i", "table.idt");
    }
    fs.copyFileSync(path.join(folder, database), output);
    await sign?.(output);
  });
}
