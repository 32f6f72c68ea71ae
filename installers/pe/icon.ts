import fs from "node:fs";
import { Data } from "resedit";
import type { Project } from "../project.ts";

const pngSignature = "89504e470d0a1a0a";

/** An icon file may hold a PNG image as it is. */
function wrapPng(png: Buffer, side: number): Buffer {
  const header = Buffer.alloc(22);
  header.set([0, 0, 1, 0, 1, 0, side % 256, side % 256, 0, 0, 1, 0, 32, 0]);
  header.writeUInt32LE(png.length, 14);
  header.writeUInt32LE(header.length, 18);
  return Buffer.concat([header, png]);
}

/** The project's icon, as the content of an .ico file. */
export function readIcon({ icon, failure }: Project): Buffer | undefined {
  if (!icon) return undefined;
  const bytes = fs.readFileSync(icon);
  if (bytes.length > 24 && bytes.toString("hex", 0, 8) === pngSignature) {
    const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
    if (width === height && width <= 256) return wrapPng(bytes, width);
    throw failure(["icon"], `is ${width} by ${height} pixels`, "use a square image of at most 256 pixels");
  }
  try {
    if (Data.IconFile.from(bytes).icons.length > 0) return bytes;
  } catch {
    // The message below serves for a damaged icon too.
  }
  throw failure(["icon"], "is neither an .ico nor a .png image");
}
