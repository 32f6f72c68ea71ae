/** Keeps text from users as text in an NSIS script. */
import { oneLine } from "../names.ts";

/**
 * For the inside of a quoted string that is read as the installer runs. NSIS's own `$$` is not enough: its
 * preprocessor still sees `$%NAME%` and `$\n` after it. So a variable holds the sign.
 */
export function text(value: string): string {
  return oneLine(value).replaceAll("$", "$Dollar").replaceAll('"', '$\\"');
}

/** For a string that makensis stores as it is, such as version information. */
export function constantText(value: string): string {
  return oneLine(value).replace(/\$(?=[\\{%$]|$)|"/g, (sign) => (sign === '"' ? '$\\"' : "$\u2060"));
}

/** A file under the installation folder. */
export function installed(file: string): string {
  return `$INSTDIR\\${file.replaceAll("/", "\\").replaceAll("$", "$Dollar")}`;
}
