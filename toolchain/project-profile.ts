import { type JsonFile, readJsonFile } from "../support/json-file.ts";
import { didYouMean } from "../support/suggest.ts";
import { catalog } from "../sysroots/catalog.ts";
import { bundledDocuments, bundledProfile } from "../targets/bundled.ts";
import schema from "../targets/profile.schema.json";
import type { Profile } from "../targets/profile.ts";
import { type ProfileDocument, ProfileError, resolveProfile } from "../targets/resolve.ts";

/** The first field that `model` has and `value` lacks. */
function missingField(value: object, model: object): string[] | undefined {
  for (const [field, expected] of Object.entries(model) as [string, unknown][]) {
    const actual = (value as Record<string, unknown>)[field];
    if (actual === undefined) return [field];
    const inner =
      typeof expected === "object" && !Array.isArray(expected) && missingField(actual as object, expected as object);
    if (inner) return [field, ...inner];
  }
  return undefined;
}

/** Validates and resolves one of the project's profiles. `files` holds them all by name, for `extends`. */
export function readProjectProfile(name: string, files: ReadonlyMap<string, string>): Profile {
  const documents: Record<string, JsonFile<ProfileDocument>> = {};
  const find = (wanted: string) => {
    const file = files.get(wanted);
    if (file === undefined) return bundledDocuments.get(wanted);
    const document = (documents[wanted] = readJsonFile<ProfileDocument>(file, schema));
    const missing = document.value.extends
      ? undefined
      : missingField({ name, defines: [], ...document.value }, complete);
    if (missing)
      throw document.failure(missing, "is missing", "give it, or take it from another profile with 'extends'");
    const sysroots = catalog.map((definition) => definition.name);
    for (const [index, sysroot] of ((document.value.sysroots ?? []) as string[]).entries()) {
      if (sysroots.includes(sysroot)) continue;
      throw document.failure(["sysroots", index], "is not a known sysroot", didYouMean(sysroot, sysroots));
    }
    return document.value;
  };
  const complete = bundledProfile("win64-mingw");
  try {
    return resolveProfile(name, find);
  } catch (error) {
    if (!(error instanceof ProfileError)) throw error;
    const document = documents[error.profile];
    const others = [...bundledDocuments.keys(), ...files.keys()].filter((other) => !(other in documents));
    throw document.failure(
      [error.field],
      `is wrong: ${error.message}`,
      didYouMean(document.value.extends ?? "", others),
    );
  }
}
