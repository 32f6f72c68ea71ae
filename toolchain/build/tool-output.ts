import { isUtf8 } from "node:buffer";
import { runProcess } from "../../support/processes.ts";

/** The console's code page, from a line such as "Aktive Codepage: 850." */
async function consoleCodePage(): Promise<string | undefined> {
  if (process.platform !== "win32") return undefined;
  const finished = await runProcess(["chcp.com"]).catch(() => undefined);
  return /\d{3,}/.exec(finished?.stdout.toString("latin1") ?? "")?.[0];
}

/** Microsoft's tools write in the console's code page, and in the user's language. */
export async function decodeToolOutput(bytes: Buffer, codePage?: string): Promise<string> {
  if (isUtf8(bytes)) return bytes.toString();
  const { default: iconv } = await import("iconv-lite");
  const encoding = `cp${codePage ?? (await consoleCodePage())}`;
  return iconv.decode(bytes, iconv.encodingExists(encoding) ? encoding : "cp1252");
}
