import path from "node:path";
import type { Observations } from "./observations.ts";

/** What Windows would open for `name` in `folder`, where either slash will do and case does not matter. */
export function spellingsOf(folder: string, name: string, seen: Observations): string[] {
  const find = (file: string): string[] => {
    const parent = path.dirname(file);
    if (parent === file || seen.kind(file)) return [file];
    const wanted = path.basename(file).toLowerCase();
    return find(parent).flatMap((found) =>
      (seen.listing(found) ?? [])
        .filter((entry) => entry.toLowerCase() === wanted)
        .map((entry) => path.join(found, entry)),
    );
  };
  return find(path.resolve(folder, name.replaceAll("\\", "/")));
}
