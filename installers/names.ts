/** Turns people's names for things into names that Windows and package managers accept. */
import { sha256 } from "../support/files.ts";

const forbiddenCharacters = /[<>:"/\\|?*\p{Cc}]/gu;
const deviceName = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Why Windows cannot have a file of this name, if it cannot. */
export function whyNotFileName(name: string): string | undefined {
  const forbidden = name.match(forbiddenCharacters)?.[0];
  if (forbidden) return `Windows forbids ${JSON.stringify(forbidden)} in a file name`;
  if (!/[^. ]$/.test(name)) return "a file name on Windows cannot end in a dot or a space";
  return deviceName.test(name) ? "Windows reserves that name for a device" : undefined;
}

/** The nearest name that a folder can have. `;` and `%` go too, as they have a meaning in PATH. */
export function toFileName(text: string): string {
  const name =
    text
      .replace(forbiddenCharacters, " ")
      .replace(/[;%\s]+/g, " ")
      .replace(/^ |[. ]+$/g, "") || "_";
  return deviceName.test(name) ? `_${name}` : name;
}

/** The ASCII letters and digits of a text, in words joined by hyphens. It may be empty. */
export function asciiName(text: string): string {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "");
  return (unaccented.match(/[A-Za-z0-9]+/g) ?? []).join("-");
}

/** One half of a product's identifier. Where ASCII loses letters, a hash keeps different names apart. */
export function identifierPart(text: string): string {
  const ascii = asciiName(text).replaceAll("-", "");
  const isFaithful = ascii.length <= 32 && ascii !== "" && !/[^\p{ASCII}]/u.test(text);
  return isFaithful ? ascii : ascii.slice(0, 24) + sha256(text.normalize()).slice(0, 8);
}

/** For places that hold one line, such as the registry and an MSI table. */
export function oneLine(text: string): string {
  return text.replace(/\s*\p{Cc}[\s\p{Cc}]*/gu, " ").trim();
}

export function escapeXml(text: string): string {
  return text.replace(/[<>&"'\n\r\t]/g, (character) => `&#${character.charCodeAt(0)};`);
}
