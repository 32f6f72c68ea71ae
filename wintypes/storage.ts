/** Metadata on disk. */
import path from "node:path";
import { installationRoot } from "../support/files.ts";
import { readJsonFile } from "../support/json-file.ts";
import { isBuiltin } from "./c/scope.ts";
import { type CType, type Facts, mapNames, type Metadata } from "./metadata.ts";
import schema from "./metadata.schema.json";

export const standardMetadataFile = path.join(installationRoot, "wintypes", "wintypes.json");
export const standardModuleFile = path.join(installationRoot, "stdlib", "std", "wintypes.nim");

/** One entry a line, so that a change in the headers shows as a small diff. */
export function formatMetadata({ entries, ...rest }: Metadata): string {
  const lines = entries.map((entry) => `    ${JSON.stringify(entry)}`).join(",\n");
  const fields = Object.entries(rest).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  return `{\n${fields.join("")}  "entries": [\n${lines}\n  ]\n}\n`;
}

function typesIn(facts: Facts): CType[] {
  if ("type" in facts) return [facts.type];
  if ("fields" in facts) return facts.fields.map((field) => field.type);
  if (facts.kind === "function") return [{ signature: facts.signature }];
  return facts.kind === "checked" ? [facts.operand, facts.result] : [];
}

export function readMetadata(file: string): Metadata {
  const { value, failure } = readJsonFile<Metadata>(file, schema);
  const names = new Set(value.entries.map((entry) => entry.name));
  value.entries.forEach(({ variants }, index) => {
    for (const type of variants.flatMap(typesIn)) {
      mapNames(type, (name) => {
        if (isBuiltin(name) || names.has(name)) return name;
        throw failure(["entries", index], `uses '${name}', which no entry defines`);
      });
    }
  });
  return value;
}
