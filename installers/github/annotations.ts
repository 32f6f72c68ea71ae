/** Workflow commands, which GitHub shows beside the lines that they are about. */
import path from "node:path";
import type { FilePlace } from "../../support/failure.ts";

const encode = (text: string, special: RegExp) => text.replace(special, encodeURIComponent);

/** Prints an annotation when running in GitHub Actions, and nothing elsewhere. */
export function annotate(severity: "error" | "warning", message: string, place?: FilePlace): void {
  if (process.env.GITHUB_ACTIONS !== "true") return;
  let properties = "";
  if (place) {
    const file = path.relative(process.env.GITHUB_WORKSPACE ?? ".", place.file).replaceAll(path.sep, "/");
    properties = ` file=${encode(file, /[%\r\n:,]/g)},line=${place.line},col=${place.column}`;
  }
  console.log(`::${severity}${properties}::${encode(message, /[%\r\n]/g)}`);
}
